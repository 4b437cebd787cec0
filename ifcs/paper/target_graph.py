"""Graphs over the target-type vertices: the CM-graph of candidate edges, and the M-graph of real ones."""

from collections.abc import Collection, Iterable, Mapping, Set
from itertools import filterfalse

import numpy as np

from ifcs.model.adjacency import Adjacency, IntArray, Mask
from ifcs.system.caching import cached_property


def as_row(neighbours: Collection[int]) -> IntArray:
    """Four bytes an edge, where a set would take about sixty."""
    return np.sort(np.fromiter(neighbours, dtype=np.int32, count=len(neighbours)))


def _less(row: IntArray, without: Iterable[Set[int]]) -> list[int]:
    left = row.tolist()
    for unwanted in filter(None, without):
        left = filterfalse(unwanted.__contains__, left)
    return list(left)


class TargetGraph:
    """Fixed edges; each question says which vertices are still there."""

    def __init__(self, vertex_count: int, rows: Mapping[int, IntArray]) -> None:
        owners = sorted(rows)
        lengths = np.zeros(vertex_count + 1, dtype=np.int64)
        lengths[1:][owners] = [len(rows[owner]) for owner in owners]
        neighbours = np.concatenate([np.empty(0, dtype=np.int32), *(rows[owner] for owner in owners)])
        self._out = Adjacency(np.cumsum(lengths), neighbours)

    def out_neighbours(self, vertex: int, *without: Set[int]) -> list[int]:
        return _less(self._out[vertex], without)

    def in_neighbours(self, vertex: int, *without: Set[int]) -> list[int]:
        """Algorithm 3, line 6, and 4, line 9."""
        return _less(self._in[vertex], without)

    def components(self, live: Iterable[int]) -> list[list[int]]:
        """Algorithm 1, line 15, and 4, line 4: weakly connected components, smallest first, each in rising order."""
        return [sorted(component) for component in self.components_outward(live)]

    def components_outward(self, live: Iterable[int]) -> list[list[int]]:
        """For Algorithm 4, line 6: the same, each in breadth-first order from its least vertex."""
        vertices, unseen = sorted(live), np.zeros(self._out.vertex_count, dtype=np.bool_)
        unseen[vertices] = True
        return sorted((self._outward(start, unseen) for start in vertices if unseen[start]), key=len)

    def _outward(self, start: int, unseen: Mask) -> list[int]:
        order, unseen[start] = [start], False
        for vertex in order:
            around = np.concatenate((self._out[vertex], self._in[vertex]))
            if len(fresh := around[unseen[around]]):
                unseen[fresh] = False
                order += sorted(set(fresh.tolist()))
        return order

    @cached_property
    def _in(self) -> Adjacency:
        return self._out.reversed()
