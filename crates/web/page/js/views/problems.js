// What asks for a decision: unplaced sections, faults and doubts, unmet requests, and the advice.

import { call } from "../api.js";
import { linkButton } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { empty, quoting } from "../kit/feedback.js";
import { card, commas, heading } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { capital, counted, number, sentence } from "../kit/words.js";
import { href, within } from "../route.js";
import { sectionLink, weekLink } from "./links.js";
import { worklistCards } from "./worklist.js";

/** @typedef {import("../types.js").Problems} Problems */

/** Several lists share the page, so each starts short. */
const FIRST_ROWS = 12;

/** @param {import("../types.js").Violation[]} violations */
export function violationList(violations) {
  return table(
    violations,
    [
      { title: "Rule", kind: "nowrap", value: (it) => capital(it.rule) },
      { title: "What is wrong", cell: (it) => quoting(sentence(it.message)) },
      { title: "Sections", cell: (it) => commas(it.sections.slice(0, 6).map(sectionLink)) },
    ],
    FIRST_ROWS,
  );
}

/** @param {Problems} problems */
function unplacedCard({ unplaced, impossible }) {
  const reasons = (/** @type {string} */ section) => impossible.filter((set) => set.sections.includes(section));
  const why = (/** @type {string} */ section) =>
    reasons(section).map((set) => h("div", {}, quoting(sentence(set.message))));
  const unknown = () => h("span", "quiet", "No cause is proven. Solve, or open it to see where it could go.");
  const proven = new Set(impossible.flatMap((set) => set.sections));
  const sorted = [...unplaced].sort((a, b) => Number(proven.has(b)) - Number(proven.has(a)));
  const list = table(
    sorted,
    [
      { title: "Section", kind: "nowrap", value: (name) => name, cell: sectionLink },
      { title: "Why", cell: (name) => (proven.has(name) ? why(name) : unknown()) },
    ],
    FIRST_ROWS,
  );
  return card("Not placed", counted(unplaced.length, "section"), list);
}

/** @param {Problems} problems */
function unmetCard({ unmet }) {
  const students = unmet.reduce((sum, it) => sum + it.students, 0);
  const list = table(
    unmet,
    [
      { title: "Course", kind: "nowrap", value: (it) => it.course, cell: (it) => weekLink("course", it.course) },
      { title: "Students", kind: "number", value: (it) => it.students },
      { title: "Why", cell: (it) => sentence(it.reason) },
      unmet.some((it) => it.who.length) && {
        title: "Who",
        kind: "quiet",
        cell: (it) => it.who.join(", ") + (it.more ? ` and ${number(it.more)} more` : ""),
      },
    ],
    FIRST_ROWS,
  );
  return card("Unmet requests", counted(students, "request"), list);
}

/** @param {Problems["advice"]} advice */
function adviceCards({ shortages, pairs }) {
  const seats = table(
    shortages,
    [
      { title: "Course", kind: "nowrap", cell: (it) => weekLink("course", it.course) },
      { title: "Remedy", kind: "nowrap", cell: (it) => capital(it.remedy.replace("_", " ")) },
      { title: "Lets in", kind: "number", cell: (it) => `up to ${number(it.students)}` },
      { title: "Why", cell: (it) => sentence(it.detail) },
    ],
    FIRST_ROWS,
  );
  const apart = table(
    pairs,
    [
      { title: "Courses", cell: (it) => commas(it.courses.map((course) => weekLink("course", course))) },
      { title: "Want both", kind: "number", value: (it) => it.want_both },
      { title: "In conflict", kind: "number", value: (it) => it.in_conflict },
      {
        title: "Sections to keep apart",
        cell: (it) => it.keep_apart.map(([a, b]) => h("div", {}, sectionLink(a), " and ", sectionLink(b))),
      },
    ],
    FIRST_ROWS,
  );
  return [
    shortages.length > 0 && card("Advice: where more seats would help most", null, seats),
    pairs.length > 0 && card("Advice: courses to keep apart", "Those that the most students take together", apart),
  ];
}

/** @param {import("../context.js").Context} context */
export async function problemsView(context) {
  const [problems, { items }] = await Promise.all([
    call("ShowProblems", context.address, context.signal),
    call("ListFindings", context.address, context.signal),
  ]);
  const marked = problems.may_mark && context.term;
  const { faults, doubts, resting } = worklistCards(items, context.overview.summary.violations, marked);
  const { unplaced, violations, unmet } = problems;
  const repair =
    (unplaced.length > 0 || violations.length > 0) &&
    linkButton("Repair", href(within("solve", { show: "repair" })), "primary");
  return h(
    "div",
    "page",
    heading("Problems", "What asks for a decision, the most pressing first.", repair),
    !repair &&
      !unmet.length &&
      !doubts.length &&
      h(
        "div",
        "card",
        empty(
          "check",
          "Nothing needs you",
          "Every section is placed, no hard rule is broken, and no request is unmet.",
        ),
      ),
    unplaced.length > 0 && unplacedCard(problems),
    faults,
    doubts,
    unmet.length > 0 && unmetCard(problems),
    adviceCards(problems.advice),
    resting,
  );
}
