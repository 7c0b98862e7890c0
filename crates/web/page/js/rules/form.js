// Stating a rule by filling in its sentence. The gateway says which kinds there are, and what their blanks take.

import { call } from "../api.js";
import { ask, field, menu } from "../kit/controls.js";
import { fill, h } from "../kit/dom.js";
import { namesBlank, numberBlank, strengthBlank, whenBlank } from "./blanks.js";
import { changeRules } from "./change.js";

/** @typedef {import("../context.js").Context} Context */
/** @typedef {import("../types.js").Statement} Statement */
/** @typedef {import("../types.js").RuleForms} Forms */
/** @typedef {import("../types.js").RuleForm} Kind */

const HINTS = {
  must: "A solve would rather leave a class unplaced than break a “must”. A “should” is kept where it can be.",
  when: "With no hours it is the whole day, and with no days it is every day.",
};

/**
 * The subject that some names are of, among those that a kind can have.
 * @param {Forms} forms
 * @param {Kind} kind
 * @param {Statement["names"]} names
 */
function subjectOf(forms, kind, names) {
  const all = Object.keys(names).filter((column) => column !== "component");
  const columns = all.length > 1 ? all.filter((column) => column !== "department") : all;
  return forms.subjects.find(
    (it) =>
      kind.subjects.includes(it.label) &&
      String(it.columns) === String(columns.sort()) &&
      it.is_all === names[columns[0]].includes("*"),
  );
}

/**
 * What few rules need: the classes that count, the dates, and the reason.
 * @param {Context} context
 * @param {Forms} forms
 * @param {Kind} kind
 * @param {Statement} statement
 */
function moreChoices(context, forms, kind, { names, when, note }) {
  const isNarrowed = Object.keys(names).some((column) => !["department", "component"].includes(column));
  const narrowing = (/** @type {string} */ column, chosen = "") => {
    const known = forms.names[column];
    // The reader spells a component in its own way.
    const options = chosen && !known.includes(chosen) ? [...known, chosen] : known;
    return kind.narrows && (chosen || known.length > 1) ? menu([["", "All"], ...options], chosen) : undefined;
  };
  const component = narrowing("component", names.component?.[0]);
  const department = context.caller.department
    ? undefined
    : narrowing("department", isNarrowed ? names.department?.[0] : "");
  const date = (value = "") => (kind.has_dates ? h("input", { type: "date", value }) : undefined);
  const [first, last] = [date(when[0]?.first_date), date(when[0]?.last_date)];
  const reason = h("input", { value: note, maxlength: 200 });
  const fields = [
    component && field("Only these classes", component),
    department && field("Only this department's", department),
    first && field("First date", first),
    last && field("Last date", last),
  ];
  const element = h(
    "details",
    { open: [component, department, first, last, reason].some((it) => it?.value) },
    h("summary", "quiet", "More choices"),
    h("div", "stack more-choices", h("div", "fields", fields), field("Reason", reason, "For whoever comes next.")),
  );
  const read = () => ({
    component: component?.value,
    department: department?.value,
    dates: { first_date: first?.value ?? "", last_date: last?.value ?? "", weeks: when[0]?.weeks ?? "" },
    note: reason.value,
  });
  return { element, read };
}

/**
 * One kind's sentence, filled in from a statement.
 * @param {Context} context
 * @param {Forms} forms
 * @param {Kind} kind
 * @param {Statement} statement
 * @param {(statement: Statement) => void} redraw
 */
