"""Sorted neighbour lists on two flat arrays (compressed sparse rows)."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

IntArray = NDArray[np.signedinteger[Any]]
Mask = NDArray[np.bool_]

CHUNK = 1 << 22


class Direction(StrEnum):
    """How an edge runs, seen from one of its ends."""

    IN = "in"
    OUT = "out"
    EITHER = "either"

    @property
    def opposite(self) -> Direction:
        return {Direction.IN: Direction.OUT, Direction.OUT: Direction.IN}.get(self, self)


@dataclass(frozen=True, eq=False)
class Adjacency:
    """The neighbours of vertex v are `neighbours[offsets[v]:offsets[v + 1]]`, in rising order."""

    offsets: IntArray  # int64, one more than the vertices
    neighbours: IntArray  # int32

    def frozen(self) -> Adjacency:
        """With its arrays made read-only, for one that threads will share."""
        self.offsets.flags.writeable = self.neighbours.flags.writeable = False
        return self

    @classmethod
    def from_keys(cls, vertex_count: int, keys: IntArray) -> Adjacency:
        """Build from rising keys. A key has the source in its high half and the target in its low half."""
        offsets = np.searchsorted(keys, np.arange(vertex_count + 1, dtype=np.int64) << 32)
        return cls(offsets.astype(np.int64), keys.astype(np.int32))

    @classmethod
    def from_pairs(cls, vertex_count: int, sources: IntArray, targets: IntArray) -> Adjacency:
        """Build from pairs in any order. A repeated pair counts once."""
        return cls.with_repeats(vertex_count, sources, targets)[0]

    @classmethod
    def with_repeats(
        cls, vertex_count: int, sources: IntArray, targets: IntArray, numbers: IntArray | None = None
    ) -> tuple[Adjacency, IntArray]:
        """As `from_pairs`, renumbered by any `numbers`. Also give the place in `neighbours` of each repeat."""
        # In chunks, so that the only large temporary is the eight bytes of each key.
        keys = np.empty(len(sources), dtype=np.int64)
        chunks = [slice(start, start + CHUNK) for start in range(0, len(keys), CHUNK)]
        for chunk in chunks:
            tails, heads = sources[chunk], targets[chunk]
            if numbers is not None:
                tails, heads = numbers[tails], numbers[heads]
            keys[chunk] = tails.astype(np.int64) << 32 | heads
        keys.sort()
        distinct, kept = starts_of_runs(keys), 0
        for chunk in chunks:
            found = keys[chunk][distinct[chunk]]
            keys[kept : kept + len(found)] = found
            kept += len(found)
        repeats = np.flatnonzero(np.logical_not(distinct, out=distinct))
        return cls.from_keys(vertex_count, keys[:kept]), repeats - np.arange(1, len(repeats) + 1)

    def __getitem__(self, vertex: int) -> IntArray:
        return self.neighbours[self.offsets[vertex] : self.offsets[vertex + 1]]

    @property
    def vertex_count(self) -> int:
        return len(self.offsets) - 1

    def sources(self) -> IntArray:
        """The vertex that owns each entry of `neighbours`."""
        return np.repeat(np.arange(self.vertex_count, dtype=np.int32), np.diff(self.offsets))

    def reversed(self, width: int | None = None) -> Adjacency:
        """`width` is the number of vertices that neighbours are drawn from, if they are not the same ones."""
        return Adjacency.from_pairs(self.vertex_count if width is None else width, self.neighbours, self.sources())

    def union(self, other: Adjacency) -> Adjacency:
        keys = self._merged_keys(other)
        return Adjacency.from_keys(self.vertex_count, keys[starts_of_runs(keys)])

    def intersection(self, other: Adjacency) -> Adjacency:
        keys = self._merged_keys(other)
        return Adjacency.from_keys(self.vertex_count, keys[~starts_of_runs(keys)])

    def where(self, kept: Mask) -> Adjacency:
        """Only the entries of `neighbours` that are marked."""
        if kept.all():
            return self
        kept_before = np.zeros(len(kept) + 1, dtype=np.int32 if len(kept) < 1 << 31 else np.int64)
        np.cumsum(kept.view(np.int8), dtype=kept_before.dtype, out=kept_before[1:])
        return Adjacency(kept_before[self.offsets].astype(np.int64), self.neighbours.compress(kept))

    def without_repeats(self) -> Adjacency:
        is_first = starts_of_runs(self.neighbours)
        is_first[self.offsets[self.offsets < len(is_first)]] = True
        return self.where(is_first)

    def _merged_keys(self, other: Adjacency) -> IntArray:
        keys = np.concatenate([each.sources().astype(np.int64) << 32 | each.neighbours for each in (self, other)])
        keys.sort(kind="stable")  # which merges two sorted runs in one pass
        return keys

    def pairs(self, sources: range, targets: range) -> tuple[IntArray, IntArray]:
        """The sorted edges from one run of vertices to another."""
        offsets = self.offsets[sources.start : sources.stop + 1]
        heads = self.neighbours[offsets[0] : offsets[-1]]
        tails = np.repeat(np.arange(sources.start, sources.stop, dtype=np.int32), np.diff(offsets))
        wanted = (heads >= targets.start) & (heads < targets.stop)
        return tails[wanted], heads[wanted]


def starts_of_runs(*columns: IntArray) -> Mask:
    """Mark each row of sorted columns that differs from the row before it."""
    starts = np.zeros(len(columns[0]), dtype=np.bool_)
    starts[:1] = True
    for column in columns:
        starts[1:] |= column[1:] != column[:-1]
    return starts


def places_in_runs(starts: IntArray, sizes: IntArray, kind: type[np.signedinteger] = np.int64) -> IntArray:
    """The `sizes` numbers from each of `starts`, one run after another."""
    places = np.repeat((starts - np.cumsum(sizes) + sizes).astype(kind), sizes)
    places += np.arange(len(places), dtype=kind)
    return places
