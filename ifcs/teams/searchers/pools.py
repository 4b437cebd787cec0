"""The *pool* of a search for a team: the members who could be in it, with their instances listed."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ifcs import engine
from ifcs.limits import Limits
from ifcs.model.adjacency import IntArray, Mask
from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif
from ifcs.system.caching import cached_property
from ifcs.teams.searchers.nearness import Nearness

MOST_PAIRS = 4_000_000  # at about 100 bytes each. However many instances they share, a pair is one weight
# Where an instance holds three members or more:
MOST_INSTANCES = 8_000_000
MOST_TIES = 600_000  # which with their pairs take about 60 MB
FEW_INSTANCES = 200_000  # so few that one pool for all communities costs less than one for each


@dataclass(frozen=True)
class Pool:
    hypergraph: engine.Hypergraph
    allowed: Mask  # those whom this search may use
    is_whole: bool  # whether nobody was left out only for want of room

    @property
    def vertices(self) -> IntArray:
        return self.hypergraph.vertices


class Pools:
    """Makes the pools for one motif. A later search uses the last hypergraph again if that holds everyone it needs."""

    def __init__(self, graph: Graph, motif: Motif, control: Control) -> None:
        self._graph, self._motif, self._control = graph, motif, control
        self._last: tuple[IntArray, engine.Hypergraph] | None = None  # who was asked for, and the ties among them

    @cached_property
    def nearness(self) -> Nearness:
        return Nearness(self._graph, self._motif, self._control)

    def of(self, members: engine.Members, places: IntArray, limits: Limits) -> Pool:
        """Give the pool within one community of `members`."""
        wanted = members.vertices[places]
        if limits.cohesion.share >= Fraction(1, 2):
            for anchor in limits.anchors:
                wanted = self._within_reach(anchor, wanted, steps=1 if limits.cohesion.share == 1 else 2)
        if not self._holds(wanted):
            self._list(members, members.vertices if members.instance_count <= FEW_INSTANCES else wanted, limits)
        assert self._last is not None
        hypergraph = self._last[1]
        return Pool(hypergraph, np.isin(hypergraph.vertices, wanted), self._holds(wanted))

    def _holds(self, wanted: IntArray) -> bool:
        return self._last is not None and bool(np.isin(wanted, self._last[0]).all())

    def _within_reach(self, anchor: int, among: IntArray, steps: int) -> IntArray:
        reached = np.array([anchor])
        for _ in range(steps):
            reached = among[self.nearness.beside(reached, among)]
        return reached

    def _list(self, members: engine.Members, wanted: IntArray, limits: Limits) -> None:
        """List the instances among `wanted`, or among as many of the nearest and most active as there is room for."""
        while True:
            places = members.vertices.searchsorted(wanted)
            pool = members if len(wanted) == len(members) else members.among(places)
            if hypergraph := self._hypergraph(pool):
                self._last = wanted, hypergraph
                return
            is_near = self.nearness.beside(limits.anchors, wanted)
            order = np.lexsort((members.levels[places].astype(np.float64), is_near, np.isin(wanted, limits.anchors)))
            wanted = np.sort(wanted[order[len(order) // 2 :]]) if len(wanted) > 1 else wanted[:0]

    def _hypergraph(self, pool: engine.Members) -> engine.Hypergraph | None:
        if len(self._motif.peers) == 1:
            return pool.pair_weights(MOST_PAIRS)
        return pool.hypergraph(MOST_TIES) if pool.instance_count <= MOST_INSTANCES else None
