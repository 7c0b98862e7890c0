// What every view of a term starts from: who is asking, the term's timetables, and the one that is open.

import { call } from "./api.js";
import { setTermWeeks } from "./kit/times.js";
import { note } from "./route.js";

/** @typedef {import("./types.js").TimetableInfo} TimetableInfo */
/**
 * @typedef {object} Visit
 * @property {import("./route.js").Route} route
 * @property {AbortSignal} signal Aborted when the user leaves.
 * @property {import("./types.js").CallerInfo} caller
 * @property {(permission: import("./types.js").Permission) => boolean} may
 */
/**
 * @typedef {object} OpenTerm
 * @property {string} term
 * @property {string} timetable
 * @property {{term: string, timetable: string}} address Those two, as requests take them.
 * @property {TimetableInfo[]} drafts
 * @property {TimetableInfo[]} publications
 * @property {import("./types.js").Overview} overview
 */
/** @typedef {Visit & OpenTerm} Context */

/**
 * @param {Visit} visit
 * @param {string} term
 * @returns {Promise<Context>}
 */
export async function openTerm(visit, term) {
  const { drafts, publications } = await call("ListTimetables", { term }, visit.signal);
  const isInHand = (/** @type {TimetableInfo} */ draft) =>
    draft.created?.who === visit.caller.name && !draft.what_if_edits && draft.base === publications.length;
  const timetable =
    visit.route.timetable ?? (visit.may("schedule") ? (drafts.find(isInHand)?.id ?? "present") : "published");
  const overview = await call("ShowOverview", { term, timetable }, visit.signal);
  note({ timetable });
  setTermWeeks(overview);
  return { ...visit, term, timetable, address: { term, timetable }, drafts, publications, overview };
}

/** @param {string} timetable */
export function isDraft(timetable) {
  return timetable.startsWith("draft-");
}

/**
 * `Draft 7: Rooms only`.
 * @param {TimetableInfo} info
 */
export function titleOf({ id, label, what_if_edits }) {
  const kind = what_if_edits ? "What-if" : isDraft(id) ? "Draft" : "Publication";
  return [`${kind} ${id.split("-")[1]}`, label].filter(Boolean).join(": ");
}

/**
 * The timetables that can be opened, with their titles.
 * @param {Context} context
 * @returns {[id: string, title: string][]}
 */
export function timetableChoices({ drafts, publications, may }) {
  const titled = (/** @type {TimetableInfo} */ info) => /** @type {[string, string]} */ ([info.id, titleOf(info)]);
  /** @type {[string, string][]} */
  const standing = [];
  if (publications.length) standing.push(["published", "Published"]);
  if (may("schedule"))
    standing.push(["present", publications.length ? "Published, plus any edits since" : "As entered"]);
  return [...standing, ...drafts.map(titled), ...publications.map(titled)];
}

/**
 * @param {Context} context
 * @param {string} [id]
 */
export function nameOf(context, id = context.timetable) {
  return timetableChoices(context).find(([it]) => it === id)?.[1] ?? id;
}
