// Runs in words, and as a list.

import { h } from "../kit/dom.js";
import { badge } from "../kit/feedback.js";
import { table } from "../kit/table.js";
import { moment } from "../kit/words.js";

/** @typedef {import("../types.js").Run & {label?: string}} Run With the label of its draft, if the page knows it. */

/** The states that a run passes through, in order. */
export const STAGES = {
  RUN_STATE_READING: "Reading",
  RUN_STATE_BUILDING_CONFLICTS: "Finding what could clash",
  RUN_STATE_PREPROCESSING: "Weighing the choices",
  RUN_STATE_SEARCHING: "Searching",
  RUN_STATE_CONCLUDING: "Checking",
};

/** @param {Run} run */
export function isGoing(run) {
  return run.state in STAGES;
}

/** @param {Run} run */
export function isForRooms(run) {
  return run.options?.operation === "OPERATION_ROOMS";
}

/** @param {Run} run */
export function aimOf(run) {
  if (isForRooms(run)) return "Fewest rooms";
  return run.label || (run.options?.keep_times ? "Rooms only" : "Solve");
}

/** @param {Run} run */
export function stateBadge(run) {
  if (isGoing(run)) return run.waiting_for ? badge("warn", "Queued", "clock") : badge("info", "Running", "play");
  if (run.state === "RUN_STATE_FAILED") return badge("bad", "Failed");
  return run.state === "RUN_STATE_DONE" ? badge("good", "Done") : badge("plain", "Stopped", "stop");
}

/**
 * @param {Run[]} runs
 * @param {(run: Run) => import("../kit/dom.js").Child} title
 * @param {(run: Run) => import("../kit/dom.js").Child} [last]
 */
export function runList(runs, title, last) {
  if (!runs.length) return h("p", "inset quiet", "No run is going, and none has ended lately.");
  return table(
    runs,
    [
      { title: "Run", cell: title },
      { title: "State", cell: (run) => [stateBadge(run), " ", h("span", "quiet", run.waiting_for)] },
      { title: "Not placed", kind: "number", cell: (run) => run.best?.unplaced },
      { title: "Cost", kind: "number", cell: (run) => run.best?.cost },
      { title: "Started", kind: "quiet nowrap", cell: (run) => moment(run.create_time) },
      last ? { title: "", kind: "actions", cell: last } : false,
    ],
    10,
  );
}
