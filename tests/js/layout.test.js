// @ts-check
import assert from "node:assert/strict";
import { test } from "node:test";
import { overlap } from "../../ifcs/browser/canvas/labels.js";
import { arrow, fitting, inWorld, onScreen } from "../../ifcs/browser/core/geometry.js";

test("a fitted camera puts the outermost points on its margins, and maps back", () => {
  const points = [
    { x: -50, y: 0 },
    { x: 150, y: 20 },
  ];
  const camera = fitting(points, 420, 300, 10, 10, 5);
  assert.deepEqual(
    points.map((point) => onScreen(camera, point).x),
    [10, 410],
  );
  assert.deepEqual(inWorld(camera, onScreen(camera, points[1])), points[1]);
});

test("one point is centred, and magnified no further than allowed", () => {
  const camera = fitting([{ x: 7, y: 7 }], 100, 60, 5, 5, 2);
  assert.deepEqual([camera.scale, onScreen(camera, { x: 7, y: 7 })], [2, { x: 50, y: 30 }]);
});

test("an arrow stops short of both vertices", () => {
  const path = arrow({ x: 0, y: 0 }, { x: 100, y: 0 }, 10, 5);
  assert.deepEqual([path.at(0).x, path.at(1).x], [10, 85]);
});

test("boxes that only touch do not overlap", () => {
  const box = { x: 0, y: 0, w: 10, h: 10 };
  assert.deepEqual(
    [9, 10].map((x) => overlap(box, { ...box, x })),
    [true, false],
  );
});
