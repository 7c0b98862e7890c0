// Taking files from a drop or from the file chooser.

import { call } from "../api.js";
import { button } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { complain } from "../kit/feedback.js";
import { icon } from "../kit/icons.js";
import { go } from "../route.js";
import { addFiles, stage, unstage } from "./staging.js";

/** @param {File[]} files */
async function take(files) {
  // A spreadsheet leaves `~$` files beside those that it has open.
  const wanted = files.filter((file) => !/^(\.|~\$)/.test(file.name));
  if (!wanted.length) return;
  await addFiles(wanted);
  await go({ view: "files" });
}

/**
 * The file, or the files that stand directly in the folder.
 * @param {FileSystemEntry} entry
 * @returns {Promise<File[]>}
 */
async function filesOf(entry) {
  if (entry.isFile)
    return [await new Promise((...settle) => /** @type {FileSystemFileEntry} */ (entry).file(...settle))];
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const files = [];
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((...settle) => reader.readEntries(...settle));
    if (!batch.length) return files;
    for (const inner of batch.filter((it) => it.isFile)) files.push(...(await filesOf(inner)));
  }
}

/**
 * Lets files be dropped anywhere on the page.
 * @param {() => boolean} isAllowed
 */
export function acceptDrops(isAllowed) {
  const mark = (/** @type {boolean} */ on) => document.body.classList.toggle("dropping", on);
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.dataTransfer.dropEffect = isAllowed() ? "copy" : "none";
    mark(isAllowed());
  });
  addEventListener("dragleave", (event) => event.relatedTarget || mark(false));
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    mark(false);
    if (!isAllowed()) return;
    const found = [...event.dataTransfer.items].map((item) => {
      const entry = item.webkitGetAsEntry();
      return entry ? filesOf(entry) : (item.getAsFile() ?? []);
    });
    Promise.all(found)
      .then((files) => take(files.flat()))
      .catch(complain);
  });
}

/**
 * @param {string} label
 * @param {string} [kind]
 */
export function chooser(label, kind) {
  /** @type {HTMLInputElement} */
  const input = h("input", {
    type: "file",
    multiple: true,
    hidden: true,
    onchange: () => take([...(input.files ?? [])]).catch(complain),
  });
  return h(
    "span",
    {},
    button(label, () => input.click(), { kind, sign: "upload" }),
    input,
  );
}

async function openExample() {
  const files = await call("ShowExample");
  await stage({ files: files.map(({ name, text }) => new File([text], name)), settings: {} });
  await go({ view: "files" });
}

/** @param {string} [term] The term whose files are to be replaced, if it is not a new one. */
export function dropZone(term) {
  const about =
    "A registrar's export as it is, or your own sheets of sections, rooms and requests. CSV, Excel, ODS and ITC 2019 XML all work. Only the sections are needed.";
  const other = term
    ? button("Cancel", () => unstage().then(() => go({ view: "history", term })))
    : button("Open the example", openExample);
  return h(
    "div",
    "drop",
    icon("upload"),
    h("h2", {}, term ? `Drop the new files of ${term} here` : "Drop a term's spreadsheets here"),
    h("p", "quiet", about),
    h("div", "row", chooser("Choose files", "primary"), other),
  );
}
