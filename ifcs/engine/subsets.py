"""The members that remain when only some vertices of the target type may be used."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ifcs.engine import plain
from ifcs.engine.backtrack.listing import NeighbourFinder
from ifcs.engine.backtrack.walk import Walk
from ifcs.engine.groups.hypergraph import Batch, Hypergraph
from ifcs.engine.levels import count_in_roles, count_levels
from ifcs.engine.routes import quickest_route
from ifcs.engine.runtime.kernel import Array, searches_loaded
from ifcs.engine.space.candidates import Space
from ifcs.model.adjacency import IntArray
from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif
from ifcs.system.caching import cached_property

COST_OF_COUNT = 100_000  # of counting all levels once, besides reading the edges, in the time of listing one instance
MOST_LISTED = 2_000_000_000  # instances, which takes about a minute
MOST_PLAIN_EDGES, BATCH = 10_000, 1 << 14

Result = TypeVar("Result")


@dataclass(frozen=True, eq=False)
class Members:
    """A set of members with their levels and communities. A member's *place* is its index in the three arrays."""

    vertices: IntArray  # graph numbers, rising
    levels: Array
    labels: IntArray  # equal within a community
    _space: Space
    _min_level: int
    _control: Control

    @classmethod
    def of(cls, space: Space, min_level: int, control: Control) -> Members:
        space = space.narrowed(control)
        if len(space.targets):
            verified = _plainly(plain.by_listing, space, min_level, control) or quickest_route(
                space, min_level, control
            )
            space = verified.space
        if not len(space.targets):
            nobody = np.empty(0, dtype=np.int64)
            return cls(nobody, nobody, nobody, space, min_level, control)
        labels, levels, space = verified.labels()[space.targets], verified.levels(), space.compacted()
        return cls(space.vertices[space.motif.target_type], levels, labels, space, min_level, control)

    def __len__(self) -> int:
        return len(self.vertices)

    def among(self, places: IntArray, min_level: int | None = None) -> Members:
        """Return the members that remain once all but `places` are deleted."""
        return Members.of(self._narrowed(places), min_level or self._min_level, self._control)

    def whole(self, places: IntArray) -> Members:
        """Do what `among` does without counting again. `places` must be whole communities, in ascending order."""
        if len(places) == len(self):
            return self
        space = self._narrowed(places).narrowed(self._control)
        return Members(
            self.vertices[places], self.levels[places], self.labels[places], space, self._min_level, self._control
        )

    def communities(self, fewest: int = 1, holding: Sequence[int] = ()) -> list[IntArray]:
        """List the places of each community with `fewest` members or more and all of `holding`, largest first."""
        if holding:
            places = np.flatnonzero(np.isin(self.labels, self.labels[self.vertices == holding[0]]))
            return [places] if len(places) >= fewest and np.isin(holding, self.vertices[places]).all() else []
        order = np.argsort(self.labels, kind="stable")
        starts = np.flatnonzero(np.diff(self.labels[order], prepend=-1))
        sizes = np.diff(starts, append=len(order))
        found = [
            order[start : start + size]
            for start, size in zip(starts[sizes >= fewest], sizes[sizes >= fewest], strict=True)
        ]
        return sorted(found, key=lambda places: (-len(places), places[0]))

    @property
    def instance_count(self) -> float:
        return float(self.levels.sum(dtype=np.float64))

    def m_neighbours(self, place: int) -> IntArray:
        if table := self._table:
            is_own = table[self._space.motif.target] == place
            return np.unique(np.array([table[peer][is_own] for peer in self._space.motif.peers], dtype=np.int64))
        return self.vertices.searchsorted(self._finder.neighbours(int(self.vertices[place])))

    def hypergraph(self, most_ties: int | None = None) -> Hypergraph | None:
        """Build the hypergraph of the members that share an instance, or return None if it would be too large."""
        return Hypergraph.of(self._settled, _batches(self._settled, self._control), self.instance_count, most_ties)

    def pair_weights(self, most_pairs: int) -> Hypergraph | None:
        """Do the same for a motif with two members. Where that is quicker, it counts and lists no instance."""
        space, (peer,) = self._settled, self._space.motif.peers
        cost_of_counts = len(self) * (COST_OF_COUNT + space.edge_count)
        if self.instance_count <= max(cost_of_counts, 0) or space.tests or self.levels.dtype == object:
            return self.hypergraph(most_pairs) if self.instance_count <= MOST_LISTED else None
        from scipy.sparse import csr_array, triu, vstack

        rows = []
        for place in range(len(self)):
            self._control.checkpoint()
            rows.append(csr_array(count_levels(space.with_one(peer, place), self._control)[None]))
            if (most_pairs := most_pairs - rows[-1].nnz // 2) < 0:
                return None
        given = vstack(rows, format="csr")  # at [b, a], the instances around a that hold b
        ones, others = triu(given + given.T).nonzero()
        weights = np.column_stack([given[others, ones], given[ones, others]]).astype(np.int64)
        return Hypergraph.of_ties(space, np.column_stack([ones, others]).astype(np.int32), weights)

    def instances_holding(self, place: int) -> list[int]:
        """Count, for each member, their instances that hold this one: those that they lose if only this one goes."""
        others = self._narrowed(np.delete(np.arange(len(self)), place)).compacted()
        left = np.insert(count_levels(others, self._control), place, 0) if len(self) > 1 else np.zeros(1, np.int64)
        return [level - rest for level, rest in zip(self.levels.tolist(), left.tolist(), strict=True)]

    def presence(self) -> Array:
        """Count, in floating point, the instances that each member is part of in any role."""
        peers, own = self._space.motif.peers, self.levels.astype(np.float64)
        return own + count_in_roles(self._space, peers, self._control).astype(np.float64) if peers else own

    def instances_through(self) -> dict[int, int]:
        found = _plainly(plain.instances_through, self._space, self._control)
        return instances_through(self._space, self._control) if found is None else found

    @cached_property
    def _settled(self) -> Space:
        """Routes leave different vertices of other types behind, and a seed must give the same team after each."""
        return self._space.copy().narrowed(self._control)

    @cached_property
    def _table(self) -> plain.Table | None:
        return _plainly(plain.instances, self._space, self._control)

    @cached_property
    def _finder(self) -> NeighbourFinder:
        return NeighbourFinder(self._space, self._control)

    def _narrowed(self, places: IntArray) -> Space:
        space = self._space.copy()
        kept = np.zeros(space.size(space.motif.target_type), dtype=np.bool_)
        kept[places] = True
        space.keep_targets(kept)
        return space


def instances_through(space: Space, control: Control) -> dict[int, int]:
    """Count, for each vertex of another type, the instances that it is part of. The targets must all be members."""
    motif, through = space.motif, dict[int, int]()
    for type_name, vertices in space.vertices.items():
        if type_name != motif.target_type and len(space.targets):
            counts = count_in_roles(space, [role for role in motif.types if motif.types[role] == type_name], control)
            used = np.flatnonzero(counts)
            through.update(zip(vertices[used].tolist(), counts[used].tolist(), strict=True))
    return through


def find_members(
    graph: Graph, motif: Motif, min_level: int, control: Control, among: Collection[int] | None = None
) -> Members:
    """Find all members, or those that remain when the target and its peers may only be vertices of `among`."""
    space = Space.of(graph, motif, control)
    return Members.of(space if among is None else space.among(among), min_level, control.quiet())


def member_vertices(graph: Graph, motif: Motif, control: Control) -> IntArray:
    """Find all members, without their levels or communities."""
    space = Space.of(graph, motif, control).narrowed(control)
    if len(space.targets):
        space = quickest_route(space, 1, control.quiet()).space
    return space.vertices[motif.target_type][space.targets]


def hypergraph_among(graph: Graph, motif: Motif, among: Collection[int], control: Control) -> Hypergraph | None:
    """List the instances among these vertices, deleting nobody. Give None if there are too many."""
    space = Space.of(graph, motif, control).among(among).filtered(control, cascade=False).compacted()
    return Hypergraph.of(space, _batches(space, control), len(among) ** (len(motif.peers) + 1))


def _plainly(work: Callable[..., Result], space: Space, *arguments: object) -> Result | None:
    """Work in numpy where that is over at once, so that a small team compiles only its own search."""
    if not searches_loaded.is_set() and space.edge_count <= MOST_PLAIN_EDGES:
        with suppress(plain.TooLong):
            return work(space, *arguments, plain.Allowance(0))
    return None


def _batches(space: Space, control: Control) -> Iterator[Batch]:
    """The table and the walk list the instances in the same order."""
    if table := _plainly(plain.instances, space, control):
        members = [table[role] for role in (space.motif.target, *space.motif.peers)]
        yield np.column_stack(members).astype(np.int32), np.arange(len(members))
    else:
        walk = Walk(space)
        for found in walk.batches(space.targets, control, BATCH, BATCH):
            yield found, np.append(0, walk.peer_depths)
