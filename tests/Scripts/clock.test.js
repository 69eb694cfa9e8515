import assert from "node:assert/strict";
import { afterEach, beforeEach, mock, test } from "node:test";
import * as clock from "../../wwwroot/js/live/clock.js";
import { rootAttributes } from "./browser.js";

/** The steady clock stands while a computer sleeps. */
let slept = 0;

const isStale = () => rootAttributes.has("data-stale");

beforeEach(() => {
  slept = 0;
  mock.timers.enable({ apis: ["setInterval", "Date"] });
  mock.method(performance, "now", () => Date.now() - slept);
});

afterEach(() => {
  clock.stop();
  mock.timers.reset();
  mock.restoreAll();
});

test("time runs on between two words, but for no more than 2.5 seconds", () => {
  clock.hear(10, 2);

  mock.timers.tick(1000);
  assert.equal(clock.now(), 12);
  mock.timers.tick(60_000);
  assert.equal(clock.now(), 15);
});

test("time waits for a word that was only delayed, and goes back for a restart", () => {
  clock.hear(10, 2);
  mock.timers.tick(1000);

  clock.hear(11.5, 2);
  assert.equal(clock.now(), 12);
  clock.hear(0, 2);
  assert.equal(clock.now(), 0);
});

test("a paused run that sends a word each second is never stale", () => {
  for (let halves = 0; halves < 1200; halves++) {
    if (halves % 2 === 0) clock.hear(10, 0);
    mock.timers.tick(500);
    assert.deepEqual([isStale(), clock.now()], [false, 10]);
  }
});

test("five seconds of silence are stale, until the next word", () => {
  clock.hear(10, 0);

  mock.timers.tick(4500);
  assert.equal(isStale(), false);
  mock.timers.tick(500);
  assert.equal(isStale(), true);
  clock.hear(10, 0);
  assert.equal(isStale(), false);
});

test("the time that the computer slept counts as silence", () => {
  clock.hear(10, 1);

  slept = 3_600_000;
  mock.timers.setTime(slept);

  assert.equal(clock.silence(), 3600);
});
