// @ts-check
// Which times and rows are in view. It follows now, fits the whole plan, or stays where the user put it.
import { reducedMotion } from "./glide.js";

/**
 * @typedef {{ x: number, y: number, width: number, height: number }} Box
 * @typedef {{ row: number, start: number, end: number }} Stretch
 */

const NOW_AT = 0.3;
const SETTLE_MS = 140;
/** SVG has single precision, so the sheet's origin is kept within this many pixels of the view. */
const FARTHEST = 50_000;
/** In font sizes. A taller row only gets more air. */
const TALLEST_BAR = 4;

export class Viewport {
  /** The time at the plot's left edge, and the time across it. */
  start = 0;
  span = 0;
  /** The plot, in pixels. */
  left = 0;
  top = 0;
  width = 1;
  height = 1;
  scrollTop = 0;
  rowHeight = 1;
  fontSize = 12;
  /** Unless the user zooms, following gives the mean operation about this many font sizes, or more. */
  readable = 3;
  /** @type {"follow" | "fit" | "free"} */
  mode = "follow";
  #chosenSpan = 0;
  #origin = 0;
  #horizon = 1;
  #movedAt = 0;

  get end() {
    return this.start + this.span;
  }

  /** Pixels per unit of time. */
  get scale() {
    return this.width / this.span;
  }

  /** @param {number} time */
  x(time) {
    return (time - this.start) * this.scale;
  }

  /**
   * On the sheet, which holds the bars and slides under the view.
   * @param {number} time
   */
  sheetX(time) {
    return (time - this.#origin) * this.scale;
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
  box({ row, start, end }, air = 0.17) {
    const inset = Math.floor(Math.max(this.rowHeight * air - 1, air > 0.1 ? (this.rowHeight - TALLEST_BAR * this.fontSize) / 2 : 1)) + 0.5;
    const width = Math.max(1.5, ((Number.isFinite(end) ? end : this.end) - start) * this.scale - 2);
    return { x: this.sheetX(start) + 1, y: row * this.rowHeight + inset, width, height: Math.max(1, this.rowHeight - 2 * inset) };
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
    this.start = clamp(this.start + pixels / this.scale, 0, Math.max(0, this.#horizon - this.span / 2));
  }

  /**
   * @param {number} factor Above 1 shows less time.
   * @param {number} [x] The pixel whose time stays where it is. Without one, a view that follows now goes on doing so.
   */
  zoom(factor, x) {
    const keepsFollowing = x === undefined && this.mode === "follow";
    const span = (keepsFollowing && this.#chosenSpan) || this.span;
    this.#chosenSpan = clamp(span / factor, Math.max(0.01, this.#horizon / 10_000), this.#horizon * 1.2);
    if (keepsFollowing) return;
    this.start += ((x ?? this.width / 2) / this.width) * (this.span - this.#chosenSpan);
    this.span = this.#chosenSpan;
    this.pan(0);
  }

  /**
   * @param {number} extent The latest time that has something to show.
   * @param {number} meanDuration
   * @param {number} now
   * @param {number} wall
   * @returns {boolean} Whether the view is still on its way.
   */
  advance(extent, meanDuration, now, wall) {
    // The horizon has slack, so that not every new plan rescales the chart.
    const needed = Math.max(extent, now) || 1;
    if (!this.span || needed > this.#horizon * 0.99 || needed < this.#horizon * 0.8) this.#horizon = needed * 1.08;
    const elapsed = Math.min(wall - this.#movedAt, 50);
    this.#movedAt = wall;
    const moving = this.mode !== "free" && this.#approach(meanDuration, now, elapsed);
    if (Math.abs(this.x(this.#origin)) > FARTHEST) this.#origin = this.start;
    return moving;
  }

  /** @type {(meanDuration: number, now: number, elapsed: number) => boolean} */
  #approach(meanDuration, now, elapsed) {
    const readable = (meanDuration * this.width) / (this.readable * this.fontSize) || Infinity;
    const span = this.mode === "fit" ? this.#horizon : this.#chosenSpan || (this.#horizon < readable * 1.15 ? this.#horizon : readable);
    const start = Math.max(0, Math.min(now - span * NOW_AT, this.#horizon - span));
    const arrived = !this.span || reducedMotion.matches || Math.abs(start - this.start) + Math.abs(span - this.span) < 1 / this.scale;
    const left = arrived ? 0 : Math.exp(-elapsed / SETTLE_MS);
    // Easing must not lose a now that runs or jumps faster than it.
    this.span = span + (this.span - span) * left;
    this.start = Math.max(start + (this.start - start) * left, Math.min(start, now - this.span * 0.9));
    return !arrived;
  }
}

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
