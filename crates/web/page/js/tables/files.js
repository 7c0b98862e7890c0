// A term's files, one at a time, and the term as a workbook.

import { call, save } from "../api.js";
import { ask, button, dialog } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { complain, notice, quoting, toast } from "../kit/feedback.js";
import { table } from "../kit/table.js";
import { number } from "../kit/words.js";
import { go, here, refresh, within } from "../route.js";
import { findingNotice, placeOf } from "../start/sheet.js";
import { asForm } from "../start/staging.js";
import { kindOf } from "./columns.js";

const MOST_FAULTS = 20;
/** The gateway's own files, which other views change. */
const KEPT = /^stored-/;

/** @param {string[]} notes */
function noteList(notes) {
  return h(
    "ul",
    "plain-list notes",
    notes.map((text) => h("li", {}, quoting(text))),
  );
}

/**
 * @param {string} title
 * @param {import("../kit/dom.js").Leaf[]} content
 */
function tell(title, content) {
  dialog(title, (close) => [...content, h("div", "row", button("Close", close))]);
}

/**
 * @param {import("../types.js").NotedFile} noted
 * @param {string} [name]
 */
function keep({ file }, name = file.name) {
  save(new Blob([Uint8Array.from(atob(file.data), (letter) => letter.charCodeAt(0))]), name);
}

export async function downloadTemplate() {
  keep(await call("GetTemplate"));
}

/** @param {string} term */
export function workbookButton(term) {
  const download = async () => {
    const workbook = await call("GetWorkbook", { term });
    keep(workbook, `${term}.xlsx`);
    if (!workbook.notes.length) return toast("The workbook holds the whole term, with its edits.");
    tell("What the workbook does not hold", [noteList(workbook.notes), h("p", "quiet", "Its last sheet says so too.")]);
  };
  return button("Download the term as a workbook", download, { sign: "download" });
}

/** @param {string} term */
export function plainButton(term) {
  const offer = async () => {
    const notes = await call("MakePlain", { term });
    const about =
      "The term's files and edits give way to one table each of courses, rooms and so on, as a new version. History can restore this one.";
    const fields = [
      h("p", {}, about),
      notes.length ? notice("warn", noteList(notes)) : notice("good", "Nothing is lost."),
    ];
    ask("Turn into plain tables?", fields, "Turn it", async () => {
      await call("MakePlain", { term, saves: true });
      await go(within(here().view));
      toast("Saved as a new version of the term.");
    });
  };
  return button("Turn into plain tables", offer);
}

/**
 * @param {string} term
 * @param {File[]} files
 * @param {string[]} removed
 */
async function change(term, files, removed) {
  const upload = asForm({ files, settings: {} });
  upload.append("header", JSON.stringify({ term }));
  for (const name of removed) upload.append("remove", name);
  const { faults, notes } = await call("ChangeFiles", upload);
  if (faults.length) {
    const said = faults.slice(0, MOST_FAULTS).map((fault) => findingNotice({ ...fault, tone: "bad" }, placeOf(fault)));
    return tell("Nothing was changed", said);
  }
  await refresh();
  if (notes.length) tell("Saved as a new version", [noteList(notes)]);
  else toast("Saved as a new version of the term.");
}

/**
 * @param {string} term
 * @param {string} [old] The file to replace.
 */
function picker(term, old) {
  const label = old ? `Replace ${old}` : "Add a file";
  /** @type {HTMLInputElement} */
  const input = h("input", {
    type: "file",
    multiple: !old,
    hidden: true,
    "data-key": `file ${label}`,
    onchange: () => {
      const files = [...(input.files ?? [])];
      change(term, files, old ? [old] : [])
        .catch(complain)
        .finally(() => {
          // So that the same file can be chosen again once it is mended.
          input.value = "";
        });
    },
  });
  return [button(label, () => input.click(), { sign: "upload", signOnly: Boolean(old) }), input];
}

/** @param {import("./typing.js").Typing} typing */
export function fileList({ term, tables, sheets }) {
  const remove = (/** @type {string} */ name) =>
    ask(`Remove ${name}?`, [h("p", {}, "The other files stay. History can restore it.")], "Remove", () =>
      change(term, [], [name]),
    );
  const holds = (/** @type {string} */ name) =>
    sheets
      .filter((it) => !it.isNew && (it.label === name || it.label.startsWith(`${name}, `)))
      .map((it) => kindOf(it.table).title);
  const list = table(
    tables.files.filter(([name]) => !KEPT.test(name)),
    [
      { title: "File", cell: ([name]) => name },
      { title: "Holds", kind: "quiet", cell: ([name]) => holds(name).join(", ") },
      { title: "Size", kind: "number", cell: ([, bytes]) => `${number(Math.ceil(bytes / 1000))} kB` },
      {
        title: "Download, replace, remove",
        kind: "actions",
        cell: ([name]) => [
          button(`Download ${name}`, async () => keep(await call("GetTermFile", { term, file: name })), {
            sign: "download",
            signOnly: true,
          }),
          h("span", "between", picker(term, name)),
          button(`Remove ${name}`, () => remove(name), { sign: "cross", signOnly: true }),
        ],
      },
    ],
  );
  const about = "Add or replace one file, and the others stay, with the term's settings and edits.";
  return [h("p", "inset quiet", about), list, h("div", "list-foot row", picker(term), plainButton(term))];
}
