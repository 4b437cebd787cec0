"""The largest fair group that can be found in a large community: trim it, and anneal from what that leaves."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ifcs import engine
from ifcs.model.adjacency import IntArray
from ifcs.model.control import Control
from ifcs.teams.searchers.record import Record
from ifcs.teams.searchers.trimming import trim

MOST_INSTANCES_LISTED = 8_000_000
MOST_WORK = 400_000_000
WORK_FOR_EACH_MEMBER = 1_000_000
# Which end to favour differs by motif, and can change the size fifty-fold.
LOW_SHARES = (0.7, 0.5, 0.85, 0.15, 1.0)
QUICK_PACE, CAREFUL_PACE = 0.25, 0.07
STEPS = len(LOW_SHARES) + 7
MOST_EXPANDED = 60  # members whose neighbours join the pool around an anchor


def improve(members: engine.Members, record: Record, effort: float, seed: int, control: Control) -> Iterator[None]:
    """`effort` is a share of the full work. It yields up to STEPS times, for showing progress."""
    starts, best_share = [], LOW_SHARES[0]
    for low_share in LOW_SHARES:
        before = record.size
        starts += trim(members, record, low_share, QUICK_PACE)
        best_share = low_share if record.size > before else best_share
        yield
    pool, hypergraph = _pool(members, record, MOST_INSTANCES_LISTED * max(effort, 0.25))
    if effort == 1 and not _holds_best(pool, record):
        # The best group has too many instances to list, so trimming may have the last word.
        for low_share in (best_share - 0.05, min(best_share + 0.12, 0.92)):
            trim(members, record, low_share, CAREFUL_PACE)
            yield
    if hypergraph is None or len(pool.communities()[0]) < record.size:
        return
    limits = record.limits
    starts += [record.largest_fair.vertices] if record.largest_fair else []
    places = [np.flatnonzero(np.isin(pool.vertices, each)) for each in starts if np.isin(limits.anchors, each).all()]
    work = effort * min(MOST_WORK, WORK_FOR_EACH_MEMBER * min(len(pool), 4 * limits.size.most))
    for found in engine.race(hypergraph, limits, places, work, seed, control):
        if len(found) >= record.size or record.best is None:
            record.recount(pool, found)
        elif len(found) < record.size / 2 and not _holds_best(pool, record):
            return
        yield


def _holds_best(pool: engine.Members, record: Record) -> bool:
    return record.largest_fair is None or bool(np.isin(record.largest_fair.vertices, pool.vertices).all())


def _pool(
    members: engine.Members, record: Record, most_instances: float
) -> tuple[engine.Members, engine.Hypergraph | None]:
    """As many promising members as have few enough instances to list."""
    anchors, pool = record.limits.anchors, members
    while len(pool) and np.isin(anchors, pool.vertices).all():
        if pool.instance_count <= most_instances:
            if hypergraph := pool.hypergraph():
                return pool, hypergraph
            most_instances = pool.instance_count / 3
        pool = pool.among(_nearer(pool, anchors) if anchors else _without_hubs(pool, record, most_instances))
    return pool, None


def _without_hubs(pool: engine.Members, record: Record, most_instances: float) -> IntArray:
    """Drop those who are part of the most instances, sparing the best group if that is not itself too heavy."""
    presence, best = pool.presence(), record.largest_fair
    is_spared = np.isin(pool.vertices, best.vertices if best and best.activity < most_instances / 2 else [])
    order = np.lexsort((-presence, is_spared))
    # An instance may hold several of them, so this drops too few rather than too many.
    excess = 1.5 * (pool.instance_count - 0.8 * most_instances)
    return order[min(int(np.cumsum(presence[order]).searchsorted(excess)), len(order) // 2) + 1 :]


def _nearer(pool: engine.Members, anchors: tuple[int, ...]) -> IntArray:
    """The half that is nearest to the anchors."""
    order = dict.fromkeys(pool.vertices.searchsorted(anchors).tolist())
    for done in range(MOST_EXPANDED):
        if done < len(order) < len(pool) // 2:
            order.update(dict.fromkeys(pool.m_neighbours(list(order)[done]).tolist()))
    return np.array(list(order)[: len(pool) // 2], dtype=np.int64)
