"""The hypergraph of the members that share an instance. It determines the levels within any subset of them."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from itertools import combinations, permutations
from math import comb
from typing import Any

import numpy as np

from ifcs.engine.backtrack import walk_kernels
from ifcs.engine.backtrack.walk import Walk
from ifcs.engine.groups import hypergraph_kernels
from ifcs.engine.runtime.kernel import Array
from ifcs.engine.space import pattern_kernels
from ifcs.engine.space.candidates import Space
from ifcs.model.adjacency import IntArray
from ifcs.model.control import Control
from ifcs.system.caching import cached_property

MOST_SLOTS = 3_000_000  # ties times their width, at about 20 bytes each
MOST_LISTED = 2**31 - 1  # instances, so that no weight overflows
BATCH = 1 << 14


@dataclass(frozen=True)
class Hypergraph:
    """A hypergraph whose edges are *ties*: the members of one instance, with the number of instances around each."""

    vertices: IntArray  # each member's number in the graph, rising
    ties: hypergraph_kernels.Hyperedges

    @classmethod
    def of(
        cls, space: Space, instance_count: float, control: Control, most_ties: int | None = None
    ) -> Hypergraph | None:
        walk, roots = Walk(space), space.targets
        depths = np.array([0, *walk.peer_depths], dtype=np.int64)
        room = int(min(instance_count, MOST_SLOTS // len(depths), most_ties or MOST_SLOTS))
        members, weights = np.zeros((2, room + 1, len(depths)), dtype=np.int32)
        table = np.zeros(1 << (2 * room).bit_length(), dtype=np.int32)
        found, size, listed = np.empty((BATCH, len(walk.roles)), dtype=np.int32), 0, 0
        while walk.roots_done < len(roots):
            control.checkpoint()
            walk.refuel()
            rows = walk_kernels.list_instances(walk.plan, walk.state, roots, False, found)
            size = hypergraph_kernels.merge_instances(found[:rows], depths, table, members, weights, size)
            if size > room or (listed := listed + rows) > MOST_LISTED:
                return None
        members, weights = members[:size], weights[:size]
        offsets = np.arange(size + 1, dtype=np.int64) * len(depths)
        vertices = space.vertices[space.motif.target_type]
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

    def strengths(self) -> Any:
        """Give a symmetric sparse matrix: the instances around one member that hold the other, whichever is more."""
        from scipy.sparse import csr_array

        members, shape = self.ties.members, (self.member_count, self.member_count)
        held = csr_array(shape, dtype=np.int64)
        for one, other in permutations(range(self.width), 2):
            held += csr_array((self.ties.weights[:, one], (members[:, one], members[:, other])), shape, np.int64)
        return held.maximum(held.T).tocsr()

    @cached_property
    def pairs(self) -> tuple[Array, Array, Array, Array]:
        """Give each member's colleagues, the most active first: offsets, members, their activity, and their strength.

        A tie's instances are divided among its pairs, so that the activity of a group's pairs covers its levels.
        """
        from scipy.sparse import csr_array

        members, shape = self.ties.members, (self.member_count, self.member_count)
        activity, shares = csr_array(shape), self.ties.weights.sum(axis=1) / comb(self.width, 2)
        for one, other in combinations(range(self.width), 2):
            activity += csr_array((shares, (members[:, one], members[:, other])), shape)
        activity = (activity + activity.T).tocsr()
        rows = np.repeat(np.arange(self.member_count, dtype=np.int32), np.diff(activity.indptr))
        order = np.lexsort((-activity.data, rows))
        others = activity.indices[order].astype(np.int32)
        return activity.indptr.astype(np.int64), others, activity.data[order], self.strengths()[rows, others]

    def ball(self, centre: int, size: int) -> IntArray:
        """Return about `size` members, nearest to `centre` first."""
        return hypergraph_kernels.ball(self.ties, centre, size)
