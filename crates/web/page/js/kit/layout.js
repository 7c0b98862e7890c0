// The parts that views are made of.

import { h } from "./dom.js";
import { signed } from "./words.js";

/** @typedef {import("./dom.js").Child} Child */
/** @typedef {import("./dom.js").Leaf} Leaf */

/**
 * @param {string} title
 * @param {Child} about
 * @param {Leaf[]} actions
 */
export function heading(title, about, ...actions) {
  return h("div", "heading", h("div", {}, h("h1", {}, title), h("p", "quiet", about)), h("div", "row", actions));
}

/**
 * @param {string} title
 * @param {Child} aside What stands beside the title.
 * @param {Child[]} content
 */
export function card(title, aside, ...content) {
  const beside = typeof aside === "string" ? h("span", "quiet small", aside) : aside;
  return h("section", "card", h("header", {}, h("h2", {}, title), beside), ...content);
}

/** @param {([name: string, value: string, after?: string] | false)[]} entries */
export function figures(entries) {
  const figure = (/** @type {typeof entries[0]} */ entry) =>
    entry && h("div", {}, h("dt", {}, entry[0]), h("dd", {}, entry[1], entry[2] && h("small", {}, ` ${entry[2]}`)));
  return h("dl", "figures", entries.map(figure));
}

/**
 * Named values. Those that are empty are left out.
 * @param {[name: string, value: Child][]} entries
 */
export function facts(entries) {
  const known = entries.filter(([, value]) => (Array.isArray(value) ? value.length : value));
  return h(
    "dl",
    "facts",
    known.map(([name, value]) => [h("dt", {}, name), h("dd", {}, value)]),
  );
}

/** @param {number} share From 0 to 1. */
export function bar(share) {
  return h("div", { class: "bar", "--share": share });
}

/**
 * A difference in something of which less is better, unless `moreIsBetter`.
 * @param {number} value
 * @param {boolean} [moreIsBetter]
 */
export function difference(value, moreIsBetter = false) {
  return h("span", value === 0 ? "quiet" : value > 0 === moreIsBetter ? "better" : "worse", signed(value));
}

/**
 * @param {[label: string, href: string, isCurrent: boolean][]} links
 */
export function segments(links) {
  const link = (/** @type {typeof links[0]} */ [label, href, isCurrent]) =>
    h("a", { href, "aria-current": isCurrent, "data-key": `segment ${label}` }, label);
  return h("nav", { class: "segments", "aria-label": links.map(([label]) => label).join(", ") }, links.map(link));
}

/** @param {Leaf[]} items */
export function commas(items) {
  return items.flatMap((item, index) => (index ? [", ", item] : [item]));
}
