"""Exact Gini scores and the order of the answer, for all communities at once."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import chain, islice, repeat
from typing import Any, NamedTuple

import numpy as np

from ifcs.engine.runtime.kernel import Array
from ifcs.engine.space import pattern_kernels
from ifcs.model.adjacency import IntArray, places_in_runs, starts_of_runs
from ifcs.model.community import Community, many_communities
from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.system.machine import collector_paused

COMMUNITIES_BETWEEN_CHECKPOINTS = 50_000
MEMBERS_OF_PIECE = 2000
LARGE_ON_AVERAGE = 100

Pairs = Iterator[tuple[str, int]]  # of ids and levels


class Counted(NamedTuple):
    """Of every vertex of the target type. The labels are equal within a community."""

    levels: Array
    labels: IntArray


def ranked_communities(
    graph: Graph, members: IntArray, labels: IntArray, levels: Array, control: Control
) -> list[Community]:
    """`members` are graph numbers, rising; each has a community label and a level."""
    order = _stable_order(labels)
    members, labels, levels = members[order], labels[order], levels[order]
    starts = np.flatnonzero(starts_of_runs(labels))
    sizes = np.diff(starts, append=len(labels))
    scores, score_of = _distinct_scores(labels, levels, starts, sizes)
    best_first = _best_first(graph, members, sizes, score_of)

    starts, sizes, score_of = starts[best_first], sizes[best_first], score_of[best_first]
    order = places_in_runs(starts, sizes)
    # One stream of pairs, cut as it goes: a list of tuples would keep the garbage collector busy.
    pairs = chain.from_iterable(_pairs_in_pieces(graph, members[order], levels[order]))
    as_dict: Callable[[Pairs], dict[str, int]] = _large_dict if len(members) > LARGE_ON_AVERAGE * len(sizes) else dict
    communities: list[Community] = []
    for first in range(0, len(sizes), COMMUNITIES_BETWEEN_CHECKPOINTS):
        control.advance(first, len(sizes))
        some = slice(first, first + COMMUNITIES_BETWEEN_CHECKPOINTS)
        level_maps = map(as_dict, map(islice, repeat(pairs), sizes[some].tolist()))
        with collector_paused():
            communities += many_communities(list(level_maps), map(scores.__getitem__, score_of[some].tolist()))
    return communities


def _pairs_in_pieces(graph: Graph, members: IntArray, levels: Array) -> Iterator[Pairs]:
    """Each id is handled several times on its way, which is quick while it stays in the processor's cache."""
    for first in range(0, len(members), MEMBERS_OF_PIECE):
        piece = slice(first, first + MEMBERS_OF_PIECE)
        yield zip(graph.id_array[members[piece]].tolist(), levels[piece].tolist(), strict=True)


def _large_dict(pairs: Pairs) -> dict[str, int]:
    """Once it has had a key that is no string, a dict keeps the hashes, and so grows without fetching ids again."""
    made: dict[Any, int] = {None: 0}
    made.update(pairs)
    del made[None]
    return made


def _best_first(graph: Graph, members: IntArray, sizes: IntArray, score_of: IntArray) -> IntArray:
    """By score, size and smallest id. Ids are slow to compare, so only those of tied communities are."""
    order = np.lexsort((-sizes, score_of))
    ties_next = (np.diff(score_of[order]) == 0) & (np.diff(sizes[order]) == 0)
    is_tied = np.zeros(len(order), dtype=np.bool_)
    is_tied[order[1:][ties_next]] = is_tied[order[:-1][ties_next]] = True
    tied, ranks = members[np.repeat(is_tied, sizes)], np.zeros(len(order), dtype=np.int64)
    tied_starts = np.cumsum(sizes[is_tied]) - sizes[is_tied]
    # Ranking every id of the graph is kept for later searches, but is not worth it for a few members.
    if 20 * len(tied) < graph.vertex_count:
        smallest = np.minimum.reduceat(graph.id_array[tied], tied_starts).tolist()
        ranks[is_tied] = np.argsort(sorted(range(len(smallest)), key=smallest.__getitem__))
    else:
        ranks[is_tied] = np.minimum.reduceat(graph.id_ranks[tied], tied_starts)
    return np.lexsort((ranks, -sizes, score_of))


def _stable_order(keys: IntArray) -> IntArray:
    """As a stable argsort of small keys, but by counting, which is several times faster."""
    one_each = np.arange(len(keys) + 1, dtype=np.int64)
    return pattern_kernels.transpose(one_each, keys.astype(np.int32), int(keys.max()) + 1)[1].astype(np.intp)


def _rising_within(labels: IntArray, levels: Array) -> Array:
    """`labels` are sorted. Sort the levels within each of their runs."""
    span = int(levels.max()) + 1
    if span * (int(labels[-1]) + 1) >= 1 << 63:
        by_level = np.argsort(levels)
        return np.asarray(levels[by_level[_stable_order(labels[by_level])]])
    floors = labels.astype(np.int64) * span  # sorting values is several times faster than finding their order
    return np.sort(floors + levels.astype(np.int64)) - floors


def _distinct_scores(
    labels: IntArray, levels: Array, starts: IntArray, sizes: IntArray
) -> tuple[list[Fraction], IntArray]:
    """The scores that occur, rising, and the place of each community's score among them."""
    rising = _rising_within(labels, levels)
    if int(levels.max()) * int(sizes.max()) ** 2 >= 1 << 63:
        rising = rising.astype(object)
    # The kth of n rising levels is added to the spread k times and taken away n - 1 - k times.
    signed_times = 2 * np.arange(len(rising)) - np.repeat(2 * starts + sizes - 1, sizes)
    spreads, denominators = np.add.reduceat(signed_times * rising, starts), np.add.reduceat(rising, starts) * sizes
    uneven = np.flatnonzero(spreads)
    common = np.gcd(spreads[uneven], denominators[uneven])
    ratios = list(zip((spreads[uneven] // common).tolist(), (denominators[uneven] // common).tolist(), strict=True))
    # Correctly rounded quotients never disagree with the exact order, and settle nearly all of it.
    distinct = sorted((spread / total, Fraction(spread, total), (spread, total)) for spread, total in set(ratios))
    place = {ratio: at for at, (_, _, ratio) in enumerate(distinct, start=1)}
    score_of = np.zeros(len(starts), dtype=np.int64)
    score_of[uneven] = [place[ratio] for ratio in ratios]
    return [Fraction(0), *(score for _, score, _ in distinct)], score_of
