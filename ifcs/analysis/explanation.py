"""Why a vertex is in the community that it is in, or in none."""

from dataclasses import dataclass, replace
from itertools import pairwise

from ifcs.analysis.lookup import vertex_named
from ifcs.control import Control
from ifcs.engine.warm_up import wait_until_ready
from ifcs.graph import Graph
from ifcs.motif import Motif
from ifcs.paper.nlf import RoleFilter
from ifcs.result import Community, SearchResult
from ifcs.search import search
from ifcs.wording import counted, joined, plural_of, score_text, shortfall, with_article

MOST_LINKS_TOLD = 12


@dataclass(frozen=True)
class Explanation:
    """`chain` is for a deleted vertex: itself, the deleted vertex that took its last instance, and so on.

    The last of the chain never had an instance, since the motif vertex `unmatched` cannot be matched around it.
    """

    vertex: str
    sentences: tuple[str, ...]
    community: Community | None = None
    chain: tuple[str, ...] = ()
    unmatched: str | None = None

    def __str__(self) -> str:
        return "\n".join(self.sentences)


def explain(
    graph: Graph, motif: Motif | str, vertex: str, min_size: int = 1, time_limit: float | None = None
) -> Explanation:
    """Give the community of the vertex with this id or label, or the reason that it has none."""
    motif = Motif.parse(motif) if isinstance(motif, str) else motif
    control = Control(time_limit)
    motif.check_against(graph)
    number = vertex_named(graph, vertex, motif.target_type)
    return explain_within(graph, search(graph, motif, time_limit=time_limit), number, min_size, control)


def explain_within(graph: Graph, everything: SearchResult, vertex: int, min_size: int, control: Control) -> Explanation:
    """`everything` holds the communities of every size."""
    motif, vertex_id, name = everything.motif, graph.ids[vertex], graph.labels[vertex]
    if graph.type_at(vertex) != motif.target_type:
        kinds = (
            f"{with_article(graph.type_at(vertex))}, and this motif's communities hold {plural_of(motif.target_type)}"
        )
        return Explanation(vertex_id, (f"{name} is {kinds}.",))
    community = everything.community_of(vertex_id)
    if community is None:
        wait_until_ready(control)
        return _of_deletion(graph, motif, vertex, control)
    facts = (
        f"{name} has active level {community.levels[vertex_id]:,}, in a community of"
        f" {counted(community.size, motif.target_type)} with Gini {score_text(community.gini)}."
    )
    if community.size < min_size:
        return Explanation(vertex_id, (facts, f"That is below the minimum size of {min_size:,}, so it is not listed."))
    listed = [each for each in everything.communities if each.size >= min_size]
    rank = next(rank for rank, each in enumerate(listed, start=1) if each is community)
    standing = ", and is among the fairest" if community.gini == listed[0].gini else ""
    return Explanation(vertex_id, (facts, f"It ranks {rank:,} of {len(listed):,}{standing}."), community)


def _of_deletion(graph: Graph, motif: Motif, vertex: int, control: Control) -> Explanation:
    from ifcs.engine.members import find_witnesses
    from ifcs.engine.space import Space

    first = graph.vertices_of(motif.target_type).start
    blamed = find_witnesses(Space.of(graph, motif, control).filtered(control, cascade=False), control).blamed
    chain = [vertex]
    while blamed[chain[-1] - first] >= 0:
        chain.append(first + int(blamed[chain[-1] - first]))
    names = [graph.labels[link] for link in chain]
    links = [
        f"{name} was deleted when {cause} was, since its last instance needed {cause}."
        for name, cause in pairwise(names[: MOST_LINKS_TOLD + 1])
    ]
    if (untold := len(chain) - 1 - len(links)) > 0:
        links.append(f"The chain goes on through {counted(untold, 'more deletion')}.")
    cause = _of_no_instance(graph, motif, chain[-1], control)
    sentences = (f"{names[0]} is in no community.", *links, *cause.sentences)
    return replace(cause, vertex=graph.ids[vertex], sentences=sentences, chain=tuple(graph.ids[link] for link in chain))


def _of_no_instance(graph: Graph, motif: Motif, vertex: int, control: Control) -> Explanation:
    """Grow the motif in breadth-first order until it no longer fits around the vertex."""
    from ifcs.engine.listing import InstanceLister
    from ifcs.engine.space import Space

    name = graph.labels[vertex]
    for size in range(2, len(motif.order) + 1):
        roles = motif.order[:size]
        edges = [edge for edge in motif.edges if edge.source in roles and edge.target in roles]
        part = Motif({role: motif.types[role] for role in roles}, edges, motif.target)
        space = Space.of(graph, part, control).filtered(control, cascade=False)
        if next(InstanceLister(space, control).batches(vertex, 1), None) is None:
            break
    *matched, unmatched = roles
    sentences = [
        f"{name} has no instance: once {joined(matched, most=10)} {'are' if len(matched) > 1 else 'is'} matched,"
        f" no {motif.types[unmatched]} is left that fits {unmatched}."
    ]
    nlf = RoleFilter(graph, motif, motif.target)
    if vertex not in nlf.passing:
        sentences.append(f"The target {shortfall(name, nlf.failure(vertex))}.")
    return Explanation(graph.ids[vertex], tuple(sentences), unmatched=unmatched)
