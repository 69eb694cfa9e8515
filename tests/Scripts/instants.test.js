// The server writes the same instants, and tests/Client/Shell/InstantsTests.cs expects the same words of it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { clockTicks, instant, setDate } from "../../wwwroot/js/live/instants.js";
import { age, exact, ticking } from "../../wwwroot/js/live/numbers.js";

/** A Saturday evening, before the night in which the clocks go back. */
const AUTUMN = "2026-10-24T22:00+02:00";

/** @type {(start: string, unit?: string, zone?: string) => void} */
const startAt = (start, unit = "min", zone = "Europe/Berlin") => setDate(String(Date.parse(start)), zone, unit);

/** @type {(from: number, to: number, least: number) => string[]} */
const ticks = (from, to, least) => clockTicks(from, to, least).filter(({ time }) => time >= from).map(({ time, text }) => `${time} ${text}`);

test("clock times stay right when the clocks go back", () => {
  startAt(AUTUMN);

  assert.deepEqual(
    [30.9, 210, 270, 330, 540, 540 + 3 * 1440, 540 + 70 * 1440].map(instant),
    ["22:30", "Sun 01:30", "Sun 02:30 UTC+2", "Sun 02:30 UTC+1", "Sun 06:00", "28 Oct 06:00", "3 Jan 2027 06:00"],
  );
});

test("the hour that the clocks skip is never named", () => {
  startAt("2027-03-28T01:00+01:00");

  assert.deepEqual([59, 60].map(instant), ["01:59", "03:00"]);
  assert.deepEqual(ticks(0, 120, 60), ["0 01:00", "60 03:00", "120 04:00"]);
});

test("the unit sets the scale", () => {
  startAt(AUTUMN, "h");
  assert.equal(instant(0.333), "22:20");
  startAt(AUTUMN, "s");
  assert.equal(instant(75), "22:01:15");
});

test("without a date, in an unknown zone or beyond the calendar an instant is a number", () => {
  setDate(null, null, "min");
  assert.equal(instant(12.5), "12.5");
  startAt(AUTUMN, "min", "Nowhere/Plant");
  assert.equal(instant(12.5), "12.5");
  startAt(AUTUMN);
  assert.equal(instant(9e9), "9,000,000,000");
});

test("an instant without a date is rounded as the pages round it", () => {
  setDate(null, null, "min");
  assert.deepEqual([270.265, 336.85, 1234.04, 9.876, 0.125].map(instant), ["270.3", "336.9", "1,234", "9.88", "0.125"]);
});

test("ticks keep to round clock times through a night of an extra hour, and midnight names its day", () => {
  startAt(AUTUMN);

  assert.deepEqual(ticks(0, 900, 200), ["120 Sun 25 Oct", "540 06:00", "900 12:00"]);
});

test("ticks are round in a zone that is not a whole hour from UTC", () => {
  startAt("2026-03-02T06:10+05:45", "min", "Asia/Kathmandu");

  assert.deepEqual(ticks(0, 120, 45), ["50 07:00", "110 08:00"]);
});

test("numbers have up to three decimals, and exactly one while they tick", () => {
  assert.deepEqual([exact(1234.5678), exact(3), ticking(3), ticking(1234.56)], ["1,234.568", "3", "3.0", "1,234.6"]);
});

test("an age is told in its two largest units", () => {
  assert.deepEqual([59.9, 60, 3900, 90_000].map(age), ["59 s", "1 min 0 s", "1 h 5 min", "1 d 1 h"]);
});
