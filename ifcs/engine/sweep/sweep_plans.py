"""Ways to sweep a motif: which roles close it, the order of the others, and the arrays that say so."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import product
from math import factorial, prod

import numpy as np

from ifcs.engine.backtrack.walk import pack
from ifcs.engine.space import pattern_kernels
from ifcs.engine.space.candidates import Space
from ifcs.engine.space.sparse import Sparse
from ifcs.engine.space.symmetry import Roles, Symmetry
from ifcs.engine.sweep import sweep_kernels as kernels
from ifcs.engine.sweep.sweep_kernels import NONE
from ifcs.model.adjacency import IntArray, Mask
from ifcs.system.caching import cached_property

MOST_CLOSINGS = 3


class Numbering:
    """The vertex numbers that a sweep uses. These are the space's own, which suffice for a one-pass sweep."""

    def __init__(self, space: Space, symmetry: Symmetry) -> None:
        self.space, self._symmetry = space, symmetry
        self.orders: dict[str, IntArray] = {}  # by type, the space's numbers in the new order, if there is one

    def allowed(self, role: str) -> Mask:
        """Return the candidates that every role in the orbit of `role` allows, in the space's numbers."""
        return reduce(np.logical_and, (self.space.allowed[other] for other in self._symmetry.orbits[role]))

    def roots(self, role: str) -> IntArray:
        return np.flatnonzero(self.allowed(role))

    def between(self, role: str, other: str) -> Sparse:
        """Return the matrix from `role` to `other`, with only the columns that `other` allows."""
        matrix, allowed = self.space.between(role, other), self.allowed(other)
        numbers = np.where(allowed, np.arange(matrix.width, dtype=np.int32), np.int32(-1))
        return Sparse(*pattern_kernels.restrict(*matrix.pattern, np.arange(matrix.height), numbers), matrix.width)


class ByDegree(Numbering):
    """Renumbers each type's vertices by rising or falling degree. A trial decides which suits a motif."""

    def __init__(self, space: Space, symmetry: Symmetry, is_rising: bool) -> None:
        super().__init__(space, symmetry)
        motif, self._matrices = space.motif, dict[tuple[Sparse, Roles, Roles], Sparse]()
        for name in dict.fromkeys(motif.types.values()):
            leaving = {
                space.between(role, to) for role in motif.order if motif.types[role] == name for to in motif.links[role]
            }
            degrees = np.minimum(sum(matrix.row_sizes for matrix in leaving), 65535).astype(np.uint16)
            self.orders[name] = np.argsort(degrees if is_rising else ~degrees, kind="stable")

    def roots(self, role: str) -> IntArray:
        """Return the roots in pseudo-random order, so that the first few predict the cost of the rest."""
        roots = np.flatnonzero(self.allowed(role)[self.orders[self.space.motif.types[role]]])
        return roots[np.argsort((roots * 0x9E3779B1 + 0x7F4A7C15 >> 16).astype(np.uint16), kind="stable")]

    def between(self, role: str, other: str) -> Sparse:
        types, back = self.space.motif.types, self.space.between(other, role)
        key = (back, self._symmetry.orbits[role], self._symmetry.orbits[other])
        if key not in self._matrices:
            rows, columns = self.orders[types[role]], self.orders[types[other]]
            numbers = np.empty(len(rows), dtype=np.int32)
            numbers[rows] = np.arange(len(rows), dtype=np.int32)
            kept = self.allowed(other)[columns]
            offsets, entries = pattern_kernels.restrict(back.offsets, back.columns, columns[kept], numbers)
            forth = Sparse(offsets, entries, len(rows)).transposed()  # which sorts its rows
            renumbered = np.flatnonzero(kept).astype(np.int32)[forth.columns]
            self._matrices[key] = Sparse(forth.offsets, renumbered, len(columns))
        return self._matrices[key]


