// Telling the user what happened: toasts, notices, badges, and the states of a view with nothing to show.

import { h, part } from "./dom.js";
import { icon } from "./icons.js";
import { sentence } from "./words.js";

/** @typedef {import("./dom.js").Child} Child */
/** @typedef {"good" | "warn" | "bad" | "info"} Tone */

const TOAST_MILLISECONDS = 5000;

/** Each tone has a sign of its own, so that none rests on colour. */
const SIGNS = /** @type {const} */ ({ good: "check", warn: "info", bad: "alert", info: "info" });

/** @param {string} text */
export function toast(text) {
  const element = h("div", "toast", icon("check"), text);
  part("toasts").replaceChildren(element);
  setTimeout(() => element.remove(), TOAST_MILLISECONDS);
}

/**
 * Shows an error until it is dismissed.
 * @param {unknown} error
 */
export function complain(error) {
  if (isAbort(error)) return;
  const dismiss = h(
    "button",
    { class: "button bare", "aria-label": "Dismiss", onclick: () => element.remove() },
    icon("cross"),
  );
  /** @type {HTMLElement} */
  const element = h(
    "div",
    { class: "toast bad", role: "alert" },
    icon("alert"),
    h("span", {}, explain(error)),
    dismiss,
  );
  part("toasts").replaceChildren(element);
}

/** @param {unknown} error */
export function isAbort(error) {
  return error instanceof DOMException && error.name === "AbortError";
}

/** @param {unknown} error */
export function explain(error) {
  return quoting(sentence(error instanceof Error ? error.message : String(error)));
}

/**
 * A message whose `quoted` parts are set apart.
 * @param {string} text
 */
export function quoting(text) {
  return text.split(/`([^`]*)`/).map((piece, index) => (index % 2 ? h("code", {}, piece) : piece));
}

/**
 * @param {Tone} tone
 * @param {Child[]} content
 */
export function notice(tone, ...content) {
  return h("div", `notice ${tone}`, icon(SIGNS[tone]), h("div", {}, ...content));
}

/**
 * @param {Tone | "plain"} tone
 * @param {string} text
 * @param {import("./icons.js").IconName | null} [sign]
 */
export function badge(tone, text, sign = tone === "plain" || tone === "info" ? null : SIGNS[tone]) {
  return h("span", `badge ${tone}`, sign && icon(sign), text);
}

/**
 * What stands in place of content that there is none of.
 * @param {import("./icons.js").IconName} sign
 * @param {string} title
 * @param {Child} text
 * @param {import("./dom.js").Leaf[]} actions
 */
export function empty(sign, title, text, ...actions) {
  const offered = actions.some(Boolean) && h("div", "row", actions);
  return h("div", "state", icon(sign), h("h2", {}, title), h("p", "quiet", text), offered);
}

/** @param {string} text */
export function loading(text) {
  return h("div", { class: "state quiet", role: "status" }, h("span", "spinner"), text);
}
