// An instructor's answer in words, for them and for the scheduler.

import { when } from "../kit/times.js";

/** @type {Record<import("../types.js").AnsweredWant, string>} */
export const WANTS = {
  back_to_back: "Back to back",
  same_days: "On the same days",
  one_hour_gap: "With an hour between them",
};

/**
 * @param {import("../types.js").Answer} answer
 * @returns {string[]}
 */
export function sentencesOf({ cannot, rather_not, want }) {
  const times = (/** @type {typeof cannot} */ hours) => hours.map((it) => when({ ...it, weeks: [] })).join("; ");
  const said = [
    cannot.length ? `Cannot teach: ${times(cannot)}.` : "",
    rather_not.length ? `Would rather not: ${times(rather_not)}.` : "",
    want ? `Would like classes ${WANTS[want].toLowerCase()}.` : "",
  ].filter(Boolean);
  return said.length ? said : ["Any time will do."];
}
