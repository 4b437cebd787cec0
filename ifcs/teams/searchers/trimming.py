"""Trimming: drop members from the two ends by level or workload, count again, and repeat. It lists no instance."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ifcs import engine
from ifcs.model.adjacency import IntArray
from ifcs.teams.searchers.record import Record

NEAR = 0.15
MOST_COMMUNITIES = 300  # that are trimmed at once


def trim(members: engine.Members, record: Record, low_share: float, pace: float) -> list[IntArray]:
    """`low_share` of those dropped are the least active; `pace` is the most that goes at once, as a share.

    Gives starts for annealing: the vertices of the largest community when it came near the limit, and at the end.
    """
    limits, last, near = record.limits, members.vertices, None
    while True:
        communities = members.communities(max(record.size, 2), limits.anchors)
        anchors = np.flatnonzero(np.isin(members.vertices, limits.anchors))
        kept = []
        for at, places in enumerate(communities[:MOST_COMMUNITIES]):
            candidate = record.scored(members, places)
            last = last if at else candidate.vertices
            if near is None and candidate.score < limits.fairness.max_gini + NEAR and not at:
                near = last
            if not record.offer(candidate) and len(places) > record.size + 1:
                # Slower near the limit, where a large step would overshoot.
                excess = max(2 * float(candidate.score - limits.fairness.max_gini), 1 - limits.size.most / len(places))
                loads = limits.fairness.shares(candidate.vertices) if limits.fairness.amounts else candidate.levels
                kept.append(_middle(places, loads, min(max(excess, pace / 12), pace), low_share, anchors))
        if not kept:
            return [last] if near is None or near is last else [near, last]
        members = members.among(np.concatenate(kept))


def _middle(places: IntArray, loads: NDArray[Any], share: float, low_share: float, anchors: IntArray) -> IntArray:
    rising = places[np.argsort(loads, kind="stable")]
    others = rising[~np.isin(rising, anchors)]
    dropped = max(1, int(share * len(places)))
    low = round(dropped * low_share)
    return np.concatenate([anchors, others[low : len(others) - (dropped - low)]])
