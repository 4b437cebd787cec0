"""Vertices that seem to be in a graph twice. They make false instances, such as repeated collaborations."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable

from ifcs.model.adjacency import Direction
from ifcs.model.graph import Graph
from ifcs.wording import counted, joined


def duplicate_notes(graph: Graph, vertices: Iterable[int] | None = None) -> list[str]:
    """A sentence for each type in which some of `vertices` share a label and all their neighbours."""
    if graph.labels is graph.ids:
        return []
    chosen = range(graph.vertex_count) if vertices is None else sorted(vertices)
    uses = Counter(graph.labels[vertex] for vertex in chosen)
    alike: Counter[tuple[str, str, Hashable]] = Counter()
    for vertex in (vertex for vertex in chosen if uses[graph.labels[vertex]] > 1):
        around = tuple(graph.adjacency(way)[vertex].tobytes() for way in (Direction.OUT, Direction.IN))
        alike[graph.type_at(vertex), graph.labels[vertex], around] += any(around)
    by_type: defaultdict[str, list[str]] = defaultdict(list)
    for (type_name, label, _), copies in alike.items():
        if copies > 1:
            by_type[type_name].append(label)
    return [
        f"{counted(len(labels), type_name)} may be in the graph more than once, with the same name and neighbours:"
        f" {joined(labels, most=3)}. Each copy counts as a vertex of its own, which inflates the levels."
        for type_name, labels in by_type.items()
    ]
