// Making a term public, and private again.

import { call } from "../api.js";
import { publicAddress } from "../kit/addresses.js";
import { ask, button } from "../kit/controls.js";
import { offerToCopy } from "../kit/copy.js";
import { h } from "../kit/dom.js";
import { badge } from "../kit/feedback.js";
import { card } from "../kit/layout.js";
import { refresh } from "../route.js";

const SHOWN =
  "Anyone who can reach this server finds the published classes with their times, rooms and instructors, and subscribes to them. Nothing about a student is shown.";

/**
 * @param {import("../context.js").Context} context
 * @param {boolean} isPublic
 */
export function publicCard({ term, may, publications }, isPublic) {
  if (!isPublic && !may("manage")) return null;
  const address = publicAddress({ view: "find", term });
  const set = (/** @type {boolean} */ is_public) => call("SetPublic", { term, is_public }).then(refresh);
  const close = () =>
    ask(
      "Make it private?",
      [h("p", {}, "The public page and its calendars stop. Personal links go on working.")],
      "Make it private",
      () => set(false),
    );
  const actions = isPublic
    ? [
        h("a", { class: "button", href: address, target: "_blank" }, "Open the public page"),
        button("Copy its address", () =>
          offerToCopy("Address of the public page", address, "Put it on your site, or send it to everyone."),
        ),
        may("manage") && button("Make it private", close, { kind: "danger" }),
      ]
    : [
        button("Make it public", () => set(true), { disabled: !publications.length }),
        !publications.length && h("span", "quiet", "Publish a timetable first."),
      ];
  const about = h("p", "quiet", isPublic ? SHOWN : `If it is public: ${SHOWN.replace("A", "a")}`);
  return card(
    "Public page",
    isPublic ? badge("good", "Public") : badge("plain", "Private"),
    h("div", "inset stack", about, h("div", "row", actions)),
  );
}
