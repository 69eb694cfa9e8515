// @ts-check
// What the pointer is on, where the arrow keys lead, and the words for each.
import { exact } from "../live/numbers.js";
import { spotOf } from "./glide.js";
import { isWork } from "./model.js";

/**
 * @typedef {import("./chart.js").Scene} Scene
 * @typedef {import("./model.js").Bar} Bar
 * @typedef {import("./model.js").Job} Job
 * @typedef {{ lines: string[], job: string | null, bar?: Bar }} Target The first line is the title.
 */

/** Pixels by which a thin thing may be missed. */
const REACH = 5;

/**
 * @param {Scene} scene
 * @param {number} x From the chart's corner.
 * @param {number} y
 * @returns {Target | null}
 */
export function targetAt(scene, x, y) {
  const { model, rows, view, wall } = scene;
  const [time, reach] = [view.start + (x - view.left) / view.scale, REACH / view.scale];
  const dueHere = (/** @type {Job} */ job) => job.due !== null && Math.abs(job.due - time) <= reach;
  if (y < view.top) {
    const jobs = rows.byJob || x < view.left ? [] : [...model.jobs.values()].filter(dueHere).slice(0, 5);
    return jobs.length ? { job: jobs[0].id, lines: jobs.flatMap((job) => [job.id, standing(job, scene)]) } : null;
  }

  const position = Math.floor((y - view.top + view.scrollTop) / view.rowHeight);
  const row = rows.list[position];
  if (!row || y > view.top + view.height) return null;
  const job = rows.byJob ? model.jobs.get(row.id) : undefined;
  const ofJob = job && { job: job.id, lines: [job.id, standing(job, scene)] };
  if (x < view.left) return ofJob ?? { job: null, lines: row.station ? [row.id, `Station ${row.station}`] : [row.id] };

  let [nearest, least] = [/** @type {Bar | null} */ (null), reach];
  for (const bar of model.bars.values()) {
    const spot = spotOf(bar, wall, rows);
    const distance = Math.max(0, spot.start - time, time - spot.end);
    if (Math.round(spot.row) === position && distance <= least && !model.covered.has(bar)) [nearest, least] = [bar, distance];
  }
  return nearest ? targetOf(nearest, scene) : job && ofJob && dueHere(job) ? ofJob : null;
}

/** @type {(bar: Bar, scene: Scene) => Target} */
export function targetOf(bar, scene) {
  const { unit } = scene.model.shop;
  const times = Number.isFinite(bar.end)
    ? `${exact(bar.start)} to ${exact(bar.end)} (${exact(bar.end - bar.start)} ${unit})`
    : `since ${exact(bar.start)} ${unit}`;
  const state = `${bar.kind[0].toUpperCase()}${bar.kind.slice(1)}, ${times}`;
  const job = scene.model.jobs.get(bar.job);
  if (!job) return { bar, job: null, lines: [bar.machine, state] };

  const lines = [job.id, `Step ${bar.index + 1} of ${(job.route.at(-1)?.index ?? bar.index) + 1} on ${bar.machine}`, state];
  const ghost = scene.stage.ghosts.get(bar.key);
  if (ghost && (ghost.machine !== bar.machine || ghost.start !== bar.start)) lines.push(`Was on ${ghost.machine} at ${exact(ghost.start)}`);
  return { bar, job: job.id, lines: [...lines, standing(job, scene)] };
}

/** @type {(job: Job, scene: Scene) => string} */
function standing(job, { model }) {
  const ends = `Job ends at ${exact(job.end)}`;
  if (job.due === null) return ends;
  return `${ends}, due ${exact(job.due)}: ${job.late > 0 ? `${exact(job.late)} ${model.shop.unit} late` : "on time"}`;
}

/**
 * The next bar along a row or, across rows, the one nearest in time. The first step goes to the work nearest to now.
 * @param {Scene} scene
 * @param {Bar | undefined} from
 * @param {number} along -1, 0 or 1.
 * @param {number} across
 */
export function neighbour({ model, rows, view, now }, from, along, across) {
  const bars = [...model.bars.values()].filter((bar) => !Number.isNaN(rows.of(bar)) && !model.covered.has(bar));
  const gap = (/** @type {Bar} */ bar, /** @type {number} */ time) => Math.max(0, bar.start - time, time - bar.end);
  if (!from || Number.isNaN(rows.of(from))) {
    const time = now >= view.start && now <= view.end ? now : view.start + view.span / 2;
    return bars.filter(isWork).sort((one, other) => gap(one, time) - gap(other, time) || rows.of(one) - rows.of(other))[0];
  }

  const row = rows.of(from);
  if (along) {
    const inRow = bars.filter((bar) => rows.of(bar) === row).sort((one, other) => one.start - other.start);
    return inRow[inRow.indexOf(from) + along] ?? from;
  }
  const time = Number.isFinite(from.end) ? (from.start + from.end) / 2 : from.start;
  const steps = (/** @type {Bar} */ bar) => (rows.of(bar) - row) * across;
  return bars.filter((bar) => steps(bar) > 0).sort((one, other) => steps(one) - steps(other) || gap(one, time) - gap(other, time))[0] ?? from;
}
