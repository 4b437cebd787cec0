"""Members: one witness instance around each target, searched for again only when it loses a vertex."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from threading import Event

import numpy as np

from ifcs.engine.backtrack import walk_kernels as kernels
from ifcs.engine.backtrack.walk import Walk
from ifcs.engine.runtime.workers import THREADS, map_blocks
from ifcs.engine.space.candidates import Space
from ifcs.model.adjacency import IntArray, Mask
from ifcs.model.control import Control

TARGETS_OF_BLOCK = 8000
PATIENCE = 10  # give up at this many times the pace that the fuel allows, but not in its first tenth


class OutOfFuel(Exception):
    pass


@dataclass(frozen=True)
class Witnesses:
    """The outcome of the search for witnesses. Each array is indexed by the vertices of the target type."""

    is_member: Mask
    peers: IntArray  # (vertices, peers): the other target-type vertices of each member's witness
    blamed: IntArray  # the deleted vertex that took a target's last instance, or -1 if it never had one
    has_deleted: bool  # whether some target was not a member


def find_witnesses(space: Space, control: Control, fuel: float = inf) -> Witnesses:
    """Find one instance around each member, and delete from `space` every target that is not a member.

    Raise `OutOfFuel`, and leave `space` as it was, if that takes more than `fuel` or looks set to take far more.
    """
    walk, targets = Walk(space), space.targets
    size, depths = space.size(space.motif.target_type), len(walk.roles)
    witnesses = np.full((size, depths), -1, dtype=np.int32)
    length = (
        len(targets) if len(targets) < 2 * TARGETS_OF_BLOCK else max(TARGETS_OF_BLOCK, len(targets) // (4 * THREADS))
    )
    blocks, done = [targets[start : start + length] for start in range(0, len(targets), max(length, 1))], [0]
    spent = 0

    def pause(own: Walk, share_done: float = 1) -> None:
        nonlocal spent
        spent += own.spent
        if spent > fuel * min(max(share_done * PATIENCE, 1 / PATIENCE), 1):
            raise OutOfFuel
        own.refuel(fuel / PATIENCE + 1)

    def search(roots: IntArray, stop: Event) -> int:
        own, found, rows = walk.fresh(), np.empty((len(roots), depths), dtype=np.int32), 0
        while own.roots_done < len(roots) and not stop.is_set():
            pause(own, (sum(done) + own.roots_done) / len(targets))
            rows += kernels.list_instances.under(control, own.plan, own.state, roots, True, found[rows:])
        witnesses[found[:rows, 0]] = found[:rows]
        done.append(len(roots))
        return rows

    control.stats.instances_listed += sum(map_blocks(search, blocks, control, lambda: (sum(done), len(targets))))
    control.stats.existence_checks += len(targets)
    blamed = np.full(size, -1, dtype=np.int64)
    may_be_missed = walk.allowed[walk.peer_depths, :size].any(axis=0)
    _delete_in_cascade(walk, np.flatnonzero((witnesses[:, 0] < 0) & may_be_missed), witnesses, blamed, control, pause)
    is_member = witnesses[:, 0] >= 0
    space.keep_targets(is_member)
    return Witnesses(
        is_member, np.ascontiguousarray(witnesses[:, walk.peer_depths]), blamed, not is_member[targets].all()
    )


def _delete_in_cascade(
    walk: Walk, failed: IntArray, witnesses: IntArray, blamed: IntArray, control: Control, pause: Callable[[Walk], None]
) -> None:
    if not len(failed):
        return
    queue = np.empty(len(witnesses), dtype=np.int64)
    queue[: len(failed)] = failed
    nodes = len(witnesses) * (1 + len(walk.peer_depths))
    lists = kernels.Dependants(*np.full((2, nodes), kernels.NOBODY, np.int32 if nodes < 1 << 31 else np.int64))
    kernels.list_dependants(lists, witnesses, walk.peer_depths)
    walk.rewind()
    walk.status["queued"] = len(failed)
    walk.refuel()
    while not kernels.cascade.under(control, walk.plan, walk.state, walk.peer_depths, witnesses, lists, queue, blamed):
        pause(walk)
