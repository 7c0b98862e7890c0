// The week grid. The server says which lane each block stands in, and grid.css does the rest.

import { classes, h } from "../kit/dom.js";
import { icon } from "../kit/icons.js";
import { clock, DAYS, isInPeriods, PERIODS, periodOf, span, weeksOf, whenAndWhere } from "../kit/times.js";

/** @typedef {import("../types.js").ShownMeeting} Meeting */
/** @typedef {{day: number, start: number, end: number, lane?: number, lanes?: number}} Extent */
/** @typedef {Extent & {element: HTMLElement}} Item */

/** With more lanes than this, days become rows. */
const MOST_LANES_IN_A_COLUMN = 3;
const MANY_BLOCKS = 1000;
/** Colour only tells neighbouring courses apart. Red and green are kept for what they mean elsewhere. */
const HUES = [215, 178, 262, 38, 196, 318, 236, 70];
const USUAL_DAY = { start: 8 * 60, end: 17 * 60 };
const USUAL_PERIODS = { start: PERIODS.start + 60, end: PERIODS.start + 7 * 60 };

/** @param {number} course */
export function hueOf(course) {
  return HUES[course % HUES.length];
}

/**
 * The five working days, and those of the weekend that have something in them.
 * @param {number[]} usualDays In the order of the week. Monday is 0.
 * @param {{day: number}[]} items
 */
export function daysToShow(usualDays, items) {
  const placeInWeek = (/** @type {number} */ day) => (day + 7 - (usualDays[0] ?? 0)) % 7;
  const days = new Set([...usualDays.slice(0, 5), ...items.map((it) => it.day)]);
  return [...days].sort((a, b) => placeInWeek(a) - placeInWeek(b));
}

/**
 * A time as one extent on each of its days.
 * @param {import("../types.js").Time} time
 * @param {() => HTMLElement} make
 * @returns {Item[]}
 */
export function itemsAt(time, make) {
  return time.weekdays.map((day) => ({
    day: day - 1,
    start: time.start_minute,
    end: time.end_minute,
    element: make(),
  }));
}

/**
 * @param {Meeting} meeting
 * @param {string} by Whose week it stands in, which it need not repeat.
 * @param {Extent} [extent] A meeting that is not placed has none.
 */
export function block(meeting, by, extent) {
  const weeks = meeting.time ? weeksOf(meeting.time) : "";
  const people = meeting.instructors.join("; ");
  const [first, second] = by === "room" ? [people, ""] : [meeting.room, by === "instructor" ? "" : people];
  const states = [meeting.broken && "breaks a rule", meeting.pinned && "pinned", meeting.fixed && "fixed"];
  const label = [meeting.name, meeting.parts, whenAndWhere(meeting.placed ? meeting : null), people, ...states]
    .filter(Boolean)
    .join(", ");
  const attributes = {
    type: "button",
    class: classes("block", weeks && "part", meeting.broken && "broken", (extent?.lanes ?? 1) > 1 && "narrow"),
    title: label,
    "aria-label": label,
    "data-meeting": meeting.id,
    "data-key": `block ${meeting.section} ${meeting.index} ${extent?.day}`,
    "--hue": hueOf(meeting.course),
  };
  const signs = [meeting.broken && icon("alert"), (meeting.pinned || meeting.fixed) && icon("pin")];
  return h(
    "button",
    attributes,
    extent && h("span", "when", span(extent.start, extent.end)),
    h("b", {}, signs, meeting.name),
    extent && meeting.parts && h("span", {}, meeting.parts),
    extent && [weeks && h("span", {}, weeks), first && h("span", {}, first), second && h("span", "more", second)],
  );
}

/**
 * @param {number[]} usualDays In the order of the week. Monday is 0.
 * @param {Item[]} blocks
 * @param {Item[]} under What is drawn behind them, as far as their hours reach.
 * @param {Item[]} over What is drawn on top.
 */
export function grid(usualDays, blocks, under, over) {
  const all = [...blocks, ...over];
  const usual = isInPeriods() ? USUAL_PERIODS : USUAL_DAY;
  const first = Math.floor(all.reduce((least, it) => Math.min(least, it.start), usual.start) / 60);
  const last = Math.ceil(all.reduce((most, it) => Math.max(most, it.end), usual.end) / 60);
  const days = daysToShow(usualDays, all);
  const lanesOf = (/** @type {Item[]} */ items) => items.reduce((most, it) => Math.max(most, it.lanes ?? 1), 1);

  /** @param {Item} item */
  function place({ start, end, lane = 0, lanes = 1, element }) {
    const [from, to] = [Math.max(first, start / 60), Math.min(last, end / 60)];
    const values = { "--from": from - first, "--length": to - from, "--lane": lane, "--lanes": lanes };
    for (const [name, value] of Object.entries(values)) element.style.setProperty(name, String(value));
    return to > from && element;
  }

  /** @param {number} day */
  function column(day) {
    const items = [...under, ...all].filter((it) => it.day === day);
    const title = h("h2", {}, DAYS[day].slice(0, 3), h("span", {}, DAYS[day].slice(3)));
    const rows = lanesOf((over.length ? over : blocks).filter((it) => it.day === day));
    return h(
      "section",
      { class: "day", "aria-label": DAYS[day], "--rows": rows },
      title,
      h("div", "track", items.map(place)),
    );
  }

  const label = (/** @type {number} */ minutes) => String(periodOf(minutes) ?? clock(minutes));
  const hours = Array.from({ length: last - first }, (_, index) => h("span", {}, label((first + index) * 60)));
  const attributes = {
    class: classes(
      "grid",
      lanesOf(blocks) > MOST_LANES_IN_A_COLUMN && "across",
      over.length > 0 && "moving",
      blocks.length > MANY_BLOCKS && "vast",
    ),
    "data-scrolls": true,
    "--days": days.length,
    "--hours": last - first,
  };
  return h(
    "div",
    attributes,
    h("div", { class: "ruler", "aria-hidden": true }, h("span"), h("div", "hours", hours)),
    days.map(column),
  );
}
