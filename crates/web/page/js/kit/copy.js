// Handing over a link or a token.

import { button, dialog } from "./controls.js";
import { h } from "./dom.js";
import { toast } from "./feedback.js";

/**
 * Shows a secret, such as a link or a token, ready to be copied.
 * @param {string} title
 * @param {string} text
 * @param {import("./dom.js").Child} advice
 */
export function offerToCopy(title, text, advice) {
  /** @type {HTMLInputElement} */
  const input = h("input", { readonly: true, value: text, "aria-label": title, onfocus: () => input.select() });
  const copy = async (/** @type {() => void} */ close) => {
    input.select();
    // A page that is not served over TLS has no `clipboard`.
    await (navigator.clipboard?.writeText(text) ?? Promise.reject()).catch(() => {
      if (!document.execCommand("copy")) throw new Error("the browser would not copy it; select it, and press Ctrl+C");
    });
    close();
    toast("Copied.");
  };
  dialog(title, (close) => [
    input,
    h("div", "quiet stack", advice),
    h(
      "div",
      "row",
      button("Copy", () => copy(close), { kind: "primary" }),
      button("Close", close),
    ),
  ]);
}
