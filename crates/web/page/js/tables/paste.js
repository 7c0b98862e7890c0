// Cells that are pasted from a spreadsheet.

import { alike } from "../start/corrections.js";
import { columnNamed } from "./columns.js";
import { isBlank } from "./sheet.js";

/** @typedef {import("./sheet.js").Sheet} Sheet */
/** @typedef {import("./sheet.js").Line} Line */

/**
 * A spreadsheet parts cells by tabs, and quotes one that holds a tab or a line's end.
 * @param {string} text
 */
export function cellsOf(text) {
  /** @type {string[][]} */
  const rows = [[]];
  const cells = `${text.replace(/\r\n?/g, "\n").replace(/\n+$/, "")}\n`;
  for (const [, quoted, bare, end] of cells.matchAll(/(?:"((?:[^"]|"")*)"|([^\t\n]*))([\t\n])/gy)) {
    const isQuoted = quoted !== undefined && /[\t\n"]/.test(quoted);
    rows[rows.length - 1].push((isQuoted ? quoted.replaceAll('""', '"') : (bare ?? `"${quoted}"`)).trim());
    if (end === "\n") rows.push([]);
  }
  return rows.slice(0, -1);
}

/**
 * The column of each pasted one, if the first row is a row of headings.
 * @param {Sheet} sheet
 * @param {string[]} first
 */
function byHeadings(sheet, first) {
  const own = (/** @type {string} */ text) => sheet.columns.find((it) => alike(it.header) === alike(text))?.header;
  const names = first.map((text) => (alike(text) ? (own(text) ?? columnNamed(sheet.table, text)) : undefined));
  const known = names.filter(Boolean).length;
  if (!known || known * 2 <= first.filter(Boolean).length - (known > 1 ? 1 : 0)) return undefined;
  /** @type {number[]} */
  const places = [];
  for (const [at, name] of names.entries()) {
    const place = name ? sheet.column(name) : -1;
    places.push(place >= 0 && !places.includes(place) ? place : spare(sheet, name ? "" : first[at], places));
  }
  return places;
}

/**
 * A column for cells that have none, so that they are not lost.
 * @param {Sheet} sheet
 * @param {string} heading
 * @param {number[]} taken
 */
function spare(sheet, heading, taken) {
  for (let count = 1; ; count++) {
    const place = sheet.column(count === 1 ? heading || "note" : `note ${count}`, false);
    if (!taken.includes(place)) return place;
  }
}

/**
 * Writes rows from one cell on, over the rows that are shown and then at the end.
 * @param {Sheet} sheet
 * @param {string[][]} rows
 * @param {Line[]} lines Those from that cell's down.
 * @param {number} column
 * @returns {[Line, string[]][]} What each row held before.
 */
export function paste(sheet, rows, lines, column) {
  const headed = rows.length > 1 ? byHeadings(sheet, rows[0]) : undefined;
  const [places, width] = [headed ?? [], sheet.columns.length];
  return rows
    .slice(headed ? 1 : 0)
    .filter((cells, at) => at < lines.length - 1 || !isBlank(cells))
    .map((cells, at) => {
      const line = at < lines.length - 1 ? lines[at] : sheet.last();
      const before = [...line.cells];
      for (const [index, text] of cells.entries()) {
        const isInside = !headed && column + index < width;
        if (isInside) places[index] = column + index;
        else if (text) places[index] ??= spare(sheet, "", places);
        if (index in places) sheet.set(line, places[index], text);
      }
      return [line, before];
    });
}
