"""Join people, or leave some out, in a graph that has been read. Its mapping learns it too."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ifcs.formats.mapping import GraphMapping, Omitted, Same
from ifcs.model.account import OTHER_NAMES
from ifcs.model.column import is_missing
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph


def with_joined(graph: Graph, ids: Sequence[str]) -> Graph:
    """Make the others one vertex with the first, which gets their edges and any attributes that it lacks."""
    first, *others = vertices = [graph.index(each) for each in dict.fromkeys(ids)]
    if not others or len({graph.type_at(each) for each in vertices}) > 1:
        raise InputError("Choose two or more vertices of one type to join.")
    attributes = {name: list(values) for name, values in graph.attributes.items()}
    known = attributes.pop(OTHER_NAMES, [None] * graph.vertex_count)
    for values in attributes.values():
        values[first] = next((values[each] for each in vertices if not is_missing(values[each])), values[first])
    known[first] = "; ".join(filter(None, [*(graph.labels[each] for each in others), *(known[v] for v in vertices)]))
    into, attributes[OTHER_NAMES] = np.arange(graph.vertex_count), known
    into[others] = first
    joined = graph.joined(into, attributes)
    if isinstance(mapping := graph.mapping, GraphMapping):
        same = Same(graph.type_at(first), tuple(key_of(graph, each) for each in vertices))
        joined.mapping = replace(mapping, same=(*mapping.same, same))
    return joined


def without(graph: Graph, ids: Sequence[str]) -> Graph:
    """Leave out some vertices, with their edges."""
    vertices = [graph.index(each) for each in ids]
    if len(set(vertices)) == graph.vertex_count:
        raise InputError("That would leave no vertex.")
    rest = graph.induced(~np.isin(np.arange(graph.vertex_count), vertices))
    if isinstance(mapping := graph.mapping, GraphMapping):
        omitted = (Omitted(graph.type_at(each), (key_of(graph, each),)) for each in vertices)
        rest.mapping = replace(mapping, omit=(*mapping.omit, *omitted))
    return rest


def key_of(graph: Graph, vertex: int) -> str:
    """What the tables call a vertex."""
    return graph.ids[vertex].removeprefix(f"{graph.type_at(vertex)}:")
