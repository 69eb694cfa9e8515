// @ts-check
// Due marks, how late each job is, the stretch that is kept as planned, and where the plan ends.
import { instant, isDated } from "../live/instants.js";
import { short } from "../live/numbers.js";
import { add, KeyedNodes, set } from "../svg.js";
import { spotOf } from "./glide.js";
import { widthOf } from "./text.js";

/** @typedef {import("./chart.js").Scene} Scene */

/** @type {(x: number, tip: number, size: number) => string} */
const wedge = (x, tip, size) => `M${x} ${tip}l${-size * 0.6} ${-size}h${size * 1.2}Z`;

export class Deadlines {
  #axis;
  #rows;
  #lateness;
  #flags;
  #kept;

  /**
   * @param {Element} marks Spans the axis, the plot and the strip below it, behind the bars.
   * @param {Element} sheet
   */
  constructor(marks, sheet) {
    const pair = (/** @type {Element} */ parent) => ({ due: add(parent, "path", { class: "gantt-due" }), late: add(parent, "path", { class: "gantt-late" }) });
    this.#kept = add(marks, "path", { class: "gantt-kept" });
    this.#axis = pair(marks);
    this.#rows = pair(sheet);
    this.#lateness = new KeyedNodes(() => ({ root: add(sheet, "text", { class: "gantt-lateness" }) }));
    this.#flags = new KeyedNodes(() => {
      const root = add(marks, "g", { class: "gantt-deadline" });
      return { root, line: add(root, "line"), label: add(root, "text") };
    });
  }

  /** @param {Scene} scene */
  draw(scene) {
    this.#drawDueMarks(scene);
    this.#drawKept(scene);
    this.#drawFlags(scene);
  }

  /** @param {Scene} scene */
  #drawKept({ model, view, now }) {
    const [left, right] = [Math.max(-2, view.x(now)), Math.min(view.width + 2, view.x(model.keptUntil))];
    set(this.#kept, { d: left < right ? `M${left} ${view.top}H${right}v${view.height}H${left}Z` : "" });
  }

  /** @param {Scene} scene */
  #drawDueMarks({ model, rows, view, wall, picked }) {
    const [onAxis, onRows] = [{ due: "", late: "" }, { due: "", late: "" }];
    const size = view.fontSize * 0.6;
    for (const job of model.jobs.values()) {
      if (job.due === null || (picked !== null && job.id !== picked)) continue;
      const kind = job.late > 0 ? "late" : "due";
      const row = rows.of({ job: job.id });
      if (!rows.byJob && job.due >= view.start && job.due <= view.end) onAxis[kind] += wedge(view.x(job.due), view.top, size);
      if (!view.shows({ row, start: job.due, end: Math.max(job.due, job.end) })) continue;

      const [x, top] = [view.sheetX(job.due), row * view.rowHeight + 1];
      onRows[kind] += `${wedge(x, top + size, size)}M${x} ${top + size}V${top + view.rowHeight - 2}`;
      const { last } = job;
      if (!last || job.late === 0) continue;
      const after = view.sheetX(Math.max(job.due, spotOf(last, wall, rows).end)) + size;
      const text = `+${short(job.late)}`;
      const fits = after + widthOf(text, view.fontSize) < view.sheetX(view.end);
      if (fits) set(this.#lateness.get(job.id).root, { x: after, y: top + view.rowHeight / 2 - 1, text });
    }
    for (const kind of /** @type {const} */ (["due", "late"])) {
      set(this.#axis[kind], { d: onAxis[kind] });
      set(this.#rows[kind], { d: onRows[kind] });
    }
    this.#lateness.endFrame();
  }

  /**
   * One flag at a time, so that their labels cannot collide: the picked job's due date, the kept stretch, or else the end of the plan.
   * @param {Scene} scene
   */
  #drawFlags({ model, rows, view, now, wall, picked }) {
    const job = model.jobs.get(picked);
    let [time, text] = [0, ""];
    if (job && job.due !== null) {
      time = job.due;
      const expected = model.expectedEnds.has(job.id) ? "expected " : "";
      text = `Due ${instant(time)}, ${expected}${job.late > 0 ? `${short(job.late)} ${model.shop.unit} late` : "on time"}`;
    } else if (model.keptUntil > now) {
      time = model.keptUntil;
      text = `Kept until ${instant(time)}`;
    } else if (model.end > 0) {
      for (const { last } of model.jobs.values()) if (last) time = Math.max(time, spotOf(last, wall, rows).end);
      const named = time === model.end && (isDated(time) || time < 10) ? time : Math.round(time * 10) / 10;
      text = `${model.shop.endless ? "Open work ends" : "Ends"} ${instant(named)}`;
    }

    const x = view.x(time);
    if (text && x >= 0 && x <= view.width) {
      const { root, line, label } = this.#flags.get("flag");
      const bottom = view.top + view.height;
      const half = widthOf(text, view.footFontSize) / 2;
      set(root, { "data-late": String(Boolean(job?.late)) });
      set(line, { x1: x, x2: x, y1: view.top, y2: bottom + view.fontSize * 0.3 });
      set(label, { x: Math.max(half, Math.min(x, view.width - half)), y: bottom + view.footFontSize * 0.95, "font-size": view.footFontSize, text });
    }
    this.#flags.endFrame();
  }
}
