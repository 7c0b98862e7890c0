// The best mends of a problem, in place. Finding them takes time, so each is asked for only when it comes into view.

import { call } from "../api.js";
import { changeDraft } from "../edit/draft.js";
import { saveEdits } from "../edit/edits.js";
import { button } from "../kit/controls.js";
import { fill, h } from "../kit/dom.js";
import { explain, isAbort } from "../kit/feedback.js";
import { when, whenAndWhere } from "../kit/times.js";
import { counted, sentence } from "../kit/words.js";
import { changeRules } from "../rules/change.js";

/** @typedef {import("../context.js").Context} Context */
/** @typedef {import("../kit/dom.js").Child} Child */
/** @typedef {{rules?: string[], sections?: string[], course?: string}} Problem */
/** @typedef {(problem: Problem, otherwise: () => Child, findings?: number) => HTMLElement} Mender */

/**
 * @param {string} text
 * @param {(string | false | null | undefined)[]} details
 * @param {HTMLElement} action
 */
function way(text, details, action) {
  const said = details.filter(Boolean).join("; ");
  return h("div", "mend", h("div", {}, text, said && h("div", "quiet small", sentence(said))), action);
}

/** @param {import("../types.js").Time} time */
const lengthOf = (time) => time.end_minute - time.start_minute;

/**
 * Writes the days and length of a time in a meeting's row, which leaves it free to move. Says whether that could be done.
 * @param {Context} context
 * @param {import("../types.js").MeetingName} meeting
 * @param {import("../types.js").Time} time
 */
async function repattern({ term, may }, { section, index }, time) {
  if (!may("manage")) return false;
  const { meetings } = await call("ShowShapes", { term, timetable: "present", section });
  const shape = { days: time.weekdays.length, minutes: lengthOf(time) };
  const shapes = meetings.map((it, at) => (at === index ? { ...it, ...shape } : it));
  // Some files have no place to say it.
  return call("Reshape", { term, change: { meetings: { section, shapes } } }).then(Boolean, () => false);
}

/**
 * @param {Context} context
 * @param {import("../types.js").ShownMend} mend
 * @param {number} findings How many the problem has.
 */
function mendLine(context, { name, instructor, edit, offer }, findings) {
  const [own, ...others] = offer?.moves ?? [];
  const isInPlace = own && when(own.from?.time) === when(own.to?.time);
  const place = own && (isInPlace ? own.to?.room : whenAndWhere(own.to));
  const [text, label] = instructor
    ? [`Let ${instructor} teach ${name}${own ? `, ${place}` : " at the same time"}.`, "Change the instructor"]
    : edit
      ? [`Teach ${name} on another pattern: ${place}.`, "Change the pattern"]
      : own.from?.time && !isInPlace
        ? [`Move ${name} to ${place}.`, "Move it"]
        : [
            `Put ${name} ${isInPlace ? `in ${place}, at the same time` : `on ${place}`}.`,
            own.from ? "Move it" : "Place it",
          ];
  const details = offer && [
    others.length > 0 &&
      `to make way, ${others.map((it) => `${it.meeting.section} goes to ${whenAndWhere(it.to)}`).join(", and ")}`,
    offer.dropped > 0 && `${counted(offer.dropped, "student loses", "students lose")} a course`,
    offer.admitted > 0 && `${counted(offer.admitted, "student gains", "students gain")} a course`,
    offer.reseated > 0 && `${counted(offer.reseated, "student changes", "students change")} section`,
    offer.mended > 0 && offer.mended < findings && `it mends ${offer.mended} of these ${findings}`,
    !offer.mended && findings > 1 && `some of these ${findings} may remain`,
  ];
  const time = edit && !instructor ? own.to?.time : undefined;
  const lasting = [
    time && `it would meet ${counted(time.weekdays.length, "day")} a week for ${lengthOf(time)} minutes`,
    edit && `this changes the term${time && !context.may("manage") ? ", and fixes the class at that time" : ""}`,
  ];
  async function apply() {
    if (!offer) return saveEdits(context, edit ? [edit] : []);
    const isReshaped = time && (await repattern(context, own.meeting, time));
    if (edit && !isReshaped) await call("EditTerm", { term: context.term, edits: [edit] });
    const fixed = time && !isReshaped ? ", and is fixed at that time" : "";
    // An edit may itself have given the class its new time.
    const moves = edit ? [{ ...own, from: undefined }, ...others] : offer.moves;
    await changeDraft(
      context,
      (draft) => call("ApplyMoves", { ...draft, moves }),
      `Mended: ${name} is now at ${whenAndWhere(own.to)}${fixed}.`,
    );
  }
  return way(text, [...(details ?? []), ...lasting], button(label, apply));
}

/**
 * Gives a function that makes the cell of one problem. `otherwise` is what else can be done, if no move mends it.
 * @param {Context} context
 * @returns {Mender}
 */
export function mender(context) {
  /** @type {Map<string, Promise<import("../types.js").Mends>>} */
  const known = new Map();
  /** @type {Promise<unknown>} One at a time, so that a long list leaves the gateway free for what is pressed. */
  let queue = Promise.resolve();
  const watcher = new IntersectionObserver((entries) => {
    for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
      watcher.unobserve(target);
      target.dispatchEvent(new Event("seen"));
    }
  });
  context.signal.addEventListener("abort", () => watcher.disconnect());

  /** @param {Problem} problem */
  function find(problem) {
    const key = JSON.stringify(problem);
    const answer =
      known.get(key) ?? queue.then(() => call("ShowMends", { ...context.address, ...problem }, context.signal));
    if (!known.has(key)) queue = answer.catch(() => {});
    known.set(key, answer);
    return answer;
  }

  return (problem, otherwise, findings = 1) => {
    /** @param {import("../types.js").Mends} answer */
    function show({ mends, lifts, is_own }) {
      const lift = (/** @type {typeof lifts[0]} */ { sentence, handle }) =>
        way(
          `Lift “${sentence}”`,
          [],
          button("Lift the rule", () => changeRules(context, { remove: handle })),
        );
      const isStuck = mends.every((it) => it.edit);
      const why = is_own
        ? `No move to ${mends.length ? "one of its usual times" : "another time or room"} was found that mends it.`
        : "It is another department's to mend.";
      fill(
        cell,
        isStuck && h("div", "quiet", why),
        mends.map((it) => mendLine(context, it, findings)),
        lifts.map(lift),
        !mends.length && is_own && otherwise(),
      );
    }
    const fail = (/** @type {unknown} */ error) => isAbort(error) || fill(cell, h("span", "quiet", explain(error)));
    /** @type {HTMLElement} */
    const cell = h(
      "div",
      { class: "stack tight", onseen: () => find(problem).then(show, fail) },
      h("span", "quiet seeking", "Looking for a mend…"),
    );
    watcher.observe(cell);
    return cell;
  };
}
