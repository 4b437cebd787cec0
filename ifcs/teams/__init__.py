"""Fair groups: sets of members that are one community by themselves, with a Gini within a limit.

A *team* is one that is also close-knit. Finding the largest is a hard combinatorial search. finder.py sends a small
community to exhaustive.py, a large one to heuristic.py, and a question about teams to teams.py. Whatever they propose
is counted exactly, and the limits judge it. If nothing is found, relaxing.py says which limit is in the way.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from copy import copy
from fractions import Fraction
from threading import Event

from ifcs import engine
from ifcs.analysis.community.explanation import explain_within
from ifcs.model.control import Control, Progress
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif, motif_for
from ifcs.motif.overlap import shared_edge_notes
from ifcs.options import Preference, SearchOptions, TeamQuestion
from ifcs.options.table import describes_options
from ifcs.search import run_search
from ifcs.teams.group import Group
from ifcs.teams.problem import Problem
from ifcs.teams.relaxing import Relaxation, changes
from ifcs.teams.searchers.finder import Finder
from ifcs.teams.words import certainty_in_words, wanted_in_words, why_none


class Groups(list[Group]):
    """A list of fair groups, largest first.

    Attributes:
        is_proved: Whether the search has shown that nothing beats the first group, or that there is none.
        notes: Sentences on how sure the sizes are; or, if there is no group, on what came closest.
        trade_off: Groups of the first one's size, from the fairest found to the most active found. None of them is
            beaten on both counts.
        closest: If there is no group, the groups that came closest.
        relaxations: If there is no team, each change of one limit that gives one, as a `Relaxation`.
    """

    is_proved = False
    notes: tuple[str, ...] = ()
    trade_off: tuple[Group, ...] = ()
    closest: tuple[Group, ...] = ()
    relaxations: tuple[Relaxation, ...] = ()
    problem: Problem

    @property
    def graph(self) -> Graph:
        """The graph that was searched."""
        return self.problem.graph

    @property
    def motif(self) -> Motif:
        """The motif that ties the members, with its types filled in."""
        return self.problem.motif

    @property
    def options(self) -> TeamQuestion:
        """The limits, each under the name of its keyword."""
        return self.problem.asked

    @property
    def question(self) -> str:
        """What was asked, as a sentence."""
        return f"Which is the largest {wanted_in_words(self.problem)}?"


@describes_options(TeamQuestion)
def fair_groups(
    graph: Graph,
    motif: Motif | str,
    max_gini: float | Fraction = TeamQuestion.max_gini,
    *,
    min_size: int = TeamQuestion.min_size,
    max_size: int | None = None,
    cohesion: float | Fraction = TeamQuestion.cohesion,
    min_tie: int = TeamQuestion.min_tie,
    min_level: int = TeamQuestion.min_level,
    workload: str | None = None,
    min_workload: float | Fraction | None = None,
    include: str | Iterable[str] = (),
    exclude: str | Iterable[str] = (),
    at_least: Mapping[str, int] | None = None,
    at_most: Mapping[str, int] | None = None,
    prefer: Preference = "active",
    around: str | Iterable[str] | None = None,
    top: int = TeamQuestion.top,
    seed: int = TeamQuestion.seed,
    time_limit: float | None = None,
    progress: Progress | None = None,
    cancel: Event | None = None,
    on_improvement: Callable[[list[Group]], None] | None = None,
) -> Groups:
    """Find large groups of about equally active members, or with `cohesion` close-knit teams.

    A group is exactly one community once every other vertex of its type is removed, and its levels are
    counted inside it. It is the largest found, and `is_proved` says whether it is the largest there is.

    Args:
        graph, motif, time_limit, progress, cancel: As for `search`.
        {options}
        on_improvement: Called with the groups so far, whenever they get better.

    Returns:
        `Groups`: a list of `Group`, largest first, and at equal size as `prefer` says.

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
    given = locals()
    asked = TeamQuestion(**{name: given[name] for name in TeamQuestion.table()})
    control = Control(SearchOptions(time_limit=time_limit).time_limit, cancel, progress)
    return solve(Problem.of(graph, motif_for(graph, motif, control), asked, control), control, on_improvement)


def solve(problem: Problem, control: Control, on_improvement: Callable[[list[Group]], None] | None = None) -> Groups:
    try:
        with engine.side_by_side(["judging", "climbing"] if problem.asked.is_about_teams else ["annealing"]):
            finder = Finder(problem, control, on_improvement)
            groups = Groups(finder.take())
        groups.problem, groups.is_proved, groups.trade_off = problem, finder.is_proved, finder.trade_off()
        sure = (
            certainty_in_words(problem, groups[0].size, groups.is_proved) if groups else _why(groups, finder, control)
        )
    except MemoryError:
        raise control.out_of_memory() from None
    # The reason for an empty answer may quote the search's own notes.
    notes = dict.fromkeys([*shared_edge_notes(problem.motif), *problem.notes])
    groups.notes = (sure, *(each for each in notes if each not in sure))
    # Each refers to a copy, since a circle of references would keep the graph in memory.
    whole = Groups(map(copy, groups))
    vars(whole).update(vars(groups))
    for rank, group in enumerate(groups, start=1):
        vars(group)["found_in"] = whole, rank
    return groups


def _why(groups: Groups, finder: Finder, control: Control) -> str:
    """Fill in what came closest, and say so."""
    problem = groups.problem
    if not finder.largest_community and (why := _why_no_member(problem, control)):
        return why
    if finder.is_for_team_search(problem.asked.min_size) or problem.limits.quotas:
        # A short search finds each change. The team that goes with it is the one that the changed question gives.
        groups.relaxations = tuple(
            Relaxation(option, value, found[0], advice)
            for option, value, advice in changes(problem, finder.members, finder.pools, control.quiet())
            if (found := Finder(problem.changed(**{option: value}), control.quiet(), None).take())
        )
    groups.closest = tuple(each.group for each in groups.relaxations) or finder.closest()
    return why_none(problem, finder.is_proved, finder.largest_community, groups.closest, groups.relaxations)


def _why_no_member(problem: Problem, control: Control) -> str:
    """Explain it, if the motif alone leaves no member, or none who must be in the group."""
    graph, options = problem.graph, SearchOptions(min_level=problem.asked.min_level)
    everything = run_search(graph, problem.motif, options, control.quiet())
    strangers = [each for each in problem.limits.anchors if not everything.community_of(graph.ids[each])]
    if everything.communities and not strangers:
        return ""
    why = explain_within(graph, everything, strangers[0], 1, control).sentences if strangers else everything.notes
    return " ".join(["There is no group.", *why])
