// @ts-check
import assert from "node:assert/strict";
import { test } from "node:test";
import { boundsOf, pickConditions, pretty, rangeConditions } from "../../ifcs/pictures/browser/core/condition_text.js";

const bins = [0, 10, 20].map((low) => ({ low: `${low}`, high: `${low + 9}`, count: 1 }));
const offer = { name: "a b", written: "`a b`", kind: "number", note: "", bins, values: [], distinct: 3 };

test("signs are shortened, but not inside quotes", () => {
  assert.equal(pretty("`a<=b` <> 'it\\'s >=' OR d >= date('2020-01-31')"), "`a<=b` ≠ 'it\\'s >=' OR d ≥ 2020-01-31");
});

test("the outermost bins leave their bound open", () => {
  assert.deepEqual(
    [boundsOf(bins, 2, 1), boundsOf(bins, 0, 1)],
    [
      { low: "10", high: "" },
      { low: "", high: "19" },
    ],
  );
});

test("a range is one condition for each bound, and zero is a bound", () => {
  assert.deepEqual(rangeConditions(offer, "0", "9"), ["`a b` >= 0", "`a b` <= 9"]);
  assert.deepEqual(rangeConditions({ ...offer, kind: "date" }, "2020-01-31", "2020-01-31"), [
    "`a b` = date('2020-01-31')",
  ]);
  assert.deepEqual(rangeConditions(offer, "", ""), []);
});

test("picked values are kept or left out", () => {
  assert.deepEqual(pickConditions(offer, ["'x'"], true), ["`a b` <> 'x'"]);
  assert.deepEqual(pickConditions(offer, ["'x'", "'y'"], true), ["NOT `a b` IN ['x', 'y']"]);
});
