"""Fair groups: sets of members that are one community by themselves, with a Gini within a limit.

Finding the largest is a hard combinatorial search. A small community has every subset tried
(exhaustive.py), and a large one is searched by heuristics (heuristic.py). The engine recounts whatever
they propose, so every level and score is exact.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from threading import Event
from typing import Any

from ifcs.analysis.community.explanation import explain_within
from ifcs.analysis.groups.finder import Finder
from ifcs.analysis.lookup import vertex_named
from ifcs.model.community import Community
from ifcs.model.control import Control, Progress
from ifcs.model.errors import InputError, require_count
from ifcs.model.fairness import gini_limit
from ifcs.model.goal import Goal
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif, motif_for
from ifcs.motif.overlap import shared_edge_notes
from ifcs.options import DEFAULTS, GroupOptions, SearchOptions
from ifcs.options.table import takes_options
from ifcs.search import run_search
from ifcs.wording import counted, plural_of, score_text, with_article

SMALLEST_GROUP = 2
LARGEST_FOUND = "A larger group may exist than those found. Every level and score is exact."
LARGEST_POSSIBLE = "Every subset was tried, so there is no larger group than the first."
LARGEST_AND_WHOLE = "The first group is a whole community, and there is no larger group."


class Groups(list[Community]):
    """A list of fair groups, largest first.

    Attributes:
        notes: Sentences on how sure the sizes are; or, if there is no group, on what came closest.
        closest: If there is no group, the communities that came closest.
    """

    notes: tuple[str, ...] = ()
    closest: tuple[Community, ...] = ()


@takes_options(GroupOptions)
def fair_groups(
    graph: Graph,
    motif: Motif | str,
    max_gini: float | Fraction = GroupOptions.max_gini,
    *,
    min_level: int = DEFAULTS.min_level,
    min_size: int = SMALLEST_GROUP,
    time_limit: float | None = None,
    progress: Progress | None = None,
    cancel: Event | None = None,
    on_improvement: Callable[[list[Community]], None] | None = None,
    **more_options: Any,
) -> Groups:
    """Find large groups of about equally active members, also inside an unfair community.

    A group is exactly one community once every other vertex of its type is removed, and its levels are
    counted inside it. It is the largest found, which need not be the largest there is.

    Args:
        graph, motif, min_level, time_limit, progress, cancel: As for `search`.
        min_size: The fewest members that a group may have.
        {options}
        on_improvement: Called with the groups so far, whenever they get better.

    Returns:
        A list of `Community`, largest first, and at equal size the most active first. It also has `notes`.

    Raises:
        InputError: An option is bad, or no vertex or several have the name in `around`.
        SearchTimeout, SearchCancelled: As for `search`.

    Example:
        >>> import ifcs
        >>> graph = ifcs.load("running-example")
        >>> [group.members for group in ifcs.fair_groups(graph, "(:author)-->(:paper)<--(:author)", 0, min_size=3)]
        [('v1', 'v2', 'v3'), ('v8', 'v9', 'v10')]
    """
    SearchOptions(min_size=min_size, min_level=min_level, time_limit=time_limit)  # which checks them
    asked = GroupOptions(max_gini, **more_options)
    if asked.max_size is not None:
        require_count("maximum size", asked.max_size, least=min_size)
    motif = motif_for(graph, motif, control := Control(time_limit, cancel, progress))
    anchor = None if asked.around is None else _anchor(graph, motif, asked.around)
    max_size = min(asked.max_size or graph.vertex_count, graph.vertex_count)
    goal = Goal(gini_limit(asked.max_gini), min_level, min_size, max_size, anchor)
    try:
        finder = Finder(graph, motif, goal, asked.seed, control, on_improvement)
        groups = Groups(finder.take(asked.top if anchor is None else 1))
    except MemoryError:
        raise control.out_of_memory() from None
    if groups:
        certain = LARGEST_AND_WHOLE if finder.is_first_whole else LARGEST_POSSIBLE
        groups.notes = (certain if finder.is_exhaustive else LARGEST_FOUND,)
    elif finder.largest_community:
        groups.closest = finder.closest()
        groups.notes = (_why_none(graph, motif, finder, groups.closest),)
    else:
        everything = run_search(graph, motif, SearchOptions(min_level=min_level), control.quiet())
        why = everything.notes if anchor is None else explain_within(graph, everything, anchor, 1, control).sentences
        groups.notes = (" ".join(["There is no group.", *why]),)
        return groups
    groups.notes += tuple(shared_edge_notes(motif))
    return groups


def _anchor(graph: Graph, motif: Motif, name: str) -> int:
    vertex = vertex_named(graph, name, motif.target_type)
    if graph.type_at(vertex) != motif.target_type:
        kind, wanted = with_article(graph.type_at(vertex)), plural_of(motif.target_type)
        raise InputError(f"{graph.labels[vertex]} is {kind}, and this motif's groups hold {wanted}.")
    return vertex


def _why_none(graph: Graph, motif: Motif, finder: Finder, closest: Sequence[Community]) -> str:
    goal, noun = finder.goal, motif.target_type
    around = "" if goal.anchor is None else f" around {graph.labels[goal.anchor]}"
    sizes = (
        f"{goal.min_size:,} or more"
        if goal.max_size == graph.vertex_count
        else f"{goal.min_size:,} to {goal.max_size:,}"
    )
    sizes = f"{goal.min_size:,}" if goal.min_size == goal.max_size else sizes
    wanted = f"group of {sizes} {plural_of(noun)}{around} with a Gini of at most {float(goal.max_gini):g}"
    verdict = f"There is no {wanted}." if finder.is_exhaustive else f"No {wanted} was found."
    if finder.largest_community < goal.min_size:
        which = "The largest community" if goal.anchor is None else "Its whole community"
        return f"{verdict} {which} has only {counted(finder.largest_community, noun)}."
    told = [f"{counted(each.size, noun)} with Gini {score_text(each.gini)}" for each in closest]
    return f"{verdict} Closest came {', and '.join(told)}." if told else f"{verdict} None of that size holds together."
