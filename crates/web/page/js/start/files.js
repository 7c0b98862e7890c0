// Checking how the dropped files were read, and making a term of them.

import { call, Refusal } from "../api.js";
import { calendarFields } from "../edit/settings.js";
import { button, field, form, menu } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { complain, notice, quoting, toast } from "../kit/feedback.js";
import { icon } from "../kit/icons.js";
import { card, figures, heading } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { counted, number } from "../kit/words.js";
import { go, refresh } from "../route.js";
import { downloadButton, offers, remember } from "./corrections.js";
import { chooser, dropZone } from "./drop.js";
import { leftOut, termQuestion } from "./dropped.js";
import { findingNotice, placeOf, sheetCard } from "./sheet.js";
import { asForm, correct, stage, stagedFiles, unstage } from "./staging.js";

/** @typedef {import("./staging.js").Staged} Staged */
/** @typedef {import("../types.js").Preview} Preview */

/** @param {Record<string, string>} changes */
function amend(changes) {
  correct(changes).then(refresh).catch(complain);
}

/** @param {Staged} staged */
function fileList(staged) {
  const remove = async (/** @type {File} */ file) =>
    stage({ ...(await stagedFiles()), files: staged.files.filter((it) => it !== file) }).then(refresh);
  const item = (/** @type {File} */ file) =>
    h(
      "li",
      {},
      icon("file"),
      file.name,
      h("span", "quiet small push nowrap", `${number(Math.ceil(file.size / 1000))} kB`),
      button(`Remove ${file.name}`, () => remove(file), { kind: "bare", sign: "cross", signOnly: true }),
    );
  return card(
    "Files",
    h("span", "push", chooser("Add or replace")),
    h("ul", "plain-list file-list", staged.files.map(item)),
  );
}

/**
 * @param {Staged} staged
 * @param {Preview} preview
 */
function spellings(staged, preview) {
  /** @type {(label: string, key: string, options: [string, string][]) => HTMLElement} */
  const setting = (label, key, options) => {
    const select = menu([["", "Work it out"], ...options], staged.settings[key] ?? "", {
      "data-key": key,
      onchange: () => amend({ [key]: select.value }),
    });
    return field(label, select);
  };
  const terms = [...new Set(preview.tables.flatMap((table) => table.terms))];
  const hasWeeks = preview.tables.some((table) => table.columns.some((column) => column.meaning === "weeks"));
  const weeks = Array.from(
    { length: 53 },
    (_, at) => /** @type {[string, string]} */ ([`${at + 1}`, `Week ${at + 1}`]),
  );
  const fields = [
    terms.length > 1 &&
      setting(
        "Term to read",
        "reading.term",
        terms.map((term) => [term, term]),
      ),
    setting("Thursday is", "reading.thursday", [
      ["R", "R"],
      ["TH", "TH"],
      ["H", "H"],
    ]),
    setting("03/04 is", "reading.dates", [
      ["month first", "4 March"],
      ["day first", "3 April"],
    ]),
    setting("“Lee, Roy” is", "reading.commas_part_instructors", [
      ["false", "One person"],
      ["true", "Two people"],
    ]),
    setting("1:30 is", "reading.twelve_hour", [
      ["true", "In the afternoon"],
      ["false", "At night"],
    ]),
    hasWeeks && setting("The first week is", "reading.first_week", weeks),
    hasWeeks &&
      setting("A week of holidays", "reading.count_recess", [
        ["true", "Has a number"],
        ["false", "Is skipped"],
      ]),
  ];
  return card("Spelling", null, h("div", "inset fields", fields));
}

/**
 * @param {Staged} staged
 * @param {Preview} preview
 */
function corrections(staged, preview) {
  const kept = Object.entries(staged.settings).filter(([key]) => !/^(files|reading)\./.test(key));
  const count = Object.keys(staged.settings).length - kept.length;
  if (!count) return null;
  const takeBack = () => stage({ ...staged, settings: Object.fromEntries(kept) }).then(refresh);
  const about =
    "Once the term is saved, this browser offers them again for a file with the same headers. So does timeweave.toml, dropped or kept beside that file.";
  const buttons = h(
    "div",
    "row",
    downloadButton(preview, staged.settings),
    button("Take back my corrections", takeBack),
  );
  return card("Corrections", number(count), h("div", "inset stack tight", h("p", "quiet small", about), buttons));
}

/** @param {NonNullable<Preview["term"]>} term */
function sample(term) {
  const columns = ["Section", "Time", "Room", "Instructor"].map((title, index) => ({
    title,
    cell: (/** @type {string[]} */ row) => row[index],
  }));
  return term.sample.length > 0 && card("As read", "The first meetings", table(term.sample, columns));
}

/**
 * @param {Staged} staged
 * @param {Preview} preview
 * @param {NonNullable<Preview["term"]>} term
 */
