// @ts-check
import assert from "node:assert/strict";
import { test } from "node:test";
import { mentionedIn } from "../../ifcs/browser/lessons/mentions.js";
import { inSlots, sizeText } from "../../ifcs/browser/player/shortlist.js";

const entries = [0, 1, 2, 3, 4, 5].map((vertex) => ({ vertex, gone: vertex < 4 }));

test("a cut column holds the survivors, and a named vertex takes the last slot", () => {
  assert.deepEqual(inSlots(entries, 3, []), [4, 5, 0]);
  assert.deepEqual(inSlots(entries, 3, [3]), [4, 5, 3]);
  assert.deepEqual(inSlots(entries, 6, [3]), [0, 1, 2, 3, 4, 5]);
});

test("a count of only what is drawn says so", () => {
  assert.deepEqual([sizeText(2, 2), sizeText(2, 1200), sizeText(2, undefined)], ["2", "2 of 1,200 drawn", "2 drawn"]);
});

test("a text mentions a vertex only by its whole name", () => {
  const nodes = ["v1", "v10", "Ann", "a (b)"].map((label, id) => ({ id, label }));
  assert.deepEqual(mentionedIn("v10's friends are Anna and a (b)", nodes), [1, 3]);
});
