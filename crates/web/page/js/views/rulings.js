// The classes that the registrar has placed against a rule, and why.

import { h } from "../kit/dom.js";
import { notice, quoting } from "../kit/feedback.js";
import { card } from "../kit/layout.js";
import { whenAndWhere } from "../kit/times.js";
import { moment, sentence } from "../kit/words.js";
import { sectionLink } from "./links.js";

/** @typedef {import("../types.js").Ruling} Ruling */

const MOST_BROKEN = 3;

/** @param {Ruling} ruling */
function why({ reason, stamp }) {
  return [h("div", {}, `“${reason}”`), h("div", "small", `${stamp.who}, ${moment(stamp.time)}`)];
}

/** @param {Ruling} ruling */
export function rulingNotice(ruling) {
  return notice("warn", h("b", {}, `${ruling.section} was placed against a rule on purpose.`), why(ruling));
}

/** @param {Ruling[]} rulings */
export function rulingsCard(rulings) {
  /** @param {Ruling} ruling */
  function item(ruling) {
    const { section, place, broken } = ruling;
    const lines = broken.slice(0, MOST_BROKEN).map((text) => quoting(sentence(text)));
    if (broken.length > MOST_BROKEN) lines.push([`And ${broken.length - MOST_BROKEN} more.`]);
    if (!broken.length) lines.push(["This does not apply to the timetable that is open."]);
    return h(
      "div",
      "ruling",
      h("b", {}, sectionLink(section), `: ${whenAndWhere(place)}`),
      why(ruling),
      lines.map((text) => h("div", "quiet small", text)),
    );
  }
  const about = "These still count as broken rules";
  return rulings.length > 0 && card("Placed against a rule", about, h("div", "inset stack", rulings.map(item)));
}
