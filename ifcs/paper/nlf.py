"""The neighbourhood label frequency (NLF) filter, which Algorithm 2 uses in lines 3 and 12.

A vertex can play a role only if it has at least as many neighbours as the role has, of each type,
in each direction and over each relation. The paper prints the comparison the other way round.
"""

from collections import Counter
from itertools import product

import numpy as np

from ifcs.events import FailedCondition, TooFewNeighbours
from ifcs.model.adjacency import Direction, IntArray
from ifcs.model.graph import Graph
from ifcs.motif.edge import ANY_EDGE, EdgeKind
from ifcs.motif.matching import link_matrix
from ifcs.motif.motif import Motif
from ifcs.motif.text.printing import format_condition, format_conditions
from ifcs.paper.rules import Rules

# A neighbour type, a direction and a kind of edge.
Demand = tuple[str, Direction, EdgeKind]


def demands_of(motif: Motif, role: str) -> dict[Demand, int]:
    """The motif's side: how many distinct neighbours of each kind a role needs, most specific first."""
    needed: Counter[Demand] = Counter()
    for other, link in motif.links[role].items():
        # An edge also counts towards every looser demand that it meets.
        met = {each for direction, kind in link for each in product((direction, Direction.EITHER), (kind, ANY_EDGE))}
        needed.update((motif.types[other], *each) for each in met)

    def implied(demand: Demand) -> bool:
        type_name, direction, kind = demand
        return any(
            stricter != demand
            and count >= needed[demand]
            and stricter[0] == type_name
            and direction in (stricter[1], Direction.EITHER)
            and kind in (stricter[2], ANY_EDGE)
            for stricter, count in needed.items()
        )

    in_order = sorted(needed, key=lambda demand: (list(Direction).index(demand[1]), demand[0], _worded(demand[2])))
    return {demand: needed[demand] for demand in in_order if not implied(demand)}


class RoleFilter:
    """The test of Algorithm 2, lines 3 and 12: the vertices that pass for one role, and why the others fail."""

    def __init__(self, graph: Graph, motif: Motif, role: str, rules: Rules) -> None:
        self._role, self._type, self._rules = role, motif.types[role], rules
        self._vertices = graph.vertices_of(self._type)
        self._needed = demands_of(motif, role)
        self._found = {demand: self._count(graph, demand) for demand in self._needed}
        enough = np.all([self._found[demand] >= needed for demand, needed in self._needed.items()], axis=0)
        places = np.flatnonzero(enough & rules.masks[role])
        self.passing: frozenset[int] = frozenset((places + self._vertices.start).tolist())

    def failure(self, vertex: int) -> TooFewNeighbours | FailedCondition:
        if failed := self._rules.failure(self._role, vertex):
            return failed
        found = {demand: int(counts[vertex - self._vertices.start]) for demand, counts in self._found.items()}
        unmet = type_name, direction, kind = next(each for each in found if found[each] < self._needed[each])
        relation, condition = _worded(kind)
        needed = self._needed[unmet]
        return TooFewNeighbours(self._role, type_name, direction, relation or None, needed, found[unmet], condition)

    def _count(self, graph: Graph, demand: Demand) -> IntArray:
        type_name, direction, kind = demand
        link = frozenset({(direction, kind)})
        return np.diff(link_matrix(graph, self._type, link, type_name, self._rules.control).offsets)


def _worded(kind: EdgeKind) -> tuple[str, str]:
    return "|".join(sorted(kind.relations)), format_conditions(sorted(kind.conditions, key=format_condition))
