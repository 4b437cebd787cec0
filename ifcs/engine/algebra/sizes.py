"""How many homomorphisms part of a bag has, estimated from degrees alone.

The estimate is that of a random graph with the same degrees (Chung and Lu, 2002), so it knows about hubs. It only
chooses between exact plans: a poor one costs time, and never changes an answer.
"""

from collections.abc import Mapping

from ifcs.engine.algebra.bags import Edges, members
from ifcs.engine.algebra.matrices import Matrix, Moments

LEAST = 1e-9  # stands for 0, since estimates are divided by each other


class Sizes:
    """Estimates for the sets of one bag's vertices."""

    def __init__(self, edges: Edges, neighbours: dict[int, int], moments: Moments) -> None:
        self._edges, self._neighbours, self._moments = edges, neighbours, moments
        self._shortcuts = [
            (one, other, sum(1 << tip for tip in edges if _is_angle(edges[tip], one, other)))
            for one, row in edges.items()
            for other, matrix in row.items()
            if matrix.is_shortcut and one < other
        ]
        self._stars: dict[tuple[int, int], float] = {}
        self._tuples: dict[tuple[int, int, int, int], float] = {}

    def height(self, vertex: int) -> int:
        return next(iter(self._edges[vertex].values())).pattern.height

    def tuples(self, placed: int, summed: int, vertex: int, ends: int) -> float:
        """Estimate the ways to map `placed` and then `vertex`, keeping only its edges to `ends`.

        The `summed` vertices must have images too, but which they have makes no difference.
        """
        if (key := (placed, summed, vertex, ends)) not in self._tuples:
            if summed:
                found = self.tuples(placed, 0, vertex, ends & placed)
                walks = self.tuples(placed | summed, 0, vertex, ends & (placed | summed))
                self._tuples[key] = found * walks / (found + walks)
            else:
                self._tuples[key] = self._homomorphisms(placed, vertex, ends & placed)
        return self._tuples[key]

    def _homomorphisms(self, placed: int, vertex: int, ends: int) -> float:
        joined = {each: self._neighbours[each] & placed | (ends >> each & 1) << vertex for each in members(placed)}
        joined[vertex], found = ends, 1.0
        for one, other, tips in self._shortcuts:
            # A shortcut rules out nothing once both sides of its angle are there, and only its direction counts.
            if joined.get(one, 0) >> other & 1 and joined[one] & joined[other] & tips:
                joined[one], joined[other] = joined[one] ^ 1 << other, joined[other] ^ 1 << one
                found *= 1 if self._edges[one][other].kept is None else 0.5
        for one, others in joined.items():
            found *= self._star(one, others)
            for other in members(others & (1 << one) - 1):
                found /= self._edges[one][other].pattern.size or LEAST
        return found

    def _star(self, vertex: int, ends: int) -> float:
        if (key := (vertex, ends)) not in self._stars:
            row = self._edges[vertex]
            found = self._moments(*(row[end] for end in members(ends))) if ends else self.height(vertex)
            self._stars[key] = found or LEAST
        return self._stars[key]


def _is_angle(row: Mapping[int, Matrix], one: int, other: int) -> bool:
    return all(end in row and not row[end].is_shortcut for end in (one, other))
