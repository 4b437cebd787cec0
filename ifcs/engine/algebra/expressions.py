"""Homomorphism counts as expressions over sparse matrices.

`Algebra` makes each distinct expression once, so equal parts of different terms are one object and
are computed once.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, TypeVar, cast

from ifcs.engine.space.sparse import Sparse
from ifcs.model.adjacency import Mask


@dataclass(frozen=True, eq=False)
class Node:
    serial: int  # order of making, which gives sets of nodes one fixed order


@dataclass(frozen=True, eq=False)
class Edges(Node):
    """A matrix of the graph itself."""

    matrix: Sparse = field(repr=False)


@dataclass(frozen=True, eq=False)
class Product(Node):
    """left · diag(weight) · right: the walks through an eliminated vertex."""

    left: Matrix
    weight: Weight
    right: Matrix


@dataclass(frozen=True, eq=False)
class Parallel(Node):
    """The entrywise product of matrices between the same two vertices."""

    parts: tuple[Matrix, ...]


@dataclass(frozen=True, eq=False)
class RowSums(Node):
    """matrix · weight: a leaf folded into its neighbour."""

    matrix: Matrix
    weight: Weight


@dataclass(frozen=True, eq=False)
class Join(Node):
    """The weighted homomorphism count of a core that elimination cannot reduce, for each image of vertex 0."""

    weights: tuple[Weight, ...]
    edges: tuple[tuple[int, int, Matrix], ...]  # (earlier, later, matrix)


@dataclass(frozen=True, eq=False)
class Passing(Node):
    """One for each vertex that meets a role's conditions, and zero for the others."""

    mask: Mask = field(repr=False)


Matrix = Edges | Product | Parallel
Vector = RowSums | Join | Passing
Weight = tuple[Vector, ...]  # an entrywise product; empty for all ones

Made = TypeVar("Made", bound=Node)


def in_order(nodes: Iterable[Made]) -> tuple[Made, ...]:
    return tuple(sorted(nodes, key=lambda node: node.serial))


def _operands(node: Product | Parallel | RowSums | Join) -> tuple[Matrix | Vector, ...]:
    if isinstance(node, Product):
        return node.left, *node.weight, node.right
    if isinstance(node, RowSums):
        return node.matrix, *node.weight
    if isinstance(node, Join):
        return *chain.from_iterable(node.weights), *(matrix for _, _, matrix in node.edges)
    return node.parts


class Algebra:
    def __init__(self) -> None:
        self._made: dict[Hashable, Any] = {}
        self._edges: dict[Sparse, Edges] = {}
        self._transposes: dict[Matrix, Matrix] = {}
        self._patterns: dict[Matrix, Matrix] = {}

    def make(self, kind: type[Made], *parts: Hashable) -> Made:
        key = (kind, *parts)
        if key not in self._made:
            self._made[key] = kind(len(self._made), *parts)
        return cast(Made, self._made[key])

    def edges(self, matrix: Sparse, transposed: Sparse) -> Edges:
        one, other = self._leaf(matrix), self._leaf(transposed)
        self._transposes[one], self._transposes[other] = other, one
        return one

    def passing(self, role: str, mask: Mask) -> Passing:
        return cast(Passing, self._made.setdefault((Passing, role), Passing(len(self._made), mask)))

    def parallel(self, *matrices: Matrix) -> Parallel:
        parts = [part for matrix in matrices for part in (matrix.parts if isinstance(matrix, Parallel) else [matrix])]
        return self.make(Parallel, in_order(parts))

    def transpose(self, matrix: Matrix) -> Matrix:
        if matrix not in self._transposes:
            if isinstance(matrix, Product):
                left, right = self.transpose(matrix.right), self.transpose(matrix.left)
                self._transposes[matrix] = self.make(Product, left, matrix.weight, right)
            elif isinstance(matrix, Parallel):
                self._transposes[matrix] = self.parallel(*map(self.transpose, matrix.parts))
        return self._transposes[matrix]

    def pattern(self, matrix: Matrix) -> Matrix:
        """Return the expression without its weights, which hardly change where its entries are."""
        if matrix not in self._patterns:
            if isinstance(matrix, Product):
                self._patterns[matrix] = self.make(Product, self.pattern(matrix.left), (), self.pattern(matrix.right))
            elif isinstance(matrix, Parallel):
                self._patterns[matrix] = self.parallel(*map(self.pattern, matrix.parts))
            else:
                return matrix
        return self._patterns[matrix]

    def last_uses(self, terms: Sequence[Weight]) -> list[list[Matrix | Vector]]:
        """List, for each term, the nodes that no later term needs. A matrix and its transpose count as one."""
        last: dict[Matrix | Vector, int] = {}
        for at, term in enumerate(terms):
            waiting: list[Matrix | Vector] = [*term]
            for node in waiting:
                if isinstance(node, Product | Parallel) and last.get(node) != at:
                    last[node] = last[self.transpose(node)] = at
                    waiting += _operands(node)
                elif isinstance(node, RowSums | Join):
                    waiting += () if node in last else _operands(node)
                    last[node] = at
        spent: list[list[Matrix | Vector]] = [[] for _ in terms]
        for node, at in last.items():
            spent[at].append(node)
        return spent

    def _leaf(self, matrix: Sparse) -> Edges:
        """Matrices with the same entries are one leaf, as are both directions of an undirected graph."""
        if matrix not in self._edges:
            equal = next((leaf for leaf in self._edges.values() if leaf.matrix.same_entries(matrix)), None)
            self._edges[matrix] = equal or self.make(Edges, matrix)
        return self._edges[matrix]
