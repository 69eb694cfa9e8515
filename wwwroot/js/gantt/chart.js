// @ts-check
// <gantt-chart> joins the model, the viewport and the layers. Its sizes follow its font size, and its height is the style sheet's.
import { onTick, requestTick } from "../live/clock.js";
import { set } from "../svg.js";
import { Bars } from "./bars.js";
import { listenForGestures } from "./gestures.js";
import { Model } from "./model.js";
import { Axis, NowLine, Rows } from "./scales.js";
import { clamp, Viewport } from "./viewport.js";

/** In font sizes; gantt.css sizes the chart by the same heights. */
const AXIS_HEIGHT = 2.25;
const LEAST_ROW_HEIGHT = 1.8;

class Chart {
  #model = new Model();
  #view = new Viewport();
  #resizes = new ResizeObserver(() => this.#layOut());
  #gutter = 0;
  #host;
  #scroller;
  #reset;
  #rows;
  #axis;
  #bars;
  #nowLine;
  #leaveClock;

  /** @param {HTMLElement} host Holds the frame that GanttChart.razor renders. */
  constructor(host) {
    this.#host = host;
    this.#scroller = this.#find(".gantt-scroll");
    this.#reset = this.#find(".gantt-reset");
    this.#rows = new Rows(this.#part("rows"));
    this.#axis = new Axis(this.#part("axis"));
    this.#bars = new Bars(this.#part("plot"));
    this.#nowLine = new NowLine(this.#part("now"));

    listenForGestures(this.#scroller, this.#view, requestTick);
    this.#scroller.addEventListener("scroll", () => {
      this.#view.scrollTop = this.#scroller.scrollTop;
      requestTick();
    });
    this.#reset.addEventListener("click", () => {
      this.#view.following = true;
      this.#scroller.focus({ preventScroll: true });
      requestTick();
    });
    this.#resizes.observe(this.#scroller);
    this.#leaveClock = onTick((now) => this.#draw(now));
  }

  dispose() {
    this.#resizes.disconnect();
    this.#leaveClock();
  }

  /** @param {import("./model.js").Patch} patch */
  apply(patch) {
    this.#model.apply(patch, performance.now());
    if (patch.shop) {
      this.#host.style.setProperty("--rows", String(patch.shop.machines.length));
      this.#layOut();
    }
    requestTick();
  }

  #layOut() {
    const view = this.#view;
    const { machines } = this.#model.shop;
    const { clientWidth: width, clientHeight: height } = this.#scroller;
    view.fontSize = parseFloat(getComputedStyle(this.#host).fontSize);
    const top = Math.round(view.fontSize * AXIS_HEIGHT);
    const longestName = machines.reduce((longest, machine) => Math.max(longest, machine.id.length), 0);
    const left = (this.#gutter = Math.round(clamp((longestName * 0.62 + 1) * view.fontSize, 0, width * 0.25)));

    view.width = Math.max(1, width - left);
    view.height = Math.max(1, height - top);
    view.rowHeight = Math.max(Math.round(view.fontSize * LEAST_ROW_HEIGHT), Math.floor(view.height / (machines.length || 1)));
    this.#host.style.setProperty("--overflow", `${Math.max(0, machines.length * view.rowHeight - view.height)}px`);
    set(this.#part("rows"), { y: top, height: view.height });
    set(this.#part("axis"), { x: left, width: view.width });
    set(this.#part("plot"), { x: left, y: top, width: view.width, height: view.height });
    set(this.#part("now"), { x: left, width: view.width });
    requestTick();
  }

  /** @param {number} now */
  #draw(now) {
    const [model, view, wall] = [this.#model, this.#view, performance.now()];
    if (model.shop.machines.length === 0) return;
    if (view.follow(model, now, wall) || model.isGliding(wall)) requestTick();
    this.#rows.draw(model.shop, view, this.#gutter);
    this.#axis.draw(model.shop, view, now);
    this.#bars.draw(model, view, wall);
    this.#nowLine.draw(view, now);
    this.#reset.toggleAttribute("hidden", view.following);
    this.#host.toggleAttribute("data-drawn", true);
  }

  /** @param {string} name */
  #part(name) {
    return this.#find(`[data-part=${name}]`);
  }

  /** @param {string} selector */
  #find(selector) {
    return /** @type {HTMLElement} */ (this.#host.querySelector(selector));
  }
}

/** Ends its chart when it leaves the page, so the server has nothing to clean up. */
class ChartElement extends HTMLElement {
  /** @type {Chart | undefined} */
  chart;

  disconnectedCallback() {
    // Blazor reorders elements by taking them out and putting them back.
    queueMicrotask(() => this.isConnected || this.chart?.dispose());
  }
}

customElements.define("gantt-chart", ChartElement);

/**
 * @param {ChartElement | null} element Null when the page has moved on.
 * @param {import("./model.js").Patch} patch
 */
export function update(element, patch) {
  if (element) (element.chart ??= new Chart(element)).apply(patch);
}
