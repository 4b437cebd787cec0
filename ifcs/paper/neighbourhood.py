"""The graph as the motif sees it: for a vertex in one role, who can stand beside it in another.

This is N(v) of Algorithm 2, line 12, with its tests of type and direction.
"""

from functools import cache

import numpy as np

from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.motif.edge import Link
from ifcs.motif.matching import link_matrix
from ifcs.motif.motif import Motif


class Neighbours(dict[int, frozenset[int]]):
    """Each vertex's neighbours of one type over one link, made a set when first asked for."""

    def __init__(self, graph: Graph, own_type: str, link: Link, neighbour_type: str, control: Control | None) -> None:
        self._matrix = link_matrix(graph, own_type, link, neighbour_type, control)
        self._first = graph.vertices_of(own_type).start
        # One int for each vertex, not each edge. Sets compare them by address, and kept ones do not scatter the heap.
        self._numbers = np.array(graph.vertices_of(neighbour_type), dtype=object)

    def __missing__(self, vertex: int) -> frozenset[int]:
        self[vertex] = found = frozenset(self._numbers[self._matrix[vertex - self._first]].tolist())
        return found


Beside = dict[str, dict[str, Neighbours]]


def neighbours_by_role(graph: Graph, motif: Motif, control: Control | None = None) -> Beside:
    """`result[role][other][vertex]` holds the vertices that can play `other` when `vertex` plays `role`."""

    @cache
    def shared(own_type: str, link: Link, neighbour_type: str) -> Neighbours:
        return Neighbours(graph, own_type, link, neighbour_type, control)

    return {
        role: {other: shared(motif.types[role], link, motif.types[other]) for other, link in links.items()}
        for role, links in motif.links.items()
    }
