// @ts-check
// The marking, and firings: tokens travel to the transition, it flashes, and they travel on.
import { add, KeyedNodes, set } from "../svg.js";
import { along, curve, line, outline, round } from "./shapes.js";

/** @typedef {import("./model.js").Node} Node */

const FIRING_MS = 700;
/** Further firings only change the marking. */
const MOST_FIRINGS = 24;

const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

/** @param {Node} place */
const tokenRadius = (place) => round(Math.max(2.4, place.size * 0.48));

export class Tokens {
  /** @type {{ key: number, transition: Node, begins: number }[]} */
  #firings = [];
  #count = 0;
  #inLanes;
  #inDock;
  #flashes;
  #travellers;

  /** @param {Record<"laneTokens" | "dockTokens" | "firings", Element>} layers */
  constructor({ laneTokens, dockTokens, firings }) {
    /** @param {Element} parent */
    const marks = (parent) =>
      new KeyedNodes(() => {
        const root = add(parent, "g", { class: "net-marked" });
        return { root, ring: add(root, "circle"), token: add(root, "circle", { class: "net-token" }) };
      });
    this.#inLanes = marks(laneTokens);
    this.#inDock = marks(dockTokens);
    this.#flashes = new KeyedNodes(() => ({ root: add(firings, "path", { class: "net-flash" }) }));
    this.#travellers = new KeyedNodes(() => {
      const root = add(firings, "g", { class: "net-traveller" });
      return { root, trail: add(root, "path"), token: add(root, "circle") };
    });
  }

  get isMoving() {
    return this.#firings.length > 0;
  }

  clear() {
    this.#firings = [];
  }

  /** @type {(transition: Node, wall: number) => void} */
  fire(transition, wall) {
    this.#dropEnded(wall);
    if (reducedMotion.matches || !transition.shown || !transition.inView || this.#firings.length >= MOST_FIRINGS) return;
    // A token that is still on its way in arrives first, unless the picture would fall behind the run.
    const arrivals = transition.arcs.filter((arc) => arc.to === transition).map((arc) => this.#arrival(arc.place));
    const begins = Math.max(wall, ...arrivals);
    if (begins <= wall + FIRING_MS) this.#firings.push({ key: this.#count++, transition, begins });
  }

  /** @type {(model: import("./model.js").Model, wall: number) => void} */
  draw(model, wall) {
    this.#dropEnded(wall);
    for (const place of model.marked) {
      if (!place.inView) continue;
      const { root, ring, token } = (place.lane < 0 ? this.#inDock : this.#inLanes).get(place.key);
      set(root, {
        transform: `translate(${round(place.x)} ${round(place.y)})`,
        "data-kind": place.kind,
        "data-on": model.machines[place.machine] ?? "",
        "data-faded": String(model.isFaded(place) && !place.isFailure),
      });
      set(ring, { r: round(Math.max(4, place.size)) });
      set(token, { r: this.#arrival(place) > wall ? 0 : tokenRadius(place) });
    }
    for (const { key, transition, begins } of this.#firings) {
      if (wall >= begins && transition.inView && transition.shown) this.#drawFiring(key, transition, (wall - begins) / FIRING_MS);
    }
    for (const layer of [this.#inLanes, this.#inDock, this.#flashes, this.#travellers]) layer.endFrame();
  }

  /** @type {(key: number, transition: Node, share: number) => void} */
  #drawFiring(key, transition, share) {
    const wrong = { "data-wrong": String(transition.isFailure && transition.kind !== "repair") };
    const glow = Math.sin(share * Math.PI);
    set(this.#flashes.get(key).root, { d: outline(transition), opacity: round(glow), "stroke-width": round(glow * transition.size * 1.4), ...wrong });
    const isLeaving = share >= 0.5;
    const travelled = (1 - Math.cos(((share * 2) % 1) * Math.PI)) / 2;
    for (const arc of transition.arcs) {
      if ((arc.from === transition) !== isLeaving || !arc.place.inView) continue;
      const points = curve(arc);
      const [cx, cy] = along(points, travelled);
      const { root, trail, token } = this.#travellers.get(`${key} ${arc.place.key}`);
      set(root, wrong);
      set(trail, { d: line(points) });
      set(token, { cx, cy, r: tokenRadius(arc.place) });
    }
  }

  /** When the last token that is on its way to the place gets there. @param {Node} place */
  #arrival(place) {
    return this.#firings
      .filter(({ transition }) => transition.arcs.some((arc) => arc.to === place))
      .reduce((last, { begins }) => Math.max(last, begins + FIRING_MS), 0);
  }

  /** @param {number} wall */
  #dropEnded(wall) {
    this.#firings = this.#firings.filter(({ begins }) => wall < begins + FIRING_MS);
  }
}
