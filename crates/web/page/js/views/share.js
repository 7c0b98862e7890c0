// Every output as a download, and links for calendar programs.

import { call, download } from "../api.js";
import { nameOf } from "../context.js";
import { button, dialog, field, form, menu } from "../kit/controls.js";
import { fill, h } from "../kit/dom.js";
import { complain, explain, isAbort, loading, notice, toast } from "../kit/feedback.js";
import { card, heading } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { capital, number } from "../kit/words.js";

/** @typedef {import("../context.js").Context} Context */

/**
 * In the order in which they are listed.
 * @type {Record<string, string>}
 */
const OUTPUTS = {
  "timetable.xlsx": "The workbook, with a week for each room and instructor",
  "report.html": "A report to print or send, in one file",
  "timetable.csv": "A row for each meeting",
  "changes.csv": "What moved, and why",
  "enrollments.csv": "Each student's sections",
  "student-changes.csv": "The students whose sections changed",
  "group-enrollments.csv": "Each group's sections",
  "unmet.csv": "The requests that were not met, and why",
  "advice-pairs.csv": "Courses to keep apart, as rules to copy",
  "advice-seats.csv": "Where more seats would help",
  "calendars/": "A calendar file for each room, instructor and group",
  "summary.json": "The figures, for scripts",
  "solution.xml": "The solution in the format of ITC 2019",
  "solution.txt": "The solution in the format of ITC 2007",
  "schedule.txt": "The schedule in the format of CS340",
};

/** The kinds of week that have a calendar. */
export const CALENDAR_KINDS = ["room", "instructor", "department", "group"];

/**
 * Shows a secret, such as a link or a token, ready to be copied.
 * @param {string} title
 * @param {string} text
 * @param {import("../kit/dom.js").Child} advice
 */
export function offerToCopy(title, text, advice) {
  /** @type {HTMLInputElement} */
  const input = h("input", { readonly: true, value: text, "aria-label": title, onfocus: () => input.select() });
  const copy = async (/** @type {() => void} */ close) => {
    input.select();
    // A page that is not served over TLS has no `clipboard`.
    await (navigator.clipboard?.writeText(text) ?? Promise.reject()).catch(() => {
      if (!document.execCommand("copy")) throw new Error("the browser would not copy it; select it, and press Ctrl+C");
    });
    close();
    toast("Copied.");
  };
  dialog(title, (close) => [
    input,
    h("div", "quiet stack", advice),
    h(
      "div",
      "row",
      button("Copy", () => copy(close), { kind: "primary" }),
      button("Close", close),
    ),
  ]);
}

/**
 * @param {Context} context
 * @param {string} by The kind of owner, or nothing for the whole term.
 * @param {string} name
 */
export async function calendarLink({ term }, by, name) {
  const { path } = await call("CreateCalendarLink", {
    term,
    kind: `CALENDAR_KIND_${by.toUpperCase() || "UNSPECIFIED"}`,
    name,
  });
  const advice =
    "Add it to Outlook, Google Calendar or Apple Calendar as a subscription by address. It follows whatever is published, and whoever has it can read that calendar.";
  offerToCopy(`Calendar of ${name || term}`, new URL(`.${path}`, location.href).href, advice);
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
export function shareView(context) {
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
            { title: "File", cell: (file) => h("b", {}, file.path) },
            {
              title: "Holds",
              kind: "quiet wide-only",
              cell: (file) =>
                OUTPUTS[file.path] ??
                (file.path.includes("-updated") && "Your own sheet, with the new times and rooms filled in"),
            },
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
      button("Download everything", () => save(""), { kind: "primary", sign: "download" }),
    ),
    card("Calendar link", "For Outlook, Google Calendar and phones", h("div", "inset", calendarForm(context))),
    card("Files", students && h("span", "push", students), files),
  );
}
