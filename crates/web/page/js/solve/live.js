// One run, as it goes and as it ended.

import { call, Refusal, watchRun } from "../api.js";
import { button, linkButton } from "../kit/controls.js";
import { fill, h } from "../kit/dom.js";
import { complain, explain, notice, quoting } from "../kit/feedback.js";
import { icon } from "../kit/icons.js";
import { card, figures } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { counted, duration, number, sentence } from "../kit/words.js";
import { href, refresh, within } from "../route.js";
import { findingNotice, placeOf } from "../start/sheet.js";
import { effectList, isGrave } from "../views/effects.js";
import { chart, lineKey } from "./chart.js";
import { roomPlan } from "./fewest.js";
import { aimOf, isForRooms, isGoing, STAGES, stateBadge } from "./runs.js";
import { MOST_LINES, Trace } from "./trace.js";

/** @typedef {import("../types.js").WatchedRun} Run */
/** @typedef {import("../context.js").Context} Context */

const RETRY_MILLISECONDS = 2000;

/** @param {Run} run */
function stages(run) {
  const reached = Object.keys(STAGES).indexOf(run.state);
  const sign = (/** @type {number} */ index) =>
    index === reached ? h("span", "spinner") : icon(index < reached ? "check" : "clock");
  return h(
    "ol",
    "stages",
    Object.values(STAGES).map((name, index) =>
      h("li", { "aria-current": index === reached && "step" }, sign(index), name),
    ),
  );
}

/**
 * @param {Run} run
 * @param {Trace} trace
 */
function charts(run, { lines }) {
  if (!lines.some((line) => line.length > 1)) return null;
  const seen = Math.max(...lines.map((line) => line.at(-1)?.[0] ?? 0));
  const seconds = Math.max(1, seen, isGoing(run) ? Number.parseFloat(run.options?.time_limit ?? "0") : 0);
  /** @type {(column: 1 | 2) => [number, number][][]} */
  const series = (column) => lines.map((line) => line.map((point) => [point[0], point[column]]));
  const bound = run.lower_bound;
  return h(
    "div",
    "inset stack tight",
    h(
      "div",
      "row",
      h("h3", {}, "Best cost of each search"),
      bound > 0 && h("span", "push quiet small", lineKey("bound"), "No timetable can cost less"),
    ),
    chart({ title: "Cost", lines: series(1), seconds, height: 210, floor: bound || Infinity, bound }),
    h("h3", {}, "Clashes being worked on"),
    chart({ title: "Conflicts", lines: series(2), seconds, height: 100, floor: 0 }),
  );
}

/** @param {Run} run */
function searches(run) {
  const list = table(
    run.searches,
    [
      { title: "Search", cell: (it) => [it.index < MOST_LINES && lineKey(it.index), it.index + 1] },
      { title: "Best cost", kind: "number", cell: (it) => it.best?.cost },
      { title: "Not placed", kind: "number", cell: (it) => it.best?.unplaced },
      { title: "Clashes", kind: "number", cell: (it) => it.conflicts },
      { title: "Moves tried", kind: "number wide-only", cell: (it) => it.iterations },
      {
        title: "State",
        kind: "quiet",
        cell: (it) => (it.finished || !isGoing(run) ? "Ended" : it.worker_id ? "Searching" : "Waiting"),
      },
    ],
    run.searches.length,
  );
  return (isGoing(run) ? run.searches.length > 0 : run.searches.some((it) => it.iterations)) && list;
}

/**
 * @param {Run} run
 * @param {Trace} trace
 */
function progress(run, trace) {
  const { best, failure } = run;
  const seconds = run.end_time ? (Date.parse(run.end_time) - Date.parse(run.create_time)) / 1000 : run.seconds;
  const limit =
    isGoing(run) && run.options?.time_limit ? `of ${duration(Number.parseFloat(run.options.time_limit))}` : "";
  const glance = figures([
    !isForRooms(run) && ["Best cost", best ? number(best.cost) : "–"],
    !isForRooms(run) && ["None can cost less than", number(run.lower_bound)],
    ["Not placed", best ? number(best.unplaced) : "–"],
    ["Broken rules", best ? number(best.violations) : "–"],
    ["Time", duration(seconds ?? 0), limit],
  ]);
  const remarks = [
    isGoing(run) && stages(run),
    run.waiting_for && notice("warn", quoting(sentence(run.waiting_for))),
    failure && notice("bad", quoting(sentence(failure.message))),
    ...(failure?.faults ?? []).slice(0, 20).map((fault) => findingNotice({ ...fault, tone: "bad" }, placeOf(fault))),
  ];
  return [
    remarks.some(Boolean) && h("div", "inset stack", remarks),
    !failure && glance,
    charts(run, trace),
    searches(run),
  ];
}

