// One date of the published timetable: what takes place, what differs from the usual week, and what is free.

import { call, Refusal } from "../api.js";
import { button, searchBox } from "../kit/controls.js";
import { fill, h } from "../kit/dom.js";
import { complain, empty, explain, notice } from "../kit/feedback.js";
import { card, heading } from "../kit/layout.js";
import { matcher } from "../kit/words.js";
import { note } from "../route.js";
import { freeRoomsCard } from "./free-rooms.js";
import { changesTable, dayTable } from "./tables.js";
import { longDate, shifted } from "./words.js";

/**
 * What the parts of the view share.
 * @typedef {object} Desk
 * @property {string} term
 * @property {import("../types.js").DayPlan} day
 * @property {boolean} maySchedule
 * @property {(date?: string) => Promise<void>} show Fetches a date, or the same again, and draws it.
 */

/** @param {import("../context.js").Context} context */
export async function dayView({ term, route, signal, may, publications }) {
  const read = (/** @type {string} */ date) =>
    Promise.all([call("ReadDay", { term, date }, signal), call("ListOneDayChanges", { term }, signal)]);
  const first = await read(route.date ?? "").catch((error) => {
    if (error instanceof Refusal && error.message.includes("has no dates")) return error;
    throw error;
  });
  if (first instanceof Refusal) return empty("calendar", "This term has no dates", explain(first));

  let [day, changes] = first;
  let [query, latest] = ["", 0];
  /** @type {Desk} */
  const desk = { term, day, maySchedule: may("schedule"), show };
  const [title, meetings, changed] = [h("span"), h("div"), h("div")];
  const picker = h("input", { type: "date", "aria-label": "Date", min: day.first_date, max: day.last_date });
  picker.addEventListener("change", () => picker.value && picker.validity.valid && show(picker.value).catch(complain));
  const free = freeRoomsCard(desk, signal);

  async function show(date = day.date) {
    const turn = ++latest;
    const answer = await read(date);
    if (turn !== latest) return;
    [day, changes] = answer;
    desk.day = day;
    draw();
    await free.again();
  }

  function drawMeetings() {
    const matches = matcher(query);
    const places = (/** @type {import("../types.js").DayEntry} */ it) =>
      [it.usual, it.held].flatMap((one) => one ?? []);
    const shown = day.entries.filter((it) =>
      matches([it.name, ...places(it).flatMap((place) => [place.room, ...place.instructors])].join(" ")),
    );
    const none = day.entries.length ? "Nothing matches." : "Nothing takes place on this date.";
    fill(
      meetings,
      day.remark && h("div", "inset", notice("info", day.remark)),
      shown.length ? dayTable(desk, shown) : h("p", "inset quiet", none),
    );
  }

  function draw() {
    note({ date: day.date });
    if (picker.value !== day.date) picker.value = day.date;
    fill(title, longDate(day.date));
    drawMeetings();
    const none = h("p", "inset quiet", "None yet. Every date is as the weekly timetable says.");
    fill(changed, changes.entries.length ? changesTable(desk, changes.entries) : none);
  }

  const step = (/** @type {string} */ label, /** @type {number} */ days) =>
    button(label, () => {
      const date = shifted(day.date, days);
      return date >= day.first_date && date <= day.last_date && show(date);
    });
  const search = searchBox("Search this day", (text) => {
    query = text;
    drawMeetings();
  });
  const about = publications.length
    ? "The published timetable. A change here is for one date, and reaches calendars at once."
    : "Nothing is published yet, so this is the timetable in the files. A change here is for one date.";
  draw();
  return h(
    "div",
    "page",
    heading("One day", about, step("Day before", -1), picker, step("Day after", 1)),
    free.element,
    h("section", "card", h("header", {}, h("h2", {}, title), h("span", "push", search)), meetings),
    card("Changes and bookings, all term", null, changed),
  );
}
