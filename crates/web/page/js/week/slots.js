// The times that a section could take, each with what would follow.

import { classes, h } from "../kit/dom.js";
import { icon } from "../kit/icons.js";
import { DAYS, dayNames, span, whenAndWhere } from "../kit/times.js";
import { counted, enumWord, signed } from "../kit/words.js";

/** @typedef {import("../types.js").Place} Place */
/** @typedef {import("../types.js").Glance} Glance */

const SHADES = { bad: "harm", warn: "dear", good: "gain", info: "cheap" };

/** @param {Place} place */
export function stateOf(place) {
  return enumWord(place.state).toLowerCase();
}

/** @param {import("../types.js").Offer} offer */
function othersMoving({ moves }) {
  return moves.length > 1 ? counted(moves.length - 1, "other section moves", "other sections move") : "";
}

/**
 * What taking a place would mean, in the words of its preview.
 * @param {Place} place
 * @param {Glance | null} glance
 */
function outlook(place, glance) {
  if (stateOf(place) === "present") return "where it is now";
  if (!place.offer || !glance) return `not possible: ${place.clashes[0]?.message ?? "no room is free"}`;
  const effects = [...glance.sentences];
  // The gravest comes first, for a long line is cut short.
  effects.splice(glance.tone === "bad" ? 1 : 0, 0, othersMoving(place.offer));
  return effects.filter(Boolean).join("; ") || "nobody is worse off";
}

/**
 * A place that is taken is never green, however well the others make way.
 * @param {Place} place
 * @param {Glance | null} glance
 */
function shadeOf(place, glance) {
  if (stateOf(place) === "present") return "here";
  if (!glance) return "blocked";
  return stateOf(place) === "chain" ? `chained ${glance.tone === "bad" ? "harm" : "dear"}` : SHADES[glance.tone];
}

/**
 * @param {Place} place
 * @param {Glance | null} glance
 */
function face(place, glance) {
  if (stateOf(place) === "present") return h("span", {}, "Now");
  if (!place.offer || !glance) return icon("cross");
  const others = place.offer.moves.length - 1;
  const text = others && glance.tone !== "bad" ? `moves ${others}` : glance.brief;
  return h("span", {}, others ? icon("chain") : glance.tone === "bad" && icon("alert"), text);
}

/**
 * @param {import("../types.js").Slots} found
 * @param {import("../types.js").Block[]} blocks Where they stand. The `meeting` of each is the index of a time.
 * @returns {import("./grid.js").Item[]}
 */
export function slots({ alternatives, at_times }, blocks) {
  return blocks.map((block) => {
    const [place, glance] = [alternatives.times[block.meeting], at_times[block.meeting]];
    const label = `${whenAndWhere(place.position)}: ${outlook(place, glance)}`;
    const weekdays = place.position.time?.weekdays ?? [];
    const days = block.lanes > 1 && weekdays.map((day) => DAYS[day - 1].slice(0, 2)).join(" ");
    const attributes = {
      type: "button",
      class: classes("slot", shadeOf(place, glance), block.lanes > 1 && "narrow"),
      title: place.offer ? `${label} (cost ${signed(place.offer.price)})` : label,
      "aria-label": label,
      "data-place": block.meeting,
      "data-when": `${dayNames(weekdays)} ${span(block.start, block.end)}`,
      "data-key": `slot ${block.meeting} ${block.day}`,
    };
    return { ...block, element: h("button", attributes, days && h("small", "wide-only", days), face(place, glance)) };
  });
}

export function legend() {
  /** @type {(shade: string, sign: import("../kit/icons.js").IconName | null, text: string) => HTMLElement} */
  const key = (shade, sign, text) => h("span", {}, h("span", `slot swatch ${shade}`, sign && icon(sign)), text);
  return [
    key("gain", null, "Better"),
    key("cheap", null, "No worse"),
    key("dear", null, "Less convenient"),
    key("harm", "alert", "Harms students"),
    key("chained dear", "chain", "Others must move"),
    key("blocked", "cross", "Breaks a rule"),
  ];
}
