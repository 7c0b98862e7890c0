// What publishing would do, and doing it.

import { call } from "../api.js";
import { isDraft, nameOf } from "../context.js";
import { field, form, linkButton } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { empty, notice, toast } from "../kit/feedback.js";
import { card, figures, heading } from "../kit/layout.js";
import { counted, moment, number } from "../kit/words.js";
import { go, href, within } from "../route.js";
import { changesCard } from "./compare.js";
import { effectsCard, isGrave } from "./effects.js";
import { violationList } from "./problems.js";
import { rulingsCard } from "./rulings.js";
import { waysOut, weightCard } from "./turns.js";

/** @param {import("../context.js").Context} context */
export async function publishView(context) {
  const { term, timetable, publications, overview, signal } = context;
  const [latest] = publications;
  if (timetable === "published" || timetable === latest?.id) {
    const text = `${latest.created?.who} published it on ${moment(latest.created?.time ?? "")}. To change it, move a section or solve: either makes a draft.`;
    return empty(
      "check",
      "This is the published timetable",
      text,
      linkButton("Download or share it", href(within("share")), "primary"),
    );
  }
  if (!overview.summary.placed) {
    return empty(
      "calendar",
      "There is nothing to publish yet",
      "No section has a place in this timetable.",
      linkButton("Solve", href(within("solve")), "primary"),
    );
  }
  const isWhatIf = overview.info.what_if_edits > 0;
  const request = {
    term,
    timetable,
    with_edits: isWhatIf,
    if_revision: isDraft(timetable) ? overview.info.revision : 0,
  };
  const [trial, comparison, standing, changes, rulings] = await Promise.all([
    call("Publish", { ...request, dry_run: true }, signal),
    latest && call("CompareTimetables", { term, before: "published", after: timetable }, signal),
    call("ShowEffects", context.address, signal),
    latest && call("ShowEffects", { ...context.address, before: "published" }, signal),
    call("ShowRulings", context.address, signal),
  ]);
  const top = heading(
    "Publish",
    `“${nameOf(context)}” is checked against the term as it is now, and against what is published.`,
  );
  if (trial.obstacles.length) {
    const why = notice("bad", h("b", {}, "This cannot be published yet. "), "What stands in its way is listed below.");
    const refusal = [why, waysOut(context, trial.obstacles, request)];
    return h("div", "page narrow", top, refusal, card("In the way", null, violationList(trial.obstacles)));
  }
  const { placed, unplaced, violations } = overview.summary;
  const effect = figures([
    ["Sections placed", number(placed), `of ${number(placed + unplaced)}`],
    ["Get a new time or room", number(trial.changed)],
    ["Lose their place", number(trial.unplaced)],
    ["Requests lost", number(trial.requests_lost)],
  ]);
  const holding = rulings.filter((it) => it.broken.length);
  const ruled = holding.reduce((sum, it) => sum + it.broken.length, 0);
  // Requests that were not met before are no reason to hesitate each time.
  const lasting = standing.lines.filter((it) => it.tone === "bad" && it.topic !== "unmet");
  const isReady = !lasting.length && !isGrave(changes ?? standing);
  const newHarms = (changes ?? standing).lines.filter(
    (it) => it.tone === "bad" && !lasting.some(({ topic }) => topic === it.topic),
  );
  const fields = [
    !isReady &&
      notice(
        "bad",
        [...lasting, ...newHarms].map((it) => h("div", {}, `${it.sentence}.`)),
      ),
    violations > 0 &&
      notice(
        "warn",
        ruled > 0 && `${counted(ruled, "rule is", "rules are")} broken on purpose, for the reasons below. `,
        violations > ruled && `${counted(violations - ruled, "rule was", "rules were")} broken before. `,
        "Publishing breaks no other.",
      ),
    trial.kept > 0 &&
      notice(
        "info",
        `${counted(trial.kept, "section was", "sections were")} changed by a later publication, and will stay as published.`,
      ),
    isWhatIf &&
      notice(
        "warn",
        `This is a what-if. Publishing it also makes its ${counted(overview.info.what_if_edits, "edit")} to the term.`,
      ),
    field(
      "Note for the history",
      h("input", { name: "label", maxlength: 100, placeholder: "Optional" }),
      "Viewers and calendar links get the new timetable at once. The one before stays in the history.",
    ),
  ];
  const publishing = form(
    fields,
    isDraft(timetable) || timetable === "present" ? "Publish" : "Publish again",
    async (value) => {
      await call("Publish", { ...request, label: value("label") });
      await go({ view: "share", term, timetable: "published" });
      toast("Published.");
    },
  );
  return h(
    "div",
    "page narrow",
    top,
    await weightCard(context),
    card(isReady ? "Ready to publish" : "Look before you publish", null, effect, h("div", "inset", publishing)),
    rulingsCard(holding),
    changes && effectsCard("What follows from publishing it", changes),
    effectsCard("How it would stand", standing, "Nobody has a clash, lacks a course or misses a wish."),
    comparison && changesCard(comparison),
  );
}
