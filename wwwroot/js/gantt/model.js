// @ts-check
// The browser's copy of the plan. It is always the latest word; only where a bar is drawn lags behind, in glide.js.
import { Calendars } from "./breaks.js";
import { Folds } from "./folds.js";
import { glide } from "./glide.js";

/**
 * @typedef {"planned" | "running" | "done" | "lost" | "down" | "setup" | "setupBegun" | "setupLost" | "trip"} Kind
 * @typedef {import("./breaks.js").Period} Period
 * @typedef {{ run: string, unit: string, endless: boolean, machines: { id: string, station: string | null }[],
 *   jobs: { id: string, due: number | null, cancelled: boolean }[] }} Shop
 * @typedef {{ pieces: Period[] | null, estimated: boolean, leftJob: string | null }} Detail
 * @typedef {[key: string, kind: Kind, machine: number, start: number, end: number | null, job: number, index: number, detail?: Detail]} WireBar
 * @typedef {"fault" | "repair" | "delay" | "order" | "request"} Cause
 * @typedef {{ job?: string, index?: number, until?: number }} Pin
 * @typedef {{ shop: Shop | null, bars: WireBar[], removed: string[], afresh: boolean, jump: boolean, disturbance: Cause | null, replanned: boolean,
 *   breaks: { machine: string, breaks: Period[] }[], pins: Pin[] | null }} Patch
 * @typedef {{ kind: Kind, machine: string, job: string | null, start: number, end: number }} Place
 *   A repair of unknown length ends at its estimate, or else at Infinity.
 * @typedef {Place & { key: string, index: number, pieces: Period[] | null, open: boolean, legs: import("./glide.js").Leg[] }} Bar
 *   Only the key is unique: an operation may be several bars, and a bar without a job belongs to its machine alone.
 * @typedef {{ id: string, due: number | null, cancelled: boolean, tone: number, end: number, late: number, route: Bar[] }} Job
 */

const JOB_TONES = 8;
const WORK = new Set(["planned", "running", "done"]);

/** @param {Place} bar */
export const isWork = (bar) => WORK.has(bar.kind);

/** @param {{ kind?: Kind }} bar */
export const isSetup = ({ kind }) => kind === "setup" || kind === "setupBegun" || kind === "setupLost";

export class Model {
  /** @type {Shop} */
  shop = { run: "", unit: "", endless: false, machines: [], jobs: [] };
  /** @type {Map<string, Bar>} */
  bars = new Map();
  /** @type {Map<string | null, Job>} */
  jobs = new Map();
  /** @type {Bar[]} */
  repairs = [];
  /** @type {Set<Bar>} Repairs that lie wholly inside another on their machine, and would only hide it. */
  covered = new Set();
  calendars = new Calendars();
  folds = new Folds();
  /** @type {Set<string>} The keys of the operations that are held on their machines. */
  pinned = new Set();
  /** All that starts before this is kept as planned. */
  keptUntil = 0;
  /** The start of the first operation, and the end of the last. */
  start = Infinity;
  end = 0;
  meanDuration = 0;
  #jobsSeen = 0;

  /**
   * @param {Patch} patch
   * @param {number} wall From performance.now().
   * @param {number} setOff When the bars that moved begin to glide.
   */
  apply(patch, wall, setOff) {
    const before = this.bars;
    if (patch.shop) {
      this.shop = patch.shop;
      this.bars = new Map();
    }
    for (const key of patch.removed) this.bars.delete(key);
    const { machines, jobs } = this.shop;
    for (const [key, kind, machine, start, end, job, index, detail] of patch.bars) {
      /** @type {Bar} */
      const bar = {
        key, kind, machine: machines[machine].id, job: jobs[job]?.id ?? detail?.leftJob ?? null, index, start, end: end ?? Infinity,
        pieces: detail?.pieces ?? null, open: end === null || Boolean(detail?.estimated), legs: [],
      };
      const old = before.get(key);
      if (old && !patch.afresh && !patch.jump && (isWork(bar) || kind === "setup")) bar.legs = glide(old, bar, wall, setOff);
      this.bars.set(key, bar);
    }
    this.calendars.apply(patch, machines.length);
    if (patch.pins) {
      this.pinned = new Set(patch.pins.map((pin) => `${pin.job}.${pin.index}`));
      this.keptUntil = patch.pins.find((pin) => pin.until)?.until ?? 0;
    }
    if (patch.afresh) {
      this.jobs.clear();
      this.#jobsSeen = this.meanDuration = 0;
    }
    this.#measure();
    this.#findCovered();
    const begun = this.calendars.isEmpty ? [] : [...this.bars.values()].filter((bar) => bar.kind === "done" || bar.kind === "running");
    this.folds = new Folds(this.calendars.closedBeside(begun.flatMap((bar) => bar.pieces ?? [bar])), this.shop.unit);
  }

  /** @param {number} now */
  machinesDown(now) {
    // The slack covers the rounding in a repair's start plus its length.
    return new Set(this.repairs.filter((bar) => bar.start <= now && (bar.open || now < bar.end - 1e-6)).map((bar) => bar.machine));
  }

  #findCovered() {
    /** @type {Map<string, number>} */
    const downUntil = new Map();
    this.covered.clear();
    for (const bar of this.repairs.toSorted((one, other) => one.start - other.start || other.end - one.end)) {
      if (!bar.open && bar.end <= (downUntil.get(bar.machine) ?? -Infinity)) this.covered.add(bar);
      else downUntil.set(bar.machine, bar.end);
    }
  }

  #measure() {
    // A job keeps its tone while others come and go.
    const toneOf = (/** @type {string} */ id) => this.jobs.get(id)?.tone ?? this.#jobsSeen++ % JOB_TONES;
    this.jobs = new Map(this.shop.jobs.map((job) => [job.id, { ...job, tone: toneOf(job.id), end: 0, late: 0, route: [] }]));
    this.repairs = [];
    let [start, end, total, count] = [Infinity, 0, 0, 0];
    for (const bar of this.bars.values()) {
      if (bar.kind === "down") this.repairs.push(bar);
      if (isSetup(bar)) bar.pieces = this.calendars.piecesOf(bar);
      if (!isWork(bar)) continue;
      this.jobs.get(bar.job)?.route.push(bar);
      start = Math.min(start, bar.start);
      end = Math.max(end, bar.end);
      total += lengthOf(bar);
      count++;
    }
    for (const job of this.jobs.values()) {
      job.route.sort((one, other) => one.index - other.index || one.start - other.start);
      job.end = job.route.at(-1)?.end ?? 0;
      job.late = Math.max(0, job.end - (job.due ?? Infinity));
    }
    [this.start, this.end] = [start, end];
    // The scale follows the mean, and in an endless run must not change with every order.
    const isSteady = this.shop.endless && (count === 0 || Math.abs(Math.log(total / count / this.meanDuration)) < Math.LN2);
    if (!isSteady) this.meanDuration = count ? total / count : 0;
  }
}

/** Without its pauses. @param {Bar} bar */
export const lengthOf = (bar) => (bar.pieces ? bar.pieces.reduce((sum, piece) => sum + piece.end - piece.start, 0) : bar.end - bar.start);
