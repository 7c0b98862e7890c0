// All that has been typed in a term's tables. The browser keeps it until it is saved or discarded.

import { Sheet } from "./sheet.js";

/** @typedef {{sheets: import("./sheet.js").Unsaved[], fields: Record<string, string>, takenBack: string[]}} Kept */

/**
 * For a browser that may not store anything, or no more.
 * @type {Map<string, string>}
 */
const unstored = new Map();

addEventListener("beforeunload", (event) => unstored.size && event.preventDefault());

/** @param {string} term Empty for one that is yet to be made. */
function shelf(term) {
  return `timeweave.typed.${term}`;
}

/**
 * @param {string} term
 * @returns {Kept | null}
 */
export function keptFor(term) {
  try {
    return JSON.parse(unstored.get(term) ?? localStorage.getItem(shelf(term)) ?? "null");
  } catch {
    return null;
  }
}

/**
 * Dates as people write them, with runs of days as ranges.
 * @param {string[]} dates
 */
function ranges(dates) {
  const beside = (/** @type {string} */ date, /** @type {number} */ days) =>
    dates.includes(new Date(Date.parse(date) + days * 86_400_000).toISOString().slice(0, 10));
  const lasts = dates.filter((date) => !beside(date, 1));
  const firsts = dates.filter((date) => !beside(date, -1));
  return firsts.map((first, at) => (first === lasts[at] ? first : `${first} to ${lasts[at]}`)).join("; ");
}

export class Typing {
  /**
   * @param {string} term Empty for one that is yet to be made.
   * @param {import("../types.js").TermTables} tables
   */
  constructor(term, tables) {
    this.term = term;
    this.tables = tables;
    this.sheets = tables.shown.sheets.map((shown) => new Sheet(shown));
    const zone = term ? "" : Intl.DateTimeFormat().resolvedOptions().timeZone;
    const dates = { first_date: "", last_date: "", time_zone: zone, ...Object.fromEntries(tables.dates) };
    /** @type {Record<string, string>} */
    this.savedFields = { name: term, ...dates, holidays: ranges(tables.holidays) };
    const kept = keptFor(term);
    this.fields = { ...this.savedFields, ...kept?.fields };
    /** The keys of the edits that are to go. */
    this.takenBack = new Set(kept?.takenBack.filter((key) => tables.shown.edits.some((edit) => edit.key === key)));
    /** How many changed rows are no longer in their table. */
    this.orphans = 0;
    /**
     * What was typed in tables that are gone.
     * @type {Kept["sheets"]}
     */
    this.homeless = [];
    for (const unsaved of kept?.sheets ?? []) {
      const sheet = this.sheets.find((it) => it.label === unsaved.label) ?? this.sheet(unsaved.table);
      if (sheet && !sheet.isTooLong) this.orphans += sheet.resume(unsaved);
      else this.homeless.push(unsaved);
    }
  }

  /** @param {string} table */
  sheet(table) {
    return this.sheets.find((sheet) => sheet.table === table);
  }

  #changedFields() {
    return Object.entries(this.fields).filter(([name, text]) => text.trim() !== this.savedFields[name]);
  }

  get isChanged() {
    return this.sheets.some((sheet) => sheet.isChanged) || this.#changedFields().length + this.takenBack.size > 0;
  }

  keep() {
    if (!this.isChanged && !this.homeless.length) return this.forget();
    const sheets = [
      ...this.sheets.filter((sheet) => sheet.isChanged).map((sheet) => sheet.unsaved()),
      ...this.homeless,
    ];
    const fields = Object.fromEntries(this.#changedFields());
    const text = JSON.stringify({ sheets, fields, takenBack: [...this.takenBack] });
    try {
      localStorage.setItem(shelf(this.term), text);
      unstored.delete(this.term);
    } catch {
      unstored.set(this.term, text);
    }
  }

  forget() {
    unstored.delete(this.term);
    try {
      localStorage.removeItem(shelf(this.term));
    } catch {
      // Then nothing was stored.
    }
  }

  /** As the gateway takes it. */
  request() {
    const names = new Set(this.term ? this.#changedFields().map(([name]) => name) : Object.keys(this.fields));
    // Dates that were only inferred are stated together.
    if (names.has("first_date") || names.has("last_date")) names.add("first_date").add("last_date");
    return {
      term: this.term || this.fields.name.trim(),
      is_new: !this.term,
      stamp: this.tables.shown.stamp,
      changes: this.sheets.filter((sheet) => sheet.isChanged).map((it) => ({ sheet: it.label, cells: it.cells() })),
      // An empty setting is none, and would bring back the holidays of the settings' file. A list of nothing does not.
      settings: [...names].map((name) => [
        `term.${name}`,
        this.fields[name].trim() || (name === "holidays" && this.term ? ";" : ""),
      ]),
      taken_back: [...this.takenBack],
    };
  }
}
