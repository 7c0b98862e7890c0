// Lines over time, one for each search.

import { svg } from "../kit/dom.js";
import { duration, number } from "../kit/words.js";

const WIDTH = 860;
const MARGIN = { left: 72, right: 24, top: 10, bottom: 22 };
const HUES = [215, 24, 168, 290, 345, 80];
/** Lines differ by their dashes as well as their colour. */
const DASHES = ["", "7 3", "2 2", "10 3 2 3"];
/** Beyond this ratio of the highest value to the lowest, the scale is logarithmic. */
const WIDE_RANGE = 20;

/** @param {number} index */
function pen(index) {
  return { class: "line", "--hue": HUES[index % HUES.length], "stroke-dasharray": DASHES[index % DASHES.length] };
}

/** @param {number | "bound"} line */
export function lineKey(line) {
  const attributes = line === "bound" ? { class: "line bound" } : pen(line);
  return svg(
    "svg",
    { class: "line-key", viewBox: "0 0 28 8", "aria-hidden": true },
    svg("path", { ...attributes, d: "M1 4h27" }),
  );
}

/**
 * Round values, a step apart, that reach from `low` or below to `high` or above.
 * @param {number} low
 * @param {number} high
 * @param {number} about How many steps.
 */
export function roundSteps(low, high, about) {
  const rough = Math.max(1, (high - low) / about);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((size) => size * power >= rough) ?? 10);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.max(1, Math.ceil(high / step) - first) + 1 }, (_, index) => (first + index) * step);
}

/**
 * @param {{title: string, lines: [seconds: number, value: number][][], seconds: number, height: number, floor: number, bound?: number}} chart
 * `floor` is a value that the scale reaches down to.
 */
export function chart({ title, lines, seconds, height, floor, bound }) {
  const values = lines.flat().map(([, value]) => value);
  const [low, high] = [Math.min(floor, ...values), Math.max(0, ...values)];
  const isLogarithmic = bound !== undefined && high > WIDE_RANGE * Math.max(1, low);
  const scale = (/** @type {number} */ value) => (isLogarithmic ? Math.log10(Math.max(1, value)) : value);
  const ticks = isLogarithmic
    ? roundSteps(scale(low), scale(high), 5).map((power) => 10 ** power)
    : roundSteps(low, high, height / 50);
  const [bottom, top] = [scale(ticks[0]), scale(ticks[ticks.length - 1])];
  const x = (/** @type {number} */ at) => MARGIN.left + ((WIDTH - MARGIN.left - MARGIN.right) * at) / seconds;
  const y = (/** @type {number} */ value) =>
    MARGIN.top + ((height - MARGIN.top - MARGIN.bottom) * (top - scale(value))) / (top - bottom);
  const across = (/** @type {number} */ value) => `M${x(0)} ${y(value)}H${x(seconds)}`;
  const path = (/** @type {typeof lines[0]} */ line) =>
    line.map(([at, value], index) => `${index ? "L" : "M"}${x(at).toFixed(1)} ${y(value).toFixed(1)}`).join("");
  return svg(
    "svg",
    { class: "chart", viewBox: `0 0 ${WIDTH} ${height}`, role: "img", "aria-label": title },
    ticks.map((tick) => [
      svg("path", { class: "rule", d: across(tick) }),
      svg("text", { x: MARGIN.left - 8, y: y(tick) + 4, "text-anchor": "end" }, number(tick)),
    ]),
    roundSteps(0, seconds, 6)
      .filter((at) => at <= seconds)
      .map((at) => svg("text", { x: x(at), y: height - 5, "text-anchor": "middle" }, duration(at))),
    bound ? svg("path", { class: "line bound", d: across(bound) }) : null,
    lines.map((line, index) => svg("path", { ...pen(index), d: path(line) })),
  );
}
