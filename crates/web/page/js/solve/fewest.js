// The answer to "how few rooms would do?".

import { call, download } from "../api.js";
import { button } from "../kit/controls.js";
import { fill, h } from "../kit/dom.js";
import { explain, isAbort, loading, notice } from "../kit/feedback.js";
import { facts, figures } from "../kit/layout.js";
import { table } from "../kit/table.js";
import { counted, number, percent } from "../kit/words.js";
import { href, within } from "../route.js";

/**
 * @param {import("../context.js").Context} context
 * @param {import("../types.js").Run} run
 */
export function roomPlan(context, run) {
  const element = h("div", "stack", loading("Fetching the plan…"));
  const save = () => download("GetFiles", { run_id: run.id }, `${context.term} fewest rooms.zip`);

  /** @param {import("../types.js").ShownPacking} plan */
  function show(plan) {
    const proof =
      plan.needed <= plan.lower_bound
        ? "No timetable needs fewer."
        : `No timetable needs fewer than ${number(plan.lower_bound)}.`;
    const sizes = table(
      plan.by_size,
      [
        { title: "Seats", cell: (size) => size.seats ?? "Not known" },
        { title: "Rooms needed", kind: "number", cell: (size) => size.rooms },
        { title: "At least, of this size or larger", kind: "number", cell: (size) => size.lower_bound_with_larger },
      ],
      12,
    );
    const glance = figures([
      ["Rooms needed", number(plan.needed)],
      ["Rooms today", number(context.overview.counts.rooms)],
      ["In prime time", percent(plan.prime_time_share), "of classes"],
    ]);
    fill(
      element,
      notice("info", h("b", {}, `${counted(plan.needed, "room")} would do, if any class could move. `), proof),
      notice(
        "warn",
        plan.ignores,
        " ",
        context.may("manage") && h("a", { href: href(within("rooms", { show: "plan" })) }, "Make a plan to act on"),
      ),
      h("div", "card", glance),
      facts([
        ["Not needed", plan.to_give_up.join(", ")],
        ["To add", plan.to_add.join(", ")],
      ]),
      h("div", "card", sizes),
      h("div", "row", button("Download the plan", save, { sign: "download" })),
    );
  }

  call("ShowRoomPlan", { run_id: run.id }, context.signal).then(
    show,
    (error) => isAbort(error) || fill(element, notice("bad", explain(error))),
  );
  return element;
}
