"""Compiled loops over where a sparse matrix has entries.

A matrix is `offsets` (int64, rows + 1) and `columns` (int32): row r has `columns[offsets[r]:offsets[r + 1]]`.
"""

import numpy as np

from ifcs.engine.kernel import Array, kernel


@kernel
def slice_edges(
    offsets: Array, neighbours: Array, codes: Array, code: int, first_row: int, rows: int, low: int, high: int
) -> tuple[Array, Array]:
    """The graph's distinct edges from `rows` vertices to those in [low, high), without self-loops.

    With `code` >= 0, only edges that have this entry in `codes`.
    """
    starts = np.empty(rows, np.int64)
    most = 0
    for row in range(rows):
        start, stop = offsets[first_row + row], offsets[first_row + row + 1]
        end = stop
        while start < stop:
            middle = (start + stop) >> 1
            if neighbours[middle] < low:
                start = middle + 1
            else:
                stop = middle
        starts[row] = start
        while start < end and neighbours[start] < high:
            start += 1
        most += start - starts[row]
    new_offsets, columns = np.empty(rows + 1, np.int64), np.empty(most, np.int32)
    new_offsets[0] = size = 0
    for row in range(rows):
        last = -1
        for at in range(starts[row], offsets[first_row + row + 1]):
            vertex = neighbours[at]
            if vertex >= high:
                break
            if vertex != last and vertex != first_row + row and (code < 0 or codes[at] == code):
                last = vertex
                columns[size] = vertex - low
                size += 1
        new_offsets[row + 1] = size
    return new_offsets, columns[:size]


@kernel
def transpose(offsets: Array, columns: Array, values: Array, width: int) -> tuple[Array, Array, Array]:
    """The transpose, with sorted rows. `values` may be empty."""
    ends = np.empty(width + 2, np.int64)
    ends[:] = 0
    for column in columns:
        ends[column + 2] += 1
    for column in range(width):
        ends[column + 2] += ends[column + 1]
    rows, moved = np.empty(len(columns), np.int32), np.empty(len(values), np.uint64)
    for row in range(len(offsets) - 1):
        for at in range(offsets[row], offsets[row + 1]):
            place = ends[columns[at] + 1]
            ends[columns[at] + 1] += 1
            rows[place] = row
            if len(values):
                moved[place] = values[at]
    return ends[:-1], rows, moved


@kernel
def merge(offsets: Array, columns: Array, other_offsets: Array, others: Array, union: bool) -> tuple[Array, Array]:
    """The union or the intersection of two matrices with sorted rows."""
    new_offsets = np.empty(len(offsets), np.int64)
    merged = np.empty(len(columns) + len(others) * union, np.int32)
    new_offsets[0] = size = 0
    for row in range(len(offsets) - 1):
        at, other_at = offsets[row], other_offsets[row]
        while at < offsets[row + 1] or other_at < other_offsets[row + 1]:
            one = columns[at] if at < offsets[row + 1] else 1 << 40
            other = others[other_at] if other_at < other_offsets[row + 1] else 1 << 40
            if union or one == other:
                merged[size] = one if one < other else other
                size += 1
            at += one <= other
            other_at += other <= one
        new_offsets[row + 1] = size
    return new_offsets, merged[:size]


@kernel
def restrict(offsets: Array, columns: Array, rows: Array, new_column: Array) -> tuple[Array, Array]:
    """Only `rows`, with the columns renumbered; a column that maps to -1 goes."""
    new_offsets, kept = np.empty(len(rows) + 1, np.int64), np.empty(len(columns) + 1, np.int32)
    new_offsets[0] = size = 0
    for new_row in range(len(rows)):
        for at in range(offsets[rows[new_row]], offsets[rows[new_row] + 1]):
            kept[size] = new_column[columns[at]]
            size += kept[size] >= 0
        new_offsets[new_row + 1] = size
    return new_offsets, kept[:size]


@kernel
def keep_supported(offsets: Array, columns: Array, rows: Array, wanted: Array, needed: int) -> int:
    """Clear each of the mask `rows` that has fewer than `needed` columns in the mask `wanted`. Count them."""
    cleared = 0
    for row in range(len(rows)):
        if rows[row]:
            found, at = 0, offsets[row]
            while found < needed and at < offsets[row + 1]:
                found += wanted[columns[at]]
                at += 1
            if found < needed:
                rows[row] = False
                cleared += 1
    return cleared


@kernel
def gather(offsets: Array, columns: Array, amounts: Array) -> Array:
    """For each row, the sum of the float `amounts` of its columns."""
    sums = np.empty(len(offsets) - 1, np.float64)
    for row in range(len(sums)):
        total = 0.0
        for at in range(offsets[row], offsets[row + 1]):
            total += amounts[columns[at]]
        sums[row] = total
    return sums
