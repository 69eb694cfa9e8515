// @ts-check
// What the pointer is on, where the arrow keys lead, and the words for each.
import { instant, isDated } from "../live/instants.js";
import { short } from "../live/numbers.js";
import { spotOf } from "./glide.js";
import { isWork, lengthOf } from "./model.js";

/**
 * @typedef {import("./chart.js").Scene} Scene
 * @typedef {import("./model.js").Bar} Bar
 * @typedef {import("./model.js").Job} Job
 * @typedef {{ lines: string[], job: string | null, bar?: Bar }} Target The first line is the title.
 */

/** Pixels by which a thin thing may be missed. */
const REACH = 5;

/** @type {Record<import("./model.js").Kind, string>} */
const NAMES = {
  planned: "Planned", running: "Running", done: "Done", lost: "Lost", down: "Down",
  setup: "Setup planned", setupBegun: "Setup", setupLost: "Setup lost", trip: "Trip there",
};

/**
 * @param {Scene} scene
 * @param {number} x From the chart's corner.
 * @param {number} y
 * @returns {Target | null}
 */
export function targetAt(scene, x, y) {
  const { model, rows, view, wall } = scene;
  const across = x - view.left;
  const dueHere = (/** @type {Job} */ job) => job.due !== null && Math.abs(view.x(job.due) - across) <= REACH;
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

  let [nearest, least] = [/** @type {Bar | null} */ (null), REACH];
  const gap = (/** @type {import("./model.js").Period} */ { start, end }) => Math.max(0, view.x(start) - across, across - view.x(end));
  for (const bar of model.bars.values()) {
    const spot = spotOf(bar, wall, rows);
    if (Math.round(spot.row) !== position || model.covered.has(bar)) continue;
    const distance = bar.pieces ? Math.min(...bar.pieces.map(gap)) : gap(spot);
    if (distance > (bar.kind === "trip" ? REACH : least)) continue;
    if (bar.kind !== "trip") [nearest, least] = [bar, distance];
    else if (Math.abs(y - view.top + view.scrollTop - view.box(spot).y - 3) <= 3) return targetOf(bar, scene);
  }
  if (nearest) return targetOf(nearest, scene);
  if (job && ofJob && dueHere(job)) return ofJob;
  const time = view.timeAt(across);
  const [pause] = model.calendars.within(rows.byJob ? null : row.id, { start: time, end: time });
  return pause ? { job: null, lines: [rows.byJob ? "All machines" : row.id, `Break or stop, ${instant(pause.start)} to ${instant(pause.end)}`] } : null;
}

/** @type {(bar: Bar, unit: string) => string} */
function timesOf(bar, unit) {
  const plainUnit = isDated() ? "" : ` ${unit}`;
  if (bar.open) return `since ${instant(bar.start)}${plainUnit}, end unknown${Number.isFinite(bar.end) ? `, guessed at ${instant(bar.end)}` : ""}`;
  const pieces = bar.pieces && bar.pieces.length > 1 ? ` in ${bar.pieces.length} pieces` : "";
  return `${instant(bar.start)} to ${instant(bar.pieces?.at(-1)?.end ?? bar.end)} (${short(lengthOf(bar))} ${unit}${pieces})`;
}

/** @type {(bar: Bar, scene: Scene) => Target} */
export function targetOf(bar, scene) {
  const state = `${NAMES[bar.kind]}, ${timesOf(bar, scene.model.shop.unit)}`;
  const job = scene.model.jobs.get(bar.job);
  if (bar.job === null) return { bar, job: null, lines: [bar.machine, state] };
  if (!job) return { bar, job: null, lines: [bar.job, `Step ${bar.index + 1} on ${bar.machine}`, state, "The job has left the run"] };

  const lines = [job.id, `Step ${bar.index + 1}${job.cancelled ? "" : ` of ${(job.route.at(-1)?.index ?? bar.index) + 1}`} on ${bar.machine}`, state];
  if (scene.model.pinned.has(bar.key)) lines.push("Pinned to this machine");
  if (bar.kind === "planned" && bar.start < scene.model.keptUntil) lines.push("Kept as planned");
  const ghost = scene.stage.ghosts.get(bar.key);
  if (ghost && (ghost.machine !== bar.machine || ghost.start !== bar.start)) lines.push(`Was on ${ghost.machine} at ${instant(ghost.start)}`);
  return { bar, job: job.id, lines: [...lines, standing(job, scene)] };
}

/** @type {(job: Job, scene: Scene) => string} */
function standing(job, { model }) {
  if (job.cancelled) return "Cancelled: only work that had started stays";
  const ends = `Job ends at ${instant(job.end)}`;
  if (job.due === null) return ends;
  return `${ends}, due ${instant(job.due)}: ${job.late > 0 ? `${short(job.late)} ${model.shop.unit} late` : "on time"}`;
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
    const time = now >= view.start && now <= view.end ? now : view.timeAt(view.width / 2);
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
