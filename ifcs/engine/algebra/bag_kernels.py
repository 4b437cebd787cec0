"""The compiled interpreter of the programs that count bags.

A program is a nest of loops over vertices, whose instructions compute *vectors*. A vector has a value for every vertex
of one type, and a list of its *support*: the vertices whose value is not 0. An instruction reaches its arrays by
their addresses, so that nothing is copied or packed; programs.py keeps them alive.

Arithmetic is modulo a prime below 2^31, or modulo 2^63 if `modulus` is 0. A value in a support is never stored as 0,
even if its residue is: it has the prime added, or its spare top bit set.
"""

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic
from numpy import uint64

from ifcs.engine.runtime.kernel import Array, lean_helper, lean_kernel, widened

# Below, M is the instruction's matrix, x is the vertex of its loop, and f is the value that x was listed with.
VIEW = 0  # out = M[x], for a vector that is only run through: it borrows the row as its support, and has no values
ROW = 1  # out = M[x] ∘ second
TIMES = 2  # out = first ∘ second ^ power
PUSH = 3  # out = first · M
REACH = 4  # the same, with every value set to 1
PULL = 5  # out = first ∘ (M · second) ^ power
OPEN = 6  # out = 0, and start a loop over first
NEXT = 7  # take the next x from first, or else leave the loop
ADD = 8  # out += f × first ∘ second ^ power, and repeat
TOTAL = 9  # out[x] = f × (the sum of first ∘ second ^ power) ^ outer_power, and repeat
STORE = 10  # the values of M[x] = first, and repeat
INDEX = 11  # for each y in first, append the support of M[y] ∘ second to out, and repeat

NONE = -1
RATIO_WORTH_A_SEARCH = 12
FUEL_OF_INSTRUCTION, FUEL_OF_ROW = 20, 10
BYTES_OF_VERTEX = 4
TOP_BIT = uint64(1 << 63)


def _record(*names: str) -> np.dtype[np.void]:
    return np.dtype([(name, np.int64) for name in names])


INSTRUCTION = _record(
    "code",
    "out",  # the numbers of three vectors
    "first",
    "second",
    "loop",  # the depth of its loop
    "power",
    "outer_power",
    "jump",  # the instruction after the loop, or the loop's NEXT
    "offsets",  # the addresses of M, in which every row is sorted; a missing array of values stands for ones
    "columns",
    "values",
    # If M is a triangle index, its rows are the entries (h, x) of another matrix, where h is a vertex of an outer loop.
    "pivot",  # the depth of that loop, or NONE
    "pivot_offsets",
    "pivot_columns",
    "places",  # the address of an int32 for each x, which is its place in the row of h
    "placed",  # the h whose places are there
    "asking",  # the latest h, and how many of its places have been asked for
    "asked",
)
VECTOR = _record("values", "support", "size")  # a weight has no support, and a size above any other
LOOP = np.dtype([("vertex", np.int64), ("factor", np.uint64), ("cursor", np.int64), ("end", np.int64)])
STATUS = _record("next", "fuel", "modulus")


