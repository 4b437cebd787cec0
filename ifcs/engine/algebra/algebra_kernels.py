"""Compiled sparse algebra, exact modulo `modulus`: a prime below 2^31, or 0 for 2^64.

A matrix is (offsets int64 (height + 1), columns int32 (entries), values uint64 (entries)). Weights and
sums are uint64, one for each row or column that they meet. Except in a join, a single value or weight stands for
all, which saves a large graph two cache misses for each entry. Indices are made unsigned in the inner
loops, which spares numba's check for negative ones.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba.extending import intrinsic
from numpy import uint32, uint64

from ifcs.engine.runtime.kernel import Array, inlined, kernel, lean_helper

Arrays = tuple[Array, Array, Array]
ROW_LENGTH_WORTH_A_SEARCH = 16
ENTRIES_AHEAD = 8

# Where a join stands at one depth.
JOIN_FRAME = np.dtype(
    [
        ("vertex", np.int64),
        ("cursor", np.int64),  # the next candidate's place in `columns`
        ("end", np.int64),  # where the candidates end
        ("pivot", np.int64),  # the earlier depth whose row the candidates are
        ("product", np.uint64),  # the product of the weights and entries down to this depth
    ]
)
FINISHED = -1


@inlined
def _reduced(value: uint64, modulus: uint64) -> uint64:
    return value % modulus if modulus else value


@lean_helper
def _of(amounts: Array, at: Any) -> Any:
    return amounts[uint64(at) & uint64(-1 if len(amounts) > 1 else 0)]


@intrinsic  # type: ignore[untyped-decorator]
def _prefetch(_typing: Any, array: Any, place: Any) -> Any:
    """Start loading `array[place]` into the processor's cache."""

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        pointer, number = ir.IntType(8).as_pointer(), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [pointer, number, number, number])
        address = builder.bitcast(builder.gep(data, [arguments[1]]), pointer)
        reading, keeping, of_data = number(0), number(3), number(1)
        builder.call(
            builder.module.declare_intrinsic("llvm.prefetch", [pointer], kind), [address, reading, keeping, of_data]
        )
        return arguments[1]

    return place(array, place), generate


@lean_helper
def _look_ahead(columns: Array, at: int, weights: Array, right: Arrays) -> None:
    """Prefetch the rows of `right` that come next, since in a large graph each would be a cache miss."""
    offsets, right_columns, values = right
    last = len(columns) - 1
    later = np.int64(columns[uint64(min(at + 2 * ENTRIES_AHEAD, last))])
    _prefetch(offsets, later)
    _prefetch(weights, later * (len(weights) > 1))
    start = offsets[uint32(columns[uint64(min(at + ENTRIES_AHEAD, last))])]
    _prefetch(right_columns, start)
    _prefetch(values, start * (len(values) > 1))


@inlined
def _position(columns: Array, low: int, end: int, column: int) -> int:
    """Where `column` is in a sorted row, or -1."""
    high = end
    while low < high:
        middle = (low + high) >> 1
        if columns[middle] < column:
            low = middle + 1
        else:
            high = middle
    return low if low < end and columns[low] == column else -1


@kernel
def weighted_sums(matrix: Arrays, weights: Array, by_column: bool, sums: Array, modulus: uint64) -> None:
    """Add matrix · weights, or weights · matrix, to `sums`, which is left unreduced."""
    offsets, columns, values = matrix
    for row in range(len(offsets) - 1):
        entries = range(uint64(offsets[row]), uint64(offsets[row + 1]))
        if by_column:
            for at in entries:
                sums[uint32(columns[at])] += _reduced(_of(values, at) * _of(weights, row), modulus)
        else:
            total = uint64(0)
            for at in entries:
                total += _reduced(_of(values, at) * _of(weights, columns[at]), modulus)
            sums[row] += total


@kernel
def multiply(left: Arrays, weights: Array, right: Arrays, places: Array, product: Arrays, modulus: uint64) -> int:
    """Write left · diag(weights) · right into `product`, with unsorted rows, and return its size.

    `product` needs one spare entry, and has fewer than 2^32. Its values are left unreduced. `places` (width, uint32)
    must be zero. It records each column's latest 1-based place in `product`, so it needs no clearing between rows.
    """
    offsets, columns, values = left
    right_offsets, right_columns, right_values = right
    new_offsets, new_columns, new_values = product
    size = uint64(0)
    new_offsets[0] = 0
    for row in range(len(offsets) - 1):
        start = size
        for at in range(offsets[row], offsets[row + 1]):
            _look_ahead(columns, at, weights, right)
            middle = uint32(columns[at])
            factor = _reduced(_of(values, at) * _of(weights, middle), modulus)
            if factor:
                for right_at in range(uint64(right_offsets[middle]), uint64(right_offsets[middle + 1])):
                    reached = uint32(right_columns[right_at])
                    new_columns[size], new_values[size] = reached, 0
                    is_new = places[reached] <= start
                    size += uint64(is_new)
                    places[reached] = place = max(uint64(places[reached]), size * uint64(is_new))
                    new_values[place - uint64(1)] += _reduced(factor * _of(right_values, right_at), modulus)
        new_offsets[row + 1] = size
    return int(size)


