// Numbers and names as people read them.

const GROUPED = new Intl.NumberFormat("en");
const SHORT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 2 });
const MOMENT = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", hour: "2-digit", minute: "2-digit" });

/** Orders names whatever their case, and `Room 9` before `Room 10`. */
export const byName = new Intl.Collator("en", { numeric: true, sensitivity: "base" }).compare;

/** @param {number} value */
export function number(value) {
  return GROUPED.format(value);
}

/**
 * A difference, with its sign.
 * @param {number} value
 * @param {boolean} [short] Whether 12,345 may be 12K.
 */
export function signed(value, short = false) {
  const size = Math.abs(value);
  return value === 0 ? "0" : `${value < 0 ? "−" : "+"}${(short && size > 999 ? SHORT : GROUPED).format(size)}`;
}

/** @param {number | null} share */
export function percent(share) {
  return share === null ? "" : `${Math.round(100 * share)}%`;
}

/**
 * @param {number} count
 * @param {string} noun
 * @param {string} [plural]
 */
export function counted(count, noun, plural = `${noun}s`) {
  return `${number(count)} ${count === 1 ? noun : plural}`;
}

/** @param {string} timestamp */
export function moment(timestamp) {
  return MOMENT.format(new Date(timestamp));
}

/** @param {number} seconds */
export function duration(seconds) {
  const whole = Math.round(seconds);
  return whole < 60 ? `${whole} s` : `${Math.floor(whole / 60)} min${whole % 60 ? ` ${whole % 60} s` : ""}`;
}

/** @param {string} text */
export function capital(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/**
 * A message of the server as a sentence.
 * @param {string} text
 */
export function sentence(text) {
  return capital(text.trim()).replace(/[^.?!]$/, "$&.");
}

/**
 * A test of whether a text holds every word of a query.
 * @param {string} query
 */
export function matcher(query) {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  return (/** @type {string} */ text) => {
    const lower = text.toLowerCase();
    return words.every((word) => lower.includes(word));
  };
}

/**
 * `Viewer`, for `ACCESS_ROLE_VIEWER`.
 * @param {string} value
 */
export function enumWord(value) {
  return capital(value.slice(value.lastIndexOf("_") + 1).toLowerCase());
}

/** @param {import("../types.js").ShownSection} section */
export function instructorsOf(section) {
  return [...new Set(section.meetings.flatMap((meeting) => meeting.instructors))];
}
