// A table that sorts, and that draws a long list a part at a time.

import { button } from "./controls.js";
import { classes, fill, h } from "./dom.js";
import { byName, number } from "./words.js";

const FIRST_ROWS = 100;
const MORE_ROWS = 500;
/** With more columns than this, a phone shows each row as a block of named values. Numbers take less room. */
const MOST_ON_A_PHONE = 3;

// Paper has no button for more.
addEventListener("beforeprint", () => {
  for (const list of document.querySelectorAll("[data-list]")) list.dispatchEvent(new Event("unfold"));
});

/**
 * @template Row
 * @typedef {object} Column
 * @property {string} title
 * @property {(row: Row) => string | number | null} [value] What it sorts by, and shows unless it has a `cell`.
 * @property {(row: Row) => import("./dom.js").Child} [cell]
 * @property {string} [kind] The class of its cells.
 * @property {Node} [head] What stands in place of its title.
 */

/**
 * @template Row
 * @param {Row[]} rows
 * @param {(Column<Row> | false)[]} wanted
 * @param {number} [shown] How many rows are drawn at first.
 */
export function table(rows, wanted, shown = FIRST_ROWS) {
  const columns = wanted.flatMap((column) => column || []);
  const narrow = columns.filter((column) => !column.kind?.includes("wide-only"));
  const numbers = narrow.filter((column) => column.kind?.includes("number")).length;
  const isWide = narrow.length - (numbers > 1 ? 1 : 0) > MOST_ON_A_PHONE;
  const element = h("div", { "data-list": true, onunfold: () => show(rows.length) });
  /** @type {{column: Column<Row>, sign: number} | undefined} */
  let order;

  /** @param {Column<Row>} column */
  function sortBy(column) {
    const sign = order?.column === column ? -order.sign : column.kind?.includes("number") ? -1 : 1;
    const keyed = rows.map((row) => ({ row, key: column.value?.(row) ?? "" }));
    keyed.sort(
      ({ key: a }, { key: b }) =>
        sign * (typeof a === "string" && typeof b === "string" ? byName(a, b) : Number(a) - Number(b)),
    );
    rows = keyed.map(({ row }) => row);
    order = { column, sign };
    draw();
  }

  /** @param {Column<Row>} column */
  function header(column) {
    const sort = order?.column === column && (order.sign > 0 ? "ascending" : "descending");
    const sorts = column.value && rows.length > 1;
    const title = sorts
      ? h("button", { type: "button", "data-key": column.title, onclick: () => sortBy(column) }, column.title)
      : column.title;
    return h(
      "th",
      { scope: "col", class: column.kind, "aria-sort": sort },
      column.head ?? (title || h("span", "unseen", "Actions")),
    );
  }

  /** @param {Row} row */
  function line(row) {
    const cell = (/** @type {Column<Row>} */ column) => {
      const value = column.cell ? column.cell(row) : column.value?.(row);
      return h(
        "td",
        { class: classes(column.kind), "data-title": column.title },
        typeof value === "number" ? number(value) : value,
      );
    };
    return h("tr", {}, columns.map(cell));
  }

  /** @param {number} count */
  function show(count) {
    shown = count;
    draw();
  }

  function draw() {
    const head = h("thead", {}, h("tr", {}, columns.map(header)));
    const list = h("table", classes("list", isWide && "stacks"), head, h("tbody", {}, rows.slice(0, shown).map(line)));
    const rest =
      rows.length > shown &&
      h(
        "div",
        "list-foot row quiet",
        `${number(shown)} of ${number(rows.length)}`,
        button("Show more", () => show(shown + MORE_ROWS), { kind: "bare" }),
      );
    fill(element, h("div", "scroll", list), rest);
  }

  draw();
  return element;
}
