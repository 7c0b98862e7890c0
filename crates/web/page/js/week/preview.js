// The panel of a move: the best places while a section is in hand, and all that a drop would do before it is done.

import { button, field, menu } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { notice, quoting } from "../kit/feedback.js";
import { difference, facts } from "../kit/layout.js";
import { when, whenAndWhere } from "../kit/times.js";
import { capital, number, sentence, signed } from "../kit/words.js";
import { effectList, isGrave } from "../views/effects.js";
import { stateOf } from "./slots.js";

/** @typedef {import("../types.js").Offer} Offer */
/** @typedef {import("../types.js").ShownMeeting} Meeting */
/** @typedef {import("../types.js").Position} Position */

const TONES = { bad: "worse", warn: "quiet", good: "better", info: "quiet" };

/**
 * @param {Offer[]} offers
 * @param {import("../types.js").Glance[]} glances
 * @param {(to: Position) => unknown} drop
 */
function optionsOf(offers, glances, drop) {
  return offers.map(({ moves: [{ to }, ...others] }, index) => {
    const { tone, brief, sentences } = glances[index];
    const detail = [to?.room, others.length > 0 && `moves ${others.map((move) => move.meeting.section).join(", ")}`];
    const text = h("span", {}, when(to?.time), h("small", {}, detail.filter(Boolean).join(" · ")));
    const attributes = { type: "button", class: "option", title: sentences.join("; "), onclick: () => to && drop(to) };
    return h("button", attributes, text, h("span", `outcome ${TONES[tone]}`, brief));
  });
}

/**
 * @param {Meeting} meeting
 * @param {import("../types.js").Slots} found
 * @param {{drop: (to: Position) => unknown, cancel: () => void}} actions
 * @param {import("../kit/dom.js").Child} extra
 */
export function inHandPanel(meeting, { alternatives, at_best }, { drop, cancel }, extra) {
  const options = optionsOf(alternatives.best, at_best, drop);
  return [
    h(
      "section",
      {},
      h("h3", {}, meeting.placed ? "Moving" : "Placing"),
      h("h2", {}, meeting.name),
      h("p", "quiet", "Choose a slot. Nothing changes until you confirm it."),
      extra,
      h("div", "row", button("Cancel", cancel, { key: "Esc" })),
    ),
    h(
      "section",
      {},
      h("h3", {}, "Best places"),
      options.length
        ? h("div", "stack tight", options)
        : h("p", "quiet", "No other place was found. Each slot says what is in the way."),
    ),
  ];
}

/**
 * @param {Offer} offer
 * @param {Record<string, number>} before
 */
function cost(offer, before) {
  const total = Object.values(before).reduce((sum, cost) => sum + cost, 0);
  const line = (/** @type {string | Node} */ name, /** @type {number} */ change) =>
    h("tr", {}, h("td", {}, name), h("td", "number", difference(change)));
  const parts = Object.entries(offer.prices)
    .filter(([, change]) => change !== 0)
    .sort();
  const sum = line(h("b", {}, `In all, ${number(total)} to ${number(total + offer.price)}`), offer.price);
  const rows = [...parts.map(([part, change]) => line(capital(part), change)), sum];
  const summary = h("summary", "quiet", `The solver's cost: ${signed(offer.price)}`);
  return h("section", {}, h("details", {}, summary, h("table", {}, h("tbody", {}, rows))));
}

/** @param {import("../types.js").Move[]} moves */
function chain(moves) {
  const step = (/** @type {typeof moves[0]} */ { meeting, from, to }) =>
    h(
      "li",
      {},
      h("b", {}, meeting.section),
      h("small", {}, `from ${whenAndWhere(from)}`),
      h("span", "small", `to ${whenAndWhere(to)}`),
    );
  return h("section", {}, h("h3", {}, "To make way"), h("ol", "chain", moves.map(step)));
}

/** @param {import("../types.js").Place} place */
function roomLabel(place) {
  const { room } = place.position;
  if (stateOf(place) === "present") return `${room} (now)`;
  if (place.offer) return place.offer.dropped ? `${room} (${number(place.offer.dropped)} lose a course)` : room;
  return place.clashes.some((clash) => clash.rule.startsWith("room ")) ? `${room} (not free)` : room;
}

/**
 * @param {Meeting} meeting
 * @param {import("../types.js").DropPreview} dropped
 * @param {{drop: (to: Position) => unknown, apply: (offer: Offer) => unknown, force?: (to: Position) => unknown, back: () => void}} actions
 */
export function previewPanel(meeting, { preview, effects, glances }, { drop, apply, force, back }) {
  const { place, before, rooms, alternatives } = preview;
  const { offer } = place;
  const { time, room } = offer?.moves[0].to ?? place.position;
  /** @type {[string, string][]} */
  const choices = rooms.map((it) => [it.position.room, roomLabel(it)]);
  if (!choices.some(([name]) => name === room)) choices.unshift([room, room || "None is free"]);
  const roomMenu = menu(choices, room, { "data-key": "room", onchange: () => drop({ time, room: roomMenu.value }) });
  const others = offer?.moves.slice(1) ?? [];
  const clashes = place.clashes.map((clash) => notice(offer ? "warn" : "bad", quoting(sentence(clash.message))));
  const isHere = stateOf(place) === "present";
  const isHarmful = effects !== null && isGrave(effects);
  const lines =
    effects?.lines.filter((it) => it.topic !== "moved" && !(it.topic === "unplaced" && it.tone === "good")) ?? [];
  const verdict = isHere
    ? notice("info", "It is here now. Choose another room or slot.")
    : offer
      ? !clashes.length && !isHarmful && notice("good", "Nothing clashes.")
      : h("p", {}, "No short chain of moves makes way for it.");
  const confirm =
    offer &&
    !isHere &&
    button(others.length ? `Make these ${others.length + 1} moves` : "Move it", () => apply(offer), {
      kind: isHarmful ? "danger confirm" : "primary confirm",
    });
  const retreat = button("Back", back, { key: "Esc", kind: "back" });
  // The focus goes to one of these, so a screen reader would otherwise pass over what it confirms.
  (confirm || retreat).setAttribute("aria-describedby", "foreseen");
  const breaksRule = clashes.length > 0 || lines.some((it) => it.topic === "broken" && it.tone === "bad");
  const isTaken = place.clashes.some((clash) => clash.rule === "room clash");
  const anyway =
    force && breaksRule && button("Place it here anyway…", () => force({ time, room: isTaken ? "" : room }));
  return [
    h(
      "section",
      {},
      h("h3", {}, "Before anything changes"),
      h("h2", {}, meeting.name),
      facts([
        ["From", whenAndWhere(meeting.placed ? meeting : null)],
        ["To", h("b", {}, when(time))],
      ]),
      rooms.length > 0 && field("Room", roomMenu),
      h(
        "div",
        { class: "stack tight", id: "foreseen" },
        clashes,
        verdict,
        others.length > 0 && h("p", {}, `With ${others.map((move) => move.meeting.section).join(", ")} making way:`),
        (lines.length > 0 || others.length > 0) && effectList(lines, "Nobody is worse off."),
      ),
      h("div", "row", confirm, retreat, anyway),
    ),
    others.length > 0 && chain(others),
    alternatives.length > 0 &&
      h("section", {}, h("h3", {}, "Other ways"), h("div", "stack tight", optionsOf(alternatives, glances, drop))),
    offer && !isHere && cost(offer, before),
  ];
}
