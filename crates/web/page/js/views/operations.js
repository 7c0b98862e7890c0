// The state of the service: workers, queues, runs, events and tokens.

import { call } from "../api.js";
import { button } from "../kit/controls.js";
import { fill, h } from "../kit/dom.js";
import { badge, explain, isAbort, notice } from "../kit/feedback.js";
import { card, heading } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { counted, enumWord } from "../kit/words.js";
import { aimOf, isGoing, runList } from "../solve/runs.js";
import { eventCards, fetchEvents } from "./events.js";
import { tokensCard } from "./tokens.js";

const LOOK_MILLISECONDS = 2000;

/** @param {import("../types.js").ListWorkersResponse} farm */
function farmCards({ workers, queues }) {
  const processes = table(
    workers,
    [
      { title: "Machine", cell: (it) => h("span", { title: `Release ${it.version}` }, it.host) },
      { title: "Roles", kind: "quiet", cell: (it) => it.roles.map(enumWord).join(", ") },
      { title: "Cores", kind: "number", cell: (it) => it.cores },
      {
        title: "State",
        cell: (it) =>
          it.tasks.length ? badge("info", counted(it.tasks.length, "job"), "play") : badge("plain", "Idle"),
      },
    ],
    workers.length,
  );
  const serving = (/** @type {import("../types.js").Role} */ role) =>
    workers.filter((worker) => worker.roles.includes(role)).length;
  const stages = table(queues, [
    { title: "Stage", cell: (it) => enumWord(it.role) },
    { title: "Workers", kind: "number", cell: (it) => serving(it.role) || badge("bad", "None") },
    { title: "Jobs waiting", kind: "number", cell: (it) => it.waiting },
    { title: "In hand", kind: "number", cell: (it) => it.taken },
  ]);
  return h(
    "div",
    "columns",
    card("Workers", counted(workers.length, "process", "processes"), processes),
    card("Queues", null, stages),
  );
}

/** @param {import("../types.js").Run[]} runs */
function runsCard(runs) {
  const going = runs.filter(isGoing);
  const title = (/** @type {typeof runs[0]} */ run) => [
    h("b", {}, run.term_name || "Not read yet"),
    " ",
    h("span", "quiet", aimOf(run)),
  ];
  const stop = (/** @type {typeof runs[0]} */ run) =>
    isGoing(run) && button("Stop", () => call("CancelRun", { run_id: run.id }), { disabled: run.cancel_requested });
  const queued = going.filter((run) => run.waiting_for).length;
  return card(
    "Runs",
    `${going.length - queued} running, ${queued} queued`,
    runList([...going, ...runs.filter((run) => !isGoing(run))], title, stop),
  );
}

/**
 * Draws what `fetchIt` gives, and again whenever that has changed.
 * @template Data
 * @param {AbortSignal} signal
 * @param {() => Promise<Data>} fetchIt
 * @param {(data: Data) => import("../kit/dom.js").Child} draw
 */
async function live(signal, fetchIt, draw) {
  const element = h("div", "stack roomy");
  let shown = "";
  async function look() {
    try {
      const data = await fetchIt();
      if (JSON.stringify(data) !== shown) fill(element, draw(data));
      shown = JSON.stringify(data);
    } catch (error) {
      if (!isAbort(error)) fill(element, notice("bad", explain(error)));
      shown = "";
    }
    setTimeout(() => signal.aborted || look(), LOOK_MILLISECONDS);
  }
  await look();
  return element;
}

/** @param {import("../context.js").Visit} visit */
export async function operationsView({ signal }) {
  const parts = await Promise.all([
    live(signal, () => call("ListWorkers", {}, signal), farmCards),
    live(
      signal,
      () => call("ListRuns", {}, signal),
      ({ runs }) => runsCard(runs),
    ),
    live(signal, () => fetchEvents(signal), eventCards),
    call("ListTokens", {}, signal).then(({ tokens }) => tokensCard(tokens)),
  ]);
  return h("div", "page", heading("Operations", "It keeps itself up to date."), parts);
}
