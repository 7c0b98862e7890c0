// A sheet that is a grid of the week: how its cells are taken apart.

import { field, menu } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { keyOf } from "./corrections.js";

/** @typedef {import("../types.js").TablePreview} TablePreview */

const WORDS = ["course", "title", "section", "component", "instructor", "room", "group", "weeks", "time", "ignore"];
const NAMES = ["cell", "side", "sheet", "split", "halves"];

/** @type {[string, string][]} */
const NAMED = [
  ["room", "Rooms"],
  ["group", "Groups"],
  ["instructor", "Instructors"],
  ["ignore", "Nothing"],
];

/**
 * Why a pattern cannot be used, if it cannot.
 * @param {string} pattern
 */
function flawOf(pattern) {
  const words = pattern.toLowerCase().match(/\p{L}+/gu) ?? [];
  const unknown = words.find((word) => !WORDS.includes(word));
  if (unknown) return `“${unknown}” is none of the words that a cell can hold.`;
  return pattern && !words.includes("course") ? "Say where the course stands." : "";
}

/**
 * @param {TablePreview} sheet Its first column has the pattern in use as its meaning.
 * @param {Record<string, string>} settings
 * @param {(changes: Record<string, string>) => void} correct
 */
export function gridControls(sheet, settings, correct) {
  const [own, whole] = [keyOf(sheet), keyOf({ key: sheet.file })];
  // The sheets of one workbook are mostly alike, so a correction holds for all of them unless it is told not to.
  const isApart = own !== whole && NAMES.some((name) => `${own}.${name}` in settings);
  const set = (/** @type {string} */ name, /** @type {string} */ value) =>
    correct({ [`${isApart ? own : whole}.${name}`]: value });
  const now = (/** @type {string} */ name) => settings[`${own}.${name}`] ?? settings[`${whole}.${name}`];
  const inUse = now("cell") ?? sheet.columns[0]?.meaning ?? "";
  /** @type {HTMLInputElement} */
  const pattern = h("input", {
    value: inUse,
    "data-key": `${own}.cell`,
    oninput: () => pattern.setCustomValidity(""),
    onchange: () => {
      pattern.setCustomValidity(flawOf(pattern.value.trim()));
      if (pattern.reportValidity()) set("cell", pattern.value.trim());
    },
  });
  /** @type {(label: string, name: string, options: [string, string][]) => HTMLElement} */
  const choice = (label, name, options) => {
    const select = menu([["", "Work it out"], ...options], now(name) ?? "", {
      "data-key": `${own}.${name}`,
      onchange: () => set(name, select.value),
    });
    return field(label, select);
  };
  const apart = h("input", {
    type: "checkbox",
    checked: isApart,
    "data-key": `${own} apart`,
    onchange: () =>
      correct(isApart ? Object.fromEntries(NAMES.map((name) => [`${own}.${name}`, ""])) : { [`${own}.cell`]: inUse }),
  });
  return h(
    "div",
    "inset stack tight",
    field("A cell holds", pattern, `In order, any of: ${WORDS.join(", ")}. A slash also stands for a new line.`),
    h(
      "div",
      "fields",
      choice("The other headings name", "side", NAMED),
      choice("The sheet's name or title names", "sheet", NAMED),
      choice("A group in two classes at once", "split", [
        ["true", "Splits"],
        ["false", "Has a clash"],
      ]),
      choice("The two halves of a slot are", "halves", [
        ["weeks", "Odd and even weeks"],
        ["hours", "Two hours"],
        ["together", "At the same time"],
      ]),
    ),
    own !== whole && inUse && h("label", "check", apart, "This sheet differs from the others of its file"),
  );
}
