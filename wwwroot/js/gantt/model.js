// @ts-check
// The browser's copy of the plan. It is always the latest word; only where a bar is drawn lags behind, in glide.js.
import { Calendars } from "./breaks.js";
import { Folds } from "./folds.js";
import { glide } from "./glide.js";
import { shareMachines } from "./sharing.js";

/**
 * @typedef {"planned" | "running" | "done" | "lost" | "down" | "setup" | "setupBegun" | "setupLost" | "trip" | "pieces" | "absent"} Kind
 * @typedef {import("./breaks.js").Period} Period
 * @typedef {{ id: string, station: string | null, shares?: "loads" | "lanes" }} Machine
 * @typedef {{ index: number, label?: string | null, after?: number[] | null }} Step
 * @typedef {{ id: string, due: number | null, cancelled: boolean, pieces?: string, customer?: string, steps?: Step[],
 *   needs?: { index: number, job: string }[] }} Order
 * @typedef {{ run: string, unit: string, endless: boolean, machines: Machine[], jobs: Order[], workers?: string[] }} Shop
 * @typedef {{ pieces?: Period[] | null, estimated?: boolean, leftJob?: string | null, worker?: string, crew?: string, made?: number }} Detail
 * @typedef {[key: string, kind: Kind, machine: number, start: number, end: number | null, job: number, index: number, detail?: Detail]} WireBar
 * @typedef {"fault" | "repair" | "delay" | "order" | "request"} Cause
 * @typedef {{ job?: string, index?: number, until?: number }} Pin
 * @typedef {{ shop: Shop | null, bars: WireBar[], removed: string[], afresh: boolean, jump: boolean, disturbance: Cause | null, replanned: boolean,
 *   breaks: { machine: string, breaks: Period[] }[], workerBreaks?: { worker: string, breaks: Period[] }[], pins: Pin[] | null,
 *   expectedEnds?: Record<string, number> | null }} Patch
 * @typedef {{ kind: Kind, machine: string, job: string | null, start: number, end: number, worker?: string, lane?: import("./sharing.js").Lane }} Place
 *   A repair of unknown length ends at its estimate, or else at Infinity. A place with a worker shows only in that worker's row.
 * @typedef {Place & { key: string, index: number, pieces: Period[] | null, open: boolean, legs: import("./glide.js").Leg[], crew?: string, made?: number,
 *   load?: Bar[] }} Bar
 *   Only the key is unique: an operation may be several bars, and a bar without a job belongs to its machine alone.
 * @typedef {Order & { tone: number, end: number, late: number, route: Bar[], last?: Bar }} Job Of branches, the last is the one that ends latest.
 */

const JOB_TONES = 8;
const WORK = new Set(["planned", "running", "done"]);