function saving(staged, preview, term) {
  const name = h("input", {
    name: "term",
    required: true,
    maxlength: 100,
    "data-key": "term",
    value: staged.term ?? staged.settings["term.name"] ?? term.name,
    readonly: Boolean(staged.term),
  });
  const dates = calendarFields(term.calendar, staged.dates);
  dates.element.addEventListener("input", async ({ target }) => {
    const { name, value } = /** @type {HTMLInputElement} */ (target);
    const now = await stagedFiles();
    await stage({ ...now, dates: { ...now.dates, [name]: value } });
  });
  name.addEventListener("change", () => correct({ "term.name": name.value.trim() }));
  const keep =
    staged.term &&
    h(
      "label",
      "check",
      h("input", { type: "checkbox", name: "keep", checked: true }),
      "Keep the edits made since the last files",
    );
  return form(
    [field("Name", name), dates.element, keep],
    staged.term ? "Save as a new version" : "Create the term",
    async (value) => {
      const upload = asForm({
        ...staged,
        settings: { ...staged.settings, ...dates.settings(value), "term.name": value("term") },
      });
      upload.append(
        "header",
        JSON.stringify({ term: value("term"), must_be_new: !staged.term, keep_edits: value("keep") !== "" }),
      );
      const { faults } = await call("SaveTerm", upload);
      if (faults.length) throw new Refusal(400, `${placeOf(faults[0])}: ${faults[0].problem}; ${faults[0].mend}`);
      remember(preview, staged.settings);
      await unstage();
      await go({ view: "overview", term: value("term"), timetable: "present" });
      toast(`Saved ${value("term")}.`);
    },
  );
}

/**
 * @param {Staged} staged
 * @param {Preview} preview
 */
function verdict(staged, preview) {
  const { term, faults } = preview;
  if (!term) {
    const advice =
      "Correct a column from its menu, press the number of the header's row, or mend the file and drop it here again.";
    return card(
      "Not ready yet",
      null,
      h(
        "div",
        "inset stack",
        notice("bad", h("b", {}, `${counted(faults.length, "fault stands", "faults stand")} in the way. `), advice),
      ),
    );
  }
  const counts = figures([
    ["Sections", number(term.counts.sections)],
    ["Rooms", number(term.counts.rooms)],
    ["Instructors", number(term.counts.instructors)],
    ["Students", number(term.counts.students)],
  ]);
  return card("Ready", null, counts, h("div", "inset", saving(staged, preview, term)));
}

/** @param {import("../context.js").Visit} visit */
export async function filesView({ signal }) {
  const staged = await stagedFiles();
  if (!staged.files.length)
    return h("div", "page narrow", heading(staged.term ? "New files" : "Start a term", ""), dropZone(staged.term));
  const discard = button("Discard", () => unstage().then(() => go({ view: "terms" })));
  const top = heading("Check the files", "Each column shows what it was read as. Nothing is saved yet.", discard);
  const preview = await call("PreviewFiles", asForm(staged), signal).catch((error) => {
    if (error instanceof Refusal && error.status === 413) return error;
    throw error;
  });
  if (preview instanceof Refusal) return h("div", "page narrow", top, notice("bad", preview.message), fileList(staged));
  /** @type {import("./sheet.js").Finding[]} */
  const findings = [
    ...preview.faults.map((fault) => ({ ...fault, tone: /** @type {const} */ ("bad") })),
    ...preview.warnings.map((fault) => ({ ...fault, tone: /** @type {const} */ ("warn") })),
  ];
  const about = (/** @type {string} */ label) => findings.filter((finding) => finding.file === label);
  const elsewhere = findings.filter((finding) => !preview.tables.some((table) => table.label === finding.file));
  const urgency = (/** @type {Preview["tables"][0]} */ table) =>
    2 * Number(about(table.label)[0]?.tone === "bad") + Number(table.table === "sections");
  const sheets = [...preview.tables].sort((a, b) => urgency(b) - urgency(a));
  const notes =
    preview.notes.length > 0 &&
    card(
      "What was understood",
      null,
      h(
        "ul",
        "inset plain-list notes",
        preview.notes.map((text) => h("li", {}, quoting(text))),
      ),
    );
  const side = h(
    "div",
    "stack",
    termQuestion(preview, amend) ?? verdict(staged, preview),
    corrections(staged, preview),
    sheets.length > 0 && spellings(staged, preview),
    fileList(staged),
  );
  const body = h(
    "div",
    "stack",
    offers(preview, staged.settings, amend),
    leftOut(preview),
    preview.term && sample(preview.term),
    elsewhere.slice(0, 200).map((finding) => findingNotice(finding, placeOf(finding), amend)),
    sheets.map((sheet) =>
      sheetCard(
        sheet,
        preview.above[preview.tables.indexOf(sheet)],
        preview.table_names,
        about(sheet.label),
        staged.settings,
        amend,
      ),
    ),
    notes,
  );
  return h("div", "page wide", top, h("div", "columns with-side", side, body));
}
