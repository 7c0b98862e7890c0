// The times that a section could take, each shaded by what it would cost.

import { classes, h } from "../kit/dom.js";
import { icon } from "../kit/icons.js";
import { span, whenAndWhere } from "../kit/times.js";
import { counted, enumWord, signed } from "../kit/words.js";

/** @typedef {import("../types.js").Place} Place */

/** @param {Place} place */
export function stateOf(place) {
  return enumWord(place.state).toLowerCase();
}

/**
 * What taking a place would mean, in a few words.
 * @param {Place} place
 */
export function outlook(place) {
  if (stateOf(place) === "present") return "where it is now";
  if (!place.offer) return `not possible: ${place.clashes[0]?.message ?? "no room is free"}`;
  const others = place.offer.moves.length - 1;
  return `cost ${signed(place.offer.price)}${others > 0 ? `, and ${counted(others, "other section moves", "other sections move")}` : ""}`;
}

/** @param {import("../types.js").Offer} offer */
function coursesLost({ dropped, admitted }) {
  return Math.max(0, dropped - admitted);
}

/**
 * No fixed price is high or low in every term, so the shades divide these places into thirds. One that costs students a
 * course is never green.
 * @param {Place[]} places
 */
function shading(places) {
  const prices = places.flatMap(({ offer }) => (offer && offer.price > 0 ? [offer.price] : [])).sort((a, b) => a - b);
  const [low, high] = [1, 2].map((third) => prices[Math.floor(((prices.length - 1) * third) / 3)] ?? 0);
  return (/** @type {import("../types.js").Offer} */ offer) => {
    if (offer.price <= low && !coursesLost(offer)) return offer.price < 0 ? "gain" : "cheap";
    return offer.price <= high ? "dear" : "dearest";
  };
}

/**
 * @param {Place} place
 * @param {boolean} isWide
 */
function face(place, isWide) {
  if (stateOf(place) === "present") return "Now";
  if (!place.offer) return icon("cross");
  const lost = isWide && coursesLost(place.offer);
  const price = h("span", {}, stateOf(place) === "chain" && icon("chain"), signed(place.offer.price, true));
  return [price, lost ? h("small", {}, `${counted(lost, "request")} lost`) : null];
}

/**
 * @param {Place[]} places
 * @param {import("../types.js").Block[]} blocks Where they stand. The `meeting` of each is an index of `places`.
 * @returns {import("./grid.js").Item[]}
 */
export function slots(places, blocks) {
  const shade = shading(places);
  return blocks.map((block) => {
    const place = places[block.meeting];
    const [isHere, isChain] = [stateOf(place) === "present", stateOf(place) === "chain"];
    const label = `${whenAndWhere(place.position)}: ${outlook(place)}`;
    const attributes = {
      type: "button",
      class: classes("slot", isHere ? "here" : place.offer ? shade(place.offer) : "blocked", isChain && "chained"),
      title: label,
      "aria-label": label,
      "data-place": block.meeting,
      "data-when": span(block.start, block.end),
      "data-key": `slot ${block.meeting} ${block.day}`,
    };
    return { ...block, element: h("button", attributes, face(place, block.lanes === 1)) };
  });
}

export function legend() {
  /** @type {(shade: string, sign: import("../kit/dom.js").Child, text: string) => HTMLElement} */
  const key = (shade, sign, text) => h("span", {}, h("span", `slot swatch ${shade}`, sign), text);
  return [
    key("gain", "−", "Saves"),
    key("cheap", "+", "Costs little"),
    key("dear", "++", "More"),
    key("dearest", "+++", "Most"),
    key("chained", icon("chain"), "Others must move"),
    key("blocked", icon("cross"), "Not possible"),
  ];
}
