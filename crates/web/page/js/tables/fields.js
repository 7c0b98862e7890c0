// What stands above and below the tables: the term's name and dates, and the edits that hold on top of them.

import { field } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { card } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { counted } from "../kit/words.js";

/** @typedef {import("./typing.js").Typing} Typing */

/**
 * @param {Typing} typing
 * @param {() => void} changed
 */
export function termFields(typing, changed) {
  /** @type {(name: string, attributes: import("../kit/dom.js").Attributes) => HTMLInputElement} */
  const input = (name, attributes) => {
    const oninput = (/** @type {{target: HTMLInputElement}} */ { target }) => {
      typing.fields[name] = target.value;
      changed();
    };
    return h("input", { name, value: typing.fields[name], "data-key": name, oninput, ...attributes });
  };
  return h(
    "div",
    "fields term-fields",
    !typing.term && field("Name", input("name", { maxlength: 100, placeholder: "Such as Autumn 2026" })),
    field("First day", input("first_date", { type: "date" })),
    field("Last day", input("last_date", { type: "date" })),
    field("Time zone", input("time_zone", { placeholder: "Such as Europe/Paris" })),
    field("Holidays", input("holidays", { placeholder: "2026-09-07; 2026-11-25 to 2026-11-27" })),
  );
}

/**
 * @param {Typing} typing
 * @param {() => void} changed
 */
export function standingEdits({ tables: { shown }, takenBack }, changed) {
  if (!shown.edits.length && !shown.student_edits) return null;
  const takeBack = (/** @type {typeof shown.edits[0]} */ { key, sentence }) => {
    const onchange = () => {
      if (!takenBack.delete(key)) takenBack.add(key);
      changed();
    };
    const attributes = {
      type: "checkbox",
      checked: takenBack.has(key),
      "aria-label": `Take back: ${sentence}`,
      onchange,
    };
    return h("input", attributes);
  };
  const list = table(shown.edits, [
    { title: "Edit", cell: (edit) => edit.sentence },
    { title: "Take back on saving", kind: "actions", cell: takeBack },
  ]);
  const students = `${counted(shown.student_edits, "change")} to what students take.`;
  return card(
    "Edits on top of these tables",
    "They hold until you change what they are about, or take them back",
    shown.edits.length > 0 && list,
    shown.student_edits > 0 && h("p", "list-foot quiet", students),
  );
}
