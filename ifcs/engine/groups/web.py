"""The hypergraph of the members that share an instance. It determines the levels within any subset of them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ifcs.engine.backtrack import walk_kernels
from ifcs.engine.backtrack.walk import Walk
from ifcs.engine.groups import web_kernels
from ifcs.engine.space import pattern_kernels
from ifcs.engine.space.candidates import Space
from ifcs.model.adjacency import IntArray
from ifcs.model.control import Control

MOST_SLOTS = 3_000_000  # ties times their width, at about 20 bytes each
BATCH = 1 << 14


@dataclass(frozen=True)
class Web:
    """A hypergraph whose edges are *ties*: the members of one instance, with the number of instances around each."""

    ties: web_kernels.Ties

    @classmethod
    def of(cls, space: Space, instance_count: float, control: Control) -> Web | None:
        walk, roots = Walk(space), space.targets
        depths = np.array([0, *walk.peer_depths], dtype=np.int64)
        room = int(min(instance_count, MOST_SLOTS // len(depths)))
        members, weights = np.zeros((2, room + 1, len(depths)), dtype=np.int32)
        table = np.zeros(1 << (2 * room).bit_length(), dtype=np.int32)
        found, size = np.empty((BATCH, len(walk.roles)), dtype=np.int32), 0
        while walk.roots_done < len(roots):
            control.checkpoint()
            walk.refuel()
            rows = walk_kernels.list_instances(walk.plan, walk.state, roots, False, found)
            size = web_kernels.merge_instances(found[:rows], depths, table, members, weights, size)
            if size > room:
                return None
        members, weights = members[:size], weights[:size]
        offsets = np.arange(size + 1, dtype=np.int64) * len(depths)
        return cls(web_kernels.Ties(members, weights, *pattern_kernels.transpose(offsets, members.ravel(), len(roots))))

    @property
    def member_count(self) -> int:
        return len(self.ties.offsets) - 1

    def ball(self, centre: int, size: int) -> IntArray:
        """Return about `size` members, nearest to `centre` first."""
        return web_kernels.ball(self.ties, centre, size)
