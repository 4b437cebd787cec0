"""Compiled loops that merge instances into a hypergraph's ties, and walk along them. Members are numbered from 0."""

from typing import NamedTuple

import numpy as np

from ifcs.engine.runtime.kernel import Array, Kernel, small_kernel, widened


class Hyperedges(NamedTuple):
    members: Array  # (ties, width) int32, each row rising
    weights: Array  # (ties, width) int64: the instances around each of those members
    offsets: Array  # (members + 1) int64, into `of_members`
    of_members: Array  # (ties * width) int32: the ties of each member


@small_kernel
def merge_instances(found: Array, depths: Array, table: Array, members: Array, weights: Array, size: int) -> int:
    """Add the instances `found` (rows, roles) to the first `size` ties, and return the new number of ties.

    `depths` are the columns of the target type, the target's first. `table` is a hash table of tie numbers plus
    one. It stops when `members` is full.
    """
    width = len(depths)
    for row in range(len(found)):
        if size == len(members):
            break
        key = members[size]
        for at in range(width):
            place, vertex = at, found[row, depths[at]]
            while place and key[place - 1] > vertex:
                key[place] = key[place - 1]
                place -= 1
            key[place] = vertex
        slot = 0
        for at in range(width):
            slot = (slot * 0x9E3779B1 + widened(key[at])) & 0x7FFFFFFF
        slot &= len(table) - 1
        same = 0  # how many members of the tie in this slot are known to be the key's
        while table[slot] and same < width:
            if members[table[slot] - 1, same] == key[same]:
                same += 1
            else:
                slot, same = (slot * 5 + 1) & (len(table) - 1), 0
        if not table[slot]:
            size += 1
            table[slot] = size
        for at in range(width):
            weights[table[slot] - 1, at] += key[at] == found[row, 0]
    return size


@small_kernel
def rows_of_pairs(
    ends: Array, held: Array, activity: Array, order: Array, count: int
) -> tuple[Array, Array, Array, Array, Array]:
    """Write each pair, in `order`, to the rows of both its members. See `Hypergraph.pairs`."""
    offsets, entries = np.zeros(count + 2, np.int64), 2 * len(ends)
    others, shares = np.empty(entries, np.int32), np.empty(entries, np.float64)
    given, strengths = np.empty(entries, np.int64), np.empty(entries, np.int64)
    for member in ends.flat:
        offsets[member + 2] += 1
    for member in range(count):
        offsets[member + 2] += offsets[member + 1]
    for pair in order:
        for side in range(2):
            at = offsets[ends[pair, side] + 1]
            offsets[ends[pair, side] + 1] += 1
            others[at], shares[at], given[at] = ends[pair, 1 - side], activity[pair], held[pair, 1 - side]
            strengths[at] = max(held[pair, 0], held[pair, 1])
    return offsets[:-1], others, shares, given, strengths


@Kernel
def ball(ties: Hyperedges, centre: int, size: int) -> Array:
    """Collect about `size` members by breadth-first search from `centre`, a whole tie at a time."""
    is_met, order = np.zeros(len(ties.offsets) - 1, np.bool_), np.empty(len(ties.offsets) - 1, np.int64)
    is_met[centre], order[0], done, met = True, centre, 0, 1
    while done < met < size:
        for at in range(ties.offsets[order[done]], ties.offsets[order[done] + 1]):
            for member in ties.members[ties.of_members[at]]:
                if not is_met[member]:
                    is_met[member], order[met] = True, member
                    met += 1
            if met >= size:
                break
        done += 1
    return order[:met]
