import assert from "node:assert/strict";
import { test } from "node:test";
import { GLIDE_MS, spotOf } from "../../wwwroot/js/gantt/glide.js";
import { Rows } from "../../wwwroot/js/gantt/rows.js";
import { Stage } from "../../wwwroot/js/gantt/stage.js";
import { modelOf, patchOf } from "./samples.js";

const rows = Object.assign(new Rows(), { of: (/** @type {{ machine?: string }} */ { machine }) => (machine === "Mill" ? 1 : 0) });
const planned = () => modelOf([["A.0", "planned", 0, 0, 10, 0, 0]]);

test("a moved bar waits for its cue, and is half way after half the glide", () => {
  const model = planned();
  model.apply(patchOf({ bars: [["A.0", "planned", 1, 100, 120, 0, 0]] }), 0, 1000);
  const [bar] = model.bars.values();

  const spots = [0, 1000 + GLIDE_MS / 2, 1000 + GLIDE_MS].map((wall) => spotOf(bar, wall, rows));

  assert.deepEqual(spots.map(({ row, start, end }) => [row, start, end]), [[0, 0, 10], [0.5, 50, 65], [1, 100, 120]]);
});

test("in a storm of plans a bar is at most two glides behind", () => {
  const model = planned();
  for (let start = 1; start <= 20; start++) model.apply(patchOf({ bars: [["A.0", "planned", 0, start, start + 10, 0, 0]] }), 0, 0);
  const [bar] = model.bars.values();

  assert.equal(spotOf(bar, 2 * GLIDE_MS, rows).start, 20);
});

test("a fault shows the shift, then the new plan, and its ghosts go after 12 seconds unless the run is paused", () => {
  const [stage, model] = [new Stage(), planned()];

  assert.equal(stage.cue(patchOf({ disturbance: "fault" }), model, 0), 350);
  assert.equal(stage.cue(patchOf({ replanned: true }), model, 100), 1800);
  assert.deepEqual([1799, 1800].map((wall) => stage.caption(wall)), ["Work waits for the repair", "The new plan"]);
  assert.equal(stage.opacity(11_400), 0.5);

  stage.advance(12_000, true);
  assert.equal(stage.ghosts.size, 1);
  stage.advance(20_000, false);
  assert.equal(stage.ghosts.size, 0);
});