/**
 * What a run's draft means for people, and what it changes if there was a timetable before.
 * @param {Context} context
 * @param {string} timetable
 * @param {number} problems
 */
async function meaning({ term, signal, publications }, timetable, problems) {
  const [standing, changes] = await Promise.all([
    call("ShowEffects", { term, timetable }, signal),
    call("ShowEffects", { term, timetable, before: "present" }, signal),
  ]);
  const isFirst = !changes.lines.some((it) => it.topic === "moved" || it.topic === "broken");
  const sound = "Every section is placed, and no hard rule is broken. The timetable is saved as a draft.";
  return [
    problems
      ? notice("bad", `The best timetable found is saved as a draft, and has ${counted(problems, "problem")}.`)
      : notice(isGrave(standing) ? "warn" : "good", sound),
    ...(isFirst
      ? []
      : [
          h("h3", {}, publications.length ? "Against what is published" : "Against the files"),
          effectList(changes.lines),
        ]),
    h("h3", {}, "How it stands"),
    effectList(standing.lines, "Nobody has a clash, lacks a course or misses a wish."),
  ];
}

/**
 * @param {Context} context
 * @param {Run} run One that has ended.
 */
function outcome(context, run) {
  if (!run.best) return !run.failure && notice("info", "It was stopped before it had a timetable.");
  if (isForRooms(run)) return null;
  if (!context.drafts.some((draft) => draft.id === run.draft)) return notice("info", "Its draft has been discarded.");
  const problems = run.best.unplaced + run.best.violations;
  const link = (/** @type {string} */ label, /** @type {string} */ view, kind = "") =>
    linkButton(label, href(within(view, { timetable: run.draft })), kind);
  const told = h("div", { class: "stack tight", role: "status", "aria-busy": true });
  meaning(context, run.draft, problems)
    .then((content) => fill(told, content), complain)
    .finally(() => told.removeAttribute("aria-busy"));
  return h(
    "div",
    "stack",
    told,
    h(
      "div",
      "row",
      problems > 0 && link("See why", "problems", "primary"),
      link("See the week", "week", problems ? "" : "primary"),
      link("Compare", "compare"),
      link("Publish", "publish"),
    ),
  );
}

/**
 * Tells `show` of a run until it has ended, through any loss of the connection.
 * @param {string} id
 * @param {AbortSignal} signal
 * @param {(run: Run) => void} show
 * @param {(error: unknown) => void} interrupted
 */
async function follow(id, signal, show, interrupted) {
  while (!signal.aborted) {
    try {
      for await (const run of watchRun(id, signal)) {
        show(run);
        if (!isGoing(run)) return run;
      }
    } catch (error) {
      interrupted(error);
      if (error instanceof Refusal && error.status >= 400 && error.status < 500) break;
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
  }
  return null;
}

/**
 * @param {Context} context
 * @param {Run} first The run as it stood when the view was opened.
 */
export function runCard(context, first) {
  const trace = new Trace(first.id);
  const [body, trouble] = [h("div", {}, progress(first, trace)), h("div", { class: "inset", hidden: true })];
  if (!isGoing(first)) {
    const result = isForRooms(first) && first.best ? roomPlan(context, first) : outcome(context, first);
    return card(aimOf(first), stateBadge(first), result && h("div", "inset", result), body);
  }
  const state = h("span", {}, stateBadge(first));
  const stop = button("Stop and keep the best", () => call("CancelRun", { run_id: first.id }), { sign: "stop" });

  /** @param {Run} run */
  function show(run) {
    if (run.seconds !== undefined) trace.add(run.seconds, run.searches);
    trouble.hidden = true;
    stop.disabled = run.cancel_requested;
    fill(state, stateBadge(run));
    fill(body, progress(run, trace));
  }

  /** @param {unknown} error */
  function interrupted(error) {
    fill(
      trouble,
      notice(
        "warn",
        error instanceof Refusal ? explain(error) : "The connection was lost.",
        " The run does not depend on this page.",
      ),
    );
    trouble.hidden = false;
  }

  addEventListener("pagehide", () => trace.save(), { signal: context.signal });
  context.signal.addEventListener("abort", () => trace.save());
  follow(first.id, context.signal, show, interrupted).then((run) =>
    run && !context.signal.aborted ? refresh() : undefined,
  );
  return card(aimOf(first), [state, h("span", "push", stop)], trouble, body);
}
