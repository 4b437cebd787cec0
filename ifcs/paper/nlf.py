"""The neighbourhood label frequency (NLF) filter, which Algorithm 2 uses in lines 3 and 12.

A vertex can play a role only if it has at least as many neighbours as the role has, of each type,
in each direction and over each relation. The paper prints the comparison the other way round.
"""

from collections import Counter

import numpy as np

from ifcs.events import TooFewNeighbours
from ifcs.model.adjacency import Direction, IntArray
from ifcs.model.graph import Graph
from ifcs.motif.matching import link_matrix
from ifcs.motif.motif import Motif

# A neighbour type, a direction and a relation.
Demand = tuple[str, Direction, str | None]


def demands_of(motif: Motif, role: str) -> dict[Demand, int]:
    """The motif's side: how many distinct neighbours of each kind a role needs, most specific first."""
    needed: Counter[Demand] = Counter()
    for other, link in motif.links[role].items():
        # An edge also counts towards every looser demand that it meets.
        needed.update(
            {
                (motif.types[other], way, name)
                for direction, relation in link
                for way in (direction, Direction.EITHER)
                for name in (relation, None)
            }
        )

    def implied(demand: Demand) -> bool:
        type_name, direction, relation = demand
        return any(
            stricter != demand
            and count >= needed[demand]
            and stricter[0] == type_name
            and direction in (stricter[1], Direction.EITHER)
            and relation in (stricter[2], None)
            for stricter, count in needed.items()
        )

    in_order = sorted(needed, key=lambda demand: (list(Direction).index(demand[1]), demand[0], demand[2] or ""))
    return {demand: needed[demand] for demand in in_order if not implied(demand)}


class RoleFilter:
    """The test of Algorithm 2, lines 3 and 12: the vertices that pass for one role, and why the others fail."""

    def __init__(self, graph: Graph, motif: Motif, role: str) -> None:
        self._role, self._type = role, motif.types[role]
        self._vertices = graph.vertices_of(motif.types[role])
        self._needed = demands_of(motif, role)
        self._found = {demand: self._count(graph, demand) for demand in self._needed}
        enough = np.all([self._found[demand] >= needed for demand, needed in self._needed.items()], axis=0)
        self.passing: frozenset[int] = frozenset((np.flatnonzero(enough) + self._vertices.start).tolist())

    def failure(self, vertex: int) -> TooFewNeighbours:
        found = {demand: int(counts[vertex - self._vertices.start]) for demand, counts in self._found.items()}
        unmet = next(demand for demand, needed in self._needed.items() if found[demand] < needed)
        return TooFewNeighbours(self._role, *unmet, self._needed[unmet], found[unmet])

    def _count(self, graph: Graph, demand: Demand) -> IntArray:
        type_name, direction, relation = demand
        return np.diff(link_matrix(graph, self._type, frozenset({(direction, relation)}), type_name).offsets)
