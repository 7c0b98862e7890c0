// A plan for fewer rooms: what it may do, what it saves, and what it moves.

import { call, download } from "../api.js";
import { button, choice, field, form } from "../kit/controls.js";
import { fill, h, svg } from "../kit/dom.js";
import { badge, empty, loading, notice, quoting } from "../kit/feedback.js";
import { card, figures } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { counted, number } from "../kit/words.js";
import { go, within } from "../route.js";
import { roundSteps } from "../solve/chart.js";
import { weekLink } from "./links.js";

/** @typedef {import("../types.js").RoomSavings} Savings */
/** @typedef {import("../types.js").PlanStage} Stage */

const PLOT = { width: 860, height: 300, left: 64, right: 20, top: 12, bottom: 44 };
const KEPT = { class: "line", "--hue": 215 };
const RETIMED = { class: "line", "--hue": 24, "stroke-dasharray": "6 3" };

/** @param {Savings} savings */
function plot({ stages, rooms_in_use }) {
  const saved = (/** @type {Stage} */ stage) => rooms_in_use - stage.rooms;
  const ups = roundSteps(Math.min(0, ...stages.map(saved)), Math.max(...stages.map(saved)), 5);
  const acrosses = roundSteps(0, Math.max(...stages.map((stage) => stage.moved)), 7);
  const [low, high, widest] = [ups[0], ups[ups.length - 1], acrosses[acrosses.length - 1]];
  const x = (/** @type {number} */ moved) => PLOT.left + ((PLOT.width - PLOT.left - PLOT.right) * moved) / widest;
  const y = (/** @type {number} */ rooms) =>
    PLOT.top + ((PLOT.height - PLOT.top - PLOT.bottom) * (high - rooms)) / (high - low);
  const path = (/** @type {Stage[]} */ part) =>
    part
      .map((stage, index) => `${index ? "L" : "M"}${x(stage.moved).toFixed(1)} ${y(saved(stage)).toFixed(1)}`)
      .join("");
  const kept = stages.filter((stage) => !stage.retimed).length;
  const dot = (/** @type {Stage} */ stage) =>
    svg(
      "circle",
      {
        class: "dot",
        "--hue": (stage.retimed ? RETIMED : KEPT)["--hue"],
        cx: x(stage.moved),
        cy: y(saved(stage)),
        r: 3,
      },
      svg("title", {}, `${saved(stage)} saved: ${stage.moved} moved, ${stage.retimed} to a new time`),
    );
  const key = (/** @type {import("../kit/dom.js").Attributes} */ pen, /** @type {string} */ text) =>
    h(
      "span",
      {},
      svg(
        "svg",
        { class: "line-key", viewBox: "0 0 28 8", "aria-hidden": true },
        svg("path", { ...pen, d: "M1 4h27" }),
      ),
      text,
    );
  const label = "Rooms saved against sections moved";
  return h(
    "div",
    "inset stack tight",
    svg(
      "svg",
      { class: "chart", viewBox: `0 0 ${PLOT.width} ${PLOT.height}`, role: "img", "aria-label": label },
      ups.map((tick) => [
        svg("path", { class: "rule", d: `M${x(0)} ${y(tick)}H${x(widest)}` }),
        svg("text", { x: PLOT.left - 8, y: y(tick) + 4, "text-anchor": "end" }, number(tick)),
      ]),
      acrosses.map((tick) => svg("text", { x: x(tick), y: y(low) + 18, "text-anchor": "middle" }, number(tick))),
      svg("text", { x: x(widest / 2), y: PLOT.height - 5, "text-anchor": "middle" }, "Sections moved"),
      svg(
        "text",
        { transform: `translate(14 ${y((low + high) / 2)}) rotate(-90)`, "text-anchor": "middle" },
        "Rooms saved",
      ),
      svg("path", { ...KEPT, d: path(stages.slice(0, kept)) }),
      svg("path", { ...RETIMED, d: path(stages.slice(Math.max(0, kept - 1))) }),
      stages.map(dot),
    ),
    h(
      "div",
      "row small",
      key(KEPT, "At today's times"),
      kept < stages.length && key(RETIMED, "With some at a new time"),
    ),
  );
}

