// Saving edits to the term, and the fields that editors share.

import { call } from "../api.js";
import { isDraft } from "../context.js";
import { h } from "../kit/dom.js";
import { toast } from "../kit/feedback.js";
import { go, here } from "../route.js";

/**
 * Makes a new version of the term, and shows the open timetable against it.
 * @param {import("../context.js").Context} context
 * @param {object[]} edits As `Edit` in edit.proto.
 * @param {Partial<import("../route.js").Route>} [then] Where to go afterwards.
 */
export async function saveEdits({ term, timetable }, edits, then = {}) {
  if (edits.length) await call("EditTerm", { term, edits });
  // A publication stays as it was published, so it would not show the edit.
  await go({ ...here(), timetable: isDraft(timetable) ? timetable : "present", ...then });
  toast(
    edits.length ? "Saved as a new version of the term. History can restore the one before." : "Nothing was changed.",
  );
}

/** @param {string} text With semicolons between its items. */
export function itemsOf(text) {
  return text
    .split(";")
    .map((item) => item.trim())
    .filter(Boolean);
}

/**
 * @param {string} name
 * @param {number | null} value
 * @param {boolean} [required]
 */
export function countInput(name, value, required = false) {
  return h("input", { type: "number", name, min: 0, max: 1_000_000, value, required });
}

/**
 * A field that suggests names as it is typed in.
 * @param {string} name
 * @param {string[]} names
 */
export function nameInput(name, names) {
  const id = `names-${name}`;
  const input = h("input", { name, list: id, required: true, autocomplete: "off", placeholder: "Type to search" });
  return h(
    "div",
    "suggesting",
    input,
    h(
      "datalist",
      { id },
      names.map((value) => h("option", { value })),
    ),
  );
}
