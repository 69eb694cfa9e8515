// @ts-check
// Which times and rows are in view. It follows now, fits the whole plan, or stays where the user put it.
import { Folds } from "./folds.js";
import { reducedMotion } from "./glide.js";
import { isSetup } from "./model.js";

/**
 * @typedef {{ x: number, y: number, width: number, height: number }} Box
 * @typedef {{ row: number, span?: number, start: number, end: number, kind?: import("./model.js").Kind }} Stretch
 */

const NOW_AT = 0.3;
/** An endless run shows this share of the time that would still be readable: its plan does not reach far. */
const ENDLESS_SHARE = 0.8;
/** The time across an endless run that has had no work yet. */
const EMPTY_SPAN = 100;
const SETTLE_MS = 140;
/** SVG has single precision, so the sheet's origin is kept within this many pixels of the view. */
const FARTHEST = 50_000;
/** In font sizes. A taller row only gets more air. */
const TALLEST_BAR = 4;

export class Viewport {
  /** The times at the plot's edges. */
  start = 0;
  end = 0;
  /** The length of axis across the plot, in which closed time counts as short as it is drawn. */
  span = 0;
  folds = new Folds();
  /** The plot, in pixels. */
  left = 0;
  top = 0;
  width = 1;
  height = 1;
  scrollTop = 0;
  rowHeight = 1;
  fontSize = 12;
  /** Of the strip below the rows, which keeps its height however small their type gets. */
  footFontSize = 12;
  /** Unless the user zooms, following gives the mean operation about this many font sizes, or more. */
  readable = 3;
  /** Unless it is 0, following shows this much time whatever the plan, so that several charts share an axis. */
  givenSpan = 0;
  /** @type {"follow" | "fit" | "free"} */
  mode = "follow";
  #chosenSpan = 0;
  /** These are places on the axis, not times. */
  #edge = 0;
  #origin = 0;
  /** What there is to show lies between these. */
  #first = 0;
  #horizon = 1;
  #movedAt = 0;

  /** Pixels per unit of open time. */
  get scale() {
    return this.width / this.span;
  }

