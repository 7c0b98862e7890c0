// The tabs of a term's tables, what the reader says of them, and saving.

import { call, Refusal } from "../api.js";
import { ask, button } from "../kit/controls.js";
import { fill, h, keyed } from "../kit/dom.js";
import { badge, complain, notice, quoting, toast } from "../kit/feedback.js";
import { counted, number, sentence } from "../kit/words.js";
import { go, here, note, refresh } from "../route.js";
import { placeOf } from "../start/sheet.js";
import { KINDS, kindOf } from "./columns.js";
import { fileList } from "./files.js";
import { Grid } from "./grid.js";
import { fillTeachingTimes } from "./teaching-times.js";

/** @typedef {import("./sheet.js").Sheet} Sheet */
/** @typedef {import("../types.js").ReadingFault} Fault */

const PAUSE_MILLISECONDS = 500;
const MOST_LISTED = 10;
const FILES = "files";
const STALE = 409;
/** The tables whose cells are suggested in a column of the same name. */
const NAMED_IN = {
  instructor: ["instructors", "sections"],
  room: ["rooms"],
  group: ["groups", "sections"],
  course: ["sections"],
};

export class Editor {
  /** @type {import("../types.js").Remarks} */
  remarks = { faults: [], warnings: [], notes: [] };
  /** @type {Grid | undefined} */
  grid;
  /**
   * The row that is being typed, of whose faults nothing is said until it is left.
   * @type {number | undefined}
   */
  unfinished;
  tabs = h("div", { class: "table-tabs", role: "group", "aria-label": "Table" });
  panel = h("section", "card");
  elsewhere = h("div", "stack tight");
  status = h("span", { role: "status" });
  #timer = 0;
  /** Counts the changes, so that an answer to an earlier state is known for one. */
  #changes = 0;

  /**
   * @param {import("./typing.js").Typing} typing
   * @param {AbortSignal} signal
   */
  constructor(typing, signal) {
    this.typing = typing;
    this.signal = signal;
    const order = (/** @type {Sheet} */ sheet) => Object.keys(KINDS).indexOf(sheet.table) >>> 0;
    this.sheets = typing.sheets.filter((it) => !it.isNew || it.table in KINDS).sort((a, b) => order(a) - order(b));
  }

  /** @param {string | undefined} label */
  open(label) {
    const { typing } = this;
    const sheet =
      label === FILES && typing.term ? undefined : (this.sheets.find((it) => it.label === label) ?? this.sheets[0]);
    note({ show: sheet?.label ?? FILES });
    const hooks = {
      changed: () => this.changed(),
      moved: () => this.finishRow(),
      suggestions: this.suggestions.bind(this),
    };
    const grid = sheet && !sheet.isTooLong ? new Grid(sheet, hooks) : undefined;
    [this.grid, this.unfinished] = [grid, undefined];
    const fillIn = grid && sheet?.table === "patterns" && button("Fill in…", () => fillTeachingTimes(typing, grid));
    const about = sheet?.isTooLong
      ? `${number(sheet.shown.row_count)} rows are too many to change here. Replace the file under Files.`
      : sheet?.shown.is_plain
        ? kindOf(sheet.table).about
        : `This is ${sheet?.label} under its own headings. Spell days, times and rooms as its other rows do.`;
    fill(
      this.panel,
      sheet ? [h("div", "inset about", h("p", "quiet", about), fillIn), grid?.element] : fileList(typing),
    );
    this.show();
  }

  /** @param {string} meaning */
  suggestions(meaning) {
    const tables = Object.entries(NAMED_IN).find(([name]) => name === meaning)?.[1] ?? [];
    const isOwn = tables[0] === this.grid?.sheet.table && tables.length === 1;
    const cells = isOwn ? [] : tables.flatMap((table) => this.typing.sheet(table)?.values(meaning) ?? []);
    return [...new Set(cells.flatMap((text) => text.split(";")).map((name) => name.trim()))]
      .filter(Boolean)
      .slice(0, 500);
  }

