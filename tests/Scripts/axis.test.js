import assert from "node:assert/strict";
import { test } from "node:test";
import { Folds } from "../../wwwroot/js/gantt/folds.js";
import { ticksOf } from "../../wwwroot/js/gantt/scales.js";
import { Viewport } from "../../wwwroot/js/gantt/viewport.js";
import { setDate } from "../../wwwroot/js/live/instants.js";
import { WEEKEND } from "./samples.js";

/** The labels on a plot of 600 pixels. @type {(span: number, folds: Folds) => string[]} */
function labels(span, folds) {
  const view = Object.assign(new Viewport(), { width: 600, span });
  view.refold(folds);
  return ticksOf(view).filter(({ time }) => time >= 0).map(({ text }) => text);
}

test("plain ticks step by 1, 2 or 5 times a power of ten", () => {
  setDate(null, null, "min");

  assert.deepEqual(labels(250, new Folds()), ["0", "50", "100", "150", "200", "250"]);
  assert.deepEqual(labels(1, new Folds()), ["0", "0.2", "0.4", "0.6", "0.8", "1"]);
});

test("no tick lies inside a fold, and its end names the day", () => {
  setDate(String(Date.parse("2026-03-06T14:00+01:00")), "Europe/Berlin", "min");

  assert.deepEqual(labels(800, new Folds([WEEKEND])), ["14:00", "16:00", "18:00", "20:00", "22:00", "Mon 9 Mar", "08:00", "10:00"]);
});
