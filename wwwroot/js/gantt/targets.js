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
const MOST_LISTED = 8;

/** @type {Record<import("./model.js").Kind, string>} */
const NAMES = {
  planned: "Planned", running: "Running", done: "Done", lost: "Lost", down: "Down",
  setup: "Setup planned", setupBegun: "Setup", setupLost: "Setup lost", trip: "Trip there", pieces: "Pieces made", absent: "Absent",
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

  const position = (y - view.top + view.scrollTop) / view.rowHeight;
  const row = rows.list[Math.floor(position)];
  if (!row || y > view.top + view.height) return null;
  const job = rows.byJob ? model.jobs.get(row.id) : undefined;
  const ofJob = job && { job: job.id, lines: [titleOf(job), standing(job, scene)] };
  if (x < view.left) return ofJob ?? { job: null, lines: row.station ? [row.id, `Station ${row.station}`] : [row.id] };

  let [nearest, least] = [/** @type {Bar | null} */ (null), REACH];
  const gap = (/** @type {import("./model.js").Period} */ { start, end }) => Math.max(0, view.x(start) - across, across - view.x(end));
  for (const bar of model.bars.values()) {
    const spot = spotOf(bar, wall, rows);
    if (!(Math.abs(spot.row + 0.5 - position) <= spot.span / 2) || rows.hides(bar, model)) continue;
    const distance = bar.pieces ? Math.min(...bar.pieces.map(gap)) : gap(spot);
    if (distance > (bar.kind === "trip" ? REACH : least)) continue;
    if (bar.kind !== "trip") [nearest, least] = [bar, distance];
    else if (Math.abs(y - view.top + view.scrollTop - view.box(spot).y - 3) <= 3) return targetOf(bar, scene);
  }
  if (nearest) return targetOf(nearest, scene);
  if (job && ofJob && dueHere(job)) return ofJob;
  const time = view.timeAt(across);
  const [pause] = model.calendars.ofRow(rows.by, row.id, { start: time, end: time });
  const state = rows.by === "worker" ? "Not there" : "Break or stop";
  return pause ? { job: null, lines: [rows.byJob ? "All machines" : row.id, `${state}, ${instant(pause.start)} to ${instant(pause.end)}`] } : null;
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
  if (bar.job === null) return { bar, job: null, lines: [bar.worker ?? bar.machine, state] };
  const load = scene.rows.loadOf(bar);
  if (load) return loadTarget(load, state, scene);
  if (!job) return { bar, job: null, lines: [bar.job, `Step ${bar.index + 1} on ${bar.machine}`, state, "The job has left the run"] };

  const lines = [titleOf(job), `Step ${stepOf(job, bar)} on ${bar.machine}`, state];
  const components = job.needs?.filter(({ index }) => index === bar.index).map((need) => need.job) ?? [];
  const assemblies = bar === job.last ? scene.model.joinsOf(job.id).filter(([from]) => from === bar).map(([, to]) => to.job) : [];
  if (bar.made) lines.push(`${bar.made} finished before the fault`);
  if (bar.crew ?? bar.worker) lines.push(`By ${bar.crew ?? bar.worker}`);
  if (components.length) lines.push(`Needs ${components.join(", ")}`);
  if (assemblies.length) lines.push(`Goes into ${assemblies.join(", ")}`);
  if (scene.model.pinned.has(bar.key)) lines.push("Pinned to this machine");
  if (bar.kind === "planned" && bar.start < scene.model.keptUntil) lines.push("Kept as planned");
  const ghost = scene.stage.ghosts.get(bar.key);
  if (ghost && (ghost.machine !== bar.machine || ghost.start !== bar.start)) lines.push(`Was on ${ghost.machine} at ${instant(ghost.start)}`);
  return { bar, job: job.id, lines: [...lines, standing(job, scene)] };
}

/** @param {Job} job */
const titleOf = ({ id, pieces, customer }) => [id, pieces, customer].filter(Boolean).join(" · ");

/** @type {(job: Job, bar: Bar) => string} */
const stepOf = ({ steps, cancelled, route }, { index }) =>
  steps?.find((step) => step.index === index)?.label ?? `${index + 1}${cancelled ? "" : ` of ${(route.at(-1)?.index ?? index) + 1}`}`;

/** Picking a load again picks its next order. @type {(load: Bar[], state: string, scene: Scene) => Target} */
function loadTarget(load, state, { model, picked }) {
  const jobs = load.flatMap((part) => model.jobs.get(part.job) ?? []);
  const more = jobs.length > MOST_LISTED ? [`and ${jobs.length - MOST_LISTED} more`] : [];
  const next = jobs[jobs.findIndex(({ id }) => id === picked) + 1]?.id ?? picked;
  return { bar: load[0], job: next, lines: [`A load of ${load.length} on ${load[0].machine}`, state, ...jobs.slice(0, MOST_LISTED).map(titleOf), ...more] };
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
  const bars = [...model.bars.values()].filter((bar) => !Number.isNaN(rows.of(bar)) && !rows.hides(bar, model));
  const gap = (/** @type {Bar} */ bar, /** @type {number} */ time) => Math.max(0, bar.start - time, time - bar.end);
  if (!from || Number.isNaN(rows.of(from))) {
    const time = now >= view.start && now <= view.end ? now : view.timeAt(view.width / 2);
    return bars.filter((bar) => isWork(bar) || bar.worker).sort((one, other) => gap(one, time) - gap(other, time) || rows.of(one) - rows.of(other))[0];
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