  changed() {
    this.typing.keep();
    this.#changes++;
    this.unfinished = this.grid?.focusedRow;
    this.showState();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.check().catch(complain), PAUSE_MILLISECONDS);
  }

  /** The rows move when a remark is added, which waits until any click has ended. */
  finishRow() {
    if (this.unfinished === undefined) return;
    this.unfinished = undefined;
    setTimeout(() => this.show(), PAUSE_MILLISECONDS);
  }

  get hasCourses() {
    return Boolean(this.typing.term || this.typing.sheet("sections")?.filled.length);
  }

  async check() {
    const changes = this.#changes;
    if (this.signal.aborted) return;
    const remarks = this.hasCourses ? await this.send("CheckTables") : { faults: [], warnings: [], notes: [] };
    if (!remarks || changes !== this.#changes) return;
    this.remarks = remarks;
    this.show();
  }

  /** @param {"CheckTables" | "SaveTables"} name */
  async send(name) {
    try {
      // A save is seen through, even if the user leaves meanwhile.
      return await call(name, this.typing.request(), name === "CheckTables" ? this.signal : undefined);
    } catch (error) {
      if (!(error instanceof Refusal && error.status === STALE && this.typing.term)) throw error;
      await refresh();
      toast("The term was changed meanwhile. What you typed is laid over it, and is not saved yet.");
      return undefined;
    }
  }

  async save() {
    const { typing } = this;
    if (!typing.term && !typing.fields.name.trim()) {
      keyed(document.body, "name")?.focus();
      throw new Error("give the term a name");
    }
    if (!this.hasCourses) throw new Error("type at least one course");
    if (!typing.isChanged) return toast("Nothing was changed.");
    clearTimeout(this.#timer);
    // What is typed from now on would be in neither this version nor the next.
    this.panel.inert = true;
    const remarks = await this.send("SaveTables").finally(() => {
      this.panel.inert = false;
    });
    if (!remarks) return;
    [this.remarks, this.unfinished] = [remarks, undefined];
    if (remarks.faults.length) {
      this.show();
      this.goTo(remarks.faults[0]);
      throw new Error(`nothing was saved; mend ${remarks.faults.length === 1 ? "the fault" : "the faults"} first`);
    }
    typing.forget();
    const { term } = typing.request();
    await go(typing.term ? here() : { view: "overview", term, timetable: "present" });
    const isEmptied = Object.entries(typing.fields).some(([name, text]) => !text.trim() && typing.savedFields[name]);
    const more = isEmptied ? "Dates that its files give still hold." : "History can restore the one before.";
    toast(typing.term ? `Saved as a new version of the term. ${more}` : `Saved ${term}.`);
  }

  discard() {
    ask(
      "Discard what you typed?",
      [h("p", {}, "It has not been saved, and cannot be brought back.")],
      "Discard",
      () => {
        this.typing.forget();
        return refresh();
      },
    );
  }

  /**
   * The table that has the row of a fault.
   * @param {Fault} fault
   */
  sheetOf({ file, row }) {
    return this.sheets.find((sheet) => sheet.label === file && !sheet.isTooLong && (row ?? 0) > sheet.shown.header_row);
  }

  /** @param {Fault} fault */
  goTo(fault) {
    if (!this.sheetOf(fault)) return this.elsewhere.scrollIntoView({ block: "nearest" });
    if (this.grid?.sheet.label !== fault.file) this.open(fault.file);
    this.grid?.goTo(fault.row ?? 0, fault.column);
  }

  /** Puts each remark where it belongs. */
  show() {
    const { faults, warnings, notes } = this.remarks;
    const words = (/** @type {Fault} */ { problem, mend }) => `${sentence(problem)} ${sentence(mend)}`;
    const sheet = this.grid?.sheet;
    const own = (/** @type {Fault[]} */ list, /** @type {"bad" | "warn"} */ tone) =>
      list
        .filter((it) => it.file === sheet?.label && it.row !== this.unfinished)
        .map((it) => ({ tone, row: it.row, column: it.column, text: words(it) }));
    const edits = this.typing.tables.shown.edits.flatMap(({ at, sentence: text }) =>
      at && at[0] === sheet?.label
        ? [{ tone: /** @type {const} */ ("info"), row: at[1], column: null, text: `Edited since: ${text}` }]
        : [],
    );
    this.grid?.remark([...own(faults, "bad"), ...own(warnings, "warn"), ...edits]);
    const isOfFields = (/** @type {Fault} */ fault) => fault.file.includes("--set");
    const apart = faults.filter(
      (it) => !this.sheetOf(it) && (this.unfinished === undefined || it.file !== sheet?.label),
    );
    const said = (/** @type {Fault} */ fault) =>
      notice(
        "bad",
        h("b", {}, `${isOfFields(fault) ? "The term's dates" : placeOf(fault)}: `),
        quoting(isOfFields(fault) ? inWords(fault) : words(fault)),
      );
    fill(
      this.elsewhere,
      apart.slice(0, MOST_LISTED).map(said),
      notes.slice(0, MOST_LISTED).map((text) => notice("warn", quoting(text))),
      notes.length > MOST_LISTED &&
        notice("warn", `The same goes for ${counted(notes.length - MOST_LISTED, "more edit")}.`),
    );
    this.showState();
  }

  showState() {
    const { typing, grid } = this;
    const faults = this.remarks.faults.filter((it) => it.file !== grid?.sheet.label || it.row !== this.unfinished);
    const tab = (/** @type {string} */ label, /** @type {string} */ title, /** @type {number} */ rows = 0) => {
      const count = faults.filter((fault) => fault.file === label).length;
      const attributes = { type: "button", "aria-pressed": here().show === label, "data-key": `table ${label}` };
      return h(
        "button",
        { ...attributes, onclick: () => this.open(label) },
        h("span", {}, title),
        rows > 0 && h("small", "quiet", number(rows)),
        count > 0 && badge("bad", counted(count, "fault")),
      );
    };
    const titleOf = (/** @type {Sheet} */ { table, label }) =>
      kindOf(table).title + (this.sheets.filter((it) => it.table === table).length > 1 ? `: ${label}` : "");
    fill(
      this.tabs,
      this.sheets.map((it) => tab(it.label, titleOf(it), it.isTooLong ? it.shown.row_count : it.filled.length)),
      typing.term && tab(FILES, "Files"),
    );
    const state = typing.isChanged
      ? "Not saved yet. This browser keeps what you type."
      : typing.term && "All is saved.";
    const text = [faults.length > 0 && `${counted(faults.length, "fault")} to mend.`, state].filter(Boolean).join(" ");
    // A screen reader says it again whenever it is written.
    if (this.status.textContent !== text) this.status.textContent = text;
    this.toFault.hidden = !faults.length;
    this.toDiscard.hidden = !typing.isChanged && !typing.homeless.length;
  }

  toFault = button("Go to the first fault", () => this.goTo(this.remarks.faults[0]));
  toDiscard = button("Discard", () => this.discard());
}

/**
 * A fault of the term's dates, without the names of settings.
 * @param {Fault} fault
 */
function inWords({ problem, mend }) {
  const plain = problem
    .replace(/ for key .*/, "")
    .replace(/^`term\.(first|last)_date`: it/, "the $1 day")
    .replace(/^`term\.\w+`: /, "");
  return [plain, !mend.includes("setting") && mend].flatMap((it) => (it ? [sentence(it)] : [])).join(" ");
}
