// @ts-check
// All that a person does to the chart: the panel's buttons, the keys, pointing and picking.
import { requestTick } from "../live/clock.js";
import { set } from "../svg.js";
import { listenForGestures } from "./gestures.js";
import { neighbour, targetAt, targetOf } from "./targets.js";
import { Tooltip } from "./tooltip.js";
import { clamp } from "./viewport.js";

const KEY_PAN = 0.15;
const ZOOM_STEP = 1.5;
/** @type {Record<string, string>} */
const COMMAND_KEYS = { "+": "in", "=": "in", "-": "out", 0: "fit", Home: "now" };
/** @type {Record<string, [along: number, across: number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class Tools {
  #scene;
  #surface;
  #tooltip;
  #spoken;
  #pickInput;
  #followButton;
  /** @type {{ x: number, y: number } | null} In the window. */
  #pointer = null;
  /** The key of the bar that the arrow keys are on. */
  #cursor = "";

  /**
   * @param {HTMLElement} host
   * @param {import("./chart.js").Scene} scene
   * @param {AbortSignal} signal Ends what listens outside the host.
   */
  constructor(host, scene, signal) {
    const find = (/** @type {string} */ selector) => /** @type {HTMLInputElement} */ (host.querySelector(selector));
    const panel = host.closest(".gantt-panel");
    this.#scene = scene;
    this.#surface = find(".gantt-scroll");
    this.#tooltip = new Tooltip(find(".gantt-tooltip"));
    this.#spoken = find(".gantt-spoken");
    this.#pickInput = find("input");
    this.#followButton = panel?.querySelector("[data-command=follow]");

    listenForGestures(this.#surface, scene.view, {
      moved: requestTick,
      pointed: (event) => this.#point(event),
      tapped: (event) => {
        this.#point(event);
        this.#toggle(this.#target()?.job ?? null);
        // The tooltip would cover the route, and a mouse gets it back by moving.
        if (event.pointerType === "mouse") this.#point(null);
      },
    });
    this.#surface.addEventListener("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey || !this.#press(event)) return;
      // The page has shortcuts of its own.
      event.preventDefault();
      event.stopPropagation();
      requestTick();
    });
    this.#surface.addEventListener("blur", () => this.#point(null));
    addEventListener("scroll", () => (this.#cursor ? requestTick() : this.#point(null)), { signal, passive: true });
    const commandOf = (/** @type {Event} */ event) => /** @type {Element} */ (event.target).closest("[data-command]")?.getAttribute("data-command");
    panel?.addEventListener("click", (event) => this.#obey(commandOf(event)), { signal });
  }

  /**
   * Bars move under a still pointer, so the target is found anew in each frame.
   * @returns {import("./model.js").Bar | undefined} The bar that is pointed at.
   */
  draw() {
    const { view, rows } = this.#scene;
    const target = this.#target();
    if (this.#followButton) set(this.#followButton, { "aria-pressed": String(view.mode === "follow") });
    set(this.#surface, { "data-pickable": String(Boolean(target?.job)) });
    if (target?.bar && view.shows({ ...target.bar, row: rows.of(target.bar) })) {
      const { left, top } = this.#surface.getBoundingClientRect();
      const y = top + view.top + rows.of(target.bar) * view.rowHeight - view.scrollTop;
      const middle = (Math.max(0, view.x(target.bar.start)) + Math.min(view.width, view.x(target.bar.end))) / 2;
      this.#tooltip.show(target.lines, { x: this.#pointer?.x ?? left + view.left + middle, top: y, bottom: y + view.rowHeight });
    } else if (target && this.#pointer) {
      this.#tooltip.show(target.lines, { x: this.#pointer.x, top: this.#pointer.y - view.fontSize, bottom: this.#pointer.y + view.fontSize });
    } else this.#tooltip.hide();
    return target?.bar;
  }

  #target() {
    const bar = this.#scene.model.bars.get(this.#cursor);
    if (bar) return targetOf(bar, this.#scene);
    if (!this.#pointer) return null;
    const { left, top } = this.#surface.getBoundingClientRect();
    return targetAt(this.#scene, this.#pointer.x - left, this.#pointer.y - top);
  }

  /** @param {PointerEvent | null} event */
  #point(event) {
    this.#pointer = event && { x: event.clientX, y: event.clientY };
    this.#cursor = "";
    requestTick();
  }

  /** @param {string | null} job */
  #toggle(job) {
    if (job === null && this.#scene.picked === null) return;
    this.#pickInput.value = job === this.#scene.picked ? "" : (job ?? "");
    this.#pickInput.dispatchEvent(new Event("change", { bubbles: true }));
  }

  /** @param {string | null | undefined} command */
  #obey(command) {
    const { view } = this.#scene;
    if (command === "in") view.zoom(ZOOM_STEP);
    else if (command === "out") view.zoom(1 / ZOOM_STEP);
    else if (command === "fit") view.fit();
    else if (command === "now") view.mode = "follow";
    else if (command === "follow") view.mode = view.mode === "follow" ? "free" : "follow";
    requestTick();
  }

  /**
   * @param {KeyboardEvent} event
   * @returns {boolean} Whether the key meant something here.
   */
  #press({ key, shiftKey }) {
    const { view, picked } = this.#scene;
    if (key in COMMAND_KEYS) this.#obey(COMMAND_KEYS[key]);
    else if (key in ARROWS && shiftKey) {
      const [along, across] = ARROWS[key];
      if (along) view.pan(along * view.width * KEY_PAN);
      this.#surface.scrollTop += across * view.height * KEY_PAN;
    } else if (key in ARROWS) this.#step(...ARROWS[key]);
    else if (key === "Enter" && this.#cursor) this.#toggle(this.#target()?.job ?? null);
    else if (key === "Escape" && (picked !== null || this.#target())) {
      this.#point(null);
      this.#toggle(null);
    } else return false;
    return true;
  }

  /** @type {(along: number, across: number) => void} */
  #step(along, across) {
    const { model, rows, view } = this.#scene;
    const bar = neighbour(this.#scene, model.bars.get(this.#cursor), along, across);
    if (!bar) return;
    [this.#cursor, this.#pointer] = [bar.key, null];
    this.#spoken.textContent = targetOf(bar, this.#scene).lines.join(". ");
    if (view.x(bar.start) > view.width * 0.98 || bar.end <= view.start) view.pan(view.x(bar.start) - view.width / 3);
    const y = rows.of(bar) * view.rowHeight;
    this.#surface.scrollTop = clamp(view.scrollTop, y + view.rowHeight - view.height, y);
  }
}