@dataclass(frozen=True)
class Layout:
    numbering: Numbering
    symmetry: Symmetry
    placed: Roles
    closing: tuple[Roles, ...]

    @property
    def instances_of_copy(self) -> int:
        """How many instances one copy stands for, since the root is the least of its orbit and twins ascend."""
        root, twins = self.placed[0], self.symmetry.twins
        orders = prod(factorial(len(each)) for each in set(twins.values()))
        return orders * len(self.symmetry.orbits[root]) // len(twins[root])

    @cached_property
    def roots(self) -> IntArray:
        return self.numbering.roots(self.placed[0])

    @cached_property
    def arrays(self) -> tuple[kernels.SweepPlan, int, int]:
        """The plan, and the room that its lists and its marks take."""
        return _Builder(self).build()


def layouts(space: Space, symmetry: Symmetry) -> Iterator[Layout]:
    links, twins = space.motif.links, symmetry.twins
    leaders = [role for role in space.motif.order if role == symmetry.orbits[role][0] and len(links[role]) > 1]
    best_first = sorted(leaders, key=lambda role: (-len(twins[role]), -len(links[role])))
    numberings = [ByDegree(space, symmetry, is_rising) for is_rising in (True, False)]
    for closer, numbering in product(best_first[:MOST_CLOSINGS], numberings):
        closing = _closing_sets(space, symmetry, closer)
        if placed := _placing_order(space, symmetry, closing):
            yield Layout(numbering, symmetry, placed, closing)


def one_pass(space: Space, symmetry: Symmetry, middle: str) -> Layout | None:
    """Return a layout that places only `middle`, a star's centre, or None unless all its leaves can be closing."""
    closing = _closing_sets(space, symmetry, next(iter(space.motif.links[middle])))
    if sum(map(len, closing)) < len(space.motif.types) - 1:
        return None
    return Layout(Numbering(space, symmetry), symmetry, (middle,), closing)


def _closing_sets(space: Space, symmetry: Symmetry, closer: str) -> tuple[Roles, ...]:
    """Choose the closing sets: the twins of `closer` (the last alone, if adjacent), and leaves of other types."""
    motif, twins = space.motif, symmetry.twins[closer]
    sets = [twins[-1:] if twins[-1] in motif.links[twins[0]] else twins]
    for role in motif.order:
        taken = [each for roles in sets for each in roles]
        is_free = all(motif.types[role] != motif.types[each] and each not in motif.links[role] for each in taken)
        if len(motif.links[role]) == 1 and is_free:
            sets.append(symmetry.twins[role])
    return tuple(sets)


def _placing_order(space: Space, symmetry: Symmetry, closing: tuple[Roles, ...]) -> Roles:
    """Order the placed roles, most constrained first and leaves last. Return () if one cannot be reached."""
    links, order = space.motif.links, list[str]()
    waiting = [role for role in space.motif.order if not any(role in roles for roles in closing)]

    def promise(role: str) -> tuple[bool, bool, int, int, int, int]:
        near = sum(other in order for other in links[role])
        shared = sum(other not in order and not links[other].keys().isdisjoint(order) for other in links[role])
        is_reached = not order or near + shared > 0
        return is_reached, len(links[role]) > 1, 2 * near + shared, near, len(links[role]), len(symmetry.orbits[role])

    while waiting:
        role = max(waiting, key=promise)
        if not promise(role)[0]:
            return ()
        order.append(role)
        waiting.remove(role)
    return tuple(order)


