// Starting a run, and the term's runs.

import { call } from "../api.js";
import { nameOf } from "../context.js";
import { choice, field, form, menu } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { empty, loading } from "../kit/feedback.js";
import { card, heading } from "../kit/layout.js";
import { minutesOf } from "../kit/times.js";
import { go, href, note, refresh, within } from "../route.js";
import { runCard } from "./live.js";
import { aimOf, isGoing, runList } from "./runs.js";

/** @typedef {import("../context.js").Context} Context */

/** @type {[value: string, label: string, detail: string][]} */
const AIMS = [
  ["all", "Times and rooms", "Give each section a time and a room, and each student their sections."],
  ["rooms", "Rooms only", "Keep each section's time, and choose its room."],
  ["repair", "Repair", "Change as few sections as will make this timetable valid again."],
  ["fewest", "Fewest rooms", "A bound: how few rooms could hold the term if any class could move."],
];

/** As `max_changes`, this asks for improvements. */
const IMPROVE = 0xffffffff;

/** @param {string} chosen In seconds. */
export function timeField(chosen) {
  /** @type {[string, string][]} */
  const limits = [
    ["5", "5 seconds"],
    ["15", "15 seconds"],
    ["60", "1 minute"],
    ["300", "5 minutes"],
    ["1800", "30 minutes"],
  ];
  return field("Search for at most", menu(limits, chosen, { name: "seconds" }));
}

/**
 * @param {Context} context
 * @param {import("../types.js").Run | undefined} last
 */
function runForm(context, last) {
  const { summary, counts, departments } = context.overview;
  const aims = AIMS.filter(([aim]) => (aim === "fewest" ? context.may("manage") : aim === "all" || summary.timed > 0));
  const seconds = last?.options?.time_limit?.replace("s", "") ?? (counts.sections > 500 ? "60" : "15");
  const first = aims.find(([aim]) => aim === context.route.show)?.[0] ?? "all";
  const tick = (/** @type {string} */ name, /** @type {string} */ label) =>
    h("label", "check", h("input", { type: "checkbox", name }), label);
  const time = (/** @type {string} */ name, /** @type {string} */ value) =>
    h("input", { type: "time", name, value, required: true });
  /** @type {[string, string][]} */
  const parts = [
    ["", "The whole campus"],
    ...departments.map((name) => /** @type {[string, string]} */ ([name, name])),
  ];
  const more = h(
    "details",
    {},
    h("summary", "quiet", "More choices"),
    h(
      "div",
      "stack more-choices",
      context.may("manage") &&
        departments.length > 1 &&
        field("Part to solve", menu(parts, "", { name: "department" }), "The rest is held still."),
      field(
        "Only sections of at least",
        h("input", { type: "number", name: "min_size", min: 1, placeholder: "Any number of seats" }),
        "To place the large lectures first.",
      ),
      tick("exact", "Try to prove that none is better"),
    ),
  );
  /**
   * The fields that only some aims have.
   * @type {[string[], HTMLElement][]}
   */
  const extras = [
    [summary.timed > 0 ? ["all"] : [], tick("fresh", "Start afresh: ignore where sections meet now")],
    [
      summary.timed > 0 ? ["all", "rooms"] : [],
      tick("improve", "Improve: also move sections that break no rule, where it is worth it"),
    ],
    [
      ["repair"],
      field(
        "Most sections to change",
        h("input", { type: "number", name: "budget", min: 0, placeholder: "As few as possible" }),
        "What is left over buys improvements.",
      ),
    ],
    [
      ["fewest"],
      h("div", "fields", field("Teaching day from", time("from", "08:00")), field("to", time("to", "18:00"))),
    ],
    [["all", "rooms", "repair"], more],
  ];
  const reveal = (/** @type {string} */ aim) => {
    for (const [wanted, element] of extras) element.hidden = !wanted.includes(aim);
  };
  reveal(first);
  const choices = h(
    "div",
    { class: "stack tight", role: "radiogroup", "aria-label": "Aim", onchange: (event) => reveal(event.target.value) },
    aims.map((aim) => choice("aim", aim, aim[0] === first)),
  );
  return form([choices, timeField(seconds), ...extras.map(([, element]) => element)], "Start", async (value) => {
    const aim = value("aim");
    const budget = value("budget") ? Number(value("budget")) : undefined;
    const improves = value("improve") !== "" && !(aim === "all" && value("fresh") !== "");
    const options =
      aim === "fewest"
        ? {
            operation: "OPERATION_ROOMS",
            day: { start_minute: minutesOf(value("from")), end_minute: minutesOf(value("to")) },
          }
        : {
            keep_times: aim === "rooms",
            fresh: aim === "all" && value("fresh") !== "",
            exact: value("exact") !== "",
            max_changes: aim === "repair" ? budget : improves ? IMPROVE : undefined,
            scope: { department: value("department"), min_size: Number(value("min_size")) },
          };
    const label = AIMS.find(([name]) => name === aim)?.[1];
    const run = await call("SolveTerm", {
      term: context.term,
      from: context.timetable,
      repair: aim === "repair",
      label,
      options: { ...options, time_limit: `${value("seconds")}s` },
    });
    await go(within("solve", { run: run.id, show: aim, next: "solve" }));
  });
}

/** @param {Context} context */
export async function solveView(context) {
  const { runs } = await call("ListTermRuns", { term: context.term }, context.signal);
  const listed =
    runs.find((run) => run.id === context.route.run) ??
    runs.find(isGoing) ??
    runs.find((run) => run.draft === context.timetable);
  // The farm forgets a run after a while, and the term's list then has all that is left of it.
  const shown = listed && (await call("GetRun", { run_id: listed.id }, context.signal).catch(() => listed));
  const { next } = context.route;
  if (shown?.draft && next && !isGoing(shown)) {
    const before = next === "compare" ? context.timetable : undefined;
    note({ view: next, timetable: shown.draft, before, next: undefined });
    refresh();
    return loading("Opening the draft…");
  }
  note({ run: shown?.id, next: shown && isGoing(shown) ? (next ?? "solve") : undefined });
  const drafts = new Map(context.drafts.map((draft) => [draft.id, draft.label]));
  const labelled = (/** @type {import("../types.js").Run} */ run) => ({ ...run, label: drafts.get(run.draft) ?? "" });
  const idle = h(
    "div",
    "card",
    empty(
      "play",
      "No run is going",
      "A run shows its progress here. It goes on if you close the page, and its result is kept as a draft.",
    ),
  );
  const title = (/** @type {typeof runs[0]} */ run) =>
    h("a", { href: href(within("solve", { run: run.id })) }, aimOf(run));
  return h(
    "div",
    "page",
    heading("Solve", `Starts from “${nameOf(context)}”, and keeps what is pinned or fixed.`),
    h(
      "div",
      "columns with-side",
      card(
        "New run",
        context.caller.department && `${context.caller.department} only`,
        h("div", "inset", runForm(context, shown)),
      ),
      h(
        "div",
        "stack",
        shown ? runCard(context, labelled(shown)) : idle,
        runs.length > 0 && card("Runs of this term", null, runList(runs.map(labelled), title)),
      ),
    ),
  );
}
