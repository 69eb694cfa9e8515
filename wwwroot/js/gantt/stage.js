// @ts-check
// Paces a disturbance for people. The search answers in a blink, so the repair shows first, then the shift, then the new plan.
import { GLIDE_MS, placeOf, reducedMotion } from "./glide.js";
import { isWork } from "./model.js";

const SHIFT_AT_MS = 350;
const NEW_PLAN_AT_MS = 1800;
const GHOSTS_MS = 12_000;
const FADE_MS = 1200;
const SHIFT_CAPTIONS = {
  fault: "Work waits for the repair",
  repair: "Work is pulled forward",
  delay: "Work is pushed back",
  order: "The new order goes last",
  request: "The plan so far",
};

export class Stage {
  /**
   * The plan from before the disturbance, by key.
   * @type {Map<string, import("./model.js").Place>}
   */
  ghosts = new Map();
  /** @type {import("./model.js").Cause} */
  #cause = "fault";
  #replanned = false;
  #extent = 0;
  #shiftAt = -Infinity;
  #planAt = -Infinity;
  #stillAt = -Infinity;
  #ghostsUntil = -Infinity;

  /**
   * Hears of a patch before the model takes it.
   * @param {import("./model.js").Patch} patch
   * @param {import("./model.js").Model} model
   * @param {number} wall
   * @returns {number} When the bars that it moves set off.
   */
  cue(patch, model, wall) {
    if (wall < this.#planAt) this.#extent = Math.max(this.#extent, model.end);
    if (patch.afresh || patch.jump) {
      this.ghosts.clear();
      this.#shiftAt = this.#planAt = this.#ghostsUntil = -Infinity;
    }
    if (patch.disturbance) {
      // A disturbance that comes during the show joins it.
      if (wall >= this.#planAt) this.#begin(model, wall, patch.disturbance !== "request" && !patch.replanned);
      [this.#cause, this.#replanned, this.#ghostsUntil] = [patch.disturbance, false, wall + GHOSTS_MS];
    }
    this.#replanned ||= patch.replanned;
    const setOff = Math.max(wall, this.#replanned ? this.#planAt : this.#shiftAt);
    // Twice, for a bar that must first end the glide that it is in.
    if (patch.disturbance || patch.replanned) this.#stillAt = setOff + 2 * GLIDE_MS;
    return setOff;
  }

  /**
   * @param {number} wall
   * @param {boolean} paused A presenter who pauses to explain keeps the ghosts.
   * @returns {boolean} Whether something is moving or fading.
   */
  advance(wall, paused) {
    if (paused && this.ghosts.size) this.#ghostsUntil = Math.max(this.#ghostsUntil, wall + 3 * FADE_MS);
    if (wall >= this.#ghostsUntil) this.ghosts.clear();
    return wall < this.#stillAt || (this.ghosts.size > 0 && this.#ghostsUntil - wall < 2 * FADE_MS);
  }

  /**
   * The latest end of any plan in the show, so that the scale holds still while the bars come back.
   * @param {number} wall
   */
  extent(wall) {
    return wall < this.#planAt + 1.5 * GLIDE_MS ? this.#extent : 0;
  }

  /** @param {number} wall */
  opacity(wall) {
    return Math.min(1, Math.max(0, (this.#ghostsUntil - wall) / FADE_MS));
  }

  /** @param {number} wall */
  showsNewPlan(wall) {
    return this.#replanned && wall >= this.#planAt;
  }

  /** @param {number} wall */
  caption(wall) {
    if (this.ghosts.size === 0) return "";
    if (this.showsNewPlan(wall)) return "The new plan";
    return wall < this.#planAt + GLIDE_MS ? SHIFT_CAPTIONS[this.#cause] : "The order of work stays";
  }

  /**
   * @param {import("./model.js").Model} model
   * @param {number} wall
   * @param {boolean} shifts Whether a shifted plan comes before the new one.
   */
  #begin(model, wall, shifts) {
    this.ghosts.clear();
    for (const bar of model.bars.values()) if (isWork(bar) && bar.kind !== "done") this.ghosts.set(bar.key, placeOf(bar));
    this.#extent = model.end;
    const pace = reducedMotion.matches ? 0 : 1;
    this.#shiftAt = wall + pace * SHIFT_AT_MS;
    this.#planAt = wall + pace * (shifts ? NEW_PLAN_AT_MS : 2 * SHIFT_AT_MS);
  }
}
