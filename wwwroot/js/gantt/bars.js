// @ts-check
// Draws the bars in view. They stand at fixed pixels from an origin, so a pan moves one group and only adds and removes at the edges.
import { add, KeyedNodes, set } from "../svg.js";
import { spotOf } from "./glide.js";
import { isWork } from "./model.js";
import { abbreviate, shorten } from "./text.js";

/**
 * @typedef {import("./chart.js").Scene} Scene
 * @typedef {import("./model.js").Bar} Bar
 * @typedef {{ root: SVGGElement, rect: SVGRectElement, label: SVGTextElement, bar: Bar | null, fitted: string }} BarNode
 */

export class Bars {
  #repairs;
  #work;
  #late;

  /** @param {Element} sheet */
  constructor(sheet) {
    this.#repairs = layer(add(sheet, "g"));
    this.#work = layer(add(sheet, "g"));
    this.#late = add(sheet, "path", { class: "gantt-late" });
  }

  /** @param {Scene} scene */
  draw(scene) {
    const { model, rows, view, wall, picked } = scene;
    const strip = Math.round(view.fontSize / 5);
    let late = "";
    for (const bar of model.bars.values()) {
      const spot = spotOf(bar, wall, rows);
      if (!view.shows(spot) || model.covered.has(bar)) continue;
      const node = (bar.job === null ? this.#repairs : this.#work).get(bar.key);
      if (node.bar !== bar) describe(node, bar, model);
      const lit = picked === null || bar.job === null ? "" : bar.job === picked ? "lit" : "dim";
      const box = view.box(spot, bar.job === null ? 0.04 : undefined);
      set(node.root, { "data-kind": spot.kind, "data-light": lit });
      set(node.rect, box);
      label(node, bar, box, scene);

      const due = view.sheetX(model.jobs.get(bar.job)?.due ?? Infinity);
      const right = box.x + box.width;
      if (due < right && isWork(bar) && lit !== "dim") late += `M${Math.max(due, box.x)} ${box.y + box.height + 1}H${right}v${-strip}H${Math.max(due, box.x)}Z`;
    }
    set(this.#late, { d: late });
    this.#repairs.endFrame();
    this.#work.endFrame();
  }
}

/**
 * @param {Element} parent
 * @returns {KeyedNodes<BarNode>}
 */
function layer(parent) {
  return new KeyedNodes(() => {
    const root = add(parent, "g", { class: "gantt-bar" });
    return /** @type {BarNode} */ ({ root, rect: add(root, "rect"), label: add(root, "text"), bar: null, fitted: "" });
  });
}

/**
 * @param {BarNode} node
 * @param {Bar} bar
 * @param {import("./model.js").Model} model
 */
function describe(node, bar, model) {
  node.bar = bar;
  set(node.root, { "data-on": bar.machine, "data-start": bar.start, "data-end": bar.end });
  const job = model.jobs.get(bar.job);
  if (job) set(node.root, { "data-job": job.id, "data-index": bar.index, "data-tone": job.tone });
}

/**
 * The label keeps to the part of its bar that is in view.
 * @param {BarNode} node
 * @param {Bar} bar
 * @param {import("./viewport.js").Box} box
 * @param {Scene} scene
 */
function label(node, bar, box, { rows, view }) {
  const { fontSize } = view;
  const edge = view.sheetX(view.start);
  const left = Math.max(box.x, edge) + 0.35 * fontSize;
  const room = box.height < fontSize ? 0 : Math.floor(Math.min(box.x + box.width, edge + view.width) - left - 0.1 * fontSize);
  const name = bar.job === null ? "Down" : rows.byJob ? bar.machine : bar.job;
  const fitted = `${room} ${fontSize} ${name}`;
  if (fitted !== node.fitted) set(node.label, { text: (rows.byJob ? shorten : abbreviate)(name, room, fontSize) });
  node.fitted = fitted;
  if (node.label.firstChild) set(node.label, { x: left, y: box.y + box.height / 2 });
}
