// @ts-check
// <gantt-chart> joins the model, the viewport and the layers. Its sizes follow its font size, and its height is the style sheet's.
import { onTick, requestTick } from "../live/clock.js";
import { dayAt, isDated } from "../live/instants.js";
import { add, set } from "../svg.js";
import { Bars } from "./bars.js";
import { Breaks } from "./breaks.js";
import { Deadlines } from "./deadlines.js";
import { SharedAxis } from "./lanes.js";
import { Model } from "./model.js";
import { Outlook } from "./outlook.js";
import { RowLabels, Rows } from "./rows.js";
import { Axis, NowLine } from "./scales.js";
import { Stage } from "./stage.js";
import { Tools } from "./tools.js";
import { Traces } from "./traces.js";
import { Viewport } from "./viewport.js";

/** @typedef {{ model: Model, rows: Rows, view: Viewport, stage: Stage, picked: string | null, chained: Set<string>, now: number, wall: number }} Scene */

/** In font sizes; gantt.css sizes the chart by the same heights. */
const AXIS_HEIGHT = 2.3;
const FOOT_HEIGHT = 1.7;
const LEAST_ROW_HEIGHT = 1.45;
/** The room for the day in the corner. */
const DAY_WIDTH = 6.6;

/** @type {WeakMap<Element, SharedAxis>} For each race on the page. */
const axes = new WeakMap();

class Chart {
  /** @type {Scene} */
  #scene = { model: new Model(), rows: new Rows(), view: new Viewport(), stage: new Stage(), picked: null, chained: new Set(), now: 0, wall: 0 };
  #resizes = new ResizeObserver(() => this.layOut());
  #life = new AbortController();
  #host;
  #scroller;
  #caption;
  #corner;
  #sheet;
  #layers;
  #tools;
  #leaveClock;

