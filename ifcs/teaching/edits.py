"""How an edited example differs from the original, as short words that an address can hold.

+v6>v16   an edge is added         +v21:author@120,40   a vertex is added, moved or given another type
-v1>v11   an edge is removed       -v18                 a vertex is removed, with its edges
"""

import re

from pydantic import ValidationError

from ifcs.drawing.dataset import Dataset, sample_dataset, size_of
from ifcs.drawing.scene import stored_positions
from ifcs.model.errors import InputError, unknown_name
from ifcs.model.graph import Graph
from ifcs.motif.sketch import Sketch, SketchEdge, SketchVertex
from ifcs.teaching.curriculum import LESSONS

EXAMPLES = list(dict.fromkeys(file.graph.sample for file in LESSONS.values() if file.graph.sample))
KEY_PREFIX = "edited "

_VERTEX = re.compile(r"\+(\w+):(\w+)@(-?\d{1,6}),(-?\d{1,6})")
_EDGE = re.compile(r"([+-])(\w+)>(\w+)")


def original(example: str) -> Sketch:
    if example not in EXAMPLES:
        raise unknown_name(f"There is no example '{example}' to edit.", example, EXAMPLES)
    graph = sample_dataset(example).graph
    vertices = (
        SketchVertex(name=graph.ids[vertex], type=graph.type_at(vertex), x=round(x * 1.2), y=round(y))
        for vertex, (x, y) in (stored_positions(graph) or {}).items()
    )
    edges = (SketchEdge(source=source, target=target) for source, target, _ in graph.edges())
    return Sketch(vertices=tuple(vertices), edges=tuple(edges))


def edits_of(example: str, sketch: Sketch) -> list[str]:
    before, names = original(example), sketch.types

    def words(each: Sketch) -> list[str]:
        vertices = [f"{at.name}:{at.type}@{round(at.x)},{round(at.y)}" for at in each.vertices]
        return vertices + [f"{at.source}>{at.target}" for at in each.edges if {at.source, at.target} <= names.keys()]

    old, new = words(before), words(sketch)
    removed = [name for name in before.types if name not in names] + [at for at in old if ">" in at and at not in new]
    return [f"-{word}" for word in removed] + [f"+{word}" for word in new if word not in old]


def with_edits(example: str, edits: list[str]) -> Sketch:
    before = original(example)
    vertices = {vertex.name: vertex for vertex in before.vertices}
    edges = [(edge.source, edge.target) for edge in before.edges]
    for edit in edits:
        if (found := _VERTEX.fullmatch(edit)) and found[2] in before.types.values():
            vertices[found[1]] = SketchVertex(name=found[1], type=found[2], x=int(found[3]), y=int(found[4]))
        elif (found := _EDGE.fullmatch(edit)) and {found[2], found[3]} <= vertices.keys():
            edges = [ends for ends in edges if ends != (found[2], found[3])]
            if found[1] == "+":
                edges.append((found[2], found[3]))
        elif edit.startswith("-") and edit[1:] in vertices:
            del vertices[edit[1:]]
            edges = [ends for ends in edges if edit[1:] not in ends]
        else:
            raise InputError(f"The edit '{edit}' does not fit this example.")
    try:
        drawn = tuple(SketchEdge(source=source, target=target) for source, target in edges)
        return Sketch(vertices=tuple(vertices.values()), edges=drawn)
    except ValidationError:
        raise InputError("The edits give too large a graph, or join a vertex to itself.") from None


def graph_of(sketch: Sketch) -> Graph:
    places = {axis: {name: place[at] for name, place in sketch.positions.items()} for at, axis in enumerate("xy")}
    return Graph.from_edges(sketch.types, [(edge.source, edge.target) for edge in sketch.edges], attributes=places)


def key_of(example: str, sketch: Sketch) -> str:
    """A graph's key that holds all of it, so that a link to it opens in any browser."""
    return KEY_PREFIX + " ".join([example, *edits_of(example, sketch)])


def edited_dataset(key: str) -> Dataset:
    example, *edits = key.removeprefix(KEY_PREFIX).split(" ")
    graph, sample = graph_of(with_edits(example, edits)), sample_dataset(example)
    return Dataset(key, f"{sample.title}, edited", size_of(graph), graph, sample.own_presets)
