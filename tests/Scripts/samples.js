import assert from "node:assert/strict";
import { Model } from "../../wwwroot/js/gantt/model.js";

/** @import { Patch, Shop, WireBar } from "../../wwwroot/js/gantt/model.js" */

/** In minutes from 14:00 on a Friday: closed from 22:00 until 06:00 on Monday. */
export const WEEKEND = { start: 480, end: 3840 };

/** @type {Shop} */
export const SHOP = {
  run: "cell",
  unit: "min",
  endless: false,
  machines: [{ id: "Saw", station: null }, { id: "Mill", station: null }],
  jobs: [{ id: "A", due: 50, cancelled: false }, { id: "B", due: null, cancelled: false }],
};

/** @type {(changes: Partial<Patch>) => Patch} */
export const patchOf = (changes) => ({
  shop: null, bars: [], removed: [], afresh: false, jump: false, disturbance: null, replanned: false, breaks: [], pins: null, ...changes,
});

/** @type {(bars: WireBar[], changes?: Partial<Patch>) => Model} */
export function modelOf(bars, changes = {}) {
  const model = new Model();
  model.apply(patchOf({ shop: SHOP, bars, afresh: true, ...changes }), 0, 0);
  return model;
}

/** @type {Partial<Patch>} */
export const CLOSED_AT_THE_WEEKEND = { breaks: SHOP.machines.map(({ id }) => ({ machine: id, breaks: [WEEKEND] })) };

/** @type {(actual: number, expected: number) => void} */
export const assertNear = (actual, expected) => assert.ok(Math.abs(actual - expected) < 1e-6, `${actual} is not ${expected}`);
