// A table to type in, which is moved through as a spreadsheet is.

import { button, menu, searchBox } from "../kit/controls.js";
import { classes, fill, h } from "../kit/dom.js";
import { icon } from "../kit/icons.js";
import { counted, matcher, number } from "../kit/words.js";
import { kindOf, wordsFor } from "./columns.js";
import { mark } from "./marks.js";
import { cellsOf, paste } from "./paste.js";
import { isBlank } from "./sheet.js";

/** @typedef {import("./sheet.js").Line} Line */
/** @typedef {import("./marks.js").Remark} Remark */
/**
 * @typedef {object} Hooks
 * @property {() => void} changed
 * @property {() => void} moved Called when another row has the focus.
 * @property {(meaning: string) => string[]} suggestions
 */

const PAGE = 50;
/** The letters that a column has room for. */
const WIDTHS = { least: 9, name: 16, most: 26 };
/** An input cannot hold the end of a line, so this stands for it. */
const BREAK = "↵";

export class Grid {
  element = h("div");
  /** @type {Remark[]} */
  #remarks = [];
  /** @type {Map<Element, Line>} */
  #lineOf = new Map();
  #body = h("tbody");
  #foot = h("div", "list-foot row");
  #names = h("datalist", { id: "cell-names" });
  #first = 0;
  #query = "";
  /** Where a run of Tab began, to which Enter goes back. */
  #home = -1;
  /** @type {{label: string, rows: [Line, string[]][]} | undefined} */
  #undo;

