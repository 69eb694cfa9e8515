// @ts-check
// Machines that do several operations at once. An oven's load is one bar, and a supplier's work lies in lanes of its one row.

/**
 * @typedef {import("./model.js").Bar} Bar
 * @typedef {{ place: number, of: number }} Lane Counted from the top, among the work that overlaps.
 */

/**
 * Gives each bar on such a machine its load or its lane.
 * @param {import("./model.js").Machine[]} machines
 * @param {Map<string, Bar>} bars
 * @returns {Set<string>} Those machines.
 */
export function shareMachines(machines, bars) {
  const shared = machines.filter((machine) => machine.shares);
  if (shared.length === 0) return new Set();
  const work = [...bars.values()].filter((bar) => bar.job !== null && bar.kind !== "trip");
  for (const { id, shares } of shared) {
    const own = work.filter((bar) => bar.machine === id).sort((one, other) => one.start - other.start || (one.key < other.key ? -1 : 1));
    if (shares === "loads") groupLoads(own);
    else packLanes(own);
  }
  return new Set(shared.map(({ id }) => id));
}

/** @param {Bar[]} sorted */
function groupLoads(sorted) {
  /** @type {Bar[]} */
  let load = [];
  for (const bar of sorted) {
    if (load[0]?.start !== bar.start || load[0].end !== bar.end) load = [];
    load.push(bar);
    bar.load = load;
  }
}

/** Each stretch of overlapping work has as few lanes as it needs. @param {Bar[]} sorted */
function packLanes(sorted) {
  /** @type {number[]} */
  let ends = [];
  /** @type {Lane[]} */
  let stretch = [];
  const close = () => stretch.forEach((lane) => (lane.of = ends.length));
  for (const bar of sorted) {
    if (ends.every((end) => end <= bar.start)) {
      close();
      [ends, stretch] = [[], []];
    }
    const free = ends.findIndex((end) => end <= bar.start);
    stretch.push((bar.lane = { place: free < 0 ? ends.length : free, of: 1 }));
    ends[bar.lane.place] = bar.end;
  }
  close();
}
