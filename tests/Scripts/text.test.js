import assert from "node:assert/strict";
import { test } from "node:test";
import { abbreviate, shorten } from "../../wwwroot/js/gantt/text.js";
import { fit } from "../../wwwroot/js/svg.js";

/** The width that holds so many letters at a font size of 10. @param {number} count */
const letters = (count) => count * 5 + 1;

test("a machine's name keeps its closing number", () => {
  assert.deepEqual([14, 9, 5].map((room) => shorten("Machining 12", letters(room), 10)), ["Machining 12", "Machin…12", ""]);
});

test("a bar's label falls back on its first word, and then on its number", () => {
  assert.deepEqual([11, 8, 4, 2].map((room) => abbreviate("Bracket 105", letters(room), 10)), ["Bracket 105", "Bracket", "105", ""]);
});

test("orders that begin alike stay apart", () => {
  assert.deepEqual(["WO-2026-004821", "WO-2026-004822"].map((order) => abbreviate(order, letters(10), 10)), ["004821", "004822"]);
});

test("in the net too, an order keeps its number", () => {
  assert.deepEqual([63, 32].map((width) => fit("WO-2026-004821", width, 10)), ["WO-…004821", "…4821"]);
});

test("a cut never splits a letter in two", () => {
  assert.equal(fit("🔧🔧🔧🔧🔧🔧", 32, 10), "🔧🔧🔧🔧…");
});
