// The meetings of one date, and the term's exceptions and bookings.

import { button } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { badge } from "../kit/feedback.js";
import { table } from "../kit/table.js";
import { capital } from "../kit/words.js";
import { cancelMeeting, changeMeeting, takeBack } from "./actions.js";
import { dashed, readable, shortDate } from "./words.js";

/** @typedef {import("../types.js").DayEntry} DayEntry */
/** @typedef {import("./view.js").Desk} Desk */

const NOWHERE = { date: "", hours: "", room: "", instructors: [] };

/**
 * @param {DayEntry} entry
 * @param {string} [instead] What to say in place of its change.
 */
function remarks({ change, note, is_in_closed_room }, instead) {
  const isBrief = ["cancelled", "booking"].includes(change);
  const said = capital(readable(instead ?? change));
  return h(
    "span",
    "row",
    isBrief ? badge(change === "cancelled" ? "warn" : "info", said) : said,
    is_in_closed_room && badge("bad", "Its room is closed"),
    note && h("span", "quiet", note),
  );
}

/**
 * @param {Desk} desk
 * @param {DayEntry} entry
 */
function undoing(desk, entry) {
  return (
    entry.may_change && entry.id && button("Take back", () => takeBack(desk, entry), { sign: "undo", kind: "bare" })
  );
}

/**
 * @param {Desk} desk
 * @param {DayEntry[]} entries
 */
export function dayTable(desk, entries) {
  const isHeld = (/** @type {DayEntry} */ it) => it.held?.date === desk.day.date;
  const place = (/** @type {DayEntry} */ it) => (isHeld(it) ? it.held : it.usual) ?? NOWHERE;
  const name = (/** @type {DayEntry} */ it) => (isHeld(it) ? it.name : h("s", {}, it.name));
  // The row shows where it is, so the remark says where it would have been.
  const usually = (/** @type {DayEntry} */ { usual, held, change }) => {
    if (!usual || !change || held?.date !== desk.day.date) return undefined;
    const differences = [
      usual.date !== held.date && `on ${shortDate(usual.date)}`,
      usual.hours !== held.hours && `at ${usual.hours}`,
      usual.room !== held.room && `in ${usual.room || "no room"}`,
      String(usual.instructors) !== String(held.instructors) &&
        `with ${usual.instructors.join(", ") || "no instructor"}`,
    ].filter(Boolean);
    return differences.length ? `Changed: usually ${differences.join(", ")}` : undefined;
  };
  const actions = (/** @type {DayEntry} */ it) => {
    const isOpen = it.may_change && it.usual && it.held;
    return [
      undoing(desk, it),
      isOpen && button("Change", () => changeMeeting(desk, it), { kind: "bare" }),
      isOpen && button("Cancel class", () => cancelMeeting(desk, it), { kind: "bare" }),
    ];
  };
  return table(
    entries,
    [
      { title: "Time", kind: "nowrap", value: (it) => dashed(place(it).hours) },
      { title: "Class", value: (it) => it.name, cell: name },
      { title: "Room", kind: "nowrap", value: (it) => place(it).room },
      { title: "Instructor", value: (it) => place(it).instructors.join("; ") },
      { title: "This date", value: (it) => it.change, cell: (it) => remarks(it, usually(it)) },
      desk.maySchedule && { title: "Actions", kind: "actions nowrap", cell: actions },
    ],
    40,
  );
}

/**
 * @param {Desk} desk
 * @param {DayEntry[]} entries
 */
export function changesTable(desk, entries) {
  const place = (/** @type {DayEntry} */ it) => it.usual ?? it.held ?? NOWHERE;
  const date = (/** @type {DayEntry} */ it) =>
    button(shortDate(place(it).date), () => desk.show(place(it).date), { kind: "bare", title: "Show this date" });
  const action = (/** @type {DayEntry} */ it) =>
    it.id ? undoing(desk, it) : h("span", "quiet", "In the term's files");
  return table(
    entries,
    [
      { title: "Date", kind: "nowrap", value: (it) => place(it).date, cell: date },
      { title: "Time", kind: "nowrap", value: (it) => dashed(place(it).hours) },
      { title: "What", value: (it) => it.name },
      { title: "Room", kind: "nowrap", value: (it) => place(it).room },
      { title: "Change", value: (it) => it.change, cell: (it) => remarks(it) },
      desk.maySchedule && { title: "Actions", kind: "actions nowrap", cell: action },
    ],
    20,
  );
}
