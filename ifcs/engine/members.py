"""Members: one witness instance around each target, searched for again only when it loses a vertex."""

from dataclasses import dataclass

import numpy as np

from ifcs.adjacency import IntArray, Mask
from ifcs.control import Control
from ifcs.engine import walk_kernels as kernels
from ifcs.engine.space import Space
from ifcs.engine.walk import Walk

NO_TALLIES = np.empty(0, dtype=np.int64)


@dataclass(frozen=True)
class Witnesses:
    """Indexed by the vertices of the target type."""

    is_member: Mask
    peers: IntArray  # (vertices, peers): the other target-type vertices of each member's witness
    blamed: IntArray  # the deleted vertex that took a target's last instance, or -1 if it never had one


def find_witnesses(space: Space, control: Control) -> Witnesses:
    """Also deletes from `space` every target that is not a member."""
    walk, targets = Walk(space), space.targets
    size, depths = space.size(space.motif.target_type), len(walk.roles)
    found, rows = np.empty((len(targets), depths), dtype=np.int32), 0
    while walk.roots_done < len(targets):
        control.advance(walk.roots_done, len(targets))
        walk.refuel()
        rows += kernels.list_instances(walk.plan, walk.state, targets, True, found[rows:], NO_TALLIES)
    control.stats.existence_checks += len(targets)
    control.stats.instances_listed += rows
    witnesses = np.full((size, depths), -1, dtype=np.int32)
    witnesses[found[:rows, 0]] = found[:rows]
    blamed = np.full(size, -1, dtype=np.int64)
    _delete_in_cascade(walk, np.flatnonzero(witnesses[:, 0] < 0), witnesses, blamed, control)
    is_member = witnesses[:, 0] >= 0
    space.keep_targets(is_member)
    return Witnesses(is_member, np.ascontiguousarray(witnesses[:, walk.peer_depths]), blamed)


def _delete_in_cascade(walk: Walk, failed: IntArray, witnesses: IntArray, blamed: IntArray, control: Control) -> None:
    size = len(witnesses)
    queue = np.empty(size, dtype=np.int64)
    queue[: len(failed)] = failed
    chain = np.full(2 * size * (1 + len(walk.peer_depths)), -1, dtype=np.int64)
    walk.rewind()
    walk.state[-1, kernels.QUEUED] = len(failed)
    walk.state[-1, kernels.TALLY] = 0 if len(failed) else size  # with nothing to delete, no lists are needed
    walk.refuel()
    while not kernels.cascade(walk.plan, walk.state, walk.peer_depths, witnesses, queue, blamed, chain):
        control.checkpoint()
        walk.refuel()
