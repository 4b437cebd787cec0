"""Sorted neighbour lists on two flat arrays (compressed sparse rows)."""

from __future__ import annotations

from collections.abc import Iterator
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


@dataclass(frozen=True, eq=False)
class Adjacency:
    """The neighbours of vertex v are `neighbours[offsets[v]:offsets[v + 1]]`, in rising order."""

    offsets: IntArray  # int64, one more than the vertices
    neighbours: IntArray  # int32

    def __post_init__(self) -> None:
        self.offsets.flags.writeable = False
        self.neighbours.flags.writeable = False

    @classmethod
    def from_sorted(cls, vertex_count: int, sources: IntArray, targets: IntArray) -> Adjacency:
        """Build from pairs that are sorted by source, then target."""
        offsets = np.searchsorted(sources, np.arange(vertex_count + 1, dtype=sources.dtype))
        return cls(offsets.astype(np.int64), targets.astype(np.int32))

    @classmethod
    def from_pairs(
        cls, vertex_count: int, sources: IntArray, targets: IntArray, numbers: IntArray | None = None
    ) -> Adjacency:
        """Build from pairs in any order, renumbered by `numbers` if given. A repeated pair counts once."""
        # In chunks, so that the only large temporary is the eight bytes of each key.
        keys = np.empty(len(sources), dtype=np.int64)
        for chunk in chunks(len(keys)):
            tails, heads = sources[chunk], targets[chunk]
            if numbers is not None:
                tails, heads = numbers[tails], numbers[heads]
            keys[chunk] = tails.astype(np.int64) << 32 | heads
        keys.sort()
        distinct, kept = starts_of_runs(keys), 0
        for chunk in chunks(len(keys)):
            found = keys[chunk][distinct[chunk]]
            keys[kept : kept + len(found)] = found
            kept += len(found)
        offsets = np.searchsorted(keys[:kept], np.arange(vertex_count + 1, dtype=np.int64) << 32)
        return cls(offsets.astype(np.int64), keys[:kept].astype(np.int32))  # the cast keeps the low half

    def __getitem__(self, vertex: int) -> IntArray:
        return self.neighbours[self.offsets[vertex] : self.offsets[vertex + 1]]

    @property
    def vertex_count(self) -> int:
        return len(self.offsets) - 1

    def sources(self) -> IntArray:
        """The vertex that owns each entry of `neighbours`."""
        return np.repeat(np.arange(self.vertex_count, dtype=np.int32), np.diff(self.offsets))

    def reversed(self) -> Adjacency:
        return Adjacency.from_pairs(self.vertex_count, self.neighbours, self.sources())

    def both_ways(self) -> Adjacency:
        sources = self.sources()
        return Adjacency.from_pairs(
            self.vertex_count,
            np.concatenate([sources, self.neighbours]),
            np.concatenate([self.neighbours, sources]),
        )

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


def chunks(length: int) -> Iterator[slice]:
    return (slice(start, start + CHUNK) for start in range(0, length, CHUNK))
