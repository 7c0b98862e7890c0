// Enrolment events: how far behind they are, what came of them, and those that are set aside.

import { call } from "../api.js";
import { ask, button, dialog } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { badge, notice, quoting, toast } from "../kit/feedback.js";
import { card, figures } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { counted, duration, moment, number, sentence } from "../kit/words.js";
import { href, refresh } from "../route.js";

/** @typedef {import("../types.js").SetAsideEvent} SetAside */

/** @param {AbortSignal} signal */
export async function fetchEvents(signal) {
  const [status, { events }] = await Promise.all([
    call("GetEventStatus", {}, signal),
    call("ListSetAside", {}, signal),
  ]);
  return { status, events };
}

/** @param {import("../types.js").EventStatus} status */
function statusCard({ terms, queue, set_aside }) {
  const glance = figures([
    queue ? ["Delay", duration(Number.parseFloat(queue.lag ?? "0"))] : ["Delay", "None", "each is applied as it comes"],
    queue ? ["Waiting", number(queue.events), `events, and ${counted(queue.batches, "batch", "batches")}`] : false,
    ["Applied", number(terms.reduce((sum, term) => sum + (term.counts?.applied ?? 0), 0))],
    ["Set aside", number(set_aside)],
  ]);
  const list = table(terms, [
    { title: "Term", cell: (it) => h("a", { href: href({ view: "overview", term: it.term }) }, it.term) },
    { title: "Applied", kind: "number", cell: (it) => it.counts?.applied },
    { title: "Superseded", kind: "number", cell: (it) => it.counts?.superseded },
    { title: "Repeated", kind: "number", cell: (it) => it.counts?.repeated },
    { title: "Last change", kind: "quiet nowrap", cell: (it) => it.change_time && moment(it.change_time) },
    {
      title: "Timetable",
      cell: (it) => [
        it.settled
          ? quoting(sentence(it.outcome))
          : badge("info", it.repair_run ? "Being repaired" : "Settling", "clock"),
        " ",
        it.repair_draft &&
          h(
            "a",
            { href: href({ view: "compare", term: it.term, before: "present", timetable: it.repair_draft }) },
            "See the repair",
          ),
      ],
    },
  ]);
  const trouble = queue?.waiting_for && h("div", "inset", notice("warn", quoting(sentence(queue.waiting_for))));
  return card(
    "Enrolment events",
    null,
    trouble,
    glance,
    terms.length ? list : h("p", "list-foot quiet", "No term has had any."),
  );
}

/** @param {{numbers: number[]} | {all: true}} chosen */
async function replay(chosen) {
  const { counts } = await call("ReplayEvents", chosen);
  await refresh();
  toast(`${counted(counts?.applied ?? 0, "event")} applied, and ${number(counts?.set_aside ?? 0)} still set aside.`);
}

/** @param {SetAside} event */
function show(event) {
  dialog(`Event ${event.id || event.number}`, (close) => [
    notice("bad", quoting(sentence(event.reason))),
    h("code", "verbatim", event.text),
    h("div", "row", button("Close", close)),
  ]);
}

/** @param {SetAside} event */
function discard(event) {
  const warning = h("p", {}, "It will never be applied, unless it is sent again.");
  ask("Discard this event?", [warning], "Discard", () =>
    call("DiscardEvents", { numbers: [event.number] }).then(refresh),
  );
}

/** @param {Awaited<ReturnType<typeof fetchEvents>>} found */
export function eventCards({ status, events }) {
  const list = table(
    events,
    [
      { title: "Came", kind: "quiet nowrap", cell: (it) => moment(it.time) },
      { title: "Term", cell: (it) => it.term },
      {
        title: "Why",
        cell: (it) => [quoting(sentence(it.reason)), " ", it.waiting && badge("plain", "Retried by itself", "clock")],
      },
      {
        title: "",
        kind: "actions",
        cell: (it) => [
          button("Show", () => show(it)),
          button("Replay", () => replay({ numbers: [it.number] })),
          button("Discard", () => discard(it), { kind: "danger" }),
        ],
      },
    ],
    10,
  );
  const aside = [
    status.set_aside > events.length && h("span", "quiet small", `The latest ${events.length}`),
    h(
      "span",
      "push",
      button("Replay all", () => replay({ all: true })),
    ),
  ];
  return [statusCard(status), events.length > 0 && card("Events set aside", aside, list)];
}
