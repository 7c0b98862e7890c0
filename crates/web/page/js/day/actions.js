// Cancelling or changing one meeting, booking a room, and taking any of those back.

import { call } from "../api.js";
import { ask, field } from "../kit/controls.js";
import { fill, h } from "../kit/dom.js";
import { toast } from "../kit/feedback.js";
import { counted } from "../kit/words.js";
import { dashed, longDate, readable, shortDate } from "./words.js";

/** @typedef {import("../types.js").DayEntry} DayEntry */
/** @typedef {import("./view.js").Desk} Desk */

const noteField = () =>
  field("Note", h("input", { name: "note", maxlength: 200, placeholder: "Optional" }), "Only schedulers see it.");

/**
 * @param {Desk} desk
 * @param {DayEntry} entry
 */
function address({ term }, { section, meeting, usual }) {
  return { term, section, meeting, date: usual?.date };
}

/**
 * @param {Desk} desk
 * @param {DayEntry} entry
 */
export function cancelMeeting(desk, entry) {
  const date = entry.held?.date ?? desk.day.date;
  const about = h("p", {}, `It will not meet on ${longDate(date)}. Its other dates stay as they are.`);
  ask(`Cancel ${entry.name} for one day?`, [about, noteField()], "Cancel the class", async (value) => {
    await call("ChangeOneDay", { ...address(desk, entry), cancel: true, note: value("note") });
    await desk.show();
    toast(`${entry.name} is cancelled on ${shortDate(date)}.`);
  });
}

/**
 * @param {Desk} desk
 * @param {DayEntry} entry
 */
export function changeMeeting(desk, entry) {
  const { held, name, seats } = entry;
  if (!held) return;
  const isOnClock = held.hours.includes(":");
  const [from, to] = held.hours.replace("24:00", "23:59").split("-");
  const { first_date: min, last_date: max } = desk.day;
  const date = h("input", { type: "date", name: "date", value: held.date, min, max, required: true });
  const start = h("input", { type: "time", value: isOnClock && from, required: true });
  const end = h("input", { type: "time", value: isOnClock && to, required: true });
  const hours = () =>
    isOnClock && (start.value !== from || end.value !== to) ? `${start.value}-${end.value}` : held.hours;
  const [rooms, hint] = [h("select", { name: "room" }), h("small", "quiet small")];
  let latest = 0;

  async function offerRooms() {
    const [turn, chosen] = [++latest, rooms.value];
    const request = { term: desk.term, date: date.value, hours: hours(), seats };
    // While the hours are half typed there is nothing to offer, and sending the form says what is wrong.
    const isWhole = date.value && date.validity.valid && (!isOnClock || (start.value && start.value < end.value));
    const free = isWhole ? (await call("FindFreeRooms", request)).rooms.filter((it) => it.may_book) : [];
    if (turn !== latest) return;
    const option = (/** @type {string} */ value, /** @type {string} */ label) =>
      h("option", { value, selected: value === chosen }, label);
    const others = free.filter((it) => it.room !== held?.room);
    fill(
      rooms,
      option("", held?.room ? `${held.room}, as now` : "No room, as now"),
      others.map((it) => option(it.room, it.capacity ? `${it.room}, ${counted(it.capacity, "seat")}` : it.room)),
      held?.room && option("online", "Online, in no room"),
    );
    const large = seats ? ` with ${counted(seats, "seat")} or more` : "";
    fill(hint, `${counted(others.length, "other room")}${large} free then.`);
  }

  const offer = () => offerRooms().catch(() => fill(hint, "The free rooms could not be fetched."));
  for (const input of [date, start, end]) input.addEventListener("change", offer);
  const roomField = field("Room", rooms);
  roomField.append(hint);
  const teachers = held.instructors.join("; ");
  const fields = [
    h("div", "fields", field("On", date), isOnClock && [field("Starts", start), field("Ends", end)]),
    roomField,
    field(
      "Instructor",
      h("input", { name: "instructor", value: teachers }),
      "A guest's name will do. Put ; between several names.",
    ),
    noteField(),
  ];
  ask(`Change ${name} for one day`, fields, "Make the change", async (value) => {
    const { entries } = await call("ChangeOneDay", {
      ...address(desk, entry),
      new_date: value("date") === held.date ? "" : value("date"),
      hours: hours() === held.hours ? "" : hours(),
      room: value("room"),
      instructors: value("instructor") === teachers ? [] : [value("instructor") || "TBA"],
      note: value("note"),
    });
    await desk.show();
    toast(`${name}: ${readable(entries[0].change)}.`);
  });
  return offer();
}

/**
 * @param {Desk} desk
 * @param {string} room
 * @param {string} hours
 */
export function bookRoom(desk, room, hours) {
  const { date } = desk.day;
  const fields = [
    h("p", {}, `${longDate(date)}, ${dashed(hours)}.`),
    field(
      "What it is for",
      h("input", { name: "name", required: true, maxlength: 100 }),
      "The room's calendar shows this.",
    ),
    noteField(),
  ];
  ask(`Book ${room}`, fields, "Book the room", async (value) => {
    await call("BookRoom", { term: desk.term, room, date, hours, name: value("name"), note: value("note") });
    await desk.show();
    toast(`${room} is booked for ${value("name")}.`);
  });
}

/**
 * @param {Desk} desk
 * @param {DayEntry} entry
 */
export function takeBack(desk, { id, name, usual, held }) {
  const place = usual ?? held;
  const when = place ? shortDate(place.date) : "";
  const about = usual ? `${name} will meet as usual on ${when}.` : `${held?.room} will be free again on ${when}.`;
  ask(usual ? "Take back this change?" : `Take back ${name}?`, [h("p", {}, about)], "Take it back", async () => {
    await call("TakeBackOneDay", { term: desk.term, id });
    await desk.show();
    toast("Taken back.");
  });
}
