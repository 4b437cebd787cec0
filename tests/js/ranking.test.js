// @ts-check
import assert from "node:assert/strict";
import { test } from "node:test";
import { placesToDraw, sortedRows } from "../../ifcs/browser/page/ranking.js";

/** @type {import("../../ifcs/browser/page/ranking.js").Row[]} */
const ROWS = [
  [1, 9, 0, "Zoe"],
  [2, 10, 0.0001, "Émile"],
  [3, 9, 0.0002, "ada"],
];
const ranks = (/** @type {number} */ column, /** @type {boolean} */ isFalling) =>
  sortedRows(ROWS, { column, isFalling }).map(([rank]) => rank);

test("numbers sort as numbers, and ties keep their ranks either way", () => {
  assert.deepEqual(ranks(1, false), [1, 3, 2]);
  assert.deepEqual(ranks(1, true), [2, 1, 3]);
  assert.deepEqual(ranks(2, true), [3, 2, 1]);
});

test("names sort as in a dictionary", () => {
  assert.deepEqual(ranks(3, false), [3, 2, 1]);
});

test("every row in view is drawn, and few others", () => {
  for (const above of [0, 0.5, 500.9, 991]) {
    const { start, end } = placesToDraw(1000, above, 9);
    assert.ok(start >= 0 && start <= above && end >= above + 9 && end <= 1000 && end - start < 40);
  }
  assert.deepEqual(placesToDraw(3, 0, 9), { start: 0, end: 3 });
});
