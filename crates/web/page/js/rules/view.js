// Every rule and preference of the term as a sentence, with whether it holds in the open timetable.

import { call } from "../api.js";
import { nameOf } from "../context.js";
import { ask, button, linkButton, menu, searchBox } from "../kit/controls.js";
import { fill, h } from "../kit/dom.js";
import { badge, complain, empty, notice } from "../kit/feedback.js";
import { card, commas, heading } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { counted, matcher, number } from "../kit/words.js";
import { href, note, within } from "../route.js";
import { sectionLink } from "../views/links.js";
import { changeRules } from "./change.js";
import { ruleDialog } from "./form.js";

/** @typedef {import("../context.js").Context} Context */
/** @typedef {import("../types.js").ShownRule} Rule */

const FIRST_ROWS = 50;
/** Those for whom a rule is broken are folded away if they are more. */
const MOST_UNFOLDED = 3;

/** @type {[string, string, (rule: Rule) => boolean][]} */
const FILTERS = [
  ["all", "All rules", () => true],
  ["broken", "Those that do not hold", (it) => it.state === "broken"],
  ["must", "Musts", (it) => it.is_required],
  ["should", "Shoulds", (it) => !it.is_required],
  ["own", "Made on this page", (it) => !it.origin],
];

/** @param {Rule} rule */
function standing({ state, is_required, unplaced, broken, people }) {
  if (state === "waiting") return badge("plain", "Nothing placed yet");
  if (state === "idle") return badge("warn", "Applies to no class");
  const waiting =
    unplaced > 0 &&
    h("div", "quiet small", `${counted(unplaced, "of its classes has", "of its classes have")} no place.`);
  if (state === "holds") return [badge(unplaced ? "info" : "good", unplaced ? "Holds so far" : "Holds"), waiting];
  const line = (/** @type {Rule["broken"][0]} */ { who, sections, more }) =>
    h(
      "li",
      {},
      who && h("b", {}, who),
      who && sections.length > 0 && ": ",
      commas(sections.map(sectionLink)),
      more > 0 && ` and ${number(more)} more`,
    );
  const list = h("ul", "plain-list small");
  const draw = () =>
    fill(
      list,
      broken.map(line),
      people > broken.length && h("li", "quiet", `and ${number(people - broken.length)} more`),
    );
  const isFolded = broken.length > MOST_UNFOLDED;
  if (!isFolded) draw();
  return [
    badge(is_required ? "bad" : "warn", is_required ? "Broken" : "Not met"),
    isFolded ? h("details", { ontoggle: draw }, h("summary", "small", `For ${number(people)}`), list) : list,
    waiting,
  ];
}

/**
 * @param {Context} context
 * @param {Rule[]} rules
 */
function list(context, rules) {
  /** @param {Rule} rule */
  const actions = ({ sentence, handle, statement }) => [
    statement && button("Change", () => ruleDialog(context, statement, handle)),
    handle &&
      button("Remove", () =>
        ask("Remove this rule?", [h("p", {}, sentence)], "Remove it", () => changeRules(context, { remove: handle })),
      ),
  ];
  /** @param {Rule} rule */
  const wording = ({ sentence, note, origin }) => [
    h("div", {}, sentence),
    note && h("div", "quiet", `“${note}”`),
    origin && h("div", "quiet small", `From ${origin}`),
  ];
  return table(
    rules,
    [
      { title: "Rule", cell: wording },
      { title: "In this timetable", kind: "standing", cell: standing },
      rules.some((it) => it.handle) && { title: "Change", kind: "actions", cell: actions },
    ],
    FIRST_ROWS,
  );
}

/**
 * @param {Context} context
 * @param {Rule[]} rules
 */
function listCard(context, rules) {
  if (!rules.length) {
    const about = "Nobody is in two places at once and every class fits its room, whatever you state.";
    return h("div", "card", empty("file", "No rules yet", about));
  }
  const [body, options] = [
    h("div", "stacking"),
    FILTERS.map(([value, label]) => /** @type {[string, string]} */ ([value, label])),
  ];
  const [which, search] = [
    menu(options, "all", { "aria-label": "Which rules", onchange: draw }),
    searchBox("Search the rules", draw),
  ];
  function draw() {
    const [matches, isWanted] = [matcher(search.value), FILTERS[which.selectedIndex][2]];
    const shown = rules.filter((it) => isWanted(it) && matches(`${it.sentence} ${it.note} ${it.origin}`));
    fill(body, shown.length ? list(context, shown) : h("p", "inset quiet", "No rule matches."));
  }
  draw();
  return card(counted(rules.length, "rule"), h("div", "row push", which, search), body);
}

/**
 * @param {Context} context
 * @param {import("../types.js").UsualPolicy[]} policies
 */
function startCard(context, policies) {
  const offer = (/** @type {string} */ title, /** @type {string} */ text, /** @type {() => unknown} */ action) =>
    h("li", {}, button(title, action, { sign: "plus" }), h("span", "quiet small", text));
  const { owners } = context.overview;
  const asked = [
    owners.includes("instructor") &&
      offer("An instructor cannot teach on…", "Fridays, say, or mornings.", () =>
        ruleDialog(context, { kind: "unavailable", names: { instructor: [] } }),
      ),
    offer("Two courses must not clash", "So that a student can take both.", () =>
      ruleDialog(context, { kind: "no clash" }),
    ),
    offer("Another kind of rule", "About rooms, order, gaps, or the shape of a day or a week.", () =>
      ruleDialog(context),
    ),
  ];
  const usual = policies.map((it) => offer(it.title, it.sentence, () => changeRules(context, { add: [it.statement] })));
  return h(
    "div",
    "columns",
    card("State a rule", null, h("ul", "plain-list inset offers", asked)),
    usual.length > 0 &&
      card("Usual policies", "One click each. Change them afterwards.", h("ul", "plain-list inset offers", usual)),
  );
}

/** @param {Context} context */
export async function rulesView(context) {
  const { by, name, show } = context.route;
  const { rules, policies, may_add } = await call("ShowRules", { ...context.address, by, name }, context.signal);
  const add = () => ruleDialog(context, by && name ? { names: { [by]: [name] } } : {});
  const broken = rules.filter((it) => it.state === "broken" && it.is_required).length;
  const mending =
    broken > 0 &&
    notice(
      "bad",
      `This timetable breaks ${counted(broken, "rule")} that it must keep. `,
      h("a", { href: href(within("problems")) }, "See the mends"),
      ", or ",
      h("a", { href: href(within("solve", { show: "repair" })) }, "repair it"),
      ".",
    );
  function onShown() {
    note({ show: undefined });
    if (show === "add" && may_add) add().catch(complain);
  }
  return h(
    "div",
    { class: "page", onshown: onShown },
    heading(
      name ? `Rules for ${name}` : "Rules",
      `What every solve must or should keep to, and how “${nameOf(context)}” does.`,
      name && linkButton("All rules", href(within("rules"))),
      may_add && button("Add a rule", add, { kind: "primary", sign: "plus" }),
    ),
    may_add && !name && startCard(context, policies),
    mending,
    listCard(context, rules),
  );
}
