import assert from "node:assert/strict";
import { test } from "node:test";
import { Folds } from "../../wwwroot/js/gantt/folds.js";
import { SharedAxis } from "../../wwwroot/js/gantt/lanes.js";
import { assertNear, WEEKEND } from "./samples.js";

const NIGHT = { start: 4800, end: 5280 };

test("a weekend and a night each take 45 minutes of the axis", () => {
  const folds = new Folds([WEEKEND, NIGHT]);

  assert.deepEqual([0, 480, 2160, 3840, 4800, 5280, 5300].map((time) => folds.placeOf(time)), [0, 480, 502.5, 525, 1485, 1530, 1550]);
});

test("a place leads back to its time, also inside a fold", () => {
  const folds = new Folds([WEEKEND, NIGHT]);

  for (let time = 0; time < 6000; time += 37) assertNear(folds.timeAt(folds.placeOf(time)), time);
});

test("only more than three hours are folded, in any unit", () => {
  for (const [unit, hour] of Object.entries({ s: 3600, min: 60, h: 1 })) {
    assert.equal(new Folds([{ start: 0, end: 3 * hour }], unit).placeOf(3 * hour), 3 * hour);
    assert.equal(new Folds([{ start: 0, end: 4 * hour }], unit).placeOf(4 * hour), 0.75 * hour);
  }
});

test("a race's axis takes its slack from open time, and holds still while the plan grows a little", () => {
  const [axis, lanes] = [new SharedAxis(), [{ folds: new Folds([WEEKEND]), meanDuration: 30 }]];

  const spans = [4115, 4250, 4315, 480].map((end) => {
    axis.fit(lanes, end, null);
    return axis.span;
  });

  assert.deepEqual(spans, [1000, 1000, 1250, 600]);
});

test("all lanes go by the one that knows of the latest fold", () => {
  const [axis, short, long] = [new SharedAxis(), new Folds([WEEKEND]), new Folds([WEEKEND, NIGHT])];

  axis.fit([short, long, short].map((folds) => ({ folds, meanDuration: 30 })), 6000, null);

  assert.equal(axis.folds, long);
});

test("an endless race shows the work ahead, but at least eight operations", () => {
  const [axis, lanes] = [new SharedAxis(), [{ folds: new Folds([WEEKEND]), meanDuration: 10 }]];

  axis.fit(lanes, 3915, 400);
  assert.equal(axis.span, 1.25 * 1.5 * 200);
  axis.fit(lanes, 400, 400);
  assert.equal(axis.span, 1.25 * 80);
});
