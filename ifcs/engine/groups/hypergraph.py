"""The hypergraph of the members that share an instance. It determines the levels within any subset of them."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from itertools import combinations
from math import comb

import numpy as np

from ifcs.engine.groups import hypergraph_kernels
from ifcs.engine.runtime.kernel import Array
from ifcs.engine.space import pattern_kernels
from ifcs.engine.space.candidates import Space
from ifcs.model.adjacency import IntArray
from ifcs.system.caching import cached_property

MOST_SLOTS = 3_000_000  # ties times their width, at about 25 bytes each

Batch = tuple[Array, Array]  # some instances as rows, and the columns of the target and its peers


@dataclass(frozen=True)
class Hypergraph:
    """A hypergraph whose edges are *ties*: the members of one instance, with the number of instances around each."""

    vertices: IntArray  # each member's number in the graph, rising
    ties: hypergraph_kernels.Hyperedges

    @classmethod
    def of(
        cls, space: Space, batches: Iterable[Batch], instance_count: float, most_ties: int | None = None
    ) -> Hypergraph | None:
        """Merge the instances as they come. Give None if there are more ties than there is room for."""
        width = 1 + len(space.motif.peers)
        most_ties = most_ties or MOST_SLOTS // width
        room = int(min(instance_count, most_ties, comb(space.size(space.motif.target_type), width)))
        members, weights = (np.zeros((room + 1, width), dtype=kind) for kind in (np.int32, np.int64))
        table, size = np.zeros(1 << (2 * room).bit_length(), dtype=np.int32), 0
        for found, columns in batches:
            if (size := hypergraph_kernels.merge_instances(found, columns, table, members, weights, size)) > room:
                return None
        return cls.of_ties(space, members[:size], weights[:size])

    @classmethod
    def of_ties(cls, space: Space, members: Array, weights: Array) -> Hypergraph:
        vertices, offsets = space.vertices[space.motif.target_type], np.arange(len(members) + 1) * members.shape[1]
        of_members = pattern_kernels.transpose(offsets, members.ravel(), len(vertices))
        return cls(vertices, hypergraph_kernels.Hyperedges(members, weights, *of_members))

    @property
    def member_count(self) -> int:
        return len(self.ties.offsets) - 1

    @property
    def tie_count(self) -> int:
        return len(self.ties.members)

    @property
    def width(self) -> int:
        """The number of members in each tie."""
        return int(self.ties.members.shape[1])

    def places(self, vertices: Collection[int]) -> list[int]:
        return list(self.vertices.searchsorted(np.array(vertices, dtype=np.int64)).tolist())

    def levels(self) -> list[int]:
        levels = np.zeros(self.member_count, dtype=np.int64)
        np.add.at(levels, self.ties.members, self.ties.weights)
        return list(levels.tolist())

    @cached_property
    def pairs(self) -> tuple[Array, Array, Array, Array, Array]:
        """Give each member's colleagues, the most active first: offsets, members, activity, instances and strength.

        The instances are the colleague's that hold the member, and the strength is the larger of a pair's two counts.
        A tie's instances are divided among its pairs, so that the activity of a group's pairs covers its levels.
        """
        ends, held = self.ties.members, self.ties.weights
        activity = held.sum(axis=1) / max(comb(self.width, 2), 1)
        if self.width != 2:
            ends, held, activity = self._folded(activity)
        return hypergraph_kernels.rows_of_pairs(
            ends, held, activity, np.argsort(-activity, kind="stable"), self.member_count
        )

    def _folded(self, shares: Array) -> tuple[Array, Array, Array]:
        """Sum the ties over each pair of their members."""
        columns = np.array([*combinations(range(self.width), 2)], dtype=np.int64).reshape(-1, 2)
        ends, held = (each[:, columns].reshape(-1, 2) for each in (self.ties.members, self.ties.weights))
        keys = ends[:, 0].astype(np.int64) * self.member_count + ends[:, 1]
        _, firsts, pair = np.unique(keys, return_index=True, return_inverse=True)
        sums = np.column_stack([np.bincount(pair, held[:, side]) for side in (0, 1)]).astype(np.int64)
        return ends[firsts], sums, np.bincount(pair, np.repeat(shares, len(columns))).astype(np.float64)
