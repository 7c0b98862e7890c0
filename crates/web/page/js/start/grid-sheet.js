// A sheet that is a grid of the week: how its cells are taken apart.

import { field, menu } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { keyOf } from "./corrections.js";

/** @typedef {import("../types.js").TablePreview} TablePreview */

const WORDS = "course, title, section, component, instructor, room, group, weeks, time, ignore";

/**
 * @param {TablePreview} sheet Its first column has the pattern in use as its meaning.
 * @param {Record<string, string>} settings
 * @param {(changes: Record<string, string>) => void} correct
 */
export function gridControls(sheet, settings, correct) {
  const key = (/** @type {string} */ name) => `${keyOf(sheet)}.${name}`;
  /** @type {HTMLInputElement} */
  const pattern = h("input", {
    value: settings[key("cell")] ?? sheet.columns[0]?.meaning ?? "",
    "data-key": key("cell"),
    onchange: () => correct({ [key("cell")]: pattern.value.trim() }),
  });
  const naming = (/** @type {string} */ label, /** @type {string} */ name) => {
    /** @type {[string, string][]} */
    const options = [
      ["", "Work it out"],
      ["room", "Rooms"],
      ["group", "Groups"],
      ["instructor", "Instructors"],
      ["ignore", "Nothing"],
    ];
    const select = menu(options, settings[key(name)] ?? "", {
      "data-key": key(name),
      onchange: () => correct({ [key(name)]: select.value }),
    });
    return field(label, select);
  };
  return h(
    "div",
    "inset stack tight",
    field("A cell holds", pattern, `In order, any of: ${WORDS}. A slash also stands for a new line.`),
    h("div", "fields", naming("The other headings name", "side"), naming("The sheet's name or title names", "sheet")),
  );
}
