// Corrections for next term: as a timeweave.toml, and remembered in this browser by the headers that they were made for.

import { save } from "../api.js";
import { button } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { notice } from "../kit/feedback.js";
import { counted } from "../kit/words.js";

/** @typedef {import("../types.js").Preview} Preview */
/** @typedef {Record<string, string>} Settings */
/**
 * @typedef {object} Memory
 * @property {string} label Of the sheet that they were made for.
 * @property {string} headers
 * @property {Settings} own By what follows the sheet's name in their keys.
 * @property {Settings} reading
 */

const SHELF = "timeweave.corrections";
const MOST_REMEMBERED = 50;
/** These differ from term to term. */
const OF_ONE_TERM = /^(term\.|reading\.(term|first_week)$)/;

/** @param {string} name */
export function alike(name) {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

/** @param {{key: string}} sheet */
export function keyOf(sheet) {
  return `files.${JSON.stringify(sheet.key)}`;
}

/** @param {string[]} cells */
function signature(cells) {
  return cells.map(alike).filter(Boolean).join("|");
}

/** @returns {Memory[]} */
function memories() {
  try {
    return JSON.parse(localStorage.getItem(SHELF) ?? "[]");
  } catch {
    return [];
  }
}

/** @param {Memory[]} all */
function keep(all) {
  try {
    localStorage.setItem(SHELF, JSON.stringify(all.slice(0, MOST_REMEMBERED)));
  } catch {
    // A browser that may not store anything still offers the download.
  }
}

/**
 * @param {Preview} preview
 * @param {Settings} settings
 */
export function remember(preview, settings) {
  const under = (/** @type {string} */ start) => Object.entries(settings).filter(([key]) => key.startsWith(start));
  const reading = under("reading.").filter(([key]) => !OF_ONE_TERM.test(key));
  const fresh = preview.tables.map((sheet) => ({
    label: sheet.label,
    // The columns of a grid are timeweave's own.
    headers: sheet.table === "grid" ? "" : signature(sheet.columns.map((column) => column.header)),
    own: Object.fromEntries(under(`${keyOf(sheet)}.`).map(([key, value]) => [key.slice(keyOf(sheet).length), value])),
    reading: Object.fromEntries(sheet.table === "sections" ? reading : []),
  }));
  const made = fresh.filter((it) => it.headers && Object.keys({ ...it.own, ...it.reading }).length);
  keep([...made, ...memories().filter((old) => !made.some((it) => it.headers === old.headers))]);
}

/**
 * An offer for each sheet whose headers have been corrected before.
 * @param {Preview} preview
 * @param {Settings} settings
 * @param {(changes: Settings) => void} correct
 */
export function offers(preview, settings, correct) {
  return preview.tables.map((sheet, index) => {
    const header = { number: sheet.header_row, cells: sheet.columns.map((column) => column.header) };
    const rows = [header, ...preview.above[index], ...sheet.rows];
    const rowOf = (/** @type {Memory} */ memory) => rows.find((row) => signature(row.cells) === memory.headers);
    const memory = memories().find(rowOf);
    if (!memory) return null;
    const own = { ...memory.own };
    if (own[".header_row"] || rowOf(memory) !== header) own[".header_row"] = String(rowOf(memory)?.number);
    const all = [
      ...Object.entries(own).map(([key, value]) => [keyOf(sheet) + key, value]),
      ...Object.entries(memory.reading),
    ];
    const changes = all.filter(([key]) => !(key in settings));
    if (!changes.length) return null;
    const forget = () => {
      keep(memories().filter((it) => it.headers !== memory.headers));
      correct({});
    };
    const text = `${sheet.label} has the headers of ${memory.label}, for which you made ${counted(changes.length, "correction")}.`;
    const use = button("Use them again", () => correct(Object.fromEntries(changes)), { kind: "primary" });
    return notice("info", h("div", "stack tight", text, h("div", "row", use, button("Forget them", forget))));
  });
}

/**
 * The text of a timeweave.toml.
 * @param {Preview["stated"]} stated Each key as its parts, with its value as TOML.
 */
function asToml(stated) {
  const name = (/** @type {string} */ part) => (/^[\w-]+$/.test(part) ? part : JSON.stringify(part));
  /** @type {Map<string, string[]>} */
  const tables = new Map();
  for (const [path, value] of stated.filter(([path]) => !OF_ONE_TERM.test(path.join(".")))) {
    const table = path.slice(0, -1).map(name).join(".");
    tables.set(table, [...(tables.get(table) ?? []), `${name(path[path.length - 1])} = ${value}\n`]);
  }
  return [...tables].map(([table, lines]) => `[${table}]\n${lines.join("")}`).join("\n");
}

/**
 * @param {Preview} preview
 * @param {Settings} settings
 */
export function downloadButton(preview, settings) {
  const download = () => {
    remember(preview, settings);
    save(new Blob([asToml(preview.stated)]), "timeweave.toml");
  };
  return button("Download timeweave.toml", download, { sign: "download" });
}
