// Choosing whose week to see, or finding a section.

import { call } from "../api.js";
import { menu, searchBox } from "../kit/controls.js";
import { fill, h } from "../kit/dom.js";
import { complain } from "../kit/feedback.js";
import { counted, matcher, number } from "../kit/words.js";
import { go, href, within } from "../route.js";
import { followArrow, setTabStop } from "./arrows.js";

/** More than this are found by searching. */
const MOST_LISTED = 300;
const MOST_SECTIONS = 30;

/** @type {Record<string, string>} */
export const OWNER_TITLES = {
  all: "Whole term",
  room: "Room",
  instructor: "Instructor",
  department: "Department",
  course: "Course",
  group: "Student group",
};

/** It lasts while the user looks through what it found. */
let lastSearch = { term: "", by: "", query: "" };

/**
 * @param {import("../context.js").Context} context
 * @param {import("../types.js").Week} week
 */
export function ownerPicker(context, { by, name, owners }) {
  const list = h("nav", {
    class: "owner-list",
    "aria-label": "Weeks",
    "data-key": `owners ${by}`,
    "data-scrolls": true,
  });
  const links = () => [...list.querySelectorAll("a")];
  list.addEventListener("keydown", (event) => followArrow(event, links()));
  let searching = new AbortController();

  /** @param {typeof owners[0]} owner */
  const ownerLink = (owner) =>
    h(
      "a",
      {
        href: href(within("week", { by, name: owner.name })),
        title: owner.name,
        "aria-current": owner.name === name && "page",
        "data-key": `owner ${owner.name}`,
      },
      h("span", {}, owner.name),
      h("small", { title: counted(owner.meetings, "class", "classes") }, owner.meetings),
    );

  /** @param {string} query */
  async function search(query) {
    lastSearch = { term: context.term, by, query };
    searching.abort();
    searching = new AbortController();
    const matches = matcher(query);
    const found = owners.filter((owner) => matches(owner.name));
    const start = Math.max(0, found.findIndex((owner) => owner.name === name) - MOST_LISTED + 50);
    const listed = found.slice(start, start + MOST_LISTED);
    const rest =
      found.length > listed.length &&
      h("p", "quiet small", `Search to find the other ${number(found.length - listed.length)}.`);
    fill(list, listed.map(ownerLink), rest);
    setTabStop(links(), links().find((link) => link.hasAttribute("aria-current")) ?? links()[0]);
    if (!query.trim()) return;
    const sections = await call("ShowSections", { ...context.address, query, most: MOST_SECTIONS }, searching.signal);
    const sectionLinks = sections.map((it) =>
      h(
        "a",
        { href: href(within("week", { by, section: it.name })), title: it.title, tabindex: -1 },
        h("span", {}, it.name),
      ),
    );
    if (sections.length) list.append(h("h3", {}, "Sections"), ...sectionLinks);
    else if (!found.length) list.append(h("p", "quiet", "Nothing matches."));
    if (!found.length) setTabStop(links(), links()[0]);
  }

  /** @type {(kind: string) => [string, string]} */
  const byKind = (kind) => [kind, `By ${OWNER_TITLES[kind].toLowerCase()}`];
  const kinds = menu([["all", "All classes"], ...context.overview.owners.map(byKind)], by, {
    "aria-label": "Whose week",
    "data-key": "by",
    onchange: () => go(within("week", { by: kinds.value })),
  });
  const query = lastSearch.term === context.term && lastSearch.by === by ? lastSearch.query : "";
  const box = searchBox("Search", (text) => search(text).catch(complain), query);
  box.addEventListener("keydown", (event) => {
    if (event.key === "Enter") links()[0]?.click();
    if (event.key === "ArrowDown") links()[0]?.focus();
  });
  search(query).catch(complain);
  return h("div", "owners", h("div", "stack tight", kinds, box), list);
}
