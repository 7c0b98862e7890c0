// The week of a room, an instructor, a department, a course or a group, and what can be done in it.

import { call } from "../api.js";
import { nameOf } from "../context.js";
import { changeDraft } from "../edit/draft.js";
import { ownerEditor } from "../edit/owner.js";
import { sectionEditor } from "../edit/section.js";
import { h, isTyping, keyed } from "../kit/dom.js";
import { complain, empty, isAbort } from "../kit/feedback.js";
import { here, note } from "../route.js";
import { Board } from "./board.js";
import { holdOn, ownerPanel, sectionPanel } from "./details.js";
import { followDrag } from "./drag.js";
import { Move } from "./move.js";
import { ownerPicker } from "./owners.js";
import { paperPage, printAs, sheetOf } from "./sheet.js";

/** @typedef {import("../types.js").ShownMeeting} Meeting */

/** What the user has chosen on a board, and is doing with it. */
class Selection {
  /** @type {import("../types.js").SectionDetails | undefined} */
  details;
  /** @type {Move | undefined} */
  move;
  #isEditing = false;

  /** @param {Board} board */
  constructor(board) {
    this.board = board;
  }

  /**
   * Shows a section, or with none the owner of the week.
   * @param {string | undefined} section
   */
  async select(section) {
    const { context } = this.board;
    note({ section });
    this.board.mark(section);
    const details = section ? await call("ShowSection", { ...context.address, section }, context.signal) : undefined;
    if (here().section !== section) return;
    this.details = details;
    if (!this.move) this.#show();
  }

  #show() {
    const { board, details } = this;
    this.#isEditing = false;
    if (!details)
      return board.showPanel(
        ownerPanel(board.context, board.week, () => this.edit()),
        false,
      );
    const actions = {
      move: (/** @type {Meeting} */ it) => this.pickUp(it),
      pin: () => this.pin(),
      edit: () => this.edit(),
      close: () => this.escape(),
    };
    board.showPanel(sectionPanel(details, actions));
  }

  /** Puts back the details, and the focus on their block. */
  #resume() {
    this.#show();
    this.board.mark(this.details?.section.name)?.focus();
  }

  /** @param {Meeting} meeting */
  async pickUp(meeting) {
    const hold = holdOn(meeting);
    if (hold) throw new Error(hold);
    this.move?.cancel();
    const move = new Move(this.board, meeting, () => {
      this.move = undefined;
      this.board.drawGrid();
      this.#resume();
    });
    this.move = move;
    const isShown = meeting.section === this.details?.section.name && meeting.section === here().section;
    await Promise.all([isShown || this.select(meeting.section), move.pickUp()]).catch((error) => {
      if (!isAbort(error)) move.cancel();
      throw error;
    });
  }

  async pin() {
    if (!this.details?.section.meetings.some((meeting) => meeting.may_change)) return;
    const { name, pinned } = this.details.section;
    const done = pinned ? `Unpinned ${name}.` : `Pinned ${name}: neither solving nor other moves will shift it.`;
    await changeDraft(this.board.context, (draft) => call("Pin", { ...draft, sections: [name], unpin: pinned }), done);
  }

  edit() {
    const { board, details } = this;
    if (!(details ?? board.week).may_edit) return;
    const cancel = () => this.#resume();
    board.showPanel(
      details ? sectionEditor(board.context, details, cancel) : ownerEditor(board.context, board.week, cancel),
    );
    this.#isEditing = true;
    /** @type {HTMLElement | null} */ (board.panel.querySelector("input, button"))?.focus();
  }

  async escape() {
    if (this.move) return this.move.back();
    if (this.#isEditing) return this.#resume();
    this.board.mark(this.details?.section.name)?.focus();
    await this.select(undefined);
  }

  /**
   * The shortcuts act on the block that has the focus, or else on the section that is shown.
   * @param {KeyboardEvent} event
   */
  async onKey(event) {
    const key = event.key.toLowerCase();
    if (key === "escape" && !document.querySelector("dialog")) return this.escape();
    const isFromMenu = key === "/" && event.target instanceof HTMLSelectElement;
    if (
      (isTyping(event) && !isFromMenu) ||
      event.ctrlKey ||
      event.metaKey ||
      event.altKey ||
      this.move ||
      this.#isEditing
    )
      return;
    if (!["/", "m", "p", "e"].includes(key)) return;
    event.preventDefault();
    if (key === "/") return keyed(document.body, "search")?.focus();
    const focused = this.board.meetingAt(event.target);
    const meeting = focused ?? this.details?.section.meetings[0];
    if (key === "m") return meeting && this.pickUp(meeting);
    if (focused && !focused.sections.includes(this.details?.section.name ?? "")) await this.select(focused.section);
    return key === "p" ? this.pin() : this.edit();
  }
}

/** @param {import("../context.js").Context} context */
export async function weekView(context) {
  const { by, name, section } = context.route;
  const week = await call("ShowWeek", { ...context.address, by, name, section }, context.signal);
  if (!week.owners.length) {
    const why = week.by === "group" ? "No group has its classes yet. Solve the term." : "Nothing has a place yet.";
    return empty("calendar", "There are no weeks to show", why);
  }
  note({ by: week.by, name: week.name });
  const board = new Board(context, week);
  const selection = new Selection(board);
  await selection.select(week.has_section ? section : undefined);

  board.element.addEventListener("click", ({ target }) => {
    const meeting = board.meetingAt(target);
    if (!meeting || selection.move?.meeting === meeting) return;
    selection.move?.cancel();
    selection.select(meeting.section).catch(complain);
  });
  board.element.addEventListener("pointerdown", (event) => {
    const meeting = board.meetingAt(event.target);
    if (meeting?.may_change)
      followDrag(
        event,
        () => selection.pickUp(meeting).catch(complain),
        (slot) => selection.move?.dropOn(slot),
      );
  });
  addEventListener("keydown", (event) => selection.onKey(event).catch(complain), { signal: context.signal });

  function onShown() {
    element.querySelector(".owner-list [aria-current]")?.scrollIntoView({ block: "nearest", inline: "nearest" });
    const marked = board.mark(selection.details?.section.name);
    marked?.scrollIntoView({ block: "nearest", inline: "nearest" });
    if (document.activeElement === document.body) marked?.focus({ preventScroll: true });
  }
  const element = h(
    "div",
    { class: "week-view", onshown: onShown },
    ownerPicker(context, week),
    board.element,
    board.panel,
  );
  printAs(element, () => [paperPage(sheetOf(week), week.by, `${context.term} · ${nameOf(context)}`)], context.signal);
  return element;
}
