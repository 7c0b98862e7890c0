// A term's tables, to type or paste into. With no term named, they make a new one.

import { call } from "../api.js";
import { button } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { complain, notice } from "../kit/feedback.js";
import { heading } from "../kit/layout.js";
import { counted } from "../kit/words.js";
import { Editor } from "./editor.js";
import { standingEdits, termFields } from "./fields.js";
import { downloadTemplate, plainButton, workbookButton } from "./files.js";
import { Typing } from "./typing.js";

/** @param {import("../context.js").Visit} visit */
export async function tablesView({ route, signal }) {
  const term = route.term ?? "";
  const typing = new Typing(term, await call("ShowTables", { term }, signal));
  const editor = new Editor(typing, signal);
  const save = button(term ? "Save" : "Create the term", () => editor.save(), { kind: "primary" });
  const onKey = (/** @type {KeyboardEvent} */ event) => {
    if (!(event.ctrlKey || event.metaKey) || event.key !== "s") return;
    event.preventDefault();
    save.click();
  };
  addEventListener("keydown", onKey, { signal });
  editor.open(route.show);
  const onshown = () => {
    // The view may have been drawn again in the middle of a word.
    const typed = document.activeElement;
    if (typed instanceof HTMLInputElement && typed.type === "text") typed.selectionStart = typed.value.length;
    editor.check().catch(complain);
  };
  const lost = typing.homeless.flatMap(({ rows }) => rows.map((row) => row.cells.join("\t")));
  const drawn =
    "This term's classes come from a grid of the week, or from a format that is no table. Turn it into plain tables to type in them.";
  const keys =
    "Type, or paste from a spreadsheet with or without its headings. Tab, Enter and the arrows move among the cells.";
  return h(
    "div",
    { class: "page wide typing", onshown },
    heading(
      term ? "Tables" : "A new term",
      keys,
      term ? workbookButton(term) : button("Download a template", downloadTemplate, { sign: "download" }),
    ),
    termFields(typing, () => editor.changed()),
    !typing.sheet("sections") && notice("info", h("div", "row", drawn, plainButton(term))),
    typing.orphans > 0 &&
      notice(
        "warn",
        `Somebody has since changed or removed ${counted(typing.orphans, "row")} that you typed in. Yours stand at the end of their table.`,
      ),
    lost.length > 0 &&
      notice(
        "warn",
        "You typed these rows in a table that is gone. Copy them before you save:",
        h("pre", "verbatim", lost.join("\n")),
      ),
    editor.elsewhere,
    h("div", "stack tight", editor.tabs, editor.panel),
    standingEdits(typing, () => editor.changed()),
    h("div", "save-bar row", editor.status, editor.toFault, h("span", "row push", editor.toDiscard, save)),
  );
}
