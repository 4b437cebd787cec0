// @ts-check
import assert from "node:assert/strict";
import { test } from "node:test";
import { Attempt } from "../../ifcs/browser/lessons/attempt.js";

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
  attempt.answer([4]);
  assert.deepEqual([attempt.isOver, attempt.isRight], [true, false]);
  assert.deepEqual(
    [1, 2, 3].map((each) => attempt.verdictOn(each)),
    ["right", "wrong", undefined],
  );
});

test("a crossed-out pick is let go, and checking nothing costs no try", () => {
  const attempt = new Attempt({ correct: [5] });
  attempt.answer(attempt.picked);
  attempt.toggle(0);
  attempt.answer(attempt.picked);
  for (const vertex of [0, 5]) attempt.toggle(vertex);
  attempt.answer(attempt.picked);
  assert.deepEqual([attempt.tries, attempt.isRight], [2, true]);
});

test("an attempt that is saved comes back as it was", () => {
  for (const answers of [[], [[2]], [[1, 4]], [[2], [1]], [[2], [1, 4]]]) {
    const attempt = new Attempt(question);
    for (const answer of answers) attempt.answer(answer);
    attempt.toggle(3);
    assert.deepEqual(new Attempt(question, JSON.parse(JSON.stringify(attempt.saved))), attempt);
  }
});
