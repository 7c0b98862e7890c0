// What a timetable or a change means for people. Each figure opens to who and what is behind it.

import { button } from "../kit/controls.js";
import { fill, h } from "../kit/dom.js";
import { quoting } from "../kit/feedback.js";
import { icon } from "../kit/icons.js";
import { card, commas, difference } from "../kit/layout.js";
import { capital, counted, number } from "../kit/words.js";
import { sectionLink } from "./links.js";

/** @typedef {import("../types.js").Effect} Effect */
/** @typedef {import("../types.js").Effects} Effects */

const FIRST_CASES = 8;
const SIGNS = /** @type {const} */ ({ good: "check", warn: "info", bad: "alert", info: "arrow" });

/**
 * Whether somebody cannot have a class, or a hard rule is broken.
 * @param {Effects} effects
 */
export function isGrave({ lines }) {
  return lines.some((line) => line.tone === "bad");
}

/**
 * @param {Effect} effect
 * @param {import("../types.js").Case} one
 */
function caseOf({ topic }, { text, sections, who, unnamed }) {
  const links = commas(sections.map(sectionLink));
  if (topic === "moved" || topic === "unplaced") return h("li", {}, links, text && h("small", {}, text));
  const people = who.length > 0 && `${who.join(", ")}${unnamed ? ` and ${number(unnamed)} more` : ""}`;
  return h(
    "li",
    {},
    quoting(capital(text)),
    people && h("small", {}, people),
    links.length > 0 && h("small", {}, links),
  );
}

/** @param {Effect} effect */
function line(effect) {
  const { tone, sentence, cases, more } = effect;
  // A dialog would otherwise stay over the week that a link leads to.
  const onclick = (/** @type {{target: Element}} */ { target }) => target.closest("a")?.closest("dialog")?.close();
  const body = h("div", { class: "stack tight", onclick });
  /** @param {number} count */
  function show(count) {
    const list = cases.slice(0, count).map((one) => caseOf(effect, one));
    const rest = cases.length
      ? `${number(more)} more ${more === 1 ? "is" : "are"} not listed.`
      : `${counted(more, "student")}. Only the registrar sees who.`;
    fill(
      body,
      h("ul", "plain-list", list),
      cases.length > count
        ? h(
            "div",
            "row",
            button(`Show ${number(cases.length - count)} more`, () => show(cases.length), { kind: "bare" }),
          )
        : more > 0 && h("p", "quiet", rest),
    );
  }
  // A term may have thousands, so they are drawn only when asked for.
  const ontoggle = () => body.hasChildNodes() || show(FIRST_CASES);
  const summary = h("summary", {}, icon(SIGNS[tone]), h("span", {}, sentence));
  return h("details", { class: `effect ${tone}`, ontoggle }, summary, body);
}

/**
 * @param {Effect[]} lines
 * @param {string} [none] What to say if there are none.
 */
export function effectList(lines, none = "Nothing changes for anybody.") {
  return lines.length ? h("div", "effects", lines.map(line)) : h("p", "quiet", none);
}

/**
 * @param {string} title
 * @param {Effects} effects
 * @param {string} [none]
 */
export function effectsCard(title, { lines }, none) {
  return card(
    title,
    lines.length ? "Open a line to see who and what" : null,
    h("div", "inset", effectList(lines, none)),
  );
}

/**
 * Each figure before and after.
 * @param {Effects} effects
 */
export function totalsTable({ totals, lines }) {
  const count = (/** @type {boolean} */ isGain) =>
    number(lines.find((it) => it.topic === "broken" && (it.tone === "good") === isGain)?.count ?? 0);
  const row = (/** @type {typeof totals[0]} */ { topic, title, before, after }) =>
    h(
      "tr",
      {},
      h(
        "th",
        { scope: "row" },
        title,
        topic === "broken" && h("div", "quiet small", `${count(true)} mended, ${count(false)} newly broken`),
      ),
      [before, after].map((value) => h("td", "number", number(value))),
      h("td", "number", difference(Math.round((after - before) * 10) / 10)),
    );
  const head = ["Figure", "Before", "After", "Change"].map((title, at) =>
    h("th", { scope: "col", class: at > 0 && "number" }, title),
  );
  return h("table", "list totals", h("thead", {}, h("tr", {}, head)), h("tbody", {}, totals.map(row)));
}
