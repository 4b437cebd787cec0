"""The M-graph as a networkx graph."""

from collections.abc import Iterable, Sequence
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
    import networkx as nx

    chosen = list(result.communities if communities is None else communities)
    built, ranks = nx.DiGraph(), _ranks(result, chosen)
    for rank, community in zip(ranks, chosen, strict=True):
        for name, level in community.levels.items():
            built.add_node(name, label=result.graph.label(name), level=level, community=rank)
    for name, others in m_neighbours(result, chosen, Control()).items():
        built.add_edges_from((name, other) for other in others)
    return built


def m_neighbours(result: SearchResult, chosen: Sequence[Community], control: Control) -> dict[str, list[str]]:
    """Give the ids of the neighbours that each member of some communities or groups has within its own."""
    graph, ties, size = result.graph, dict[str, list[str]](), 0
    # No instance links two whole communities, so they are inspected together. Two groups may lie in one community.
    ranked = list(zip(_ranks(result, chosen), chosen, strict=True))
    together = [name for rank, each in ranked if rank for name in each.levels]
    for names in filter(None, [together, *(list(each.levels) for rank, each in ranked if not rank)]):
        inspector = engine.Inspector(graph, result.motif, [*map(graph.index, names)], control)
        control.begin(Stage.CONNECT)
        for name in control.each(names):
            found = [graph.ids[other] for other in inspector.m_neighbours(graph.index(name))]
            # Groups from different searches may share a member, who then has the ties of each.
            ties[name] = list(dict.fromkeys([*ties[name], *found])) if name in ties else found
            size += len(found)
            if size > MOST_M_EDGES:
                raise SearchTooLarge(f"This M-graph has more than {MOST_M_EDGES:,} edges, too many to build whole.")
    return ties


def _ranks(result: SearchResult, chosen: Sequence[Community]) -> list[int]:
    """The rank of each in the result, or 0 for a group that is no whole community."""
    whole = {each.members[0]: (rank, each.levels) for rank, each in enumerate(result.communities, start=1)}
    found = (whole.get(each.members[0], (0, None)) for each in chosen)
    return [rank if levels == each.levels else 0 for (rank, levels), each in zip(found, chosen, strict=True)]
