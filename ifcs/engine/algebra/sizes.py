"""How many homomorphisms part of a bag has, estimated from degrees alone.

The estimate is that of a random graph with the same degrees (Chung and Lu, 2002), so it knows about hubs. It only
chooses between exact plans: a poor one costs time, and never changes an answer.
"""

from collections.abc import Mapping
from math import prod, sqrt

from ifcs.engine.algebra.bags import Edges, members, neighbour_sets
from ifcs.engine.algebra.matrices import Matrix, Moments

LEAST = 1e-9  # stands for 0, since estimates are divided by each other


class Sizes:
    """Estimates for the sets of one bag's vertices."""

    def __init__(self, edges: Edges, moments: Moments) -> None:
        self._edges, self._neighbours, self._moments = edges, neighbour_sets(edges), moments
        self._shortcuts = [
            (one, other, sum(1 << tip for tip in edges if _is_angle(edges[tip], one, other)))
            for one, row in edges.items()
            for other, matrix in row.items()
            if matrix.is_shortcut and one < other
        ]
        self._halved = {
            one: sum(1 << other for other, matrix in row.items() if matrix.kept is not None)
            for one, row in edges.items()
        }
        self._factors: dict[tuple[int, int, bool], float] = {}
        self._corrections: dict[int, float] = {}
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
        is_whole = ends == self._neighbours[vertex] & placed
        return self._by_degrees(placed, vertex, ends) * self._correction(placed | is_whole << vertex)

    def _correction(self, vertices: int) -> float:
        """Degrees in the halves of a matrix miss the dense core, where symmetry says more: it keeps one order of k!."""
        if vertices not in self._corrections:
            rows = {one: self._neighbours[one] & vertices for one in members(vertices)}
            orders = prod(1 + (self._halved[one] & row & (1 << one) - 1).bit_count() for one, row in rows.items())
            self._corrections[vertices] = 1
            if orders > 1 and sum(map(int.bit_count, rows.values())) >= 2 * len(rows):
                vertex, ends = rows.popitem()
                by_halves, unbroken = (
                    self._by_degrees(vertices ^ 1 << vertex, vertex, ends, each) for each in (False, True)
                )
                self._corrections[vertices] = max(unbroken / orders / by_halves, 1)
        return self._corrections[vertices]

    def _by_degrees(self, placed: int, vertex: int, ends: int, both_ways: bool = False) -> float:
        joined = {each: self._neighbours[each] & placed | (ends >> each & 1) << vertex for each in members(placed)}
        joined[vertex], found = ends, 1.0
        for one, other, tips in self._shortcuts:
            # A shortcut rules out nothing once both sides of its angle are there, and only its direction counts.
            if joined.get(one, 0) >> other & 1 and joined[one] & joined[other] & tips:
                joined[one], joined[other] = joined[one] ^ 1 << other, joined[other] ^ 1 << one
                found *= 0.5 if self._halved[one] >> other & 1 and not both_ways else 1
        for one, others in joined.items():
            found *= self._factor(one, others, both_ways)
        return found

    def _factor(self, vertex: int, ends: int, both_ways: bool) -> float:
        """Return the homomorphisms of a vertex's star, over the square root of the entries of each of its matrices."""
        if (key := (vertex, ends, both_ways)) not in self._factors:
            row = self._edges[vertex]
            matrices = [(both_ways and row[end].plain.both_ways) or row[end] for end in members(ends)]
            found = self._moments(*matrices) if ends else self.height(vertex)
            self._factors[key] = (found or LEAST) / sqrt(prod(each.pattern.size or 1 for each in matrices))
        return self._factors[key]


def _is_angle(row: Mapping[int, Matrix], one: int, other: int) -> bool:
    return all(end in row and not row[end].is_shortcut for end in (one, other))