  /** @param {HTMLElement} host Holds the frame that GanttChart.razor renders. */
  constructor(host) {
    const { signal } = this.#life;
    this.#host = host;
    this.#scroller = this.#find(".gantt-scroll");
    this.#caption = this.#find(".gantt-caption");
    this.#corner = this.#part("unit");
    this.#sheet = add(this.#part("plot"), "g");
    const [under, middle, over] = [0, 1, 2].map(() => add(this.#sheet, "g"));
    this.#layers = {
      labels: new RowLabels(this.#part("rows")),
      axis: new Axis(this.#part("axis")),
      breaks: new Breaks(under),
      bars: new Bars(middle),
      traces: new Traces(under, over),
      outlook: new Outlook(host, this.#part("marks"), over),
      deadlines: new Deadlines(this.#part("marks"), over),
      nowLine: new NowLine(this.#part("now")),
    };
    this.#tools = host.hasAttribute("unattended") ? null : new Tools(host, this.#scene, signal);
    // A wall is read from afar, and shows less time for it.
    if (!this.#tools) this.#scene.view.readable = 7;

    this.#scroller.addEventListener("scroll", () => {
      this.#scene.view.scrollTop = this.#scroller.scrollTop;
      requestTick();
    });
    document.fonts.addEventListener("loadingdone", () => this.layOut(), { signal });
    this.#resizes.observe(this.#scroller);
    this.#leaveClock = onTick((now) => this.#draw(Number(host.getAttribute("stands-at") ?? now)));
  }

  dispose() {
    this.#life.abort();
    this.#resizes.disconnect();
    this.#leaveClock();
  }

  /** @param {import("./model.js").Patch} patch */
  apply(patch) {
    const { model, stage, view } = this.#scene;
    const wall = performance.now();
    model.apply(patch, wall, stage.cue(patch, model, wall));
    if (patch.afresh && !patch.jump) view.reset();
    if (patch.shop) this.layOut();
    if (patch.disturbance === "fault" && view.mode !== "free") this.#reveal(model.repairs.at(-1));
    requestTick();
  }

  layOut() {
    const { model, rows, view } = this.#scene;
    const host = this.#host;
    /** @type {unknown} */
    const machines = JSON.parse(host.getAttribute("machines") ?? "null");
    const by = host.hasAttribute("by-job") ? "job" : host.hasAttribute("by-worker") ? "worker" : "machine";
    rows.arrange(model, by, Array.isArray(machines) ? machines.map(String) : null);
    // By machine even when the rows are jobs, so that the page does not jump.
    host.style.setProperty("--rows", String(model.shop.machines.length));

    const { clientWidth: width, clientHeight: height } = this.#scroller;
    const fontSize = parseFloat(getComputedStyle(host).fontSize);
    view.top = Math.round(fontSize * AXIS_HEIGHT);
    view.height = Math.max(1, height - view.top - Math.round(fontSize * FOOT_HEIGHT));
    const share = view.height / (rows.list.length || 1);
    view.rowHeight = this.#tools ? Math.max(Math.floor(fontSize * LEAST_ROW_HEIGHT), share) : share;
    // A wall cannot scroll, so too many rows get smaller type.
    view.fontSize = Math.min(fontSize, view.rowHeight / 1.4);
    view.footFontSize = fontSize;
    view.left = Math.max(this.#layers.labels.measure(rows, width, view.fontSize), isDated() ? Math.ceil(DAY_WIDTH * view.fontSize) : 0);
    view.width = Math.max(1, width - view.left);

    Object.assign(this.#find(".gantt-view").style, { width: `${width}px`, height: `${height}px`, fontSize: `${view.fontSize}px` });
    host.style.setProperty("--overflow", `${Math.max(0, Math.round(rows.list.length * view.rowHeight - view.height))}px`);
    set(this.#corner, { x: view.left - view.fontSize / 2 });
    set(this.#part("rows"), { y: view.top, height: view.height });
    for (const name of ["axis", "marks", "now"]) set(this.#part(name), { x: view.left, width: view.width });
    set(this.#part("plot"), { x: view.left, y: view.top, width: view.width, height: view.height });
    for (const pattern of host.querySelectorAll("pattern")) set(pattern, { patternTransform: `rotate(45) scale(${view.fontSize / 12})` });
    requestTick();
  }

  /**
   * Scrolls a row that is out of view to the middle.
   * @param {import("./model.js").Bar | undefined} bar
   */
  #reveal(bar) {
    const { rows, view } = this.#scene;
    const y = bar ? rows.of(bar) * view.rowHeight : NaN;
    if (y < view.scrollTop || y + view.rowHeight > view.scrollTop + view.height) this.#scroller.scrollTop = y - view.height / 2;
  }

  /** @param {number} now */
  #draw(now) {
    const scene = this.#scene;
    const { model, view, stage } = scene;
    if (model.shop.machines.length === 0) return;
    const [wall, picked] = [performance.now(), this.#host.getAttribute("picked")];
    Object.assign(scene, { now, wall, picked: picked !== null && model.jobs.has(picked) ? picked : null });
    this.#takeAxis();
    const showing = stage.advance(wall, this.#host.hasAttribute("paused"));
    if (view.advance(Math.max(model.end, stage.extent(wall), this.#layers.outlook.read(scene)), model, now, wall) || showing) requestTick();

    // First, since it reads the layout that the layers then change.
    const pointedAt = this.#tools?.draw();
    const { labels, axis, breaks, bars, traces, deadlines, nowLine } = this.#layers;
    set(this.#sheet, { transform: `translate(${-view.sheetX(view.start)} ${-view.scrollTop})` });
    labels.draw(scene);
    axis.draw(view, now);
    set(this.#corner, { text: dayAt(view.start) || model.shop.unit });
    breaks.draw(scene);
    bars.draw(scene);
    traces.draw(scene, pointedAt);
    this.#layers.outlook.draw(scene);
    deadlines.draw(scene);
    nowLine.draw(view, now);
    set(this.#caption, { text: stage.caption(wall) });
    set(this.#host, { "data-drawn": "" });
  }

  get model() {
    return this.#scene.model;
  }

  #takeAxis() {
    const { model, view, now } = this.#scene;
    const [board, until] = [this.#host.closest(".race-board"), Number(this.#host.getAttribute("span"))];
    if (!board) {
      view.refold(model.folds);
      view.givenSpan = model.folds.placeOf(until);
      return;
    }
    const axis = axes.get(board) ?? new SharedAxis();
    axes.set(board, axis);
    const lanes = [...board.getElementsByTagName("gantt-chart")].flatMap((lane) => (lane instanceof ChartElement && lane.chart?.model) || []);
    axis.fit(lanes, until, model.shop.endless ? now : null);
    view.refold(axis.folds);
    view.givenSpan = axis.span;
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
  static observedAttributes = ["by-job", "by-worker", "machines", "picked", "paused"];
  /** @type {Chart | undefined} */
  chart;

  attributeChangedCallback() {
    this.chart?.layOut();
  }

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
