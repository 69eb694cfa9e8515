// @ts-check
// <petri-net> joins the model, the camera and the layers. It draws only when something changed or a token travels.
import { add, set } from "../svg.js";
import { Camera, clamp } from "./camera.js";
import { listenForGestures } from "./gestures.js";
import { Labels } from "./labels.js";
import { Model } from "./model.js";
import { Structure } from "./structure.js";
import { Tokens } from "./tokens.js";
import { explain } from "./words.js";

/** @typedef {{ invokeMethodAsync(method: string, ...values: unknown[]): Promise<void> }} Clicks */

/** How far beyond its rim a node can be pointed at, in pixels. */
const REACH = 8;

class View {
  #model = new Model();
  #resizes = new ResizeObserver(() => this.#redraw());
  #frame = 0;
  #turning = 0;
  #changed = false;
  /** Until the viewer zooms, the zoom follows the size of the panel. */
  #openedAt = "";
  #zoomed = false;
  #host;
  #clicks;
  #camera;
  #tip;
  #clips;
  #structure;
  #labels;
  #tokens;

  /**
   * @param {HTMLElement} host Holds the frame that NetPanel.razor renders.
   * @param {Clicks} clicks
   */
  constructor(host, clicks) {
    this.#host = host;
    this.#clicks = clicks;
    const part = (/** @type {string} */ name) => /** @type {HTMLElement} */ (host.querySelector(`.net-${name}`));
    const [lanes, machines, picture, tip] = ["lanes", "machines", "picture", "tip"].map(part);
    this.#tip = tip;
    this.#camera = new Camera(this.#model, lanes, machines);

    const [bands, links, plot, dock] = /** @type {const} */ (["svg", "g", "svg", "g"]).map((tag) => add(picture, tag));
    this.#clips = { bands, plot };
    this.#structure = new Structure({ lanes: add(plot, "g"), links, dock });
    this.#labels = new Labels({ bands: add(bands, "g"), names: add(bands, "g"), laneLabels: add(plot, "g"), dock });
    this.#tokens = new Tokens({ laneTokens: add(plot, "g"), dockTokens: add(picture, "g"), firings: add(picture, "g") });
    set(links, { class: "net-links" });

    listenForGestures(host, [lanes, machines], this.#actions());
    for (const scroller of [lanes, machines]) scroller.addEventListener("scroll", () => this.#redraw());
    this.#resizes.observe(host);
    if (host.inert) this.#turning = setInterval(() => this.#turn(), 500);
  }

  dispose() {
    this.#resizes.disconnect();
    cancelAnimationFrame(this.#frame);
    clearInterval(this.#turning);
  }

  /** @param {import("./model.js").Patch} patch */
  apply(patch) {
    const [model, camera] = [this.#model, this.#camera];
    const { focusedMachine, marked, machines } = model;
    const [jobs, focusedJob] = [new Set(model.lanes.map((lane) => lane.name)), model.lanes[model.focusedLane]?.name];
    const down = new Set([...marked].filter((place) => place.isFailure).map((place) => machines[place.machine]));
    model.apply(patch);
    // When jobs only join or leave, the viewer keeps their place.
    const isNew = patch.drawing !== null && (String(machines) !== String(model.machines) || !model.lanes.some((lane) => jobs.has(lane.name)));
    if (patch.drawing) this.#tokens.clear();
    if ((isNew && !this.#zoomed) || (patch.drawing && this.#host.inert)) this.#open();
    if (model.focusedLane >= 0 && (isNew || model.lanes[model.focusedLane].name !== focusedJob)) camera.showLane(model.focusedLane);
    const sought =
      model.focusedMachine !== focusedMachine && model.focusedMachine >= 0
        ? model.nodes.find((node) => node.lane < 0 && node.machine === model.focusedMachine)
        : model.focusedMachine < 0 && [...model.marked].find((place) => place.isFailure && !down.has(model.machines[place.machine]));
    if (sought) camera.show(sought);
    for (const key of patch.fired) this.#tokens.fire(model.nodes[key], performance.now());
    this.#redraw();
  }

  /** @returns {import("./gestures.js").Actions} */
  #actions() {
    const [model, camera] = [this.#model, this.#camera];
    /** @param {import("./model.js").Node | undefined} node */
    const point = (node) => {
      if (node !== model.pointed) this.#redraw();
      model.pointed = node;
    };
    /** @param {() => void} change */
    const zoom = (change) => {
      this.#zoomed = true;
      change();
      this.#redraw();
    };
    return {
      zoom: (factor, x, y) => zoom(() => camera.zoomBy(factor, x, y)),
      fit: () => zoom(() => camera.fit()),
      point: (x, y) => point(this.#nodeAt(x, y)),
      leave: () => point(undefined),
      pick: (x, y) => {
        point(this.#nodeAt(x, y));
        if (y >= camera.dock.top) this.#toggle(-1, Math.floor((x - camera.dock.left) / camera.dock.cell));
        else this.#toggle(model.lanes.findIndex(({ top, height }) => y >= top && y < top + height), -1);
      },
      walk: (direction) => {
        const route = model.nodes
          .filter((node) => node.shown)
          .sort((a, b) => Number(a.lane < 0) - Number(b.lane < 0) || (a.lane < 0 ? a.machine - b.machine : 0));
        const next = model.pointed
          ? route.at((route.indexOf(model.pointed) + direction) % route.length)
          : route.find((node) => (model.hasFocus ? model.isFocused(node) : node.inView));
        point(next);
        if (next) camera.show(next);
      },
      pickPointed: () => model.pointed && this.#toggle(model.pointed.lane, model.pointed.lane < 0 ? model.pointed.machine : -1),
      clear: () => {
        point(undefined);
        this.#toggle(-1, -1);
      },
    };
  }

  /** Focuses on a lane or a machine, or on nothing if that one had the focus. @type {(lane: number, machine: number) => void} */
  #toggle(lane, machine) {
    const { lanes, machines, focusedLane, focusedMachine } = this.#model;
    const job = lane === focusedLane || !lanes[lane]?.isJob ? null : lanes[lane]?.name;
    const name = machine === focusedMachine ? null : machines[machine];
    // While the connection is down the page already says so, and the click is dropped.
    this.#clicks.invokeMethodAsync("FocusAsync", job ?? null, name ?? null).catch(() => {});
  }

  /** @type {(x: number, y: number) => import("./model.js").Node | undefined} */
  #nodeAt(x, y) {
    let [nearest, least] = [/** @type {import("./model.js").Node | undefined} */ (undefined), REACH];
    for (const node of this.#model.nodes) {
      const distance = node.shown && node.inView ? Math.hypot(node.x - x, node.y - y) - node.size : Infinity;
      if (distance < least) [nearest, least] = [node, distance];
    }
    return nearest;
  }

  /** A wall's net turns with the wall's pages, so it too stands while the picture is stale. */
  #turn() {
    this.#camera.turnTo(Number(this.#host.closest("[data-turn]")?.getAttribute("data-turn")));
  }

  #size() {
    return `${this.#host.clientWidth} ${this.#host.clientHeight}`;
  }

  #open() {
    this.#openedAt = this.#size();
    // Nobody can pan a wall's net.
    if (this.#host.inert) this.#camera.fit();
    else this.#camera.open();
    if (this.#model.focusedLane >= 0) this.#camera.showLane(this.#model.focusedLane);
  }

  #redraw() {
    this.#changed = true;
    this.#frame ||= requestAnimationFrame(() => this.#draw());
  }

  #draw() {
    const [model, camera] = [this.#model, this.#camera];
    this.#frame = 0;
    if (this.#host.clientWidth === 0) return;
    if (this.#changed) {
      this.#changed = false;
      if (!this.#zoomed && this.#openedAt !== this.#size()) this.#open();
      camera.place();
      const { gutter, width, height } = camera;
      set(this.#clips.bands, { width, height });
      set(this.#clips.plot, { x: gutter, width: width - gutter, height, viewBox: `${gutter} 0 ${width - gutter} ${height}` });
      this.#structure.draw(model, camera);
      this.#labels.draw(model, camera);
      this.#drawTip();
      set(this.#host, { "data-drawn": "", "data-scale": camera.zoom.toFixed(2) });
    }
    this.#tokens.draw(model, performance.now());
    if (this.#tokens.isMoving) this.#frame = requestAnimationFrame(() => this.#draw());
  }

  #drawTip() {
    const [tip, node] = [this.#tip, this.#model.pointed];
    set(tip, { text: node?.inView && node.shown ? explain(this.#model, node) : "" });
    if (!node) return;
    const above = node.y - node.size - 20 - tip.offsetHeight;
    const left = clamp(node.x - tip.offsetWidth / 2, 4, this.#host.clientWidth - tip.offsetWidth - 4);
    tip.style.translate = `${Math.round(left)}px ${Math.round(above >= 0 ? above : node.y + node.size + 20)}px`;
  }
}

/** Ends its view when it leaves the page, so the server has nothing to clean up. */
class NetElement extends HTMLElement {
  /** @type {View | undefined} */
  view;

  disconnectedCallback() {
    // Blazor reorders elements by taking them out and putting them back.
    queueMicrotask(() => this.isConnected || this.view?.dispose());
  }
}

customElements.define("petri-net", NetElement);

/**
 * @param {NetElement | null} element Null when the page has moved on.
 * @param {import("./model.js").Patch} patch
 * @param {Clicks} clicks
 */
export function update(element, patch, clicks) {
  if (element) (element.view ??= new View(element, clicks)).apply(patch);
}
