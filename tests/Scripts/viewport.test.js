import assert from "node:assert/strict";
import { test } from "node:test";
import { Viewport } from "../../wwwroot/js/gantt/viewport.js";
import { assertNear, CLOSED_AT_THE_WEEKEND, modelOf } from "./samples.js";

/** 1,000 places of plan with a weekend in it, and their slack of 8%, on 1,080 pixels: a pixel to the open minute. */
function fitted() {
  const model = modelOf([["A.0", "planned", 0, 0, 30, 0, 0], ["A.1", "planned", 1, 4285, 4315, 0, 1]], CLOSED_AT_THE_WEEKEND);
  const view = Object.assign(new Viewport(), { width: 1080, height: 100, rowHeight: 20 });
  view.refold(model.folds);
  view.fit();
  view.advance(model.end, model, 0, 0);
  return { model, view };
}

test("fitted, the whole plan is in view with its weekend folded", () => {
  const { view } = fitted();

  assert.deepEqual([view.start, view.end, view.x(480), view.x(3840), view.timeAt(1000)], [0, 4395, 480, 525, 4315]);
});

test("a bar across a fold is as wide as the axis under it", () => {
  const { x, width } = fitted().view.box({ row: 0, start: 470, end: 3850 });

  assert.deepEqual([x, width], [471, 63]);
});

test("a zoom keeps the time under the pointer", () => {
  const { view } = fitted();
  const time = view.timeAt(700);

  view.zoom(4, 700);

  assertNear(view.timeAt(700), time);
  assertNear(view.scale, 4);
});

test("a pan stops at time 0, and while half the plot still shows the plan", () => {
  const { view } = fitted();

  view.pan(-1e6);
  assert.equal(view.start, 0);
  view.pan(1e6);
  assert.equal(view.start, 3855);
});

test("following keeps now at three tenths of the plot", () => {
  const { model, view } = fitted();
  view.reset();
  view.width = 200;

  view.advance(model.end, model, 300, 0);

  assertNear(view.x(300), 60);
});

test("the rows in view include those that are cut off", () => {
  assert.deepEqual(Object.assign(fitted().view, { scrollTop: 30 }).rowsInView(50), [1, 7]);
});
