// @ts-check
// What is drawn about the bars: ghosts of the old plan, marks on work that changed machine, the picked job's route, joins and the cursor.
import { add, KeyedNodes, set } from "../svg.js";
import { samePlace, spotOf } from "./glide.js";
import { linksOf } from "./model.js";

/** @typedef {import("./chart.js").Scene} Scene */

const MOST_ARROWS = 6;

/** @param {import("./viewport.js").Box} box */
const outline = ({ x, y, width, height }) => `M${x} ${y}h${width}v${height}h${-width}Z`;

export class Traces {
  #ghosts;
  #moved;
  #arrows;
  #route;
  #joins;
  #cursor;

  /**
   * @param {Element} under
   * @param {Element} over
   */
  constructor(under, over) {
    this.#ghosts = add(under, "path", { class: "gantt-ghosts" });
    this.#moved = add(over, "path", { class: "gantt-moved" });
    this.#arrows = new KeyedNodes(() => ({ root: add(over, "path", { class: "gantt-move" }) }));
    this.#route = add(over, "path", { class: "gantt-route" });
    this.#joins = add(over, "path", { class: "gantt-joins" });
    this.#cursor = add(over, "path", { class: "gantt-cursor" });
  }

  /**
   * @param {Scene} scene
   * @param {import("./model.js").Bar | undefined} pointedAt
   */
  draw(scene, pointedAt) {
    const { rows, view, wall } = scene;
    this.#drawGhosts(scene);
    this.#drawLinks(scene, pointedAt);
    const spot = pointedAt && spotOf(pointedAt, wall, rows);
    set(this.#cursor, { d: spot && view.shows(spot) ? outline(view.box(spot)) : "" });
  }

  /** @param {Scene} scene */
  #drawGhosts({ model, rows, view, stage, now, wall, picked }) {
    const opacity = stage.opacity(wall);
    const moves = [];
    let d = "";
    for (const [key, ghost] of stage.ghosts) {
      const bar = model.bars.get(key);
      if (!bar || samePlace(ghost, bar) || (picked !== null && bar.job !== picked)) continue;
      const was = { ...ghost, row: rows.of(ghost), span: rows.spanOf(ghost) };
      if (!view.shows(was)) continue;
      // Taller than a bar, so that it still shows behind the one that took its place.
      d += outline(view.box(was, 0.07));
      if (stage.showsNewPlan(wall) && rows.by === "machine" && ghost.machine !== bar.machine) moves.push({ key, was, is: spotOf(bar, wall, rows) });
    }
    set(this.#ghosts, { d, "fill-opacity": opacity, "stroke-opacity": opacity });
    set(this.#moved, { d: moves.map(({ is }) => (view.shows(is) ? outline(view.box(is)) : "")).join(""), "stroke-opacity": opacity });

    // Arrows only for the picked job or for work that left a broken machine: more would hide the plan.
    const down = model.machinesDown(now);
    for (const { key, was, is } of moves.filter(({ was }) => picked !== null || down.has(was.machine)).slice(0, MOST_ARROWS)) {
      if (!(Math.abs(is.row - was.row) > 0.8)) continue;
      const [from, to] = [view.box(was), view.box(is)];
      // Near the right ends, clear of the labels.
      const [x1, y1] = [from.x + from.width * 0.85, from.y + from.height / 2];
      const [x2, y2] = [to.x + to.width * 0.85, to.y + to.height * (to.y > from.y ? 0.3 : 0.7)];
      set(this.#arrows.get(key).root, { d: `M${x1} ${y1}L${x2} ${y2}`, opacity });
    }
    this.#arrows.endFrame();
  }

  /**
   * Among machines all the joins would hide the plan, so there only those of the job in hand show.
   * @param {Scene} scene
   * @param {import("./model.js").Bar | undefined} pointedAt
   */
  #drawLinks(scene, pointedAt) {
    const { model, rows, picked } = scene;
    const [job, inHand] = [model.jobs.get(picked), picked ?? pointedAt?.job ?? null];
    const joins = inHand !== null || rows.byJob ? model.joinsOf(rows.byJob ? picked : inHand) : [];
    set(this.#route, { d: (job ? linksOf(job) : []).map((link) => curve(link, scene)).join("") });
    set(this.#joins, { d: joins.map((link) => curve(link, scene)).join("") });
  }
}

/** @type {(link: import("./model.js").Bar[], scene: Scene) => string} */
function curve(link, { rows, view, wall }) {
  const spots = link.map((bar) => spotOf(bar, wall, rows));
  if (spots.some((spot) => Number.isNaN(spot.row))) return "";
  const [from, to] = spots.map((spot) => view.box(spot));
  const [x1, y1, y2] = [from.x + from.width, from.y + from.height / 2, to.y + to.height / 2];
  const bend = y1 === y2 ? 0 : Math.max(view.fontSize, (to.x - x1) / 2);
  return `M${x1} ${y1}C${x1 + bend} ${y1} ${to.x - bend} ${y2} ${to.x} ${y2}`;
}