function sentence(context, forms, kind, statement, redraw) {
  const labelled = (/** @type {string} */ label) =>
    forms.subjects.find((it) => it.label === label) ?? forms.subjects[0];
  const subject = subjectOf(forms, kind, statement.names) ?? labelled(kind.subjects[0]);
  const [column] = subject.columns;
  const fewest = column === "section" || (column === "course" && !kind.narrows) ? kind.fewest : 1;
  const given = (statement.names[column] ?? []).filter((name) => name !== "*");
  const names = subject.is_all ? undefined : namesBlank(subject.label, forms.names[column], given, fewest);
  const about = menu(kind.subjects, subject.label, {
    "aria-label": "About",
    "data-key": "about",
    onchange: () => {
      const { columns, is_all } = labelled(about.value);
      redraw({ ...read(), names: Object.fromEntries(columns.map((it) => [it, is_all ? ["*"] : []])) });
    },
  });
  const has = (/** @type {string} */ blank) => kind.parts.some((part) => part.blank === blank);
  const strength = strengthBlank(statement.penalty);
  const when = has("when") ? whenBlank(statement.when[0]) : undefined;
  const rooms = has("rooms") ? namesBlank("Room to avoid", forms.names.room, statement.rooms, 1) : undefined;
  const numbered = kind.parts.filter((part) => part.blank === "number");
  const numbers = numbered.map((part, at) => numberBlank(part, statement.values[at], at));
  const more = moreChoices(context, forms, kind, statement);
  /** @type {Record<string, import("../kit/dom.js").Leaf | import("../kit/dom.js").Leaf[]>} */
  const blanks = {
    who: [about, names?.element],
    classes: [h("span", {}, "The classes of"), about, names?.element],
    must: column === "room" ? h("span", {}, "must") : strength.element,
    meet: h("span", {}, subject.verb),
    when: when?.element,
    rooms: rooms?.element,
  };
  const piece = (/** @type {Kind["parts"][0]} */ part) =>
    part.blank === "text"
      ? part.text.split(" ").map((word) => word && h("span", {}, word))
      : (numbers[numbered.indexOf(part)]?.element ?? blanks[part.blank]);

  /** @returns {Statement} */
  function read() {
    const { component, department, dates, note } = more.read();
    // A department's rule on everyone counts only its own classes.
    const owner = subject.is_all && context.caller.department ? context.caller.department : department;
    const narrowed =
      column === "room" ? {} : { ...(component && { component: [component] }), ...(owner && { department: [owner] }) };
    return {
      kind: kind.usual.kind,
      penalty: column === "room" ? null : strength.read(),
      values: numbers.flatMap((it) => it.read()),
      names: { ...narrowed, ...Object.fromEntries(subject.columns.map((it) => [it, names?.read() ?? ["*"]])) },
      rooms: rooms?.read() ?? [],
      when: when ? [{ ...when.read(), ...dates }] : [],
      note,
    };
  }

  const hints = h("p", "quiet small", when && `${HINTS.when} `, HINTS.must);
  return { elements: [h("div", "rule-sentence", kind.parts.map(piece)), hints, more.element], read };
}

/**
 * Opens the dialog that adds a rule, or with `handle` changes one.
 * @param {Context} context
 * @param {Partial<Statement>} [start] What is known of it already.
 * @param {string | null} [handle]
 */
export async function ruleDialog(context, start = {}, handle = null) {
  const forms = await call("ShowRuleForms", context.address);
  const offered = forms.kinds.filter((it) => it.subjects.length > 0);
  const named = (/** @type {string | undefined} */ key) => offered.find((it) => it.usual.kind === key);
  const first = named(start.kind) ?? offered.find((it) => subjectOf(forms, it, start.names ?? {})) ?? offered[0];
  if (handle && !subjectOf(forms, first, start.names ?? {})) {
    throw new Error("this rule is about several kinds of thing at once; remove it, and add one for each");
  }
  const body = h("div", "stack");
  /** @type {() => Statement} */
  let read;

  /**
   * @param {Kind} kind
   * @param {Statement} statement
   */
  function draw(kind, statement) {
    const drawn = sentence(context, forms, kind, statement, (changed) => draw(kind, changed));
    read = drawn.read;
    fill(body, drawn.elements);
  }

  function changeKind() {
    const [kind, { names, penalty, note }] = [named(kinds.value) ?? first, read()];
    const isChosen = Object.values(names).flat().length > 0 && subjectOf(forms, kind, names);
    draw(kind, { ...kind.usual, names: isChosen ? names : {}, rooms: names.room ?? [], penalty, note });
  }

  const option = ({ usual, title } = first) =>
    h("option", { value: usual.kind, selected: usual === first.usual }, title);
  const group = (/** @type {string} */ label) =>
    h(
      "optgroup",
      { label },
      offered.filter((it) => it.heading === label).map((it) => option(it)),
    );
  const kinds = h("select", { onchange: changeKind }, [...new Set(offered.map((it) => it.heading))].map(group));
  draw(first, { ...first.usual, ...start });
  ask(handle ? "Change the rule" : "Add a rule", [field("Kind of rule", kinds), body], "Save the rule", () =>
    changeRules(context, { remove: handle, add: [read()] }),
  );
}
