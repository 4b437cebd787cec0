"""Why a vertex is in the community that it is in, or in none."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from ifcs import engine
from ifcs.analysis.duplicates import duplicates_under
from ifcs.analysis.lookup import vertex_named
from ifcs.model.community import Community
from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.motif.edge import MotifEdge
from ifcs.motif.motif import Motif, motif_for
from ifcs.motif.text.printing import format_comparison, format_condition, format_conditions, format_forbidden
from ifcs.options import DEFAULTS, SearchOptions
from ifcs.options.table import takes_options
from ifcs.result import SearchResult
from ifcs.search import search
from ifcs.wording import counted, joined, plural_of, score_text, with_article

MOST_LINKS_TOLD = 12


@dataclass(frozen=True)
class Explanation:
    """What `explain` found. It prints as its sentences.

    Attributes:
        vertex: The id of the vertex.
        sentences: The explanation in words.
        community: Its community, if it is in one of the minimum size.
        chain: For a deleted vertex: itself, the deleted vertex that took its last instance, and so on.
        unmatched: The motif vertex that cannot be matched around the last of the chain.
    """

    vertex: str
    sentences: tuple[str, ...]
    community: Community | None = None
    chain: tuple[str, ...] = ()
    unmatched: str | None = None

    def __str__(self) -> str:
        return "\n".join(self.sentences)


@takes_options(SearchOptions, "members", "listing", "run")
def explain(
    graph: Graph,
    motif: Motif | str,
    vertex: str,
    min_size: int = DEFAULTS.min_size,
    time_limit: float | None = DEFAULTS.time_limit,
    **more_options: Any,
) -> Explanation:
    """Give a vertex's community, or the reason that it has none.

    Args:
        graph, motif: As for `search`.
        vertex: Its id or its label.
        {options}

    Returns:
        An `Explanation`, which prints as sentences.

    Raises:
        InputError: As for `search`; or no vertex has this name, or several do.
        SearchTimeout: The time limit passed.

    Example:
        >>> import ifcs
        >>> print(ifcs.explain(ifcs.load("running-example"), "(:author)-->(:paper)<--(:author)", "v8"))
        v8 has active level 2, in a community of 3 authors with Gini 0.
        That community ranks 1 of 2, and is among the fairest.
    """
    options = SearchOptions(min_size=min_size, time_limit=time_limit, **more_options)
    motif = motif_for(graph, motif, control := Control(time_limit))
    number = vertex_named(graph, vertex, motif.target_type)
    everything = search(graph, motif, **options.keywords("members", "run"))
    return explain_within(graph, everything, number, min_size, control)


def explain_within(graph: Graph, everything: SearchResult, vertex: int, min_size: int, control: Control) -> Explanation:
    """`everything` holds the communities of every size."""
    motif, vertex_id, name = everything.motif, graph.ids[vertex], graph.labels[vertex]
    if graph.type_at(vertex) != motif.target_type:
        own, wanted = with_article(graph.type_at(vertex)), plural_of(motif.target_type)
        return Explanation(vertex_id, (f"{name} is {own}, and this motif's communities hold {wanted}.",))
    community = everything.community_of(vertex_id)
    if community is None:
        return _of_low_level(everything, vertex, control) or _of_deletion(graph, motif, vertex, control)
    facts = (
        f"{name} has active level {community.levels[vertex_id]:,}, in a community of"
        f" {counted(community.size, motif.target_type)} with Gini {score_text(community.gini)}."
    )
    warnings = duplicates_under(graph, motif, community.members, control)
    if community.size < min_size:
        unlisted = f"That is below the minimum size of {min_size:,}, so it is not listed."
        return Explanation(vertex_id, (facts, unlisted, *warnings))
    listed = [each for each in everything.communities if each.size >= min_size]
    rank = next(rank for rank, each in enumerate(listed, start=1) if each is community)
    sized = f" with {min_size:,} or more members" if min_size > 1 else ""
    standing = ", and is among the fairest" if community.gini == listed[0].gini else ""
    ranking = f"That community ranks {rank:,} of {len(listed):,}{sized}{standing}."
    return Explanation(vertex_id, (facts, ranking, *warnings), community)


def _of_low_level(everything: SearchResult, vertex: int, control: Control) -> Explanation | None:
    """For a vertex that would be a member but for the minimum level."""
    graph, min_level = everything.graph, everything.options.min_level
    vertex_id, name = graph.ids[vertex], graph.labels[vertex]
    communities = engine.solve(graph, everything.motif, DEFAULTS, control) if min_level > 1 else []
    level = next((each.levels[vertex_id] for each in communities if vertex_id in each.levels), None)
    if level is None:
        return None
    why = (
        f"Its active level would be {level:,}, which is below the minimum level of {min_level:,}."
        if level < min_level
        else f"Its active level would be {level:,}, but falls below the minimum level of {min_level:,} once the"
        f" {plural_of(everything.motif.target_type)} below that are deleted."
    )
    return Explanation(vertex_id, (f"{name} is in no community.", why), chain=(vertex_id,))


def _of_deletion(graph: Graph, motif: Motif, vertex: int, control: Control) -> Explanation:
    chain = engine.deletion_chain(graph, motif, vertex, control)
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
    # Every search for a team imports this module, and would wait for the paper's events.
    from ifcs.analysis.community.reasons import shortfall
    from ifcs.paper.nlf import RoleFilter
    from ifcs.paper.rules import Rules

    name, rules = graph.labels[vertex], Rules(graph, motif, control)
    if failed := rules.failure(motif.target, vertex):
        sentence = f"{name} has no instance: the target {shortfall(name, failed)}."
        return Explanation(graph.ids[vertex], (sentence,), unmatched=motif.target)
    for size in range(2, len(motif.order) + 1):
        part = _part_on(motif, motif.order[:size])
        if not engine.has_instance(graph, part, vertex, control):
            break
    *matched, unmatched = motif.order[:size]
    asked = [format_condition(each, unmatched) for each in part.conditions.get(unmatched, ())]
    asked += [
        format_conditions(edge.conditions) + " on its edge"
        for edge in part.edges
        if edge.conditions and unmatched in (edge.source, edge.target)
    ]
    asked += [format_comparison(each) for each in part.comparisons if unmatched in (each.role, each.other_role)]
    asked += [format_forbidden(edge) for edge in part.forbidden if unmatched in (edge.source, edge.target)]
    sentences = [
        f"{name} has no instance: once {joined(matched, most=10)} {'are' if len(matched) > 1 else 'is'} matched,"
        f" no {motif.types[unmatched]} is left that fits {unmatched}{f', with {joined(asked)}' if asked else ''}."
    ]
    nlf = RoleFilter(graph, motif, motif.target, rules)
    if vertex not in nlf.passing:
        sentences.append(f"The target {shortfall(name, nlf.failure(vertex))}.")
    return Explanation(graph.ids[vertex], tuple(sentences), unmatched=unmatched)


def _part_on(motif: Motif, roles: Sequence[str]) -> Motif:
    def inside(edges: Iterable[MotifEdge]) -> list[MotifEdge]:
        return [edge for edge in edges if edge.source in roles and edge.target in roles]

    return Motif(
        {role: motif.types[role] for role in roles},
        inside(motif.edges),
        conditions={role: motif.conditions.get(role, ()) for role in roles},
        comparisons=[each for each in motif.comparisons if each.role in roles and each.other_role in roles],
        forbidden=inside(motif.forbidden),
    )
