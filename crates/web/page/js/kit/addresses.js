// The addresses that are handed to people who have no token.

import { href } from "../route.js";

/** @param {import("../route.js").Route} route A view of the public page. */
export function publicAddress(route) {
  return new URL(`public${href(route)}`, location.href).href;
}

/**
 * The secret stands after the `#`, so that it reaches no log of requests.
 * @param {string} key
 */
export function personalAddress(key) {
  return publicAddress({ view: "me", key });
}

/**
 * The calendar of a public week. The same choice always gives the same address.
 * @param {{term: string, by?: string, name?: string, sections?: string[]}} week
 */
export function publicCalendar({ term, by, name = "", sections = [] }) {
  const whose = by ? Object.entries({ by, name }) : [...new Set(sections)].sort().map((it) => ["section", it]);
  // Not every calendar program takes `+` for a space.
  const query = [["term", term], ...whose].map(([key, value]) => `${key}=${encodeURIComponent(value)}`).join("&");
  return new URL(`calendars/public/week.ics?${query}`, location.href).href;
}

/**
 * The form of an address that opens a calendar program.
 * @param {string} address
 */
export function webcal(address) {
  return address.replace(/^https?:/, "webcal:");
}
