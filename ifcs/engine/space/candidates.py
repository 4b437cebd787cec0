"""The part of the graph that one query can touch: candidates by role, and a matrix for each kind of link."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ifcs.engine.runtime.kernel import Array
from ifcs.engine.space import pattern_kernels
from ifcs.engine.space.links import MatrixKey, matrix_of
from ifcs.engine.space.sparse import Sparse
from ifcs.model.adjacency import Direction, IntArray, Mask
from ifcs.model.column import MISSING
from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.motif.edge import EdgeKind, Link, reverse
from ifcs.motif.edge_pairs import RowTest, row_tests
from ifcs.motif.matching import RankTest, rank_tests, role_masks
from ifcs.motif.motif import Motif

# Filtering only saves work, and the last few candidates of a long chain are not worth a round each.
MOST_FILTER_ROUNDS, SHARE_WORTH_A_ROUND = 12, 0.002
EARLY_ROUNDS, LEAST_WORTH_A_LATE_ROUND = 3, 100
WORTH_COMPACTING, SHARE_WELL_FILLED = 0.9, 0.5
LEAST_WORTH_LEAVING, SHARE_WORTH_LEAVING = 50_000, 0.04  # a compacted space of ten roles has a share of 0.09 or more

Side = tuple[Sparse, str]  # the matrix that leads to a neighbouring role, and that role


class Counted(NamedTuple):
    """The level and the community label of every vertex of the target's type. One community has one label."""

    levels: Array
    labels: IntArray


