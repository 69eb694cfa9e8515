// @ts-check
// The lanes of a race are read against one axis, so they must agree on its folds and its length.
import { Folds } from "./folds.js";

/** An endless race shows at least this many operations in a row. */
const LEAST_OPERATIONS = 8;

export class SharedAxis {
  folds = new Folds();
  /** In places, not in time, or its slack would grow with every weekend in the plan. */
  span = 0;

  /**
   * @param {Pick<import("./model.js").Model, "folds" | "meanDuration">[]} lanes
   * @param {number} end The latest time to show.
   * @param {number | null} now Only for an endless run, whose axis moves on with it.
   */
  fit(lanes, end, now) {
    // Each lane knows the breaks only around its own plan, so all go by the one that knows of the latest.
    this.folds = lanes.map((lane) => lane.folds).reduce((best, folds) => (folds.lastEnd > best.lastEnd ? folds : best));
    const last = this.folds.placeOf(end);
    const needed = now === null ? last : Math.max(1.5 * (last - this.folds.placeOf(now)), LEAST_OPERATIONS * lanes[0].meanDuration);
    // With slack, so that a plan is seen to grow against an axis that holds still.
    if (needed > 0.97 * this.span || needed < 0.6 * this.span) this.span = Math.max(1.25 * needed, 0.01);
  }
}
