// Trying a change to the term without making it.

import { call } from "../api.js";
import { nameOf, titleOf } from "../context.js";
import { countInput, nameInput } from "../edit/edits.js";
import { newSection } from "../edit/section.js";
import { choice, field, form, linkButton } from "../kit/controls.js";
import { fill, h } from "../kit/dom.js";
import { badge, empty } from "../kit/feedback.js";
import { card, heading } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { counted } from "../kit/words.js";
import { go, href, within } from "../route.js";
import { timeField } from "../solve/view.js";

/** @typedef {(name: string) => string} Value */
/** @typedef {{choice: [string, string, string], fields: HTMLElement[], edits: (value: Value) => object[], label: (value: Value) => string}} Question */

/**
 * @param {import("../types.js").Catalog} catalog
 * @returns {Question[]}
 */
function questions({ rooms, sections }) {
  const names = sections.map((section) => section.name);
  return [
    {
      choice: ["close", "A room closes", "For the whole term."],
      fields: [
        field(
          "Room",
          nameInput(
            "room",
            rooms.map((room) => room.name),
          ),
        ),
      ],
      edits: (value) => [{ close_room: { room: value("room"), closure: "what-if" } }],
      label: (value) => `${value("room")} closes`,
    },
    {
      choice: ["grow", "A class grows", "Or shrinks, to a size that you give."],
      fields: [field("Section", nameInput("section", names)), field("New size", countInput("size", null, true))],
      edits: (value) => [{ resize_section: { section: value("section"), size: Number(value("size")) } }],
      label: (value) => `${value("section")} has ${value("size")} students`,
    },
    {
      choice: ["add", "A section is added", "One more of a course."],
      ...newSection(names),
      label: (value) => `${value("new")} is added`,
    },
  ];
}

/** @param {import("../context.js").Context} context */
export async function whatIfView(context) {
  if (!context.overview.summary.placed) {
    return empty(
      "calendar",
      "There is no timetable to ask about",
      "A what-if starts from a timetable, and shows what would have to move.",
      linkButton("Solve", href(within("solve")), "primary"),
    );
  }
  const all = questions(await call("GetCatalog", { term: context.term }, context.signal));
  let [asked] = all;
  const fields = h("div", "stack", asked.fields);
  /** @param {{target: HTMLInputElement}} event */
  function choose({ target }) {
    asked = all.find((question) => question.choice[0] === target.value) ?? asked;
    fill(fields, asked.fields);
  }
  const choices = h(
    "div",
    { class: "stack tight", role: "radiogroup", "aria-label": "What if", onchange: choose },
    all.map((it) => choice("question", it.choice, it === asked)),
  );
  const asking = form(
    [choices, fields, timeField(context.overview.counts.sections > 500 ? "15" : "5")],
    "Try it",
    async (value) => {
      const request = {
        term: context.term,
        from: context.timetable,
        what_if: asked.edits(value),
        label: asked.label(value).slice(0, 100),
      };
      const run = await call("SolveTerm", { ...request, options: { time_limit: `${value("seconds")}s` } });
      await go(within("solve", { run: run.id, next: "compare" }));
    },
  );
  const tried = context.drafts.filter((draft) => draft.what_if_edits);
  const problems = (/** @type {typeof tried[0]} */ { score }) => (score?.unplaced ?? 0) + (score?.violations ?? 0);
  const list = table(tried, [
    {
      title: "What-if",
      cell: (draft) =>
        h(
          "a",
          {
            href: href(
              within("compare", {
                timetable: draft.id,
                before: draft.id === context.timetable ? "present" : context.timetable,
              }),
            ),
          },
          titleOf(draft),
        ),
    },
    {
      title: "Outcome",
      cell: (draft) =>
        problems(draft) ? badge("bad", counted(problems(draft), "problem")) : badge("good", "Everything fits"),
    },
    { title: "Cost", kind: "number", cell: (draft) => draft.score?.cost },
  ]);
  const none = empty(
    "chain",
    "Nothing has been tried",
    "You will see the fewest moves that would cope, beside the timetable as it is.",
  );
  return h(
    "div",
    "page",
    heading("What if", `Try a change against “${nameOf(context)}”. Neither it nor the term is altered.`),
    h(
      "div",
      "columns with-side",
      card("Suppose that", null, h("div", "inset", asking)),
      card("Tried so far", null, tried.length ? list : none),
    ),
  );
}