class Space:
    """A query's candidates and matrices. The engine numbers a vertex by its index in `vertices[type]`."""

    def __init__(
        self,
        motif: Motif,
        vertices: Mapping[str, IntArray],
        allowed: dict[str, Mask],
        matrices: dict[MatrixKey, Sparse],
        meeting: Mapping[str, Mask],
        tests: Sequence[RankTest],
    ) -> None:
        self.motif = motif
        self.has_cycle = sum(map(len, motif.links.values())) >= 2 * len(motif.types)
        self.vertices = vertices
        self.meeting = meeting  # by role, the vertices that meet its conditions
        self.allowed = allowed  # of those, the ones not yet ruled out
        self.tests = tests
        self._matrices = matrices  # one for each single direction and kind of edge; the rest derive from them
        self._derived: dict[MatrixKey, Sparse] = {}

    @classmethod
    def of(cls, graph: Graph, motif: Motif, control: Control) -> Space:
        """Build a space in which every vertex of the right type that meets a role's conditions is a candidate."""
        runs = {name: graph.vertices_of(name) for name in motif.types.values()}
        matrices: dict[MatrixKey, Sparse] = {}
        for edge in (*motif.edges, *motif.forbidden):
            control.checkpoint()
            tail, link, head = motif.types[edge.source], edge.link_from(edge.source), motif.types[edge.target]
            if (tail, link, head) not in matrices and (head, reverse(link), tail) not in matrices:
                matrices[tail, link, head] = matrix_of(graph, (tail, link, head), control)
        vertices = {name: np.arange(run.start, run.stop) for name, run in runs.items()}
        tests = rank_tests(graph, motif, control)
        meeting = role_masks(graph, motif, tests, control)
        tests += row_tests(graph, motif.pattern)
        return cls(motif, vertices, {role: mask.copy() for role, mask in meeting.items()}, matrices, meeting, tests)

    @property
    def targets(self) -> IntArray:
        """The candidates of the target."""
        return np.flatnonzero(self.allowed[self.motif.target])

    @property
    def edge_count(self) -> int:
        return sum(matrix.size for matrix in self._matrices.values())

    def size(self, type_name: str) -> int:
        return len(self.vertices[type_name])

    def between(self, role: str, other: str) -> Sparse:
        return self.matrix(self.motif.types[role], self.motif.links[role][other], self.motif.types[other])

    def matrix(self, row_type: str, link: Link, column_type: str) -> Sparse:
        key = (row_type, link, column_type)
        found = self._matrices.get(key) or self._derived.get(key)
        if found is None:
            if len(link) == 1:
                found = self._matrices[column_type, reverse(link), row_type].kept_transpose
            else:
                parts = [self.matrix(row_type, frozenset({part}), column_type) for part in link]
                found = reduce(Sparse.intersection, parts)
            self._derived[key] = found
        return found

    def value_links(self, test: RankTest) -> tuple[str, Link, Link]:
        """Turn the values that `test` compares into a vertex type. Return it, and the link to it from each role.

        A vertex has one value, so the two roles share a neighbour of that type exactly when their values are equal.
        """
        own, other = test.spans.first, test.other_spans.first
        sides = [(self.motif.types[test.role], own), (self.motif.types[test.other_role], other)]
        values = np.intersect1d(own, other)
        values, value_type, links = values[values != MISSING], f"\0values {self.tests.index(test)}", []
        is_symmetric = sides[0][0] == sides[1][0] and np.array_equal(own, other)
        for side, (type_name, ranks) in enumerate(sides):
            links.append(frozenset({(Direction.OUT, EdgeKind(frozenset({str(0 if is_symmetric else side)})))}))
            has_value = np.isin(ranks, values)
            offsets = np.concatenate([[0], np.cumsum(has_value)])
            matrix = Sparse(offsets, values.searchsorted(ranks[has_value]).astype(np.int32), max(len(values), 1))
            self._derived[type_name, links[-1], value_type] = matrix
            self._derived[value_type, reverse(links[-1]), type_name] = matrix.transposed()
        return value_type, links[0], links[1]

    def within(self, candidates: Mapping[str, Collection[int]]) -> Space:
        """Allow, in place, only these graph vertices in these roles."""
        for role, vertices in candidates.items():
            self.allowed[role] &= np.isin(self.vertices[self.motif.types[role]], list(vertices))
        return self

    def among(self, vertices: Collection[int]) -> Space:
        """Allow, in place, only these graph vertices as the target and its peers."""
        return self.within(dict.fromkeys((self.motif.target, *self.motif.peers), vertices))

    def copy(self, target: str | None = None) -> Space:
        """Return a copy that can be narrowed independently, optionally with another role as its target."""
        motif = self.motif if target is None else self.motif.with_target(target)
        allowed = {role: mask.copy() for role, mask in self.allowed.items()}
        other = Space(motif, self.vertices, allowed, self._matrices, self.meeting, self.tests)
        other._derived = self._derived
        return other

    def with_one(self, role: str, vertex: int) -> Space:
        """Return a copy in which a role has a further condition: to be this vertex."""
        other = self.copy()
        other.allowed[role] &= np.arange(len(other.allowed[role])) == vertex
        other.meeting = {**self.meeting, role: other.allowed[role].copy()}
        return other

    def keep_targets(self, kept: Mask) -> None:
        """Delete the target-type vertices that are not `kept`, from the target and all its peers."""
        for role in (self.motif.target, *self.motif.peers):
            self.allowed[role] &= kept

    def filtered(self, control: Control, cascade: bool = True) -> Space:
        """Drop, in place, candidates that lack enough candidate neighbours (neighbour-label filter and semi-joins).

        With `cascade`, a vertex that cannot be the target is dropped from the other roles too.
        """
        for _ in self._filter_rounds(control, cascade):
            pass
        return self

    def narrowed(self, control: Control, loosely: bool = False) -> Space:
        """Filter and compact the space. Once few candidates are left, the remaining rounds run on a compacted copy.

        `loosely` is for a caller who compacts later anyway: a tree's space that is still well filled stays as it is.
        """
        room = sum(map(len, self.allowed.values()))
        for left in self._filter_rounds(control, cascade=True):
            if room > LEAST_WORTH_LEAVING and left < SHARE_WORTH_LEAVING * room:
                return self.compacted().narrowed(control)
        is_filled = len(self.targets) > SHARE_WELL_FILLED * self.size(self.motif.target_type)
        return self if loosely and is_filled and not self.has_cycle else self.compacted()

    def _filter_rounds(self, control: Control, cascade: bool) -> Iterator[int]:
        """Run rounds of semi-joins, and yield the number of candidates left after each one that calls for another."""
        motif, alike, met = self.motif, self.filtered_alike(), set[tuple[str, int, int]]()
        neighbours = {role: self._linked_alike(role) for role in alike}
        rivals = {role: self._rivals(role) if self.has_cycle else [] for role in alike}
        for sweep in range(MOST_FILTER_ROUNDS):
            cleared = 0
            for role in alike if sweep % 2 else reversed(alike):
                control.checkpoint()
                for at, (matrix, wanted, needed) in enumerate(_demands(neighbours[role])):
                    # Masks only shrink, so a mask of the same size as before is unchanged, and needs no second check.
                    if needed and (demand := (role, at, int(np.count_nonzero(wanted)))) not in met:
                        met.add(demand)
                        cleared += matrix.keep_supported(self.allowed[role], wanted, needed)
                cleared += sum(self._keep_apart(role, *pair) for pair in rivals[role]) if sweep else 0
                for other in alike[role]:
                    self.allowed[other] &= self.allowed[role]
                if cascade and role == motif.target:
                    self.keep_targets(self.allowed[role])
            left = sum(int(np.count_nonzero(mask)) for mask in self.allowed.values())
            least = 0 if sweep < EARLY_ROUNDS else LEAST_WORTH_A_LATE_ROUND
            if sweep and cleared <= max(SHARE_WORTH_A_ROUND * left, least):
                return
            yield left

    def filtered_alike(self) -> dict[str, list[str]]:
        """Group the roles that have the same links and candidates: the first of each group, with the later ones."""
        motif, groups = self.motif, dict[str, list[str]]()
        for role in motif.order:
            for first, others in groups.items():
                is_alike = (motif.types[first], motif.links[first]) == (motif.types[role], motif.links[role])
                if is_alike and np.array_equal(self.allowed[first], self.allowed[role]):
                    others.append(role)
                    break
            else:
                groups[role] = []
        return groups

    def compacted(self) -> Space:
        """Return the space renumbered without the vertices that no role allows, unless they are too few to matter."""
        used = {name: np.zeros(self.size(name), dtype=np.bool_) for name in self.vertices}
        for role, name in self.motif.types.items():
            used[name] |= self.allowed[role]
        target_type = self.motif.target_type
        # The target type is always compacted, since counting assumes that none of its vertices is ruled out.
        for name, mask in used.items():
            if name != target_type and np.count_nonzero(mask) >= WORTH_COMPACTING * len(mask):
                mask.fill(True)
        if all(mask.all() for mask in used.values()):
            return self
        rows = {name: np.flatnonzero(mask) for name, mask in used.items()}
        renumbered = {name: _places(rows[name], self.size(name)) for name in used}
        matrices = {
            (tail, link, head): matrix
            if (len(rows[tail]), len(rows[head])) == (matrix.height, matrix.width)
            else Sparse(*pattern_kernels.restrict(*matrix.pattern, rows[tail], renumbered[head]), len(rows[head]))
            for (tail, link, head), matrix in self._matrices.items()
        }
        vertices = {name: self.vertices[name][kept] for name, kept in rows.items()}
        of_role = {role: rows[name] for role, name in self.motif.types.items()}
        allowed, meeting = (
            {role: masks[role][of_role[role]] for role in masks} for masks in (self.allowed, self.meeting)
        )
        tests = [
            test
            if isinstance(test, RowTest)
            else replace(
                test, spans=test.spans[of_role[test.role]], other_spans=test.other_spans[of_role[test.other_role]]
            )
            for test in self.tests
        ]
        return Space(self.motif, vertices, allowed, matrices, meeting, tests)

    def _linked_alike(self, role: str) -> dict[Sparse, list[Mask]]:
        """The candidates of the neighbouring roles, by the matrix that leads to them."""
        alike: dict[Sparse, list[Mask]] = {}
        for other in self.motif.links[role]:
            alike.setdefault(self.between(role, other), []).append(self.allowed[other])
        return alike

    def _rivals(self, role: str) -> list[tuple[Side, Side]]:
        """List the *rivals*: pairs of neighbouring roles that have one type and different links to `role`."""
        types, sides = self.motif.types, {self.between(role, other): other for other in self.motif.links[role]}
        return [(one, other) for one, other in combinations(sides.items(), 2) if types[one[1]] == types[other[1]]]

    def _keep_apart(self, role: str, one: Side, other: Side) -> int:
        """Drop and count the candidates whose only neighbour for two rival roles is one and the same vertex."""
        rows = self.allowed[role].nonzero()[0]
        only = pattern_kernels.only_column(*one[0].pattern, rows, self.allowed[one[1]])
        rows, only = rows[only >= 0], only[only >= 0]
        lacking = rows[only == pattern_kernels.only_column(*other[0].pattern, rows, self.allowed[other[1]])]
        self.allowed[role][lacking] = False
        return len(lacking)


def _demands(neighbours: Mapping[Sparse, list[Mask]]) -> Iterator[tuple[Sparse, Mask, int]]:
    """Yield (matrix, candidates, neighbours needed). k roles that share a matrix need k neighbours among them."""
    for matrix, masks in neighbours.items():
        yield matrix, (either := reduce(np.logical_or, masks)), len(masks)
        for mask in masks if len(masks) > 1 else ():
            yield matrix, mask, 1 if np.count_nonzero(mask) < np.count_nonzero(either) else 0


def _places(kept: IntArray, size: int) -> IntArray:
    """Each vertex's place among those kept, or -1."""
    places = np.full(size, -1, dtype=np.int32)
    places[kept] = np.arange(len(kept), dtype=np.int32)
    return places
