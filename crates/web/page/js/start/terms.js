// The first page: the terms that are kept, and the place to start a new one.

import { call } from "../api.js";
import { button, linkButton } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { badge, empty, notice } from "../kit/feedback.js";
import { card, heading } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { counted, moment } from "../kit/words.js";
import { href } from "../route.js";
import { downloadTemplate } from "../tables/files.js";
import { keptFor } from "../tables/typing.js";
import { dropZone } from "./drop.js";
import { copyButton } from "./roll.js";
import { stagedFiles } from "./staging.js";

const STEPS = [
  ["1. Give the courses", "Type them in, or drop the files that you have."],
  ["2. Solve", "Every section gets a time and a room."],
  ["3. Adjust", "Move a section, and see the price first."],
  ["4. Publish", "Share it as sheets, a page and calendars."],
];

function blankTerm() {
  const isBegun = keptFor("") !== null;
  const about = isBegun
    ? "This browser has kept the term that you began to type."
    : "Type or paste your courses, rooms and instructors here, or fill in a workbook and drop it above.";
  const ways = [
    linkButton(isBegun ? "Go on typing" : "Start a blank term", "#type", "primary"),
    button("Download a template", downloadTemplate, { sign: "download" }),
  ];
  return card("No file yet?", null, h("div", "inset stack", h("p", "quiet", about), h("div", "row", ways)));
}

/** @param {import("../context.js").Visit} visit */
export async function termsView({ may, signal }) {
  if (!may("read"))
    return empty(
      "info",
      "This token only sends events",
      "Sign out, and sign in with a token that may read timetables.",
    );
  const [{ terms }, staged] = await Promise.all([call("ListTerms", {}, signal), stagedFiles()]);
  const address = (/** @type {string} */ term) => href({ view: may("schedule") ? "overview" : "week", term });
  const list = table(terms, [
    {
      title: "Term",
      value: (term) => term.name,
      cell: (term) => h("a", { href: address(term.name) }, h("b", {}, term.name)),
    },
    {
      title: "State",
      cell: (term) => (term.publication ? badge("good", "Published") : badge("plain", "Not published")),
    },
    { title: "Started", kind: "quiet", cell: ({ created }) => created && `${moment(created.time)} by ${created.who}` },
    ...(may("manage")
      ? [{ title: "Next term", kind: "actions", cell: (/** @type {{name: string}} */ term) => copyButton(term.name) }]
      : []),
  ]);
  if (!terms.length && !may("manage")) {
    return empty(
      "calendar",
      "No timetable yet",
      "A term appears here once the registrar's office has made it available.",
    );
  }
  const waiting =
    staged.files.length > 0 &&
    h(
      "div",
      "row",
      `${counted(staged.files.length, "file is", "files are")} waiting to be checked.`,
      linkButton("Continue", "#files"),
    );
  return h(
    "div",
    "page narrow",
    terms.length
      ? heading("Terms", "Open one to see its timetable.")
      : heading("Start a timetable", "From a spreadsheet to a published term, on this page."),
    terms.length > 0 && card("Kept on this server", null, list),
    may("manage") && [waiting && notice("info", waiting), dropZone(), blankTerm()],
    !terms.length &&
      h(
        "ol",
        "steps",
        STEPS.map(([title, text]) => h("li", "quiet", h("b", {}, title), text)),
      ),
  );
}
