// @ts-check
import assert from "node:assert/strict";
import { test } from "node:test";
import { Drawing } from "../../ifcs/browser/editor/drawing.js";

/** @typedef {any} Sketch */

/** @param {string} key */
function authorAndPaper(key) {
  const sketch = { vertices: [], edges: [], target: null };
  const drawing = new Drawing({ key, sketch, schema: [["author", "paper", null]], prefix: "u", hasTarget: true });
  drawing.edit((/** @type {Sketch} */ copy) => {
    for (const type of ["author", "paper"]) drawing.addVertex(copy, type, { x: 0, y: 0 });
    drawing.connect(copy, "u2", "u1");
  });
  return drawing;
}

test("a new edge runs as the data does, and only once", () => {
  const drawing = authorAndPaper("edges");
  assert.deepEqual([drawing.sketch.edges[0].source, drawing.sketch.target], ["u1", "u1"]);
  assert.equal(
    drawing.edit((/** @type {Sketch} */ copy) => drawing.connect(copy, "u1", "u2")),
    false,
  );
});

test("removing a vertex takes its edges, and undo brings both back", () => {
  const drawing = authorAndPaper("undo");
  const before = drawing.sketch;
  drawing.edit((/** @type {Sketch} */ copy) => drawing.removeVertex(copy, "u1"));
  assert.deepEqual([drawing.sketch.edges, drawing.sketch.target], [[], null]);
  drawing.travel("past", "future");
  assert.deepEqual(drawing.sketch, before);
});
