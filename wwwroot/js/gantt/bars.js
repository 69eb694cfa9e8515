// @ts-check
// Draws the bars in view. They stand at fixed pixels from an origin, so a pan moves one group and only adds and removes at the edges.
import { instant } from "../live/instants.js";
import { add, KeyedNodes, set } from "../svg.js";
import { spotOf } from "./glide.js";
import { isSetup, isWork } from "./model.js";
import { abbreviate, shorten, widthOf } from "./text.js";

/**
 * @typedef {import("./chart.js").Scene} Scene
 * @typedef {import("./model.js").Bar} Bar
 * @typedef {{ root: SVGGElement, rect: SVGRectElement, label: SVGTextElement, bar: Bar | null, fitted: string }} BarNode
 */

/** The small signs. All of one sort are one path, since a chart may have thousands. */
const SIGNS = /** @type {const} */ (["pauses", "trips", "late", "struck", "open", "pins"]);

/** @typedef {Record<typeof SIGNS[number], string>} Signs */

export class Bars {
  #repairs;
  #work;
  #signs;

  /** @param {Element} sheet */
  constructor(sheet) {
    const under = add(sheet, "g");
    this.#repairs = layer(add(sheet, "g"));
    this.#work = layer(add(sheet, "g"));
    this.#signs = SIGNS.map((name) => add(name === "pauses" ? under : sheet, "path", { class: `gantt-${name}` }));
  }

  /** @param {Scene} scene */
  draw(scene) {
    const { model, rows, view, wall, picked } = scene;
    /** @type {Signs} */
    const signs = { pauses: "", trips: "", late: "", struck: "", open: "", pins: "" };
    for (const bar of model.bars.values()) {
      const spot = spotOf(bar, wall, rows);
      if (!view.shows(spot) || model.covered.has(bar)) continue;
      const lit = picked === null || bar.job === null ? "" : bar.job === picked ? "lit" : scene.chained.has(`${bar.job}.${bar.index}`) ? "chain" : "dim";
      if (bar.kind === "trip") {
        if (lit !== "dim") signs.trips += arrow(view.box(spot));
      } else if (bar.pieces && spot.start === bar.start && spot.end === bar.end) this.#drawPieces(bar, spot, lit, signs, scene);
      // While it glides, a bar is in one piece.
      else this.#drawBlock(bar.key, bar, spot, lit, signs, scene);
    }
    SIGNS.forEach((name, place) => set(this.#signs[place], { d: signs[name] }));
    this.#repairs.endFrame();
    this.#work.endFrame();
  }

  /** @type {(bar: Bar, spot: import("./glide.js").Spot, lit: string, signs: Signs, scene: Scene) => void} */
  #drawPieces(bar, spot, lit, signs, scene) {
    const { view } = scene;
    bar.pieces?.forEach((piece, place, pieces) => {
      const part = { ...spot, ...piece };
      if (view.shows(part)) this.#drawBlock(place ? `${bar.key}#${place}` : bar.key, bar, part, lit, signs, scene);
      const next = pieces[place + 1];
      if (next && lit !== "dim") signs.pauses += `M${view.nearX(piece.end)} ${(spot.row + 0.5) * view.rowHeight}H${view.nearX(next.start)}`;
    });
  }

  /** @type {(key: string, bar: Bar, spot: import("./glide.js").Spot, lit: string, signs: Signs, scene: Scene) => void} */
  #drawBlock(key, bar, spot, lit, signs, scene) {
    const { model, view } = scene;
    const node = (bar.job === null ? this.#repairs : this.#work).get(key);
    if (node.bar !== bar) describe(node, bar, model);
    const box = view.box(spot, bar.job === null ? 0.04 : undefined);
    set(node.root, { "data-kind": spot.kind, "data-light": lit });
    set(node.rect, box);
    if (!isSetup(bar)) label(node, bar, box, scene);

    const { x, y, width, height } = box;
    const [right, size] = [x + width, view.fontSize / 4];
    if (bar.open) signs.open += `M${right - 2 * size} ${y + height / 2 - size}l${size} ${size}l${-size} ${size}`;
    if (!isWork(bar) || lit === "dim") return;
    const job = model.jobs.get(bar.job);
    const due = Math.max(x, view.sheetX(job?.due ?? Infinity));
    if (due < right) signs.late += `M${due} ${y + height + 1}H${right}v${-Math.round(view.fontSize / 5)}H${due}Z`;
    if (job?.cancelled) signs.struck += `M${x} ${y + height}L${right} ${y}`;
    if (model.pinned.has(key)) signs.pins += `M${Math.max(x + width / 2, right - 2 * size)} ${y + 3 * size}v${-2 * size}a${size} ${size} 0 1 1 0.01 0`;
  }
}

/** @param {import("./viewport.js").Box} box */
const arrow = ({ x, y, width, height }) => `M${x} ${y + height / 2}h${width}m-2.5 -2.5l2.5 2.5l-2.5 2.5`;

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
  if (bar.job === null) set(node.root, { "data-open": String(bar.open) });
  else set(node.root, { "data-job": bar.job, "data-index": bar.index, "data-tone": model.jobs.get(bar.job)?.tone ?? "" });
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
  const name = bar.job === null ? downWords(bar, room - fontSize, fontSize) : rows.byJob ? bar.machine : bar.job;
  const fitted = `${room} ${fontSize} ${name}`;
  if (fitted !== node.fitted) set(node.label, { text: (rows.byJob ? shorten : abbreviate)(name, room, fontSize) });
  node.fitted = fitted;
  if (node.label.firstChild) set(node.label, { x: left, y: box.y + box.height / 2 });
}

/** @type {(repair: Bar, room: number, fontSize: number) => string} */
function downWords(repair, room, fontSize) {
  const whole = repair.open && Number.isFinite(repair.end) ? `Down, guessed until ${instant(repair.end)}` : "";
  return whole && widthOf(whole, fontSize) <= room ? whole : "Down";
}
