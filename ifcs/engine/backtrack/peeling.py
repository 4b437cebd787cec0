"""The minimum level: delete every member below it, lower the levels of those who shared its instances, and repeat."""

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ifcs.engine.backtrack import walk_kernels as kernels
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


@dataclass(frozen=True)
class Peeled:
    space: Space  # whose targets are the members that are left
    levels: Array  # for each vertex of the target type in `space`

    def levels_in(self, part: Space) -> Array:
        """Return the levels of the targets of `part`, which is a narrowed copy of `space`."""
        type_name = part.motif.target_type
        targets = part.vertices[type_name][part.targets]
        return np.asarray(self.levels[self.space.vertices[type_name].searchsorted(targets)])


def peel(space: Space, min_level: int, control: Control, count: Counter) -> Peeled:
    """Delete members below `min_level` until none is left. In `space`, every target-type vertex must be a target."""
    while True:
        started = time.perf_counter()
        levels = count(space, control)
        is_done = _delete_by_listing(space, levels, min_level, (time.perf_counter() - started) * PATIENCE, control)
        if is_done or not len(space.filtered(control).targets):
            return Peeled(space, levels)
        space = space.compacted()


def _delete_by_listing(space: Space, levels: Array, min_level: int, seconds: float, control: Control) -> bool:
    """Delete members from `space` and lower `levels`, while that beats counting again. Return True if it finished."""
    is_member = np.ones(len(levels), dtype=np.bool_)
    doomed = np.flatnonzero(levels < min_level)
    is_member[doomed] = False
    lister: _LostInstances | None = None
    while len(doomed):
        # A peer is usually in about as many instances as it is the target of.
        if float(levels[doomed].sum(dtype=np.float64)) * len(space.motif.peers) >= seconds * INSTANCES_LISTED_A_SECOND:
            break
        lister = lister or _LostInstances(space, control)
        touched = lister.subtract(doomed, levels, time.perf_counter() + 2 * seconds)
        if touched is None:
            break
        doomed = touched[levels[touched] < min_level]
        is_member[doomed] = False
    space.keep_targets(is_member)
    return not len(doomed)


class _LostInstances:
    """A walk from each peer, to find the instances that a deleted vertex was part of."""

    def __init__(self, space: Space, control: Control) -> None:
        self._control, self._target = control, space.motif.target
        self._walks = [Walk(space, peer) for peer in space.motif.peers]
        self._found = np.empty((BATCH, len(space.motif.types)), dtype=np.int32)

    def subtract(self, doomed: IntArray, levels: Array, deadline: float) -> IntArray | None:
        """Subtract the instances that use `doomed`, and return the members affected, or None if time ran out first."""
        touched = [doomed[:0]]
        self._forbid(self._target, doomed)
        for walk in self._walks:
            roots, column = doomed[walk.allowed[0, doomed]], walk.roles.index(self._target)
            walk.rewind()
            while walk.roots_done < len(roots):
                if time.perf_counter() > deadline:
                    return None
                walk.refuel()
                rows = kernels.list_instances.under(self._control, walk.plan, walk.state, roots, False, self._found)
                targets, lost = np.unique(self._found[:rows, column], return_counts=True)
                levels[targets] -= lost.astype(levels.dtype)
                touched.append(targets)
            # Ban them from this role, so that an instance with several doomed vertices is subtracted only once.
            self._forbid(walk.roles[0], doomed)
        return np.unique(np.concatenate(touched))

    def _forbid(self, role: str, vertices: IntArray) -> None:
        for walk in self._walks:
            walk.allowed[walk.roles.index(role), vertices] = False
