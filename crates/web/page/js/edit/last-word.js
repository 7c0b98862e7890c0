// Deciding for oneself: accepting or rejecting a change, and placing a class against a rule.

import { call } from "../api.js";
import { button, dialog, field, form, menu } from "../kit/controls.js";
import { fill, h } from "../kit/dom.js";
import { badge, complain, notice, quoting } from "../kit/feedback.js";
import { when } from "../kit/times.js";
import { counted, sentence } from "../kit/words.js";
import { effectList, isGrave } from "../views/effects.js";
import { changeDraft } from "./draft.js";

/** @typedef {import("../context.js").Context} Context */
/** @typedef {import("../types.js").Trial} Trial */
/** @typedef {import("../types.js").MeetingName} MeetingName */

const MOST_NAMED = 3;

/**
 * What a decision would do, and the reason that it needs if it breaks a hard rule.
 * @param {Context} context
 * @param {Trial} trial
 * @param {string} label
 * @param {(reason: string) => Promise<unknown>} decide
 * @param {() => void} close
 */
function decision(context, { effects, breaks }, label, decide, close) {
  const broken = effects.lines.find((it) => it.topic === "broken" && it.tone === "bad");
  const named = broken?.cases.slice(0, MOST_NAMED).map(({ text }) => h("div", {}, quoting(sentence(text)))) ?? [];
  const rest = effects.lines.filter(
    (it) => it.topic !== "moved" && (it !== broken || !breaks || it.count > named.length),
  );
  const told = [
    breaks > 0 && notice("bad", h("b", {}, `This breaks ${counted(breaks, "hard rule")}.`), named),
    (rest.length > 0 || !breaks) && effectList(rest, "Nobody is worse off."),
  ];
  if (breaks && !context.may("manage")) {
    return [...told, h("p", {}, "Only the registrar may allow that."), h("div", "row", button("Close", close))];
  }
  const reason =
    breaks > 0 &&
    field(
      "Reason",
      h("input", { name: "reason", required: true, maxlength: 300 }),
      "It is kept with the class. The rule still counts as broken, but no solve or repair undoes this.",
    );
  const submit = async (/** @type {(name: string) => string} */ value) => {
    await decide(value("reason"));
    close();
  };
  return form([...told, reason], breaks ? `${label} anyway` : label, submit, close);
}

/**
 * Asks for the reason, with all that would follow in sight.
 * @param {Context} context
 * @param {import("../types.js").ShownMeeting} meeting
 * @param {import("../types.js").Position} wanted With no room, the one least in use is taken.
 * @param {boolean} isRoomsWeek If so, the view follows the class to its new room.
 */
export async function placeAgainstRules(context, { name, section, index }, wanted, isRoomsWeek) {
  const request = (/** @type {string} */ room) => ({ meeting: { section, index }, to: { time: wanted.time, room } });
  const tryRoom = (/** @type {string} */ room) =>
    call("PlaceAgainstRules", { ...context.address, ...request(room), dry_run: true }, context.signal);
  const [first, { rooms }] = await Promise.all([
    tryRoom(wanted.room),
    call("GetCatalog", { term: context.term }, context.signal),
  ]);
  dialog(`Place ${name} at ${when(wanted.time)}`, (close) => {
    const body = h("div", { class: "stack", "aria-live": "polite" });
    /** @param {Trial} trial */
    function show(trial) {
      const done = `Placed ${name}${trial.breaks ? " against a rule" : ""}.`;
      const place = (/** @type {string} */ reason) =>
        changeDraft(
          context,
          (draft) => call("PlaceAgainstRules", { ...draft, ...request(trial.room), reason }),
          done,
          isRoomsWeek ? { name: trial.room } : {},
        );
      fill(body, decision(context, trial, "Place it", place, close));
    }
    /** @type {[string, string][]} */
    const choices = rooms.map((it) => [
      it.name,
      it.capacity ? `${it.name} (${counted(it.capacity, "seat")})` : it.name,
    ]);
    if (!rooms.some((it) => it.name === first.room)) choices.unshift([first.room, first.room]);
    const picker = menu(choices, first.room, {
      onchange: () => {
        const room = picker.value;
        // What was shown for the room before must not be confirmed for this one.
        fill(body);
        tryRoom(room).then((trial) => room === picker.value && show(trial), complain);
      },
    });
    show(first);
    return [first.room !== "" && field("Room", picker), body];
  });
}

/**
 * Puts meetings back. It asks first if that would harm anybody or break a rule.
 * @param {Context} context
 * @param {string} before
 * @param {MeetingName[]} meetings
 */
async function reject(context, before, meetings) {
  const trial = await call("RejectChanges", { ...context.address, before, meetings, dry_run: true }, context.signal);
  const names = (/** @type {MeetingName[]} */ all) => [...new Set(all.map((it) => it.section))].join(", ");
  const decide = (/** @type {string} */ reason) =>
    changeDraft(
      context,
      (draft) => call("RejectChanges", { ...draft, before, meetings, reason }),
      `Rejected: ${names(meetings)} ${meetings.length > 1 ? "go" : "goes"} back.`,
    );
  if (!trial.breaks && !isGrave(trial.effects)) return decide("");
  dialog(`Reject the change of ${names(meetings)}?`, (close) => {
    const all = [...meetings, ...trial.together];
    const together =
      trial.together.length > 0 &&
      h(
        "div",
        "stack tight",
        h(
          "p",
          {},
          `No rule is broken if ${names(trial.together)} ${trial.together.length > 1 ? "go" : "goes"} back too.`,
        ),
        h(
          "div",
          "row",
          button(`Reject these ${all.length} together`, () => {
            close();
            return reject(context, before, all);
          }),
        ),
      );
    return [h("div", "stack", decision(context, trial, "Reject it", decide, close)), together];
  });
}

/**
 * The buttons of one change in a draft. To accept it is to pin its section, so that no later run undoes it.
 * @param {Context} context
 * @param {string} before
 * @param {import("../types.js").MeetingDifference} change
 */
export function changeButtons(context, before, change) {
  const { section, position, department } = change;
  const own = context.overview.info.department;
  // A section that is added or removed is an edit of the term, which History takes back.
  if (!change.before || !change.after || (own && own !== department)) return null;
  /** @type {(label: string, action: () => unknown, key: string) => HTMLElement} */
  const named = (label, action, key) => {
    const element = button(label, action);
    element.setAttribute("aria-label", `${label}: ${section}`);
    element.dataset.key = `${key} ${section} ${position}`;
    return element;
  };
  const pin = (/** @type {boolean} */ unpin) => () =>
    changeDraft(
      context,
      (draft) => call("Pin", { ...draft, sections: [section], unpin }),
      unpin ? `${section} is open again.` : `Accepted: ${section} is pinned, so no solve from this draft moves it.`,
    );
  if (context.overview.info.pinned.includes(section)) {
    return [badge("good", "Accepted"), " ", named("Take back", pin(true), "accept")];
  }
  return [
    change.after.placed && named("Accept", pin(false), "accept"),
    named("Reject", () => reject(context, before, [{ section, index: position }]), "reject"),
  ];
}
