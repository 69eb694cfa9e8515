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
    const joined = new Set(picked === null ? [] : model.joinsOf(picked).flat().map((bar) => `${bar.job}.${bar.index}`));
    const isChained = (/** @type {Bar} */ { job, index }) => scene.chained.has(`${job}.${index}`) || joined.has(`${job}.${index}`);
    for (const bar of model.bars.values()) {
      const spot = spotOf(bar, wall, rows);
      if (!view.shows(spot) || rows.hides(bar, model)) continue;
      const parts = picked === null || bar.job === null ? null : (rows.loadOf(bar) ?? [bar]);
      const lit = !parts ? "" : parts.some((part) => part.job === picked) ? "lit" : parts.some(isChained) ? "chain" : "dim";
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
    const { model, rows, view } = scene;
    const load = rows.loadOf(bar);
    const node = (bar.job === null ? this.#repairs : this.#work).get(key);
    if (node.bar !== bar) describe(node, bar, model);
    const box = view.box(spot, bar.job === null ? 0.04 : undefined);
    set(node.root, { "data-kind": spot.kind, "data-light": lit, "data-load": load?.length ?? "" });
    set(node.rect, box);
    if (!isSetup(bar)) label(node, bar, box, scene);

    const { x, y, width, height } = box;
    const [right, size] = [x + width, view.fontSize / 4];
    if (bar.open && bar.kind === "down") signs.open += `M${right - 2 * size} ${y + height / 2 - size}l${size} ${size}l${-size} ${size}`;
    if (!isWork(bar) || lit === "dim") return;
    const job = model.jobs.get(bar.job);
    const due = Math.max(x, view.sheetX(load ? Math.min(...load.map((part) => model.jobs.get(part.job)?.due ?? Infinity)) : (job?.due ?? Infinity)));
    if (due < right && (load || job?.late)) signs.late += `M${due} ${y + height + 1}H${right}v${-Math.round(view.fontSize / 5)}H${due}Z`;
    if (job?.cancelled && !load) signs.struck += `M${x} ${y + height}L${right} ${y}`;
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
  set(node.root, { "data-on": bar.machine, "data-start": bar.start, "data-end": bar.end, "data-worker": bar.worker ?? "" });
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
function label(node, bar, box, scene) {
  const { rows, view } = scene;
  const { fontSize } = view;
  const edge = view.sheetX(view.start);
  const left = Math.max(box.x, edge) + 0.35 * fontSize;
  const room = box.height < fontSize * (bar.lane ? 0.85 : 1) ? 0 : Math.floor(Math.min(box.x + box.width, edge + view.width) - left - 0.1 * fontSize);
  const name = bar.job === null ? downWords(bar, room - fontSize, fontSize) : workWords(bar, room, scene);
  const fitted = `${room} ${fontSize} ${name}`;
  if (fitted !== node.fitted) set(node.label, { text: (rows.byJob ? shorten : abbreviate)(name, room, fontSize) });
  node.fitted = fitted;
  if (node.label.firstChild) set(node.label, { x: left, y: box.y + box.height / 2 });
}

/** As much as there is room for, the most telling first. @type {(bar: Bar, room: number, scene: Scene) => string} */
function workWords(bar, room, { model, rows, view }) {
  const [job, load] = [model.jobs.get(bar.job), rows.loadOf(bar)];
  const step = job?.steps?.find(({ index }) => index === bar.index)?.label;
  const [name, ...more] = load ? [`${load.length} orders`, load.map((part) => part.job).join(", ")]
    : rows.by === "job" ? [bar.machine, step, bar.crew]
    : rows.by === "worker" ? [bar.job, bar.machine, job?.pieces]
    : [bar.job, bar.crew, job?.pieces, step];
  let words = name ?? "";
  for (const part of more.filter(Boolean)) {
    if (widthOf(`${words} · ${part}`, view.fontSize) > room) break;
    words += ` · ${part}`;
  }
  return words;
}

/** @type {(repair: Bar, room: number, fontSize: number) => string} */
function downWords(repair, room, fontSize) {
  const state = repair.kind === "absent" ? "Absent" : "Down";
  const whole = repair.open && Number.isFinite(repair.end) ? `${state}, guessed until ${instant(repair.end)}` : "";
  return whole && widthOf(whole, fontSize) <= room ? whole : state;
}
