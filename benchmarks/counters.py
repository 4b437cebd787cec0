"""Special-purpose counters on one thread, as a yardstick. Each gives the copies that every vertex is in."""

from functools import cache
from math import comb

import numpy as np
from numba import njit

from ifcs.model.adjacency import Adjacency, IntArray

_compiled = cache(njit)


def cliques(size: int, tails: IntArray, heads: IntArray, order: int) -> IntArray:
    """As kClist does (Danisch, Balalau and Sozio, 2018): edges point to the higher degree."""
    ranks = np.argsort(np.argsort(np.bincount(tails, minlength=size)))
    is_rising = ranks[tails] < ranks[heads]
    rising = Adjacency.from_pairs(size, tails[is_rising], heads[is_rising])
    return np.asarray(_compiled(_cliques)(rising.offsets, rising.neighbours, order))


def bicliques(size: int, listed: IntArray, shared: IntArray, count: int, needed: int) -> IntArray:
    """Rising sets of `count` on the listed side carry their common neighbours, of which any `needed` will do."""
    ranks = np.argsort(
        np.argsort(np.bincount(listed, minlength=size) + size * (np.bincount(shared, minlength=size) > 0))
    )
    forth, back = (
        Adjacency.from_pairs(size, ranks[one], ranks[other]) for one, other in ((listed, shared), (shared, listed))
    )
    longest = int(np.diff(forth.offsets).max())
    ways = np.array([[min(comb(have, take), 1 << 62) for have in range(longest + 1)] for take in (needed, needed - 1)])
    return np.asarray(
        _compiled(_bicliques)(forth.offsets, forth.neighbours, back.offsets, back.neighbours, count, needed, ways)
    )[ranks]


def _cliques(offsets: IntArray, columns: IntArray, order: int) -> IntArray:
    size = len(offsets) - 1
    copies, depth_of = np.zeros(size, np.int64), np.zeros(size, np.int8)
    lists, ends, cursors = np.empty((order, size), np.int32), np.zeros(order, np.int64), np.zeros(order, np.int64)
    lists[0], ends[0], depth = np.arange(size), size, 0
    while depth >= 0:
        if cursors[depth] == ends[depth]:
            for vertex in lists[depth, : ends[depth]]:
                depth_of[vertex] = depth - 1
            depth -= 1
            continue
        vertex, found = lists[depth, cursors[depth]], 0
        cursors[depth] += 1
        for at in range(offsets[vertex], offsets[vertex + 1]):
            lists[depth + 1, found] = columns[at]
            found += depth_of[columns[at]] == depth
        if depth + 2 == order:
            for at in range(found):
                copies[lists[depth + 1, at]] += 1
            for earlier in range(depth + 1):
                copies[lists[earlier, cursors[earlier] - 1]] += found
        elif found >= order - depth - 1:
            depth += 1
            ends[depth], cursors[depth] = found, 0
            for at in range(found):
                depth_of[lists[depth, at]] = depth
    return copies


def _bicliques(
    offsets: IntArray,
    columns: IntArray,
    back_offsets: IntArray,
    back: IntArray,
    count: int,
    needed: int,
    ways: IntArray,
) -> IntArray:
    size = len(offsets) - 1
    copies, hits = np.zeros(size, np.int64), np.zeros(size, np.int32)
    lists, common = np.empty((count, size), np.int32), np.empty((count, size), np.int32)
    ends, cursors, sizes = np.zeros(count, np.int64), np.zeros(count, np.int64), np.zeros(count, np.int64)
    lists[0], ends[0], depth = np.arange(size), size, 0
    while depth >= 0:
        if cursors[depth] == ends[depth]:
            depth -= 1
            continue
        vertex, found = lists[depth, cursors[depth]], 0
        cursors[depth] += 1
        row = columns[offsets[vertex] : offsets[vertex + 1]]
        for other in common[depth - 1, : sizes[depth - 1]] if depth else row:
            if not depth or row[min(np.searchsorted(row, other), len(row) - 1)] == other:
                common[depth, found] = other
                found += 1
        sizes[depth] = found
        if depth + 1 == count:
            for at in range(found):
                copies[common[depth, at]] += ways[1, found - 1]
            for earlier in range(count):
                copies[lists[earlier, cursors[earlier] - 1]] += ways[0, found]
        elif found >= needed:
            reached, kept = 0, 0
            for other in common[depth, :found]:
                for at in range(back_offsets[other + 1] - 1, back_offsets[other] - 1, -1):
                    if back[at] <= vertex:
                        break
                    lists[depth + 1, reached] = back[at]
                    reached += hits[back[at]] == 0
                    hits[back[at]] += 1
            for candidate in lists[depth + 1, :reached]:
                lists[depth + 1, kept] = candidate
                kept += hits[candidate] >= needed
                hits[candidate] = 0
            depth += 1
            ends[depth], cursors[depth] = kept, 0
    return copies
