// @ts-check
// The net that NetLayout.cs sends, its marking, and what the viewer focuses on.

/**
 * @typedef {{ kinds: string[], placeKinds: number, jobs: string[], machines: string[], nodes: number[][], arcs: number[],
 *   bands?: string[], names?: string[] }} Drawing
 * @typedef {{ job: string | null, machine: string | null, failures: boolean }} Choices
 * @typedef {{ drawing: Drawing | null, unit: string, marked: number[], fired: number[], counts?: number[], choices: Choices }} Patch
 * @typedef {{ from: Node, to: Node, place: Node, transition: Node, joinsMachine: boolean }} Arc
 *   An arc that leaves its lane joins a machine, a tool or an assembly.
 * @typedef {{ name: string, isJob: boolean, rows: number, top: number, height: number }} Lane Its top and height are on the screen.
 *
 * @typedef {object} Node
 * @property {number} key
 * @property {string} kind
 * @property {boolean} isPlace
 * @property {boolean} isFailure
 * @property {number} lane -1 for a machine's own node.
 * @property {number} machine
 * @property {number} step
 * @property {number} column
 * @property {number} row
 * @property {number} delay
 * @property {string} owner Its worker, tool or component, or nothing.
 * @property {number} tokens While it is marked.
 * @property {Arc[]} arcs
 * @property {number} x On the screen, as are y and size.
 * @property {number} y
 * @property {number} size A place's radius, or half a transition's height.
 * @property {boolean} shown False when the switch or the zoom leaves it out.
 * @property {boolean} inView
 */

const FAILURE_KINDS = new Set(["fail", "failIdle", "failSetup", "failLoad", "repair"]);

/** Up to this many arcs between jobs and machines are all drawn. */
const FEW_ARCS = 18;

export class Model {
  /** @type {Node[]} */ nodes = [];
  /** @type {Arc[]} */ arcs = [];
  /** @type {Lane[]} */ lanes = [];
  /** @type {string[]} */ machines = [];
  /** @type {Set<Node>} */ marked = new Set();
  /** @type {Node | undefined} */ pointed;
  columns = 0;
  isSmall = false;
  hasSetups = false;
  hasShifts = false;
  hasWorkers = false;
  unit = "";
  failures = true;
  focusedLane = -1;
  focusedMachine = -1;

  get hasFocus() {
    return this.focusedLane >= 0 || this.focusedMachine >= 0;
  }

  /** @param {Patch} patch */
  apply({ drawing, unit, marked, counts = [], choices }) {
    if (drawing) this.#read(drawing);
    this.unit = unit;
    this.marked = new Set(marked.map((key) => this.nodes[key]));
    for (const place of this.marked) place.tokens = 1;
    for (let at = 0; at < counts.length; at += 2) this.nodes[counts[at]].tokens = counts[at + 1];
    this.failures = choices.failures;
    this.focusedLane = this.lanes.findIndex((lane) => lane.isJob && lane.name === choices.job);
    this.focusedMachine = this.machines.findIndex((name) => name === choices.machine);
  }

  /** @param {Node} node */
  isFocused(node) {
    return this.focusedMachine >= 0 ? node.machine === this.focusedMachine : node.lane >= 0 && node.lane === this.focusedLane;
  }

  /** @param {Node} node */
  isFaded(node) {
    return this.hasFocus && !this.isFocused(node) && (node.lane >= 0 || this.focusedMachine >= 0);
  }

  /** @param {Drawing} drawing */
  #read({ kinds, placeKinds, jobs, machines, nodes, arcs, bands = [], names = [] }) {
    this.machines = machines;
    this.lanes = [...bands, ...jobs].map((name, lane) => ({ name, isJob: lane >= bands.length, rows: 1, top: 0, height: 0 }));
    this.nodes = nodes.map(([kind, lane, machine, step, column, row, delay, owner], key) => ({
      key, lane, machine, step, column, row, delay, owner: names[owner] ?? "", tokens: 0,
      kind: kinds[kind], isPlace: kind < placeKinds, isFailure: FAILURE_KINDS.has(kinds[kind]),
      arcs: [], x: 0, y: 0, size: 0, shown: false, inView: false,
    }));
    this.columns = 1;
    for (const { lane, row, column } of this.nodes) {
      if (lane >= 0) this.lanes[lane].rows = Math.max(this.lanes[lane].rows, 2 * Math.abs(row) + 1);
      this.columns = Math.max(this.columns, column);
    }
    this.arcs = [];
    for (let at = 0; at < arcs.length; at += 2) {
      const [from, to] = [this.nodes[arcs[at]], this.nodes[arcs[at + 1]]];
      const [place, transition] = from.isPlace ? [from, to] : [to, from];
      const arc = { from, to, place, transition, joinsMachine: place.lane !== transition.lane };
      for (const list of [this.arcs, from.arcs, to.arcs]) list.push(arc);
    }
    this.isSmall = this.arcs.filter((arc) => arc.joinsMachine).length <= FEW_ARCS;
    this.hasSetups = this.nodes.some((node) => node.kind === "setup" || node.kind === "loaded");
    this.hasWorkers = this.nodes.some((node) => node.kind === "attended");
    this.hasShifts = this.hasWorkers || this.nodes.some((node) => node.kind === "onShift");
    this.pointed = undefined;
  }
}
