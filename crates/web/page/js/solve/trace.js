// What this browser has seen of a run's searches. It is kept, so that a reload draws the same lines.

/** @typedef {[seconds: number, cost: number, conflicts: number]} Point */

const KEPT = "timeweave.traces";
const MOST_RUNS = 5;
const MOST_POINTS = 300;
/** A farm may run hundreds of searches, and no chart can show them all. */
export const MOST_LINES = 12;

/** @returns {Record<string, Point[][]>} */
function kept() {
  try {
    return JSON.parse(localStorage.getItem(KEPT) ?? "{}");
  } catch {
    return {};
  }
}

export class Trace {
  /** @param {string} run */
  constructor(run) {
    // A key of digits alone would not keep its place in an object.
    this.key = `run ${run}`;
    this.lines = kept()[this.key] ?? [];
  }

  /**
   * @param {number} seconds
   * @param {import("../types.js").Search[]} searches
   */
  add(seconds, searches) {
    searches.slice(0, MOST_LINES).forEach(({ best, conflicts }, index) => {
      const line = this.lines[index] ?? [];
      if (best && seconds >= (line.at(-1)?.[0] ?? 0)) line.push([seconds, best.cost, conflicts]);
      // Thinning by time, and not by count, leaves the start of a long run as much detail as its end.
      const cell = (/** @type {Point} */ point) => Math.floor((point[0] * MOST_POINTS) / 2 / seconds);
      this.lines[index] =
        line.length > MOST_POINTS ? line.filter((point, at) => !at || cell(point) !== cell(line[at - 1])) : line;
    });
  }

  save() {
    const others = Object.entries(kept())
      .filter(([key]) => key !== this.key)
      .slice(1 - MOST_RUNS);
    try {
      localStorage.setItem(KEPT, JSON.stringify(Object.fromEntries([...others, [this.key, this.lines]])));
    } catch {
      // With no room to keep them, the lines start again after a reload.
    }
  }
}
