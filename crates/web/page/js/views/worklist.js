// Faults and doubts, a row for each cause, with the verdicts on them and their mends.

import { call } from "../api.js";
import { ask, button, field, linkButton, menu, searchBox } from "../kit/controls.js";
import { fill, h } from "../kit/dom.js";
import { badge, complain, quoting, toast } from "../kit/feedback.js";
import { card, commas } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { dayNames, LETTERS } from "../kit/times.js";
import { byName, capital, counted, matcher, number, sentence } from "../kit/words.js";
import { href, refresh, within } from "../route.js";
import { sectionLink } from "./links.js";

/** @typedef {import("../context.js").Context} Context */
/** @typedef {import("../types.js").ListedItem} Item */
/** @typedef {Pick<Item, "rules" | "sections" | "grade" | "verdict">} Finding */
/** @typedef {{context: Context, mayMark: boolean, mends: import("./mends.js").Mender}} Desk */

const FIRST_FAULTS = 12;
/** Each kind of doubt has a list, and most are settled all at once. */
const FIRST_DOUBTS = 3;
const MOST_LINKS = 6;

/** It outlasts the drawing that follows each verdict and mend. */
let filter = { term: "", grade: "", rule: "", department: "", query: "" };

/**
 * A message without its mention of the file that holds what was stated on the page, and with whole days in words.
 * @param {string} message
 */
export function worded(message) {
  const allDay = (/** @type {string} */ _, /** @type {string} */ days) =>
    `${dayNames([...days].map((it) => LETTERS.indexOf(it) + 1))} all day`;
  const bare = message.replace(/ \(stored-\w+\.csv, rows? [^)]*\)/g, "");
  return quoting(sentence(bare.replace(/\b([MTWRFSU]+) 00:00-24:00/g, allDay)));
}

/**
 * @param {string} term
 * @param {Finding[]} findings
 * @param {string} verdict
 */
async function give(term, findings, verdict, note = "") {
  const verdicts = findings.map(({ rules, sections, grade }) => ({ rules, sections, grade, verdict, note }));
  await call("GiveVerdicts", { term, verdicts });
  await refresh();
  const what = findings.length > 1 ? `All ${number(findings.length)} are` : "It is";
  toast({ real: `${what} marked as real.`, fine: `${what} at rest.` }[verdict] ?? `${what} open again.`);
}

/**
 * @param {string} term
 * @param {Finding[]} findings
 */
function intend(term, findings) {
  const why = field("Why", h("input", { name: "note" }), "For whoever comes next. It may be left empty.");
  const title = findings.length > 1 ? `These ${number(findings.length)} are intended` : "This is intended";
  const label = findings.length > 1 ? "Put them to rest" : "Put it to rest";
  ask(title, [why], label, (value) => give(term, findings, "fine", value("note")));
}

/**
 * @param {string} term
 * @param {Finding} finding
 */
function verdictButtons(term, finding) {
  if (["real", "fine"].includes(finding.verdict))
    return h(
      "div",
      "row",
      button("Take back", () => give(term, [finding], "open")),
    );
  const real =
    finding.grade === "doubt" && button("Real", () => give(term, [finding], "real"), { title: "Treat it as a fault" });
  return h(
    "div",
    "row",
    button("This is intended", () => intend(term, [finding])),
    real,
  );
}

/**
 * A large group has thousands, so they are fetched only when asked for.
 * @param {Desk} desk
 * @param {Item} item
 */
function members({ context, mayMark }, item) {
  const member = (/** @type {Item["findings"][0]} */ { rule, sections, message }) =>
    h("div", "row", worded(message), mayMark && verdictButtons(context.term, { ...item, rules: [rule], sections }));
  const all = h("div", "stack tight");
  async function draw() {
    const alike = await call("ShowWorklist", { ...context.address, what: item.what }, context.signal);
    fill(all, alike.find((it) => String(it.sections) === String(item.sections))?.findings.map(member));
  }
  const ontoggle = () => all.hasChildNodes() || draw().catch(complain);
  return h("details", { ontoggle }, h("summary", "quiet", counted(item.count, "finding")), all);
}

/**
 * @param {Desk} desk
 * @param {Item[]} items
 * @param {number} shown
 */
function list(desk, items, shown) {
  const { context, mayMark, mends } = desk;
  /** @param {Item} item */
  const story = (item) =>
    h(
      "div",
      "stack tight",
      h(
        "div",
        {},
        h("b", {}, `${capital(item.rules.join(", "))}. `),
        worded(item.what),
        " ",
        item.verdict === "real" && badge("bad", "Marked as real", null),
      ),
      item.reading && h("div", "quiet", quoting(item.reading)),
      item.note && h("div", "quiet", `“${item.note}”`),
      h(
        "div",
        "quiet small",
        commas(item.sections.slice(0, MOST_LINKS).map(sectionLink)),
        item.rows && ` · ${item.rows}`,
      ),
      item.count > 1 && members(desk, item),
      mayMark && verdictButtons(context.term, item),
    );
  const repair = () => h("div", "row", linkButton("Try a repair", href(within("solve", { show: "repair" }))));
  /** @param {Item} item */
  const mend = ({ rules, sections, count, grade }) =>
    mends({ rules, sections }, () => grade === "fault" && repair(), count);
  const columns = [
    { title: "What is wrong", cell: story },
    items[0].verdict !== "fine" && {
      title: items[0].grade === "fault" ? "Best mend" : "Best mend, if it is real",
      kind: "mends",
      cell: mend,
    },
  ];
  return h("div", "stacking", table(items, columns, shown));
}

