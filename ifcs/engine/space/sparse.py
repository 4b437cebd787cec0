"""The engine's sparse matrix."""

from __future__ import annotations

import numpy as np

from ifcs.engine.runtime.kernel import Array
from ifcs.engine.space import pattern_kernels
from ifcs.model.adjacency import Adjacency, Mask
from ifcs.system.caching import cached_property


class Sparse:
    """A matrix of ones in compressed sparse row (CSR) form, with every row sorted."""

    def __init__(self, offsets: Array, columns: Array, width: int) -> None:
        self.offsets = offsets
        self.columns = columns
        self.width = width

    @property
    def height(self) -> int:
        return len(self.offsets) - 1

    @property
    def size(self) -> int:
        return len(self.columns)

    @cached_property
    def row_sizes(self) -> Array:
        return self.offsets[1:] - self.offsets[:-1]

    @property
    def pattern(self) -> pattern_kernels.Pattern:
        return self.offsets, self.columns

    def pattern_where(self, kept: Mask) -> Sparse:
        """Return the entries that `kept` marks."""
        found = Adjacency(self.offsets, self.columns).where(kept)
        return Sparse(found.offsets, found.neighbours, self.width)

    def transposed(self) -> Sparse:
        return Sparse(*pattern_kernels.transpose(*self.pattern, self.width), self.height)

    @cached_property
    def kept_transpose(self) -> Sparse:
        return self.transposed()

    def keep_supported(self, rows: Mask, wanted: Mask, needed: int) -> int:
        """Semi-join: clear each of `rows` with fewer than `needed` columns in `wanted`. Return the number cleared."""
        before = np.count_nonzero(rows)
        if wanted.all():
            rows &= self.row_sizes >= needed
        else:
            pattern_kernels.keep_supported(*self.pattern, rows.nonzero()[0], rows, wanted, needed)
        return int(before - np.count_nonzero(rows))

    def intersection(self, other: Sparse) -> Sparse:
        return Sparse(*pattern_kernels.intersect(self.offsets, self.columns, other.offsets, other.columns), self.width)

    def gather(self, amounts: Array) -> Array:
        return pattern_kernels.gather(self.offsets, self.columns, amounts)

    def same_entries(self, other: Sparse) -> bool:
        return (
            (self.size, self.width) == (other.size, other.width)
            and np.array_equal(self.offsets, other.offsets)
            and np.array_equal(self.columns, other.columns)
        )
