// Arrow keys among the blocks or the slots of a grid, which together are one stop of the Tab key.

/** @type {Record<string, [number, number] | undefined>} */
const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
/** How much further it counts to stray from the line of an arrow than to follow it. */
const STRAYING = 3;

/** @param {Element} element */
function middle(element) {
  const { x, y, width, height } = element.getBoundingClientRect();
  return [x + width / 2, y + height / 2];
}

/**
 * Makes `stop` the one of `elements` that Tab reaches.
 * @param {HTMLElement[]} elements
 * @param {HTMLElement | undefined} stop
 */
export function setTabStop(elements, stop) {
  for (const element of elements) element.tabIndex = element === stop ? 0 : -1;
}

/**
 * Moves the focus to the nearest of `elements` in the direction of an arrow key.
 * @param {KeyboardEvent} event
 * @param {HTMLElement[]} elements
 */
export function followArrow(event, elements) {
  const [direction, from] = [DIRECTIONS[event.key], elements.find((element) => element === event.target)];
  if (!direction || !from) return;
  event.preventDefault();
  const [[x, y], [dx, dy]] = [middle(from), direction];
  let [nearest, least] = [from, Infinity];
  for (const element of elements) {
    const [toX, toY] = middle(element);
    const [along, aside] = [(toX - x) * dx + (toY - y) * dy, Math.abs((toX - x) * dy + (toY - y) * dx)];
    if (along > 2 && along + STRAYING * aside < least) [nearest, least] = [element, along + STRAYING * aside];
  }
  setTabStop(elements, nearest);
  nearest.focus();
}
