import assert from "node:assert/strict";
import { test } from "node:test";
import { linksOf } from "../../wwwroot/js/gantt/model.js";
import { Rows } from "../../wwwroot/js/gantt/rows.js";
import { modelOf, SHOP, WEEKEND } from "./samples.js";

/** @import { Bar, Model, Shop } from "../../wwwroot/js/gantt/model.js" */

/** @type {Shop} */
const shop = {
  ...SHOP,
  machines: [{ id: "Saw", station: null }, { id: "Plater", station: null, shares: "lanes" }, { id: "Oven", station: null, shares: "loads" }],
  jobs: [
    { id: "A", due: null, cancelled: false, steps: [{ index: 1, after: [] }, { index: 2, after: [0] }] },
    { id: "B", due: null, cancelled: false, needs: [{ index: 0, job: "A" }] },
  ],
  workers: ["Ann", "Ben"],
};

/** @type {(model: Model, by: Rows["by"]) => Rows} */
function rowsOf(model, by) {
  const rows = new Rows();
  rows.arrange(model, by, null);
  return rows;
}

/** @param {Bar[][]} links */
const keysOf = (links) => links.map((link) => link.map((bar) => bar.key).join(" "));

test("a load is one bar on its oven, and one for each job among the jobs", () => {
  const model = modelOf([["B.0", "planned", 2, 0, 9, 1, 0], ["A.0", "planned", 2, 0, 9, 0, 0], ["A.1", "planned", 2, 9, 20, 0, 1]], { shop });
  const shown = (/** @type {Rows["by"]} */ by) => [...model.bars.values()].filter((bar) => !rowsOf(model, by).hides(bar, model)).map((bar) => bar.key);

  assert.deepEqual([shown("machine"), shown("job")], [["A.0", "A.1"], ["B.0", "A.0", "A.1"]]);
});

test("work that overlaps at a supplier shares its row, and work that is alone has all of it", () => {
  const model = modelOf([["A.0", "planned", 1, 0, 9, 0, 0], ["B.0", "planned", 1, 5, 12, 1, 0], ["A.1", "planned", 1, 12, 20, 0, 1]], { shop });
  const rows = rowsOf(model, "machine");

  assert.deepEqual([...model.bars.values()].map((bar) => [rows.of(bar), rows.spanOf(bar)]), [[1, 1], [2, 1], [1.5, 2]]);
  assert.equal(rows.of({ machine: "Oven", job: null }), 3);
});

test("a supplier's row grows with its lanes, up to five rows", () => {
  const heightWith = (/** @type {number} */ length) =>
    rowsOf(modelOf(Array.from({ length }, (_, index) => [`A.${index}`, "planned", 1, 0, 9, 0, index]), { shop }), "machine").list[1].span;

  assert.deepEqual([1, 7, 40].map(heightWith), [2, 3, 5]);
});

test("a turn shows only in its worker's row, and is no step of the route", () => {
  const model = modelOf([["A.0", "planned", 0, 0, 9, 0, 0], ["A.0w0", "planned", 0, 0, 9, 0, 0, { worker: "Ben" }]], { shop });
  const places = (/** @type {Rows["by"]} */ by) => [...model.bars.values()].map((bar) => rowsOf(model, by).of(bar));

  assert.deepEqual([places("machine"), places("worker"), model.jobs.get("A")?.route.length], [[0, NaN], [NaN, 1], 1]);
});

test("a job with branches ends with its latest, and that leads to the assembly", () => {
  const model = modelOf(
    [["A.0", "planned", 0, 0, 5, 0, 0], ["A.1", "planned", 1, 0, 30, 0, 1], ["A.2", "planned", 0, 5, 9, 0, 2], ["B.0", "planned", 0, 30, 40, 1, 0]],
    { shop },
  );
  const [job] = model.jobs.values();

  assert.deepEqual([job.end, keysOf(linksOf(job)), keysOf(model.joinsOf("B"))], [30, ["A.0 A.2"], ["A.1 B.0"]]);
});

test("a weekend is folded although the oven works through it", () => {
  const model = modelOf([["A.0", "running", 2, 400, 900, 0, 0]], { shop, breaks: [{ machine: "Saw", breaks: [WEEKEND] }] });

  assert.deepEqual(model.folds.list.map(({ start, end }) => ({ start, end })), [WEEKEND]);
});
