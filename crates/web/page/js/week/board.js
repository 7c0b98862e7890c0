// The middle and the right of the week view: one owner's grid, and the panel beside it.

import { button } from "../kit/controls.js";
import { fill, h } from "../kit/dom.js";
import { badge } from "../kit/feedback.js";
import { icon } from "../kit/icons.js";
import { counted } from "../kit/words.js";
import { followArrow, setTabStop } from "./arrows.js";
import { block, grid, itemsAt } from "./grid.js";
import { OWNER_TITLES } from "./owners.js";

/** @typedef {import("../kit/dom.js").Child} Child */

export class Board {
  panel = h("aside", { class: "panel", "aria-label": "Details" });
  #frame = h("div", "grid-frame");
  #footer = h("footer");
  #status = h("p", { class: "quiet board-status", role: "status" });

  /**
   * @param {import("../context.js").Context} context
   * @param {import("../types.js").Week} week
   */
  constructor(context, week) {
    this.context = context;
    this.week = week;
    this.meetings = new Map(week.meetings.map((meeting) => [meeting.id, meeting]));
    this.items = week.blocks.flatMap((extent) => {
      const meeting = this.meetings.get(extent.meeting);
      return meeting ? { ...extent, element: block(meeting, week.by, extent) } : [];
    });
    const waiting = week.meetings.filter((meeting) => !meeting.placed).map((meeting) => block(meeting, week.by));
    this.blocks = [...this.items.map((item) => item.element), ...waiting];
    setTabStop(this.blocks, this.blocks[0]);
    const about = h(
      "span",
      "quiet nowrap",
      `${OWNER_TITLES[week.by]} · ${counted(week.meetings.length, "class", "classes")}`,
    );
    const header = h(
      "header",
      {},
      h("h1", {}, week.name),
      about,
      this.#status,
      button("Print", () => print(), { kind: "bare wide-only", sign: "print", signOnly: true }),
    );
    const tray = waiting.length > 0 && h("div", "tray", badge("bad", `${waiting.length} not placed`), waiting);
    const nothing = !week.meetings.length && h("p", "tray quiet", "Nothing meets in this week.");
    this.element = h("div", "board", header, tray, nothing, this.#frame, this.#footer);
    this.element.addEventListener("keydown", (event) => followArrow(event, this.blocks));
    this.drawGrid();
  }

  /**
   * @param {import("./grid.js").Item[]} [over] The slots of a move.
   * @param {Child} [legend]
   */
  drawGrid(over = [], legend = this.#hints()) {
    const closed = this.week.unavailable.flatMap((time) =>
      itemsAt(time, () => h("div", "closed", this.week.by === "room" ? "Closed" : "Unavailable")),
    );
    const drawn = grid(this.week.days, this.items, closed, over);
    drawn.dataset.key = `grid ${this.week.by} ${this.week.name}`;
    for (const { element } of this.items) element.inert = over.length > 0;
    fill(this.#frame, drawn);
    fill(this.#footer, legend);
    this.say("");
  }

  #hints() {
    const key = (/** @type {string} */ name, /** @type {string} */ text) =>
      h("span", {}, h("kbd", {}, name), ` ${text}`);
    const signs = [h("span", {}, icon("pin"), " Pinned or fixed"), h("span", {}, icon("alert"), " Breaks a rule")];
    const changing = this.week.meetings.some((meeting) => meeting.may_change) && [
      h("span", {}, "Drag a section to move it"),
      key("M", "Move"),
      key("P", "Pin"),
      key("E", "Edit"),
    ];
    return [changing, key("← ↑ ↓ →", "Go"), key("/", "Search"), h("span", "push"), signs];
  }

  /**
   * @param {Child} content
   * @param {boolean} [isRaised] Whether on a phone it covers the agenda.
   */
  showPanel(content, isRaised = true) {
    this.panel.classList.toggle("raised", isRaised);
    fill(this.panel, content);
  }

  /** @param {string} text */
  say(text) {
    this.#status.textContent = text;
  }

  /** @param {EventTarget | null} target */
  meetingAt(target) {
    const element = target instanceof Element ? target.closest("[data-meeting]") : null;
    return element ? this.meetings.get(Number(element.getAttribute("data-meeting"))) : undefined;
  }

  /**
   * Marks the blocks of a section, and gives the one that Tab then reaches.
   * @param {string | undefined} section
   */
  mark(section) {
    const marked = this.blocks.filter((element) => section && this.meetingAt(element)?.sections.includes(section));
    for (const element of this.blocks) element.setAttribute("aria-pressed", String(marked.includes(element)));
    const stop = marked.find((element) => element === document.activeElement) ?? marked[0];
    if (stop) setTabStop(this.blocks, stop);
    return stop;
  }
}
