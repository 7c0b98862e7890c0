// The controls that stand in the blanks of a rule's sentence.

import { button, menu } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { DAYS, isInPeriods, LETTERS, PERIODS, periodOf } from "../kit/times.js";
import { byName } from "../kit/words.js";

/** @typedef {import("../types.js").Stretch} Stretch */

/** More names than this are typed, and not picked from a menu. */
const LONGEST_MENU = 100;

/**
 * One or more names.
 * @param {string} label
 * @param {string[]} known
 * @param {string[]} chosen
 * @param {number} fewest How many boxes it starts with.
 */
export function namesBlank(label, known, chosen, fewest) {
  const sorted = [...known].sort(byName);
  const isTyped = known.length > LONGEST_MENU || chosen.some((name) => !known.includes(name));
  const id = `rule-names-${label.replace(/\W/g, "-")}`;
  /** @type {(HTMLInputElement | HTMLSelectElement)[]} */
  const boxes = [];
  const more = button(`Another ${label.toLowerCase()}`, () => add("").focus(), {
    kind: "bare",
    sign: "plus",
    signOnly: true,
  });
  const options = isTyped ? sorted.map((value) => h("option", { value })) : [];
  const element = h("span", "blank", more, isTyped && h("datalist", { id }, options));

  /** @param {string} value */
  function add(value) {
    const attributes = { "aria-label": boxes.length ? `${label} ${boxes.length + 1}` : label, required: !boxes.length };
    const box = isTyped
      ? h("input", { ...attributes, list: id, value, autocomplete: "off", placeholder: "Type to search" })
      : menu([["", "Choose…"], ...sorted], value, attributes);
    more.before(...(boxes.length ? [h("span", {}, "and")] : []), box);
    boxes.push(box);
    return box;
  }

  for (let at = 0; at < Math.max(chosen.length, fewest); at++) add(chosen[at] ?? "");
  return { element, read: () => [...new Set(boxes.map((box) => box.value.trim()).filter(Boolean))] };
}

/**
 * Some days, some hours, or both.
 * @param {Partial<Stretch>} [stretch]
 */
export function whenBlank(stretch = {}) {
  const days = DAYS.map((day, at) =>
    h("input", { type: "checkbox", checked: stretch.days?.includes(LETTERS[at]), "aria-label": day }),
  );
  const end = (/** @type {string} */ label, value = "") =>
    isInPeriods()
      ? h("input", {
          type: "number",
          min: 0,
          max: periodOf(PERIODS.end - 1),
          "aria-label": label,
          value: value.replace("period ", ""),
        })
      : h("input", { type: "time", "aria-label": label, value });
  const [from, to] = [end("From", stretch.start), end("To", stretch.end)];
  const unit = isInPeriods() ? "period " : "";
  const picker = days.map((box, at) => h("label", "check", box, DAYS[at].slice(0, 3)));
  const element = [
    h("span", { class: "blank days", role: "group", "aria-label": "Days" }, "on", picker),
    h("span", "blank", `from ${unit}`, from, `to ${unit}`, to),
  ];
  const read = () => ({
    days: [...LETTERS].filter((_, at) => days[at].checked).join(""),
    start: from.value && unit + from.value,
    end: to.value && unit + to.value,
  });
  return { element, read };
}

/**
 * @param {import("../types.js").RulePart} part
 * @param {number | undefined} value
 * @param {number} place Among the numbers of its sentence.
 */
export function numberBlank({ text, least, most, is_optional }, value, place) {
  const unit = text === "per cent" ? text : `${text}s`;
  const label = `Number of ${unit}${place ? ` ${place + 1}` : ""}`;
  const box = h("input", { type: "number", min: least, max: most, required: !is_optional, value, "aria-label": label });
  return { element: h("span", "blank", box, unit), read: () => (box.value === "" ? [] : [Number(box.value)]) };
}

/** @param {number | null} penalty */
export function strengthBlank(penalty) {
  /** @type {[string, string][]} */
  const usual = [
    ["", "must"],
    ["20", "should (it matters a lot)"],
    ["5", "should"],
    ["1", "should (it matters a little)"],
  ];
  const chosen = String(penalty ?? "");
  if (!usual.some(([value]) => value === chosen)) usual.push([chosen, "should (as much as before)"]);
  const element = menu(usual, chosen, { "aria-label": "Must or should", class: "strength" });
  return { element, read: () => (element.value ? Number(element.value) : null) };
}
