// @ts-check
// Which times and rows are in view. Until the user moves it, it shows the whole plan, or follows now through a long one.

/** @typedef {import("./model.js").Model} Model */

/** A plan is shown whole only if its mean operation gets this many font sizes: room for a short name. */
const READABLE = 4.5;
const NOW_AT = 0.3;
const SETTLE_MS = 140;

export class Viewport {
  /** The time at the plot's left edge, and the time across it. */
  start = 0;
  span = 0;
  /** The plot, in pixels. */
  width = 1;
  height = 1;
  scrollTop = 0;
  rowHeight = 1;
  fontSize = 12;
  following = true;
  #horizon = 1;
  #followedAt = 0;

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

  /** @param {number} pixels */
  pan(pixels) {
    this.following = false;
    this.start = clamp(this.start + pixels / this.scale, 0, Math.max(0, this.#horizon - this.span / 2));
  }

  /**
   * @param {number} factor Above 1 shows less time.
   * @param {number} x The pixel whose time stays where it is.
   */
  zoom(factor, x) {
    const pivot = this.start + x / this.scale;
    this.span = clamp(this.span / factor, Math.max(0.01, this.#horizon / 10_000), this.#horizon * 1.2);
    this.start = pivot - x / this.scale;
    this.pan(0);
  }

  /**
   * @param {Model} model
   * @param {number} now
   * @param {number} wall
   * @returns {boolean} Whether the view is still on its way.
   */
  follow(model, now, wall) {
    // The horizon has slack, so that not every new plan rescales the chart.
    const needed = Math.max(model.end, now) || 1;
    if (needed > this.#horizon || needed < this.#horizon * 0.8) this.#horizon = needed * 1.08;
    const elapsed = Math.min(wall - this.#followedAt, 100);
    this.#followedAt = wall;
    if (!this.following) return false;

    const span = Math.min(this.#horizon, (model.meanDuration * this.width) / (READABLE * this.fontSize) || Infinity);
    const start = clamp(now - span * NOW_AT, 0, this.#horizon - span);
    const arrived = !this.span || Math.abs(start - this.start) + Math.abs(span - this.span) < 1 / this.scale;
    const left = arrived ? 0 : Math.exp(-elapsed / SETTLE_MS);
    this.start = start + (this.start - start) * left;
    this.span = span + (this.span - span) * left;
    return !arrived;
  }
}

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
