// How the rooms are used: the campus hour by hour, and each size, building and room.

import { call } from "../api.js";
import { linkButton, searchBox } from "../kit/controls.js";
import { fill, h, svg } from "../kit/dom.js";
import { empty } from "../kit/feedback.js";
import { card, figures, heading, segments } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { clock, DAYS } from "../kit/times.js";
import { capital, counted, matcher, number, percent } from "../kit/words.js";
import { href, within } from "../route.js";
import { weekLink } from "./links.js";
import { roomPlanner } from "./room-plan.js";

/** @typedef {import("../types.js").RoomUsage} Usage */
/** @typedef {import("../types.js").UseFigures} Figures */

const SHADES = 5;

/** @param {number | undefined} hours */
function inHours(hours) {
  return hours?.toFixed(1) ?? "";
}

/**
 * The percents of each weekday.
 * @param {Usage} use
 * @param {Figures} of
 */
function byDay({ weekdays, hours }, { busy }) {
  return weekdays.map((_, day) => busy.slice(day * hours.length, (day + 1) * hours.length));
}

/** @param {Usage} use */
function heatMap(use) {
  const cell = (/** @type {number} */ share) =>
    h("td", `shade-${Math.ceil((share * SHADES) / 100)}`, share ? `${share}%` : "–");
  const head = h(
    "tr",
    {},
    h("td"),
    use.hours.map((hour) => h("th", { scope: "col" }, clock(hour * 60))),
  );
  const rows = byDay(use, use.campus).map((shares, index) =>
    h("tr", {}, h("th", { scope: "row" }, DAYS[use.weekdays[index] - 1]), shares.map(cell)),
  );
  return h("div", "inset scroll", h("table", "heat", h("thead", {}, head), h("tbody", {}, rows)));
}

/**
 * A room's week in one line. Each hour is a bar as high as the share of it that is in use.
 * @param {number[][]} busy
 */
function strip(busy) {
  const width = busy[0].length + 1;
  const free = busy.map((_, day) => `M${day * width} 0h${width - 1}v100h${1 - width}z`);
  const used = busy.flatMap((shares, day) =>
    shares.map((share, hour) => (share ? `M${day * width + hour} 100v${-share}h.9v${share}z` : "")),
  );
  const attributes = {
    class: "strip",
    viewBox: `0 0 ${busy.length * width} 100`,
    preserveAspectRatio: "none",
    "aria-hidden": true,
  };
  return svg("svg", attributes, svg("path", { class: "free", d: free.join("") }), svg("path", { d: used.join("") }));
}

/**
 * @param {Usage} use
 * @param {Figures[]} rows
 * @param {"Size" | "Building" | "Room"} by
 */
function list(use, rows, by) {
  if (!rows.length) return empty("search", "Nothing matches", "Try a part of a room's name, its building or its type.");
  const isOne = by === "Room";
  const head = h(
    "div",
    "strip-days",
    use.weekdays.map((day) => h("span", {}, DAYS[day - 1].slice(0, 3))),
  );
  return table(
    rows,
    [
      by === "Size"
        ? { title: by, kind: "nowrap", cell: (it) => capital(it.name) }
        : {
            title: by,
            kind: "nowrap",
            value: (it) => it.name,
            cell: (it) => (isOne ? weekLink("room", it.name) : it.name),
          },
      rows.some((it) => it.type) && { title: "Type", kind: "quiet", value: (it) => it.type },
      !isOne && { title: "Rooms", kind: "number", value: (it) => it.rooms },
      { title: "Seats", kind: "number", value: (it) => it.seats ?? null },
      {
        title: isOne ? "Hours a week" : "Hours a room",
        kind: "number",
        value: (it) => it.hours,
        cell: (it) => inHours(it.hours),
      },
      {
        title: "Seats filled",
        kind: "number",
        value: (it) => it.seat_fill ?? null,
        cell: (it) => percent(it.seat_fill ?? null),
      },
      {
        title: "Filled hours",
        kind: "number",
        value: (it) => it.filled_hours ?? null,
        cell: (it) => inHours(it.filled_hours),
      },
      { title: "Week", kind: "strip-cell", head, cell: (it) => strip(byDay(use, it)) },
    ],
    by === "Building" ? 15 : undefined,
  );
}

/** @param {Usage} use */
function usage(use) {
  const { campus } = use;
  const results = h("div", {}, list(use, use.rooms, "Room"));
  const search = searchBox("Search rooms", (query) => {
    const matches = matcher(query);
    const found = use.rooms.filter((room) => matches(`${room.name} ${room.building} ${room.type}`));
    fill(results, list(use, found, "Room"));
  });
  const glance = figures([
    ["Hours a room", inHours(campus.hours), "a week"],
    campus.seat_fill !== undefined && ["Seats filled", percent(campus.seat_fill)],
    campus.seat_fill !== undefined && ["Filled hours", inHours(campus.filled_hours), "a week"],
    ["Most rooms at once", number(use.peak_rooms), `of ${number(campus.rooms)}`],
  ]);
  return [
    h("div", "card", glance, use.notes.length > 0 && h("p", "inset quiet small", use.notes.join(" "))),
    card("The campus, hour by hour", "The share of all rooms that is in use, in a teaching week", heatMap(use)),
    card("By size", null, list(use, use.sizes, "Size")),
    use.buildings.length > 0 && card("By building", null, list(use, use.buildings, "Building")),
    card("Each room, the busiest first", h("span", "push", search), results),
  ];
}

/** @param {import("../context.js").Context} context */
export async function roomsView(context) {
  const use = await call("ShowRooms", context.address, context.signal);
  if (!use.rooms.length)
    return empty("info", "This term has no rooms", "Give it a table of rooms, or a room column among its sections.");
  const mayPlan = context.may("manage");
  const isPlan = mayPlan && context.route.show === "plan";
  return h(
    "div",
    "page",
    heading(
      "Rooms",
      `${number(use.campus.rooms_in_use)} of ${counted(use.rooms.length, "room")} are in use.`,
      mayPlan &&
        segments([
          ["Use", href(within("rooms")), !isPlan],
          ["Plan fewer rooms", href(within("rooms", { show: "plan" })), isPlan],
        ]),
      mayPlan && linkButton("Find the fewest rooms", href(within("solve", { show: "fewest" }))),
    ),
    isPlan ? roomPlanner(context) : usage(use),
  );
}
