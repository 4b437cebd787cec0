"""Vertices that seem to be in a graph twice. They make false instances, such as repeated collaborations."""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable

import numpy as np

from ifcs import engine
from ifcs.model.adjacency import Direction
from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.motif.matching import link_matrix
from ifcs.motif.motif import Motif
from ifcs.wording import counted, joined


def duplicate_notes(graph: Graph, vertices: Iterable[int] | None = None, are_named: bool = True) -> list[str]:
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
        f"{counted(len(labels), type_name)} may be in the graph more than once, with the same name and neighbours"
        f"{f': {joined(labels, most=3)}' if are_named else ''}. Each copy counts as a vertex of its own, which"
        " inflates the levels and can even make a community."
        for type_name, labels in by_type.items()
    ]


def duplicates_under(
    graph: Graph, motif: Motif, members: Collection[str], control: Control, are_named: bool = True
) -> list[str]:
    """Give `duplicate_notes` for the vertices of the instances among `members`, which are whole communities."""
    if graph.labels is graph.ids:
        return []
    inside = sorted(map(graph.index, members))
    # Finding the instances needs the compiled engine, which a small search is spared unless there is a suspect.
    if not duplicate_notes(graph, _within_reach(graph, motif, inside, control)):
        return []
    return duplicate_notes(graph, [*engine.instances_through(graph, motif, inside, control), *inside], are_named)


def _within_reach(graph: Graph, motif: Motif, members: list[int], control: Control) -> set[int]:
    """The members, and every vertex that the motif's edges lead to from them."""
    places = np.array(members) - graph.vertices_of(motif.target_type).start
    reached = dict.fromkeys((motif.target, *motif.peers), places)
    for role in (role for role in motif.order if role not in reached):
        near = next(other for other in motif.links[role] if other in reached)
        matrix = link_matrix(graph, motif.types[near], motif.links[near][role], motif.types[role], control)
        reached[role] = np.unique(matrix.neighbours[np.isin(matrix.sources(), reached[near])])
    vertices = (found + graph.vertices_of(motif.types[role]).start for role, found in reached.items())
    return set(np.concatenate([*vertices]).tolist())
