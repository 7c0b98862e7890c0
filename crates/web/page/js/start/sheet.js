// One file or sheet: what each column was read as, and each fault on its row.

import { button, menu } from "../kit/controls.js";
import { classes, h } from "../kit/dom.js";
import { badge, notice, quoting } from "../kit/feedback.js";
import { card } from "../kit/layout.js";
import { capital, counted, sentence } from "../kit/words.js";
import { alike, keyOf } from "./corrections.js";
import { gridControls } from "./grid-sheet.js";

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
 * A mend without the flags that are meant for the command line, and the settings that it speaks of.
 * @param {string} mend
 */
function advice(mend) {
  const flags = [...mend.matchAll(/--set '(files\.[^'=]*)=(\w+(?: \d)?)'/g)].map(([, key, value]) => [key, value]);
  const named = [...mend.matchAll(/set (reading\.\w+) = (?:"([\w ]+)"|(\w+))/g)];
  return {
    text: flags.length ? mend.replace(/add (--set '[^']*' )+and /, "") : mend,
    tried: flags.length > 0 && Object.fromEntries(flags),
    settings: named.map(([, key, quoted, bare]) => [key, quoted ?? bare]),
  };
}

/**
 * @param {Finding} finding
 * @param {string} [where]
 * @param {Correct} [correct] With it, the settings that the mend speaks of become buttons.
 */
export function findingNotice(finding, where, correct) {
  const { text, tried, settings } = advice(finding.mend);
  const buttons = [
    ...(tried ? [button("Read it that way", () => correct?.(tried), { kind: "primary" })] : []),
    ...settings.map(([key, value]) => button(`Set ${key} = ${value}`, () => correct?.({ [key]: value }))),
  ];
  return notice(
    finding.tone,
    where && h("b", {}, `${where}: `),
    finding.value &&
      !finding.problem.includes(finding.value) && [h("code", {}, finding.value.slice(0, MOST_QUOTED)), " "],
    quoting(`${sentence(finding.problem)} ${sentence(correct ? text : finding.mend)}`),
    correct && buttons.length > 0 && h("div", "row mends", buttons),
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
  if (sheet.table === "grid") return h("th", { scope: "col" }, plain(header));
  // A correction by name holds for the next export too, but some headers are empty or stand twice.
  const isTelling =
    alike(header) &&
    !header.startsWith("#") &&
    sheet.columns.filter((it) => alike(it.header) === alike(header)).length === 1;
  const key = `${keyOf(sheet)}.columns.${JSON.stringify(isTelling ? header : `#${index + 1}`)}`;
  const meanings = [...new Set([...sheet.meanings, meaning ?? []].flat())].sort();
  const select = menu(
    [["ignore", "Not used"], ...meanings.map((name) => /** @type {[string, string]} */ ([name, plain(name)]))],
    meaning ?? "ignore",
    {
      "aria-label": `Meaning of ${header || `column ${index + 1}`}`,
      "data-key": key,
      disabled: !sheet.meanings.length,
      // A sheet that is no known table shows what it would be as a list of classes.
      onchange: () => correct({ [key]: select.value, ...(!sheet.table && { [`${keyOf(sheet)}.table`]: "sections" }) }),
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
 * @param {Correct} correct
 */
function rowLines(sheet, row, findings, correct) {
  const isTitle = row.number < sheet.header_row;
  const cell = (/** @type {string} */ text, /** @type {number} */ index) => {
    const { header, meaning } = sheet.columns[index];
    const tone = findings.find((finding) => finding.column === header)?.tone;
    return h(
      "td",
      { class: classes(sheet.table !== "grid" && (!meaning || isTitle) && "unused", tone), title: text },
      text,
    );
  };
  const remark = (/** @type {Finding} */ finding) =>
    h(
      "tr",
      "remark",
      h("td"),
      h("td", { colspan: sheet.columns.length }, findingNotice(finding, finding.column ?? undefined, correct)),
    );
  const label = `Use row ${row.number} as the header`;
  const onclick = () => correct({ [`${keyOf(sheet)}.header_row`]: String(row.number) });
  const number = h(
    "button",
    { type: "button", class: "row-number", title: label, "aria-label": label, onclick },
    row.number,
  );
  return [
    h("tr", {}, h("th", { scope: "row" }, sheet.table === "grid" ? row.number : number), row.cells.map(cell)),
    ...findings.map(remark),
  ];
}

/**
 * @param {TablePreview} sheet
 * @param {TablePreview["rows"]} above The rows above its header.
 * @param {string[]} tableNames
 * @param {Finding[]} findings Those of the sheet.
 * @param {Record<string, string>} settings
 * @param {Correct} correct
 */
export function sheetCard(sheet, above, tableNames, findings, settings, correct) {
  const key = `${keyOf(sheet)}.table`;
  const kinds = menu(
    [["ignore", "Not used"], ...tableNames.map((name) => /** @type {[string, string]} */ ([name, plain(name)]))],
    sheet.table ?? "ignore",
    {
      "aria-label": `Read ${sheet.label} as`,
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
  const titles = above.map((row) => rowLines(sheet, row, [], correct));
  const rows = sheet.rows.slice(
    0,
    findings.length || ["sections", "grid"].includes(sheet.table ?? "sections") ? undefined : 3,
  );
  const body = rows.map((row) =>
    rowLines(
      sheet,
      row,
      findings.filter((finding) => finding.row === row.number),
      correct,
    ),
  );
  return card(
    sheet.label,
    aside,
    sheet.table === "grid" && gridControls(sheet, settings, correct),
    ofSheet.length > 0 &&
      h(
        "div",
        "inset stack tight",
        ofSheet.map((finding) => findingNotice(finding, undefined, correct)),
      ),
    h(
      "div",
      { class: "scroll sheet-frame", "data-scrolls": true, "data-key": `sheet ${sheet.key}` },
      h("table", "sheet", h("thead", {}, titles, head), h("tbody", {}, body)),
    ),
    unseen.length > 0 && h("p", "list-foot quiet", `${counted(unseen.length, "more is", "more are")} in later rows.`),
  );
}
