"""What pattern_kernels.py does, in numpy alone. It is several times slower, and needs no compiler."""

import numpy as np

from ifcs.engine.runtime.kernel import Array
from ifcs.model.adjacency import Adjacency, places_in_runs


def transpose(offsets: Array, columns: Array, width: int) -> tuple[Array, Array]:
    turned = Adjacency(offsets, columns).reversed(width)
    return turned.offsets, turned.neighbours


def intersect(offsets: Array, columns: Array, other_offsets: Array, others: Array) -> tuple[Array, Array]:
    common = Adjacency(offsets, columns).intersection(Adjacency(other_offsets, others))
    return common.offsets, common.neighbours


def restrict(offsets: Array, columns: Array, rows: Array, new_column: Array) -> tuple[Array, Array]:
    sizes = offsets[rows + 1] - offsets[rows]
    renumbered = new_column[columns[places_in_runs(offsets[rows], sizes)]]
    kept = Adjacency(np.append(0, np.cumsum(sizes)), renumbered).where(renumbered >= 0)
    return kept.offsets, kept.neighbours


def keep_supported(offsets: Array, columns: Array, rows: Array, kept: Array, wanted: Array, needed: int) -> None:
    kept[rows] = _row_sums(offsets, wanted[columns])[rows] >= needed


def only_column(offsets: Array, columns: Array, rows: Array, wanted: Array) -> Array:
    is_wanted = wanted[columns]
    return np.where(_row_sums(offsets, is_wanted) == 1, _row_sums(offsets, columns * is_wanted), -1)[rows]


def gather(offsets: Array, columns: Array, amounts: Array) -> Array:
    sums = np.zeros(len(offsets) - 1, amounts.dtype)
    np.add.at(sums, Adjacency(offsets, columns).sources(), amounts[columns])
    return sums


def _row_sums(offsets: Array, entries: Array) -> Array:
    return np.diff(np.append(0, np.cumsum(entries))[offsets])
