"""Compiled loops over the *pattern* of a sparse matrix: where its entries are.

A matrix is `offsets` (int64, rows + 1) and `columns` (int32): row r has `columns[offsets[r]:offsets[r + 1]]`.
"""

import numpy as np
from numpy import uint32, uint64

from ifcs.engine.runtime.kernel import Array, Kernel, kernel_or
from ifcs.engine.space import plain_patterns

Pattern = tuple[Array, Array]  # offsets and columns


@kernel_or(plain_patterns.transpose)
def transpose(offsets: Array, columns: Array, width: int) -> tuple[Array, Array]:
    """The offsets (width + 1) and columns of the transpose, whose rows come out sorted."""
    next_place = np.zeros(width + 2, np.int64)  # shifted by one, so that it ends as the offsets
    for column in columns:
        next_place[uint32(column + 2)] += 1
    for column in range(width):
        next_place[column + 2] += next_place[column + 1]
    rows = np.empty(len(columns), np.int32)
    for row in range(len(offsets) - 1):
        for at in range(uint64(offsets[row]), uint64(offsets[row + 1])):
            slot = uint32(columns[at] + 1)
            rows[uint64(next_place[slot])] = row
            next_place[slot] += 1
    return next_place[:-1], rows


@Kernel
def transpose_values(columns: Array, values: Array, new_offsets: Array) -> Array:
    """The uint64 `values` (entries) in the order of the transpose, whose offsets are `new_offsets`."""
    next_place, moved = new_offsets.copy(), np.empty(len(values), np.uint64)
    for at in range(len(columns)):
        moved[next_place[columns[at]]] = values[at]
        next_place[columns[at]] += 1
    return moved


@kernel_or(plain_patterns.intersect)
def intersect(offsets: Array, columns: Array, other_offsets: Array, others: Array) -> tuple[Array, Array]:
    """The entries that two matrices of one height, both with sorted rows, have in common."""
    new_offsets, common = np.empty(len(offsets), np.int64), np.empty(len(columns), np.int32)
    new_offsets[0] = size = 0
    for row in range(len(offsets) - 1):
        at, other_at = offsets[row], other_offsets[row]
        while at < offsets[row + 1] and other_at < other_offsets[row + 1]:
            one, other = columns[at], others[other_at]
            if one == other:
                common[size] = one
                size += 1
            at += one <= other
            other_at += other <= one
        new_offsets[row + 1] = size
    return new_offsets, common[:size]


@kernel_or(plain_patterns.restrict)
def restrict(offsets: Array, columns: Array, rows: Array, new_column: Array) -> tuple[Array, Array]:
    """Keep only `rows` (int64), and renumber the columns by `new_column` (int32, width); -1 drops a column."""
    new_offsets, kept = np.empty(len(rows) + 1, np.int64), np.empty(len(columns) + 1, np.int32)
    new_offsets[0] = size = 0
    for new_row in range(len(rows)):
        for at in range(uint64(offsets[rows[new_row]]), uint64(offsets[rows[new_row] + 1])):
            kept[uint64(size)] = column = new_column[uint32(columns[at])]
            size += column >= 0
        new_offsets[new_row + 1] = size
    return new_offsets, kept[:size]


@kernel_or(plain_patterns.keep_supported)
def keep_supported(offsets: Array, columns: Array, rows: Array, kept: Array, wanted: Array, needed: int) -> None:
    """Note in `kept` (height) whether each of `rows` has `needed` columns in the mask `wanted` (width)."""
    for row in rows:
        found, at, end = 0, offsets[uint64(row)], offsets[uint64(row + 1)]
        while found < needed and at < end:
            found += wanted[uint32(columns[uint64(at)])]
            at += 1
        kept[uint64(row)] = found >= needed


@kernel_or(plain_patterns.only_column)
def only_column(offsets: Array, columns: Array, rows: Array, wanted: Array) -> Array:
    """Return, for each of `rows`, its only column in the mask `wanted`, or -1 if it has none or several."""
    only = np.empty(len(rows), np.int32)
    for place in range(len(rows)):
        found, last, at = 0, -1, offsets[rows[place]]
        while found < 2 and at < offsets[rows[place] + 1]:
            if wanted[columns[at]]:
                found, last = found + 1, columns[at]
            at += 1
        only[place] = last if found == 1 else -1
    return only


@kernel_or(plain_patterns.gather)
def gather(offsets: Array, columns: Array, amounts: Array) -> Array:
    """For each row, the sum of `amounts` (float64 or uint64, width) over its columns."""
    sums = np.zeros(len(offsets) - 1, amounts.dtype)
    for row in range(len(sums)):
        total = sums[row]
        for at in range(uint64(offsets[row]), uint64(offsets[row + 1])):
            total += amounts[uint32(columns[at])]
        sums[row] = total
    return sums


@Kernel
def reach(left: Pattern, right: Pattern, width: int, most: int) -> Pattern:
    """Return the pattern of left · right, with unsorted rows. `most` is an upper bound on its entries."""
    (offsets, columns), (right_offsets, right_columns) = left, right
    new_offsets, reached = np.empty(len(offsets), np.int64), np.empty(most + 1, np.int32)
    seen_in = np.zeros(width, np.int32)  # the last row, counted from 1, that reached each column
    new_offsets[0] = size = 0
    for row in range(1, len(offsets)):
        for at in range(offsets[row - 1], offsets[row]):
            for right_at in range(right_offsets[columns[at]], right_offsets[columns[at] + 1]):
                reached[size] = column = right_columns[right_at]
                size += seen_in[column] != row
                seen_in[column] = row
        new_offsets[row] = size
    return new_offsets, reached[:size]
