// The panel of a move: the best places while a section is in hand, and all that a drop would do before it is done.

import { button, field, menu } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { notice, quoting } from "../kit/feedback.js";
import { difference, facts } from "../kit/layout.js";
import { when, whenAndWhere } from "../kit/times.js";
import { capital, counted, number, sentence, signed } from "../kit/words.js";
import { stateOf } from "./slots.js";

/** @typedef {import("../types.js").Offer} Offer */
/** @typedef {import("../types.js").ShownMeeting} Meeting */
/** @typedef {import("../types.js").Position} Position */

/**
 * @param {Offer} offer
 * @param {() => unknown} choose
 */
function option(offer, choose) {
  const [own, ...others] = offer.moves;
  const detail = [
    offer.mended > 0 && `mends ${counted(offer.mended, "broken rule")}`,
    own.to?.room,
    others.length > 0 && `moves ${others.map((move) => move.meeting.section).join(", ")}`,
  ];
  const text = h("span", {}, when(own.to?.time), h("small", {}, detail.filter(Boolean).join(" · ")));
  return h("button", { type: "button", class: "option", onclick: choose }, text, difference(offer.price));
}

/**
 * @param {Meeting} meeting
 * @param {import("../types.js").MeetingAlternatives} alternatives
 * @param {{drop: (to: Position) => unknown, cancel: () => void}} actions
 * @param {import("../kit/dom.js").Child} extra
 */
export function inHandPanel(meeting, { best }, { drop, cancel }, extra) {
  const options = best.map((offer) => option(offer, () => offer.moves[0].to && drop(offer.moves[0].to)));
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
function effects(offer, before) {
  const total = Object.values(before).reduce((sum, cost) => sum + cost, 0);
  const line = (/** @type {string | Node} */ name, /** @type {number} */ change) =>
    h("tr", {}, h("td", {}, name), h("td", "number", difference(change)));
  const parts = Object.entries(offer.prices)
    .filter(([, change]) => change !== 0)
    .sort();
  const remarks = [
    offer.mended > 0 && notice("good", `It mends ${counted(offer.mended, "broken rule")}.`),
    offer.dropped > 0 && notice("warn", `${counted(offer.dropped, "student loses", "students lose")} a course.`),
    offer.admitted > 0 && notice("good", `${counted(offer.admitted, "student gains", "students gain")} a course.`),
    offer.reseated > 0 && h("p", "quiet", `${counted(offer.reseated, "student changes", "students change")} section.`),
  ];
  const sum = line(h("b", {}, `In all, ${number(total)} to ${number(total + offer.price)}`), offer.price);
  return h(
    "section",
    {},
    h("h3", {}, "Cost"),
    h(
      "table",
      {},
      h(
        "tbody",
        {},
        parts.map(([part, change]) => line(capital(part), change)),
        sum,
      ),
    ),
    remarks,
  );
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
  if (place.offer) return `${room} (${signed(place.offer.price)})`;
  return place.clashes.some((clash) => clash.rule.startsWith("room ")) ? `${room} (not free)` : room;
}

/**
 * @param {Meeting} meeting
 * @param {import("../types.js").MovePreview} preview
 * @param {Offer | undefined} offer The one of its offers that is shown.
 * @param {{drop: (to: Position) => unknown, show: (offer: Offer) => void, apply: (offer: Offer) => unknown, back: () => void}} actions
 */
export function previewPanel(meeting, { place, before, rooms, alternatives }, offer, { drop, show, apply, back }) {
  const { time, room } = offer?.moves[0].to ?? place.position;
  /** @type {[string, string][]} */
  const choices = rooms.map((it) => [it.position.room, roomLabel(it)]);
  if (!choices.some(([name]) => name === room)) choices.unshift([room, room || "None is free"]);
  const roomMenu = menu(choices, room, { "data-key": "room", onchange: () => drop({ time, room: roomMenu.value }) });
  const others = offer?.moves.slice(1) ?? [];
  const clashes = place.clashes.map((clash) => notice(offer ? "warn" : "bad", quoting(sentence(clash.message))));
  const isHere = stateOf(place) === "present";
  const verdict = isHere
    ? notice("info", "It is here now. Choose another room or slot.")
    : offer
      ? !clashes.length && notice("good", "Nothing clashes.")
      : h("p", {}, "No short chain of moves makes way for it.");
  const confirm =
    offer &&
    !isHere &&
    button(others.length ? `Make these ${others.length + 1} moves` : "Move it", () => apply(offer), {
      kind: "primary confirm",
    });
  const otherWays = [place.offer ?? [], alternatives].flat().filter((it) => it !== offer);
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
      clashes,
      verdict,
      h("div", "row", confirm, button("Back", back, { key: "Esc", kind: "back" })),
    ),
    others.length > 0 && chain(others),
    offer && !isHere && effects(offer, before),
    otherWays.length > 0 &&
      h(
        "section",
        {},
        h("h3", {}, "Other ways"),
        h(
          "div",
          "stack tight",
          otherWays.map((it) => option(it, () => show(it))),
        ),
      ),
  ];
}
