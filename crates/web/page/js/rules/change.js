// Saving a change to the term's rules.

import { call } from "../api.js";
import { isDraft } from "../context.js";
import { toast } from "../kit/feedback.js";
import { counted } from "../kit/words.js";
import { go, here } from "../route.js";

/**
 * Makes a new version of the term, and shows the open timetable against it.
 * @param {import("../context.js").Context} context
 * @param {{remove?: string | null, add?: Partial<import("../types.js").Statement>[]}} change
 */
export async function changeRules({ term, timetable }, change) {
  const { sentences } = await call("ChangeRules", { term, ...change });
  // A publication stays as it was published, so it would not show the change.
  await go({ ...here(), timetable: isDraft(timetable) ? timetable : "present" });
  const saved = sentences.length === 1 ? `Saved: ${sentences[0]}` : `Saved ${counted(sentences.length, "rule")}.`;
  toast(sentences.length ? saved : "The rule is removed. History can restore it.");
}