@kernel
def multiply_masked(
    mask: Arrays, left: Arrays, weights: Array, right: Arrays, width: int, right_is_sorted: bool, modulus: uint64
) -> Array:
    """The values of mask ∘ (left · diag(weights) · right), at the mask's entries. The product is never stored."""
    mask_offsets, mask_columns, mask_values = mask
    offsets, columns, values = left
    right_offsets, right_columns, right_values = right
    # Only the mask's columns are cleared and read, so the others may hold anything.
    sums, found = np.empty(width, np.uint64), np.empty(len(mask_columns), np.uint64)
    for row in range(len(offsets) - 1):
        wanted = range(uint64(mask_offsets[row]), uint64(mask_offsets[row + 1]))
        wanted_count = mask_offsets[row + 1] - mask_offsets[row]
        for mask_at in wanted:
            sums[uint32(mask_columns[mask_at])] = 0
        for at in range(offsets[row], offsets[row + 1] if wanted_count else 0):
            _look_ahead(columns, at, weights, right)
            middle = uint32(columns[at])
            factor = _reduced(_of(values, at) * _of(weights, middle), modulus)
            if not factor:
                continue
            start, end = right_offsets[middle], right_offsets[middle + 1]
            if right_is_sorted and end - start > ROW_LENGTH_WORTH_A_SEARCH * wanted_count:
                for mask_at in wanted:
                    place = _position(right_columns, start, end, mask_columns[mask_at])
                    if place >= 0:
                        sums[uint32(mask_columns[mask_at])] += _reduced(factor * _of(right_values, place), modulus)
            else:
                for right_at in range(uint64(start), uint64(end)):
                    sums[uint32(right_columns[right_at])] += _reduced(factor * _of(right_values, right_at), modulus)
        for mask_at in wanted:
            total = _reduced(sums[uint32(mask_columns[mask_at])], modulus)
            found[mask_at] = _reduced(total * _of(mask_values, mask_at), modulus)
    return found


@kernel
def multiply_pulled(mask: Arrays, left: Arrays, weights: Array, back: Arrays, spread: Array, modulus: uint64) -> Array:
    """Do what `multiply_masked` does, given right's transpose. It is quicker for long left rows and short mask rows.

    `spread` (left's width, uint64) is scratch space, and must be all zero.
    """
    mask_offsets, mask_columns, mask_values = mask
    offsets, columns, values = left
    back_offsets, back_columns, back_values = back
    found = np.empty(len(mask_columns), np.uint64)
    for row in range(len(offsets) - 1):
        entries = range(uint64(offsets[row]), uint64(offsets[row + 1]))
        for at in entries:
            spread[uint32(columns[at])] = _reduced(_of(values, at) * _of(weights, columns[at]), modulus)
        for mask_at in range(mask_offsets[row], mask_offsets[row + 1]):
            column, total = mask_columns[mask_at], uint64(0)
            for back_at in range(uint64(back_offsets[column]), uint64(back_offsets[column + 1])):
                total += _reduced(spread[uint32(back_columns[back_at])] * _of(back_values, back_at), modulus)
            found[mask_at] = _reduced(_reduced(total, modulus) * _of(mask_values, mask_at), modulus)
        for at in entries:
            spread[uint32(columns[at])] = 0
    return found


@kernel
def join(
    joins: Array, matrix: Arrays, weights: Array, frames: Array, depth: int, sums: Array, fuel: int, modulus: uint64
) -> int:
    """Add to `sums[root]` the product of all weights and entries, for every homomorphism of the join's shape.

    It resumes at `depth`, and returns the depth at which the fuel ran out, or FINISHED. `joins` (depths, depths)
    and `matrix` are as in a walk's `Plan`, `weights` is (depths, vertices), and `frames` is (depths) of
    JOIN_FRAME. The cursor of depth 0 runs through the roots.
    """
    offsets, columns, values = matrix
    while depth != FINISHED and fuel > 0:
        fuel -= 1 + depth
        frame = frames[depth]
        cursor = frame.cursor
        if cursor == frame.end:
            depth -= 1
            continue
        frame.cursor += 1
        vertex = columns[cursor] if depth else cursor
        product = weights[depth, vertex]
        if depth:
            product = _reduced(_reduced(product * values[cursor], modulus) * frames[depth - 1].product, modulus)
        for earlier in range(depth):
            if product and joins[depth, earlier] >= 0 and earlier != frame.pivot:
                row = joins[depth, earlier] + frames[earlier].vertex
                place = _position(columns, offsets[row], offsets[row + 1], vertex)
                product = _reduced(product * values[place], modulus) if place >= 0 else uint64(0)
        if product and depth == len(frames) - 1:
            sums[frames[0].vertex] = _reduced(sums[frames[0].vertex] + product, modulus)
        elif product:
            frame.vertex, frame.product = vertex, product
            depth += 1
            _open_shortest_row(joins, offsets, frames, depth)
    return depth


@lean_helper
def _open_shortest_row(joins: Array, offsets: Array, frames: Array, depth: int) -> None:
    frame, shortest = frames[depth], 1 << 62
    for earlier in range(depth):
        if joins[depth, earlier] >= 0:
            row = joins[depth, earlier] + frames[earlier].vertex
            if offsets[row + 1] - offsets[row] < shortest:
                frame.cursor, frame.end, frame.pivot = offsets[row], offsets[row + 1], earlier
                shortest = frame.end - frame.cursor
