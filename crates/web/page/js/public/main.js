// Starts the page for people who have no token, and draws the view that the address names.

import { call, Refusal } from "../api.js";
import { button, linkButton } from "../kit/controls.js";
import { fill, h, part } from "../kit/dom.js";
import { empty, explain } from "../kit/feedback.js";
import { heading } from "../kit/layout.js";
import { enableSkipLink } from "../kit/skip.js";
import { here, href, note, refresh, startRouting } from "../route.js";
import { findView } from "./find.js";
import { personalView } from "./personal.js";
import { publicWeekView } from "./week.js";

/** Ends the requests and listeners of the view that is being left. */
let visit = new AbortController();

/** @param {AbortSignal} signal */
async function termsView(signal) {
  const terms = await call("ListPublicTerms", {}, signal);
  if (terms.length === 1) {
    note({ view: "find", term: terms[0] });
    return findView(terms[0], signal);
  }
  const links = terms.map((term) => h("li", {}, h("a", { href: href({ view: "find", term }) }, term)));
  const about = terms.length ? "Choose a term." : "None is public at present.";
  return h("div", "page narrow", heading("Timetables", about), h("ul", "chips", links));
}

/**
 * @param {import("../route.js").Route} route
 * @param {AbortSignal} signal
 */
function build(route, signal) {
  if (route.view === "me") return personalView(route.key ?? "", signal);
  if (!route.term) return termsView(signal);
  return route.view === "week" ? publicWeekView(route.term, route, signal) : findView(route.term, signal);
}

/** @param {unknown} error */
function failure(error) {
  // Anything else is a fault of the page itself.
  if (!(error instanceof Refusal)) console.error(error);
  const actions = [button("Try again", refresh), linkButton("Public timetables", "#terms")];
  const content = empty("alert", "This could not be shown", explain(error), ...actions);
  return h("div", { role: "alert" }, h("h1", "unseen", "Timetable"), content);
}

function masthead() {
  const { term } = here();
  const logo = h("img", { src: "page/icon.svg", alt: "", width: 22, height: 22 });
  return h(
    "div",
    "masthead",
    h("a", { class: "brand", href: "#terms" }, logo, "Timetables"),
    h("span", "push"),
    term && h("a", { class: "button bare", href: href({ view: "find", term }) }, "Search"),
  );
}

async function draw() {
  visit.abort();
  visit = new AbortController();
  const [{ signal }, view] = [visit, part("view")];
  view.setAttribute("aria-busy", "true");
  const content = await build(here(), signal).catch((error) => (signal.aborted ? null : failure(error)));
  if (!content || signal.aborted) return;
  fill(part("shell"), masthead());
  fill(view, content);
  document.title = `${view.querySelector("h1")?.textContent} · timetable`;
  view.removeAttribute("aria-busy");
  view.scrollTo(0, 0);
  scrollTo(0, 0);
}

enableSkipLink();
startRouting(draw);
