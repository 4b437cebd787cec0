"""The paper's measures of a community: r-degrees, density, M-distance diameter and mean PathSim."""

import random
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import shortest_path

from ifcs import engine
from ifcs.analysis.evaluation.meta_path import MetaPath, Walks
from ifcs.model.community import Community
from ifcs.model.control import Control
from ifcs.result import SearchResult

SAMPLED_MEMBERS = 200
MOST_EDGES_LISTED = 400_000
MOST_MEMBERS_LISTED = 20_000
MOST_DIAMETER_WORK = 200_000_000  # members times edges
SWEEPS = 6

# A member's neighbours inside its community.
NeighboursOf = Callable[[int], Sequence[int]]


@dataclass(frozen=True)
class Quality:
    """`estimated` names the measures that come from a sample."""

    size: int
    r_degrees: Mapping[int, float]  # the share of the members with each number of neighbours
    density: float  # neighbour pairs for each member
    diameter: int
    pathsim: float | None = None
    estimated: frozenset[str] = frozenset()

    def text(self, measure: str) -> str:
        value = getattr(self, measure)
        sign = "about " if measure in self.estimated else ""
        return "none" if value is None else f"{sign}{value:,.3f}".rstrip("0").rstrip(".")


def measure_communities(
    result: SearchResult, communities: Sequence[Community], path: MetaPath, control: Control
) -> list[Quality]:
    """Neighbours are M-neighbours, and PathSim follows `path`."""
    graph = result.graph
    groups = [[graph.index(member) for member in community.levels] for community in communities]
    inspector = engine.Inspector(graph, result.motif, [member for members in groups for member in members], control)
    found = [measure(members, inspector.m_neighbours, control) for members in groups]
    return with_pathsim(found, groups, Walks(graph, path, control))


def with_pathsim(found: Sequence[Quality], groups: Sequence[Sequence[int]], walks: Walks) -> list[Quality]:
    return [
        replace(quality, pathsim=value, estimated=quality.estimated | ({"pathsim"} if is_estimate else set()))
        for quality, (value, is_estimate) in zip(found, walks.mean_pathsim(groups), strict=True)
    ]


def measure(members: Sequence[int], neighbours_of: NeighboursOf, control: Control) -> Quality:
    size = len(members)
    sample = random.Random(0).sample(members, min(size, SAMPLED_MEMBERS))
    lists = {member: neighbours_of(member) for member in control.each(sample)}
    mean_degree = sum(map(len, lists.values())) / len(lists)
    if len(lists) < size and (mean_degree * size > MOST_EDGES_LISTED or size > MOST_MEMBERS_LISTED):
        reach = _bounded_reach(min(lists, key=lambda member: len(lists[member])), neighbours_of, control)
        estimated = frozenset({"r_degrees", "density", "diameter"})
        return Quality(size, _shares(lists), mean_degree / 2, reach, estimated=estimated)
    lists = {member: lists[member] if member in lists else neighbours_of(member) for member in control.each(members)}
    place = {member: at for at, member in enumerate(members)}
    columns = [place[other] for others in lists.values() for other in others]
    edges = csr_array((np.ones(len(columns)), columns, np.cumsum([0, *map(len, lists.values())])), shape=(size, size))
    pairs = edges + edges.T
    diameter, is_estimate = _diameter(pairs, control)
    estimated = frozenset({"diameter"} if is_estimate else ())
    return Quality(size, _shares(lists), pairs.nnz / 2 / size, diameter, estimated=estimated)


def _shares(lists: Mapping[int, Sequence[int]]) -> dict[int, float]:
    return {degree: times / len(lists) for degree, times in sorted(Counter(map(len, lists.values())).items())}


def _diameter(pairs: csr_array, control: Control) -> tuple[int, bool]:
    size = pairs.shape[0]
    if pairs.nnz == size * (size - 1):
        return min(size - 1, 1), False
    if size * pairs.nnz <= MOST_DIAMETER_WORK:
        blocks = control.each(np.array_split(np.arange(size), size // 256 + 1))
        return max(int(shortest_path(pairs, "D", unweighted=True, indices=rows).max()) for rows in blocks), False
    farthest = longest = 0
    for _ in range(SWEEPS):  # the vertex farthest from a far vertex is nearly always an end of the diameter
        distances = shortest_path(pairs, "D", unweighted=True, indices=farthest)
        farthest, longest = int(distances.argmax()), max(longest, int(distances.max()))
    return longest, True


def _bounded_reach(start: int, neighbours_of: NeighboursOf, control: Control) -> int:
    """How far a breadth-first search along M-graph edges gets on a budget."""
    distance, order, listed = {start: 0}, [start], 0
    for member in order:
        if listed > MOST_EDGES_LISTED:
            break
        control.checkpoint()
        others = neighbours_of(member)
        listed += len(others) + 50
        for other in others:
            if other not in distance:
                distance[other] = distance[member] + 1
                order.append(other)
    return distance[order[-1]]
