"""The matrices on the edges of bags. Equal ones are one object, so that bags can be compared by their parts."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from ifcs.engine.space import pattern_kernels
from ifcs.engine.space.candidates import Space
from ifcs.engine.space.sparse import Sparse
from ifcs.model.adjacency import Mask
from ifcs.motif.edge import Link


class EdgeCounts(NamedTuple):
    """The counts of a bag on the edges that it shares, or their transpose."""

    serial: int
    is_turned: bool


@dataclass(frozen=True, eq=False)
class Matrix:
    """The entries of `whole` that are `kept`, each with the product of `counts` as its value."""

    serial: int
    pattern: Sparse  # the entries that are left
    whole: Sparse  # a matrix of the space
    kept: Mask | None = None
    counts: tuple[EdgeCounts, ...] = ()
    without_counts: Matrix | None = None
    both_ways: Matrix | None = None  # the plain matrix of which this is one half
    is_shortcut: bool = False  # only a shortcut may join a vertex to itself

    @property
    def plain(self) -> Matrix:
        """The same entries, all with the value 1."""
        return self.without_counts or self


class Triangles(NamedTuple):
    """A *triangle index*. For each entry (h, x) of `outer`, it has the columns that `side[h]` and `inner[x]` share."""

    outer: Matrix
    side: Matrix
    inner: Matrix


class Matrices:
    def __init__(self, space: Space) -> None:
        self._space = space
        self._made: dict[Hashable, Matrix] = {}
        self._shortcuts: dict[tuple[Matrix, Matrix], tuple[Matrix, Matrix]] = {}
        self._by_types: dict[tuple[str, str], list[Matrix]] = {}

    def of(self, row_type: str, link: Link, column_type: str) -> Matrix:
        """Links with the same entries have one matrix, as have both directions of an undirected graph."""
        if (key := (row_type, link, column_type)) not in self._made:
            pattern, alike = self._space.matrix(*key), self._by_types.setdefault((row_type, column_type), [])
            if not (found := next((each for each in alike if each.pattern.same_entries(pattern)), None)):
                alike.append(found := Matrix(len(self._made), pattern, pattern))
            self._made[key] = found
        return self._made[key]

    def shortcut(self, left: Matrix, right: Matrix, walks: float) -> tuple[Matrix, Matrix]:
        """Return the pattern of left · right, which has at most `walks` entries, and its transpose."""
        if (key := (left.plain, right.plain)) not in self._shortcuts:
            width = right.pattern.width
            back = Sparse(*pattern_kernels.reach(left.pattern.pattern, right.pattern.pattern, width, int(walks)), width)
            back = back.transposed()  # which sorts its rows
            forth = back.transposed()
            there = self._shortcut(forth)
            self._shortcuts[key] = there, there if forth.same_entries(back) else self._shortcut(back)
        return self._shortcuts[key]

    def has_shortcut(self, left: Matrix, right: Matrix) -> bool:
        return (left.plain, right.plain) in self._shortcuts

    def _shortcut(self, pattern: Sparse) -> Matrix:
        return self._made.setdefault(pattern, Matrix(len(self._made), pattern, pattern, is_shortcut=True))

    def weighted(self, matrix: Matrix, count: EdgeCounts) -> Matrix:
        plain, counts = matrix.plain, tuple(sorted((*matrix.counts, count)))
        made = Matrix(len(self._made), plain.pattern, plain.whole, None, counts, plain, is_shortcut=plain.is_shortcut)
        return self._made.setdefault((plain, counts), made)

    def oriented(self, matrix: Matrix, is_rising: bool) -> Matrix:
        """Keep the half of a symmetric matrix that leads to a higher degree, or the other half.

        Every rising row is short, even a hub's (Chiba and Nishizeki, 1985).
        """
        if (key := (matrix, is_rising)) not in self._made:
            whole = matrix.whole
            if matrix.counts:
                plain = self.oriented(matrix.plain, is_rising)
                made = replace(matrix, pattern=plain.pattern, kept=plain.kept, without_counts=plain)
            else:
                ranks = (whole.row_sizes * whole.height + np.arange(whole.height)) * (1 if is_rising else -1)
                kept = np.repeat(ranks, whole.row_sizes) <= ranks[whole.columns]
                made = replace(matrix, pattern=whole.pattern_where(kept), kept=kept, both_ways=matrix)
            self._made[key] = replace(made, serial=len(self._made))
        return self._made[key]


class Moments:
    """Sums, over the vertices of one type, of the product of their degrees in some matrices.

    Each counts the homomorphisms of a star. That of two matrices counts the walks of two steps.
    """

    def __init__(self) -> None:
        self._known: dict[tuple[Matrix, ...], float] = {}

    def __call__(self, *matrices: Matrix) -> float:
        key = tuple(sorted((each.plain for each in matrices), key=lambda each: each.serial))
        if key not in self._known:
            first, *others = (each.pattern.row_sizes for each in key)
            self._known[key] = float(reduce(np.multiply, others, first.astype(np.float64)).sum())
        return self._known[key]
