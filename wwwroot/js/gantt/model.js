// @ts-check
// The browser's copy of the plan. It is always the latest word; only where a bar is drawn lags behind, in glide.js.
import { glide } from "./glide.js";

/**
 * @typedef {"planned" | "running" | "done" | "lost" | "down"} Kind
 * @typedef {{ run: string, unit: string, machines: { id: string, station: string | null }[], jobs: { id: string, due: number | null }[] }} Shop
 * @typedef {[key: string, kind: Kind, machine: number, start: number, end: number | null, job: number, index: number]} WireBar
 * @typedef {"fault" | "repair" | "request"} Cause
 * @typedef {{ shop: Shop | null, bars: WireBar[], removed: string[], afresh: boolean, disturbance: Cause | null, replanned: boolean }} Patch
 * @typedef {{ kind: Kind, machine: string, job: string | null, start: number, end: number }} Place
 *   A repair of unknown length ends at Infinity.
 * @typedef {Place & { key: string, index: number, legs: import("./glide.js").Leg[] }} Bar
 *   Only the key is unique: an operation may be several bars, and a bar without a job belongs to its machine alone.
 * @typedef {{ id: string, due: number | null, tone: number, end: number, late: number, route: Bar[] }} Job
 */

const JOB_TONES = 8;
const WORK = new Set(["planned", "running", "done"]);

/** @param {Place} bar */
export const isWork = (bar) => WORK.has(bar.kind);

export class Model {
  /** @type {Shop} */
  shop = { run: "", unit: "", machines: [], jobs: [] };
  /** @type {Map<string, Bar>} */
  bars = new Map();
  /** @type {Map<string | null, Job>} */
  jobs = new Map();
  /** @type {Bar[]} */
  repairs = [];
  /** @type {Set<Bar>} Repairs that lie wholly inside another on their machine, and would only hide it. */
  covered = new Set();
  /** The end of the last operation. */
  end = 0;
  meanDuration = 0;

  /**
   * @param {Patch} patch
   * @param {number} wall From performance.now().
   * @param {number} setOff When the bars that moved begin to glide.
   */
  apply(patch, wall, setOff) {
    const before = this.bars;
    if (patch.shop) [this.shop, this.bars] = [patch.shop, new Map()];
    for (const key of patch.removed) this.bars.delete(key);
    const { machines, jobs } = this.shop;
    for (const [key, kind, machine, start, end, job, index] of patch.bars) {
      /** @type {Bar} */
      const bar = { key, kind, machine: machines[machine].id, job: jobs[job]?.id ?? null, index, start, end: end ?? Infinity, legs: [] };
      const old = before.get(key);
      if (old && !patch.afresh && isWork(bar)) bar.legs = glide(old, bar, wall, setOff);
      this.bars.set(key, bar);
    }
    this.#measure();
    this.#findCovered();
  }

  /** @param {number} now */
  machinesDown(now) {
    // The slack covers the rounding in a repair's start plus its length.
    return new Set(this.repairs.filter((bar) => bar.start <= now && now < bar.end - 1e-6).map((bar) => bar.machine));
  }

  #findCovered() {
    const downUntil = new Map();
    this.covered.clear();
    for (const bar of this.repairs.toSorted((one, other) => one.start - other.start || other.end - one.end)) {
      if (bar.end <= downUntil.get(bar.machine)) this.covered.add(bar);
      else downUntil.set(bar.machine, bar.end);
    }
  }

  #measure() {
    this.jobs = new Map(this.shop.jobs.map(({ id, due }, place) => [id, { id, due, tone: place % JOB_TONES, end: 0, late: 0, route: [] }]));
    this.repairs = [];
    let [end, total, count] = [0, 0, 0];
    for (const bar of this.bars.values()) {
      if (bar.kind === "down") this.repairs.push(bar);
      if (!isWork(bar)) continue;
      this.jobs.get(bar.job)?.route.push(bar);
      end = Math.max(end, bar.end);
      total += bar.end - bar.start;
      count++;
    }
    for (const job of this.jobs.values()) {
      job.route.sort((one, other) => one.index - other.index || one.start - other.start);
      job.end = job.route.at(-1)?.end ?? 0;
      job.late = Math.max(0, job.end - (job.due ?? Infinity));
    }
    this.end = end;
    this.meanDuration = count ? total / count : 0;
  }
}
