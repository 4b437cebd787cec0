"""Exact Gini scores and the order of the answer, for all communities at once."""

from fractions import Fraction
from itertools import islice

import numpy as np

from ifcs.engine.runtime.kernel import Array
from ifcs.model.adjacency import IntArray, places_in_runs, starts_of_runs
from ifcs.model.community import Community
from ifcs.model.control import Control
from ifcs.model.graph import Graph

COMMUNITIES_BETWEEN_CHECKPOINTS = 50_000


def ranked_communities(
    graph: Graph, members: IntArray, labels: IntArray, levels: Array, control: Control
) -> list[Community]:
    """Build the communities, best first, from `members` (ascending graph numbers) and their labels and levels."""
    order = np.argsort(labels, kind="stable")
    members, labels, levels = members[order], labels[order], levels[order]
    starts = np.flatnonzero(starts_of_runs(labels))
    sizes = np.diff(starts, append=len(labels))
    scores, score_of = distinct_scores(labels, levels, starts, sizes)
    best_first = _best_first(graph, members, sizes, score_of)

    starts, sizes, score_of = starts[best_first], sizes[best_first], score_of[best_first]
    order = places_in_runs(starts, sizes)
    pairs = zip(graph.id_array[members[order]].tolist(), levels[order].tolist(), strict=True)
    communities: list[Community] = []
    for first in range(0, len(sizes), COMMUNITIES_BETWEEN_CHECKPOINTS):
        control.advance(first, len(sizes))
        some = slice(first, first + COMMUNITIES_BETWEEN_CHECKPOINTS)
        communities += [
            Community(dict(islice(pairs, size)), scores[score])
            for size, score in zip(sizes[some].tolist(), score_of[some].tolist(), strict=True)
        ]
    return communities


def _best_first(graph: Graph, members: IntArray, sizes: IntArray, score_of: IntArray) -> IntArray:
    """Order communities by score, size and smallest id. Ids are slow to compare, so they are read only for ties."""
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


def _rising_within(labels: IntArray, levels: Array) -> Array:
    """Sort the levels within each run of equal `labels`, which are already sorted."""
    span = int(levels.max()) + 1
    if span * (int(labels[-1]) + 1) >= 1 << 63:
        by_level = np.argsort(levels)
        return np.asarray(levels[by_level[np.argsort(labels[by_level], kind="stable")]])
    floors = labels.astype(np.int64) * span  # sorting values is several times faster than finding their order
    return np.sort(floors + levels.astype(np.int64)) - floors


def distinct_scores(
    labels: IntArray, levels: Array, starts: IntArray, sizes: IntArray
) -> tuple[list[Fraction], IntArray]:
    """Return the distinct scores and 0, in ascending order, and the index of each community's score among them."""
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
