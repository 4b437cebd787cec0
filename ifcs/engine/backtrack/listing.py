"""Instances one by one: handed out in batches, or only counted."""

from collections.abc import Collection, Iterator, Mapping, Sequence

import numpy as np

from ifcs.engine.backtrack import walk_kernels as kernels
from ifcs.engine.backtrack.walk import Walk
from ifcs.engine.space.candidates import Space
from ifcs.model.adjacency import IntArray
from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.model.stats import Route
from ifcs.motif.motif import Motif

FIRST_BATCH, LARGEST_BATCH = 64, 1 << 15
TRIAL_SHARE = 1 / 16
CANDIDATES_FOR_AN_INSTANCE = 64  # a pass over this many takes about as long as listing one instance


class InstanceLister:
    """Lists the instances around a vertex, as graph vertex numbers. It serves one listing at a time."""

    def __init__(self, space: Space, control: Control, root: str | None = None) -> None:
        """The vertex plays the role `root`, or else the target."""
        self._control = control
        self.walk = Walk(space, root)
        self.roles = self.walk.roles
        self._vertices = [space.vertices[space.motif.types[role]] for role in self.roles]

    @classmethod
    def within(
        cls, graph: Graph, motif: Motif, candidates: Mapping[str, Collection[int]], control: Control
    ) -> "InstanceLister":
        """Backtrack among the `candidates` of each role, without filtering them further."""
        return cls(Space.of(graph, motif, control).within(candidates), control)

    def delete(self, targets: Sequence[int]) -> None:
        for depth in (0, *self.walk.peer_depths):
            self.walk.allowed[depth, self._vertices[0].searchsorted(targets)] = False

    def batches(self, target: int, first_batch: int) -> Iterator[IntArray]:
        """The instances around `target`, as rows with a column for each of `roles`, in growing batches."""
        roots = self._vertices[0].searchsorted([target])
        for found in filter(len, self.walk.batches(roots, self._control, first_batch, LARGEST_BATCH)):
            for depth, vertices in enumerate(self._vertices):
                found[:, depth] = vertices[found[:, depth]]
            yield found


class LevelCounter:
    """Levels by enumeration, which can be given up when it proves slow and taken up again later."""

    def __init__(self, space: Space, control: Control) -> None:
        self._control = control
        self._walk = Walk(space)
        targets = space.targets
        # Scattered, so that the first few roots say something about the rest.
        self._roots = targets[np.argsort(targets * 0x9E3779B1 & 0xFFFFFFFF)]
        self._spent = 0
        self.levels = np.zeros(space.size(space.motif.target_type), dtype=np.int64)

    def finish_within(self, fuel: float) -> bool:
        """Count on while it looks as if `fuel` will do for all roots."""
        walk, roots = self._walk, self._roots
        while walk.roots_done < len(roots):
            projected = self._spent * len(roots) / (walk.roots_done + 1)
            # The further off it looks, the shorter the trial.
            if projected > fuel and self._spent >= fuel * TRIAL_SHARE * max(fuel / projected, 1 / 8):
                return False
            self._control.advance(walk.roots_done, len(roots))
            walk.refuel(max(fuel * TRIAL_SHARE, 1))
            kernels.count_instances.under(self._control, walk.plan, walk.state, roots, self.levels)
            self._spent += walk.spent
        self._control.stats.instances_listed += int(self.levels.sum())
        self._control.stats.route = Route.ENUMERATION
        return True


class NeighbourFinder:
    """One member's M-neighbours, at the price of one instance for each."""

    def __init__(self, space: Space, control: Control) -> None:
        self._control = control
        self._lister = InstanceLister(space, control)
        self._walk = self._lister.walk.fresh()
        self._vertices = space.vertices[space.motif.target_type]
        # Everyone starts in a class alone. The anchor is a spare class that nobody joins.
        self._alone = np.arange(len(self._vertices) + 1, dtype=np.int64)
        self._anchors = np.full_like(self._alone, len(self._vertices))

    def neighbours(self, member: int) -> list[int]:
        # Joining classes takes a pass over all candidates, which for every member in turn would be quadratic.
        few = self._by_listing(member, len(self._vertices) // CANDIDATES_FOR_AN_INSTANCE)
        return self._by_joining(member) if few is None else few

    def _by_listing(self, member: int, most_instances: int) -> list[int] | None:
        """Give None if the member has more instances than that."""
        if not most_instances:
            return None
        found: set[int] = set()
        for batch in self._lister.batches(member, FIRST_BATCH):
            if (most_instances := most_instances - len(batch)) < 0:
                return None
            found.update(batch[:, self._walk.peer_depths].ravel().tolist())
        return sorted(found)

    def _by_joining(self, member: int) -> list[int]:
        walk, classes = self._walk, self._alone.copy()
        roots = self._vertices.searchsorted([member])
        for depth in walk.peer_depths.tolist():
            walk.rewind()
            walk.join_across(roots, depth, classes, self._anchors, self._control)
        moved = np.flatnonzero(classes != self._alone)
        joined: list[int] = self._vertices[np.union1d(moved, classes[moved])].tolist()
        return [vertex for vertex in joined if vertex != member]
