// Every section in one list, with search.

import { call } from "../api.js";
import { addSection } from "../edit/section.js";
import { button, searchBox } from "../kit/controls.js";
import { fill, h } from "../kit/dom.js";
import { badge, empty } from "../kit/feedback.js";
import { commas, heading } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { weekMinute, when } from "../kit/times.js";
import { counted, instructorsOf, matcher } from "../kit/words.js";
import { sectionLink, weekLink } from "./links.js";

/** @typedef {import("../types.js").ShownSection} Section */

/** @param {Section} section */
export function stateOf(section) {
  const { meetings } = section;
  return [
    !meetings.length && badge("plain", "Needs no time"),
    meetings.some((meeting) => !meeting.placed) && badge("bad", "Not placed"),
    meetings.some((meeting) => meeting.broken) && badge("bad", "Breaks a rule"),
    section.pinned && badge("info", "Pinned", "pin"),
    !section.pinned && meetings.some((meeting) => meeting.fixed) && badge("plain", "Fixed", "pin"),
  ];
}

/** @param {Section[]} sections */
function list(sections) {
  const some = (/** @type {(section: Section) => unknown} */ has) => sections.some(has);
  return table(sections, [
    { title: "Section", kind: "nowrap", value: (it) => it.name, cell: (it) => sectionLink(it.name) },
    some((it) => it.title) && { title: "Title", kind: "wide-only", value: (it) => it.title },
    some((it) => it.department) && { title: "Department", kind: "wide-only", value: (it) => it.department },
    {
      title: "When",
      kind: "nowrap",
      value: (it) => weekMinute(it.meetings[0]?.time),
      cell: (it) => it.meetings.map(({ time }) => h("div", {}, time && when(time))),
    },
    {
      title: "Room",
      kind: "nowrap",
      value: (it) => it.meetings[0]?.room ?? "",
      cell: (it) => it.meetings.map(({ room }) => h("div", {}, weekLink("room", room))),
    },
    {
      title: "Instructor",
      kind: "wide-only",
      value: (it) => instructorsOf(it).join(),
      cell: (it) => commas(instructorsOf(it).map((name) => weekLink("instructor", name))),
    },
    { title: "Size", kind: "number wide-only", value: (it) => it.size || null },
    some((it) => it.enrolled) && { title: "Enrolled", kind: "number wide-only", value: (it) => it.enrolled },
    { title: "State", kind: "wide-only", cell: stateOf },
  ]);
}

/** @param {import("../context.js").Context} context */
export async function sectionsView(context) {
  const sections = await call("ShowSections", context.address, context.signal);
  const results = h("div", "card", list(sections));
  /** @param {string} query */
  function search(query) {
    const matches = matcher(query);
    const found = sections.filter((it) =>
      matches(
        [
          it.name,
          it.course,
          it.title,
          it.department,
          ...it.meetings.flatMap((meeting) => [meeting.room, ...meeting.instructors]),
        ].join(" "),
      ),
    );
    fill(
      results,
      found.length
        ? list(found)
        : empty("search", "Nothing matches", "Try a part of a section's name, a title, a room or an instructor."),
    );
  }
  const add = context.may("schedule") && button("Add a section", () => addSection(context), { sign: "plus" });
  return h(
    "div",
    "page",
    heading("Sections", counted(sections.length, "section"), searchBox("Search sections", search), add),
    results,
  );
}
