// @ts-check
// Places, transitions and arcs. All of one style are one path, so the DOM does not grow with the net.
import { add, set } from "../svg.js";
import { clamp } from "./camera.js";
import { curve, head, line, outline } from "./shapes.js";

/** @typedef {import("./model.js").Model} Model */
/** @typedef {import("./model.js").Node} Node */
/** @typedef {import("./model.js").Arc} Arc */

/** From the bottom layer to the top. */
const STYLES = ["faded", "failure", "machine", "plain", "focused", "pointed"];
const PARTS = ["arc", "head", "place", "transition"];

/** The paths of one area of the picture. */
class Sheet {
  /** @type {Map<string, { path: Element, data: string }>} */
  #paths = new Map();

  /** @param {Element} parent */
  constructor(parent) {
    for (const style of STYLES) {
      const group = add(parent, "g", { "data-style": style });
      for (const part of PARTS) this.#paths.set(`${style} ${part}`, { path: add(group, "path", { class: `net-${part}` }), data: "" });
    }
  }

  /** @type {(style: string, part: string, data: string) => void} */
  add(style, part, data) {
    /** @type {{ data: string }} */ (this.#paths.get(`${style} ${part}`)).data += data;
  }

  endFrame() {
    for (const entry of this.#paths.values()) {
      set(entry.path, { d: entry.data });
      entry.data = "";
    }
  }
}

export class Structure {
  #lanes;
  #links;
  #dock;

  /** @param {Record<"lanes" | "links" | "dock", Element>} layers */
  constructor({ lanes, links, dock }) {
    this.#lanes = new Sheet(lanes);
    this.#links = new Sheet(links);
    this.#dock = new Sheet(dock);
  }

  /**
   * @param {Model} model
   * @param {import("./camera.js").Camera} camera
   */
  draw(model, camera) {
    const laneHead = clamp(camera.zoom * 8, 2.5, 9);
    for (const arc of model.arcs) {
      if (!arc.from.shown || !arc.to.shown) continue;
      const inLane = !arc.joinsMachine && arc.place.lane >= 0;
      if (inLane ? !crossesView(arc.from, arc.to, camera) : !arc.from.inView && !arc.to.inView) continue;
      const style = arc.joinsMachine ? linkStyle(model, arc) : isPointed(model, arc) ? "pointed" : nodeStyle(model, arc.transition);
      if (!style) continue;
      const sheet = inLane ? this.#lanes : arc.joinsMachine ? this.#links : this.#dock;
      const points = curve(arc);
      sheet.add(style, "arc", line(points));
      sheet.add(style, "head", head(points, inLane ? laneHead : arc.joinsMachine ? 6 : 4.5));
    }
    for (const node of model.nodes) {
      if (!node.shown || !(node.lane < 0 ? node.inView : crossesView(node, node, camera))) continue;
      const style = node === model.pointed ? "pointed" : nodeStyle(model, node);
      (node.lane < 0 ? this.#dock : this.#lanes).add(style, node.isPlace ? "place" : "transition", outline(node));
    }
    for (const sheet of [this.#lanes, this.#links, this.#dock]) sheet.endFrame();
  }
}

/** @type {(model: Model, node: Node) => string} */
const nodeStyle = (model, node) => (model.isFaded(node) ? "faded" : node.isFailure ? "failure" : model.isFocused(node) ? "focused" : "plain");

/** Pointing at a place of work shows all that its transitions touch. @type {(model: Model, arc: Arc) => boolean} */
const isPointed = ({ pointed }, arc) =>
  arc.from === pointed || arc.to === pointed || (pointed?.kind === "inProcess" && arc.transition.arcs.some(({ place }) => place === pointed));

/**
 * All the arcs between jobs and machines would hide the net, so most have no style and are not drawn.
 * @param {Model} model
 * @param {Arc} arc
 */
function linkStyle(model, arc) {
  const { transition } = arc;
  if (!transition.inView || !arc.place.inView) return null;
  if (isPointed(model, arc)) return "pointed";
  if (model.isFaded(transition)) return null;
  if (transition.isFailure) return model.isSmall || model.focusedMachine >= 0 ? "failure" : null;
  if (model.lanes[arc.place.lane]?.isJob) return "machine";
  const isRunning = transition.arcs.some(({ place }) => place.kind === "inProcess" && model.marked.has(place));
  return model.isSmall || model.hasFocus || isRunning ? "machine" : null;
}

/** @type {(a: Node, b: Node, camera: import("./camera.js").Camera) => boolean} */
function crossesView(a, b, { gutter, width, height }) {
  const reach = 30;
  return Math.max(a.x, b.x) > gutter - reach && Math.min(a.x, b.x) < width + reach && Math.max(a.y, b.y) > -reach && Math.min(a.y, b.y) < height + reach;
}
