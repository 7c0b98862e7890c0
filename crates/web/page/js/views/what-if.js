// Trying a change to the term without making it.

import { call } from "../api.js";
import { nameOf, titleOf } from "../context.js";
import { countInput, nameInput } from "../edit/edits.js";
import { newSection } from "../edit/section.js";
import { choice, field, form, linkButton, menu } from "../kit/controls.js";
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
 * @param {[string, string, string]} choice
 * @param {HTMLElement} named The field that says what closes. Its name is the value of the choice.
 * @param {(name: string) => string[]} roomsOf
 * @returns {Question}
 */
function closure(choice, named, roomsOf) {
  const date = (/** @type {string} */ label, /** @type {string} */ name) =>
    field(label, h("input", { type: "date", name }));
  const dates = (/** @type {Value} */ value) => [value("first_date"), value("last_date")];
  return {
    choice,
    fields: [named, h("div", "fields", date("First day", "first_date"), date("Last day", "last_date"))],
    edits(value) {
      const [first_date, last_date] = dates(value);
      if (last_date && last_date < first_date) throw new Error("the last day is before the first; swap them");
      const isDated = Boolean(first_date || last_date);
      const when = isDated ? { closure: dates(value).join(".."), during: [{ first_date, last_date }] } : {};
      return roomsOf(value(choice[0])).map((room) => ({ close_room: { room, closure: "what-if", ...when } }));
    },
    label(value) {
      const [first, last] = dates(value);
      return [`${value(choice[0])} closes`, first && `from ${first}`, last && `until ${last}`]
        .filter(Boolean)
        .join(" ");
    },
  };
}

/**
 * @param {import("../types.js").Catalog} catalog
 * @param {import("../types.js").BuildingList} list
 * @returns {Question[]}
 */
function questions({ rooms, sections }, { buildings }) {
  const namesOf = (/** @type {{name: string}[]} */ things) => things.map((it) => it.name);
  const [names, length] = [namesOf(sections), "For the whole term, or between two dates."];
  const building = closure(
    ["building", "A building closes", length],
    field("Building", menu(namesOf(buildings), "", { name: "building" })),
    (name) => buildings.find((it) => it.name === name)?.rooms ?? [],
  );
  return [
    closure(["room", "A room closes", length], field("Room", nameInput("room", namesOf(rooms))), (room) => [room]),
    ...(buildings.length ? [building] : []),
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
  const [catalog, buildings] = await Promise.all([
    call("GetCatalog", { term: context.term }, context.signal),
    call("ListBuildings", { term: context.term }, context.signal),
  ]);
  const all = questions(catalog, buildings);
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
  const count = (/** @type {typeof tried[0]["score"]} */ score) => (score?.unplaced ?? 0) + (score?.violations ?? 0);
  const older = context.overview.info.what_if_edits ? 0 : count(context.overview.info.score);
  /** @param {typeof tried[0]} draft */
  function outcome({ score }) {
    if (score?.displaced) return badge("bad", `${counted(score.displaced, "class", "classes")} with nowhere to go`);
    if (count(score) > older) return badge("bad", counted(count(score) - older, "more problem"));
    return count(score) ? badge("plain", "No more problems than now") : badge("good", "Everything fits");
  }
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
    { title: "Outcome", cell: outcome },
  ]);
  const none = empty(
    "chain",
    "Nothing has been tried",
    "You will see what would have to move, who would have nowhere to go, and what would help.",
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