class _Builder:
    def __init__(self, layout: Layout) -> None:
        self._layout, self._twins, self._motif = layout, layout.symmetry.twins, layout.numbering.space.motif
        self._waiting = Counter(self._twins.values())  # how many of each set of twins are not placed
        self._last_cut: dict[Roles, int] = {}
        self._floors = {self._twins[role]: 0 for role in layout.symmetry.orbits[layout.placed[0]]}
        self._cuts: list[tuple[Sparse, int, int, int, int]] = []
        self._room = len(layout.roots)

    def build(self) -> tuple[kernels.SweepPlan, int, int]:
        placed, closing = self._layout.placed, self._layout.closing
        steps, leading = np.zeros(len(placed) + len(closing), dtype=kernels.STEP), dict[int, Sparse]()
        steps["rows"] = NONE
        for depth, role in enumerate((*placed, *(roles[0] for roles in closing))):
            step, twins = steps[depth], self._twins[role]
            self._describe(step, role, placed[:depth])
            if depth and twins not in self._last_cut:
                leading[depth] = self._lead_to(step, role)
            if depth < len(placed):
                step["first_cut"] = len(self._cuts)
                self._place(depth, role)
                step["end_of_cuts"] = len(self._cuts)
        first_row, offsets, columns = pack([*(cut[0] for cut in self._cuts), *leading.values()])
        for depth, matrix in leading.items():
            steps["rows"][depth] = first_row[matrix]
        cuts = np.array([(first_row[matrix], *rest, NONE) for matrix, *rest in self._cuts], dtype=kernels.CUT)
        marks = 0
        for narrowed in cuts["previous"][cuts["previous"] != NONE]:
            cuts["marks"][narrowed], marks = marks, marks + self._cuts[narrowed][0].width
        longest = max(int(matrix.row_sizes.max(initial=0)) for matrix in first_row)
        binomials = _binomials(max(map(len, closing)), longest)
        return kernels.SweepPlan(steps, cuts, offsets, columns, binomials), self._room, marks

    def _describe(self, step: np.void, role: str, earlier: Roles) -> None:
        motif, twins = self._motif, self._twins[role]
        step["cut"], step["floor"] = self._last_cut.get(twins, NONE), self._floors.get(twins, NONE)
        step["needed"] = self._waiting[twins]
        step["differs"] = sum(
            1 << depth
            for depth, other in enumerate(earlier)
            if motif.types[other] == motif.types[role] and other not in motif.links[role] and other not in twins
        )
        step["is_credited"] = role in self._layout.symmetry.orbits[motif.target]
        step["is_linked"] = motif.types[role] == motif.target_type
        linked = (depth for depth, other in enumerate(earlier) if motif.types[other] == motif.target_type)
        step["partner"] = max(linked, default=NONE)

    def _lead_to(self, step: np.void, role: str) -> Sparse:
        beside = (other for other in self._motif.links[role] if self._twins[other] in self._last_cut)
        through = max(beside, key=lambda other: self._waiting[self._twins[other]])
        matrix = self._layout.numbering.between(through, role)
        step["cut"], step["needed"] = self._last_cut[self._twins[through]], self._waiting[self._twins[through]]
        step["start"] = self._reserve(matrix.width)
        return matrix

    def _place(self, depth: int, role: str) -> None:
        self._waiting[self._twins[role]] -= 1
        self._floors[self._twins[role]] = depth
        beside = {self._twins[other]: other for other in self._motif.links[role] if self._waiting[self._twins[other]]}
        # Those that narrow a list come first, since they are the likeliest to fail.
        for twins in sorted(beside, key=lambda twins: twins not in self._last_cut):
            matrix, previous = self._layout.numbering.between(role, beside[twins]), self._last_cut.get(twins, NONE)
            self._last_cut[twins], start = len(self._cuts), self._reserve(int(matrix.row_sizes.max(initial=0)))
            self._cuts.append((matrix, previous, self._floors.get(twins, NONE), self._waiting[twins], start))

    def _reserve(self, length: int) -> int:
        """Reserve room in `lists`, with one spare slot since the kernel writes a vertex before it tests it."""
        start, self._room = self._room, self._room + length + 1
        return start


def _binomials(most_chosen: int, most_offered: int) -> IntArray:
    exact = np.ones((most_chosen + 1, most_offered + 1), dtype=np.int64)
    rough = exact.astype(np.float64)  # which shows where `exact` has overflowed
    for table, chosen in product((exact, rough), range(1, most_chosen + 1)):
        table[chosen] = np.cumsum(table[chosen - 1]) - table[chosen - 1]
    return np.where(rough < kernels.LARGEST_COUNT, exact, kernels.LARGEST_COUNT)
