// Departments that work in turn: bringing a draft up to date, settling several, and what either would cost.

import { call } from "../api.js";
import { isDraft, titleOf } from "../context.js";
import { ask, button, form } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { notice, toast } from "../kit/feedback.js";
import { card } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { percent } from "../kit/words.js";
import { go, within } from "../route.js";
import { timeField } from "../solve/view.js";
import { explainedMoves } from "./consequences.js";

/** @typedef {import("../context.js").Context} Context */

/** What stands in the way only because somebody else has published first. */
const OVERRULABLE = ["moved since", "course lost"];

/** @param {Context} context */
function secondsFor({ overview }) {
  return overview.counts.sections > 500 ? "15" : "5";
}

/**
 * The ways out of a refusal to publish.
 * @param {Context} context
 * @param {import("../types.js").Violation[]} obstacles
 * @param {object} request The one that was refused.
 */
export function waysOut(context, obstacles, request) {
  async function update() {
    const run = await call("UpdateDraft", { ...context.address, options: { time_limit: `${secondsFor(context)}s` } });
    await go(within("solve", { run: run.id, next: "publish" }));
  }
  async function insist() {
    await call("Publish", { ...request, replace: true });
    await go(within("share", { timetable: "published" }));
    toast("Published.");
  }
  const warning = h("p", {}, "This takes back what has been published in its part since, with all that is listed.");
  return h(
    "div",
    "row",
    button("Bring it up to date", update, { kind: "primary" }),
    obstacles.every((it) => OVERRULABLE.includes(it.rule)) &&
      button("Publish it all the same", () => ask("Publish it all the same?", [warning], "Publish", insist)),
    h("span", "quiet small", "The new draft keeps students' courses. You see what it costs before you publish it."),
  );
}

/**
 * Nothing, unless the open draft was brought up to date or settled.
 * @param {Context} context
 */
export async function weightCard({ address, timetable, overview, signal }) {
  if (!isDraft(timetable) || !overview.info.run_id) return null;
  const weight = await call("WeighDraft", address, signal);
  if (!weight.sources.length) return null;
  const shares = weight.departments.filter((it) => (it.published ?? it.drafted ?? it.proposed) !== undefined);
  const share = (/** @type {string} */ title, /** @type {"published" | "drafted" | "proposed"} */ key) => ({
    title,
    kind: "number",
    value: (/** @type {typeof shares[0]} */ it) => it[key] ?? null,
    cell: (/** @type {typeof shares[0]} */ it) => percent(it[key] ?? null) || "–",
  });
  const lines = weight.headline.map((line) => h("div", {}, line));
  return card(
    "What it would cost",
    null,
    h("div", "inset", notice(weight.requests_lost || weight.unplaced ? "warn" : "good", lines)),
    weight.lost.length > 0 &&
      table(weight.lost, [
        { title: "Course lost", value: (it) => it.course },
        { title: "Students", kind: "number", value: (it) => it.students },
      ]),
    shares.length > 0 &&
      table(shares, [
        { title: "Share of good hours", value: (it) => it.department },
        share("Published now", "published"),
        share("In its own draft", "drafted"),
        share("With this draft", "proposed"),
      ]),
    weight.moves.length > 0 && explainedMoves(weight.moves, "Drafted"),
  );
}

/**
 * For the registrar, once departments have drafts.
 * @param {Context} context
 */
export function settleCard(context) {
  const own = context.drafts.filter((draft) => draft.department && !draft.what_if_edits);
  const newest = own.filter((draft) => own.find((other) => other.department === draft.department) === draft);
  if (!context.may("manage") || !newest.length) return null;
  const ticks = newest.map((draft) =>
    h(
      "label",
      "check",
      h("input", { type: "checkbox", name: draft.id, checked: true }),
      `${draft.department}: ${titleOf(draft)}`,
    ),
  );
  const about = h(
    "p",
    "quiet",
    "Whoever publishes first takes the good hours. This solves the ticked parts together and shares those hours out, as a new draft.",
  );
  const settling = form([about, ...ticks, timeField(secondsFor(context))], "Settle them fairly", async (value) => {
    const drafts = newest.map((draft) => draft.id).filter((id) => value(id));
    if (!drafts.length) throw new Error("tick at least one draft");
    const options = { time_limit: `${value("seconds")}s` };
    const run = await call("SettleDrafts", { term: context.term, drafts, options });
    await go(within("solve", { run: run.id, next: "publish" }));
  });
  return card("The departments' drafts", null, h("div", "inset", settling));
}
