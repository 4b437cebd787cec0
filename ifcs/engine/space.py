"""The part of the graph that one query can touch: candidates by role, and a matrix for each kind of link."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from functools import reduce

import numpy as np

from ifcs.engine import pattern_kernels
from ifcs.engine.sparse import Sparse
from ifcs.model.adjacency import IntArray, Mask
from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.motif.matching import link_matrix
from ifcs.motif.motif import Link, Motif

# Filtering only saves work, and the last few candidates of a long chain are not worth a round each.
MOST_FILTER_ROUNDS = 12
WORTH_COMPACTING = 0.9

# The type of the rows, the link, and the type of the columns.
MatrixKey = tuple[str, Link, str]


def reverse(link: Link) -> Link:
    return frozenset((direction.opposite, relation) for direction, relation in link)


class Space:
    """`vertices[type]` holds graph numbers; a position in it is the engine's number for that vertex."""

    def __init__(
        self,
        motif: Motif,
        vertices: Mapping[str, IntArray],
        allowed: dict[str, Mask],
        matrices: dict[MatrixKey, Sparse],
    ) -> None:
        self.motif = motif
        self.vertices = vertices
        self.allowed = allowed
        self._matrices = matrices  # one for each single direction and relation; the rest derive from them
        self._derived: dict[MatrixKey, Sparse] = {}

    @classmethod
    def of(cls, graph: Graph, motif: Motif, control: Control) -> Space:
        """Every vertex of the right type is a candidate."""
        runs = {name: graph.vertices_of(name) for name in motif.types.values()}
        matrices: dict[MatrixKey, Sparse] = {}
        for edge in motif.edges:
            control.checkpoint()
            tail, head = motif.types[edge.source], motif.types[edge.target]
            link = frozenset({(edge.direction_from(edge.source), edge.relation)})
            if (tail, link, head) not in matrices and (head, reverse(link), tail) not in matrices:
                found = link_matrix(graph, tail, link, head)
                matrices[tail, link, head] = Sparse(found.offsets, found.neighbours, len(runs[head]))
        vertices = {name: np.arange(run.start, run.stop) for name, run in runs.items()}
        allowed = {role: np.ones(len(runs[name]), dtype=np.bool_) for role, name in motif.types.items()}
        return cls(motif, vertices, allowed, matrices)

    @property
    def targets(self) -> IntArray:
        """The candidates of the target."""
        return np.flatnonzero(self.allowed[self.motif.target])

    def size(self, type_name: str) -> int:
        return len(self.vertices[type_name])

    def between(self, role: str, other: str) -> Sparse:
        return self.matrix(self.motif.types[role], self.motif.links[role][other], self.motif.types[other])

    def matrix(self, row_type: str, link: Link, column_type: str) -> Sparse:
        key = (row_type, link, column_type)
        found = self._matrices.get(key) or self._derived.get(key)
        if found is None:
            if len(link) == 1:
                found = self._matrices[column_type, reverse(link), row_type].transposed()
            else:
                parts = [self.matrix(row_type, frozenset({part}), column_type) for part in link]
                found = reduce(Sparse.intersection, parts)
            self._derived[key] = found
        return found

    def within(self, candidates: Mapping[str, Collection[int]]) -> Space:
        """Allow, in place, only these graph vertices in these roles."""
        for role, vertices in candidates.items():
            self.allowed[role] &= np.isin(self.vertices[self.motif.types[role]], list(vertices))
        return self

    def keep_targets(self, kept: Mask) -> None:
        """Delete the other vertices of the target type, from every role."""
        for role in (self.motif.target, *self.motif.peers):
            self.allowed[role] &= kept

    def filtered(self, control: Control, cascade: bool = True) -> Space:
        """Drop, in place, candidates that lack enough candidate neighbours (NLF and semi-joins in one).

        With `cascade`, a vertex that cannot be the target is dropped from the other roles too.
        """
        motif = self.motif
        for sweep in range(MOST_FILTER_ROUNDS):
            cleared = 0
            for role in motif.order if sweep % 2 else reversed(motif.order):
                control.checkpoint()
                for matrix, wanted, needed in self._demands(role):
                    mine = self.allowed[role]
                    cleared += pattern_kernels.keep_supported(matrix.offsets, matrix.columns, mine, wanted, needed)
            if cascade:
                self.keep_targets(self.allowed[motif.target])
            if not cleared and sweep:
                break
        return self

    def compacted(self) -> Space:
        """Without the vertices that no role allows, unless they are too few to matter."""
        used = {name: np.zeros(self.size(name), dtype=np.bool_) for name in self.vertices}
        for role, name in self.motif.types.items():
            used[name] |= self.allowed[role]
        target_type = self.motif.target_type
        rows = {name: np.flatnonzero(mask) for name, mask in used.items()}
        # Counting relies on there being no dead vertex of the target type.
        if all(len(rows[name]) >= len(used[name]) * (1 if name == target_type else WORTH_COMPACTING) for name in used):
            return self
        renumbered = {name: np.where(mask, np.cumsum(mask) - 1, -1).astype(np.int32) for name, mask in used.items()}
        matrices = {
            (tail, link, head): Sparse(
                *pattern_kernels.restrict(matrix.offsets, matrix.columns, rows[tail], renumbered[head]), len(rows[head])
            )
            for (tail, link, head), matrix in self._matrices.items()
        }
        vertices = {name: self.vertices[name][kept] for name, kept in rows.items()}
        allowed = {role: self.allowed[role][rows[name]] for role, name in self.motif.types.items()}
        return Space(self.motif, vertices, allowed, matrices)

    def _demands(self, role: str) -> Iterator[tuple[Sparse, Mask, int]]:
        """Each neighbouring role needs one candidate; roles that are linked alike need as many as they are."""
        alike: dict[Sparse, list[Mask]] = {}
        for other in self.motif.links[role]:
            alike.setdefault(self.between(role, other), []).append(self.allowed[other])
        for matrix, masks in alike.items():
            for mask in masks:
                yield matrix, mask, 1
            if len(masks) > 1:
                yield matrix, reduce(np.logical_or, masks), len(masks)