/** @param {Place} bar */
export const isWork = (bar) => WORK.has(bar.kind) && bar.worker === undefined;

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
  /** @type {Map<string, number>} By job, where it differs from the planned end. Lateness goes by it. */
  expectedEnds = new Map();
  /** The start of the first operation, and the end of the last. */
  start = Infinity;
  end = 0;
  meanDuration = 0;
  #jobsSeen = 0;
  /** @type {Bar[]} */
  #absences = [];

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
        key, kind, machine: machines[machine]?.id ?? "", job: jobs[job]?.id ?? detail?.leftJob ?? null, index, start, end: end ?? Infinity,
        pieces: detail?.pieces ?? null, open: end === null || Boolean(detail?.estimated), legs: [],
        worker: detail?.worker, crew: detail?.crew, made: detail?.made,
      };
      const old = before.get(key);
      if (old && !patch.afresh && !patch.jump && (WORK.has(kind) || kind === "setup")) bar.legs = glide(old, bar, wall, setOff);
      this.bars.set(key, bar);
    }
    // Ovens and suppliers work through nights that are dead time for the shop.
    const shared = shareMachines(machines, this.bars);
    const own = machines.filter(({ id }) => !shared.has(id));
    this.calendars.apply(patch, own.length ? own : machines);
    if (patch.pins) {
      this.pinned = new Set(patch.pins.map((pin) => `${pin.job}.${pin.index}`));
      this.keptUntil = patch.pins.find((pin) => pin.until)?.until ?? 0;
    }
    if (patch.expectedEnds) this.expectedEnds = new Map(Object.entries(patch.expectedEnds));
    if (patch.afresh) {
      this.jobs.clear();
      this.#jobsSeen = this.meanDuration = 0;
    }
    this.#measure();
    this.#findCovered();
    const hasBegun = (/** @type {Bar} */ bar) => isWork(bar) && bar.kind !== "planned" && (own.length === 0 || !shared.has(bar.machine));
    const begun = this.calendars.isEmpty ? [] : [...this.bars.values()].filter(hasBegun);
    this.folds = new Folds(this.calendars.closedBeside(begun.flatMap((bar) => bar.pieces ?? [bar])), this.shop.unit);
  }

  /**
   * From each component's last operation to the one that needs it.
   * @param {string | null} job Only those that lead to it or from it; null for all.
   * @returns {[from: Bar, to: Bar][]}
   */
  joinsOf(job) {
    /** @type {[Bar, Bar][]} */
    const joins = [];
    for (const { id, needs, route } of this.jobs.values()) {
      for (const need of needs ?? []) {
        const [from, to] = [this.jobs.get(need.job)?.last, route.find((bar) => bar.index === need.index)];
        if (from && to && (job === null || job === id || job === need.job)) joins.push([from, to]);
      }
    }
    return joins;
  }

  /** @param {number} now */
  workersAbsent(now) {
    return new Set(this.#absences.filter((bar) => bar.start <= now && (bar.open || now < bar.end)).map((bar) => bar.worker));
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
    [this.repairs, this.#absences] = [[], []];
    let [start, end, total, count] = [Infinity, 0, 0, 0];
    for (const bar of this.bars.values()) {
      if (bar.kind === "down") this.repairs.push(bar);
      if (bar.kind === "absent") this.#absences.push(bar);
      if (bar.kind === "pieces" || (isSetup(bar) && bar.crew === undefined)) bar.pieces = this.calendars.piecesOf(bar);
      if (!isWork(bar)) continue;
      this.jobs.get(bar.job)?.route.push(bar);
      start = Math.min(start, bar.start);
      end = Math.max(end, bar.end);
      // Days at a supplier would set a scale at which the shop's own work cannot be read.
      if (bar.lane) continue;
      total += lengthOf(bar);
      count++;
    }
    for (const job of this.jobs.values()) {
      job.route.sort((one, other) => one.index - other.index || one.start - other.start);
      for (const bar of job.route) if (bar.end >= job.end) [job.last, job.end] = [bar, bar.end];
      job.late = Math.max(0, (this.expectedEnds.get(job.id) ?? job.end) - (job.due ?? Infinity));
    }
    [this.start, this.end] = [start, end];
    // The scale follows the mean, and in an endless run must not change with every order.
    const isSteady = this.shop.endless && (count === 0 || Math.abs(Math.log(total / count / this.meanDuration)) < Math.LN2);
    if (!isSteady) this.meanDuration = count ? total / count : 0;
  }
}

/**
 * From each operation of a job to those that wait for it.
 * @param {Job} job
 * @returns {[from: Bar, to: Bar][]}
 */
export function linksOf({ route, steps }) {
  return route.flatMap((to) => {
    const after = steps?.find((step) => step.index === to.index)?.after ?? [to.index - 1];
    return route.filter((from) => after.includes(from.index)).map((from) => /** @type {[Bar, Bar]} */ ([from, to]));
  });
}

/** Without its pauses. @param {Bar} bar */
export const lengthOf = (bar) => (bar.pieces ? bar.pieces.reduce((sum, piece) => sum + piece.end - piece.start, 0) : bar.end - bar.start);
