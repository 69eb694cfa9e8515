// @ts-check
// Where each node is on the screen. The lanes and the machines each lie over a scroller of the browser's own, so
// wheel, touch and arrow keys pan as they do anywhere, and go on to the page at the edge.

/** In pixels at zoom 1. */
const COLUMN = 44;
const ROW = 64;
const ROW_WITHOUT_FAILURES = 54;
const LANE_PADDING = 10;
const PLACE_RADIUS = 12;

/** From these zooms on, every machine's name and the fail transitions are drawn. */
export const LABELS_ZOOM = 0.5;
const FAILURES_ZOOM = 0.3;
const LEAST_ZOOM = 0.08;
const MOST_ZOOM = 2;
const MOST_FITTED_ZOOM = 1.4;
/** Lanes stretch to fill the width, up to this scale. */
const MOST_STRETCH = 5.5;

/** In pixels at any zoom. */
const MARGIN = { left: 32, right: 40 };
const MACHINE_WIDTH = { least: 66, forLongNames: 88, withSetups: 124, withWorkers: 150, most: 260 };
/** A machine's cell, and what the arc over its setups and the tier of its shifts add to it. */
const DOCK_HEIGHT = { plain: 88, setups: 10, shifts: 46 };

/**
 * A machine's nodes: across in steps between its places, down in pixels, and whether they are in the tier of shifts.
 * The free place is at 0.
 * @type {Record<string, [across: number, down: number, inShifts?: boolean]>}
 */
const DOCK_SPOTS = {
  free: [0, 0], repair: [1, 0], failIdle: [0.5, -11],
  setup: [-1, 0], startSetup: [-0.5, -11], endSetup: [-0.5, 11], failSetup: [0, -26],
  loaded: [-1, 0], load: [-0.5, -11], unload: [-0.5, 11], failLoad: [0, -26],
  onShift: [-0.5, 0, true], offShift: [0.5, 0, true], close: [0, -9, true], open: [0, 9, true],
  attended: [0.4, 0, true], unattended: [1.15, 0, true],
};
/** Beside the places for a worker, those of the shifts draw together and move to the left. @param {number} across */
const besideWorker = (across) => across * 0.8 - 0.75;
const REPAIRED = /** @type {typeof DOCK_SPOTS[string]} */ ([0.5, 11]);

/** @type {(value: number, least: number, most: number) => number} */
export const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

/**
 * The pages overlap evenly, and the last ends with the whole.
 * @type {(turn: number, visible: number, whole: number) => number}
 */
export function pageStart(turn, visible, whole) {
  const pages = Math.ceil((whole - 1) / Math.max(1, visible));
  return pages > 1 ? ((turn % pages) * (whole - visible)) / (pages - 1) : 0;
}

export class Camera {
  zoom = 1;
  width = 0;
  height = 0;
  gutter = 0;
  columnWidth = COLUMN;
  dock = { top: 0, left: 0, width: 0, cell: 0, height: 0 };
  #model;
  #lanes;
  #machines;

  /**
   * @param {import("./model.js").Model} model
   * @param {HTMLElement} lanes
   * @param {HTMLElement} machines
   */
  constructor(model, lanes, machines) {
    this.#model = model;
    this.#lanes = lanes;
    this.#machines = machines;
  }

  /** The whole net where its labels can then be read, else as much of it as they allow. */
  open() {
    this.#measure();
    const fitted = this.#fittedZoom();
    // A few long lanes must be panned anyway, so they may as well use the height.
    this.#setZoom(fitted >= LABELS_ZOOM ? fitted : clamp(this.height / this.#netHeight(), LABELS_ZOOM, 1));
    this.#lanes.scrollTo(0, 0);
  }

  fit() {
    this.#setZoom(this.#fittedZoom());
    this.#lanes.scrollTo(0, 0);
  }

  /** Shows one screenful after another of the lanes and of the machines, where they do not all fit. @param {number} turn */
  turnTo(turn) {
    this.#lanes.scrollTop = pageStart(turn, this.#lanes.clientHeight, this.#lanes.scrollHeight);
    this.#machines.scrollLeft = pageStart(turn, this.#machines.clientWidth, this.#machines.scrollWidth);
  }

  /** Keeps the point at x and y where it is. @param {number} factor */
  zoomBy(factor, x = this.width / 2, y = this.height / 2) {
    const [zoom, column, left] = [this.zoom, this.columnWidth, this.gutter + MARGIN.left];
    const { scrollLeft, scrollTop } = this.#lanes;
    this.#setZoom(clamp(zoom * factor, Math.min(zoom, this.#fittedZoom()), MOST_ZOOM));
    this.#lanes.scrollTo(((scrollLeft + x - left) * this.columnWidth) / column - x + left, ((scrollTop + y) * this.zoom) / zoom - y);
  }

