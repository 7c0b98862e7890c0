// Editing, adding and cancelling a section.

import { call } from "../api.js";
import { ask, button, field, form } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { instructorsOf } from "../kit/words.js";
import { countInput, itemsOf, nameInput, saveEdits } from "./edits.js";
import { reshapeButtons } from "./reshape.js";

/** @typedef {import("../context.js").Context} Context */

/**
 * @param {Context} context
 * @param {import("../types.js").SectionDetails} details
 * @param {() => void} cancel
 */
export function sectionEditor(context, { section: before, features, room_type }, cancel) {
  const section = before.name;
  const old = {
    size: String(before.size),
    limit: String(before.limit ?? ""),
    instructors: instructorsOf(before).join("; "),
    features: features.join("; "),
    room_type,
  };
  const text = (/** @type {keyof typeof old} */ name) => h("input", { name, value: old[name] });
  const fields = [
    h(
      "div",
      "fields",
      field("Size", countInput("size", before.size, true)),
      field("Enrolment limit", countInput("limit", before.limit)),
    ),
    field("Instructors", text("instructors"), "With semicolons between them."),
    field("Type of room", text("room_type")),
    field("Features needed", text("features")),
  ];
  const editor = form(
    fields,
    "Save",
    (value) => {
      const changed = (/** @type {keyof typeof old} */ name) => value(name) !== old[name];
      // A limit that is left out follows the size, which suits one that was the size or is now below it.
      const follows = !changed("limit") && (old.limit === old.size || Number(old.limit) < Number(value("size")));
      const limit = value("limit") && !follows ? Number(value("limit")) : undefined;
      const edits = [
        (changed("size") || changed("limit")) && { resize_section: { section, size: Number(value("size")), limit } },
        changed("instructors") && { set_instructors: { section, instructors: itemsOf(value("instructors")) } },
        changed("room_type") && { set_room_type: { section, room_type: value("room_type") } },
        changed("features") && { set_features: { section, features: itemsOf(value("features")) } },
      ];
      return saveEdits(
        context,
        edits.flatMap((edit) => edit || []),
      );
    },
    cancel,
  );
  const warning = h("p", {}, "It leaves every draft, and its students lose their seats. History can restore it.");
  const remove = () =>
    ask(`Call off ${section}?`, [warning], "Call it off", () =>
      saveEdits(context, [{ cancel_section: { section } }], { section: undefined }),
    );
  return [
    h("section", {}, h("div", {}, h("h3", {}, "Editing"), h("h2", {}, section)), editor),
    h(
      "section",
      {},
      h("div", "row", reshapeButtons(context, before), button("Call off this section", remove, { kind: "danger" })),
    ),
  ];
}

/**
 * The fields of a section that is to be like another, and the edits that add it.
 * @param {string[]} names Of the sections that there are.
 */
export function newSection(names) {
  const fields = [
    field("Another section like", nameInput("like", names), "It takes that one's course, length and kind of room."),
    field("Its name", h("input", { name: "new", required: true })),
    h(
      "div",
      "fields",
      field("Size", countInput("seats", null), "Empty for the same."),
      field("Instructors", h("input", { name: "teachers" })),
    ),
  ];
  const edits = (/** @type {(name: string) => string} */ value) => {
    const section = value("new");
    return [
      { add_section: { section, like: value("like") } },
      ...(value("seats") ? [{ resize_section: { section, size: Number(value("seats")) } }] : []),
      ...(value("teachers") ? [{ set_instructors: { section, instructors: itemsOf(value("teachers")) } }] : []),
    ];
  };
  return { fields, edits };
}

/** @param {Context} context */
export async function addSection(context) {
  const { sections } = await call("GetCatalog", { term: context.term });
  const { fields, edits } = newSection(sections.map((section) => section.name));
  ask("Add a section", fields, "Add", (value) =>
    saveEdits(context, edits(value), { view: "week", section: value("new") }),
  );
}
