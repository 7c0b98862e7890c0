// Links into the week view.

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
