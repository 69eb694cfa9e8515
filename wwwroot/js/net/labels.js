// @ts-check
// Lanes, machines' cells and all names. Text keeps its size at any zoom, and is left out where it has no room.
import { exact } from "../live/numbers.js";
import { add, fit, KeyedNodes, set } from "../svg.js";
import { clamp, LABELS_ZOOM } from "./camera.js";
import { round } from "./shapes.js";

/** @typedef {import("./model.js").Model} Model */
/** @typedef {import("./camera.js").Camera} Camera */

/** fit() allows for wide letters; names are mostly narrow ones. */
const NARROW = 0.9;
const NAME_SIZE = 11.5;
const LINE_HEIGHT = 13;

/** @type {Record<string, string>} */
const CAPTIONS = {
  available: "ready", completed: "done", free: "free", repair: "repair", setup: "setup", onShift: "on", offShift: "off",
  loaded: "loaded", attended: "staffed", unattended: "alone", away: "away", equipped: "tools",
};

/** These captions lean away from the arcs that fan out of their places. @type {Record<string, number>} */
const OUTWARDS = { available: -0.8, completed: 0.8 };

/** @param {import("./model.js").Lane} lane */
const hasRoom = (lane) => lane.height >= LINE_HEIGHT;

export class Labels {
  #bands;
  #jobs;
  #cells;
  #dividers;
  #inLanes;
  #inDock;

  /** @param {Record<"bands" | "names" | "laneLabels" | "dock", Element>} layers */
  constructor({ bands, names, laneLabels, dock }) {
    /** @type {(parent: Element, tag: "text" | "rect", name: string) => KeyedNodes<{ root: Element }>} */
    const layer = (parent, tag, name) => new KeyedNodes(() => ({ root: add(parent, tag, { class: name }) }));
    this.#bands = layer(bands, "rect", "net-band");
    this.#jobs = layer(names, "text", "net-job");
    this.#dividers = layer(dock, "rect", "net-divider");
    this.#cells = layer(dock, "text", "net-machine");
    this.#inLanes = layer(laneLabels, "text", "net-label");
    this.#inDock = layer(dock, "text", "net-label");
  }

  /** @type {(model: Model, camera: Camera) => void} */
  draw(model, camera) {
    this.#drawLanes(model, camera);
    this.#drawMachines(model, camera);
    this.#drawPlaces(model, camera);
    for (const layer of [this.#bands, this.#jobs, this.#cells, this.#dividers, this.#inLanes, this.#inDock]) layer.endFrame();
  }

  /** @type {(model: Model, camera: Camera) => void} */
  #drawLanes(model, camera) {
    let lastName = -Infinity;
    model.lanes.forEach(({ name, top, height }, index) => {
      const [from, to] = [Math.max(0, top), Math.min(camera.height, top + height)];
      if (to <= from) return;
      const state = { "data-focused": String(index === model.focusedLane) };
      set(this.#bands.get(index).root, { y: round(top), width: camera.width, height: round(height), "data-odd": index % 2, "data-lane": name, ...state });
      const middle = (from + to) / 2;
      if (middle - lastName < LINE_HEIGHT - 2 || middle < 6 || middle > camera.height - 6) return;
      lastName = middle;
      const lines = wrap(name, camera.gutter - 16, clamp(Math.floor((to - from - 2) / LINE_HEIGHT), 1, 3));
      lines.forEach((text, line) => {
        set(this.#jobs.get(`${index} ${line}`).root, { x: 14, y: round(middle + 4 + (line - (lines.length - 1) / 2) * LINE_HEIGHT), text, ...state });
      });
    });
  }

  /** @type {(model: Model, camera: Camera) => void} */
  #drawMachines(model, { dock }) {
    const down = new Set([...model.marked].filter((place) => place.isFailure).map((place) => place.machine));
    model.machines.forEach((name, index) => {
      const x = round(dock.left + (index + 0.5) * dock.cell);
      if (x < -dock.cell || x > dock.width + dock.cell) return;
      if (index > 0) set(this.#dividers.get(index).root, { x: Math.round(x - dock.cell / 2), y: dock.top + 10, width: 1, height: dock.height - 20 });
      const state = { "data-focused": String(index === model.focusedMachine), "data-down": String(down.has(index)) };
      wrap(name, dock.cell - 8, 2).forEach((text, line) => {
        set(this.#cells.get(`${index} ${line}`).root, { x, y: dock.top + dock.height - 20 + line * LINE_HEIGHT, text, ...state });
      });
    });
  }

  /** @type {(model: Model, camera: Camera) => void} */
  #drawPlaces(model, camera) {
    const size = round(clamp(13 * camera.zoom, 10.5, 13));
    const isNear = camera.zoom >= LABELS_ZOOM;
    for (const node of model.nodes) {
      if (!node.isPlace || !node.shown || !node.inView) continue;
      if (node.lane < 0) {
        set(this.#inDock.get(node.key).root, { x: round(node.x), y: node.y + 24, "font-size": 10, text: CAPTIONS[node.kind] ?? "" });
        continue;
      }
      const room = camera.columnWidth * 3.3;
      const text = node.machine >= 0 ? workLabel(model.machines[node.machine], node.delay, room, size)
        : (CAPTIONS[node.kind] ?? ownerLabel(model, node, room, size));
      const isRunning = (node.machine >= 0 || node.owner !== "") && model.marked.has(node);
      const half = (text?.length ?? 0) * size * 0.26;
      // From afar there is no room above a place, so running work alone is named, beside its token.
      const isUnderTrip = (node.kind === "available" || node.owner !== "") && node.arcs.some((arc) => arc.transition.kind === "depart");
      const y = round(isUnderTrip ? node.y + node.size + size : isNear ? node.y - node.size - 3.5 : node.y + size * 0.35);
      const x = round(node.x + (isNear ? (OUTWARDS[node.kind] ?? 0) * half : half + 12));
      const isWanted = isNear || (isRunning && !model.isFaded(node) && hasRoom(model.lanes[node.lane]));
      if (!isWanted || !text || y < size - 3 || x - half < camera.gutter || x + half > camera.width) continue;
      const tone = model.isFaded(node) ? "faded" : model.marked.has(node) ? "marked" : "plain";
      set(this.#inLanes.get(node.key).root, { x, y, text, "font-size": size, "stroke-width": isNear ? 3 : 7, "data-emphasis": tone });
    }
  }
}

/** @type {(model: Model, node: import("./model.js").Node, width: number, size: number) => string} */
function ownerLabel(model, node, width, size) {
  const count = model.marked.has(node) && node.tokens > 1 ? ` × ${node.tokens}` : "";
  return node.owner && fit(node.owner, width, size * NARROW) + count;
}

/** The time gives way to the name. @type {(name: string, delay: number, width: number, size: number) => string} */
function workLabel(name, delay, width, size) {
  const whole = delay < 0 ? name : `${name} · ${exact(delay)}`;
  return fit(whole, width, size * NARROW) === whole ? whole : fit(name, width, size * NARROW);
}

/** Breaks a name between words, and cuts the last line. @type {(name: string, width: number, most: number) => string[]} */
function wrap(name, width, most) {
  /** @param {string} text */
  const cut = (text) => fit(text, width, NAME_SIZE * NARROW);
  /** @type {string[]} */
  const lines = [];
  for (const word of name.split(" ")) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && (lines.length === most || cut(joined) === joined)) lines[lines.length - 1] = joined;
    else lines.push(word);
  }
  return lines.map(cut);
}
