"""Pairs of vertices as vertices of their own.

Two papers that share two terms share one *pair* of terms. Walking through a common term meets every two of its papers,
which is slow at a hub. Listing each paper's pairs of terms is quick, and a pair is seldom a hub.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ifcs.engine.algebra.expressions import Algebra, Edges
from ifcs.engine.runtime.warm_up import PAIRING
from ifcs.engine.space import pattern_kernels
from ifcs.engine.space.sparse import Sparse
from ifcs.model.control import Control

COST_OF_PAIR = 100  # in multiply-adds, for each common neighbour of each pair


class Fork(NamedTuple):
    """The matrices from a *stem*, a common neighbour of a pair, to the pair's first and second vertices."""

    first: Edges
    second: Edges


class Paired(NamedTuple):
    """The matrices from the pairs: to their first and second vertices, and to the stem of each fork."""

    first: Edges
    second: Edges
    stems: list[Edges]


class Pairing:
    """Builds and caches the matrices of pairs, up to `most_entries` entries in all."""

    def __init__(self, algebra: Algebra, control: Control, most_entries: float) -> None:
        self._algebra, self._control, self._room = algebra, control, most_entries
        self._meetings = cache(_meetings)
        self._pairs: dict[Fork, tuple[Sparse, Edges, Edges]] = {}
        self._stems: dict[tuple[Fork, Fork], Edges] = {}

    def cost(self, forks: Sequence[Fork]) -> float:
        """Estimate the cost of the matrices not yet built. It is infinite if they do not fit, or no pair exists."""
        narrowest = min(forks, key=self._meetings)
        entries = sum(self._meetings(fork) for fork in set(forks) if (narrowest, fork) not in self._stems)
        return COST_OF_PAIR * entries if entries <= self._room and self._meetings(narrowest) else np.inf

    def __call__(self, forks: Sequence[Fork]) -> Paired:
        PAIRING.wait(self._control)
        narrowest = min(forks, key=self._meetings)  # a pair that it lacks is in no homomorphism
        if narrowest not in self._pairs:
            self._pairs[narrowest] = self._list_pairs(narrowest)
        pairs, first, second = self._pairs[narrowest]
        for fork in forks:
            self._control.checkpoint()
            if (narrowest, fork) not in self._stems:
                self._stems[narrowest, fork] = self._find_stems(pairs, fork)
                self._room -= self._meetings(fork)
        return Paired(first, second, [self._stems[narrowest, fork] for fork in forks])

    def _list_pairs(self, fork: Fork) -> tuple[Sparse, Edges, Edges]:
        """Return a matrix with an entry for each pair, and the matrices from a pair to its first and second vertex."""
        back, forth = self._back(fork), fork.second.matrix
        found = pattern_kernels.reach(back.pattern, forth.pattern, forth.width, self._meetings(fork))
        pairs = Sparse(*found, forth.width, is_sorted=False)
        one_each = np.arange(pairs.size + 1, dtype=np.int64)
        firsts = np.repeat(np.arange(pairs.height, dtype=np.int32), pairs.row_sizes)
        return (
            pairs,
            self._edges(Sparse(one_each, firsts, pairs.height)),
            self._edges(Sparse(one_each, pairs.columns, pairs.width)),
        )

    def _find_stems(self, pairs: Sparse, fork: Fork) -> Edges:
        back, forth = self._back(fork), fork.second.matrix
        met = pattern_kernels.pairs_met(pairs.pattern, back.pattern, forth.pattern, pairs.width, self._meetings(fork))
        entries = Sparse(*met, pairs.size).transposed()
        return self._edges(Sparse(entries.offsets, back.columns[entries.columns], back.width))

    def _back(self, fork: Fork) -> Sparse:
        back = self._algebra.transpose(fork.first)
        assert isinstance(back, Edges)
        return back.matrix

    def _edges(self, matrix: Sparse) -> Edges:
        return self._algebra.edges(matrix, matrix.transposed())


def _meetings(fork: Fork) -> int:
    """Count the triples (stem, first, second) that match the fork."""
    return int(fork.first.matrix.row_sizes @ fork.second.matrix.row_sizes)
