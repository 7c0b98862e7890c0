// Personal links for instructors and students, and the instructors' answers.

import { call } from "../api.js";
import { isDraft } from "../context.js";
import { button, searchBox } from "../kit/controls.js";
import { fill, h } from "../kit/dom.js";
import { badge, complain, toast } from "../kit/feedback.js";
import { card, figures, heading, segments } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { counted, matcher, moment, number } from "../kit/words.js";
import { go, here, href, within } from "../route.js";
import { sentencesOf } from "./answers.js";
import { downloadLinks, revokeLinks, showLink } from "./links.js";

/** @typedef {import("../context.js").Context} Context */
/** @typedef {import("../types.js").ListedPerson} Person */

/** @type {Record<import("../types.js").AnswerStanding, [import("../kit/feedback.js").Tone | "plain", string]>} */
const STANDINGS = {
  waiting: ["info", "Waits for you"],
  accepted: ["good", "Accepted"],
  declined: ["plain", "Declined"],
  overruled: ["warn", "Accepted, but changed since"],
};

/** It lasts while the user acts on what it found. */
let lastSearch = { list: "", query: "" };

/** @param {Person} person */
const isWaiting = (person) => person.answered?.standing === "waiting";

/**
 * @param {Context} context
 * @param {Person[]} people
 * @param {boolean} accept
 */
async function decide({ term, timetable }, people, accept) {
  const answers = people.map(({ name, answered }) => [name, answered?.revision]);
  const { wishes_left_out } = await call("DecideAnswers", { term, answers, accept });
  // A publication stays as it was published, so it would not show what is now in the way.
  await go({ ...here(), timetable: isDraft(timetable) || !accept ? timetable : "present" });
  const count = counted(people.length, "answer");
  if (!wishes_left_out.length)
    return toast(accept ? `Accepted ${count}. The next solve goes by it.` : `Declined ${count}.`);
  const left = `the wishes of ${wishes_left_out.join(", ")} are left out, because the term's tables do not name them`;
  complain(`Accepted when they cannot teach, but ${left}`);
}

/**
 * @param {Context} context
 * @param {Person} person
 */
function answerOf(context, person) {
  const { answered, in_the_way, has_link } = person;
  if (!answered) return h("span", "quiet", has_link ? "No answer yet" : "Not asked yet");
  const { answer, standing, time } = answered;
  const repair =
    standing === "accepted" && h("a", { href: href(within("solve", { show: "repair" })) }, "Repair the timetable");
  return h(
    "div",
    "stack tight",
    h("div", "row", badge(...STANDINGS[standing]), h("span", "quiet small", moment(time))),
    sentencesOf(answer).map((line) => h("p", {}, line)),
    answer.note && h("p", "quiet", `“${answer.note}”`),
    in_the_way.length > 0 &&
      h("p", {}, h("span", "worse", `Meets at such a time now: ${in_the_way.join(", ")}. `), repair),
    standing !== "accepted" &&
      h(
        "div",
        "row",
        button("Accept", () => decide(context, [person], true), { kind: "primary" }),
        standing === "waiting" && button("Decline", () => decide(context, [person], false)),
      ),
  );
}

/** @param {Context} context */
export async function peopleView(context) {
  const { term, signal } = context;
  const hasStudents = context.may("manage") && context.overview.counts.students > 0;
  const person = hasStudents && context.route.show === "student" ? "student" : "instructor";
  const isTeaching = person === "instructor";
  const people = await call("ListPeople", { term, person }, signal);
  const rank = (/** @type {Person} */ it) => (isWaiting(it) ? 0 : it.answered ? 1 : 2);
  people.sort((a, b) => rank(a) - rank(b));
  const [waiting, linked] = [people.filter(isWaiting), people.filter((it) => it.has_link).length];
  const list = h("div", "people");

  /** @param {string} query */
  function search(query) {
    lastSearch = { list: `${term} ${person}`, query };
    const matches = matcher(query);
    const links = (/** @type {Person} */ { name, has_link }) => [
      button(has_link ? "Show link" : "Make link", () => showLink({ term, person, name })),
      has_link && button("Revoke", () => revokeLinks({ term, person, name }), { kind: "danger" }),
    ];
    const found = table(
      people.filter((it) => matches(it.name)),
      [
        { title: "Name", value: (it) => it.name },
        isTeaching && { title: "Answer", cell: (it) => answerOf(context, it) },
        { title: "Personal link", kind: "actions", cell: links },
      ],
    );
    const none = isTeaching
      ? "No instructor teaches for you alone yet."
      : "This term names no students. Groups find their week on the public page.";
    fill(list, people.length ? found : h("p", "inset quiet", none));
  }

  const query = lastSearch.list === `${term} ${person}` ? lastSearch.query : "";
  search(query);
  const glance = figures([
    ["Have a link", number(linked), `of ${number(people.length)}`],
    isTeaching && ["Have answered", number(people.filter((it) => it.answered).length)],
    isTeaching && ["Wait for you", number(waiting.length)],
  ]);
  const about = isTeaching
    ? "With their link, an instructor sees their week and says when they can teach. Nothing changes until you accept it."
    : "With their link, a student sees their own sections of the published timetable, and nothing else.";
  return h(
    "div",
    "page",
    heading(
      "People",
      about,
      waiting.length > 0 &&
        button(`Accept ${counted(waiting.length, "answer")}`, () => decide(context, waiting, true), {
          kind: "primary",
        }),
      people.length > 0 &&
        button("Download everyone's link", () => downloadLinks({ term, person }), { sign: "download" }),
      linked > 0 && button("Revoke all", () => revokeLinks({ term, person }), { kind: "danger" }),
    ),
    hasStudents &&
      h(
        "div",
        {},
        segments([
          ["Instructors", href(within("people")), isTeaching],
          ["Students", href(within("people", { show: "student" })), !isTeaching],
        ]),
      ),
    h("div", "card", glance),
    card(isTeaching ? "Instructors" : "Students", h("span", "push", searchBox("Search", search, query)), list),
  );
}
