"""The minimum level: delete every member below it, lower the levels of those who shared its instances, and repeat."""

import time
from collections.abc import Callable

import numpy as np

from ifcs.engine.backtrack.walk import Walk
from ifcs.engine.runtime.kernel import Array
from ifcs.engine.space.candidates import Space
from ifcs.model.adjacency import IntArray
from ifcs.model.control import Control

Counter = Callable[[Space, Control], Array]

# These only choose between two exact ways to lower the levels.
INSTANCES_LISTED_A_SECOND = 2e7
PATIENCE = 1.0  # how long to list lost instances, in units of the last whole count's time
BATCH = 1 << 14


def peel(space: Space, min_level: int, control: Control, count: Counter) -> tuple[Space, Array]:
    """Delete members below `min_level` until none is left. In `space`, every target-type vertex must be a target.

    Return a space whose targets are the members that are left, and a level for each of its vertices of their type.
    """
    while True:
        started = time.perf_counter()
        levels = count(space, control)
        is_done = _delete_by_listing(space, levels, min_level, (time.perf_counter() - started) * PATIENCE, control)
        if is_done or not len(space.filtered(control).targets):
            return space, levels
        space = space.compacted()


def _delete_by_listing(space: Space, levels: Array, min_level: int, seconds: float, control: Control) -> bool:
    """Delete members from `space` and lower `levels`, while that beats counting again. Return True if it finished."""
    is_member = np.ones(len(levels), dtype=np.bool_)
    doomed = np.flatnonzero(levels < min_level)
    is_member[doomed] = False
    walks: list[Walk] = []
    while len(doomed):
        # A peer is usually in about as many instances as it is the target of.
        if float(levels[doomed].sum(dtype=np.float64)) * len(space.motif.peers) >= seconds * INSTANCES_LISTED_A_SECOND:
            break
        walks = walks or [Walk(space, peer) for peer in space.motif.peers]
        touched = _subtract(walks, space.motif.target, doomed, levels, time.perf_counter() + 2 * seconds, control)
        if touched is None:
            break
        doomed = touched[levels[touched] < min_level]
        is_member[doomed] = False
    space.keep_targets(is_member)
    return not len(doomed)


def _subtract(
    walks: list[Walk], target: str, doomed: IntArray, levels: Array, deadline: float, control: Control
) -> IntArray | None:
    """Subtract the instances that use `doomed`, by a walk from each peer. Return who lost any, or None if too slow."""

    def forbid(role: str) -> None:
        for walk in walks:
            walk.allowed[walk.roles.index(role), doomed] = False

    touched = [doomed[:0]]
    forbid(target)
    for walk in walks:
        for found in walk.batches(doomed[walk.allowed[0, doomed]], control, BATCH, BATCH):
            if time.perf_counter() > deadline:
                return None
            targets, lost = np.unique(found[:, walk.roles.index(target)], return_counts=True)
            levels[targets] -= lost.astype(levels.dtype)
            touched.append(targets)
        # Ban them from this role, so that an instance with several doomed vertices is subtracted only once.
        forbid(walk.roles[0])
    return np.unique(np.concatenate(touched))
