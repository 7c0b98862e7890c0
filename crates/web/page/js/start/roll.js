// Copying a term to new dates: first what it would do, then the copy.

import { call } from "../api.js";
import { button, dialog, field, form } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { notice, quoting, toast } from "../kit/feedback.js";
import { counted } from "../kit/words.js";
import { go } from "../route.js";

/**
 * @typedef {object} Copy
 * @property {string} term
 * @property {string} new_term
 * @property {string} first_date
 * @property {string} last_date
 * @property {string[]} holidays
 * @property {boolean} stretch
 */

/** @param {import("../types.js").Decision} decision */
function decision({ message, sections }) {
  const names =
    sections.length > 0 && h("details", {}, h("summary", {}, "Which"), h("p", "quiet small", sections.join(", ")));
  return notice("warn", h("p", {}, quoting(message)), names);
}

/**
 * @param {Copy} copy
 * @param {import("../types.js").RolledTerm} rolled
 */
function confirm(copy, { notes, decisions }) {
  const count = decisions.length;
  const make = async (/** @type {() => void} */ close) => {
    const { draft } = await call("RollTerm", copy);
    close();
    await go({ view: "overview", term: copy.new_term, timetable: draft });
    toast(count ? "Copied. History keeps the list of what to decide." : "Copied.");
  };
  dialog(`Copy ${copy.term} to ${copy.new_term}`, (close) => {
    const back = () => {
      close();
      askForDates(copy);
    };
    const content = [
      notes.map((note) => h("p", "quiet", quoting(note))),
      h("h3", {}, count ? `${counted(count, "thing")} to decide` : "Nothing needs a decision"),
      decisions.map(decision),
    ];
    return form([h("div", "stack", ...content)], "Make the new term", () => make(close), back);
  });
}

/** @param {Copy} copy What has been typed so far. */
function askForDates(copy) {
  const input = (/** @type {"new_term" | "first_date" | "last_date"} */ name, type = "date") =>
    h("input", { name, type, value: copy[name], required: true, maxlength: 100 });
  const fields = [
    h("p", "quiet", "Every date moves to the same week and weekday. Students and one-day changes stay behind."),
    field("Name of the new term", input("new_term", "text")),
    h("div", "fields", field("First day", input("first_date")), field("Last day", input("last_date"))),
    field(
      "Holidays",
      h("input", { name: "holidays", value: copy.holidays.join(", ") }),
      "Such as 2027-09-06, 2027-11-24..2027-11-26. If you give none, the old ones move with their weeks.",
    ),
    h(
      "label",
      "check",
      h("input", { type: "checkbox", name: "stretch", checked: copy.stretch }),
      "Stretch classes that ran all term, if the new one is longer",
    ),
  ];
  dialog("Copy to a new term", (close) => {
    const preview = async (/** @type {(name: string) => string} */ value) => {
      const typed = {
        term: copy.term,
        new_term: value("new_term"),
        first_date: value("first_date"),
        last_date: value("last_date"),
        holidays: [value("holidays")].filter(Boolean),
        stretch: value("stretch") !== "",
      };
      const rolled = await call("RollTerm", { ...typed, dry_run: true });
      close();
      confirm(typed, rolled);
    };
    return form(fields, "Continue", preview, close);
  });
}

/** @param {string} term */
export function copyButton(term) {
  return button("Copy to a new term", () =>
    askForDates({ term, new_term: "", first_date: "", last_date: "", holidays: [], stretch: false }),
  );
}
