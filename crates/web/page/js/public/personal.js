// What a personal link opens: a person's own week, and for a teacher the form to say when they can teach.

import { call } from "../api.js";
import { field, form, menu } from "../kit/controls.js";
import { fill, h } from "../kit/dom.js";
import { notice } from "../kit/feedback.js";
import { card, heading, segments } from "../kit/layout.js";
import { setTermWeeks, when } from "../kit/times.js";
import { moment } from "../kit/words.js";
import { sentencesOf, WANTS } from "../people/answers.js";
import { here, href, note, refresh } from "../route.js";
import { paperPage, printAs } from "../week/sheet.js";
import { Painter } from "./painter.js";
import { dated, subscribable } from "./week.js";

/** @type {Record<import("../types.js").AnswerStanding, [import("../kit/feedback.js").Tone, string]>} */
const STANDINGS = {
  waiting: ["good", "has been sent to the scheduler"],
  accepted: ["good", "has been accepted"],
  declined: ["warn", "was not accepted. Speak to the scheduler, or send another"],
  overruled: ["warn", "was accepted, but the scheduler has since opened some of those times"],
};

/** @param {import("../types.js").Answered} answered */
function receipt({ answer, standing, time }) {
  const [tone, words] = STANDINGS[standing];
  const lines = sentencesOf(answer).map((line) => h("p", {}, line));
  return notice(tone, h("b", {}, `Your answer of ${moment(time)} ${words}.`), lines);
}

/**
 * @param {string} key
 * @param {import("../types.js").AnswerForm} given
 * @param {AbortSignal} signal
 */
function answerForm(key, given, signal) {
  setTermWeeks({ weeks: given.weeks, is_in_periods: false, usual_weeks: [] });
  const { answered, closed } = given;
  const summary = h("div", { class: "quiet", role: "status" });
  let isUnsent = false;
  const painter = new Painter(given, () => {
    isUnsent = true;
    fill(summary, sentencesOf({ ...painter.hours(), want: null, note: "" }).join(" "), " Not sent yet.");
  });
  addEventListener("beforeunload", (event) => isUnsent && event.preventDefault(), { signal });
  const fields = [
    painter.element,
    summary,
    closed.length > 0 && h("p", "quiet", `The scheduler already keeps you free: ${closed.map(when).join("; ")}.`),
    field(
      "I would like my classes",
      menu([["", "No matter"], ...Object.entries(WANTS)], answered?.answer.want ?? "", { name: "want" }),
    ),
    field("A note to the scheduler", h("input", { name: "note", maxlength: 1000, value: answered?.answer.note })),
  ];
  const sending = form(fields, "Send my answer", async (value) => {
    await call("SendAnswer", { key, answer: { ...painter.hours(), want: value("want") || null, note: value("note") } });
    await refresh();
    document.getElementById("receipt")?.focus();
  });
  return [
    answered && h("div", { id: "receipt", tabindex: -1 }, receipt(answered)),
    card("When can you teach?", null, h("div", "inset", sending)),
  ];
}

/**
 * @param {string} key
 * @param {AbortSignal} signal
 */
export async function personalView(key, signal) {
  const { term, name, feed, sheet, calendar, form } = await call("ShowPersonalPage", { key }, signal);
  const show = here().show ?? (form && !(form.answered && sheet) ? "answer" : "week");
  // The address keeps the part, so that sending a first answer stays on its receipt.
  if (form) note({ show });
  const [by, about] = [form ? "instructor" : "", dated(term, calendar)];
  const part = (/** @type {string} */ label, /** @type {string} */ name) =>
    /** @type {[string, string, boolean]} */ ([label, href({ view: "me", key, show: name }), show === name]);
  const week = () =>
    sheet
      ? subscribable(sheet, by, calendar && new URL(`calendars/personal/${feed}.ics`, location.href).href)
      : notice("info", "The timetable is not published yet. Your week will be here once it is.");
  const element = h(
    "div",
    form && show === "answer" ? "page narrow" : "page",
    heading(name, about),
    form && h("div", {}, segments([part("My availability", "answer"), part("My week", "week")])),
    form && show === "answer" ? answerForm(key, form, signal) : week(),
    h("p", "quiet small", "This link is yours alone. Whoever has it can open this page, so do not pass it on."),
  );
  if (sheet && show === "week") printAs(element, () => [paperPage(sheet, by, about)], signal);
  return element;
}
