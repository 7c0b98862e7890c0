// Finding a course, a room, a teacher or a group, and picking one's own sections.

import { call } from "../api.js";
import { linkButton, searchBox } from "../kit/controls.js";
import { fill, h } from "../kit/dom.js";
import { complain } from "../kit/feedback.js";
import { icon } from "../kit/icons.js";
import { card, heading } from "../kit/layout.js";
import { dayNames, span } from "../kit/times.js";
import { byName, counted } from "../kit/words.js";
import { here, href, note } from "../route.js";
import { keepPicks, picksOf } from "./picks.js";

/** @type {Record<string, string>} */
const TITLES = { group: "Student groups", instructor: "Teachers", room: "Rooms", department: "Departments" };
/** With more courses found than this, each waits to be opened. */
const MOST_OPEN = 3;

/** @param {import("../types.js").SheetEntry} meeting */
function meetingLine({ time, room, instructors, remarks }) {
  const when = time ? `${dayNames(time.weekdays)} ${span(time.start_minute, time.end_minute)}` : "No time yet";
  return h("small", {}, [when, ...remarks, room, instructors].filter(Boolean).join(" · "));
}

/**
 * @param {string} term
 * @param {AbortSignal} signal
 */
export async function findView(term, signal) {
  const picks = picksOf(term);
  const [results, basket] = [h("div", "stack roomy"), h("div", "basket")];
  const status = h("p", { class: "quiet", role: "status" });
  let searching = new AbortController();
  const weekOf = (/** @type {string} */ by, /** @type {string} */ name) => href({ view: "week", term, by, name });

  /**
   * @param {string} section
   * @param {boolean} isPicked
   */
  function pick(section, isPicked) {
    if (isPicked) picks.add(section);
    else picks.delete(section);
    for (const box of results.querySelectorAll("input")) box.checked = picks.has(box.value);
    showPicks();
  }

  function showPicks() {
    const chip = (/** @type {string} */ name) =>
      h(
        "li",
        {},
        h(
          "button",
          { type: "button", "aria-label": `Remove ${name}`, onclick: () => pick(name, false) },
          name,
          icon("cross"),
        ),
      );
    const week = linkButton("See my week", href(keepPicks(term, picks)), "primary");
    basket.hidden = !picks.size;
    fill(
      basket,
      h("ul", "chips", [...picks].map(chip)),
      h("div", "row", counted(picks.size, "section"), h("span", "push"), week),
    );
  }

  /** @param {import("../types.js").FoundCourse["sections"][0]} section */
  function sectionChoice([name, meetings]) {
    /** @type {HTMLInputElement} */
    const box = h("input", {
      type: "checkbox",
      value: name,
      checked: picks.has(name),
      onchange: () => pick(name, box.checked),
    });
    const lines = meetings.length ? meetings.map(meetingLine) : h("small", {}, "No set time");
    return h("label", "check choice", box, h("span", {}, h("b", {}, name), lines));
  }

  /** @param {string} query */
  async function search(query) {
    searching.abort();
    searching = new AbortController();
    const own = searching.signal;
    const { courses, owners, has_more } = await call("SearchPublicTerm", { term, query }, own);
    if (signal.aborted || own.aborted) return;
    note({ query });
    const course = (/** @type {typeof courses[0]} */ { name, title, sections }) =>
      h(
        "details",
        { class: "course", open: courses.length <= MOST_OPEN },
        h("summary", {}, h("b", {}, name), " ", h("span", "quiet", title)),
        h(
          "div",
          "stack tight",
          sections.sort(([a], [b]) => byName(a, b)).map(sectionChoice),
          h("a", { href: weekOf("course", name) }, `The week of ${name}`),
        ),
      );
    const kind = (/** @type {typeof owners[0]} */ [by, names]) => {
      const links = names.map((name) => h("li", {}, h("a", { href: weekOf(by, name) }, name)));
      return card(TITLES[by], null, h("ul", "chips inset", links));
    };
    // Someone in a group needs no picking, so groups come first.
    const isGroup = (/** @type {typeof owners[0]} */ [by]) => by === "group";
    fill(
      results,
      owners.filter(isGroup).map(kind),
      courses.length > 0 && card("Courses", "Tick your sections", courses.map(course)),
      owners.filter((it) => !isGroup(it)).map(kind),
    );
    const isEmpty = !courses.length && !owners.length;
    fill(
      status,
      isEmpty
        ? "Nothing matches. Try a part of the name."
        : has_more && "Only the first are listed. Type to find others.",
    );
  }

  const query = here().query ?? "";
  await search(query);
  showPicks();
  const box = searchBox("Course, room or teacher", (text) => search(text).catch(complain), query);
  box.maxLength = 100;
  return h(
    "div",
    "page narrow",
    heading(term, "Find your classes, and put them in your calendar."),
    box,
    status,
    results,
    basket,
  );
}