  /** Brings a lane and its token into view, near enough to read. @param {number} index */
  showLane(index) {
    if (this.zoom < LABELS_ZOOM) this.#setZoom(LABELS_ZOOM);
    this.place();
    const { top, height } = this.#model.lanes[index];
    if (top < 0 || top + height > this.height) this.#lanes.scrollTop += top - (this.height - height) / 2;
    const token = [...this.#model.marked].find((place) => place.lane === index);
    if (token) this.show(token);
  }

  /** @param {import("./model.js").Node} node */
  show(node) {
    this.place();
    if (node.lane < 0) {
      const left = this.dock.left + node.machine * this.dock.cell;
      this.#machines.scrollLeft += left - clamp(left, 0, this.dock.width - this.dock.cell);
      return;
    }
    if (node.x < this.gutter + 16 || node.x > this.width - 48) this.#lanes.scrollLeft += node.x - (this.gutter + this.width) / 2;
    if (node.y < 8 || node.y > this.height - 8) this.#lanes.scrollTop += node.y - this.height / 2;
  }

  /** Gives every lane and node its position for this frame. */
  place() {
    this.#measure();
    const { zoom, dock } = this;
    const model = this.#model;
    const row = this.#row() * zoom;
    const spare = Math.max(0, this.height - this.#netHeight() * zoom) / (model.lanes.length || 1);
    const left = this.gutter + MARGIN.left - this.#lanes.scrollLeft;
    let top = -this.#lanes.scrollTop;
    for (const lane of model.lanes) {
      lane.top = top;
      top += lane.height = lane.rows * row + LANE_PADDING * zoom + spare;
    }
    dock.left = Math.max(0, (dock.width - dock.cell * model.machines.length) / 2) - this.#machines.scrollLeft;

    const radius = Math.max(2.2, PLACE_RADIUS * zoom, Math.min(4.5, row * 0.42));
    for (const node of model.nodes) {
      if (node.lane < 0) {
        this.#placeInDock(node);
        continue;
      }
      const lane = model.lanes[node.lane];
      node.x = left + (node.column + (node.isFailure ? 0.25 : 0)) * this.columnWidth;
      node.y = lane.top + lane.height / 2 + node.row * row + (node.isFailure ? 22 : 3) * zoom;
      node.size = radius * (node.kind === "transit" ? 0.7 : node.isPlace ? 1 : node.isFailure || node.machine < 0 || node.owner ? 0.5 : 0.85);
      node.shown = !node.isFailure || (model.failures && zoom >= FAILURES_ZOOM);
      node.inView = node.x >= this.gutter && node.x <= this.width && node.y >= 0 && node.y <= this.height;
    }
  }

  /** @param {import("./model.js").Node} node */
  #placeInDock(node) {
    const { dock } = this;
    const { failures, marked, hasSetups, hasWorkers } = this.#model;
    const middle = dock.left + (node.machine + 0.5) * dock.cell;
    const step = Math.min(72, dock.cell * (hasSetups || hasWorkers ? 0.34 : 0.52));
    const [spot, down, inShifts] = node.kind === "repair" && !node.isPlace ? REPAIRED : DOCK_SPOTS[node.kind];
    const across = hasWorkers && inShifts && !node.kind.endsWith("attended") ? besideWorker(spot) : spot;
    const isCentred = hasSetups || inShifts || (node.kind === "free" && !failures);
    // A machine that is down shows its repair place even while failures are hidden.
    node.shown = !node.isFailure || failures || marked.has(node);
    node.x = middle + (across - (isCentred ? 0 : 0.5)) * step;
    node.y = dock.top + 26 + (hasSetups ? DOCK_HEIGHT.setups : 0) + (inShifts ? DOCK_HEIGHT.shifts + 2 : 0) + down;
    node.size = node.isPlace ? Math.min(hasSetups ? 9 : 10, dock.cell * 0.12) : 5.5;
    node.inView = node.x >= 0 && node.x <= dock.width;
  }

  /** @param {number} zoom */
  #setZoom(zoom) {
    this.zoom = zoom;
    this.#measure();
  }

  #measure() {
    const { lanes, machines, columns, hasSetups, hasShifts, hasWorkers } = this.#model;
    const [lanesSpacer, machinesSpacer] = [this.#lanes, this.#machines].map((scroller) => /** @type {HTMLElement} */ (scroller.firstElementChild).style);
    this.dock.height = DOCK_HEIGHT.plain + (hasSetups ? DOCK_HEIGHT.setups : 0) + (hasShifts ? DOCK_HEIGHT.shifts : 0);
    machinesSpacer.height = `${this.dock.height}px`;
    lanesSpacer.height = `${Math.floor(this.#netHeight() * this.zoom)}px`;
    this.width = this.#lanes.clientWidth;
    const longest = lanes.reduce((length, lane) => Math.max(length, lane.name.length), 0);
    this.gutter = Math.round(clamp(longest * 7.5 + 28, 48, Math.min(136, this.width * 0.26)));
    const roomForLabels = this.zoom < LABELS_ZOOM ? 1 : 1.3 - 0.3 * Math.min(1, this.zoom);
    this.columnWidth = Math.max(COLUMN * this.zoom * roomForLabels, Math.min(COLUMN * MOST_STRETCH, this.#room() / columns));
    lanesSpacer.width = `${Math.floor(this.gutter + MARGIN.left + columns * this.columnWidth + MARGIN.right)}px`;
    this.height = this.#lanes.clientHeight;

    this.dock.top = this.#machines.offsetTop;
    this.dock.width = this.#machines.clientWidth;
    const least = hasWorkers ? MACHINE_WIDTH.withWorkers
      : hasSetups ? MACHINE_WIDTH.withSetups
      : machines.some((name) => name.length > 8) ? MACHINE_WIDTH.forLongNames : MACHINE_WIDTH.least;
    this.dock.cell = clamp(this.dock.width / (machines.length || 1), least, MACHINE_WIDTH.most);
    machinesSpacer.width = `${Math.floor(this.dock.cell * machines.length)}px`;
  }

  #fittedZoom() {
    const across = this.#room() / (this.#model.columns * COLUMN * 1.15);
    return clamp(Math.min(across, this.#lanes.offsetHeight / this.#netHeight()), LEAST_ZOOM, MOST_FITTED_ZOOM);
  }

  #room = () => this.width - this.gutter - MARGIN.left - MARGIN.right;

  #row = () => (this.#model.failures ? ROW : ROW_WITHOUT_FAILURES);

  #netHeight = () => this.#model.lanes.reduce((sum, lane) => sum + lane.rows * this.#row() + LANE_PADDING, 0);
}
