"""Lessons and exercises that need no player, as data for browser/lessons/slides.js."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ifcs.drawing.clearance import clear_of_edges
from ifcs.drawing.dataset import Dataset
from ifcs.drawing.layout import layout
from ifcs.drawing.scene import Json, edges_among, scene, stored_positions
from ifcs.model.fairness import KnownLevels
from ifcs.model.graph import Graph
from ifcs.motif.sketch import Sketch

Marks = Mapping[str, Json]  # by vertex id


class Deck:
    """The stops on one graph. It speaks in ids, and turns them into the numbers that the browser uses."""

    def __init__(self, title: str, graph: Graph, sketch: Sketch) -> None:
        self.title, self.graph, self._sketch = title, graph, sketch
        self.stops: list[Json] = []
        self._edges = list(graph.edges())

    def add(self, text: str, picture: Json | None = None, **more: Any) -> None:
        self.stops.append({"text": text, "picture": picture or self.picture(), **more})

    def picture(self, *layers: Marks, lit: Iterable[str] = (), kind: str = "instance", dim: bool = False) -> Json:
        """The edges among the `lit` vertices are drawn over as lines of this `kind`."""
        inside, marks = set(lit), dict[str, Json]()
        for layer in ({vertex: {"halo": "lit"} for vertex in sorted(inside)}, *layers):
            for vertex, mark in layer.items():
                marks[vertex] = marks.get(vertex, {}) | mark
        index = self.graph.index
        edges = ((tail, head) for tail, head, _ in self._edges if {tail, head} <= inside)
        return {
            "marks": [(index(vertex), mark) for vertex, mark in marks.items()],
            "lines": [{"from": index(tail), "to": index(head), "kind": kind} for tail, head in edges],
            "dim": dim,
        }

    def pick(self, prompt: str, options: Sequence[str], right: Iterable[str], **more: Any) -> Json:
        """A question that is answered by clicking vertices. `slips` may say by id why one is wrongly taken or left."""
        index = self.graph.index
        slips = {index(vertex): slip for vertex, slip in more.pop("slips", {}).items()}
        numbers = {"vertices": [*map(index, options)], "correct": [*map(index, right)], "slips": slips}
        return {"prompt": prompt, "choices": list(options), **numbers, **more}

    def data(self, is_scored: bool = False) -> Json:
        vertices = range(self.graph.vertex_count)
        edges = edges_among(self.graph, vertices)
        positions = stored_positions(self.graph) or clear_of_edges(layout(vertices, edges, aspect=1.2), edges)
        return {
            "scene": scene(Dataset("", "", "", self.graph), positions, edges),
            "motif": self._sketch.model_dump(mode="json"),
            "lesson": lesson_data(self.title, self.stops, is_scored),
        }


def lesson_data(title: str, stops: Sequence[Json], is_scored: bool) -> Json:
    """The browser keeps a student's answers under `key`, so they never count for a lesson that has changed."""
    key = hashlib.sha256(json.dumps([title, stops]).encode()).hexdigest()[:16]
    return {"key": key, "title": title, "stops": stops, "isScored": is_scored}


def choice(prompt: str, choices: Sequence[object], right: object, **more: Any) -> Json:
    return {"prompt": prompt, "choices": [*map(str, choices)], "correct": [list(choices).index(right)], **more}


def marked(vertices: Iterable[str], **mark: object) -> Marks:
    return dict.fromkeys(vertices, mark)


def levels_of(levels: Mapping[str, int]) -> Marks:
    return {vertex: {"level": str(level)} for vertex, level in levels.items()}


def bars_of(title: str, levels: Mapping[str, int], highest: int | None = None) -> Json:
    highest = highest or max(levels.values())
    return {"title": title, "bars": [(vertex, level / highest, str(level)) for vertex, level in levels.items()]}


def padded_sums(levels: Sequence[int], size: int, bound: str = "paper") -> list[Json]:
    """The lists behind a bound: the known levels, and what stands in for the others."""
    known, gaps = KnownLevels(levels), size - len(levels)
    ratio = known.paper_bound(size) if bound == "paper" else known.tight_bound(size)
    filler = f"{float(ratio.filler or 0):g}"
    rows = [(filler, f"differences add up to {ratio.spread}"), (str(max(levels)), f"levels add up to {ratio.total}")]
    if bound != "paper":
        rows = [(filler, f"tight: both sums, {ratio.spread} and {ratio.total}")]
    return [{"known": [*map(str, levels)], "filled": [each] * gaps, "result": result} for each, result in rows]
