"""What a matrix expression will cost, judged from its row sizes without computing it.

Costs are in multiply-adds. They only choose between exact plans, so a poor estimate costs time and
never changes an answer. Single precision is enough, and halves what a large graph's estimates hold.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from math import inf

import numpy as np

from ifcs.engine.algebra.expressions import Algebra, Edges, Matrix, Parallel, Product
from ifcs.engine.runtime.kernel import Array
from ifcs.system.caching import cached_property

COST_OF_NEW_ENTRY = 6
COST_OF_LOOKUP = 12
COST_OF_CALL = 20_000


@dataclass(frozen=True, eq=False)
class Estimate:
    pattern: Matrix
    width: int
    row_sizes: Array
    row_work: Array  # multiply-adds of the last operation alone
    parts: tuple[Estimate, ...] = ()
    _reached: dict[Matrix, Array] = field(default_factory=dict)

    @cached_property
    def size(self) -> float:
        return float(self.row_sizes.sum())

    @cached_property
    def work(self) -> float:
        return float(self.row_work.sum())

    @cached_property
    def typical_row(self) -> float:
        """The expected size of the row that holds a randomly chosen entry."""
        return float(np.square(self.row_sizes).sum()) / max(self.size, 1)

    def reaching(self, other: Estimate) -> Array:
        """For each row, about how many entries `other` has in the rows that its columns name."""
        if isinstance(self.pattern, Parallel):
            return self.parts[0].reaching(other)
        if isinstance(other.pattern, Parallel):
            return self.reaching(other.parts[0])
        if other.pattern not in self._reached:
            if isinstance(self.pattern, Product):
                left, right = self.parts
                self._reached[other.pattern] = left.gather(right.reaching(other)) * self._distinct_share
            else:
                self._reached[other.pattern] = self.gather(other.row_sizes)
        return self._reached[other.pattern]

    def gather(self, amounts: Array) -> Array:
        """Estimate, for each row, the sum of `amounts` over its columns."""
        if isinstance(self.pattern, Edges):
            return self.pattern.matrix.gather(amounts)
        if isinstance(self.pattern, Parallel):
            return self.parts[0].gather(amounts)
        left, right = self.parts
        return np.asarray(left.gather(right.gather(amounts)) * self._distinct_share)

    @cached_property
    def _distinct_share(self) -> Array:
        return _distinct_share(self.row_work, self.width)


def _distinct_share(walks: Array, width: int) -> Array:
    """Estimate each row's entries per walk. Walks that end on the same column merge into one entry."""
    share = walks + width
    return np.asarray(np.divide(width, share, out=share))


class Estimator:
    """Estimates sizes and costs. No matrix of more than `most_entries` entries may be stored whole."""

    def __init__(self, algebra: Algebra, most_entries: float) -> None:
        self.algebra = algebra
        self.most_entries = most_entries
        self._estimates: dict[Matrix, Estimate] = {}
        self._costs: dict[Matrix, float] = {}
        self._masked_works: dict[tuple[Matrix, Matrix], tuple[float, float]] = {}

    def __call__(self, matrix: Matrix) -> Estimate:
        pattern = self.algebra.pattern(matrix)
        if pattern not in self._estimates:
            self._estimates[pattern] = self._estimate(pattern)
        return self._estimates[pattern]

    def mask_first(self, matrix: Parallel) -> list[Matrix]:
        """Return the parts, sparsest first. The first is the *mask*: the rest are computed only at its entries."""
        return sorted(matrix.parts, key=lambda part: self(part).size)

    def streaming_cost(self, matrix: Matrix) -> float:
        """Estimate the cost of computing the rows block by block. It is infinite if an operand is too big to store."""
        pattern = self.algebra.pattern(matrix)
        if pattern not in self._costs:
            self._costs[pattern] = self._streaming_cost(pattern)
        return self._costs[pattern]

    def least_cost(self, matrix: Matrix) -> float:
        return min(self.streaming_cost(matrix), self.streaming_cost(self.algebra.transpose(matrix)))

    def storing_cost(self, matrix: Matrix) -> float:
        if isinstance(matrix, Edges):
            return 0
        size = self(matrix).size
        return inf if size > self.most_entries else self.least_cost(matrix) + 2 * size

    def _estimate(self, pattern: Matrix) -> Estimate:
        if isinstance(pattern, Edges):
            sizes = pattern.matrix.row_sizes.astype(np.float32)
            return Estimate(pattern, pattern.matrix.width, sizes, sizes)
        if isinstance(pattern, Parallel):
            mask = self(self.mask_first(pattern)[0])
            return Estimate(pattern, mask.width, mask.row_sizes, mask.row_sizes, (mask,))
        left, right = self(pattern.left), self(pattern.right)
        work = left.reaching(right)
        sizes = _distinct_share(work, right.width)
        return Estimate(pattern, right.width, np.multiply(sizes, work, out=sizes), work, (left, right))

    def _streaming_cost(self, pattern: Matrix) -> float:
        if isinstance(pattern, Edges):
            return 0
        if isinstance(pattern, Product):
            own = 2 * self(pattern).work + COST_OF_NEW_ENTRY * self(pattern).size
            return self._operands_cost(pattern) + own + COST_OF_CALL
        mask, *others = self.mask_first(pattern)
        return self.streaming_cost(mask) + sum(self._masked_cost(mask, other) for other in others)

    def _operands_cost(self, product: Product) -> float:
        return self.streaming_cost(product.left) + self.storing_cost(product.right)

    def _masked_cost(self, mask: Matrix, other: Matrix) -> float:
        own = 2 * self(mask).size + COST_OF_CALL
        if other is mask or not isinstance(other, Product):
            return own + self(other).size
        shares_left = self.streaming_cost(mask) if other.left is mask else 0
        return (
            self._operands_cost(other) - (shares_left if shares_left < inf else 0) + min(self.works(mask, other)) + own
        )

    def is_pulled(self, mask: Matrix, product: Product) -> bool:
        pushing, pulling = self.works(mask, product)
        return pulling < pushing

    def works(self, mask: Matrix, product: Product) -> tuple[float, float]:
        """Estimate the work of a masked product both ways: *pushed* along right's rows, *pulled* along its columns."""
        key = (self.algebra.pattern(mask), self.algebra.pattern(product))
        if key not in self._masked_works:
            pulling = float(self._pulling(mask, product).sum()) if isinstance(product.right, Edges) else inf
            self._masked_works[key] = float(self._pushing(mask, product).sum()), pulling
        return self._masked_works[key]

    def masked_row_work(self, mask: Matrix, product: Product) -> Array:
        """Estimate each row's work in a masked product, by the cheaper of pushing and pulling."""
        return self._pulling(mask, product) if self.is_pulled(mask, product) else self._pushing(mask, product)

    def _pushing(self, mask: Matrix, product: Product) -> Array:
        if not isinstance(product.right, Edges):
            return self(product).row_work
        searching = COST_OF_LOOKUP * self(product.left).row_sizes * self(mask).row_sizes  # binary search in sorted rows
        return np.asarray(np.minimum(self(product).row_work, searching))

    def _pulling(self, mask: Matrix, product: Product) -> Array:
        back = self(self.algebra.transpose(product.right))
        return np.asarray(2 * self(product.left).row_sizes + self(mask).reaching(back))
