// A section in hand: from picking it up, through the preview of a drop, to the move.

import { call } from "../api.js";
import { changeDraft } from "../edit/draft.js";
import { placeAgainstRules } from "../edit/last-word.js";
import { field, menu } from "../kit/controls.js";
import { h } from "../kit/dom.js";
import { complain, loading } from "../kit/feedback.js";
import { dayNames, when, whenAndWhere } from "../kit/times.js";
import { counted, sentence } from "../kit/words.js";
import { followArrow, setTabStop } from "./arrows.js";
import { inHandPanel, previewPanel } from "./preview.js";
import { legend, slots, stateOf } from "./slots.js";

/** @typedef {import("../types.js").Position} Position */
/** @typedef {import("../types.js").Offer} Offer */

/** With more slots side by side than this, one set of weekdays is shown at a time. */
const MOST_LANES = 4;
const BEST_PLACES = 6;
/** A sign of waiting that came sooner would only flash, and delay the slots. */
const PATIENCE_MILLISECONDS = 250;

export class Move {
  /** @type {import("../types.js").Slots | undefined} */
  #found;
  /** @type {HTMLElement[]} */
  #slots = [];
  /** The index of the layout that is shown. The first has every slot. */
  #layout = 0;
  /** @type {Position | undefined} */
  #dropped;
  #request = new AbortController();

  /**
   * @param {import("./board.js").Board} board
   * @param {import("../types.js").ShownMeeting} meeting
   * @param {() => void} ended
   */
  constructor(board, meeting, ended) {
    this.board = board;
    this.meeting = meeting;
    this.ended = ended;
    this.name = { ...board.context.address, meeting: { section: meeting.section, index: meeting.index } };
    board.context.signal.addEventListener("abort", () => this.#request.abort());
  }

  /** A signal for the next request, which ends the one before. */
  #signal() {
    this.#request.abort();
    this.#request = new AbortController();
    return this.#request.signal;
  }

  async pickUp() {
    const patience = setTimeout(
      () => this.#request.signal.aborted || this.board.showPanel(loading("Trying every slot…")),
      PATIENCE_MILLISECONDS,
    );
    const found = await call("ShowAlternatives", { ...this.name, count: BEST_PLACES }, this.#signal()).finally(() =>
      clearTimeout(patience),
    );
    this.#found = found;
    if (found.layouts[0].blocks.some((block) => block.lanes > MOST_LANES)) {
      this.#layout = Math.max(
        1,
        found.layouts.findIndex((it) => String(it.weekdays) === String(this.meeting.time?.weekdays)),
      );
    }
    this.#drawSlots();
    this.#showInHand();
    this.#focusSlot();
  }

  #drawSlots() {
    if (!this.#found) return;
    const items = slots(this.#found, this.#found.layouts[this.#layout].blocks);
    this.#slots = items.map((item) => item.element);
    for (const slot of this.#slots) {
      slot.addEventListener("click", () => this.dropOn(slot));
      slot.addEventListener("focus", () => this.#aim(slot));
      slot.addEventListener("pointerenter", () => this.#dropped || this.#aim(slot));
      slot.addEventListener("keydown", (event) => followArrow(event, this.#slots));
    }
    setTabStop(this.#slots, this.#slots.find((slot) => slot.classList.contains("here")) ?? this.#slots[0]);
    this.board.drawGrid(items, legend());
  }

  #focusSlot() {
    this.#slots.find((slot) => slot.tabIndex === 0)?.focus({ preventScroll: true });
  }

  /** @param {HTMLElement} slot */
  #placeOf(slot) {
    return this.#found?.alternatives.times[Number(slot.dataset.place)];
  }

  /**
   * Marks a slot on each of its days.
   * @param {HTMLElement | undefined} slot
   */
  #aim(slot) {
    for (const other of this.#slots) other.classList.toggle("aimed", other.dataset.place === slot?.dataset.place);
    const place = slot && this.#placeOf(slot);
    if (place) this.board.say(sentence(slot.getAttribute("aria-label") ?? ""));
  }

  #showInHand() {
    if (!this.#found) return;
    const { layouts } = this.#found;
    const titled = layouts.map(
      ({ weekdays }, index) =>
        /** @type {[string, string]} */ ([String(index), index ? dayNames(weekdays) : "Any days"]),
    );
    const days = menu(titled, String(this.#layout), { "data-key": "days" });
    days.addEventListener("change", () => {
      this.#layout = Number(days.value);
      this.#drawSlots();
    });
    const isCrowded = layouts.length > 2 && layouts[0].blocks.some((block) => block.lanes > MOST_LANES);
    const actions = { drop: (/** @type {Position} */ to) => this.#drop(to), cancel: () => this.cancel() };
    this.board.showPanel(
      inHandPanel(this.meeting, this.#found, actions, isCrowded && field("Show the slots on", days)),
    );
  }

  /** @param {HTMLElement} slot */
  dropOn(slot) {
    const place = this.#placeOf(slot);
    if (!place) return;
    setTabStop(this.#slots, slot);
    this.#drop(stateOf(place) === "blocked" ? { time: place.position.time, room: "" } : place.position);
  }

  /** @param {Position} to */
  async #drop(to) {
    this.#dropped = to;
    this.#aim(this.#slots.find((slot) => when(this.#placeOf(slot)?.position.time) === when(to.time)));
    const isChoosingRoom = document.activeElement instanceof HTMLSelectElement;
    // The preview of the drop before must not be confirmed while this one is on its way.
    this.board.panel.querySelector(".confirm")?.setAttribute("disabled", "");
    try {
      this.#showPreview(await call("ShowDrop", { ...this.name, to }, this.#signal()), !isChoosingRoom);
    } catch (error) {
      complain(error);
    }
  }

  /**
   * @param {import("../types.js").DropPreview} dropped
   * @param {boolean} takesFocus
   */
  #showPreview(dropped, takesFocus) {
    const { context, week } = this.board;
    const panel = previewPanel(this.meeting, dropped, {
      drop: (to) => this.#drop(to),
      apply: (chosen) => this.#apply(chosen),
      force: context.may("manage")
        ? (to) => placeAgainstRules(context, this.meeting, to, week.by === "room")
        : undefined,
      back: () => this.back(),
    });
    this.board.showPanel(h("div", "move-preview", panel));
    if (takesFocus) /** @type {HTMLElement | null} */ (this.board.panel.querySelector(".confirm, .back"))?.focus();
  }

  /** @param {Offer} offer */
  #apply({ moves }) {
    const others = moves.length > 1 ? `, and ${counted(moves.length - 1, "other section")} to make way` : "";
    const done = `Moved ${this.meeting.name} to ${whenAndWhere(moves[0].to)}${others}.`;
    // A room's week follows the section to its new room.
    const then = this.board.week.by === "room" ? { name: moves[0].to?.room } : {};
    return changeDraft(this.board.context, (draft) => call("ApplyMoves", { ...draft, moves }), done, then);
  }

  /** From the preview to the slots, and from there to where it began. */
  back() {
    if (!this.#dropped) return this.cancel();
    this.#request.abort();
    this.#dropped = undefined;
    this.#showInHand();
    this.#focusSlot();
  }

  cancel() {
    this.#request.abort();
    this.ended();
  }
}
