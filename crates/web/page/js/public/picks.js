// The sections that a visitor has picked. Their browser keeps them, and the server never does.

/** What parts the names in an address. Any other sign may be in a name. */
const BETWEEN = "\n";

/** @param {string} term */
const keyOf = (term) => `timeweave.picks.${term}`;

/** @param {string | null | undefined} text */
export function sectionsIn(text) {
  return text ? text.split(BETWEEN) : [];
}

/** @param {string} term */
export function picksOf(term) {
  return new Set(sectionsIn(localStorage.getItem(keyOf(term))));
}

/**
 * Keeps them, and gives the view of their week.
 * @param {string} term
 * @param {Iterable<string>} picks
 * @returns {import("../route.js").Route}
 */
export function keepPicks(term, picks) {
  const sections = [...picks].sort().join(BETWEEN);
  localStorage.setItem(keyOf(term), sections);
  return { view: "week", term, sections };
}
