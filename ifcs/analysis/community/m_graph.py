"""The M-graph as a networkx graph."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ifcs import engine
from ifcs.model.community import Community, MVertex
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

    ranks = {each.members[0]: (rank, each) for rank, each in enumerate(result.communities, start=1)}

    def rank_of(community: Community) -> int:
        rank, whole = ranks.get(community.members[0], (0, community))
        return rank if whole.levels == community.levels else 0

    chosen = result.communities if communities is None else communities
    control, built = Control(), nx.DiGraph()
    members = m_vertices(result, [(rank_of(each), each) for each in chosen], control)
    for name, member in members.items():
        built.add_node(name, label=member.label, level=member.level, community=member.community)
    for name, member in members.items():
        control.checkpoint()
        built.add_edges_from((name, other) for other in member.neighbours)
    return built


def m_vertices(result: SearchResult, ranked: Iterable[tuple[int, Community]], control: Control) -> dict[str, MVertex]:
    """Give the members of some communities or groups by id, each with the ties that it has within its own."""
    graph, members, size = result.graph, dict[str, MVertex](), 0
    chosen = list(ranked)
    for rank, community in chosen:
        for name, level in community.levels.items():
            control.checkpoint()
            members[name] = MVertex(graph.label(name), level, rank, [])
    for names in _apart(result, [community for _, community in chosen]):
        inspector = engine.inspect(graph, result.motif, [*map(graph.index, names)], control)
        control.begin(Stage.CONNECT)
        for name in control.each(names):
            # Groups from different searches may share a member, who then has the ties of each.
            ties = members[name].neighbours
            found = [graph.ids[other] for other in inspector.m_neighbours(graph.index(name))]
            ties[:] = dict.fromkeys([*ties, *found]) if ties else found
            size += len(found)
            if size > MOST_M_EDGES:
                raise SearchTooLarge(f"This M-graph has more than {MOST_M_EDGES:,} edges, too many to build whole.")
    return members


def _apart(result: SearchResult, chosen: Iterable[Community]) -> list[list[str]]:
    """Split the members so that no instance within a part links two communities or groups.

    No instance links two whole communities, so they can share a part. Two groups may lie in one community.
    """
    whole = {each.members[0]: each.levels for each in result.communities}
    together: list[str] = []
    groups: list[list[str]] = []
    for each in chosen:
        if whole.get(each.members[0]) == each.levels:
            together += each.levels
        else:
            groups.append(list(each.levels))
    return [names for names in (together, *groups) if names]
