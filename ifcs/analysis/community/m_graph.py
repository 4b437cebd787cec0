"""The M-graph as a networkx graph."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ifcs import engine
from ifcs.model.community import Community
from ifcs.model.control import Control
from ifcs.model.errors import SearchTooLarge
from ifcs.model.stats import Stage
from ifcs.result import SearchResult

if TYPE_CHECKING:
    import networkx as nx

MOST_M_EDGES = 3_000_000


def m_graph(result: SearchResult, communities: Iterable[Community] | None = None) -> "nx.DiGraph[str]":
    """Build the M-graph: an edge from each member to the other members in its instances.

    Args:
        result: Of `ifcs.search`.
        communities: Some of the result's, or fair groups of its motif, whose rank is 0. Default: all.

    Returns:
        A networkx `DiGraph` on ids, whose vertices have `label`, `level` and `community` (its rank).

    Raises:
        SearchTooLarge: It would have more than three million edges.

    Example:
        >>> import ifcs
        >>> result = ifcs.search(ifcs.load("running-example"), "(:author)-->(:paper)<--(:author)", min_size=3)
        >>> sorted(ifcs.m_graph(result, result.fairest)["v8"])
        ['v10', 'v9']
    """
    ranks = {(each.members[0], each.size): rank for rank, each in enumerate(result.communities, start=1)}
    chosen = result.communities if communities is None else communities
    return build_m_graph(result, [(ranks.get((each.members[0], each.size), 0), each) for each in chosen], Control())


def build_m_graph(result: SearchResult, ranked: Iterable[tuple[int, Community]], control: Control) -> "nx.DiGraph[str]":
    import networkx as nx

    graph, built = result.graph, nx.DiGraph()
    for rank, community in ranked:
        for member, level in community.levels.items():
            built.add_node(member, label=graph.label(member), level=level, community=rank)
    if not built:
        return built
    inspector, edges, size = engine.inspect(graph, result.motif, [*map(graph.index, built)], control), [], 0
    control.begin(Stage.CONNECT)
    for member in control.each(list(built)):
        edges.append((member, inspector.m_neighbours(graph.index(member))))
        size += len(edges[-1][1])
        if size > MOST_M_EDGES:
            raise SearchTooLarge(f"This M-graph has more than {MOST_M_EDGES:,} edges, too many to build whole.")
    built.add_edges_from((member, graph.ids[other]) for member, others in edges for other in others)
    return built
