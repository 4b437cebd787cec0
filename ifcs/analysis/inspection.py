"""Look inside one community: example instances and M-neighbours, found on demand."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import TYPE_CHECKING

import numpy as np

from ifcs.control import Control
from ifcs.engine.warm_up import wait_until_ready
from ifcs.errors import SearchTooLarge
from ifcs.graph import Graph
from ifcs.motif import Motif
from ifcs.result import Community, SearchResult, Stage

if TYPE_CHECKING:
    import networkx as nx

MOST_M_EDGES = 3_000_000


class Inspector:
    """`members` are the ids of one or more whole communities. Answers use vertex numbers."""

    def __init__(self, graph: Graph, motif: Motif, members: Iterable[str], control: Control) -> None:
        wait_until_ready(control)
        from ifcs.engine.listing import InstanceLister, NeighbourFinder
        from ifcs.engine.space import Space

        space = Space.of(graph, motif, control)
        space.keep_targets(np.isin(space.vertices[motif.target_type], [graph.index(member) for member in members]))
        space = space.filtered(control).compacted()
        self._lister = InstanceLister(space, control)
        self._finder = NeighbourFinder(space, control)

    def instances(self, member: int, most: int) -> list[dict[str, int]]:
        rows = (row for batch in self._lister.batches(member, most) for row in batch.tolist())
        return [dict(zip(self._lister.roles, row, strict=True)) for row in islice(rows, most)]

    def m_neighbours(self, member: int) -> list[int]:
        return self._finder.neighbours(member)


def m_graph(result: SearchResult, communities: Iterable[Community] | None = None) -> "nx.DiGraph[str]":
    """The M-graph of some of a result's communities, or of all. Vertices have `label`, `level` and `community`."""
    return build_m_graph(result, result.communities if communities is None else list(communities), Control())


def build_m_graph(result: SearchResult, communities: Sequence[Community], control: Control) -> "nx.DiGraph[str]":
    import networkx as nx

    graph, built = result.graph, nx.DiGraph()
    ranks = {next(iter(community.levels)): rank for rank, community in enumerate(result.communities, start=1)}
    for community in communities:
        rank = ranks.get(next(iter(community.levels)), 0)
        for member, level in community.levels.items():
            built.add_node(member, label=graph.label(member), level=level, community=rank)
    if not built:
        return built
    inspector, edges, size = Inspector(graph, result.motif, built, control), [], 0
    control.begin(Stage.CONNECT)
    for member in control.each(list(built)):
        edges.append((member, inspector.m_neighbours(graph.index(member))))
        size += len(edges[-1][1])
        if size > MOST_M_EDGES:
            raise SearchTooLarge(f"This M-graph has more than {MOST_M_EDGES:,} edges, too many to build whole.")
    built.add_edges_from((member, graph.ids[other]) for member, others in edges for other in others)
    return built
