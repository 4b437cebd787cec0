// @ts-check
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  askedOf,
  boundsOf,
  compareTheSame,
  pickConditions,
  pretty,
  rangeConditions,
  replacedBy,
} from "../../ifcs/browser/core/condition_text.js";

const bins = [0, 10, 20].map((low) => ({ low: `${low}`, high: `${low + 9}`, count: 1 }));
const offer = { name: "a b", written: "`a b`", kind: "number", note: "", bins, values: [], distinct: 3 };

test("signs are shortened, but not inside quotes", () => {
  assert.equal(pretty("`a<=b` <> 'it\\'s >=' OR d >= date('2020-01-31')"), "`a<=b` ≠ 'it\\'s >=' OR d ≥ 2020-01-31");
});

test("a form reopens with what was asked, and a strict bound stays strict", () => {
  const old = ["`a b` > 5", "other <= 7"];
  assert.deepEqual(askedOf(offer, old), { low: "5", high: "", literals: [], isExcluding: false });
  assert.deepEqual(rangeConditions(offer, "5", "9", old), ["`a b` > 5", "`a b` <= 9"]);
  assert.equal(askedOf(offer, ["`a b` <= date('2020-01-31')"]).high, "2020-01-31");
  const { literals, isExcluding } = askedOf(offer, ["NOT `a b` IN ['x, y', 'it\\'s']"]);
  assert.deepEqual([literals, isExcluding], [["'x, y'", "'it\\'s'"], true]);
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

test("a condition that is chosen again replaces the plain ones on its attribute, and no others", () => {
  const kept = ["years > 3", "year > 1 OR year IS NULL", "year < died", "team = 'year = 1'"];
  assert.deepEqual(replacedBy(["year >= 1990", "year <= -2e3", ...kept], ["year >= 1970"]), [
    "year >= 1990",
    "year <= -2e3",
  ]);
  const picks = ["NOT `first name` IN ['a]', 'b']", "`first name` <> 'it\\'s'"];
  assert.deepEqual(replacedBy([...picks, "`last name` = 'a'"], ["`first name` = 'c'"]), picks);
  assert.deepEqual(
    replacedBy(["id = 'x'", "born >= date('1990-01-01')"], ["label = 'Y'", "born = date('2000-01-01')"]).length,
    2,
  );
  const one = { role: "a", attribute: "year", operator: "<", other_role: "b", other_attribute: "year" };
  assert.ok(compareTheSame(one, { ...one, role: "b", operator: "=", other_role: "a" }));
  assert.ok(!compareTheSame(one, { ...one, other_role: "c" }));
});
