// One file or sheet: what each column was read as, and each fault on its row.

import { menu } from "../kit/controls.js";
import { classes, h } from "../kit/dom.js";
import { badge, notice, quoting } from "../kit/feedback.js";
import { card } from "../kit/layout.js";
import { capital, counted, sentence } from "../kit/words.js";

/** @typedef {import("../types.js").Fault | import("../types.js").ReadingFault} Fault */
/** @typedef {Fault & {tone: "bad" | "warn"}} Finding */
/** @typedef {import("../types.js").TablePreview} TablePreview */
/** @typedef {(changes: Record<string, string>) => void} Correct */

const MOST_QUOTED = 60;

/** @param {string} name */
function plain(name) {
  return capital(name.replaceAll("_", " "));
}

/**
 * @param {Finding} finding
 * @param {string} [where]
 */
export function findingNotice(finding, where) {
  return notice(
    finding.tone,
    where && h("b", {}, `${where}: `),
    finding.value &&
      !finding.problem.includes(finding.value) && [h("code", {}, finding.value.slice(0, MOST_QUOTED)), " "],
    quoting(`${sentence(finding.problem)} ${sentence(finding.mend)}`),
  );
}

/** @param {Fault} fault */
export function placeOf({ file, row, line, column }) {
  return [file, row && `row ${row}`, line && `line ${line}`, column].filter(Boolean).join(", ");
}

/**
 * @param {TablePreview} sheet
 * @param {number} index
 * @param {Correct} correct
 */
function columnHead(sheet, index, correct) {
  const { header, meaning, guessed } = sheet.columns[index];
  // A correction by name holds for the next export too, but some headers are empty or stand twice.
  const alike = (/** @type {string} */ name) => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  const isTelling =
    alike(header) &&
    !header.startsWith("#") &&
    sheet.columns.filter((it) => alike(it.header) === alike(header)).length === 1;
  const key = `files.${JSON.stringify(sheet.key)}.columns.${JSON.stringify(isTelling ? header : `#${index + 1}`)}`;
  const meanings = [...new Set([...sheet.meanings, meaning ?? []].flat())].sort();
  const select = menu(
    [["ignore", "Not used"], ...meanings.map((name) => /** @type {[string, string]} */ ([name, plain(name)]))],
    meaning ?? "ignore",
    {
      "aria-label": `Meaning of ${header || `column ${index + 1}`}`,
      "data-key": key,
      disabled: !sheet.table,
      onchange: () => correct({ [key]: select.value }),
    },
  );
  return h(
    "th",
    { scope: "col", class: !meaning && "unused", title: header },
    header || "(no name)",
    " ",
    guessed && badge("warn", "guessed"),
    select,
  );
}

/**
 * @param {TablePreview} sheet
 * @param {TablePreview["rows"][0]} row
 * @param {Finding[]} findings Those of the row.
 */
function rowLines(sheet, row, findings) {
  const cell = (/** @type {string} */ text, /** @type {number} */ index) => {
    const { header, meaning } = sheet.columns[index];
    const tone = findings.find((finding) => finding.column === header)?.tone;
    return h("td", { class: classes(!meaning && "unused", tone), title: text }, text);
  };
  const remark = (/** @type {Finding} */ finding) =>
    h(
      "tr",
      "remark",
      h("td"),
      h("td", { colspan: sheet.columns.length }, findingNotice(finding, finding.column ?? undefined)),
    );
  return [h("tr", {}, h("th", { scope: "row" }, row.number), row.cells.map(cell)), ...findings.map(remark)];
}

/**
 * @param {TablePreview} sheet
 * @param {string[]} tableNames
 * @param {Finding[]} findings Those of the sheet.
 * @param {Correct} correct
 */
export function sheetCard(sheet, tableNames, findings, correct) {
  const key = `files.${JSON.stringify(sheet.key)}.table`;
  const kinds = menu(
    [["ignore", "Not used"], ...tableNames.map((name) => /** @type {[string, string]} */ ([name, plain(name)]))],
    sheet.table ?? "ignore",
    {
      "data-key": key,
      onchange: () => correct({ [key]: kinds.value }),
    },
  );
  const faults = findings.filter((finding) => finding.tone === "bad").length;
  const doubts = findings.length - faults;
  const aside = [
    h("span", "quiet", counted(sheet.row_count, "row")),
    faults > 0 && badge("bad", counted(faults, "fault")),
    doubts > 0 && badge("warn", counted(doubts, "doubtful cell")),
    h("label", "row push quiet", "Read as", kinds),
  ];
  const shown = new Set(sheet.rows.map((row) => row.number));
  const ofSheet = findings.filter((finding) => (finding.row ?? 0) <= sheet.header_row);
  const unseen = findings.filter((finding) => (finding.row ?? 0) > sheet.header_row && !shown.has(finding.row ?? 0));
  const head = h(
    "tr",
    {},
    h("th", {}, sheet.header_row),
    sheet.columns.map((_, index) => columnHead(sheet, index, correct)),
  );
  const rows = sheet.rows.slice(0, findings.length || sheet.table === "sections" ? undefined : 3);
  const body = rows.map((row) =>
    rowLines(
      sheet,
      row,
      findings.filter((finding) => finding.row === row.number),
    ),
  );
  return card(
    sheet.label,
    aside,
    ofSheet.length > 0 &&
      h(
        "div",
        "inset stack tight",
        ofSheet.map((finding) => findingNotice(finding)),
      ),
    h(
      "div",
      { class: "scroll sheet-frame", "data-scrolls": true, "data-key": `sheet ${sheet.key}` },
      h("table", "sheet", h("thead", {}, head), h("tbody", {}, body)),
    ),
    unseen.length > 0 && h("p", "list-foot quiet", `${counted(unseen.length, "more is", "more are")} in later rows.`),
  );
}
