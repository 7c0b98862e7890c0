// The changes that go to the rows of the term's tables: a section's length, dates and partners, and a group's parts.

import { call } from "../api.js";
import { isDraft } from "../context.js";
import { ask, button, field, menu } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { toast } from "../kit/feedback.js";
import { counted } from "../kit/words.js";
import { go, here, within } from "../route.js";
import { nameInput } from "./edits.js";

/** @typedef {import("../context.js").Context} Context */

/**
 * @param {Context} context
 * @param {object} change
 * @param {string} [advice]
 * @param {import("../route.js").Route} [then]
 */
async function reshape({ term, timetable }, change, advice = "", then = here()) {
  const notes = await call("Reshape", { term, change });
  await go({ ...then, timetable: isDraft(timetable) ? timetable : "present" });
  toast(["Saved as a new version of the term.", advice, ...notes].join(" "));
}

/**
 * @param {Context} context
 * @param {string} section
 */
async function lengthAndDates(context, section) {
  const { meetings } = await call("ShowShapes", { term: context.term, timetable: "present", section });
  const { calendar } = context.overview;
  const fieldsOf = (/** @type {typeof meetings[0]} */ shape, /** @type {number} */ at) => {
    /** @type {(name: keyof typeof shape, more?: import("../kit/dom.js").Attributes) => HTMLElement} */
    const input = (name, more = {}) => h("input", { name: `${name} ${at}`, value: shape[name] || "", ...more });
    return h(
      "div",
      { class: "stack", role: "group", "aria-label": `Meeting ${at + 1}` },
      meetings.length > 1 && h("h3", {}, `Meeting ${at + 1}`),
      h(
        "div",
        "fields",
        field("Meetings a week", input("days", { type: "number", min: 1, max: 7, required: true })),
        field("Minutes each", input("minutes", { type: "number", min: 1, max: 1440, required: true })),
      ),
      h(
        "div",
        "fields",
        field("First day", input("first_date", { type: "date", max: calendar?.last_date }), "Empty for the term's."),
        field("Last day", input("last_date", { type: "date", min: calendar?.first_date })),
        field("Weeks", input("weeks"), "odd, even or 1-7. Empty for all."),
      ),
    );
  };
  ask(`Length and dates of ${section}`, meetings.map(fieldsOf), "Save", (value) => {
    const shapes = meetings.map((_, at) => ({
      days: Number(value(`days ${at}`)),
      minutes: Number(value(`minutes ${at}`)),
      first_date: value(`first_date ${at}`),
      last_date: value(`last_date ${at}`),
      weeks: value(`weeks ${at}`),
    }));
    const isResized = shapes.some((it, at) => it.days !== meetings[at].days || it.minutes !== meetings[at].minutes);
    return reshape(context, { meetings: { section, shapes } }, isResized ? "It may need a new place." : "");
  });
}

/**
 * @param {Context} context
 * @param {string} section
 */
async function crossList(context, section) {
  const { sections } = await call("GetCatalog", { term: context.term });
  const others = sections.map((it) => it.name).filter((name) => name !== section);
  const about = "It takes that one's length, dates and place. They then move as one, in a room that seats both.";
  ask(`Cross-list ${section}`, [field("Meets with", nameInput("with", others), about)], "Cross-list", (value) =>
    reshape(context, { cross_list: { section, with: value("with") } }),
  );
}

/**
 * @param {Context} context
 * @param {import("../types.js").ShownSection} section
 */
export function reshapeButtons(context, { name, meetings }) {
  if (!context.may("manage") || !meetings.length) return [];
  const part = () => reshape(context, { cross_list: { section: name, with: "" } }, "Give one of them another place.");
  return [
    button("Length and dates", () => lengthAndDates(context, name)),
    button("Cross-list", () => crossList(context, name)),
    meetings.some((meeting) => meeting.sections.length > 1) && button("Meet by itself", part),
    context.overview.counts.students > 0 && button("Split a group", () => splitGroup(context, { section: name })),
  ];
}

/**
 * @param {Context} context
 * @param {{group: string} | {section: string}} whose A group, or a section that some take.
 */
export async function splitGroup(context, whose) {
  const { groups } = await call("ShowShapes", { term: context.term, timetable: "present", ...whose });
  const choices = Object.entries(groups).map(([name, parts = []]) => {
    const now = parts.length > 1 ? `in parts of ${parts.join(", ")}` : counted(parts[0], "student");
    return /** @type {[string, string]} */ ([name, `${name}: ${now}`]);
  });
  if (!choices.length) throw new Error("no group takes this course");
  const hint = "How many, such as 3, or their sizes, such as 20; 15. Empty for as few as its sections can hold.";
  const fields = [
    h("p", {}, "Each part stays together, and may take other sections of a course than the rest."),
    field("Group", menu(choices, choices[0][0], { name: "group" })),
    field("Parts", h("input", { name: "parts" }), hint),
  ];
  const advice = "Solve again to give its parts their sections.";
  // Until then the group has no week to show.
  ask("Split a group", fields, "Split", (value) =>
    reshape(context, { split: { group: value("group"), parts: value("parts") } }, advice, within("solve")),
  );
}
