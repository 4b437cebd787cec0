"""One member's instances, a page at a time."""

from ifcs import engine
from ifcs.analysis.lookup import vertex_named
from ifcs.model.community import Community
from ifcs.model.control import Control
from ifcs.model.errors import InputError, require_count
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif, motif_for

MOST_INSTANCES = 100_000


def instances(
    graph: Graph, motif: Motif | str, community: Community, member: str, limit: int = 100, offset: int = 0
) -> list[dict[str, str]]:
    """List instances around one member of a community or fair group, always in the same order.

    Args:
        graph, motif: Those that it was found with.
        community: From `search` or `fair_groups`.
        member: An id or a name.
        limit, offset: How many to give, and how many to pass over first. Only the first 100,000 can be reached.

    Returns:
        For each instance, the id that stands for each vertex of the motif.

    Raises:
        InputError: It is no member, or the page lies beyond the cap.

    Example:
        >>> import ifcs
        >>> graph, motif = ifcs.load("running-example"), "(a:author)-->(p:paper)<--(b:author)"
        >>> [each["b"] for each in ifcs.instances(graph, motif, ifcs.search(graph, motif).fairest[0], "v8")]
        ['v9', 'v10']
    """
    motif = motif_for(graph, motif)
    vertex = vertex_named(graph, member, motif.target_type)
    if graph.ids[vertex] not in community.levels:
        raise InputError(f"{graph.labels[vertex]} is not a member of this community.")
    require_count("limit", limit)
    require_count("offset", offset, least=0)
    if min(offset + limit, community.levels[graph.ids[vertex]]) > MOST_INSTANCES:
        raise InputError(f"Only the first {MOST_INSTANCES:,} instances of a member can be listed.")
    rows = instance_rows(graph, motif, community, vertex, min(offset + limit, MOST_INSTANCES), Control())[offset:]
    return [{role: graph.ids[row[role]] for role in motif.types} for row in rows]


def instance_rows(
    graph: Graph, motif: Motif, community: Community, member: int, most: int, control: Control
) -> list[dict[str, int]]:
    return engine.Inspector(graph, motif, [*map(graph.index, community.levels)], control).instances(member, most)
