// Two timetables side by side.

import { call } from "../api.js";
import { isDraft, nameOf, timetableChoices } from "../context.js";
import { changeButtons } from "../edit/last-word.js";
import { COST_PARTS } from "../edit/settings.js";
import { linkButton, menu } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { badge, empty, notice } from "../kit/feedback.js";
import { icon } from "../kit/icons.js";
import { card, difference, heading } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { when, whenAndWhere } from "../kit/times.js";
import { counted } from "../kit/words.js";
import { go, here, href, within } from "../route.js";
import { consequencesCard } from "./consequences.js";
import { effectsCard, totalsTable } from "./effects.js";
import { sectionLink } from "./links.js";

/** @typedef {import("../types.js").TimetableComparison} Comparison */

/** @param {Comparison["meetings"][0]} change */
function kindOf({ before, after }) {
  if (!before || !after) return before ? "Removed" : "Added";
  if (before.placed !== after.placed) return after.placed ? "Placed" : "Unplaced";
  const parts = [when(before.time) !== when(after.time) && "time", before.room !== after.room && "room"];
  return `New ${parts.filter(Boolean).join(" and ") || "instructor"}`;
}

/**
 * @param {Comparison} comparison
 * @param {(change: Comparison["meetings"][0]) => import("../kit/dom.js").Child} [buttons] If each can be decided on.
 */
export function changesCard({ meetings, students }, buttons) {
  if (!meetings.length)
    return h("div", "card", empty("check", "No section differs", "Every section has the same time and room in both."));
  const place = (/** @type {Comparison["meetings"][0]["after"]} */ meeting) =>
    meeting ? whenAndWhere(meeting.placed ? meeting : null) : "–";
  const list = table(meetings, [
    {
      title: "Section",
      kind: "nowrap",
      value: (it) => it.section,
      cell: (it) => (it.after ? sectionLink(it.section) : it.section),
    },
    meetings.some((it) => it.department) && { title: "Department", kind: "wide-only", value: (it) => it.department },
    {
      title: "Change",
      kind: "wide-only",
      value: kindOf,
      cell: (it) => badge(kindOf(it) === "Unplaced" ? "bad" : "plain", kindOf(it)),
    },
    { title: "Before", kind: "quiet", cell: (it) => place(it.before) },
    { title: "After", cell: (it) => place(it.after) },
    buttons !== undefined && { title: "Your word", kind: "decision", cell: buttons },
  ]);
  const sections = counted(new Set(meetings.map((it) => it.section)).size, "section");
  return card(
    "What changes",
    students ? `${sections}; ${counted(students, "student gets", "students get")} other sections` : sections,
    list,
  );
}

/**
 * @param {[name: string, before: number, after: number, moreIsBetter?: boolean][]} rows
 */
export function beforeAndAfter(rows) {
  return table(rows, [
    { title: "Figure", cell: ([name]) => name },
    { title: "Before", kind: "number", cell: ([, before]) => before },
    { title: "After", kind: "number", cell: ([, , after]) => after },
    { title: "Change", kind: "number", cell: ([, before, after, more]) => difference(after - before, more) },
  ]);
}

/**
 * @param {Comparison} comparison
 * @param {import("../types.js").Effects} effects
 */
function figureCards({ before, after }, effects) {
  const parts = Object.keys(COST_PARTS).filter((part) => before.costs[part] || after.costs[part]);
  /** @type {[string, number, number][]} */
  const costs = parts.map((part) => [`Cost: ${part}`, before.costs[part] ?? 0, after.costs[part] ?? 0]);
  const others = beforeAndAfter([
    ["Sections placed", before.placed, after.placed, true],
    ["Requests met", before.requests_met, after.requests_met, true],
    ["Worst student conflict", before.worst_student_conflict, after.worst_student_conflict],
    ["Rooms used", before.rooms_used, after.rooms_used],
    ...costs,
    ["Cost in all", before.cost, after.cost],
  ]);
  const more = h("details", {}, h("summary", "list-foot quiet", "More figures, and the solver's cost"), others);
  return h(
    "div",
    "columns",
    effectsCard("What follows", effects),
    card("Before and after", "Less is better", totalsTable(effects), more),
  );
}

/** @param {import("../context.js").Context} context */
export async function compareView(context) {
  const choices = timetableChoices(context);
  const before = context.route.before ?? choices.find(([id]) => id !== context.timetable)?.[0];
  if (!before) {
    return empty(
      "chain",
      "There is only one timetable",
      "Solve, or move a section, and you can compare the draft with what you have now.",
      linkButton("Solve", href(within("solve")), "primary"),
    );
  }
  const [comparison, effects] = await Promise.all([
    call("CompareTimetables", { term: context.term, before, after: context.timetable }, context.signal),
    call("ShowEffects", { ...context.address, before }, context.signal),
  ]);
  const first = menu(choices, before, {
    "aria-label": "Before",
    "data-key": "before",
    onchange: () => go({ ...here(), before: first.value }),
  });
  const second = menu(choices, context.timetable, {
    "aria-label": "After",
    "data-key": "after",
    onchange: () => go({ ...here(), before, timetable: second.value }),
  });
  return h(
    "div",
    "page",
    heading("Compare", `From “${nameOf(context, before)}” to “${nameOf(context)}”.`, first, icon("arrow"), second),
    await consequencesCard(context, before),
    context.overview.info.what_if_edits > 0 &&
      notice("info", "This is a what-if. The term itself has not changed, and will not unless you publish it."),
    figureCards(comparison, effects),
    changesCard(comparison, isDraft(context.timetable) ? (it) => changeButtons(context, before, it) : undefined),
  );
}
