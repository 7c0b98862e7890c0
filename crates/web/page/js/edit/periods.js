// A list of weekly times that can be edited.

import { button } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import {
  clock,
  DAYS,
  isInPeriods,
  isPartOfTerm,
  LETTERS,
  PERIODS,
  periodOf,
  WHOLE_DAY,
  weeksOf,
} from "../kit/times.js";

/** @typedef {import("../types.js").Time} Time */

/**
 * A box for a time of day, or for the number of a period in a term that has only those.
 * @param {string} label
 * @param {number} minutes
 * @param {boolean} isGiven
 */
function endInput(label, minutes, isGiven) {
  if (!isInPeriods()) return h("input", { type: "time", "aria-label": label, value: isGiven && clock(minutes) });
  const name = `${label} period`;
  const value = isGiven && String(periodOf(minutes));
  return h("input", { type: "number", min: 0, max: 30, "aria-label": name, placeholder: name, value });
}

/** @param {Time} time */
function periodRow(time) {
  const days = DAYS.map((day, index) =>
    h("input", { type: "checkbox", checked: time.weekdays.includes(index + 1), "aria-label": day }),
  );
  const start = endInput("From", time.start_minute, time.start_minute > 0);
  const end = endInput("To", time.end_minute, time.end_minute !== WHOLE_DAY && time.end_minute < PERIODS.end);
  const picker = h(
    "div",
    "day-picker",
    days.map((box, index) => h("label", "check", box, DAYS[index].slice(0, 2))),
  );
  const weeks = weeksOf(time);
  /** @type {HTMLElement} */
  const element = h(
    "div",
    "time-row",
    picker,
    start,
    end,
    button("Remove this time", () => element.remove(), { kind: "bare", sign: "cross", signOnly: true }),
    weeks && h("small", "quiet", `In ${weeks}`),
  );
  // No days would mean every day to the server, which nobody who clears them all intends.
  const demandDay = () => days[0].setCustomValidity(days.some((box) => box.checked) ? "" : "Choose at least one day.");
  element.addEventListener("input", demandDay);
  demandDay();
  const period = () => ({
    days: [...LETTERS].filter((_, index) => days[index].checked).join(""),
    start: isInPeriods() ? start.value && `period ${start.value}` : start.value || (end.value && "00:00"),
    end: isInPeriods() ? end.value && `period ${end.value}` : end.value || (start.value && "24:00"),
    weeks: isPartOfTerm(time) ? time.weeks.join(";") : "",
  });
  return { element, period };
}

/**
 * @param {string} title
 * @param {Time[]} times
 */
export function periodList(title, times) {
  const rows = times.map(periodRow);
  const list = h(
    "div",
    "stack",
    rows.map((row) => row.element),
  );
  function add() {
    const row = periodRow({ weekdays: [], start_minute: 0, end_minute: WHOLE_DAY, weeks: [] });
    rows.push(row);
    list.append(row.element);
    row.element.querySelector("input")?.focus();
  }
  const periods = () => rows.filter((row) => list.contains(row.element)).map((row) => row.period());
  const before = JSON.stringify(periods());
  const element = h(
    "div",
    "stack tight",
    h("h3", {}, title),
    list,
    h("small", "quiet small", "With no hours it is the whole day."),
    h("div", {}, button("Add a time", add, { sign: "plus" })),
  );
  return { element, periods, isChanged: () => JSON.stringify(periods()) !== before };
}