  /**
   * @param {import("./sheet.js").Sheet} sheet
   * @param {Hooks} hooks
   */
  constructor(sheet, hooks) {
    this.sheet = sheet;
    this.hooks = hooks;
    this.#body.addEventListener("input", (event) => this.#onInput(event));
    this.#body.addEventListener("keydown", (event) => this.#onKey(event));
    this.#body.addEventListener("paste", (event) => this.#onPaste(event));
    this.#body.addEventListener("focusin", (event) => this.#onFocus(event));
    this.#body.addEventListener("pointerdown", () => {
      this.#home = -1;
    });
    this.draw();
  }

  /** @param {number} place */
  #words(place) {
    const { header, meaning } = this.sheet.columns[place];
    const [label, hint] = meaning ? wordsFor(this.sheet.table, meaning) : [header, "Not used"];
    // An export keeps the headings that its owner knows.
    return this.sheet.shown.is_plain || header === meaning
      ? { label: label || `Column ${place + 1}`, hint }
      : { label: header || `Column ${place + 1}`, hint: meaning ? label : hint };
  }

  /** The rows that the search leaves, and the empty one. */
  #found() {
    const [matches, last] = [matcher(this.#query), this.sheet.last()];
    return this.sheet.lines.filter((it) => it === last || (!it.isRemoved && matches(it.cells.join(" "))));
  }

  draw() {
    const { sheet } = this;
    const sample = sheet.lines.slice(0, PAGE);
    const head = sheet.columns.map((_, place) => {
      const { label, hint } = this.#words(place);
      const least = ["title", "instructor"].includes(sheet.columns[place].meaning ?? "") ? WIDTHS.name : WIDTHS.least;
      const letters = Math.max(least, ...sample.map((line) => line.cells[place]?.length ?? 0));
      const attributes = { scope: "col", "--letters": Math.min(WIDTHS.most, letters) };
      return h("th", attributes, label, h("small", { id: `hint-${place}` }, hint));
    });
    const ends = ["Row", "Remove"].map((text) => h("th", { scope: "col" }, h("span", "unseen", text)));
    const title = { class: "typed", "aria-label": kindOf(sheet.table).title };
    const table = h("table", title, h("thead", {}, h("tr", {}, ends[0], head, ends[1])), this.#body);
    const search = (/** @type {string} */ query) => {
      [this.#query, this.#first] = [query, 0];
      this.#drawRows();
    };
    const isLong = sheet.lines.length > PAGE / 2;
    fill(
      this.element,
      isLong && h("div", "list-foot", searchBox("Search this table", search, this.#query)),
      h("div", { class: "scroll", "data-scrolls": true, "data-key": "typed" }, table),
      this.#names,
      this.#foot,
    );
    this.#drawRows();
  }

  #drawRows() {
    const found = this.#found();
    // The empty row never has a page to itself.
    const end = found.length - this.#first > PAGE + 1 ? this.#first + PAGE : found.length;
    this.#lineOf.clear();
    fill(
      this.#body,
      found.slice(this.#first, end).map((line) => this.#row(line)),
    );
    const turn = (/** @type {number} */ first) => {
      this.#first = first;
      this.#drawRows();
      this.#body.closest(".scroll")?.scrollTo({ top: 0 });
    };
    const pages = (this.#first > 0 || end < found.length) && [
      h(
        "span",
        "quiet push",
        `${number(this.#first + 1)} to ${number(Math.min(end, found.length - 1))} of ${number(found.length - 1)}`,
      ),
      button("Earlier rows", () => turn(Math.max(0, this.#first - PAGE)), { disabled: !this.#first }),
      button("Later rows", () => turn(end), { disabled: end === found.length }),
    ];
    const undo = this.#undo && button(this.#undo.label, () => this.#takeBack(), { sign: "undo" });
    const add = button("Add a row", () => this.goTo(this.sheet.last().number), { sign: "plus" });
    fill(this.#foot, add, this.#columnMenu(), undo, pages);
    this.#mark();
  }

  #columnMenu() {
    const { sheet } = this;
    const { first, more } = kindOf(sheet.table);
    const lacking = [...first, ...more].filter(
      (name) => !sheet.columns.some((it) => it.meaning === name || it.header === name),
    );
    const choices = lacking.map((name) => /** @type {[string, string]} */ ([name, wordsFor(sheet.table, name)[0]]));
    const select = menu(choices, "", { "aria-label": "Column to add" });
    const add = () => {
      const place = sheet.column(select.value);
      this.draw();
      this.#focus(this.#rows()[0], place);
    };
    return lacking.length > 0 && h("span", "row", select, button("Add this column", add));
  }

  /** @param {Line} line */
  #row(line) {
    const cell = (/** @type {unknown} */ _, /** @type {number} */ place) =>
      h(
        "td",
        {},
        h("input", {
          value: (line.cells[place] ?? "").replace(/\r?\n/g, BREAK),
          class: classes(this.sheet.saved.size > 0 && this.sheet.differs(line, place) && "changed"),
          "aria-label": `${this.#words(place).label}, row ${line.number}`,
          "data-key": `cell ${line.number} ${place}`,
          autocomplete: "off",
          spellcheck: "false",
        }),
      );
    const label = `Remove row ${line.number}`;
    const onclick = () => this.#remove(line);
    const remove = h(
      "button",
      { type: "button", "aria-label": label, title: label, tabindex: -1, onclick },
      icon("cross"),
    );
    const row = h("tr", {}, h("th", { scope: "row" }, line.number), this.sheet.columns.map(cell), h("td", {}, remove));
    this.#lineOf.set(row, line);
    return row;
  }

  #rows() {
    return [...this.#lineOf.keys()];
  }

  /** @param {Element | undefined} row */
  #controls(row) {
    return /** @type {HTMLInputElement[]} */ ([...(row?.querySelectorAll("input, button") ?? [])]);
  }

  /**
   * @param {Element | undefined} row
   * @param {number} place
   */
  #focus(row, place) {
    const control = this.#controls(row)[place];
    control?.focus();
    control?.select?.();
  }

  /** @param {EventTarget | null} target */
  #at(target) {
    const control = /** @type {HTMLInputElement} */ (target);
    const row = control?.closest("tr") ?? undefined;
    return { control, row, line: row && this.#lineOf.get(row), place: this.#controls(row).indexOf(control) };
  }

  /** The number of the row that has the focus. */
  get focusedRow() {
    return this.#at(document.activeElement).line?.number;
  }

  /**
   * @param {number} row
   * @param {string | null} [column] Its header.
   */
  goTo(row, column) {
    this.#query = "";
    const found = this.#found();
    const at = Math.min(
      found.length - 2,
      found.findIndex((line) => line.number === row),
    );
    this.#first = Math.max(0, at - (at % PAGE));
    this.draw();
    const own = this.#rows().find((it) => this.#lineOf.get(it)?.number === row);
    this.#focus(own, Math.max(0, this.#placeOf(column)));
  }

  /** @param {string | null | undefined} column */
  #placeOf(column) {
    return this.sheet.columns.findIndex((it) => it.header === column);
  }

  /** @param {Event} event */
  #onInput({ target }) {
    const { control, row, line, place } = this.#at(target);
    if (!line) return;
    this.sheet.set(line, place, control.value.replaceAll(BREAK, "\n"));
    control.classList.toggle("changed", this.sheet.saved.size > 0 && this.sheet.differs(line, place));
    if (row === this.#rows().at(-1) && line === this.sheet.lines.at(-1) && !isBlank(line.cells)) {
      this.#body.append(this.#row(this.sheet.last()));
    }
    // Putting the rows back would now lose this.
    if (this.#undo?.rows.some(([it]) => it === line)) {
      this.#foot.querySelector(`[data-key="button ${this.#undo.label}"]`)?.remove();
      this.#undo = undefined;
    }
    this.hooks.changed();
  }

  /** @param {FocusEvent} event */
  #onFocus({ target, relatedTarget }) {
    const { control, row, place } = this.#at(target);
    const names = this.hooks.suggestions(this.sheet.columns[place]?.meaning ?? "");
    fill(
      this.#names,
      names.map((value) => h("option", { value })),
    );
    if (names.length) control.setAttribute("list", this.#names.id);
    if (this.#at(relatedTarget).row !== row) this.hooks.moved();
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const { control, row, place } = this.#at(event.target);
    if (!row || event.altKey || event.ctrlKey || event.metaKey || event.isComposing) return;
    const [rows, isText] = [this.#rows(), control instanceof HTMLInputElement];
    const beside = (/** @type {number} */ step) => rows[rows.indexOf(row) + step];
    const isAt = (/** @type {number} */ end) =>
      !isText || (control.selectionStart === end && control.selectionEnd === end);
    const home = this.#home < 0 ? place : this.#home;
    /** @type {Record<string, [Element | undefined, number] | false>} */
    const moves = {
      Enter: isText && [beside(event.shiftKey ? -1 : 1), home],
      ArrowDown: [beside(1), place],
      ArrowUp: [beside(-1), place],
      ArrowLeft: !event.shiftKey && isAt(0) && [row, place - 1],
      ArrowRight: !event.shiftKey && isAt(control.value.length) && [row, place + 1],
    };
    if (event.key === "Tab") this.#home = place === this.sheet.columns.length - 1 ? -1 : home;
    const move = moves[event.key];
    if (!move) return;
    event.preventDefault();
    this.#home = -1;
    this.#focus(...move);
  }

  /** @param {ClipboardEvent} event */
  #onPaste(event) {
    const { line, place } = this.#at(event.target);
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (!line || !/[\t\n\r]/.test(text.replace(/[\r\n]+$/, ""))) return;
    event.preventDefault();
    const found = this.#found();
    const rows = paste(this.sheet, cellsOf(text), found.slice(found.indexOf(line)), place);
    this.wrote(`Undo pasting ${counted(rows.length, "row")}`, rows);
    this.#focus(
      this.#rows().find((row) => this.#lineOf.get(row) === line),
      place,
    );
  }

  /** @param {Line} line */
  #remove(line) {
    const [at, before] = [this.#rows().findIndex((row) => this.#lineOf.get(row) === line), line.cells];
    if (line === this.sheet.last()) return;
    this.sheet.replace(line, [], true);
    this.wrote(`Put row ${line.number} back`, [[line, before]]);
    this.#focus(this.#rows()[at], 0);
  }

  /**
   * Shows rows that have been written at once, and offers to take that back.
   * @param {string} label
   * @param {[Line, string[]][]} rows Each with what it held before.
   */
  wrote(label, rows) {
    this.#undo = { label, rows };
    this.draw();
    this.hooks.changed();
  }

  #takeBack() {
    const rows = this.#undo?.rows ?? [];
    for (const [line, cells] of rows) this.sheet.replace(line, cells);
    const { lines, saved } = this.sheet;
    while (lines.length && isBlank(lines[lines.length - 1].cells) && !saved.has(lines[lines.length - 1].number))
      lines.pop();
    this.#undo = undefined;
    this.goTo(rows[0]?.[0].number);
    this.hooks.changed();
  }

  /** @param {Remark[]} remarks Those of this table. */
  remark(remarks) {
    this.#remarks = remarks;
    this.#mark();
  }

  #mark() {
    for (const old of this.#body.querySelectorAll(".remark")) old.remove();
    const labels = this.sheet.columns.map((_, place) => this.#words(place).label);
    for (const [row, line] of this.#lineOf) {
      const own = this.#remarks.filter((remark) => remark.row === line.number);
      mark(
        row,
        own.map((remark) => ({ ...remark, place: this.#placeOf(remark.column) })),
        labels,
      );
    }
  }
}
