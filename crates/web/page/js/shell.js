// The two bars at the top of the page.

import { setToken, token } from "./api.js";
import { isDraft, timetableChoices } from "./context.js";
import { step } from "./edit/draft.js";
import { button, menu } from "./kit/controls.js";
import { h } from "./kit/dom.js";
import { badge } from "./kit/feedback.js";
import { icon } from "./kit/icons.js";
import { enumWord, number } from "./kit/words.js";
import { go, here, href, within } from "./route.js";
import { unstage } from "./start/staging.js";
import { isOffered, TERM_VIEWS } from "./views/index.js";

/** @typedef {import("./context.js").Context} Context */

async function signOut() {
  setToken(null);
  await unstage();
  await go({ view: "terms" });
}

/** @param {Context} context */
function termPicker(context) {
  const picker = menu(timetableChoices(context), context.timetable, {
    "aria-label": "Timetable",
    "data-key": "timetable",
    onchange: () => go({ ...here(), timetable: picker.value }),
  });
  const slash = () => h("span", { class: "wide-only", "aria-hidden": true }, "/");
  return [slash(), h("span", "term-name", context.term), slash(), picker];
}

/**
 * The ways out of a term.
 * @param {import("./types.js").CallerInfo} caller
 * @param {string} kind Their class.
 */
function exits(caller, kind) {
  return [
    h("a", { class: `button bare ${kind}`, href: "#terms" }, "Terms"),
    caller.permissions.includes("manage") &&
      h("a", { class: `button bare ${kind}`, href: "#operations" }, "Operations"),
    token() && button("Sign out", signOut, { kind: `bare ${kind}` }),
  ];
}

/**
 * @param {import("./types.js").CallerInfo} [caller]
 * @param {Context} [context]
 */
export function masthead(caller, context) {
  const logo = h("img", { src: "page/icon.svg", alt: "", width: 22, height: 22 });
  const role = caller && (caller.department || enumWord(caller.role).toLowerCase());
  return h(
    "div",
    "masthead",
    h("a", { class: "brand", href: "#terms", "aria-label": "timeweave: all terms" }, logo, h("span", {}, "timeweave")),
    context && termPicker(context),
    h("span", "push"),
    caller && h("span", "who", [...new Set([caller.name, role])].join(" · ")),
    // On a phone a term's menu has them.
    caller && exits(caller, context ? "wide-only" : ""),
  );
}

/** @param {Context} context */
export function toolbar(context) {
  const { info, summary } = context.overview;
  // Before a first solve, every section would count as a problem.
  const problems = summary.placed && summary.unplaced + summary.violations;
  const tab = (/** @type {typeof TERM_VIEWS[0]} */ view) => [
    view.startsGroup && h("hr"),
    h(
      "a",
      {
        href: href(within(view.name)),
        "aria-current": view.name === context.route.view && "page",
        "data-key": `tab ${view.name}`,
      },
      view.title,
      view.name === "problems" && problems > 0 && badge("bad", number(problems), null),
    ),
  ];
  const steps = context.may("schedule") &&
    isDraft(context.timetable) && [
      button("Undo", () => step(context, "Undo"), {
        kind: "bare",
        signOnly: true,
        sign: "undo",
        disabled: !info.undoable,
        title: "Undo (Ctrl+Z)",
      }),
      button("Redo", () => step(context, "Redo"), {
        kind: "bare",
        signOnly: true,
        sign: "redo",
        disabled: !info.redoable,
        title: "Redo (Ctrl+Shift+Z)",
      }),
    ];
  const tabs = TERM_VIEWS.filter((view) => isOffered(view, context)).map(tab);
  const toggle = () => opener.setAttribute("aria-expanded", String(opener.ariaExpanded !== "true"));
  /** @type {HTMLElement} */
  const opener = h(
    "button",
    { type: "button", class: "button bare opener narrow-only", "aria-expanded": "false", onclick: toggle },
    icon("menu"),
    h("span", {}, "Menu"),
    h("b", {}, TERM_VIEWS.find((view) => view.name === context.route.view)?.title),
  );
  return h(
    "div",
    "toolbar",
    opener,
    h("nav", { class: "tabs", "aria-label": "Views" }, tabs),
    h("div", "exits narrow-only", exits(context.caller, "")),
    steps,
  );
}
