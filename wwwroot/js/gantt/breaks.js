// @ts-check
// Breaks and stops: which a row has, how they cut a setup, and the calm background that shows them.
import { add, set } from "../svg.js";

/** @typedef {{ start: number, end: number }} Period */

export class Calendars {
  /** @type {Map<string, Period[]>} */
  #byMachine = new Map();
  /** @type {Map<string, Period[]>} */
  #byWorker = new Map();
  /** @type {Period[]} When no machine works, which is all that a job's row can show. */
  #common = [];

  get isEmpty() {
    return this.#byMachine.size + this.#byWorker.size === 0;
  }

  /**
   * @param {import("./model.js").Patch} patch
   * @param {{ id: string }[]} machines The shop is closed while all of these are.
   */
  apply({ shop, breaks, workerBreaks = [] }, machines) {
    if (shop) this.#byWorker.clear();
    for (const entry of workerBreaks) this.#byWorker.set(entry.worker, entry.breaks);
    if (!shop && breaks.length === 0) return;
    if (shop) this.#byMachine.clear();
    for (const entry of breaks) this.#byMachine.set(entry.machine, entry.breaks);
    const lists = machines.map(({ id }) => this.#byMachine.get(id) ?? []);
    this.#common = lists.length === 0 ? [] : lists.reduce((both, list) => both.flatMap((period) => overlaps(list, period)));
  }

  /**
   * @param {string | null} machine Null for the whole shop.
   * @param {Period} period
   * @returns {Period[]} The whole breaks that reach into it.
   */
  within(machine, period) {
    return reaching(machine === null ? this.#common : (this.#byMachine.get(machine) ?? []), period);
  }

  /** @type {(by: import("./rows.js").Rows["by"], id: string, period: Period) => Period[]} */
  ofRow(by, id, period) {
    return by === "worker" ? reaching(this.#byWorker.get(id) ?? [], period) : this.within(by === "job" ? null : id, period);
  }

  /**
   * @param {Period[]} work A floor that reports its work may do overtime.
   * @returns {Period[]} When no machine works.
   */
  closedBeside(work) {
    let closed = this.#common;
    for (const { start, end } of work.filter((period) => reaching(this.#common, period).length > 0)) {
      closed = closed
        .flatMap((pause) => [{ start: pause.start, end: Math.min(pause.end, start) }, { start: Math.max(pause.start, end), end: pause.end }])
        .filter((part) => part.end > part.start);
    }
    return closed;
  }

  /**
   * @param {Period & { machine: string }} setup
   * @returns {Period[] | null} Null when no break falls into it.
   */
  piecesOf(setup) {
    const pauses = this.within(setup.machine, setup);
    if (pauses.length === 0) return null;
    const starts = [setup.start, ...pauses.map((pause) => pause.end)];
    const pieces = starts.map((start, place) => ({ start, end: pauses[place]?.start ?? setup.end })).filter(({ start, end }) => end > start);
    return pieces.length ? pieces : null;
  }
}

export class Breaks {
  #path;
  #creases;

  /** @param {Element} sheet */
  constructor(sheet) {
    this.#path = add(sheet, "path", { class: "gantt-breaks" });
    this.#creases = add(sheet, "path", { class: "gantt-folds" });
  }

  /** @param {import("./chart.js").Scene} scene */
  draw({ model, rows, view }) {
    let d = "";
    const [first, end] = model.calendars.isEmpty ? [0, 0] : view.rowsInView(rows.list.length);
    for (let row = first; row < end; row++) {
      for (const pause of model.calendars.ofRow(rows.by, rows.list[row].id, view)) {
        d += `M${view.nearX(pause.start)} ${row * view.rowHeight}H${view.nearX(pause.end)}v${view.rowHeight}H${view.nearX(pause.start)}Z`;
      }
    }
    set(this.#path, { d });
    set(this.#creases, { d: view.folds.within(view).map((fold) => crease(fold, view)).join("") });
  }
}

/**
 * A zigzag down the middle of a fold, or a straight line where it is too narrow for one.
 * @type {(fold: Period, view: import("./viewport.js").Viewport) => string}
 */
function crease({ start, end }, view) {
  const [left, right, step] = [view.nearX(start), view.nearX(end), view.fontSize / 2];
  const top = `M${(left + right - step / 2) / 2} ${view.scrollTop}`;
  if (right - left < step / 2) return `${top}v${view.height}`;
  return top + `l${step / 2} ${step}l${-step / 2} ${step}`.repeat(Math.ceil(view.height / step / 2));
}

/** @type {(sorted: Period[], period: Period) => Period[]} */
function reaching(sorted, { start, end }) {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle].end <= start) low = middle + 1;
    else high = middle;
  }
  while (high < sorted.length && sorted[high].start < end) high++;
  return sorted.slice(low, high);
}

/** @type {(sorted: Period[], period: Period) => Period[]} */
const overlaps = (sorted, period) =>
  reaching(sorted, period).map(({ start, end }) => ({ start: Math.max(start, period.start), end: Math.min(end, period.end) }));
