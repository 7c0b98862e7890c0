// How the rooms are used: the campus hour by hour, and each room.

import { call } from "../api.js";
import { linkButton, searchBox } from "../kit/controls.js";
import { fill, h, svg } from "../kit/dom.js";
import { empty } from "../kit/feedback.js";
import { card, heading } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { clock, DAYS } from "../kit/times.js";
import { counted, matcher, percent } from "../kit/words.js";
import { href, within } from "../route.js";
import { weekLink } from "./links.js";

/** @typedef {import("../types.js").CampusUse} RoomUse */

const SHADES = 5;

/** @param {RoomUse} use */
function heatMap({ days, hours, busy }) {
  const cell = (/** @type {number} */ share) =>
    h("td", `shade-${Math.ceil((share * SHADES) / 100)}`, share ? `${share}%` : "–");
  const head = h(
    "tr",
    {},
    h("td"),
    hours.map((hour) => h("th", { scope: "col" }, clock(hour * 60))),
  );
  const rows = days.map((day, index) => h("tr", {}, h("th", { scope: "row" }, DAYS[day]), busy[index].map(cell)));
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
 * @param {RoomUse["rooms"]} rooms
 * @param {number[]} days
 */
function list(rooms, days) {
  if (!rooms.length)
    return empty("search", "Nothing matches", "Try a part of a room's name, its building or its type.");
  const head = h(
    "div",
    "strip-days",
    days.map((day) => h("span", {}, DAYS[day].slice(0, 3))),
  );
  return table(rooms, [
    { title: "Room", kind: "nowrap", value: (room) => room.name, cell: (room) => weekLink("room", room.name) },
    rooms.some((room) => room.type) && { title: "Type", kind: "quiet", value: (room) => room.type },
    { title: "Seats", kind: "number", value: (room) => room.capacity },
    {
      title: "Seats filled",
      kind: "number",
      value: (room) => room.seats_used,
      cell: (room) => percent(room.seats_used),
    },
    { title: "Hours a week", kind: "number", value: (room) => room.hours, cell: (room) => room.hours.toFixed(1) },
    { title: "Week", kind: "strip-cell", head, cell: (room) => strip(room.busy) },
  ]);
}

/** @param {import("../context.js").Context} context */
export async function roomsView(context) {
  const use = await call("ShowRooms", context.address, context.signal);
  if (!use.rooms.length)
    return empty("info", "This term has no rooms", "Give it a table of rooms, or a room column among its sections.");
  const results = h("div", {}, list(use.rooms, use.days));
  const search = searchBox("Search rooms", (query) => {
    const matches = matcher(query);
    fill(
      results,
      list(
        use.rooms.filter((room) => matches(`${room.name} ${room.building} ${room.type}`)),
        use.days,
      ),
    );
  });
  const fewest =
    context.may("manage") && linkButton("Find the fewest rooms", href(within("solve", { show: "fewest" })));
  return h(
    "div",
    "page",
    heading(
      "Rooms",
      `${context.overview.summary.rooms_used} of ${counted(use.rooms.length, "room")} are in use.`,
      fewest,
    ),
    card("The campus, hour by hour", "The share of all rooms' time that is in use, in an average week", heatMap(use)),
    card("Each room, the busiest first", h("span", "push", search), results),
  );
}
