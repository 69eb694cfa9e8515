// @ts-check
// Long stretches in which the whole shop is closed are drawn short, or a weekend would fill the chart.

/** @typedef {import("./breaks.js").Period} Period */

/** In hours. They do not depend on the plan, so the axis holds still, and is the same in all lanes of a race. */
const LONGEST_UNFOLDED = 3;
const FOLDED_LENGTH = 0.75;
/** @type {Record<string, number>} */
const UNITS_PER_HOUR = { s: 3600, min: 60, h: 1 };

/** Turns times into places on the axis, and back. A place counts in the shop's unit, like a time. */
export class Folds {
  /** @type {(Period & { from: number, to: number })[]} In order, each with the places of its two ends. */
  list = [];

  /**
   * @param {Period[]} closed In order.
   * @param {string} unit
   */
  constructor(closed = [], unit = "min") {
    const hour = UNITS_PER_HOUR[unit];
    for (const { start, end } of closed.filter(({ start, end }) => end - start > LONGEST_UNFOLDED * hour)) {
      const from = this.placeOf(start);
      this.list.push({ start, end, from, to: from + FOLDED_LENGTH * hour });
    }
  }

  get lastEnd() {
    return this.list.at(-1)?.end ?? 0;
  }

  /** @param {number} time */
  placeOf(time) {
    const fold = this.#lastBefore("start", time);
    if (!fold) return time;
    return time >= fold.end ? fold.to + time - fold.end : fold.from + ((time - fold.start) * (fold.to - fold.from)) / (fold.end - fold.start);
  }

  /** @param {number} place */
  timeAt(place) {
    const fold = this.#lastBefore("from", place);
    if (!fold) return place;
    return place >= fold.to ? fold.end + place - fold.to : fold.start + ((place - fold.from) * (fold.end - fold.start)) / (fold.to - fold.from);
  }

  /** @param {Period} period */
  within({ start, end }) {
    return this.list.filter((fold) => fold.end > start && fold.start < end);
  }

  /**
   * @param {"start" | "from"} edge
   * @param {number} value
   */
  #lastBefore(edge, value) {
    let [low, high] = [0, this.list.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.list[middle][edge] <= value) low = middle + 1;
      else high = middle;
    }
    return low ? this.list[low - 1] : undefined;
  }
}
