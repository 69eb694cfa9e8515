// @ts-check
// How a bar gets to its new place. It glides in time and rows, not in pixels, so a glide survives a pan or a zoom.

/**
 * @typedef {import("./model.js").Bar} Bar
 * @typedef {import("./model.js").Place} Place
 * @typedef {{ from: Place, at: number }} Leg Leads to where the next leg begins, or the last one to the bar's own place.
 * @typedef {{ kind: import("./model.js").Kind, row: number, span: number, start: number, end: number }} Spot
 *   The row is NaN when it is not shown. The span is its height, in rows.
 */

export const GLIDE_MS = 750;
export const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

/** @type {(one: Place, other: Place) => boolean} */
export const samePlace = (one, other) => one.machine === other.machine && one.worker === other.worker && one.start === other.start && one.end === other.end;

/**
 * A copy, or each bar would keep all its forerunners alive.
 * @type {(bar: Place) => Place}
 */
export const placeOf = ({ kind, machine, job, start, end, worker, lane }) => ({ kind, machine, job, start, end, worker, lane });

/**
 * @param {Bar} old
 * @param {Bar} bar
 * @param {number} wall
 * @param {number} setOff
 * @returns {Leg[]} At most two, so that the chart cannot fall behind in a storm of faults.
 */
export function glide(old, bar, wall, setOff) {
  if (reducedMotion.matches) return [];
  const legs = old.legs.filter((leg) => wall < leg.at + GLIDE_MS);
  if (samePlace(old, bar) || legs.length === 2) return legs;
  const at = Math.max(setOff, legs.length ? legs[0].at + GLIDE_MS : 0);
  return [...legs, { from: placeOf(old), at }];
}

/**
 * Where a bar is drawn at a moment of wall time.
 * @param {Bar} bar
 * @param {number} wall
 * @param {import("./rows.js").Rows} rows
 * @returns {Spot}
 */
export function spotOf(bar, wall, rows) {
  const { legs } = bar;
  let leg = 0;
  while (leg < legs.length && wall >= legs[leg].at + GLIDE_MS) leg++;
  if (leg === legs.length) return { kind: bar.kind, row: rows.of(bar), span: rows.spanOf(bar), start: bar.start, end: bar.end };

  const [from, to] = [legs[leg].from, legs[leg + 1]?.from ?? bar];
  const share = Math.max(0, (wall - legs[leg].at) / GLIDE_MS);
  const eased = share * share * (3 - 2 * share);
  const [fromRow, toRow] = [rows.of(from), rows.of(to)];
  const row = fromRow + (toRow - fromRow) * eased;
  return {
    kind: share > 0 ? to.kind : from.kind,
    row: Number.isNaN(row) ? (share > 0 ? toRow : fromRow) : row,
    span: rows.spanOf(share > 0 ? to : from),
    start: from.start + (to.start - from.start) * eased,
    end: from.end + (to.end - from.end) * eased,
  };
}
