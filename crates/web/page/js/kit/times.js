// Weekly times as people read them.

/** @typedef {import("../types.js").Time} Time */

export const DAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
/** The same as tables spell them. */
export const LETTERS = "MTWRFSU";
export const WHOLE_DAY = 24 * 60;

/** A term with no clock times has its periods here, an hour apart, from period 0 on. */
export const PERIODS = { start: 25 * 60, end: 56 * 60 };

let term = { weeks: 0, is_in_periods: false, usual_weeks: /** @type {number[]} */ ([]) };

/**
 * Says which weeks the open term has, and which most of its sections meet in, so that only others need be named.
 * @param {typeof term} weeks
 */
export function setTermWeeks(weeks) {
  term = weeks;
}

/** @param {Time} time */
export function isPartOfTerm({ weeks }) {
  return weeks.length > 0 && weeks.length < term.weeks;
}

export function isInPeriods() {
  return term.is_in_periods;
}

/**
 * The number of the period that holds a start or an end, unless that is a time on the clock.
 * @param {number} minutes
 */
export function periodOf(minutes) {
  return minutes >= PERIODS.start ? Math.floor((minutes - PERIODS.start) / 60) : undefined;
}

/** @param {number} minutes After midnight. */
export function clock(minutes) {
  if (periodOf(minutes) !== undefined) return `Period ${periodOf(minutes)}`;
  return [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, "0")).join(":");
}

/** @param {string} text Such as `09:30`. */
export function minutesOf(text) {
  const [hours, minutes] = text.split(":").map(Number);
  return hours * 60 + minutes;
}

/**
 * @param {number} start
 * @param {number} end
 */
export function span(start, end) {
  const [first, last] = [periodOf(start + 10), end < PERIODS.end ? periodOf(end - 1) : undefined];
  if (first !== undefined && last !== undefined) return first === last ? `period ${first}` : `periods ${first}–${last}`;
  if (first !== undefined) return `from period ${first}`;
  if (last !== undefined) return `up to period ${last}`;
  return start === 0 && end >= WHOLE_DAY ? "all day" : `${clock(start)}–${clock(end)}`;
}

/**
 * `weeks 1–7, 9`, or nothing for the whole term or its usual weeks.
 * @param {Time} time
 */
export function weeksOf(time) {
  const { weeks } = time;
  if (!isPartOfTerm(time) || String(weeks) === String(term.usual_weeks)) return "";
  const firsts = weeks.filter((week) => !weeks.includes(week - 1));
  const lasts = weeks.filter((week) => !weeks.includes(week + 1));
  const runs = firsts.map((first, index) => (first === lasts[index] ? first : `${first}–${lasts[index]}`));
  return `${weeks.length === 1 ? "week" : "weeks"} ${runs.join(", ")}`;
}

/** @param {number[]} weekdays Monday is 1. */
export function dayNames(weekdays) {
  return weekdays.length === 7 ? "Every day" : weekdays.map((day) => DAYS[day - 1].slice(0, 3)).join(" ");
}

/**
 * `Tue Thu 09:30–10:45`, and the weeks if they are not the usual ones.
 * @param {Time | null | undefined} time
 */
export function when(time) {
  if (!time) return "No time";
  return [`${dayNames(time.weekdays)} ${span(time.start_minute, time.end_minute)}`, weeksOf(time)]
    .filter(Boolean)
    .join(", ");
}

/** @param {{time?: Time | null, room: string} | null | undefined} place */
export function whenAndWhere(place) {
  return place?.time ? [when(place.time), place.room].filter(Boolean).join(" · ") : "Not placed";
}

/**
 * Orders times through the week.
 * @param {Time | null | undefined} time
 */
export function weekMinute(time) {
  return time ? time.weekdays[0] * WHOLE_DAY + time.start_minute : 0;
}
