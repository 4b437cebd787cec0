"""The *pool* of a search for a team: the members who could be in it, with their instances listed."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ifcs import engine
from ifcs.limits import Limits
from ifcs.model.adjacency import IntArray, Mask
from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.motif.matching import link_matrix, role_masks
from ifcs.motif.motif import Motif
from ifcs.system.caching import cached_property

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


class Nearness:
    """Who may share an instance with whom, judged from the motif's edges alone and without listing an instance.

    It errs only one way: two members who are tied are always found to be next to each other.
    """

    def __init__(self, graph: Graph, motif: Motif, control: Control) -> None:
        self._motif, self._control = motif, control
        self._first, self._masks = graph.vertices_of(motif.target_type).start, role_masks(graph, motif, (), control)
        self._edges: dict[tuple[str, str], tuple[IntArray, IntArray]] = {}
        for role, links in motif.links.items():
            for other, link in links.items():
                if (other, role) not in self._edges:
                    matrix = link_matrix(graph, motif.types[role], link, motif.types[other], control)
                    self._edges[role, other] = matrix.sources(), matrix.neighbours
                else:
                    self._edges[role, other] = self._edges[other, role][::-1]

    def beside(self, vertices: Collection[int], among: IntArray) -> Mask:
        """Mark those of `among` that are in `vertices`, or may be tied to one of them."""
        motif, given = self._motif, np.zeros(len(self._masks[self._motif.target]), dtype=np.bool_)
        given[np.array(list(vertices), dtype=np.int64) - self._first] = True
        around, near = self._spread(motif.target, given), given
        for peer in motif.peers:
            near = near | around[peer] | self._spread(peer, given)[motif.target]
        return np.asarray(near[among - self._first])

    def _spread(self, start: str, given: Mask) -> dict[str, Mask]:
        """Give each role's candidates when `start` is one of `given`, passing along the motif's edges once."""
        found, order = {start: given & self._masks[start]}, [start]
        for role in order:
            order += [other for other in self._motif.links[role] if other not in order]
        for role in order[1:]:
            self._control.checkpoint()
            mask = self._masks[role]
            for earlier in self._motif.links[role].keys() & found.keys():
                sources, targets = self._edges[earlier, role]
                mask = mask & (np.bincount(targets[found[earlier][sources]], minlength=len(mask)) > 0)
            found[role] = mask
        return found
