// Dragging a block to a slot. A finger scrolls instead, and moves a section with its buttons.

/** How far the pointer goes before a press is a drag. */
const SLACK_PIXELS = 6;

/**
 * @param {PointerEvent} press
 * @param {() => void} pickUp
 * @param {(slot: HTMLElement) => void} drop Not called if it is let go elsewhere: the section then stays in hand.
 */
export function followDrag(press, pickUp, drop) {
  if (press.button !== 0 || press.pointerType === "touch") return;
  const listening = new AbortController();
  const options = { signal: listening.signal };
  let isDragging = false;

  /** @param {PointerEvent} event */
  function onMove(event) {
    if (isDragging || Math.hypot(event.x - press.x, event.y - press.y) < SLACK_PIXELS) return;
    isDragging = true;
    document.body.classList.add("dragging");
    pickUp();
  }

  /** @param {PointerEvent} event */
  function onEnd(event) {
    listening.abort();
    document.body.classList.remove("dragging");
    const slot =
      isDragging && event.type === "pointerup" && document.elementFromPoint(event.x, event.y)?.closest("[data-place]");
    if (slot instanceof HTMLElement) drop(slot);
  }

  addEventListener("pointermove", onMove, options);
  addEventListener("pointerup", onEnd, options);
  addEventListener("pointercancel", onEnd, options);
}
