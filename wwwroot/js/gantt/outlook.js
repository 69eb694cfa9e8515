// @ts-check
// The forecast's finish band and the picked job's chain. Both are read from elements that stand beside the chart.
import { requestTick } from "../live/clock.js";
import { add, set } from "../svg.js";

/** @typedef {{ kind: string, machine: string, job: string, index: number, start: number, end: number }} Link */

/** A band with a far tail may stretch the chart by this share, so that the plan stays readable. */
const MOST_STRETCH = 0.5;
/** Work is underlined, what faults cost is set off, and all else is a wait. */
const STROKES = { work: "work", otherWork: "work", component: "work", setup: "work", transport: "work", lost: "fault", repair: "fault" };
const HAS_BAR = new Set(["work", "otherWork", "component", "setup", "lost"]);

export class Outlook {
  #host;
  #area;
  #middle;
  #paths;
  /** @type {number[]} */
  #band = [];
  /** @type {Link[]} */
  #links = [];
  #linksText = "[]";

  /**
   * @param {Element} host
   * @param {Element} marks Behind the bars.
   * @param {Element} sheet
   */
  constructor(host, marks, sheet) {
    this.#host = host;
    this.#area = add(marks, "path", { class: "gantt-band" });
    this.#middle = add(marks, "path", { class: "gantt-band-middle" });
    this.#paths = ["steps", "wait", "work", "fault"].map((stroke) => ({ stroke, path: add(sheet, "path", { class: "gantt-chain", "data-stroke": stroke }) }));
  }

  /**
   * @param {import("./chart.js").Scene} scene Is told which operations are in the chain.
   * @returns {number} The latest time that the band wants shown.
   */
  read(scene) {
    const stage = this.#host.closest(".stage-schedule");
    const band = stage?.getElementsByTagName("forecast-band")[0];
    this.#band = band ? ["low", "middle", "high"].map((name) => Number(band.getAttribute(name))) : [];
    const text = stage?.getElementsByTagName("job-chain")[0]?.getAttribute("links") ?? "[]";
    if (text !== this.#linksText) {
      /** @type {unknown} */
      const links = JSON.parse(text);
      [this.#linksText, this.#links] = [text, /** @type {Link[]} */ (links)];
      scene.chained = new Set(this.#links.filter((link) => HAS_BAR.has(link.kind)).map((link) => `${link.job}.${link.index}`));
    }
    const { end, start } = scene.model;
    return band ? Math.min(this.#band[2], end + Math.max(0, end - start) * MOST_STRETCH) : 0;
  }

  /** @param {import("./chart.js").Scene} scene */
  draw(scene) {
    const { view } = scene;
    const [low, middle, high] = this.#band.map((time) => Math.max(-2, Math.min(view.width + 2, view.x(time))));
    set(this.#area, { d: low < high ? `M${low} ${view.top}H${high}v${view.height}H${low}Z` : "" });
    set(this.#middle, { d: low < high ? `M${middle} ${view.top}v${view.height}` : "" });
    this.#drawChain(scene);
  }

  /**
   * One line that runs under each link and steps from row to row.
   * @param {import("./chart.js").Scene} scene
   */
  #drawChain({ model, rows, view }) {
    /** @type {Record<string, string>} */
    const lines = { steps: "", wait: "", work: "", fault: "" };
    let before = NaN;
    for (const { kind, machine, job, index, start, end } of this.#links) {
      const place = { machine, job, lane: HAS_BAR.has(kind) ? model.bars.get(`${job}.${index}`)?.lane : undefined };
      const row = rows.of(place);
      const box = view.box({ row, span: rows.spanOf(place), start, end });
      const y = box.y + box.height + 2;
      if (end >= view.start && start <= view.end && !Number.isNaN(row)) {
        if (!Number.isNaN(before) && before !== y) lines.steps += `M${view.nearX(start)} ${before}V${y}`;
        if (end > start) lines[STROKES[/** @type {keyof STROKES} */ (kind)] ?? "wait"] += `M${view.nearX(start)} ${y}H${view.nearX(end)}`;
      }
      before = y;
    }
    for (const { stroke, path } of this.#paths) set(path, { d: lines[stroke] });
  }
}

// A paused chart draws only when it is asked to.
for (const name of ["forecast-band", "job-chain"]) {
  customElements.define(name, class extends HTMLElement {
    static observedAttributes = ["low", "middle", "high", "links"];

    attributeChangedCallback() {
      requestTick();
    }

    disconnectedCallback() {
      requestTick();
    }
  });
}
