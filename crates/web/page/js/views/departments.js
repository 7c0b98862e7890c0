// How each department fares.

import { call } from "../api.js";
import { editSettings } from "../edit/settings.js";
import { button } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { badge, empty } from "../kit/feedback.js";
import { bar, heading } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { percent } from "../kit/words.js";
import { weekLink } from "./links.js";
import { settleCard } from "./turns.js";

/** @typedef {import("../types.js").DepartmentOutcome} Outcome */

/**
 * @param {string} title
 * @param {(outcome: Outcome) => number | undefined} shareOf
 * @returns {import("../kit/table.js").Column<Outcome>}
 */
function shareColumn(title, shareOf) {
  const value = (/** @type {Outcome} */ outcome) => shareOf(outcome) ?? null;
  const cell = (/** @type {Outcome} */ outcome) => {
    const share = value(outcome);
    return share === null
      ? h("span", "quiet", "–")
      : h("div", "share", h("span", "number", percent(share)), bar(share));
  };
  return { title, value, cell };
}

/** @param {import("../context.js").Context} context */
export async function departmentsView(context) {
  const outcomes = await call("ShowDepartments", context.address, context.signal);
  if (!outcomes.length)
    return empty(
      "info",
      "This term names no departments",
      "Give its sections a department column, and each one's outcome shows here.",
    );
  const isFair = context.overview.weights.fairness > 0;
  const list = table(outcomes, [
    {
      title: "Department",
      kind: "nowrap",
      value: (it) => it.department,
      cell: (it) => [weekLink("department", it.department), " ", it.worst_off && badge("warn", "Worst off")],
    },
    { title: "Sections", kind: "number", value: (it) => it.sections },
    { title: "Not placed", kind: "number", value: (it) => it.sections - it.placed },
    { title: "Changed", kind: "number", value: (it) => it.changed },
    { title: "With preferences", kind: "number", value: (it) => it.stating },
    shareColumn("Preferences met", (it) => it.preferences_met),
    shareColumn("Good times", (it) => it.good_times),
    shareColumn("Near rooms", (it) => it.near_rooms),
  ]);
  const key =
    "100% is the best that each class could have. A time is good if the class or the campus prefers it. A dash means that there is nothing to go by.";
  const about = isFair
    ? "Fairness is on: stating more or stronger preferences gains a department nothing."
    : "Fairness is off: preferences count as they are stated.";
  const settings = context.may("manage") && button("Priorities", () => editSettings(context), { sign: "edit" });
  return h(
    "div",
    "page",
    heading("Departments", about, settings),
    h("div", "card", list, h("p", "list-foot quiet", key)),
    settleCard(context),
  );
}
