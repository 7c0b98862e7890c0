// Filling in the teaching times, so that every course has some.

import { ask, field } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { clock, DAYS, minutesOf } from "../kit/times.js";
import { counted } from "../kit/words.js";

const LETTERS = "MTWRFSU";
/** Days a week and minutes, for a term that has no courses yet. */
const USUAL_SHAPES = [
  [3, 50],
  [2, 75],
  [1, 110],
];

/**
 * The sets of days for so many meetings a week. Up to three have a day between them, where the week allows it.
 * @param {number[]} days
 * @param {number} count
 * @returns {number[][]}
 */
function spread(days, count) {
  const runs = (/** @type {number} */ step) =>
    days
      .map((_, first) => days.filter((_, at) => at >= first && (at - first) % step === 0).slice(0, count))
      .filter((run) => run.length === count);
  return runs(2).length ? runs(2) : runs(1);
}

/**
 * @param {import("./typing.js").Typing} typing
 * @param {import("./grid.js").Grid} grid That of the teaching times.
 */
export function fillTeachingTimes(typing, grid) {
  const sections = typing.sheet("sections");
  const [counts, lengths] = [sections?.values("meetings") ?? [], sections?.values("minutes") ?? []];
  const typed = lengths.map((minutes, at) => [Number(counts[at] || 1), Number(minutes)]);
  const shapes = typed.filter(([count, minutes]) => count > 0 && minutes >= 10 && Number.isInteger(minutes));
  const dayBox = (/** @type {string} */ name, /** @type {number} */ day) =>
    h("label", "check", h("input", { type: "checkbox", name: `day ${day}`, checked: day < 5 }), name.slice(0, 3));
  const time = (/** @type {string} */ name, /** @type {string} */ value) =>
    h("input", { type: "time", name, value, required: true });
  const fields = [
    h("p", {}, "This adds times of each length that your courses have. You can then remove or change any of them."),
    h("div", { class: "row", role: "group", "aria-label": "Teaching days" }, DAYS.map(dayBox)),
    h("div", "fields", field("First start", time("from", "09:00")), field("Last end", time("until", "17:00"))),
  ];
  ask("Fill in teaching times", fields, "Add them", (value) => {
    const { sheet } = grid;
    const days = [...DAYS.keys()].filter((day) => value(`day ${day}`));
    const known = ["days", "start", "end"].map((name) => sheet.values(name));
    const seen = new Set(known[0].map((_, at) => known.map((cells) => cells[at]).join()));
    /** @type {[import("./sheet.js").Line, string[]][]} */
    const added = [];
    for (const [count, minutes] of shapes.length ? shapes : USUAL_SHAPES) {
      const step = minutes > 90 ? 60 : Math.ceil(minutes / 30) * 30;
      for (const run of spread(days, count)) {
        for (let start = minutesOf(value("from")); start + minutes <= minutesOf(value("until")); start += step) {
          const cells = [run.map((day) => LETTERS[day]).join(""), clock(start), clock(start + minutes)];
          if (seen.has(cells.join())) continue;
          seen.add(cells.join());
          const line = sheet.last();
          for (const [at, name] of ["days", "start", "end"].entries()) sheet.set(line, sheet.column(name), cells[at]);
          added.push([line, []]);
        }
      }
    }
    if (!added.length) throw new Error("that adds no time; choose more days, or a longer day");
    grid.wrote(`Undo adding ${counted(added.length, "time")}`, added);
  });
}
