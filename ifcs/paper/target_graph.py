"""Graphs over the target-type vertices: the CM-graph of candidate edges, and the M-graph of real ones."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Set

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from ifcs.model.adjacency import Adjacency, IntArray
from ifcs.system.caching import cached_property


def as_row(neighbours: Collection[int]) -> IntArray:
    """Four bytes an edge, where a set would take about sixty."""
    return np.sort(np.fromiter(neighbours, dtype=np.int32, count=len(neighbours)))


class TargetGraph:
    """Fixed edges; each question says which vertices are still there."""

    def __init__(self, vertex_count: int, rows: Mapping[int, IntArray]) -> None:
        owners = sorted(rows)
        lengths = np.zeros(vertex_count + 1, dtype=np.int64)
        lengths[1:][owners] = [len(rows[owner]) for owner in owners]
        neighbours = np.concatenate([np.empty(0, dtype=np.int32), *(rows[owner] for owner in owners)])
        self._out = Adjacency(np.cumsum(lengths), neighbours)

    def out_neighbours(self, vertex: int, deleted: Set[int]) -> list[int]:
        return [other for other in self._out[vertex].tolist() if other not in deleted]

    def in_neighbours(self, vertex: int, deleted: Set[int]) -> list[int]:
        """Algorithm 3, line 6, and 4, line 9."""
        return [other for other in self._in[vertex].tolist() if other not in deleted]

    def components(self, live: Iterable[int]) -> list[list[int]]:
        """Algorithm 1, line 15, and 4, line 4: weakly connected components, smallest first, each in rising order."""
        vertices = sorted(live)
        if not vertices:
            return []
        _, labels = connected_components(self._matrix[vertices][:, vertices], connection="weak")
        found: dict[int, list[int]] = {}
        for vertex, label in zip(vertices, labels.tolist(), strict=True):
            found.setdefault(label, []).append(vertex)
        return sorted(found.values(), key=len)

    def outward_from(self, start: int, deleted: Set[int]) -> Iterator[int]:
        """For Algorithm 4, line 6: the component of `start` in breadth-first order, ignoring direction."""
        order, seen = [start], {start}
        for vertex in order:
            yield vertex
            around = {*self.out_neighbours(vertex, deleted), *self.in_neighbours(vertex, deleted)}
            order.extend(sorted(around - seen))
            seen |= around

    @cached_property
    def _matrix(self) -> csr_array:
        size = self._out.vertex_count
        ones = np.ones(len(self._out.neighbours), dtype=np.bool_)
        return csr_array((ones, self._out.neighbours, self._out.offsets), shape=(size, size))

    @cached_property
    def _in(self) -> Adjacency:
        by_column = self._matrix.tocsc()
        return Adjacency(by_column.indptr, by_column.indices)
