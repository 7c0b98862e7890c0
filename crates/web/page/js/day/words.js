// Dates as the gateway writes them, such as 2026-10-12, and as people read them.

const LONG = new Intl.DateTimeFormat("en-GB", { dateStyle: "full", timeZone: "UTC" });
const SHORT = new Intl.DateTimeFormat("en-GB", { weekday: "short", day: "numeric", month: "short", timeZone: "UTC" });
const DAY_MILLISECONDS = 86_400_000;

/** @param {string} date */
export function longDate(date) {
  return LONG.format(new Date(date));
}

/** @param {string} date */
export function shortDate(date) {
  return SHORT.format(new Date(date));
}

/**
 * @param {string} date
 * @param {number} days
 */
export function shifted(date, days) {
  return new Date(Date.parse(date) + days * DAY_MILLISECONDS).toISOString().slice(0, 10);
}

/** @param {string} hours Such as `09:00-09:50`. */
export function dashed(hours) {
  return hours.replace("-", "–");
}

/**
 * A text of the gateway's, with its dates and hours as the rest of the view has them.
 * @param {string} text
 */
export function readable(text) {
  return text.replace(/\w{3} (\d{4}-\d\d-\d\d)/g, (_, date) => shortDate(date)).replace(/(:\d\d)-(?=\d)/g, "$1–");
}
