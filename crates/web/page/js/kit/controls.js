// Buttons, fields, forms and dialogs.

import { classes, fill, h } from "./dom.js";
import { complain, explain, isAbort, notice } from "./feedback.js";
import { icon } from "./icons.js";

/** @typedef {import("./dom.js").Child} Child */
/** @typedef {import("./dom.js").Attributes} Attributes */

/**
 * A button that cannot be pressed again while its action runs, and that reports the action's failure.
 * @param {string} label
 * @param {() => unknown} action
 * @param {{kind?: string, sign?: import("./icons.js").IconName, key?: string, signOnly?: boolean, disabled?: boolean, title?: string}} [options]
 */
export function button(label, action, options = {}) {
  const { kind, sign, key, signOnly, disabled, title } = options;
  const attributes = {
    type: "button",
    class: classes("button", kind),
    disabled,
    title: title ?? (signOnly && label),
    "aria-label": signOnly && label,
    "aria-keyshortcuts": key,
    "data-key": `button ${label}`,
    onclick: (/** @type {{currentTarget: HTMLElement}} */ event) =>
      whileBusy(event.currentTarget, action).catch(complain),
  };
  const hint = key && h("kbd", { "aria-hidden": true }, key);
  return h("button", attributes, sign && icon(sign), !signOnly && h("span", {}, label), hint);
}

/**
 * @param {HTMLElement} element
 * @param {() => unknown} action
 */
async function whileBusy(element, action) {
  if (element.hasAttribute("aria-busy")) return;
  element.setAttribute("aria-busy", "true");
  try {
    await action();
  } finally {
    element.removeAttribute("aria-busy");
  }
}

/**
 * @param {string} label
 * @param {string} href
 * @param {string} [kind]
 */
export function linkButton(label, href, kind) {
  return h("a", { class: classes("button", kind), href }, label);
}

/**
 * @param {string} label
 * @param {HTMLElement} control
 * @param {string} [hint]
 */
export function field(label, control, hint) {
  return h("label", "field", h("span", {}, label), control, hint && h("small", "quiet small", hint));
}

/**
 * @param {(string | [value: string, label: string])[]} options
 * @param {string} chosen
 * @param {Attributes} [attributes]
 */
export function menu(options, chosen, attributes = {}) {
  const pairs = options.map((option) => (typeof option === "string" ? [option, option] : option));
  return h(
    "select",
    attributes,
    pairs.map(([value, label]) => h("option", { value, selected: value === chosen }, label)),
  );
}

/**
 * @param {string} label
 * @param {(query: string) => void} search
 * @param {string} [value]
 */
export function searchBox(label, search, value = "") {
  const attributes = { type: "search", placeholder: label, "aria-label": label, "data-key": "search", value };
  /** @type {HTMLInputElement} */
  const input = h("input", { ...attributes, oninput: () => search(input.value) });
  return input;
}

/**
 * One of several exclusive choices, each with a line that explains it.
 * @param {string} name
 * @param {[value: string, label: string, detail: string]} choice
 * @param {boolean} checked
 */
export function choice(name, [value, label, detail], checked) {
  const input = h("input", { type: "radio", name, value, checked });
  return h("label", "check choice", input, h("span", {}, h("b", {}, label), h("small", {}, detail)));
}

/**
 * A form that shows the server's refusal beside its fields, and keeps what was typed.
 * @param {Child[]} fields
 * @param {string} label Of the button that sends it.
 * @param {(value: (name: string) => string) => unknown} submit
 * @param {() => void} [cancel]
 */
export function form(fields, label, submit, cancel) {
  const refusal = h("div", { role: "alert", hidden: true });
  const send = h("button", "button primary", label);
  const element = h("form", "stack", ...fields, refusal, h("div", "row", send, cancel && button("Cancel", cancel)));
  element.addEventListener("submit", async (event) => {
    event.preventDefault();
    const data = new FormData(element);
    refusal.hidden = true;
    try {
      await whileBusy(send, () => submit((name) => String(data.get(name) ?? "").trim()));
    } catch (error) {
      if (isAbort(error)) return;
      fill(refusal, notice("bad", explain(error)));
      refusal.hidden = false;
    }
  });
  return element;
}

/**
 * Opens a dialog over the page. Escape closes it.
 * @param {string} title
 * @param {(close: () => void) => Child} content
 */
export function dialog(title, content) {
  /** @type {HTMLDialogElement} */
  const element = h("dialog", { "aria-label": title, onclose: () => element.remove() });
  element.append(
    h(
      "div",
      "stack",
      h("h2", {}, title),
      content(() => element.close()),
    ),
  );
  document.body.append(element);
  element.showModal();
}

/**
 * Asks before doing something.
 * @param {string} title
 * @param {Child[]} fields
 * @param {string} label
 * @param {Parameters<typeof form>[2]} action
 */
export function ask(title, fields, label, action) {
  dialog(title, (close) => {
    const submit = async (/** @type {(name: string) => string} */ value) => {
      await action(value);
      close();
    };
    return form(fields, label, submit, close);
  });
}
