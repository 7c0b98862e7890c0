// The weeks of all groups, rooms or teachers, one a page.

import { call } from "../api.js";
import { nameOf } from "../context.js";
import { button, field, menu, searchBox } from "../kit/controls.js";
import { fill, h } from "../kit/dom.js";
import { empty } from "../kit/feedback.js";
import { heading } from "../kit/layout.js";
import { counted, matcher } from "../kit/words.js";
import { go, within } from "../route.js";
import { paperPage, printAs } from "../week/sheet.js";

/** @type {[kind: string, title: string][]} */
const KINDS = [
  ["group", "Each student group"],
  ["room", "Each room"],
  ["instructor", "Each instructor"],
  ["department", "Each department"],
  ["course", "Each course"],
  ["all", "All classes in one week"],
];
/** The screen shows no more than this. Paper gets them all. */
const MOST_PAGES = 12;
const MOST_BLOCKS = 1500;
const FEW_SECTIONS = 20;

/** @param {import("../context.js").Context} context */
export async function bookletView(context) {
  const kinds = KINDS.filter(([kind]) => kind === "all" || context.overview.owners.some((it) => it === kind));
  // A small term fits on one page, and no other kind is sure to have every class.
  const usual = context.overview.summary.placed <= FEW_SECTIONS ? "all" : kinds[0][0];
  const by = kinds.find(([kind]) => kind === context.route.by)?.[0] ?? usual;
  const weeks = await call("ShowBooklet", { ...context.address, by }, context.signal);
  const page = (/** @type {typeof weeks[0]} */ week) => paperPage(week, by, `${context.term} · ${nameOf(context)}`);
  const [preview, status] = [h("div", "stack roomy"), h("p", { class: "quiet", role: "status" })];
  let chosen = weeks;

  /** @param {string} query */
  function choose(query) {
    const matches = matcher(query);
    chosen = weeks.filter((week) => matches(week.name));
    let room = MOST_BLOCKS;
    const shown = chosen.slice(0, MOST_PAGES).filter((week) => {
      room -= week.blocks.length;
      return room >= 0;
    });
    const rest =
      shown.length < chosen.length && (shown.length ? `The first ${shown.length} are shown.` : "Too much to show.");
    fill(status, `${counted(chosen.length, "week")} to print. `, rest);
    fill(preview, shown.map(page));
  }

  choose("");
  const kind = menu(kinds, by, { "data-key": "by", onchange: () => go(within("booklet", { by: kind.value })) });
  const element = h(
    "div",
    "page",
    heading(
      "Print",
      "A week on each page. To make a PDF, choose it as the printer.",
      button("Print the booklet", () => print(), { kind: "primary", sign: "print", disabled: !weeks.length }),
    ),
    h(
      "div",
      "fields booklet-choices",
      field("A page for", kind),
      field("Only these", searchBox("Part of a name", choose)),
    ),
    weeks.length ? [status, preview] : empty("calendar", "Nothing to print", "No class has its time and room yet."),
  );
  printAs(element, () => chosen.map(page), context.signal);
  return element;
}
