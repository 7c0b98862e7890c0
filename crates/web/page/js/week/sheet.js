// A week to read and not to change. Its rows grow until every block has its time, its name and its room in full.

import { classes, h } from "../kit/dom.js";
import { clock, DAYS, periodOf, span, weeksOf } from "../kit/times.js";
import { daysToShow, hueOf } from "./grid.js";

/** @typedef {import("../types.js").WeekSheet} Sheet */
/** @typedef {import("../types.js").Block} Block */

/** A day has this many columns, so that up to three blocks can share it evenly. More go under each other, by the hour. */
const COLUMNS = 6;
const MOST_LANES = 3;
const ROWS_AN_HOUR = 12;
/** What both A4 and Letter have for a sheet, in CSS pixels. */
const PAPER_HEIGHT = 700;
/** A week that would need smaller print than this runs on to more pages. */
const LEAST_SCALE = 0.55;

/**
 * @param {import("../types.js").SheetEntry} meeting
 * @param {Block} block
 * @param {boolean} namesDay
 */
function entry(meeting, { day, start, end }, namesDay) {
  const line = (/** @type {string} */ kind, /** @type {string} */ text) => text !== "" && h("span", kind, text, " ");
  return h(
    "div",
    { class: "entry", "--hue": hueOf(meeting.course) },
    h("span", "when", namesDay && h("span", "wide-only", `${DAYS[day].slice(0, 3)} `), span(start, end), " "),
    h("b", {}, meeting.name, " "),
    line("where", meeting.room),
    line("remarks", meeting.remarks.join(" · ")),
    line("title", meeting.title),
    line("who", meeting.instructors),
  );
}

/**
 * @param {Sheet} week
 * @param {string} [by] Whose it is, which its blocks need not repeat.
 */
export function weekSheet({ days: usual, blocks, meetings }, by) {
  const known = new Map(meetings.map((meeting) => [meeting.id, meeting]));
  const days = daysToShow(usual, blocks);
  const isCrowded = blocks.some((block) => block.lanes > MOST_LANES);
  const starts = [...new Set(blocks.map((block) => Math.floor(block.start / 60)))].sort((a, b) => a - b);
  const last = Math.ceil(blocks.reduce((most, block) => Math.max(most, block.end), 0) / 60);
  const hours = isCrowded ? starts : Array.from({ length: last - (starts[0] ?? 0) }, (_, index) => starts[0] + index);
  const rows = isCrowded ? 1 : ROWS_AN_HOUR;
  const rowOf = (/** @type {number} */ minutes) => 2 + Math.round((minutes / 60 - hours[0]) * rows);
  /** @type {(row: number, rows: number, column: number, columns: number) => Record<string, string>} */
  const area = (row, rows, column, columns) => ({ "--area": `${row} / ${column} / span ${rows} / span ${columns}` });

  /**
   * @param {number} day
   * @param {number} place
   */
  function column(day, place) {
    const [own, left] = [blocks.filter((block) => block.day === day), 2 + place * COLUMNS];
    const show = (/** @type {Block} */ block) => {
      const meeting = known.get(block.meeting);
      return meeting && entry(meeting, block, isCrowded);
    };
    const byTheHour = (/** @type {number} */ hour, /** @type {number} */ index) => {
      const starting = own.filter((block) => Math.floor(block.start / 60) === hour);
      return (
        starting.length > 0 && h("div", { class: "cell", ...area(2 + index, 1, left, COLUMNS) }, starting.map(show))
      );
    };
    const toScale = (/** @type {Block} */ block) => {
      const [top, width] = [rowOf(block.start), COLUMNS / block.lanes];
      const where = area(top, Math.max(1, rowOf(block.end) - top), left + block.lane * width, width);
      return h("div", { class: "cell", ...where }, show(block));
    };
    return h(
      "div",
      classes("sheet-day", !own.length && "free"),
      h("p", { class: "day-name", ...area(1, 1 + hours.length * rows, left, COLUMNS) }, DAYS[day]),
      isCrowded ? hours.map(byTheHour) : own.map(toScale),
    );
  }

  const line = (/** @type {number} */ hour, /** @type {number} */ index) =>
    h(
      "span",
      { class: "hour", "aria-hidden": true, ...area(2 + index * rows, rows, 1, 1 + days.length * COLUMNS) },
      periodOf(hour * 60) ?? clock(hour * 60),
    );
  const grid = {
    class: classes("sheet-grid", isCrowded && "crowded"),
    "data-by": by,
    "--columns": days.length * COLUMNS,
  };
  const waiting = meetings.filter((meeting) => !meeting.time).map((meeting) => meeting.name);
  return [
    blocks.length > 0 && h("div", grid, hours.map(line), days.map(column)),
    waiting.length > 0 && h("p", "quiet", `No time or room yet: ${waiting.join(", ")}.`),
  ];
}

/**
 * The scheduler's week, with only what paper has of it.
 * @param {import("../types.js").Week} week
 * @returns {Sheet}
 */
export function sheetOf({ name, days, blocks, meetings }) {
  const plain = (/** @type {typeof meetings[0]} */ it) => ({
    ...it,
    title: "",
    time: it.placed ? it.time : null,
    instructors: it.instructors.join("; "),
    remarks: [it.time ? weeksOf(it.time) : "", it.parts].filter(Boolean),
  });
  return { name, days, blocks, meetings: meetings.map(plain) };
}

/**
 * A week as a page of its own.
 * @param {Sheet} week
 * @param {string} by
 * @param {string} about What stands beside its name.
 */
export function paperPage(week, by, about) {
  return h("article", "paper", h("header", {}, h("h2", {}, week.name), h("span", "quiet", about)), weekSheet(week, by));
}

/**
 * Sets each page's print as small as it must be to fit. It is for `beforeprint`, when the screen's styles still hold.
 * @param {HTMLElement} within
 */
function fitToPaper(within) {
  const pages = [...within.querySelectorAll("article")];
  within.classList.add("measuring");
  const heights = pages.map((page) => page.offsetHeight);
  within.classList.remove("measuring");
  for (const [index, page] of pages.entries()) {
    page.style.setProperty("--scale", String(Math.max(LEAST_SCALE, Math.min(1, PAPER_HEIGHT / heights[index]))));
  }
}

/**
 * Makes `view` print as these pages, whatever it shows on the screen.
 * @param {HTMLElement} view
 * @param {() => HTMLElement[]} pages
 * @param {AbortSignal} signal
 */
export function printAs(view, pages, signal) {
  const paper = h("div", "for-paper");
  const prepare = () => {
    paper.replaceChildren();
    for (const page of pages()) paper.append(page);
    view.after(paper);
    fitToPaper(paper);
  };
  addEventListener("beforeprint", prepare, { signal });
  addEventListener("afterprint", () => paper.remove(), { signal });
}
