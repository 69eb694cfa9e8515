// @ts-check
// Draws the bars in view. They stand at fixed pixels from an origin, so a pan moves one group and only adds and removes at the edges.
import { exact } from "../live/numbers.js";
import { add, fit, KeyedNodes, set } from "../svg.js";
import { placeOf } from "./model.js";

/**
 * @typedef {import("./model.js").Model} Model
 * @typedef {import("./model.js").Bar} Bar
 * @typedef {import("./viewport.js").Viewport} Viewport
 * @typedef {{ root: SVGGElement, rect: SVGRectElement, label: SVGTextElement, title: SVGTitleElement, bar: Bar | null }} BarNode
 */

const JOB_TONES = 8;
/** SVG has single precision, so the origin is kept within this many pixels of the view. */
const FARTHEST = 50_000;

export class Bars {
  #group;
  #repairs;
  #work;
  #origin = 0;

  /** @param {Element} plot */
  constructor(plot) {
    this.#group = add(plot, "g");
    this.#repairs = layer(add(this.#group, "g"));
    this.#work = layer(add(this.#group, "g"));
  }

  /**
   * @param {Model} model
   * @param {Viewport} view
   * @param {number} wall
   */
  draw(model, view, wall) {
    if (Math.abs(view.x(this.#origin)) > FARTHEST) this.#origin = view.start;
    set(this.#group, { transform: `translate(${view.x(this.#origin)} ${-view.scrollTop})` });

    const above = view.scrollTop / view.rowHeight - 1;
    const below = (view.scrollTop + view.height) / view.rowHeight;
    for (const bar of model.bars.values()) {
      const place = placeOf(bar, wall);
      if (place.end < view.start || place.start > view.end || place.row <= above || place.row >= below) continue;
      const node = (bar.kind === "down" ? this.#repairs : this.#work).get(bar.key);
      if (node.bar !== bar) describe(node, bar, model);
      this.#position(node, bar, place, model, view);
    }
    this.#repairs.endFrame();
    this.#work.endFrame();
  }

  /**
   * @param {BarNode} node
   * @param {Bar} bar
   * @param {import("./model.js").Place} place
   * @param {Model} model
   * @param {Viewport} view
   */
  #position(node, bar, place, model, view) {
    const inset = bar.kind === "down" ? 1.5 : Math.floor(view.rowHeight * 0.13) + 0.5;
    const x = (place.start - this.#origin) * view.scale + 1;
    const y = place.row * view.rowHeight + inset;
    const end = Number.isFinite(place.end) ? place.end : view.end;
    const width = Math.max(2, (end - place.start) * view.scale - 2);
    const height = view.rowHeight - 2 * inset;
    set(node.rect, { x, y, width, height });

    // The label keeps to the part that is in view.
    const hidden = Math.max(0, -view.x(place.start));
    const text = fit(bar.kind === "down" ? "Down" : model.shop.jobs[bar.job].id, width - hidden - 7, view.fontSize);
    set(node.label, text ? { text, x: x + hidden + 5, y: y + height / 2 } : { text });
  }
}

/**
 * @param {Element} parent
 * @returns {KeyedNodes<BarNode>}
 */
function layer(parent) {
  return new KeyedNodes(() => {
    const root = add(parent, "g", { class: "gantt-bar" });
    return /** @type {BarNode} */ ({ root, title: add(root, "title"), rect: add(root, "rect"), label: add(root, "text"), bar: null });
  });
}

/**
 * @param {BarNode} node
 * @param {Bar} bar
 * @param {Model} model
 */
function describe(node, bar, { shop }) {
  node.bar = bar;
  const machine = shop.machines[bar.machine].id;
  const times = Number.isFinite(bar.end) ? `${exact(bar.start)} to ${exact(bar.end)}` : `since ${exact(bar.start)}`;
  set(node.root, { "data-kind": bar.kind, "data-on": machine, "data-start": bar.start, "data-end": bar.end });
  if (bar.kind === "down") {
    set(node.title, { text: `${machine} down, ${times} ${shop.unit}` });
    return;
  }
  const job = shop.jobs[bar.job].id;
  set(node.root, { "data-job": job, "data-index": bar.index, "data-tone": bar.job % JOB_TONES });
  set(node.title, { text: `${job}, step ${bar.index + 1} on ${machine}: ${bar.kind}, ${times} ${shop.unit}` });
}
