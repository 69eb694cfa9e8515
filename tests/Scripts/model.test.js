import assert from "node:assert/strict";
import { test } from "node:test";
import { lengthOf } from "../../wwwroot/js/gantt/model.js";
import { CLOSED_AT_THE_WEEKEND, modelOf, patchOf, WEEKEND } from "./samples.js";

const ALWAYS = { start: 0, end: Infinity };

test("a job ends with its last step, and a patch moves its lateness", () => {
  const model = modelOf([["A.1", "planned", 1, 20, 60, 0, 1], ["A.0", "running", 0, 0, 20, 0, 0], ["B.0", "planned", 0, 20, 50, 1, 0]]);
  const figures = () => [model.jobs.get("A")?.late, model.jobs.get("B")?.late, model.end, model.meanDuration];
  assert.deepEqual(figures(), [10, 0, 60, 30]);

  model.apply(patchOf({ bars: [["A.1", "planned", 1, 20, 40, 0, 1]], removed: ["B.0"] }), 0, 0);

  assert.deepEqual(figures(), [0, 0, 40, 20]);
});

test("a job is late by its expected end, for as long as it has one", () => {
  const model = modelOf([["A.0", "planned", 0, 0, 40, 0, 0]]);
  const lateAfter = (/** @type {Record<string, number> | null} */ expectedEnds) => {
    model.apply(patchOf({ expectedEnds }), 0, 0);
    return model.jobs.get("A")?.late;
  };

  assert.deepEqual([lateAfter({ A: 65 }), lateAfter(null), lateAfter({})], [15, 15, 0]);
});

test("a machine is down until its repair ends, or for good while the end is a guess", () => {
  const model = modelOf([["f1", "down", 0, 10, 20, -1, 0], ["f2", "down", 1, 15, 18, -1, 0, { pieces: null, estimated: true, leftJob: null }]]);

  assert.deepEqual([5, 10, 19, 20].map((now) => [...model.machinesDown(now)]), [[], ["Saw"], ["Saw", "Mill"], ["Mill"]]);
});

test("only a repair that lies wholly inside another on its machine is covered", () => {
  const model = modelOf([
    ["inside", "down", 0, 12, 20, -1, 0],
    ["long", "down", 0, 10, 20, -1, 0],
    ["beyond", "down", 0, 15, 25, -1, 0],
    ["elsewhere", "down", 1, 12, 14, -1, 0],
  ]);

  assert.deepEqual([...model.covered].map((bar) => bar.key), ["inside"]);
});

test("the shop is closed only while every machine is", () => {
  const saw = { machine: "Saw", breaks: [{ start: 0, end: 30 }, { start: 40, end: 90 }] };
  const mill = { machine: "Mill", breaks: [{ start: 20, end: 50 }] };

  assert.deepEqual(modelOf([], { breaks: [saw, mill] }).calendars.within(null, ALWAYS), [{ start: 20, end: 30 }, { start: 40, end: 50 }]);
  assert.deepEqual(modelOf([], { breaks: [saw] }).calendars.within(null, ALWAYS), []);
});

test("a setup pauses over a break, which does not count towards its length", () => {
  const [setup] = modelOf([["s", "setup", 0, 470, 3845, 0, 0]], CLOSED_AT_THE_WEEKEND).bars.values();

  assert.deepEqual([setup.pieces, lengthOf(setup)], [[{ start: 470, end: 480 }, { start: 3840, end: 3845 }], 15]);
});

test("reported overtime is not folded away, while work that pauses over the weekend leaves it folded", () => {
  const pieces = [{ start: 470, end: 480 }, { start: 3840, end: 3850 }];
  const overtime = modelOf([["A.0", "done", 0, 1440, 1560, 0, 0]], CLOSED_AT_THE_WEEKEND);
  const paused = modelOf([["A.0", "running", 0, 470, 3850, 0, 0, { pieces, estimated: false, leftJob: null }]], CLOSED_AT_THE_WEEKEND);

  assert.deepEqual(overtime.folds.list.map(({ start, end }) => [start, end]), [[480, 1440], [1560, 3840]]);
  assert.deepEqual(paused.folds.list, [{ ...WEEKEND, from: 480, to: 525 }]);
});
