// Changing a draft: every change goes to one, and can be undone.

import { call } from "../api.js";
import { isDraft } from "../context.js";
import { isTyping } from "../kit/dom.js";
import { complain, toast } from "../kit/feedback.js";
import { go, here, note, refresh } from "../route.js";

/** @typedef {import("../context.js").Context} Context */

/**
 * Makes a change to the open draft. If another kind of timetable is open, the change goes to a new draft of it.
 * @param {Context} context
 * @param {(draft: {term: string, timetable: string, if_revision: number}) => Promise<unknown>} change
 * @param {string} done What to say afterwards.
 * @param {Partial<import("../route.js").Route>} [then] Where to go afterwards.
 */
export async function changeDraft(context, change, done, then = {}) {
  const isNew = !isDraft(context.timetable);
  const { id, revision } = isNew
    ? await call("CreateDraft", { ...context.address, label: "Changed by hand" })
    : context.overview.info;
  try {
    await change({ term: context.term, timetable: id, if_revision: revision });
    note(then);
  } finally {
    // After a refusal too, for somebody else may have changed the draft.
    await go({ ...here(), timetable: id });
  }
  toast(isNew ? `${done} This is a new draft, so nothing that is published has changed.` : done);
}

/**
 * @param {Context} context
 * @param {"Undo" | "Redo"} direction
 */
export async function step(context, direction) {
  await call(direction, { ...context.address, if_revision: context.overview.info.revision }).finally(refresh);
  toast(direction === "Undo" ? "Undone." : "Done again.");
}

/** @param {Context} context */
export function undoOnKey(context) {
  const { undoable, redoable } = context.overview.info;
  let isWorking = false;
  const onKey = (/** @type {KeyboardEvent} */ event) => {
    if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z" || isTyping(event)) return;
    event.preventDefault();
    if (isWorking || !context.may("schedule") || !(event.shiftKey ? redoable : undoable)) return;
    isWorking = true;
    step(context, event.shiftKey ? "Redo" : "Undo").catch(complain);
  };
  addEventListener("keydown", onKey, { signal: context.signal });
}
