// A term's dates and priorities.

import { call, Refusal } from "../api.js";
import { ask, field } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { toast } from "../kit/feedback.js";
import { capital } from "../kit/words.js";
import { refresh } from "../route.js";
import { asForm } from "../start/staging.js";

/**
 * What each part of the cost is paid for.
 * @type {Record<string, string>}
 */
export const COST_PARTS = {
  students: "Unmet requests and students' clashes",
  time: "Times that are not preferred",
  room: "Empty seats, distance and room penalties",
  rules: "Wishes and priced rules not kept",
  days: "Idle time, days without lunch, long runs and odd hours",
  changes: "Moves from the timetable before",
  fairness: "How the worst-off department fares",
  robustness: "Few spare seats, and hours with no free room",
};

/**
 * For the parts that are off unless they are set.
 * @type {Record<string, number>}
 */
const SUGGESTED = { days: 1, fairness: 10, robustness: 1 };

/**
 * Fields for the dates of a term, and the settings that say what was changed in them.
 * @param {import("../types.js").Calendar | null} calendar
 * @param {Record<string, string>} typed What the fields held when they were last shown.
 */
export function calendarFields(calendar, typed = {}) {
  const before = {
    first_date: calendar?.first_date ?? "",
    last_date: calendar?.last_date ?? "",
    time_zone: calendar?.time_zone ?? "",
  };
  const shown = { ...before, ...typed };
  const first = h("input", { type: "date", name: "first_date", value: shown.first_date });
  const last = h("input", { type: "date", name: "last_date", value: shown.last_date });
  const ownZone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const zone = h("input", { name: "time_zone", value: shown.time_zone, placeholder: `Such as ${ownZone}` });
  const element = h(
    "div",
    "stack",
    h("div", "fields", field("First day", first), field("Last day", last)),
    field("Time zone", zone, "Only the calendars need these three."),
  );
  // An emptied field would keep its old value, so none that has one may be emptied.
  zone.required = Boolean(before.time_zone);
  const tie = () => {
    first.required = last.required = Boolean(before.first_date || first.value || last.value);
    last.min = first.value;
  };
  element.addEventListener("input", tie);
  tie();
  const settings = (/** @type {(name: string) => string} */ value) => {
    const isChanged = Object.entries(before).some(([key, old]) => value(key) !== old);
    return Object.fromEntries(
      Object.keys(before)
        .filter((key) => isChanged && value(key))
        .map((key) => [`term.${key}`, value(key)]),
    );
  };
  return { element, settings };
}

/** @param {import("../context.js").Context} context */
export function editSettings({ term, overview }) {
  const dates = calendarFields(overview.calendar);
  const weights = Object.keys(COST_PARTS).map(
    (part) => /** @type {[string, number]} */ ([part, overview.weights[part]]),
  );
  const hint = (/** @type {string} */ part) =>
    [COST_PARTS[part], SUGGESTED[part] && `${SUGGESTED[part]} is a good start`].filter(Boolean).join("; ");
  const weight = (/** @type {[string, number]} */ [part, value]) =>
    field(capital(part), h("input", { type: "number", name: part, min: 0, required: true, value }), hint(part));
  const fields = [
    h("h3", {}, "Dates"),
    dates.element,
    h("h3", {}, "What each part of the cost counts for; 0 turns it off"),
    h("div", "fields", weights.map(weight)),
  ];
  ask("Dates and priorities", fields, "Save", async (value) => {
    const changed = weights
      .filter(([part, old]) => Number(value(part)) !== old)
      .map(([part]) => [`weights.${part}`, value(part)]);
    // Settings that give other weights and not this one would turn it off.
    if (changed.length && overview.weights.days > 0) changed.push(["weights.days", value("days")]);
    const settings = { ...dates.settings(value), ...Object.fromEntries(changed) };
    if (!Object.keys(settings).length) return;
    const upload = asForm({ files: [], settings });
    upload.append("header", JSON.stringify({ term }));
    const { faults } = await call("SaveTerm", upload);
    if (faults.length) throw new Refusal(400, `${faults[0].problem}; ${faults[0].mend}`);
    await refresh();
    toast("Saved as a new version of the term.");
  });
}
