// @ts-check
// The browser's copy of the plan. Bars glide in time and rows, not in pixels, so a glide survives a pan or a zoom.

/**
 * @typedef {"planned" | "running" | "done" | "lost" | "down"} Kind
 * @typedef {{ run: string, unit: string, machines: { id: string, station: string | null }[], jobs: { id: string, due: number | null }[] }} Shop
 * @typedef {[key: string, kind: Kind, machine: number, start: number, end: number | null, job: number, index: number]} WireBar
 * @typedef {{ shop: Shop | null, bars: WireBar[], removed: string[] }} Patch
 * @typedef {{ row: number, start: number, end: number }} Place
 * @typedef {Place & { key: string, kind: Kind, machine: number, job: number, index: number, from: Place | null, movedAt: number }} Bar
 *   A repair of unknown length ends at Infinity.
 */

const GLIDE_MS = 700;
const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

export class Model {
  /** @type {Shop} */
  shop = { run: "", unit: "", machines: [], jobs: [] };
  /** @type {Map<string, Bar>} */
  bars = new Map();
  /** The end of the last operation. */
  end = 0;
  meanDuration = 0;
  #lastMove = -Infinity;

  /**
   * @param {Patch} patch
   * @param {number} wall From performance.now().
   */
  apply(patch, wall) {
    if (patch.shop) {
      this.shop = patch.shop;
      this.bars.clear();
    }
    for (const key of patch.removed) this.bars.delete(key);
    for (const [key, kind, machine, start, end, job, index] of patch.bars) {
      /** @type {Bar} */
      const bar = { key, kind, machine, job, index, row: machine, start, end: end ?? Infinity, from: null, movedAt: 0 };
      const old = this.bars.get(key);
      if (old && kind !== "down" && !reducedMotion.matches) this.#glide(old, bar, wall);
      this.bars.set(key, bar);
    }
    this.#measure();
  }

  /** @param {number} wall */
  isGliding(wall) {
    return wall - this.#lastMove < GLIDE_MS;
  }

  /**
   * @param {Bar} old
   * @param {Bar} bar
   * @param {number} wall
   */
  #glide(old, bar, wall) {
    if (old.row === bar.row && old.start === bar.start && old.end === bar.end) {
      bar.from = old.from;
      bar.movedAt = old.movedAt;
      return;
    }
    // A copy, or each bar would keep all its forerunners alive.
    const { row, start, end } = placeOf(old, wall);
    bar.from = { row, start, end };
    bar.movedAt = this.#lastMove = wall;
  }

  #measure() {
    let [end, total, count] = [0, 0, 0];
    for (const bar of this.bars.values()) {
      if (bar.kind === "down" || bar.kind === "lost") continue;
      end = Math.max(end, bar.end);
      total += bar.end - bar.start;
      count++;
    }
    this.end = end;
    this.meanDuration = count ? total / count : 0;
  }
}

/**
 * Where a bar is drawn at a moment of wall time.
 * @param {Bar} bar
 * @param {number} wall
 * @returns {Place}
 */
export function placeOf(bar, wall) {
  const share = (wall - bar.movedAt) / GLIDE_MS;
  if (!bar.from || share >= 1) return bar;
  const left = (1 - share) ** 3;
  return {
    row: bar.row + (bar.from.row - bar.row) * left,
    start: bar.start + (bar.from.start - bar.start) * left,
    end: bar.end + (bar.from.end - bar.end) * left,
  };
}
