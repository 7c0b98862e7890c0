// Where the user is. All of it stands in the address, so that a reload, the back button and a shared link all work.

/**
 * @typedef {object} Route
 * @property {string} view
 * @property {string} [term]
 * @property {string} [timetable]
 * @property {string} [by] The kind of owner whose week is shown.
 * @property {string} [name] That owner.
 * @property {string} [section]
 * @property {string} [date] The date whose meetings are shown.
 * @property {string} [before] The timetable to compare with.
 * @property {string} [run]
 * @property {string} [next] The view in which to open that run's draft, once it has one.
 * @property {string} [show] The part of a view.
 * @property {string} [key] The secret of a personal link.
 * @property {string} [query] What a visitor of the public page has searched for.
 * @property {string} [sections] Those that they have picked.
 */

let draw = async () => {};

/** @returns {Route} */
export function here() {
  const [view, query] = location.hash.slice(1).split("?");
  return { ...Object.fromEntries(new URLSearchParams(query)), view: view || "terms" };
}

/** @param {Route} route */
export function href({ view, ...rest }) {
  const query = new URLSearchParams(Object.entries(rest).filter(([, value]) => value)).toString();
  return `#${view}${query && `?${query}`}`;
}

/**
 * A view of the term and the timetable that are open.
 * @param {string} view
 * @param {Partial<Route>} [more]
 * @returns {Route}
 */
export function within(view, more = {}) {
  const { term, timetable } = here();
  return { view, term, timetable, ...more };
}

/**
 * Goes somewhere, and waits until it is drawn.
 * @param {Route} route
 */
export function go(route) {
  if (href(route) !== location.hash) history.pushState(null, "", href(route));
  return draw();
}

/**
 * Changes the address to match what is already on the screen.
 * @param {Partial<Route>} changes
 */
export function note(changes) {
  history.replaceState(null, "", href({ ...here(), ...changes }));
}

/** Draws the same place again, from what the server has now. */
export function refresh() {
  return draw();
}

/** @param {() => Promise<void>} drawing */
export function startRouting(drawing) {
  draw = drawing;
  addEventListener("hashchange", refresh);
  return refresh();
}
