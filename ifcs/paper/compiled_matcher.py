"""Instances around a target, listed by the engine's compiled backtracking."""

from collections.abc import Iterator, Set

import numpy as np

from ifcs import engine
from ifcs.model.adjacency import IntArray
from ifcs.paper.matcher import Instance, Listing, Matcher
from ifcs.paper.run import Run


class CompiledMatcher(Matcher):
    """It filters nothing of its own, so that the paper's stages are still what saves the work."""

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._lister = engine.InstanceLister.within(run.graph, run.motif, self.candidates, run.control)
        self._peer_columns = [self._lister.roles.index(role) for role in run.motif.peers]
        self._deletions_seen = 0

    def instances(self, target: int) -> Iterator[Instance]:
        for batch in self._batches(target, first_batch=1):
            for row in batch.tolist():
                self.run.stats.instances_listed += 1
                yield dict(zip(self._lister.roles, row, strict=True))

    def count(self, target: int, stop_at: Set[int]) -> Listing:
        if self.run.watcher(target):
            return super().count(target, stop_at)
        level, stopped_at = 0, None
        neighbours: set[int] = set()
        for batch in self._batches(target, first_batch=8 if stop_at else 1024):
            peers = batch[:, self._peer_columns].ravel()
            found = _distinct(peers)
            if stops := found & stop_at:
                first = int(np.isin(peers, list(stops)).argmax())
                batch = batch[: first // len(self._peer_columns) + 1]
                stopped_at, found = int(peers[first]), _distinct(batch[:, self._peer_columns].ravel())
            level += len(batch)
            neighbours |= found
            if stopped_at is not None:
                break
        self.run.stats.instances_listed += level
        return Listing(level, neighbours, stopped_at)

    def _batches(self, target: int, first_batch: int) -> Iterator[IntArray]:
        if newly_deleted := self.run.deletion_order[self._deletions_seen :]:
            self._lister.delete(newly_deleted)
            self._deletions_seen += len(newly_deleted)
        return self._lister.batches(target, first_batch)


def _distinct(vertices: IntArray) -> set[int]:
    return set((vertices if len(vertices) < 512 else np.flatnonzero(np.bincount(vertices))).tolist())
