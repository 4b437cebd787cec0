"""Every subset of a small community."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from ifcs import engine
from ifcs.model.adjacency import IntArray
from ifcs.teams.searchers.record import Record

MOST_MEMBERS = 14
MOST_INSTANCES_LISTED = 50_000_000
ROUNDING = 1e-9  # floats only sift, and the limits judge


def try_every_subset(members: engine.Members, record: Record) -> None:
    hypergraph = members.hypergraph() if members.instance_count <= MOST_INSTANCES_LISTED else None
    if hypergraph is not None:
        for places in _best_and_closest(members, hypergraph, record):
            record.recount(members, places)
        return
    for size in range(min(len(members), record.limits.size.most), 1, -1):
        for subset in combinations(range(len(members)), size) if size >= record.size else ():
            record.recount(members, np.array(subset))


def _best_and_closest(members: engine.Members, hypergraph: engine.Hypergraph, record: Record) -> Iterator[IntArray]:
    """Propose the trade-off among the largest fair subsets and, if those are no group, the fairest of a good size.

    A subset is a bit mask of the members' places.
    """
    limits, count = record.limits, len(members)
    ties = (1 << hypergraph.ties.members.astype(np.int64)).sum(axis=1)
    levels = np.zeros((1 << count, count), dtype=np.int64)
    levels[ties[:, None], hypergraph.ties.members] = hypergraph.ties.weights
    for place in range(count):  # sum over the ties within each subset
        halves = levels.reshape(-1, 2, 1 << place, count)
        halves[:, 1] += halves[:, 0]
    holds = (np.arange(1 << count)[:, None] >> np.arange(count) & 1).astype(np.bool_)
    sizes, totals = holds.sum(axis=1), levels.sum(axis=1)
    has_anchors = holds[:, hypergraph.places(limits.anchors)].all(axis=1)
    subsets = np.flatnonzero(((levels >= limits.level.least) == holds).all(axis=1) & (sizes > 0) & has_anchors)
    # Outsiders sort first with level 0, and shift each member's rank by their number.
    spreads = (np.sort(levels, axis=1) * (2 * np.arange(count) + 1 - 2 * count + sizes[:, None])).sum(axis=1)

    def is_allowed(subset: int, excused: object) -> bool:
        team = limits.scored(members.vertices[holds[subset]], levels[subset, holds[subset]])
        return limits.unmet(team) in ([], [excused]) and _is_connected(subset, ties)

    subsets = subsets[sizes[subsets] <= limits.size.most]
    scores = spreads / np.maximum(sizes * totals, 1)
    fair, last = subsets[scores[subsets] <= float(limits.fairness.max_gini) + ROUNDING], 0
    for subset in fair[np.lexsort((scores[fair], -totals[fair], -sizes[fair]))].tolist():
        if last and sizes[subset] < sizes[last]:
            break
        if (not last or scores[subset] < scores[last]) and is_allowed(subset, limits.size):
            yield np.flatnonzero(holds[last := subset])
    sized = subsets[sizes[subsets] >= limits.size.fewest]
    for subset in sized[np.argsort(scores[sized], kind="stable")].tolist() if record.best is None else ():
        if is_allowed(subset, limits.fairness):
            yield np.flatnonzero(holds[subset])
            return


def _is_connected(subset: int, ties: IntArray) -> bool:
    inside, reached, before = ties[ties & ~subset == 0], subset & -subset, 0
    while reached != before:
        before, reached = reached, reached | int(np.bitwise_or.reduce(inside[inside & reached != 0]))
    return reached == subset