/**
 * Items by their sign, the most numerous first.
 * @param {Item[]} items
 */
function bySign(items) {
  const groups = [...new Set(items.map((it) => it.sign))].map((sign) => items.filter((it) => it.sign === sign));
  return groups.sort((a, b) => b.length - a.length);
}

/** @param {Item} item */
function gradeOf(item) {
  return item.verdict === "fine" ? "rest" : item.grade;
}

/**
 * @param {Desk} desk
 * @param {Item[]} items
 */
function cards(desk, items) {
  const { term } = desk.context;
  const graded = (/** @type {string} */ grade) => items.filter((it) => gradeOf(it) === grade);
  const aside = (/** @type {string} */ text, /** @type {HTMLElement | false} */ action) => [
    h("span", "quiet small", text),
    action && h("span", "push", action),
  ];
  const titled = (/** @type {string} */ title, /** @type {Item[]} */ [{ sign }]) =>
    sign ? `${title}: ${sign.toLowerCase()}` : title;
  /** @param {Item[]} alike */
  const doubts = (alike) => {
    const all =
      desk.mayMark && alike.length > 1 && button(`All ${number(alike.length)} are intended`, () => intend(term, alike));
    return card(
      titled("Doubts", alike),
      aside(`${number(alike.length)}; these move nothing`, all),
      list(desk, alike, FIRST_DOUBTS),
    );
  };
  /** @param {Item[]} alike */
  const resting = (alike) => {
    const all =
      desk.mayMark &&
      alike.length > 1 &&
      button(`Take back all ${number(alike.length)}`, () => give(term, alike, "open"));
    return card(titled("At rest", alike), aside(number(alike.length), all), list(desk, alike, FIRST_DOUBTS));
  };
  const faults = graded("fault");
  const violations = faults.reduce((sum, it) => sum + it.count, 0);
  const causes = violations > faults.length ? ` with ${counted(faults.length, "cause")}` : "";
  return {
    open: [
      faults.length > 0 &&
        card("Broken rules", counted(violations, "fault") + causes, list(desk, faults, FIRST_FAULTS)),
      bySign(graded("doubt")).map(doubts),
      !items.length && h("p", "card inset quiet", "No fault or doubt matches."),
    ],
    resting: bySign(graded("rest")).map(resting),
  };
}

/**
 * @param {Desk} desk
 * @param {Item[]} items
 */
export function worklist(desk, items) {
  const { term, caller } = desk.context;
  if (filter.term !== term) filter = { term, grade: "", rule: "", department: caller.department, query: "" };
  const [open, resting] = [h("div", "stack roomy"), h("div", "stack roomy")];

  /** @param {Partial<typeof filter>} change */
  function draw(change) {
    const { grade, rule, department, query } = Object.assign(filter, change);
    const matches = matcher(query);
    const isWanted = (/** @type {Item} */ it) =>
      (!grade || gradeOf(it) === grade) &&
      (!rule || it.rules.includes(rule)) &&
      (!department || it.departments.includes(department)) &&
      (!query || matches(`${it.what} ${it.reading} ${it.note} ${it.sections.join(" ")}`));
    const drawn = cards(desk, items.filter(isWanted));
    fill(open, drawn.open);
    fill(resting, drawn.resting);
    resting.hidden = !drawn.resting.length;
  }

  /**
   * A menu of the values that items have, each with how many do.
   * @param {"grade" | "rule" | "department"} key
   * @param {string} all
   * @param {(item: Item) => string[]} valuesOf
   * @param {(value: string) => string} title
   */
  function picker(key, all, valuesOf, title) {
    /** @type {Map<string, number>} */
    const counts = new Map();
    for (const value of items.flatMap(valuesOf)) counts.set(value, (counts.get(value) ?? 0) + 1);
    if (!counts.has(filter[key])) filter[key] = "";
    /** @type {[string, string][]} */
    const options = [...counts].map(([value, count]) => [value, `${title(value)} (${number(count)})`]);
    if (key !== "grade") options.sort((a, b) => byName(a[1], b[1]));
    const select = menu([["", all], ...options], filter[key], {
      "aria-label": `Filter by ${key}`,
      onchange: () => draw({ [key]: select.value }),
    });
    return counts.size > 0 && select;
  }

  if (!items.length) return { open: null, resting: null };
  const bar = h(
    "div",
    { class: "row", role: "search" },
    picker(
      "grade",
      "Faults and doubts",
      (it) => [gradeOf(it)],
      (it) => (it === "rest" ? "At rest" : `${capital(it)}s`),
    ),
    picker("rule", "Of every kind", (it) => it.rules, capital),
    picker("department", "In every department", (it) => it.departments, String),
    searchBox("Search the list", (query) => draw({ query }), filter.query),
  );
  draw({});
  return { open: [bar, open], resting };
}
