"""Fair groups: sets of members that are one community by themselves, with a Gini within a limit.

A *team* is one that is also close-knit. Finding the largest is a hard combinatorial search. finder.py sends a small
community to exhaustive.py, a large one to heuristic.py, and a question about teams to teams.py. Whatever they propose
is counted exactly, and `Goal.unmet` judges it. If nothing is found, relaxing.py says which limit is in the way.
"""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from fractions import Fraction
from threading import Event
from typing import Any

from ifcs.analysis.community.explanation import explain_within
from ifcs.model.control import Control, Progress
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif, motif_for
from ifcs.motif.overlap import shared_edge_notes
from ifcs.options import DEFAULTS, GroupOptions, SearchOptions
from ifcs.options.table import takes_options
from ifcs.search import run_search
from ifcs.teams.brief import Brief
from ifcs.teams.group import Group
from ifcs.teams.relaxing import Relaxation, relaxations
from ifcs.teams.searchers.finder import Finder
from ifcs.teams.words import wanted_in_words, why_none

SMALLEST_GROUP = 2
LARGEST_FOUND = "A larger group may exist than those found. Every level and score is exact."
LARGEST_POSSIBLE = "Every subset was tried, so there is no larger group than the first."
LARGEST_AND_WHOLE = "The first group is a whole community, and there is no larger group."
BEST_POSSIBLE = "Proved: there is no larger one than the first, and none of its size has higher levels."
BEST_FOUND = "The best found, and not proved: a better one may exist. Every figure is exact."


class Groups(list[Group]):
    """A list of fair groups, largest first.

    Attributes:
        is_proved: Whether the search has shown that nothing beats the first group, or that there is none.
        notes: Sentences on how sure the sizes are; or, if there is no group, on what came closest.
        closest: If there is no group, the groups that came closest.
        relaxations: If there is no team, each change of one limit that gives one, as a `Relaxation`.
    """

    is_proved = False
    notes: tuple[str, ...] = ()
    closest: tuple[Group, ...] = ()
    relaxations: tuple[Relaxation, ...] = ()
    brief: Brief

    @property
    def graph(self) -> Graph:
        """The graph that was searched."""
        return self.brief.graph

    @property
    def motif(self) -> Motif:
        """The motif that ties the members, with its types filled in."""
        return self.brief.motif

    @property
    def search_options(self) -> SearchOptions:
        """The minimum size and the minimum level that were asked for."""
        return self.brief.options

    @property
    def options(self) -> GroupOptions:
        """The other limits, each under the name of its keyword."""
        return self.brief.asked

    @property
    def question(self) -> str:
        """What was asked, as a sentence."""
        return f"Which is the largest {wanted_in_words(self.brief)}?"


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
    on_improvement: Callable[[list[Group]], None] | None = None,
    **more_options: Any,
) -> Groups:
    """Find large groups of about equally active members, or with `cohesion` close-knit teams.

    A group is exactly one community once every other vertex of its type is removed, and its levels are
    counted inside it. It is the largest found, and `is_proved` says whether it is the largest there is.

    Args:
        graph, motif, min_level, time_limit, progress, cancel: As for `search`.
        min_size: The fewest members that a group may have.
        {options}
        on_improvement: Called with the groups so far, whenever they get better.

    Returns:
        `Groups`: a list of `Group`, largest first, and at equal size the most active first.

    Raises:
        InputError: An option is bad, or no vertex or several have a name that is given.
        SearchTimeout, SearchCancelled: As for `search`.

    Example:
        >>> import ifcs
        >>> graph = ifcs.load("running-example")
        >>> [group.members for group in ifcs.fair_groups(graph, "(:author)-->(:paper)<--(:author)", 0, min_size=3)]
        [('v1', 'v2', 'v3'), ('v8', 'v9', 'v10')]
        >>> women, met = ifcs.load("southern-women"), "(:woman)-->(:event)<--(:woman)"
        >>> teams = ifcs.fair_groups(women, met, 0.1, cohesion=1, min_tie=3)
        >>> teams[0].size, teams[0].pairs_met, teams.is_proved
        (6, 15, True)
    """
    options = SearchOptions(min_size=min_size, min_level=min_level, time_limit=time_limit)
    asked, control = GroupOptions(max_gini, **more_options), Control(time_limit, cancel, progress)
    try:
        brief = Brief.of(graph, motif_for(graph, motif, control), options, asked, control)
        finder = Finder(brief, control, on_improvement)
        groups = Groups(finder.take())
        groups.brief, groups.is_proved = brief, finder.is_proved
        if not groups and not finder.largest_community and (why := _why_no_member(brief, control)):
            groups.notes = (why,)
            return groups
        groups.notes = (_certainty(finder, asked),) if groups else (_without_group(groups, finder, control),)
    except MemoryError:
        raise control.out_of_memory() from None
    groups.notes += (*shared_edge_notes(brief.motif), *brief.notes)
    # Each refers to a copy, since a circle of references would keep the graph in memory.
    whole = Groups(map(copy, groups))
    vars(whole).update(vars(groups))
    for rank, group in enumerate(groups, start=1):
        vars(group)["found_in"] = whole, rank
    return groups


def _certainty(finder: Finder, asked: GroupOptions) -> str:
    if asked.is_about_teams:
        return BEST_POSSIBLE if finder.is_proved else BEST_FOUND
    certain = LARGEST_AND_WHOLE if finder.is_first_whole else LARGEST_POSSIBLE
    return certain if finder.is_proved else LARGEST_FOUND


def _why_no_member(brief: Brief, control: Control) -> str:
    """Explain it, if the motif alone leaves no member, or none who must be in the group."""
    everything = run_search(brief.graph, brief.motif, brief.options.only("members"), control.quiet())
    strangers = [each for each in brief.anchors if not everything.community_of(brief.graph.ids[each])]
    if everything.communities and not strangers:
        return ""
    why = explain_within(brief.graph, everything, strangers[0], 1, control).sentences if strangers else everything.notes
    return " ".join(["There is no group.", *why])


def _without_group(groups: Groups, finder: Finder, control: Control) -> str:
    """Fill in what came closest, and say so."""
    brief = groups.brief
    if finder.is_for_team_search(brief.goal.min_size):
        groups.relaxations = tuple(relaxations(brief, finder.members, finder.pools, control.quiet()))
    groups.closest = tuple(each.group for each in groups.relaxations) or finder.closest()
    return why_none(brief, finder.is_proved, finder.largest_community, groups.closest, groups.relaxations)
