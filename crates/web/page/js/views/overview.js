// A timetable at a glance, and what to do next.

import { call } from "../api.js";
import { isDraft, nameOf } from "../context.js";
import { COST_PARTS, editSettings } from "../edit/settings.js";
import { button, linkButton } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { empty, notice, quoting } from "../kit/feedback.js";
import { bar, card, facts, figures, heading } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { capital, counted, moment, number, percent } from "../kit/words.js";
import { href, within } from "../route.js";
import { effectsCard, isGrave } from "./effects.js";

/** @typedef {import("../context.js").Context} Context */

/** @param {import("../types.js").Figures} summary */
export function verdict({ feasible, optimal, unplaced, violations, caveats }) {
  const beside = caveats.length > 0 && h("div", {}, quoting(caveats.join(" ")));
  if (feasible) {
    return notice(
      beside ? "warn" : "good",
      h("b", {}, "Every section is placed, and no hard rule is broken. "),
      optimal && "No timetable costs less.",
      beside,
    );
  }
  const parts = [
    unplaced > 0 && `${counted(unplaced, "section is", "sections are")} not placed`,
    violations > 0 && `${counted(violations, "hard rule is", "hard rules are")} broken`,
  ];
  return notice(
    "bad",
    h("b", {}, `${parts.filter(Boolean).join(", and ")}. `),
    h("a", { href: href(within("problems")) }, "See why"),
    beside,
  );
}

/** @param {Context} context */
function costs({ overview: { summary, weights } }) {
  const counting = Object.keys(COST_PARTS).filter((part) => weights[part] > 0);
  const parts = counting.map((part) => /** @type {const} */ ([part, summary.costs[part]]));
  const list = table(parts, [
    { title: "Part", cell: ([part]) => h("b", {}, capital(part)) },
    { title: "Paid for", kind: "quiet", cell: ([part]) => COST_PARTS[part] },
    { title: "Cost", kind: "number", cell: ([, cost]) => cost },
    { title: "Share", kind: "bar-cell wide-only", cell: ([, cost]) => bar(cost / Math.max(1, summary.cost)) },
  ]);
  const bound = summary.lower_bound > 0 && ` No timetable costs less than ${number(summary.lower_bound)}.`;
  return card(
    "The solver's cost",
    "What a solve makes as low as it can",
    list,
    h("p", "list-foot quiet", `${number(summary.cost)} in all.`, bound),
  );
}

/** @param {Context} context */
function peoplesWeeks({ overview: { people, worst_off } }) {
  const [titles, ...rows] = people;
  if (!titles) return false;
  const list = table(
    rows,
    titles.map((title, at) => ({
      title: at ? capital(title) : "Whose",
      kind: at ? "number" : "",
      cell: (/** @type {string[]} */ row) => (at ? row[at] : capital(row[at].trim())),
    })),
  );
  const worst = worst_off.length > 0 && h("p", "list-foot quiet", worst_off.join(" "));
  return card("People's weeks", "An hour at lunch and pauses of up to 20 minutes are not idle", list, worst);
}

/** @param {Context} context */
function about(context) {
  const { info, calendar, weeks, usual_weeks, counts } = context.overview;
  const day = (/** @type {string} */ date) =>
    new Date(date).toLocaleDateString("en-GB", { dateStyle: "long", timeZone: "UTC" });
  const edit =
    context.may("manage") &&
    h(
      "span",
      "push",
      button("Dates and priorities", () => editSettings(context), { sign: "edit" }),
    );
  const known = facts([
    [
      "Dates",
      calendar
        ? `${day(calendar.first_date)} to ${day(calendar.last_date)}, ${counted(weeks, "week")}`
        : "Not set, so there are no calendars",
    ],
    [
      "Holds",
      [
        counted(counts.sections, "section"),
        counted(counts.rooms, "room"),
        counted(counts.instructors, "instructor"),
        counted(counts.students, "student"),
      ].join(", "),
    ],
    ["Made", info.created && `${moment(info.created.time)} by ${info.created.who}`],
    [
      "Usual weeks",
      usual_weeks.length < weeks &&
        `${usual_weeks[0]} to ${usual_weeks.at(-1)}; a time names its weeks if it has others`,
    ],
    ["Covers", info.department || "The whole campus"],
    ["Pinned", info.pinned.length && counted(info.pinned.length, "section")],
  ]);
  return card("This timetable", edit, h("div", "inset", known));
}

/** @param {Context} context */
export async function overviewView(context) {
  const { summary, counts, notes } = context.overview;
  const solve = (/** @type {string} */ label, /** @type {boolean} */ isNext) =>
    linkButton(label, href(within("solve")), isNext ? "primary" : "");
  const remarks =
    notes.length > 0 &&
    h(
      "details",
      "card",
      h("summary", "inset", h("b", {}, "Notes from reading and solving "), h("span", "quiet", number(notes.length))),
      h(
        "ul",
        "inset plain-list notes",
        notes.map((text) => h("li", {}, quoting(text))),
      ),
    );
  if (!summary.placed || (summary.unplaced && !summary.rooms_used && !isDraft(context.timetable))) {
    const text = `${counted(summary.unplaced, "section is", "sections are")} waiting for a place. Solving makes a draft, which you can change before you publish it.`;
    return h(
      "div",
      "page",
      heading(context.term, nameOf(context)),
      h("div", "card", empty("calendar", "There is no timetable yet", text, solve("Solve this term", true))),
      about(context),
      remarks,
    );
  }
  const since = isDraft(context.timetable) && context.publications.length > 0;
  const [standing, changes] = await Promise.all([
    call("ShowEffects", context.address, context.signal),
    since && call("ShowEffects", { ...context.address, before: "published" }, context.signal),
  ]);
  const isReady = summary.feasible && isDraft(context.timetable);
  const glance = figures([
    ["Sections placed", number(summary.placed), `of ${number(summary.placed + summary.unplaced)}`],
    summary.requests > 0 && ["Requests met", number(summary.requests_met), `of ${number(summary.requests)}`],
    summary.student_clashes > 0 && ["Student clashes", number(summary.student_clashes)],
    ["Broken rules", number(summary.violations)],
    ["Rooms used", number(summary.rooms_used), `of ${number(counts.rooms)}`],
    summary.room_fit !== null && ["Seats filled", percent(summary.room_fit)],
    summary.changed > 0 && ["Sections changed", number(summary.changed)],
  ]);
  return h(
    "div",
    "page",
    heading(
      context.term,
      nameOf(context),
      linkButton("See the week", href(within("week"))),
      solve(summary.feasible ? "Solve" : "Solve or repair", !summary.feasible),
      isReady && linkButton("Publish", href(within("publish")), isGrave(changes || standing) ? "" : "primary"),
    ),
    verdict(summary),
    h("div", "card", glance),
    h(
      "div",
      "columns",
      effectsCard("What it means for people", standing, "Nobody has a clash, lacks a course or misses a wish."),
      changes && effectsCard("Against what is published", changes),
    ),
    peoplesWeeks(context),
    h("div", "columns", about(context), costs(context)),
    remarks,
  );
}
