"""How close-knit a community or a group is: who has met whom, how strongly, and the longest way across."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations
from math import comb
from typing import Any

import numpy as np

from ifcs import engine
from ifcs.analysis.community.m_graph import MOST_M_EDGES
from ifcs.model.community import Community
from ifcs.model.control import Control
from ifcs.model.errors import SearchTooLarge
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif

MOST_INSTANCES_LISTED = 30_000_000
MOST_RECOUNTED = 80  # members of a group with more instances than that, who each cost one count of the levels

Ties = dict[tuple[str, str], int]


@dataclass(frozen=True)
class Closeness:
    size: int
    pairs_met: int
    diameter: int | None  # the most ties on the shortest way between two members; None if some have no way

    @property
    def pairs(self) -> int:
        return comb(self.size, 2)

    @property
    def is_loose(self) -> bool:
        """Whether some two members have neither met nor a colleague in common."""
        return self.diameter is None or self.diameter > 2


def ties_of(graph: Graph, motif: Motif, community: Community, control: Control) -> Ties:
    """Give each pair that has met, once, with its strength: the instances around one that hold the other, at most.

    Raises:
        SearchTooLarge: It has too many members and instances for the strengths to be counted.
    """
    members = members_among(graph, motif, community.members, control)
    ids = graph.id_array[members.vertices].tolist()
    if not ids:
        return {}
    if members.instance_count <= MOST_INSTANCES_LISTED and (hypergraph := members.hypergraph()):
        return ties_in(hypergraph, graph)
    if len(ids) > MOST_RECOUNTED:
        raise SearchTooLarge(f"These {len(ids):,} members share too many instances for each tie to be weighed.")
    held = [members.instances_holding(place) for place in range(len(ids))]
    pairs = combinations(range(len(ids)), 2)
    return {(ids[a], ids[b]): strength for a, b in pairs if (strength := max(held[a][b], held[b][a]))}


def members_among(graph: Graph, motif: Motif, ids: Iterable[str], control: Control) -> engine.Members:
    return engine.find_members(graph, motif, 1, control, [*map(graph.index, ids)])


def ties_in(hypergraph: engine.Hypergraph, graph: Graph) -> Ties:
    (offsets, others, *_, strengths), ids = hypergraph.pairs, graph.id_array[hypergraph.vertices].tolist()
    ones = np.repeat(np.arange(len(ids)), np.diff(offsets))
    found = zip(ones.tolist(), others.tolist(), strengths.tolist(), strict=True)
    return {(ids[one], ids[other]): strength for one, other, strength in sorted(found) if one < other and strength}


def closeness_of(graph: Graph, motif: Motif, community: Community, control: Control) -> Closeness:
    """Count the pairs that have met without weighing them, which stays quick however many instances there are."""
    members, rows, count = members_among(graph, motif, community.members, control), [], 0
    for place in range(len(members)):
        control.checkpoint()
        rows.append(members.m_neighbours(place))
        if (count := count + len(rows[-1])) > MOST_M_EDGES:
            raise SearchTooLarge(f"More than {MOST_M_EDGES // 2:,} of its pairs have met, too many to go through.")
    if count == community.size * (community.size - 1):  # all have met, as in most teams, so none waits for SciPy
        return Closeness(community.size, count // 2, min(count, 1))
    ones = np.repeat(np.arange(len(rows)), [*map(len, rows)])
    return _closeness(community.size, ones, np.concatenate([*rows, ones[:0]]), control)


def closeness_from(ids: Iterable[str], ties: Ties) -> Closeness:
    place = {member: at for at, member in enumerate(ids)}
    ones, others = np.array([(place[one], place[other]) for one, other in ties], dtype=np.int64).reshape(-1, 2).T
    return _closeness(len(place), ones, others, Control())


def _closeness(size: int, ones: Any, others: Any, control: Control) -> Closeness:
    from scipy.sparse import csr_array

    met = csr_array((np.ones(len(ones)), (ones, others)), shape=(size, size))
    met = (met + met.T).tocsr()
    return Closeness(size, met.nnz // 2, _diameter(met, control))


def _diameter(met: Any, control: Control) -> int | None:
    """Each search bounds every member's eccentricity, so few are needed (Takes and Kosters, CIKM 2011)."""
    from scipy.sparse.csgraph import dijkstra

    degrees = np.diff(met.indptr)
    lower, upper = np.zeros(len(degrees)), np.where(degrees == len(degrees) - 1, min(len(degrees) - 1, 1), np.inf)
    lower[:] = np.minimum(upper, 1 + (upper > 1))
    is_from_rim = False
    while len(unsure := np.flatnonzero(upper > lower.max())):
        control.checkpoint()
        order = np.lexsort((-degrees[unsure], -upper[unsure] if is_from_rim else lower[unsure]))
        distances = dijkstra(met, indices=unsure[order[0]], unweighted=True)
        if (farthest := distances.max()) == np.inf:
            return None
        lower = np.maximum(lower, np.maximum(distances, farthest - distances))
        upper, is_from_rim = np.minimum(upper, farthest + distances), not is_from_rim
    return int(lower.max())
