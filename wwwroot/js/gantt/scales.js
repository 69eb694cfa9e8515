// @ts-check
// What the bars are read against: the time axis and the now-line.
import { clockTicks, dayAt, isDated, tickingInstant } from "../live/instants.js";
import { exact } from "../live/numbers.js";
import { add, KeyedNodes, set } from "../svg.js";
import { clamp } from "./viewport.js";

/** @typedef {import("./viewport.js").Viewport} Viewport */

/** The room for a clock time, in font sizes. */
const CLOCK_LABEL = 4.5;

export class Axis {
  #nodes;

  /** @param {Element} part */
  constructor(part) {
    this.#nodes = new KeyedNodes(() => {
      const root = add(part, "g", { class: "gantt-tick" });
      return { root, line: add(root, "line", { y1: "0.4em" }), label: add(root, "text", { x: 5, y: "0.9em" }) };
    });
  }

  /**
   * @param {Viewport} view
   * @param {number} now
   */
  draw(view, now) {
    const nowX = view.x(now);
    let taken = -Infinity;
    for (const { time, text, limit, opens } of ticksOf(view)) {
      const x = view.x(time);
      const right = x + text.length * view.fontSize * 0.62 + 5;
      // A day's name is longer than a clock time, and takes the room of the next one.
      const crowded = x < taken || (!opens && right > limit);
      if (!crowded) taken = opens ? right : right - view.fontSize;
      if (x < 0) continue;
      const { root, line, label } = this.#nodes.get(time);
      const flag = flagWidth(now, view) / 2;
      const flagX = clamp(nowX, flag, view.width - flag);
      const underFlag = nowX >= 0 && nowX <= view.width && right > flagX - flag && x < flagX + flag;
      set(root, { transform: `translate(${x + 0.5} 0)` });
      set(line, { y2: view.top + view.height });
      set(label, { text, opacity: underFlag || crowded || right > view.width ? 0 : 1 });
    }
    this.#nodes.endFrame();
  }
}

export class NowLine {
  #root;
  #line;
  #flag;
  #box;
  #label;

  /** @param {Element} part */
  constructor(part) {
    this.#root = add(part, "g", { class: "gantt-now" });
    this.#line = add(this.#root, "line", { y1: "1em" });
    this.#flag = add(this.#root, "g");
    this.#box = add(this.#flag, "rect", { y: "0.1em", height: "1.6em", rx: "0.8em" });
    this.#label = add(this.#flag, "text", { y: "0.9em" });
  }

  /**
   * @param {Viewport} view
   * @param {number} now
   */
  draw(view, now) {
    const x = view.x(now);
    const width = flagWidth(now, view);
    set(this.#root, { transform: `translate(${x} 0)`, visibility: x < 0 || x > view.width ? "hidden" : "visible" });
    set(this.#flag, { transform: `translate(${clamp(x, width / 2, view.width - width / 2) - x} 0)` });
    set(this.#line, { y2: view.top + view.height });
    set(this.#box, { x: -width / 2, width });
    set(this.#label, { text: tickingInstant(now) });
  }
}

/** @type {(now: number, view: Viewport) => number} */
const flagWidth = (now, view) => (tickingInstant(now).length * 0.6 + 1.2) * view.fontSize;

/**
 * Round times in the open stretches. Midnight is mostly folded away, so the end of a fold names the day.
 * @param {Viewport} view
 * @returns {{ time: number, text: string, limit: number, opens: boolean }[]} The limit is the pixel at which the next stretch opens.
 */
export function ticksOf(view) {
  const folds = view.folds.within(view);
  return [null, ...folds].flatMap((before, place) => {
    const [from, to] = [before?.end ?? view.start, folds[place]?.start ?? view.end];
    if (from > to) return [];
    const limit = folds[place] ? view.x(folds[place].end) : Infinity;
    const round = isDated(view.end) ? clockTicks(from, to, (CLOCK_LABEL * view.fontSize) / view.scale) : plainTicks(from, to, view);
    const ticks = round.filter(({ time }) => !before || time > from).map((tick) => ({ ...tick, limit, opens: false }));
    if (!before) return ticks;
    const text = !isDated(from) ? exact(from) : dayAt(from) === dayAt(before.start) ? tickingInstant(from) : dayAt(from);
    return [{ time: from, text, limit, opens: true }, ...ticks];
  });
}

/** @type {(from: number, to: number, view: Viewport) => { time: number, text: string }[]} */
function plainTicks(from, to, view) {
  const longest = (exact(Math.round(view.end)).length + (view.span < 10 ? 3 : 0)) * 0.62 + 1.2;
  const step = roundStep(Math.max(longest * view.fontSize, Math.min(5.5 * view.fontSize, view.width / 8)) / view.scale);
  const ticks = [];
  for (let tick = Math.ceil(from / step); tick * step <= to; tick++) ticks.push({ time: tick * step, text: exact(tick * step) });
  return ticks;
}

/**
 * The next 1, 2 or 5 times a power of ten.
 * @param {number} least
 */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return Math.max(0.001, power * ([1, 2, 5].find((digit) => digit * power >= least) ?? 10));
}
