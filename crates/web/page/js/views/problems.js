// What asks for a decision: unplaced sections, faults and doubts, unmet requests, and the advice.

import { call } from "../api.js";
import { sectionEditor } from "../edit/section.js";
import { button, dialog, linkButton } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { empty, notice, quoting } from "../kit/feedback.js";
import { card, commas, heading } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { capital, counted, sentence } from "../kit/words.js";
import { href, within } from "../route.js";
import { adviceCards, unmetCard } from "./advice.js";
import { sectionLink } from "./links.js";
import { mender } from "./mends.js";
import { worded, worklist } from "./worklist.js";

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

/**
 * @param {import("../context.js").Context} context
 * @param {string} section
 */
async function editSection(context, section) {
  const details = await call("ShowSection", { ...context.address, section });
  dialog("Edit the section", (close) => {
    // Saving draws the view again.
    context.signal.addEventListener("abort", close);
    return sectionEditor(context, details, close);
  });
}

/**
 * @param {import("./worklist.js").Desk} desk
 * @param {Problems} problems
 */
function unplacedCard({ context, mends }, { unplaced, impossible }) {
  const reasons = (/** @type {string} */ section) => impossible.filter((set) => set.sections.includes(section));
  const why = (/** @type {string} */ section) => reasons(section).map((set) => h("div", {}, worded(set.message)));
  const unknown = () => h("span", "quiet", "No cause is proven.");
  const proven = new Set(impossible.flatMap((set) => set.sections));
  const sorted = [...unplaced].sort((a, b) => Number(proven.has(b)) - Number(proven.has(a)));
  const edit = (/** @type {string} */ name) =>
    h(
      "div",
      "row",
      button("Edit the section", () => editSection(context, name)),
    );
  const list = table(
    sorted,
    [
      { title: "Section", kind: "nowrap", value: (name) => name, cell: sectionLink },
      { title: "Why", cell: (name) => (proven.has(name) ? why(name) : unknown()) },
      { title: "Best mend", kind: "mends", cell: (name) => mends({ sections: [name] }, () => edit(name)) },
    ],
    FIRST_ROWS,
  );
  return card("Not placed", counted(unplaced.length, "section"), h("div", "stacking", list));
}

/** @param {import("../context.js").Context} context */
export async function problemsView(context) {
  const [problems, items] = await Promise.all([
    call("ShowProblems", context.address, context.signal),
    call("ShowWorklist", context.address, context.signal),
  ]);
  const desk = { context, mayMark: problems.may_mark, mends: mender(context) };
  const { open, resting } = worklist(desk, items);
  const { unplaced, unmet, advice, takes_rules } = problems;
  const { placed, violations } = context.overview.summary;
  const repair =
    placed > 0 &&
    (unplaced.length > 0 || violations > 0) &&
    linkButton("Repair", href(within("solve", { show: "repair" })), "primary");
  const isUnsolved = !placed && unplaced.length > 0;
  const solve = h("a", { href: href(within("solve")) }, "Solve");
  const isClear = !unplaced.length && !unmet.length && items.every((it) => it.verdict === "fine");
  const clear = "Every section is placed, no hard rule is broken, and no request is unmet.";
  return h(
    "div",
    "page",
    heading("Problems", "What asks for a decision, the most pressing first.", repair),
    isClear && h("div", "card", empty("check", "Nothing needs you", clear)),
    isUnsolved && notice("info", "Nothing is placed yet. ", solve, " places all the sections together."),
    unplaced.length > 0 && unplacedCard(desk, problems),
    open,
    unmet.length > 0 && unmetCard(desk, unmet),
    adviceCards(desk, advice, takes_rules),
    resting,
  );
}
