import assert from "node:assert/strict";
import { test } from "node:test";
import { pageStart } from "../../wwwroot/js/net/camera.js";
import { Model } from "../../wwwroot/js/net/model.js";
import { along, curve, head } from "../../wwwroot/js/net/shapes.js";

/** A job waits, starts on the saw, which must be free, and is in process. The three stand in a row, 100 pixels apart. */
function smallNet() {
  const model = new Model();
  const drawing = {
    kinds: ["available", "inProcess", "free", "start"],
    placeKinds: 3,
    jobs: ["A"],
    machines: ["Saw"],
    nodes: [[0, 0, -1, 0, 0, 0, 0], [3, 0, 0, 0, 1, -0.5, 0], [1, 0, 0, 0, 2, -0.5, 12], [2, -1, 0, 0, 0, 0, 0]],
    arcs: [0, 1, 1, 2, 3, 1],
  };
  model.apply({ drawing, unit: "min", marked: [0, 3], fired: [], choices: { job: null, machine: null, failures: true } });
  for (const node of model.nodes) Object.assign(node, { x: 100 * node.column, y: 0, size: 10 });
  return model;
}

test("a lane is as high as its choices, and only an arc to a machine's place leaves it", () => {
  const { lanes, columns, arcs } = smallNet();

  assert.deepEqual([lanes[0].rows, columns, arcs.map((arc) => arc.joinsMachine)], [2, 2, [false, false, true]]);
});

test("a token travels from rim to rim, in the direction of its arc", () => {
  const [into, out] = smallNet().arcs.map(curve);

  assert.deepEqual([along(into, 0), along(into, 1), along(out, 0), along(out, 1)], [[10.5, 0], [97.1, 0], [102.9, 0], [189.5, 0]]);
});

test("an arrowhead has its tip at the arc's end", () => {
  assert.equal(head([[0, 0], [10, 0], [20, 0], [30, 0]], 10), "M30 0L20 4.2 20 -4.2z");
});

test("a wall's pages show all of a net, and one that fits stands still", () => {
  assert.deepEqual([0, 1, 2, 3].map((turn) => pageStart(turn, 100, 260)), [0, 80, 160, 0]);
  assert.deepEqual([0, 1].map((turn) => pageStart(turn, 100, 101)), [0, 0]);
});
