// Every output as a download, and links for calendar programs.

import { call, download } from "../api.js";
import { nameOf } from "../context.js";
import { publicCalendar, webcal } from "../kit/addresses.js";
import { button, field, form, menu } from "../kit/controls.js";
import { offerToCopy } from "../kit/copy.js";
import { fill, h } from "../kit/dom.js";
import { complain, explain, isAbort, loading, notice } from "../kit/feedback.js";
import { card, heading } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { capital, number } from "../kit/words.js";
import { publicCard } from "../people/public-card.js";
import { workbookButton } from "../tables/files.js";

/** @typedef {import("../context.js").Context} Context */

/**
 * In the order in which they are listed.
 * @type {Record<string, string>}
 */
const OUTPUTS = {
  "timetable.xlsx": "The workbook, with a week for each room and instructor",
  "report.html": "A report to print or send, in one file",
  "timetable.csv": "The timetable as a list, with a row for each meeting",
  "changes.csv": "What moved and why, and what was cancelled, added or edited",
  "enrollments.csv": "Each student's sections",
  "student-changes.csv": "The students whose sections changed",
  "group-enrollments.csv": "Each group's sections",
  "unmet.csv": "The requests that were not met, and why",
  "findings.csv": "Faults and doubts, with a column for your verdict",
  "advice-pairs.csv": "Courses to keep apart, as rules to copy",
  "advice-seats.csv": "Where more seats would help",
  "room-use.csv": "How much each room is used",
  "one-day.csv": "What differs on single dates, and the bookings",
  "new-exceptions.csv": "The meetings that a closure moves to another room",
  "calendars/": "A calendar file for each room, instructor and group",
  "summary.json": "The figures, for other programs to read",
  "solution.xml": "The solution in the format of ITC 2019",
  "solution.txt": "The solution in the format of ITC 2007",
  "schedule.txt": "The schedule in the format of CS340",
};

/** The kinds of week that have a calendar. */
export const CALENDAR_KINDS = ["room", "instructor", "department", "group"];

/**
 * @param {Context} context
 * @param {string} by The kind of owner, or nothing for the whole term.
 * @param {string} name
 */
export async function calendarLink({ term }, by, name) {
  const kind = `CALENDAR_KIND_${by.toUpperCase() || "UNSPECIFIED"}`;
  // What is public needs no secret, and so has one address for everyone.
  const address =
    by && (await call("ListPublicTerms")).includes(term)
      ? publicCalendar({ term, by, name })
      : new URL(`.${(await call("CreateCalendarLink", { term, kind, name })).path}`, location.href).href;
  offerToCopy(`Calendar of ${name || term}`, address, [
    "Add it to Outlook, Google Calendar or Apple Calendar as a subscription by address. It follows whatever is published, and whoever has it can read that calendar.",
    h("a", { href: webcal(address) }, "Subscribe on this device"),
  ]);
}

/**
 * Why there can be no calendar link, if there cannot.
 * @param {Context} context
 */
export function calendarObstacle({ publications, overview }) {
  if (!overview.calendar)
    return "Calendars need the term's first and last day. The registrar sets them on the overview.";
  return publications.length ? null : "Calendars follow the published timetable, so publish one first.";
}

/** @param {Context} context */
function calendarForm(context) {
  const obstacle = calendarObstacle(context);
  if (obstacle) return notice("info", obstacle);
  const names = h("select", { name: "name", disabled: true });
  const kinds = context.overview.owners.filter((by) => CALENDAR_KINDS.includes(by));
  const by = menu(
    [["", "The whole term"], ...kinds.map((kind) => /** @type {[string, string]} */ ([kind, capital(kind)]))],
    "",
    { name: "by", onchange: () => listNames().catch(complain) },
  );
  async function listNames() {
    const week = by.value ? await call("ShowWeek", { ...context.address, by: by.value }, context.signal) : null;
    fill(
      names,
      week?.owners.map(({ name }) => h("option", { value: name }, name)),
    );
    names.disabled = !week;
  }
  return form([h("div", "fields", field("Calendar of", by), field("Name", names))], "Make a link", (value) =>
    calendarLink(context, value("by"), value("name")),
  );
}

/** @param {Context} context */
export async function shareView(context) {
  const isPublic = (await call("ListPublicTerms", {}, context.signal)).includes(context.term);
  const stem = `${context.term} ${context.timetable}`;
  const save = (/** @type {string} */ path) =>
    download("ReadFiles", { ...context.address, path }, path === "" ? `${stem}.zip` : path.replace(/\/$/, ".zip"));
  const saveStudents = () =>
    download("ReadFiles", { ...context.address, path: "calendars/students/", student_calendars: true }, "students.zip");
  const hasStudents = context.may("manage") && context.overview.calendar && context.overview.summary.requests_met > 0;
  const students = hasStudents && button("A calendar for each student", saveStudents, { sign: "download" });
  const files = h("div", {}, loading("Making the files…"));
  const rank = (/** @type {{path: string}} */ file) => Object.keys(OUTPUTS).indexOf(file.path);
  call("ListFiles", context.address, context.signal).then(
    (listed) =>
      fill(
        files,
        table(
          listed.sort((a, b) => rank(a) - rank(b)),
          [
            {
              title: "What",
              cell: ({ path }) =>
                OUTPUTS[path] ??
                (path.includes("-updated") ? "Your own sheet, with the edits and the new times and rooms" : path),
            },
            { title: "Saved as", kind: "quiet wide-only", cell: (file) => file.path.replace(/\/$/, ".zip") },
            {
              title: "Size",
              kind: "number quiet wide-only",
              cell: (file) => `${number(Math.ceil(file.bytes / 1000))} kB`,
            },
            {
              title: "",
              kind: "actions",
              cell: (file) =>
                button(`Download ${file.path}`, () => save(file.path), { sign: "download", signOnly: true }),
            },
          ],
        ),
      ),
    (error) => isAbort(error) || fill(files, h("div", "inset", notice("bad", explain(error)))),
  );
  return h(
    "div",
    "page narrow",
    heading(
      "Download",
      nameOf(context),
      context.may("manage") && workbookButton(context.term),
      button("Download everything", () => save(""), { kind: "primary", sign: "download" }),
    ),
    publicCard(context, isPublic),
    card("Calendar link", "For Outlook, Google Calendar and phones", h("div", "inset", calendarForm(context))),
    card("Files", students && h("span", "push", students), files),
  );
}
