// One table as it is being typed in: what is saved, and what has been changed.

import { kindOf } from "./columns.js";

/** @typedef {{number: number, cells: string[], isRemoved?: boolean}} Line */
/** @typedef {{header: string, meaning: string | null}} Column */
/** @typedef {{label: string, table: string, headers: string[], rows: (Line & {was?: string[]})[]}} Unsaved */

/** @param {string[]} cells */
export function isBlank(cells) {
  return cells.every((text) => !text?.trim());
}

export class Sheet {
  /** @type {Set<Line>} */
  #touched = new Set();

  /** @param {import("../types.js").ShownSheet} shown */
  constructor(shown) {
    this.shown = shown;
    this.label = shown.label;
    this.table = shown.table;
    this.saved = new Map(shown.rows.map((row) => [row.number, row.cells]));
    /** @type {Column[]} */
    this.columns = shown.columns.map(({ header, meaning }) => ({ header, meaning }));
    /** @type {Line[]} */
    this.lines = shown.rows.map((row) => ({ number: row.number, cells: [...row.cells] }));
    if (this.isNew) for (const name of kindOf(this.table).first) this.column(name);
  }

  /** Whether there is no such file yet. */
  get isNew() {
    return !this.shown.columns.length;
  }

  get isTooLong() {
    return this.shown.row_count > this.shown.rows.length;
  }

  /** The rows that hold anything. */
  get filled() {
    return this.lines.filter((line) => !isBlank(line.cells));
  }

  /**
   * The place of the column with that meaning or header. It is added if there is none.
   * @param {string} name
   * @param {boolean} [isPlain] Whether the name is a plain one.
   */
  column(name, isPlain = true) {
    const place = this.columns.findIndex((column) => column.meaning === name || column.header === name);
    return place >= 0 ? place : this.columns.push({ header: name, meaning: isPlain ? name : null }) - 1;
  }

  /**
   * What the rows say under a plain name.
   * @param {string} name
   */
  values(name) {
    const place = this.columns.findIndex((column) => column.meaning === name);
    return this.filled.map((line) => line.cells[place]?.trim() ?? "");
  }

  /** The empty row at the end. */
  last() {
    const line = this.lines.at(-1);
    if (line && isBlank(line.cells) && !line.isRemoved && !this.saved.has(line.number)) return line;
    /** @type {Line} */
    const added = { number: (line?.number ?? this.shown.header_row) + 1, cells: [] };
    this.lines.push(added);
    return added;
  }

  /**
   * @param {Line} line
   * @param {number} place
   * @param {string} text
   */
  set(line, place, text) {
    line.cells[place] = text;
    this.#touched.add(line);
  }

  /**
   * @param {Line} line
   * @param {string[]} cells
   * @param {boolean} [isRemoved]
   */
  replace(line, cells, isRemoved = false) {
    Object.assign(line, { cells, isRemoved });
    this.#touched.add(line);
  }

  /**
   * @param {Line} line
   * @param {number} place
   */
  differs(line, place) {
    return (line.cells[place] ?? "").trim() !== (this.saved.get(line.number)?.[place] ?? "");
  }

  #changed() {
    const lines = [...this.#touched].filter((line) => this.columns.some((_, place) => this.differs(line, place)));
    return lines.sort((a, b) => a.number - b.number);
  }

  get isChanged() {
    return this.#changed().length > 0;
  }

  /** The changed cells, as the gateway takes them. A column that was added to a file and left empty is left out. */
  cells() {
    const [lines, width] = [this.#changed(), this.shown.columns.length];
    const isSent = (/** @type {number} */ place) =>
      place < width || this.isNew || lines.some((line) => this.differs(line, place));
    return [...this.columns.keys()]
      .filter((place) => lines.length && isSent(place))
      .flatMap((place, sent) => [
        ...(place < width ? [] : [[this.shown.header_row, sent, this.columns[place].header]]),
        ...lines
          .filter((line) => this.differs(line, place))
          .map((line) => [line.number, sent, line.cells[place] ?? ""]),
      ]);
  }

  /** @returns {Unsaved} */
  unsaved() {
    const rows = this.#changed().map((line) => ({ ...line, was: this.saved.get(line.number) }));
    return { label: this.label, table: this.table, headers: this.columns.map((column) => column.header), rows };
  }

  /**
   * Takes up what was typed earlier, perhaps in the table as it was before somebody else's change. A row that is no
   * longer there is added at the end, and those are counted.
   * @param {Unsaved} unsaved
   */
  resume({ headers, rows }) {
    const { first, more } = kindOf(this.table);
    const placeOf = (/** @type {number} */ at) =>
      this.columns[at]?.header === headers[at]
        ? at
        : this.column(headers[at], [...first, ...more].includes(headers[at]));
    const places = headers.map((_, at) => placeOf(at));
    let orphans = 0;
    for (const { number, cells, was, isRemoved } of rows) {
      const same = (/** @type {Line | undefined} */ line, /** @type {number} */ at) =>
        (this.saved.get(line?.number ?? 0)?.[places[at]] ?? "") === was?.[at];
      const here = was && this.lines.find((line) => line.number === number);
      const moved = () => this.lines.find((line) => !this.#touched.has(line) && was?.every((_, at) => same(line, at)));
      // A row is still the same one if its first two cells that say anything are.
      const names = [...(was?.keys() ?? [])].filter((at) => was?.[at]).slice(0, 2);
      const own = was && (was.every((_, at) => same(here, at)) ? here : moved());
      const found = own ?? (here && names.every((at) => same(here, at)) ? here : undefined);
      if (!found && isBlank(cells)) continue;
      if (was && !found) orphans++;
      const line = found ?? this.last();
      line.isRemoved = isRemoved;
      for (const [at, place] of places.entries()) {
        if (!found || (cells[at] ?? "") !== (was?.[at] ?? "")) this.set(line, place, cells[at] ?? "");
      }
    }
    return orphans;
  }
}
