// Building elements. Text only ever becomes a text node, so nothing that users wrote can become markup.

/** @typedef {Node | string | number | false | null | undefined} Leaf */
/** @typedef {Leaf | Leaf[] | (Leaf | Leaf[])[]} Child */
/**
 * Attributes by name. `onclick` and the like are listeners, `--name` is a CSS variable, and what is false or absent
 * is left out.
 * @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => void)>} Attributes
 */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes | string} [attributes] A string is the class.
 * @param {Child[]} children
 */
export function h(tag, attributes = {}, ...children) {
  return dress(document.createElement(tag), attributes, children);
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Attributes | string} [attributes]
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return dress(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @template {HTMLElement | SVGElement} E
 * @param {E} element
 * @param {Attributes | string} attributes
 * @param {Child[]} children
 */
function dress(element, attributes, children) {
  for (const [name, value] of Object.entries(typeof attributes === "string" ? { class: attributes } : attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (value === false || value === null || value === undefined) continue;
    else if (name.startsWith("--")) element.style.setProperty(name, String(value));
    else element.setAttribute(name, value === true && !name.startsWith("aria-") ? "" : String(value));
  }
  append(element, children);
  return element;
}

/**
 * @param {Element} element
 * @param {Child[]} children
 */
function append(element, children) {
  for (const child of children.flat(2)) {
    if (child instanceof Node) element.append(child);
    else if (child || child === 0) element.append(String(child));
  }
}

/**
 * Replaces what an element holds. The focus and the scrolling stay with the elements of the same `data-key`.
 * @param {Element} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  const focused = element.contains(document.activeElement) && document.activeElement?.getAttribute("data-key");
  const scrolled = [...element.querySelectorAll("[data-scrolls]")].map((it) => ({
    key: it.getAttribute("data-key") ?? "",
    top: it.scrollTop,
    left: it.scrollLeft,
  }));
  element.replaceChildren();
  append(element, children);
  for (const { key, top, left } of scrolled) keyed(element, key)?.scrollTo(left, top);
  if (focused) keyed(element, focused)?.focus({ preventScroll: true });
}

/**
 * @param {Element} within
 * @param {string} key
 * @returns {HTMLElement | null}
 */
export function keyed(within, key) {
  return within.querySelector(`[data-key="${CSS.escape(key)}"]`);
}

/** @param {string} id One that index.html has. */
export function part(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {(string | false | null | undefined)[]} names */
export function classes(...names) {
  return names.filter(Boolean).join(" ");
}

/**
 * Whether a key belongs to a field or a dialog, and so is no shortcut.
 * @param {KeyboardEvent} event
 */
export function isTyping(event) {
  return event.target instanceof Element && event.target.closest("input, select, dialog") !== null;
}
