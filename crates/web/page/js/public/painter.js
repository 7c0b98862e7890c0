// A week on which a teacher paints when they cannot teach, and when they would rather not: by finger, mouse or keys.

import { h } from "../kit/dom.js";
import { clock, DAYS, periodOf, span, WHOLE_DAY } from "../kit/times.js";
import { followArrow, setTabStop } from "../week/arrows.js";

/** @typedef {"cannot" | "rather_not" | "free"} Mark */
/** @typedef {import("../types.js").AnsweredHours} Hours */
/** @typedef {{day: number, column: number, start: number, mark: Mark, isClosed: boolean, element: HTMLElement}} Cell */

/**
 * Each has a sign, so that none rests on colour.
 * @type {Record<Mark, {label: string, sign: string}>}
 */
const MARKS = {
  cannot: { label: "Cannot", sign: "✕" },
  rather_not: { label: "Rather not", sign: "~" },
  free: { label: "Can", sign: "" },
};

export class Painter {
  /** @type {Mark} */
  #brush = "cannot";
  /** @type {Cell[]} */
  #cells = [];
  #step;
  #changed;

  /**
   * @param {import("../types.js").AnswerForm} form
   * @param {() => void} changed
   */
  constructor(form, changed) {
    this.#step = form.step;
    this.#changed = changed;
    const starts = Array.from(
      { length: (form.end - form.start) / form.step },
      (_, row) => form.start + row * form.step,
    );
    const row = (/** @type {number} */ start) =>
      h(
        "tr",
        {},
        h("th", { scope: "row" }, periodOf(start) ?? clock(start)),
        form.days.map((day, column) => h("td", {}, this.#addCell(form, day, column, start))),
      );
    const head = (/** @type {number} */ day) => {
      const onclick = () => this.#toggle(this.#cells.filter((cell) => cell.day === day));
      const attributes = { type: "button", "aria-label": `${DAYS[day]}, all day`, onclick };
      return h("th", { scope: "col" }, h("button", attributes, DAYS[day].slice(0, 3)));
    };
    const corner = h("th", { scope: "col" }, periodOf(form.start) === undefined ? "From" : "Period");
    const body = h(
      "tbody",
      { onpointerdown: (it) => this.#drag(it), onkeydown: (it) => this.#onKey(it) },
      starts.map(row),
    );
    setTabStop(this.#elements(), this.#cells[0]?.element);
    this.element = h(
      "div",
      "stack",
      h("div", { class: "brushes", role: "radiogroup", "aria-label": "Mark times as" }, this.#brushes()),
      h(
        "p",
        "quiet small",
        "Tap or drag over the times, or tap a day for all of it. ",
        h("span", "narrow-only", "To scroll, drag on the hours at the left."),
        h("span", "wide-only", "With keys: the arrows go, Space marks, and Shift with an arrow marks as it goes."),
      ),
      h(
        "table",
        { class: "painter", "data-step": form.step },
        h("thead", {}, h("tr", {}, corner, form.days.map(head))),
        body,
      ),
    );
  }

  #elements() {
    return this.#cells.map((cell) => cell.element);
  }

  #brushes() {
    return /** @type {Mark[]} */ (Object.keys(MARKS)).map((mark) => {
      const onchange = () => {
        this.#brush = mark;
      };
      const input = h("input", { type: "radio", name: "brush", checked: mark === this.#brush, onchange });
      return h("label", { class: "check choice", "data-mark": mark }, input, h("span", {}, MARKS[mark].label));
    });
  }

  /**
   * @param {import("../types.js").AnswerForm} form
   * @param {number} day
   * @param {number} column
   * @param {number} start
   */
  #addCell({ answered, closed, step }, day, column, start) {
    // A period's last ten minutes are no part of it.
    const end = start + step - (periodOf(start) === undefined ? 0 : 10);
    const covers = (/** @type {Hours} */ it) =>
      it.weekdays.includes(day + 1) &&
      it.start_minute <= start &&
      (end <= it.end_minute || (it.start_minute === 0 && it.end_minute === WHOLE_DAY));
    const mark = /** @type {const} */ (["cannot", "rather_not"]).find((it) => answered?.answer[it].some(covers));
    const isClosed = closed.some((time) => !time.weeks.length && covers(time));
    // A pointer has painted by the time that it clicks. A key or a screen reader has not.
    const onclick = (/** @type {MouseEvent} */ event) => event.detail === 0 && this.#toggle([cell]);
    /** @type {Cell} */
    const cell = { day, column, start, isClosed, mark: "free", element: h("button", { type: "button", onclick }) };
    cell.element.classList.toggle("kept-free", isClosed);
    this.#cells.push(cell);
    this.#paint(cell, mark ?? "free");
    return cell.element;
  }

  /**
   * @param {Cell} cell
   * @param {Mark} mark
   */
  #paint(cell, mark) {
    const state = cell.isClosed && mark === "free" ? "kept free already" : MARKS[mark].label.toLowerCase();
    cell.mark = cell.element.dataset.mark = mark;
    cell.element.textContent = MARKS[mark].sign;
    cell.element.ariaLabel = `${DAYS[cell.day]} ${span(cell.start, cell.start + this.#step)}: ${state}`;
  }

  /**
   * Marking what is marked so already clears it.
   * @param {Cell[]} cells
   */
  #markFor(cells) {
    return cells.every((cell) => cell.mark === this.#brush) ? "free" : this.#brush;
  }

  /** @param {Cell[]} cells */
  #toggle(cells) {
    const mark = this.#markFor(cells);
    for (const cell of cells) this.#paint(cell, mark);
    this.#changed();
  }

  /** @param {EventTarget | null} target */
  #cellOf(target) {
    return this.#cells.find((cell) => cell.element === target);
  }

  /**
   * Paints the rectangle from where the pointer went down to where it is, so that a fast stroke skips nothing.
   * @param {PointerEvent} down
   */
  #drag(down) {
    const first = this.#cellOf(down.target);
    if (!first || down.button !== 0 || !down.isPrimary) return;
    const [mark, before, stroke] = [this.#markFor([first]), this.#cells.map((it) => it.mark), new AbortController()];
    const reach = (/** @type {Cell | undefined} */ last) => {
      if (!last) return;
      for (const [index, cell] of this.#cells.entries()) {
        const isBetween = (/** @type {"column" | "start"} */ way) =>
          (cell[way] - first[way]) * (cell[way] - last[way]) <= 0;
        this.#paint(cell, isBetween("column") && isBetween("start") ? mark : before[index]);
      }
    };
    const finish = () => {
      stroke.abort();
      this.#changed();
    };
    const { signal } = stroke;
    addEventListener("pointermove", (it) => reach(this.#cellOf(document.elementFromPoint(it.x, it.y))), { signal });
    for (const end of ["pointerup", "pointercancel"]) addEventListener(end, finish, { signal });
    setTabStop(this.#elements(), first.element);
    reach(first);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const from = this.#cellOf(event.target);
    followArrow(event, this.#elements());
    const to = this.#cellOf(document.activeElement);
    if (!event.shiftKey || !from || !to || from === to) return;
    for (const cell of [from, to]) this.#paint(cell, this.#brush);
    this.#changed();
  }

  /** What is painted, with the days that have the same hours together. */
  hours() {
    return { cannot: this.#hoursOf("cannot"), rather_not: this.#hoursOf("rather_not") };
  }

  /** @param {Mark} mark */
  #hoursOf(mark) {
    /** @type {Map<string, Hours>} */
    const found = new Map();
    for (const day of new Set(this.#cells.map((cell) => cell.day))) {
      const cells = this.#cells.filter((cell) => cell.day === day);
      const isMarked = (/** @type {number} */ row) => cells[row]?.mark === mark;
      const firsts = cells.filter((_, row) => isMarked(row) && !isMarked(row - 1));
      const lasts = cells.filter((_, row) => isMarked(row) && !isMarked(row + 1));
      // A whole column also means the hours that are not drawn.
      const isAllDay = cells.every((cell) => cell.mark === mark);
      for (const [run, first] of firsts.entries()) {
        const [start_minute, end_minute] = isAllDay ? [0, WHOLE_DAY] : [first.start, lasts[run].start + this.#step];
        const key = `${start_minute} ${end_minute}`;
        found.set(key, { weekdays: [...(found.get(key)?.weekdays ?? []), day + 1], start_minute, end_minute });
      }
    }
    return [...found.values()];
  }
}
