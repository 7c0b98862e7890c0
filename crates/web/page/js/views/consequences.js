// What follows from a what-if: who has nowhere to go, why, and what would help.

import { call } from "../api.js";
import { h } from "../kit/dom.js";
import { notice, quoting } from "../kit/feedback.js";
import { card, commas } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { sentence } from "../kit/words.js";
import { sectionLink } from "./links.js";

const FIRST_ROWS = 12;

/**
 * @param {import("../types.js").ExplainedMove[]} moves
 * @param {string} from The title of where they were.
 */
export function explainedMoves(moves, from) {
  return table(
    moves,
    [
      { title: "Section", value: (it) => it.sections[0], cell: (it) => commas(it.sections.map(sectionLink)) },
      { title: from, kind: "quiet", cell: (it) => it.from || "No place" },
      moves.some((it) => it.to) && { title: "Goes to", cell: (it) => it.to || "No place" },
      { title: "Why", cell: (it) => quoting(sentence(it.why)) },
    ],
    FIRST_ROWS,
  );
}

/**
 * Nothing, unless the open timetable is a what-if.
 * @param {import("../context.js").Context} context
 * @param {string} before
 */
export async function consequencesCard({ term, timetable, overview, signal }, before) {
  if (!overview.info.what_if_edits) return null;
  const answer = await call("ExplainWhatIf", { term, before, after: timetable }, signal);
  const [verdict, ...rest] = answer.headline;
  const list = (/** @type {string[]} */ lines) => lines.map((line) => h("div", {}, line));
  const tone = answer.nowhere || answer.broken.length ? "bad" : answer.requests_lost ? "warn" : "good";
  return card(
    "The answer",
    null,
    h(
      "div",
      "inset stack",
      notice(tone, h("b", {}, verdict), list(rest)),
      answer.help.length > 0 && notice("info", h("b", {}, "What would help"), list(answer.help)),
    ),
    answer.stranded.length > 0 && explainedMoves(answer.stranded, "Meets now"),
    answer.one_day_moves.length > 0 && explainedMoves(answer.one_day_moves, "For one day"),
  );
}
