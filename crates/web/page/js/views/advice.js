// Unmet requests and the advice, each with what can be done about it.

import { call } from "../api.js";
import { saveEdits } from "../edit/edits.js";
import { newSection } from "../edit/section.js";
import { ask, button } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { card, commas } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { capital, counted, number, sentence } from "../kit/words.js";
import { changeRules } from "../rules/change.js";
import { sectionLink, weekLink } from "./links.js";

/** @typedef {import("./worklist.js").Desk} Desk */
/** @typedef {import("../types.js").Problems} Problems */

const FIRST_ROWS = 12;

/**
 * The new section has no place, so it is then listed with its best one.
 * @param {import("../context.js").Context} context
 * @param {string} course
 */
function anotherSection(context, course) {
  return button("Add a section", async () => {
    const { sections } = await call("GetCatalog", { term: context.term });
    const own = sections.filter((it) => it.course === course).map((it) => it.name);
    let count = own.length + 1;
    const name = () => `${course}-${String(count).padStart(2, "0")}`;
    while (sections.some((it) => it.name === name())) count++;
    const { fields, edits } = newSection(own);
    const box = (/** @type {string} */ key) => fields.map((it) => it.querySelector(`[name=${key}]`)).find(Boolean);
    box("like")?.setAttribute("value", own.length === 1 ? own[0] : "");
    box("new")?.setAttribute("value", name());
    ask(`Add a section of ${course}`, fields, "Add", (value) => saveEdits(context, edits(value)));
  });
}

/**
 * @param {Desk} desk
 * @param {Problems["unmet"]} unmet
 */
export function unmetCard({ context, mends }, unmet) {
  const students = unmet.reduce((sum, it) => sum + it.students, 0);
  /** @param {Problems["unmet"][0]} request */
  const why = ({ reason, who, more }) => [
    h("div", {}, sentence(reason)),
    who.length > 0 && h("div", "quiet", who.join(", ") + (more ? ` and ${number(more)} more` : "")),
  ];
  const list = table(
    unmet,
    [
      { title: "Course", kind: "nowrap", value: (it) => it.course, cell: (it) => weekLink("course", it.course) },
      { title: "Students", kind: "number", value: (it) => it.students, cell: (it) => counted(it.students, "student") },
      { title: "Why", cell: why },
      {
        title: "Best mend",
        kind: "mends",
        cell: ({ course }) => mends({ course }, () => h("div", "row", anotherSection(context, course))),
      },
    ],
    FIRST_ROWS,
  );
  return card("Unmet requests", counted(students, "request"), h("div", "stacking", list));
}

/**
 * @param {Desk} desk
 * @param {Problems["advice"]} advice
 * @param {boolean} takesRules
 */
export function adviceCards({ context, mends }, { shortages, pairs }, takesRules) {
  /** @param {typeof shortages[0]} shortage */
  const remedy = ({ course, remedy }) => {
    const add = () => h("div", "row", anotherSection(context, course));
    return remedy === "larger_room" ? mends({ course }, add) : add();
  };
  const seats = table(
    shortages,
    [
      { title: "Course", kind: "nowrap", cell: (it) => weekLink("course", it.course) },
      { title: "Why", cell: (it) => [h("b", {}, `${capital(it.remedy.replace("_", " "))}. `), sentence(it.detail)] },
      { title: "Lets in", kind: "number", cell: (it) => `up to ${number(it.students)}` },
      { title: "Do it", kind: "mends", cell: remedy },
    ],
    FIRST_ROWS,
  );
  /** @param {typeof pairs[0]} pair */
  const part = ({ keep_apart }) =>
    button(
      "Keep them apart",
      () => changeRules(context, { add: keep_apart.map((section) => ({ kind: "no clash", names: { section } })) }),
      {
        title: "Adds a rule that they must not clash",
      },
    );
  const apart = table(
    pairs,
    [
      { title: "Courses", cell: (it) => commas(it.courses.map((course) => weekLink("course", course))) },
      {
        title: "Students",
        cell: (it) => `${number(it.in_conflict)} in conflict, of ${number(it.want_both)} who want both`,
      },
      {
        title: "Sections to keep apart",
        cell: (it) => it.keep_apart.map(([a, b]) => h("div", {}, sectionLink(a), " and ", sectionLink(b))),
      },
      takesRules && { title: "Do it", kind: "actions", cell: part },
    ],
    FIRST_ROWS,
  );
  return [
    shortages.length > 0 && card("Advice: where more seats would help most", null, h("div", "stacking", seats)),
    pairs.length > 0 &&
      card("Advice: courses to keep apart", "Those that the most students take together", h("div", "stacking", apart)),
  ];
}
