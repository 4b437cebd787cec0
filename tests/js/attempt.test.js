// @ts-check
import assert from "node:assert/strict";
import { test } from "node:test";
import { Attempt } from "../../ifcs/pictures/browser/lessons/attempt.js";

const question = { correct: [1, 4], slips: { 2: { text: "2 stays" }, 4: { text: "4 goes" } } };

test("a wrong answer shows its first slip, keeps the answer back, and may be mended once", () => {
  const attempt = new Attempt(question);
  attempt.answer([1]);
  assert.deepEqual([attempt.isOver, attempt.slip?.text, attempt.verdictOn(1)], [false, "4 goes", undefined]);
  attempt.answer([4, 1]);
  assert.deepEqual([attempt.isOver, attempt.isRight, attempt.isRightAtOnce], [true, true, false]);
});

test("a second wrong answer ends it", () => {
  const attempt = new Attempt(question);
  attempt.answer([1, 2, 4]);
  assert.equal(attempt.slip?.text, "2 stays");
  attempt.answer([]);
  assert.deepEqual([attempt.isOver, attempt.isRight], [true, false]);
  assert.deepEqual(
    [1, 2, 3].map((each) => attempt.verdictOn(each)),
    ["right", "wrong", undefined],
  );
});
