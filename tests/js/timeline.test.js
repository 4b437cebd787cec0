// @ts-check
import assert from "node:assert/strict";
import { test } from "node:test";
import { Timeline } from "../../ifcs/browser/player/timeline.js";

// Two authors of paper 2. The candidate edge from 0 to 1 is there from step 1, and 1 is deleted at step 2.
const timeline = new Timeline({
  scene: {
    nodes: [0, 1, 2].map((id) => ({ id })),
    edges: [
      { from: 0, to: 2 },
      { from: 1, to: 2 },
    ],
  },
  motif: { vertices: [{ name: "a", type: "author" }], edges: [], target: "a" },
  stages: [{ name: "verify" }],
  steps: [{ stage: 0 }, { stage: 0, target: 0 }, { stage: 0, target: 1, coarse: true }, { stage: 0 }],
  states: {
    1: [
      [1, "due"],
      [2, "deleted"],
    ],
  },
  levels: { 0: [3, "4"] },
  links: [{ from: 0, to: 1, candidate: 1 }],
});

test("a fact holds from its stamp on, in whatever order steps are visited", () => {
  assert.deepEqual(
    [3, 0, 2, 1].map((now) => timeline.stateOf(1, now)),
    ["deleted", undefined, "deleted", "due"],
  );
  assert.deepEqual(
    [3, 2].map((now) => timeline.marksAt(now).marks.get(0)?.level),
    ["4", undefined],
  );
});

test("a candidate edge appears, and falls with its end", () => {
  const kinds = [0, 1, 2, 3].map((now) => timeline.linkPicture(now).lines[0]?.kind);
  assert.deepEqual(kinds, [undefined, "newCandidate", "dropped", undefined]);
});

test("a vertex's story leads to its deletion", () => {
  assert.deepEqual([timeline.storyOf(1), timeline.fallOf(1)], [[2], { step: 2, verb: "deleted" }]);
  assert.equal(timeline.fallOf(0), undefined);
});
