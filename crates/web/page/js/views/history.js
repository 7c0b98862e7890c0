// A term's drafts, publications and versions, and who did what.

import { call } from "../api.js";
import { isDraft, titleOf } from "../context.js";
import { ask, button, dialog, field, linkButton } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { badge, toast } from "../kit/feedback.js";
import { card, heading } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { counted, moment } from "../kit/words.js";
import { go, href, refresh, within } from "../route.js";
import { copyButton } from "../start/roll.js";
import { stage } from "../start/staging.js";
import { plainAction, plainDifference } from "./plain-words.js";
import { rulingsCard } from "./rulings.js";

/** @typedef {import("../context.js").Context} Context */
/** @typedef {import("../types.js").TimetableInfo} TimetableInfo */

const FIRST_ROWS = 10;

/** @param {import("../types.js").Stamp | undefined} stamp */
function stamped(stamp) {
  return stamp && `${moment(stamp.time)} · ${stamp.who}`;
}

/**
 * @param {Context} context
 * @param {TimetableInfo} info
 */
function actionsOn(context, info) {
  const request = { term: context.term, timetable: info.id };
  if (!isDraft(info.id)) {
    const isEarlier = info !== context.publications[0];
    return isEarlier && context.may("manage") && linkButton("Restore", href(within("publish", request)));
  }
  const rename = () =>
    ask(
      "Rename the draft",
      [field("Name", h("input", { name: "label", value: info.label, maxlength: 100 }))],
      "Rename",
      (value) => call("RenameDraft", { ...request, label: value("label") }).then(refresh),
    );
  const discard = () =>
    ask(`Discard “${titleOf(info)}”?`, [h("p", {}, "This cannot be undone.")], "Discard", async () => {
      await call("DiscardDraft", request);
      await go(within("history", info.id === context.timetable ? { timetable: undefined } : {}));
    });
  return [button("Rename", rename), button("Discard", discard, { kind: "danger" })];
}

/**
 * @param {Context} context
 * @param {TimetableInfo[]} infos
 * @param {string} none
 */
function timetables(context, infos, none) {
  if (!infos.length) return h("p", "inset quiet", none);
  const state = (/** @type {TimetableInfo} */ { score }) =>
    score &&
    (score.unplaced + score.violations
      ? badge("bad", counted(score.unplaced + score.violations, "problem"))
      : badge("good", "Valid"));
  return table(
    infos,
    [
      {
        title: "Timetable",
        cell: (info) => h("a", { href: href(within("overview", { timetable: info.id })) }, titleOf(info)),
      },
      { title: "Covers", kind: "wide-only", cell: (info) => info.department || "Campus" },
      { title: "State when saved", cell: state },
      { title: "Cost", kind: "number quiet wide-only", value: (info) => info.score?.cost ?? null },
      { title: "Made", kind: "quiet nowrap", cell: (info) => stamped(info.created) },
      { title: "", kind: "actions", cell: (info) => actionsOn(context, info) },
    ],
    FIRST_ROWS,
  );
}

/**
 * @param {string} term
 * @param {number} version
 */
async function showChanges(term, version) {
  const { differences, students } = await call("CompareVersions", { term, before: version - 1, after: version });
  const list = table(
    differences.map(plainDifference),
    [
      { title: "What", cell: (it) => it.what },
      { title: "Change", cell: (it) => it.field },
      { title: "Before", kind: "quiet", cell: (it) => it.before },
      { title: "After", cell: (it) => it.after },
    ],
    FIRST_ROWS,
  );
  dialog(`What version ${version} changed`, (close) => [
    differences.length ? h("div", "card", list) : h("p", "quiet", "No section, room or instructor differs."),
    students > 0 && h("p", {}, `${counted(students, "student differs", "students differ")}.`),
    h("div", "row", button("Close", close)),
  ]);
}

/**
 * @param {Context} context
 * @param {import("../types.js").Version[]} versions
 */
function versionList({ term, may }, versions) {
  const restore = (/** @type {number} */ version) =>
    ask(
      `Restore version ${version}?`,
      [
        h(
          "p",
          {},
          "The term's sections, rooms and people go back to what they were then, as a new version. What is published stays.",
        ),
      ],
      "Restore",
      async () => {
        await call("RestoreVersion", { term, version });
        await refresh();
        toast(`Restored version ${version}.`);
      },
    );
  return table(
    versions,
    [
      { title: "Version", cell: (it) => it.number },
      { title: "Change", cell: (it) => plainAction(it.note) },
      { title: "Made", kind: "quiet nowrap", cell: (it) => stamped(it.created) },
      {
        title: "",
        kind: "actions",
        cell: (it) => [
          it.number > 1 && button("Changes", () => showChanges(term, it.number)),
          may("manage") && it !== versions[0] && button("Restore", () => restore(it.number)),
        ],
      },
    ],
    FIRST_ROWS,
  );
}

/**
 * New files replace the settings too, so the dates, the weights and the corrections of columns are sent with them.
 * @param {string} term
 */
async function replaceFiles(term) {
  const { settings } = await call("GetReading", { term });
  await stage({ files: [], settings: Object.fromEntries(settings.map(({ key, value }) => [key, value])), term });
  await go({ view: "files" });
}

/** @param {string} term */
function deleteTerm(term) {
  /** @type {HTMLInputElement} */
  const name = h("input", {
    required: true,
    oninput: () => name.setCustomValidity(name.value === term ? "" : "This is not the term's name."),
  });
  const warning = h(
    "p",
    {},
    "Its files, drafts, publications, calendar links and personal links all go. This cannot be undone.",
  );
  ask(`Delete ${term}?`, [warning, field("Type its name to confirm", name)], "Delete", () =>
    call("DeleteTerm", { term }).then(() => go({ view: "terms" })),
  );
}

/** @param {Context} context */
export async function historyView(context) {
  const { term, signal } = context;
  const [{ versions }, { actions }, rulings] = await Promise.all([
    call("ListVersions", { term }, signal),
    call("ListActions", { term }, signal),
    call("ShowRulings", context.address, signal),
  ]);
  const managing = context.may("manage")
    ? [
        linkButton("Add or replace one file", href(within("tables", { show: "files" }))),
        button("Upload new files", () => replaceFiles(term), { sign: "upload" }),
        copyButton(term),
        button("Delete the term", () => deleteTerm(term), { kind: "danger" }),
      ]
    : [];
  const log = table(
    actions,
    [
      { title: "When and who", kind: "quiet nowrap", cell: (it) => stamped(it.stamp) },
      { title: "What", cell: (it) => plainAction(it.what) },
    ],
    FIRST_ROWS,
  );
  return h(
    "div",
    "page",
    heading("History", "Every draft, publication and edit of this term.", ...managing),
    card("Drafts", null, timetables(context, context.drafts, "None. Solving, or moving a section, makes one.")),
    card("Publications", null, timetables(context, context.publications, "Nothing has been published.")),
    rulingsCard(rulings),
    card(
      "Versions of the term",
      "Each upload or edit makes one; the latest 100 are here",
      versionList(context, versions),
    ),
    card("Who did what", "The latest 100", log),
  );
}
