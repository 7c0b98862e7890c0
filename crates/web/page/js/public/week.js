// A week that anyone may see, and subscribing to it.

import { call } from "../api.js";
import { publicCalendar, webcal } from "../kit/addresses.js";
import { button } from "../kit/controls.js";
import { offerToCopy } from "../kit/copy.js";
import { h } from "../kit/dom.js";
import { notice } from "../kit/feedback.js";
import { icon } from "../kit/icons.js";
import { heading } from "../kit/layout.js";
import { go } from "../route.js";
import { paperPage, printAs, weekSheet } from "../week/sheet.js";
import { keepPicks, sectionsIn } from "./picks.js";

/** @typedef {import("../types.js").WeekSheet} Sheet */

const DATE = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", year: "numeric", timeZone: "UTC" });

/**
 * The term with its dates.
 * @param {string} term
 * @param {import("../types.js").Calendar | null} calendar
 */
export function dated(term, calendar) {
  const dates = calendar && [calendar.first_date, calendar.last_date].map((date) => DATE.format(new Date(date)));
  return dates ? `${term} · ${dates.join(" to ")}` : term;
}

/**
 * A week with its buttons.
 * @param {Sheet} sheet
 * @param {string} by
 * @param {string | null} address Of its calendar, if it can have one.
 */
export function subscribable(sheet, by, address) {
  const advice =
    "In Google Calendar or Outlook, add a calendar by its address, and paste this. It follows changes to the timetable.";
  const subscribing = address
    ? [
        h("a", { class: "button primary", href: webcal(address) }, icon("calendar"), "Subscribe"),
        button("Copy the link", () => offerToCopy("Calendar link", address, advice)),
      ]
    : [h("span", "quiet", "There is no calendar, because the timetable has no dates or no clock times.")];
  return [
    h(
      "div",
      "row",
      subscribing,
      button("Print", () => print(), { kind: "wide-only", sign: "print" }),
    ),
    sheet.meetings.length
      ? h("div", "card week-card", weekSheet(sheet, by))
      : notice("info", "Nothing meets in this week."),
  ];
}

/**
 * The pairs that meet at once, which an agenda would not show.
 * @param {Sheet} sheet
 */
function overlaps({ meetings }) {
  /** @type {(a: number[], b: number[]) => boolean} */
  const share = (a, b) => !a.length || !b.length || a.some((it) => b.includes(it));
  /** @type {(a: Sheet["meetings"][0]["time"], b: typeof a) => boolean} */
  const meet = (a, b) =>
    !!a &&
    !!b &&
    a.start_minute < b.end_minute &&
    b.start_minute < a.end_minute &&
    share(a.weekdays, b.weekdays) &&
    share(a.weeks, b.weeks);
  return meetings.flatMap((a, index) =>
    meetings.slice(index + 1).flatMap((b) => (meet(a.time, b.time) ? `${a.name} and ${b.name}` : [])),
  );
}

/**
 * @param {string} term
 * @param {import("../route.js").Route} route
 * @param {AbortSignal} signal
 */
export async function publicWeekView(term, { by = "", name = "", sections: picked }, signal) {
  const asked = { term, by, name, sections: sectionsIn(picked) };
  const { sheet, calendar, gone, timeless } = await call("ShowPublicWeek", asked, signal);
  const [title, about, clashes] = [by ? name : "My week", dated(term, calendar), by ? [] : overlaps(sheet)];
  const change = () => {
    keepPicks(term, asked.sections);
    return go({ view: "find", term });
  };
  const element = h(
    "div",
    "page",
    heading(title, about, !by && button("Change my sections", change)),
    clashes.length > 0 && notice("warn", `These meet at the same time: ${clashes.join("; ")}.`),
    gone.length > 0 && notice("warn", `No longer in the timetable: ${gone.join(", ")}.`),
    subscribable(sheet, by, calendar && publicCalendar(asked)),
    timeless.length > 0 && h("p", "quiet", `No set time: ${timeless.join(", ")}.`),
  );
  printAs(element, () => [paperPage({ ...sheet, name: title }, by, about)], signal);
  return element;
}
