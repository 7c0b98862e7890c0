// Starts the page, and draws the view that the address names.

import { call, Refusal, setToken, token } from "./api.js";
import { openTerm } from "./context.js";
import { undoOnKey } from "./edit/draft.js";
import { button, linkButton } from "./kit/controls.js";
import { fill, h, part } from "./kit/dom.js";
import { empty, explain, isAbort, loading } from "./kit/feedback.js";
import { enableSkipLink } from "./kit/skip.js";
import { here, href, refresh, startRouting } from "./route.js";
import { masthead, toolbar } from "./shell.js";
import { acceptDrops } from "./start/drop.js";
import { signIn } from "./start/sign-in.js";
import { GENERAL_VIEWS, isOffered, TERM_VIEWS } from "./views/index.js";

/** A view that takes longer than this gives way to a sign of waiting. */
const PATIENCE_MILLISECONDS = 400;

/** Ends the requests and listeners of the view that is being left. */
let visit = new AbortController();
/** @type {import("./types.js").CallerInfo | undefined} */
let caller;
let shownView = "";

/**
 * @param {import("./route.js").Route} route
 * @param {AbortSignal} signal
 */
async function build(route, signal) {
  const who = await call("GetCaller", {}, signal);
  caller = who;
  /** @type {import("./context.js").Visit} */
  const base = { route, signal, caller: who, may: (permission) => who.permissions.includes(permission) };
  const general = GENERAL_VIEWS.find((view) => view.name === route.view);
  if (general && isOffered(general, base)) {
    return { title: general.title, shell: [masthead(who)], content: await general.draw(base) };
  }
  const view = TERM_VIEWS.find((it) => it.name === route.view);
  if (!view || !route.term || !isOffered(view, base)) {
    throw new Refusal(404, "there is no such page, or your token does not open it");
  }
  const context = await openTerm(base, route.term);
  const content = await view.draw(context);
  undoOnKey(context);
  return { title: `${view.title} · ${route.term}`, shell: [masthead(who, context), toolbar(context)], content };
}

/** @param {unknown} error */
function failure(error) {
  if (error instanceof Refusal && error.status === 401) {
    const wasRefused = token() !== null;
    setToken(null);
    caller = undefined;
    return { title: "Sign in", shell: [masthead()], content: signIn(wasRefused) };
  }
  // Anything else is a fault of the page itself.
  if (!(error instanceof Refusal)) console.error(error);
  const { term, timetable } = here();
  const back =
    term && timetable
      ? linkButton(`Open ${term}`, href({ view: "overview", term }))
      : linkButton("All terms", "#terms");
  const content = empty(
    "alert",
    "This could not be shown",
    explain(error),
    button("Try again", refresh, { kind: "primary" }),
    back,
    (term && caller?.permissions.includes("manage") && linkButton("Open its tables", href({ view: "type", term }))) ||
      null,
  );
  return { title: "Error", shell: [masthead(caller)], content: h("div", { role: "alert" }, content) };
}

async function draw() {
  visit.abort();
  visit = new AbortController();
  const [route, { signal }, view] = [here(), visit, part("view")];
  const isNew = route.view !== shownView;
  view.setAttribute("aria-busy", "true");
  const patience = setTimeout(() => isNew && !signal.aborted && fill(view, loading("Loading…")), PATIENCE_MILLISECONDS);
  const page = await build(route, signal).catch((error) => (isAbort(error) || signal.aborted ? null : failure(error)));
  clearTimeout(patience);
  if (!page || signal.aborted) return;
  document.title = `${page.title} · timeweave`;
  fill(part("shell"), page.shell);
  fill(view, page.content);
  // A view that has nothing to show has no heading of its own.
  if (!view.querySelector("h1")) view.append(h("h1", "unseen", page.title));
  if (isNew) view.scrollTo(0, 0);
  shownView = route.view;
  view.removeAttribute("aria-busy");
  view.firstElementChild?.dispatchEvent(new Event("shown"));
}

acceptDrops(() => caller?.permissions.includes("manage") ?? false);
enableSkipLink();
startRouting(draw);
