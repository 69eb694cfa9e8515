// @ts-check
// What is drawn about the bars: ghosts of the old plan, arrows for work that changed machine, the picked job's route and the cursor.
import { add, KeyedNodes, set } from "../svg.js";
import { samePlace, spotOf } from "./glide.js";

/** @typedef {import("./chart.js").Scene} Scene */

/** More would hide the plan. */
const MOST_ARROWS = 8;

/** @param {import("./viewport.js").Box} box */
const outline = ({ x, y, width, height }) => `M${x} ${y}h${width}v${height}h${-width}Z`;

export class Traces {
  #ghosts;
  #arrows;
  #route;
  #cursor;

  /**
   * @param {Element} under
   * @param {Element} over
   */
  constructor(under, over) {
    this.#ghosts = add(under, "path", { class: "gantt-ghosts" });
    this.#arrows = new KeyedNodes(() => ({ root: add(over, "path", { class: "gantt-move" }) }));
    this.#route = add(over, "path", { class: "gantt-route" });
    this.#cursor = add(over, "path", { class: "gantt-cursor" });
  }

  /**
   * @param {Scene} scene
   * @param {import("./model.js").Bar | undefined} pointedAt
   */
  draw(scene, pointedAt) {
    const { rows, view, wall } = scene;
    this.#drawGhosts(scene);
    this.#drawRoute(scene);
    const spot = pointedAt && spotOf(pointedAt, wall, rows);
    set(this.#cursor, { d: spot && view.shows(spot) ? outline(view.box(spot)) : "" });
  }

  /** @param {Scene} scene */
  #drawGhosts({ model, rows, view, stage, wall, picked }) {
    const opacity = stage.opacity(wall);
    const moves = [];
    let d = "";
    for (const [key, ghost] of stage.ghosts) {
      const bar = model.bars.get(key);
      if (!bar || samePlace(ghost, bar) || (picked !== null && bar.job !== picked)) continue;
      const was = { ...ghost, row: rows.of(ghost) };
      if (!view.shows(was)) continue;
      // Taller than a bar, so that it still shows behind the one that took its place.
      d += outline(view.box(was, 0.07));
      if (stage.showsNewPlan(wall) && was.row !== rows.of(bar)) moves.push({ key, was, is: spotOf(bar, wall, rows) });
    }
    set(this.#ghosts, { d, "fill-opacity": opacity, "stroke-opacity": opacity });

    for (const { key, was, is } of moves.sort((one, other) => one.was.start - other.was.start).slice(0, MOST_ARROWS)) {
      if (!(Math.abs(is.row - was.row) > 0.8)) continue;
      const [from, to] = [view.box(was), view.box(is)];
      const [y1, y2] = to.y > from.y ? [from.y + from.height, to.y] : [from.y, to.y + to.height];
      const [x1, x2, middle] = [from.x + from.width / 2, to.x + to.width / 2, (y1 + y2) / 2];
      const lead = Math.sign(y2 - y1) * view.fontSize;
      set(this.#arrows.get(key).root, { d: `M${x1} ${y1}C${x1} ${middle} ${x2} ${middle - lead} ${x2} ${y2}`, opacity });
    }
    this.#arrows.endFrame();
  }

  /** @param {Scene} scene */
  #drawRoute({ model, rows, view, wall, picked }) {
    const spots = (model.jobs.get(picked)?.route ?? []).map((bar) => spotOf(bar, wall, rows)).filter((spot) => !Number.isNaN(spot.row));
    const boxes = spots.map((spot) => view.box(spot));
    const links = boxes.slice(1).map((to, step) => {
      const from = boxes[step];
      const [x1, y1, y2] = [from.x + from.width, from.y + from.height / 2, to.y + to.height / 2];
      const bend = y1 === y2 ? 0 : Math.max(view.fontSize, (to.x - x1) / 2);
      return `M${x1} ${y1}C${x1 + bend} ${y1} ${to.x - bend} ${y2} ${to.x} ${y2}`;
    });
    set(this.#route, { d: links.join("") });
  }
}
