"""Compute a matrix product only at a mask's entries, each from the shorter of its row and its column.

That is the bound of Chiba and Nishizeki for triangles: a hub costs no more than its small neighbour.
"""

from threading import Event

import numpy as np

from ifcs.engine.algebra import algebra_kernels as kernels
from ifcs.engine.runtime.kernel import Array
from ifcs.engine.runtime.warm_up import PULLING
from ifcs.engine.runtime.workers import map_blocks, runs_of_work
from ifcs.engine.space.sparse import Sparse
from ifcs.model.control import Control

WORK_OF_BLOCK = 4_000_000
WORK_OF_ENTRY = 20  # to assign a mask entry to its row or its column, and to put its value back


class Sampling:
    """The product left · diag(weights) · right at the entries of `mask`. `back` is the transpose of right."""

    def __init__(self, mask: Sparse, left: Sparse, back: Sparse) -> None:
        self._mask, self._left, self._back = mask, left, back
        self._row_sizes, self._column_sizes = np.repeat(left.row_sizes, mask.row_sizes), back.row_sizes[mask.columns]
        self.work = int(np.minimum(self._row_sizes, self._column_sizes).sum()) + WORK_OF_ENTRY * mask.size

    def product(self, weights: Array, modulus: np.uint64, control: Control) -> Sparse:
        """Return the product as a matrix with the mask's entries, in the same order."""
        PULLING.wait(control)
        by_column = self._column_sizes <= self._row_sizes
        values = np.empty(self._mask.size, dtype=np.uint64)
        values[by_column] = _pulled(
            self._mask.pattern_where(by_column), self._left, weights, self._back, modulus, control
        )
        turned = (
            self._mask.pattern_where(~by_column).with_values(np.flatnonzero(~by_column).view(np.uint64)).transposed()
        )
        values[turned.values] = _pulled(turned.with_values(None), self._back, weights, self._left, modulus, control)
        return self._mask.with_values(values)


def _pulled(mask: Sparse, left: Sparse, weights: Array, back: Sparse, modulus: np.uint64, control: Control) -> Array:
    def pull(rows: range, _stop: Event) -> Array:
        wanted, own = mask.rows(rows).arrays, left.rows(rows).arrays
        return kernels.multiply_pulled(wanted, own, weights, back.arrays, np.zeros(back.width, np.uint64), modulus)

    blocks = runs_of_work(mask.gather(back.row_sizes.astype(np.float64)) + left.row_sizes, WORK_OF_BLOCK)
    return np.concatenate(map_blocks(pull, blocks, control))
