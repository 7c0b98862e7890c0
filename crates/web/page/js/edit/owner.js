// Editing a room, or an instructor's availability.

import { field, form } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { countInput, itemsOf, saveEdits } from "./edits.js";
import { periodList } from "./periods.js";

/**
 * @param {import("../context.js").Context} context
 * @param {import("../types.js").Week} week
 * @param {() => void} cancel
 */
export function ownerEditor(context, { name, room, unavailable, editable }, cancel) {
  const times = periodList(room ? "Closed" : "Cannot teach", editable);
  const stated =
    unavailable.length > editable.length &&
    h("p", "quiet small", "Other times are closed by rules, and are changed in Rules.");
  const fields = room && [
    h(
      "div",
      "fields",
      field("Seats", countInput("capacity", room.capacity)),
      field("Type", h("input", { name: "type", value: room.type })),
    ),
    field(
      "Features",
      h("input", { name: "features", value: room.features.join("; ") }),
      "With semicolons between them.",
    ),
  ];
  const editor = form(
    [fields, times.element, stated],
    "Save",
    (value) => {
      const edits = [];
      const facts = {
        capacity: Number(value("capacity")),
        room_type: value("type"),
        features: itemsOf(value("features")),
      };
      if (
        room &&
        JSON.stringify(Object.values(facts)) !== JSON.stringify([room.capacity ?? 0, room.type, room.features])
      ) {
        edits.push({ set_room: { room: name, building: room.building, department: room.department, ...facts } });
      }
      if (times.isChanged()) {
        const unavailable = times.periods();
        edits.push(
          room
            ? { set_room_availability: { room: name, unavailable } }
            : { set_instructor_availability: { instructor: name, unavailable } },
        );
      }
      return saveEdits(context, edits);
    },
    cancel,
  );
  return h("section", {}, h("div", {}, h("h3", {}, "Editing"), h("h2", {}, name)), editor);
}
