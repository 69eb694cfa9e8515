// @ts-check
// Which rows the chart has, and their names at its left.
import { add, KeyedNodes, set } from "../svg.js";
import { isSetup } from "./model.js";
import { shorten, widthOf } from "./text.js";

/** @typedef {{ id: string, station: string | null, group: number, first: boolean }} Row */

export class Rows {
  /** @type {Row[]} */
  list = [];
  byJob = false;
  /** @type {Map<string | null, number>} */
  #positions = new Map();

  /**
   * @param {import("./model.js").Shop} shop
   * @param {boolean} byJob
   * @param {string[] | null} only The machines to show.
   */
  arrange(shop, byJob, only) {
    const members = byJob ? shop.jobs.map(({ id }) => ({ id, station: null })) : shop.machines.filter(({ id }) => only?.includes(id) ?? true);
    const groups = Map.groupBy(members, (member) => member.station ?? member);
    this.list = [...groups.values()].flatMap((rows, group) => rows.map((row, place) => ({ ...row, group, first: place === 0 })));
    this.#positions = new Map(this.list.map(({ id }, position) => [id, position]));
    this.byJob = byJob;
  }

  /** @param {{ kind?: import("./model.js").Kind, machine?: string, job: string | null }} place */
  of(place) {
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
    this.#stationWidth = list.some((row) => !row.first) && names + stations < width * 0.27 ? stations : 0;
    return Math.ceil(names + this.#stationWidth);
  }

  /** @param {import("./chart.js").Scene} scene */
  draw({ model, rows, view, now, picked }) {
    const { rowHeight, fontSize } = view;
    const down = model.machinesDown(now);
    const indent = this.#stationWidth;
    const [top, end] = view.rowsInView(rows.list.length);
    for (let row = top; row < end; row++) {
      const { root, band, line, flag, label, station } = this.#nodes.get(row);
      const { id, first, group, station: name } = rows.list[row];
      const state = rows.byJob ? (id === picked ? "picked" : "") : down.has(id) ? "down" : "";
      const flagHeight = Math.min(rowHeight - 2, 1.9 * fontSize);
      set(root, { transform: `translate(0 ${row * rowHeight - view.scrollTop})`, "data-row": state, "data-band": group % 2 });
      set(band, { height: rowHeight });
      set(line, { x1: first ? 0 : indent, y1: 0.5, y2: 0.5 });
      set(flag, { x: indent, y: (rowHeight - flagHeight) / 2, width: Math.max(0, view.left - indent - 0.25 * fontSize), height: flagHeight });
      set(label, { x: indent + 0.4 * fontSize, y: rowHeight / 2, text: shorten(id, view.left - indent - fontSize, fontSize) });
      set(station, { y: rowHeight / 2, text: first && name ? shorten(name, indent - 0.6 * fontSize, fontSize) : "" });
    }
    this.#nodes.endFrame();
  }
}