def _pointer_to(kind: Any) -> Any:
    def typed(_typing: Any, address: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return builder.inttoptr(arguments[0], context.get_value_type(signature.return_type))

        return types.CPointer(kind)(address), generate

    typed.__name__ = typed.__qualname__ = f"pointer_to_{kind}"
    return intrinsic(typed)


_vertices, _offsets, _values = map(_pointer_to, (types.int32, types.int64, types.uint64))


@lean_helper
def _stored(value: uint64, modulus: uint64) -> uint64:
    return value % modulus + modulus if modulus else value | TOP_BIT


@lean_helper
def _times(value: uint64, factor: uint64, power: int, modulus: uint64) -> uint64:
    """Return value × factor ^ power, as it is stored. The power is at least 1."""
    value = _stored(value * factor, modulus)
    while power > 1:
        value, power = _stored(value * factor, modulus), power - 1
    return value


@lean_helper
def _value(address: int, at: int) -> Any:
    return _values(address)[at] if address else uint64(1)


@lean_helper
def _clear(vector: Any) -> None:
    values, support = _values(vector.values), _vertices(vector.support)
    for at in range(vector.size):
        values[support[at]] = 0
    vector.size = 0


@lean_helper
def _settle(vector: Any, modulus: uint64, is_mask: bool) -> None:
    """Reduce the sums that a vector has gathered, or set them to 1."""
    values, support = _values(vector.values), _vertices(vector.support)
    for at in range(vector.size if modulus or is_mask else 0):
        values[support[at]] = uint64(1) if is_mask else _stored(values[support[at]], modulus)


@lean_helper
def _append(out: Any, vertex: int, factor: uint64, total: uint64, power: int, modulus: uint64) -> None:
    """Put factor × total ^ power in `out`, unless the total is 0."""
    if total << uint64(1):
        _values(out.values)[vertex] = _times(factor, _stored(total, modulus), power, modulus)
        _vertices(out.support)[out.size] = vertex
        out.size += 1


@lean_helper
def _search(columns: Any, low: int, length: int, column: int) -> int:
    """Return where `column` is in a sorted row that is not empty, or any place in the row if it is absent."""
    while length > 1:
        half = length >> 1
        low += half * (columns[low + half] <= column)
        length -= half
    return low


@lean_helper
def _turn_to_pivot(step: Any, loops: Array, rows_wanted: int) -> None:
    """Note the places of the pivot's neighbours, once that costs less than the searches for them have."""
    if step.pivot != NONE and step.placed != loops[step.pivot].vertex:
        pivot, columns, places = loops[step.pivot].vertex, _vertices(step.pivot_columns), _vertices(step.places)
        start, end = _offsets(step.pivot_offsets)[pivot], _offsets(step.pivot_offsets)[pivot + 1]
        step.asked, step.asking = step.asked * (step.asking == pivot) + rows_wanted, pivot
        if step.asked * RATIO_WORTH_A_SEARCH >= end - start:
            step.placed = pivot
            for at in range(start, end):
                places[columns[at]] = at - start


@lean_helper
def _row(step: Any, loops: Array, vertex: int) -> tuple[int, int]:
    """Return where the row of `vertex` starts and ends."""
    if step.pivot != NONE:
        pivot, offsets = loops[step.pivot].vertex, _offsets(step.pivot_offsets)
        if step.placed == pivot:
            vertex = offsets[pivot] + _vertices(step.places)[vertex]
        else:
            vertex = _search(_vertices(step.pivot_columns), offsets[pivot], offsets[pivot + 1] - offsets[pivot], vertex)
    return _offsets(step.offsets)[vertex], _offsets(step.offsets)[vertex + 1]


@lean_helper
def _meet(step: Any, start: int, end: int, vector: Any, found: Any) -> int:
    """Write to `found` the places in a row whose columns are in the support of `vector`, and return their number."""
    columns, values, support, count = _vertices(step.columns), _values(vector.values), _vertices(vector.support), 0
    if end - start > RATIO_WORTH_A_SEARCH * vector.size:
        for at in range(vector.size):
            place = _search(columns, start, end - start, widened(support[at]))
            found[count] = place - start
            count += columns[place] == support[at]
    else:
        for at in range(start, end):
            found[count] = at - start
            count += values[columns[at]] != 0
    return count


@lean_helper
def _take_row(step: Any, vectors: Array, start: int, end: int, modulus: uint64) -> int:
    out, columns, given, size, work = vectors[step.out], _vertices(step.columns), 0, end - start, end - start
    values, support = _values(out.values), _vertices(out.support)
    if step.second != NONE:
        second = vectors[step.second]
        given, size = second.values, _meet(step, start, end, second, support)
        work = min(work, RATIO_WORTH_A_SEARCH * second.size)
    for at in range(size):
        place = start + (support[at] if given else at)
        support[at] = vertex = columns[place]
        value = _value(given, widened(vertex))
        values[vertex] = _stored(value * _values(step.values)[place], modulus) if step.values else value
    out.size = size
    return work + 2 * size


@lean_helper
def _factors(step: Any, vectors: Array) -> tuple[Any, int, Any, int]:
    """Return the shorter support of the two operands, its size, the values of `first` and the address of the others."""
    first, second = vectors[step.first], vectors[step.first if step.second == NONE else step.second]
    shorter = _vertices(first.support if first.size < second.size else second.support)
    return shorter, min(first.size, second.size), _values(first.values), 0 if step.second == NONE else second.values


@lean_helper
def _add(step: Any, vectors: Array, factor: uint64, modulus: uint64) -> int:
    out, (shorter, length, ones, others), power = vectors[step.out], _factors(step, vectors), step.power
    values, support, size, flag = _values(out.values), _vertices(out.support), out.size, _flag(modulus)
    for at in range(length):
        support[size] = vertex = widened(shorter[at])
        one, other, before = ones[vertex], _value(others, vertex), values[vertex]
        is_in_both = (one != 0) & (other != 0)
        term = _times(_stored(factor * one, modulus), other, power, modulus)
        values[vertex] = before + term | flag if is_in_both else before
        size += is_in_both & (before == 0)
    out.size = size
    return 3 * length


@lean_helper
def _dot(step: Any, vectors: Array, modulus: uint64) -> tuple[uint64, int]:
    (shorter, length, ones, others), total = _factors(step, vectors), uint64(0)
    for at in range(length):
        vertex = widened(shorter[at])
        total += _times(ones[vertex], _value(others, vertex), step.power, modulus)
    return total, length


@lean_helper
def _push(step: Any, vectors: Array, loops: Array, modulus: uint64) -> int:
    out, first, columns, flag = vectors[step.out], vectors[step.first], _vertices(step.columns), _flag(modulus)
    values, support, size, work = _values(out.values), _vertices(out.support), 0, FUEL_OF_ROW * first.size
    for place in range(first.size):
        source = widened(_vertices(first.support)[place])
        factor, (start, end), given = _value(first.values, source), _row(step, loops, source), step.values
        work += end - start
        for at in range(start, end):
            support[size] = vertex = columns[at]
            before = values[vertex]
            values[vertex] = before + (_stored(factor * _values(given)[at], modulus) if given else factor) | flag
            size += before == 0
    out.size = size
    _settle(out, modulus, step.code == REACH)
    return int(work + size)


@lean_helper
def _flag(modulus: uint64) -> uint64:
    return uint64(0) if modulus else TOP_BIT


@lean_helper
def _pull(step: Any, vectors: Array, loops: Array, modulus: uint64) -> int:
    out, first, columns = vectors[step.out], vectors[step.first], _vertices(step.columns)
    work = FUEL_OF_ROW * first.size
    for place in range(first.size):
        vertex = widened(_vertices(first.support)[place])
        (start, end), total = _row(step, loops, vertex), uint64(0)
        if step.second == NONE:  # which happens only with a triangle index, and that has no values
            total = uint64(end - start)
        else:
            second = vectors[step.second]
            values, support = _values(second.values), _vertices(second.support)
            work += min(end - start, RATIO_WORTH_A_SEARCH * second.size)
            if end - start > RATIO_WORTH_A_SEARCH * second.size:
                for wanted in range(second.size):
                    at = _search(columns, start, end - start, widened(support[wanted]))
                    term = _stored(values[support[wanted]] * _value(step.values, at), modulus)
                    total += term * uint64(columns[at] == support[wanted])
            elif step.values:
                for at in range(start, end):
                    total += _stored(values[columns[at]] * _values(step.values)[at], modulus)
            else:
                for at in range(start, end):
                    total += values[columns[at]]
        _append(out, vertex, _value(first.values, vertex), total, step.power, modulus)
    return int(work)


@lean_helper
def _index(step: Any, vectors: Array, loops: Array, pivot: int) -> int:
    """The values of `out` are the offsets of the index, and its support is the columns."""
    out, first, columns, work = vectors[step.out], vectors[step.first], _vertices(step.columns), 0
    for place in range(first.size):
        start, end = _row(step, loops, widened(_vertices(first.support)[place]))
        found = _vertices(out.support + BYTES_OF_VERTEX * out.size)
        count = _meet(step, start, end, vectors[step.second], found)
        for at in range(count):
            found[at] = columns[start + found[at]]
        out.size += count
        _values(out.values)[_offsets(step.pivot_offsets)[pivot] + place + 1] = out.size
        work += FUEL_OF_ROW + count + min(end - start, RATIO_WORTH_A_SEARCH * vectors[step.second].size)
    return work


@lean_kernel
def run(program: Array, vectors: Array, loops: Array, state: Array) -> bool:
    """Resume a program. Return True once its outermost loop has ended, or False when the fuel is spent.

    The arrays are of INSTRUCTION, VECTOR, LOOP by depth, and one STATUS.
    """
    status = state[0]
    at, fuel, modulus = status.next, status.fuel, uint64(status.modulus)
    while at < len(program) and fuel > 0:
        step = program[at]
        code, loop, out, first = step.code, loops[step.loop], vectors[step.out], vectors[step.first]
        at, fuel = step.jump if code > NEXT else at + 1, fuel - FUEL_OF_INSTRUCTION
        if VIEW < code <= OPEN:
            _clear(out)
        _turn_to_pivot(step, loops, 1 if code <= ROW else first.size)
        if code <= ROW:
            start, end = _row(step, loops, loop.vertex)
            if code == VIEW:
                out.support, out.size = step.columns + BYTES_OF_VERTEX * start, end - start
            else:
                fuel -= _take_row(step, vectors, start, end, modulus)
        elif code in (TIMES, ADD):
            fuel -= _add(step, vectors, loop.factor if code == ADD else uint64(1), modulus)
        elif code <= REACH:
            fuel -= _push(step, vectors, loops, modulus)
        elif code == PULL:
            fuel -= _pull(step, vectors, loops, modulus)
        elif code == OPEN:
            loop.cursor, loop.end = 0, first.size
        elif code == NEXT and loop.cursor == loop.end:
            _settle(out, modulus, code != NEXT)
            at = step.jump
        elif code == NEXT:
            loop.vertex = _vertices(first.support)[loop.cursor]
            loop.cursor += 1
            loop.factor = _value(first.values, loop.vertex)
        elif code == TOTAL:
            total, length = _dot(step, vectors, modulus)
            _append(out, loop.vertex, loop.factor, total, step.outer_power, modulus)
            fuel -= length
        elif code == STORE:
            for place in range(_offsets(step.offsets)[loop.vertex], _offsets(step.offsets)[loop.vertex + 1]):
                _values(step.values)[place] = _values(first.values)[_vertices(step.columns)[place]]
        else:
            fuel -= _index(step, vectors, loops, loop.vertex)
    status.next, status.fuel = at, fuel
    return bool(at == len(program))
