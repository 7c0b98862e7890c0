// Links into the week view, and to the rules.

import { h } from "../kit/dom.js";
import { href, within } from "../route.js";

/** @param {string} section */
export function sectionLink(section) {
  return h("a", { href: href(within("week", { section })) }, section);
}

/**
 * @param {string} by
 * @param {string} name
 */
export function weekLink(by, name) {
  return name !== "" && h("a", { href: href(within("week", { by, name })) }, name);
}

/**
 * Links to the rules of a section, a person, a room or the like, and to adding one.
 * @param {string} by
 * @param {string} name
 */
export function ruleLinks(by, name) {
  const link = (/** @type {string} */ label, show = "") =>
    h("a", { href: href(within("rules", { by, name, show })) }, label);
  return h("div", "row", link("Add a rule", "add"), link("See its rules"));
}
