// @ts-check
// Which rows the chart has, and their names at its left.
import { add, KeyedNodes, set } from "../svg.js";
import { isSetup } from "./model.js";
import { shorten, widthOf } from "./text.js";

/**
 * @typedef {{ id: string, station: string | null, group: number, first: boolean, span: number }} Row
 *   A row that is higher than one is listed again, with a span of 0.
 */

/** @typedef {Partial<import("./model.js").Place> & { job: string | null }} Place */

/** A supplier's row is as high as this many others. @param {number} lanes */
const supplierSpan = (lanes) => Math.max(2, Math.min(5, Math.ceil(lanes / 3)));

export class Rows {
  /** @type {Row[]} */
  list = [];
  /** @type {"machine" | "job" | "worker"} */
  by = "machine";
  /** @type {Map<string | null, number>} */
  #positions = new Map();

  get byJob() {
    return this.by === "job";
  }

  /**
   * @param {import("./model.js").Model} model
   * @param {Rows["by"]} by
   * @param {string[] | null} only The machines to show.
   */
  arrange({ shop, bars }, by, only) {
    const lanesOn = (/** @type {string} */ id) => [...bars.values()].reduce((most, bar) => Math.max(most, bar.machine === id ? (bar.lane?.of ?? 1) : 1), 1);
    /** @type {import("./model.js").Machine[]} */
    const members = by === "machine"
      ? shop.machines.filter(({ id }) => only?.includes(id) ?? true)
      : (by === "job" ? shop.jobs.map(({ id }) => id) : (shop.workers ?? [])).map((id) => ({ id, station: null }));
    const groups = Map.groupBy(members, (member) => member.station ?? member);
    this.list = [...groups.values()].flatMap((rows, group) => rows.flatMap(({ id, station, shares }, place) => {
      const length = shares === "lanes" ? supplierSpan(lanesOn(id)) : 1;
      return Array.from({ length }, (_, part) => ({ id, station, group, first: place + part === 0, span: part === 0 ? length : 0 }));
    }));
    this.#positions = new Map(this.list.flatMap(({ id, span }, position) => (span ? [[id, position]] : [])));
    this.by = by;
  }

  /** Between whole rows for what lies in a high one. @param {Place} place */
  of(place) {
    const top = this.#topOf(place);
    const lane = this.by === "machine" ? (place.lane?.place ?? 0) : 0;
    return top + (lane + 0.5) * this.spanOf(place) - 0.5;
  }

  /** Its height, in rows. @param {Place} place */
  spanOf(place) {
    return this.by === "machine" ? (this.list[this.#topOf(place)]?.span ?? 1) / (place.lane?.of ?? 1) : 1;
  }

  /** On its machine, the first bar of a load stands for all. @param {import("./model.js").Bar} bar */
  loadOf(bar) {
    return this.by === "machine" && bar.load && bar.load.length > 1 ? bar.load : null;
  }

  /** @type {(bar: import("./model.js").Bar, model: import("./model.js").Model) => boolean} */
  hides(bar, model) {
    return model.covered.has(bar) || (this.loadOf(bar)?.[0] ?? bar) !== bar;
  }

  /** @param {Place} place */
  #topOf(place) {
    if (this.by === "worker" || place.worker !== undefined) return (this.by === "worker" ? this.#positions.get(place.worker ?? null) : NaN) ?? NaN;
    // A setup needs only the machine, and the job may be at work elsewhere meanwhile.
    if (this.byJob && isSetup(place)) return NaN;
    return this.#positions.get(this.byJob ? place.job : (place.machine ?? null)) ?? NaN;
  }
}

export class RowLabels {
  #nodes;
  #stationWidth = 0;

  /** @param {Element} part */
  constructor(part) {
    this.#nodes = new KeyedNodes(() => {
      const root = add(part, "g", { class: "gantt-row" });
      const [band, line, flag] = [add(root, "rect", { width: "100%" }), add(root, "line", { x2: "100%" }), add(root, "rect", { class: "gantt-flag" })];
      return { root, band, line, flag, label: add(root, "text"), station: add(root, "text", { class: "gantt-station", x: "0.4em" }) };
    });
  }

  /**
   * Stations get a column of their own where they group something and there is room.
   * @param {Rows} rows
   * @param {number} width Of the whole chart.
   * @param {number} fontSize
   * @returns {number} The width left of the plot.
   */
  measure({ list }, width, fontSize) {
    const widest = (/** @type {string[]} */ names) => names.reduce((most, name) => Math.max(most, widthOf(name, fontSize)), 0) + 1.2 * fontSize;
    const names = Math.min(widest(list.map((row) => row.id)), width * (width < 50 * fontSize ? 0.33 : 0.22));
    const stations = Math.min(widest(list.map((row) => row.station ?? "")) - 0.5 * fontSize, 9 * fontSize);
    this.#stationWidth = list.some((row) => row.span && !row.first) && names + stations < width * 0.27 ? stations : 0;
    return Math.ceil(names + this.#stationWidth);
  }

  /** @param {import("./chart.js").Scene} scene */
  draw({ model, rows, view, now, picked }) {
    const { fontSize } = view;
    const [marked, mark] = rows.by === "machine" ? [model.machinesDown(now), "down"]
      : rows.by === "worker" ? [model.workersAbsent(now), "absent"]
      : [new Set([picked]), "picked"];
    const indent = this.#stationWidth;
    const [top, end] = view.rowsInView(rows.list.length);
    for (let row = Math.max(0, rows.list.findLastIndex(({ span }, place) => span > 0 && place <= top)); row < end; row++) {
      const { id, first, group, station: name, span } = rows.list[row];
      if (span === 0) continue;
      const { root, band, line, flag, label, station } = this.#nodes.get(row);
      const [state, rowHeight] = [marked.has(id) ? mark : "", span * view.rowHeight];
      const flagHeight = Math.min(rowHeight - 2, 1.9 * fontSize);
      set(root, { transform: `translate(0 ${row * view.rowHeight - view.scrollTop})`, "data-row": state, "data-band": group % 2 });
      set(band, { height: rowHeight });
      set(line, { x1: first ? 0 : indent, y1: 0.5, y2: 0.5 });
      set(flag, { x: indent, y: (rowHeight - flagHeight) / 2, width: Math.max(0, view.left - indent - 0.25 * fontSize), height: flagHeight });
      set(label, { x: indent + 0.4 * fontSize, y: rowHeight / 2, text: shorten(id, view.left - indent - fontSize, fontSize) });
      set(station, { y: rowHeight / 2, text: first && name ? shorten(name, indent - 0.6 * fontSize, fontSize) : "" });
    }
    this.#nodes.endFrame();
  }
}
