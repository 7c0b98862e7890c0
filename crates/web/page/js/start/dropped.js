// What a reading leaves out. Where that is a choice, it is asked before the term can be saved.

import { choice, form } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { notice } from "../kit/feedback.js";
import { card } from "../kit/layout.js";
import { counted, number } from "../kit/words.js";

/** @typedef {import("../types.js").Preview} Preview */

/**
 * The question of which term to read, while the files hold several and nobody has said.
 * @param {Preview} preview
 * @param {(changes: Record<string, string>) => void} correct
 */
export function termQuestion({ dropped, stated, term }, correct) {
  if (!dropped.terms.length || stated.some(([key]) => key.join(".") === "reading.term")) return null;
  const choices = dropped.terms.map(([name, rows]) =>
    choice("chosen", [name, name, counted(rows, "row")], name === term?.name),
  );
  for (const it of choices) it.querySelector("input")?.setAttribute("required", "");
  const fields = [
    notice(
      "warn",
      `These files hold ${dropped.terms.length} terms, and a timetable is of one. The rows of the rest are left out.`,
    ),
    h("div", { class: "stack tight", role: "radiogroup", "aria-label": "Term" }, choices),
  ];
  const asking = form(fields, "Read this term", (value) => correct({ "reading.term": value("chosen") }));
  return card("Which term?", null, h("div", "inset", asking));
}

/** @param {Preview} preview */
export function leftOut({ dropped }) {
  const line = (/** @type {typeof dropped.rows[0]} */ { file, reason, count, numbers }) =>
    h(
      "li",
      {},
      h("b", {}, `${counted(count, "row")} of ${file}`),
      `: ${reason}. `,
      h(
        "span",
        "quiet small",
        `${count > 1 ? "Rows" : "Row"} ${numbers.join(", ")}${count > numbers.length ? "…" : ""}`,
      ),
    );
  const count = dropped.rows.reduce((sum, it) => sum + it.count, 0);
  return count > 0 && card("Left out", number(count), h("ul", "inset plain-list", dropped.rows.map(line)));
}
