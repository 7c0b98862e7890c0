// What the reader says of a row, at its cells.

import { h } from "../kit/dom.js";
import { notice, quoting } from "../kit/feedback.js";
import { sentence } from "../kit/words.js";

/** @typedef {{tone: "bad" | "warn" | "info", row: number | null, column: string | null, text: string}} Remark */

/**
 * Marks the cells and says why under their row, without touching what is being typed.
 * @param {Element} row
 * @param {(Remark & {place: number})[]} remarks Each with the place of its column, or -1.
 * @param {string[]} labels Of the columns.
 */
export function mark(row, remarks, labels) {
  const id = (/** @type {typeof remarks[0]} */ remark) => `remark-${remark.row}-${remarks.indexOf(remark)}`;
  for (const [place, input] of [...row.querySelectorAll("input")].entries()) {
    const about = remarks.filter((remark) => remark.place === place);
    input.setAttribute("aria-invalid", String(about.some((remark) => remark.tone === "bad")));
    input.setAttribute("aria-describedby", about.length ? about.map(id).join(" ") : `hint-${place}`);
    input.classList.toggle("doubtful", about.length > 0);
  }
  const said = remarks.map((remark) => {
    const label = remark.place >= 0 && h("b", {}, `${labels[remark.place]}: `);
    const text = notice(remark.tone, label, quoting(sentence(remark.text)));
    return h("tr", "remark", h("td"), h("td", { colspan: labels.length + 1, id: id(remark) }, text));
  });
  row.after(...said);
}
