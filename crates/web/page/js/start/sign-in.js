// Asking for a token.

import { call, setToken } from "../api.js";
import { publicAddress } from "../kit/addresses.js";
import { field, form } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { notice } from "../kit/feedback.js";
import { refresh } from "../route.js";

/** @param {boolean} wasRefused */
export function signIn(wasRefused) {
  const input = h("input", {
    type: "password",
    name: "token",
    required: true,
    autocomplete: "current-password",
    pattern: "\\s*[!-~]+\\s*",
  });
  const fields = [
    h("h1", {}, "Sign in"),
    wasRefused && notice("bad", "That token is not known here, or it has been revoked."),
    field(
      "Token",
      input,
      "The registrar's office gives them out. The first is in the file named token, in the server's data folder.",
    ),
    h("label", "check", h("input", { type: "checkbox", name: "lasting" }), "Stay signed in on this computer"),
  ];
  const signingIn = form(fields, "Sign in", (value) => {
    setToken(value("token"), value("lasting") !== "");
    return refresh();
  });
  const card = h("div", { class: "card inset sign-in stack", onshown: () => input.focus() }, signingIn);
  const offer = h(
    "a",
    { class: "button", href: publicAddress({ view: "terms" }) },
    "See the timetable without signing in",
  );
  // Signing in says what is wrong with the server, if something is.
  call("ListPublicTerms").then(
    (terms) => terms.length && card.append(offer),
    () => {},
  );
  return card;
}
