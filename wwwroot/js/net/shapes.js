// @ts-check
// The outlines of places, transitions and arcs, as path data.

/** @typedef {import("./model.js").Node} Node */
/** @typedef {[number, number]} Point */

const STEP_COLUMNS = 4;

/** @param {number} value */
export const round = (value) => Math.round(value * 10) / 10;

/** @param {Point} point */
const at = ([x, y]) => `${round(x)} ${round(y)}`;

/** @param {Node} transition */
const halfWidth = (transition) => Math.max(0.8, transition.size * (transition.isFailure ? 0.34 : 0.24));

/** @param {Node} node */
export function outline(node) {
  const { x, y } = node;
  const size = round(node.size);
  if (node.isPlace) return `M${at([x - size, y])}a${size} ${size} 0 1 0 ${2 * size} 0a${size} ${size} 0 1 0 ${-2 * size} 0`;
  const half = round(halfWidth(node));
  return `M${at([x - half, y - size])}h${2 * half}v${2 * size}h${-2 * half}z`;
}

/**
 * An arc as a cubic curve between the rims of its nodes.
 * @param {import("./model.js").Arc} arc
 * @returns {Point[]}
 */
export function curve({ from, place, transition, joinsMachine }) {
  const [dx, dy] = [transition.x - place.x, transition.y - place.y];
  const side = from === place ? -1 : 1;
  // An arc that passes another branch of its job arches over it.
  const arch = !joinsMachine && Math.abs(place.column - transition.column) > STEP_COLUMNS ? 8 * place.size : 0;
  /** @type {Point[]} */
  const [nearPlace, nearTransition] = joinsMachine && place.lane < 0
    ? [
        [place.x + side * 22, place.y + Math.min(-30, dy * 0.45)],
        [transition.x + (transition.isFailure ? -10 : side * 26), transition.y - Math.max(-90, dy * 0.5)],
      ]
    : [[place.x + dx * 0.45, place.y + dy * 0.8 - arch], [transition.x - dx * 0.45, transition.y - arch]];
  const points = [rim(place, nearPlace), nearPlace, nearTransition, rim(transition, nearTransition)];
  return from === place ? points : points.reverse();
}

/** @param {Point[]} points */
export const line = ([a, b, c, d]) => `M${at(a)}C${at(b)} ${at(c)} ${at(d)}`;

/**
 * @param {Point[]} points
 * @param {number} length
 */
export function head([, , [fromX, fromY], [x, y]], length) {
  const scale = length / (Math.hypot(x - fromX, y - fromY) || 1);
  const [dx, dy] = [(x - fromX) * scale, (y - fromY) * scale];
  return `M${at([x, y])}L${at([x - dx - dy * 0.42, y - dy + dx * 0.42])} ${at([x - dx + dy * 0.42, y - dy - dx * 0.42])}z`;
}

/**
 * @param {Point[]} points
 * @param {number} share From 0 to 1.
 */
export function along([a, b, c, d], share) {
  const rest = 1 - share;
  return [0, 1].map((axis) => round(rest ** 3 * a[axis] + 3 * rest * share * (rest * b[axis] + share * c[axis]) + share ** 3 * d[axis]));
}

/**
 * @param {Node} node
 * @param {Point} towards
 * @returns {Point}
 */
function rim(node, [x, y]) {
  const [dx, dy] = [x - node.x, y - node.y];
  const share = node.isPlace ? (node.size + 0.5) / Math.hypot(dx, dy) : Math.min((halfWidth(node) + 0.5) / Math.abs(dx), node.size / Math.abs(dy));
  return [node.x + dx * Math.min(1, share), node.y + dy * Math.min(1, share)];
}
