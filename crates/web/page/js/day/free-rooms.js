// Finding a room for some hours of the date that is shown.

import { call } from "../api.js";
import { button, field, form } from "../kit/controls.js";
import { fill, h } from "../kit/dom.js";
import { card } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { isInPeriods } from "../kit/times.js";
import { counted } from "../kit/words.js";
import { bookRoom } from "./actions.js";
import { dashed, shortDate } from "./words.js";

/**
 * The card, and what asks its last question again once the date or its meetings have changed.
 * @param {import("./view.js").Desk} desk
 * @param {AbortSignal} signal
 */
export function freeRoomsCard(desk, signal) {
  const results = h("div", { "aria-live": "polite" });
  /** @type {{hours: string, seats: number} | undefined} */
  let asked;

  /** @param {{hours: string, seats: number}} question */
  async function find(question) {
    const { date } = desk.day;
    const { rooms } = await call("FindFreeRooms", { term: desk.term, date, ...question }, signal);
    if (date !== desk.day.date) return;
    asked = question;
    const count = rooms.length ? counted(rooms.length, "room is", "rooms are") : "No such room is";
    const book = (/** @type {typeof rooms[0]} */ it) =>
      it.may_book && button("Book", () => bookRoom(desk, it.room, question.hours), { kind: "bare" });
    const list = table(
      rooms,
      [
        { title: "Room", kind: "nowrap", value: (it) => it.room },
        { title: "Seats", kind: "number", value: (it) => it.capacity ?? null },
        rooms.some((it) => it.type) && { title: "Type", kind: "quiet", value: (it) => it.type },
        rooms.some((it) => it.features.length) && {
          title: "Has",
          kind: "quiet",
          value: (it) => it.features.join(", "),
        },
        rooms.some((it) => it.department) && { title: "Belongs to", kind: "quiet", value: (it) => it.department },
        desk.maySchedule && !isInPeriods() && { title: "Actions", kind: "actions", cell: book },
      ],
      8,
    );
    fill(
      results,
      h("p", "inset", `${count} free on ${shortDate(date)}, ${dashed(question.hours)}.`),
      rooms.length > 0 && list,
    );
  }

  const kind = isInPeriods() ? { type: "number", min: 0 } : { type: "time" };
  const [from, to] = isInPeriods() ? ["1", "1"] : ["14:00", "16:00"];
  const fields = h(
    "div",
    "fields",
    field(isInPeriods() ? "From period" : "From", h("input", { ...kind, name: "from", value: from, required: true })),
    field(isInPeriods() ? "To period" : "Until", h("input", { ...kind, name: "to", value: to, required: true })),
    field("Seats", h("input", { type: "number", name: "seats", min: 0, max: 100_000, placeholder: "Any" })),
  );
  const asking = form([fields], "Find free rooms", (value) =>
    find({ hours: `${isInPeriods() ? "periods " : ""}${value("from")}-${value("to")}`, seats: Number(value("seats")) }),
  );
  asking.classList.add("in-line");
  return {
    element: card("Find a free room", null, h("div", "inset", asking), results),
    again: () => asked && find(asked),
  };
}
