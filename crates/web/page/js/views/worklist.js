// Faults and doubts, a row for each cause, and the verdicts on them.

import { call } from "../api.js";
import { ask, button, field } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { badge, quoting, toast } from "../kit/feedback.js";
import { card, commas } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { capital, counted, number, sentence } from "../kit/words.js";
import { refresh } from "../route.js";
import { sectionLink } from "./links.js";

/** @typedef {import("../types.js").WorkItem} Item */
/** @typedef {Pick<Item, "rules" | "sections" | "grade" | "verdict">} Finding */

const FIRST_ROWS = 12;
const MOST_LINKS = 6;

/**
 * @param {string} term
 * @param {Finding} finding
 */
function verdictButtons(term, { rules, sections, grade, verdict }) {
  const give = async (/** @type {string} */ given, note = "") => {
    await call("GiveVerdicts", { term, verdicts: [{ rules, sections, grade, verdict: given, note }] });
    toast(given === "open" ? "The verdict is taken back." : `Marked as ${given}.`);
    await refresh();
  };
  const why = () => [field("Why", h("input", { name: "note" }), "For whoever comes next. It may be left empty.")];
  const fine = () => ask("This is fine", why(), "Put it to rest", (value) => give("fine", value("note")));
  if (verdict === "real" || verdict === "fine") return button("Take back", () => give("open"), { kind: "bare" });
  return h("div", "row", grade === "doubt" && button("Real", () => give("real")), button("Fine", fine));
}

/**
 * @param {Item[]} items
 * @param {string | false} term The term to mark, if the caller may.
 */
function list(items, term) {
  /** @param {Item} item */
  const members = (item) => {
    const member = (/** @type {Item["findings"][0]} */ { rule, sections, message }) =>
      h("div", "row", quoting(sentence(message)), term && verdictButtons(term, { ...item, rules: [rule], sections }));
    const all = h("div", "stack tight");
    // A large group has thousands, so they are drawn only when asked for.
    const ontoggle = () => all.replaceChildren(...item.findings.map(member));
    return h("details", { ontoggle }, h("summary", "quiet", counted(item.findings.length, "finding")), all);
  };
  /** @param {Item} item */
  const story = (item) => [
    h("div", {}, quoting(sentence(item.what)), " ", item.verdict === "real" && badge("bad", "Marked as real", null)),
    item.reading && h("div", "quiet", quoting(item.reading)),
    item.note && h("div", "quiet", `“${item.note}”`),
    item.rows && h("div", "quiet small", item.rows),
    item.findings.length > 0 && members(item),
  ];
  return table(
    items,
    [
      { title: "Rule", kind: "nowrap", cell: (it) => it.rules.map((rule) => h("div", {}, capital(rule))) },
      { title: "What is wrong", cell: story },
      { title: "Sections", cell: (it) => commas(it.sections.slice(0, MOST_LINKS).map(sectionLink)) },
      term !== false && { title: "Verdict", kind: "nowrap", cell: (it) => verdictButtons(term, it) },
    ],
    FIRST_ROWS,
  );
}

/**
 * @param {Item[]} items
 * @param {number} violations How many the faults come to.
 * @param {string | false} term The term to mark, if the caller may.
 */
export function worklistCards(items, violations, term) {
  const open = items.filter((it) => it.grade && it.verdict !== "fine");
  const faults = open.filter((it) => it.grade === "fault");
  const doubts = open.filter((it) => it.grade === "doubt");
  const resting = items.filter((it) => it.grade && it.verdict === "fine");
  const ofSign = (/** @type {string} */ sign) => {
    const alike = doubts.filter((it) => it.sign === sign);
    return card(`Doubts: ${sign.toLowerCase()}`, `${number(alike.length)}; these move nothing`, list(alike, term));
  };
  return {
    faults: faults.length > 0 && card("Broken rules", counted(violations, "violation"), list(faults, term)),
    doubts: [...new Set(doubts.map((it) => it.sign))].map(ofSign),
    resting: resting.length > 0 && card("At rest", counted(resting.length, "finding"), list(resting, term)),
  };
}