  /** @param {number} time */
  x(time) {
    return (this.folds.placeOf(time) - this.#edge) * this.scale;
  }

  /** @param {number} x From the plot's left edge. */
  timeAt(x) {
    return this.folds.timeAt(this.#edge + x / this.scale);
  }

  /** The time at the left edge stays there. @param {Folds} folds */
  refold(folds) {
    if (folds === this.folds) return;
    this.folds = folds;
    this.#moveTo(folds.placeOf(this.start));
  }

  /**
   * On the sheet, which holds the bars and slides under the view.
   * @param {number} time
   */
  sheetX(time) {
    return (this.folds.placeOf(time) - this.#origin) * this.scale;
  }

  /**
   * As sheetX, for the end of something that may reach for years.
   * @param {number} time
   */
  nearX(time) {
    return clamp(this.sheetX(time), -2 * FARTHEST, 2 * FARTHEST);
  }

  /**
   * @param {number} count
   * @returns {[first: number, end: number]}
   */
  rowsInView(count) {
    return [Math.max(0, Math.floor(this.scrollTop / this.rowHeight)), Math.min(count, Math.ceil((this.scrollTop + this.height) / this.rowHeight))];
  }

  /** @param {Stretch} stretch */
  shows({ row, start, end }) {
    const y = row * this.rowHeight - this.scrollTop;
    return end >= this.start && start <= this.end && y > -this.rowHeight && y < this.height;
  }

  /**
   * @param {Stretch} stretch
   * @param {number} air The share of the row left free above, and below.
   * @returns {Box} On the sheet.
   */
  box(stretch, air = 0.17) {
    const { row, span = 1, start, end } = stretch;
    const [top, room] = [(row + (1 - span) / 2) * this.rowHeight, span * this.rowHeight];
    let inset = Math.floor(Math.max(span < 1 ? 0 : room * air - 1, air > 0.1 ? (room - TALLEST_BAR * this.fontSize) / 2 : 1)) + 0.5;
    // A setup is half as high as work. A trip runs above the work of the machine that it leads to.
    if (isSetup(stretch)) inset += Math.floor((room - 2 * inset) / 4);
    const width = Math.max(1.5, this.x(Number.isFinite(end) ? end : this.end) - this.x(start) - 2);
    if (stretch.kind === "trip") return { x: this.sheetX(start) + 1, y: top + Math.max(0, inset - 6), width, height: 6 };
    return { x: this.sheetX(start) + 1, y: top + inset, width, height: Math.max(1, room - 2 * inset) };
  }

  reset() {
    this.mode = "follow";
    this.span = this.#chosenSpan = 0;
  }

  fit() {
    this.mode = "fit";
    this.#chosenSpan = 0;
  }

  /** @param {number} pixels */
  pan(pixels) {
    this.mode = "free";
    this.#moveTo(clamp(this.#edge + pixels / this.scale, 0, Math.max(0, this.#horizon - this.span / 2)));
  }

  /**
   * @param {number} factor Above 1 shows less time.
   * @param {number} [x] The pixel whose time stays where it is. Without one, a view that follows now goes on doing so.
   */
  zoom(factor, x) {
    const keepsFollowing = x === undefined && this.mode === "follow";
    const span = (keepsFollowing && this.#chosenSpan) || this.span;
    this.#chosenSpan = clamp(span / factor, Math.max(0.01, (this.#horizon - this.#first) / 10_000), Math.max(span, (this.#horizon - this.#first) * 1.2));
    if (keepsFollowing) return;
    this.#edge += ((x ?? this.width / 2) / this.width) * (this.span - this.#chosenSpan);
    this.span = this.#chosenSpan;
    this.pan(0);
  }

  /**
   * @param {number} extent The latest time that has something to show.
   * @param {import("./model.js").Model} model
   * @param {number} now
   * @param {number} wall
   * @returns {boolean} Whether the view is still on its way.
   */
  advance(extent, model, now, wall) {
    // The horizon has slack, so that not every new plan rescales the chart.
    const first = (this.#first = model.shop.endless ? this.folds.placeOf(Math.min(model.start, now)) : 0);
    const [needed, held] = [this.folds.placeOf(Math.max(extent, now)) - first || model.meanDuration || 1, this.#horizon - first];
    if (!this.span || needed > held * 0.99 || needed < held * 0.8) this.#horizon = first + needed * 1.08;
    const elapsed = Math.min(wall - this.#movedAt, 50);
    this.#movedAt = wall;
    const moving = this.mode !== "free" && this.#approach(model, this.folds.placeOf(now), elapsed);
    if (Math.abs(this.#origin - this.#edge) * this.scale > FARTHEST) this.#origin = this.#edge;
    return moving;
  }

  /** @param {number} edge */
  #moveTo(edge) {
    [this.#edge, this.start, this.end] = [edge, this.folds.timeAt(edge), this.folds.timeAt(edge + this.span)];
  }

  /** @type {(model: import("./model.js").Model, now: number) => [start: number, span: number]} */
  #goal({ meanDuration, shop }, now) {
    if (this.mode === "fit") return [this.#first, this.#horizon - this.#first];
    if (this.givenSpan && !this.#chosenSpan) return [shop.endless ? Math.max(0, now - this.givenSpan * NOW_AT) : 0, this.givenSpan];
    const readable = (meanDuration * this.width) / (this.readable * this.fontSize);
    const usual = shop.endless ? readable * ENDLESS_SHARE || EMPTY_SPAN : !readable || this.#horizon < readable * 1.15 ? this.#horizon : readable;
    const span = this.#chosenSpan || usual;
    return [Math.max(0, Math.min(now - span * NOW_AT, shop.endless ? Infinity : this.#horizon - span)), span];
  }

  /** @type {(model: import("./model.js").Model, now: number, elapsed: number) => boolean} */
  #approach(model, now, elapsed) {
    const [start, span] = this.#goal(model, now);
    const arrived = !this.span || reducedMotion.matches || Math.abs(start - this.#edge) + Math.abs(span - this.span) < 1 / this.scale;
    const left = arrived ? 0 : Math.exp(-elapsed / SETTLE_MS);
    // Easing must not lose a now that runs or jumps faster than it.
    this.span = span + (this.span - span) * left;
    this.#moveTo(Math.max(start + (this.#edge - start) * left, Math.min(start, now - this.span * 0.9)));
    return !arrived;
  }
}

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