/** @param {Savings} savings */
function freed({ rooms_freed, buildings_to_give_up }) {
  const building = (/** @type {import("../types.js").FreedRoom} */ room) => [
    room.building,
    " ",
    buildings_to_give_up.includes(room.building) && badge("good", "All of it"),
  ];
  return table(
    rooms_freed,
    [
      { title: "Room", kind: "nowrap", value: (it) => it.room, cell: (it) => weekLink("room", it.room) },
      rooms_freed.some((it) => it.building) && { title: "Building", value: (it) => it.building, cell: building },
      { title: "Seats", kind: "number", value: (it) => it.seats ?? null },
      { title: "Hours today", kind: "number", value: (it) => it.hours, cell: (it) => it.hours.toFixed(1) },
      { title: "Sections that leave", kind: "number", value: (it) => it.sections },
    ],
    25,
  );
}

/**
 * @param {import("../context.js").Context} context
 * @param {object} request
 * @param {Savings} savings
 */
function answer(context, request, savings) {
  const [headline, ...rest] = savings.sentences;
  const saved = savings.rooms_in_use - savings.rooms_needed;
  const makeDraft = async () => {
    const { draft } = await call("PlanRooms", { ...request, make_draft: true }, context.signal);
    await go(within("compare", { timetable: draft?.id, before: context.timetable }));
  };
  const save = () => download("ReadPlanFiles", request, `${context.term} fewer rooms.zip`);
  const isSound = !savings.sections_unplaced && !savings.rooms_over_cap.length;
  const glance = figures([
    ["Rooms needed", number(savings.rooms_needed), `of ${number(savings.rooms_in_use)} in use`],
    ["No plan needs fewer than", number(savings.rooms_lower_bound)],
    ["Sections moved", number(savings.sections_moved)],
    ["To a new time", number(savings.sections_retimed)],
    savings.requests > 0 && ["Requests met", number(savings.requests_met), `of ${number(savings.requests)}`],
  ]);
  return [
    notice(
      !isSound ? "warn" : saved > 0 ? "good" : "info",
      h("b", {}, headline),
      rest.map((sentence) => h("p", {}, quoting(sentence))),
    ),
    h("div", "card", glance),
    h(
      "div",
      "row",
      button("Make it a draft", makeDraft, { kind: "primary" }),
      button("Download the plan", save, { sign: "download" }),
    ),
    saved > 0 && card("Rooms saved against classes moved", "Each point is a plan to stop at", plot(savings)),
    savings.rooms_freed.length > 0 &&
      card("The rooms to give up", counted(savings.rooms_freed.length, "room"), freed(savings)),
  ];
}

/** @param {import("../context.js").Context} context */
export function roomPlanner(context) {
  const idle = () =>
    h(
      "div",
      "card",
      empty("info", "No plan yet", "A plan changes nothing until you make it a draft and publish that."),
    );
  const result = h("div", { class: "stack", "aria-live": "polite" }, idle());
  const amount = (/** @type {string} */ name, /** @type {import("../kit/dom.js").Attributes} */ more) =>
    h("input", { type: "number", name, max: 1_000_000, ...more });
  const budget = field("Most sections at a new time", amount("retimed", { min: 1, value: 20 }));
  budget.hidden = true;
  const times = h(
    "div",
    {
      class: "stack tight",
      role: "radiogroup",
      "aria-label": "Times",
      onchange: (event) => {
        budget.hidden = event.target.value === "keep";
      },
    },
    choice("times", ["keep", "Keep today's times", "Classes move only between rooms."], true),
    choice("times", ["some", "Change a few times", "Only where every student keeps their sections."], false),
  );
  const fields = [
    times,
    budget,
    field(
      "Most hours a room",
      amount("hours", { min: 0.5, max: 168, step: "any", placeholder: "No limit" }),
      "In any week. Five days from 08:00 to 18:00 have 50.",
    ),
    field(
      "Rooms to save",
      amount("enough", { min: 1, placeholder: "As many as possible" }),
      "Saving fewer moves fewer classes.",
    ),
    h("label", "check", h("input", { type: "checkbox", name: "any" }), "Let classes use other subjects' rooms"),
  ];
  const asking = form(fields, "Make a plan", async (value) => {
    const given = (/** @type {string} */ name) => (value(name) ? Number(value(name)) : undefined);
    const options = {
      max_retimed: value("times") === "some" ? given("retimed") : 0,
      max_hours: given("hours"),
      give_up: given("enough"),
      any_room: value("any") !== "",
    };
    const request = { ...context.address, options };
    fill(result, loading("Planning…"));
    try {
      fill(result, answer(context, request, await call("PlanRooms", request, context.signal)));
    } catch (error) {
      fill(result, idle());
      throw error;
    }
  });
  return h("div", "columns with-side", card("What the plan may do", null, h("div", "inset", asking)), result);
}
