"""Score people who were chosen by name, as a team that was found is scored, and suggest a swap."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

import numpy as np

from ifcs import engine
from ifcs.analysis.community.ties import members_among, ties_in
from ifcs.limits.cohesion import Cohesion
from ifcs.limits.fairness import Fairness
from ifcs.limits.floors import LeastLevel
from ifcs.limits.limit import ScoredTeam, they
from ifcs.limits.people import Included
from ifcs.model.control import Control
from ifcs.model.errors import InputError, SearchTooLarge
from ifcs.teams import Groups
from ifcs.teams.group import Group
from ifcs.teams.namesakes import person_named
from ifcs.teams.problem import Problem
from ifcs.teams.searchers.pools import Pools
from ifcs.wording import counted

LARGEST = 60  # each member costs one trial swap
CHOSEN = "Chosen by hand, and not by a search. Every figure is exact."


class Roster(Groups):
    """One group, of people who need not hold together. Whoever is in no instance among them has level 0.

    Attributes:
        faults: A sentence for each of the question's limits that it breaks.
        is_one_community: Whether it holds together, so that a search can find it again.
    """

    faults: tuple[str, ...] = ()
    is_one_community = False

    @property
    def question(self) -> str:
        who = counted(self[0].size, self.motif.target_type)
        return f"How close-knit is this roster of {who}, and how equal are their {self.problem.measure}?"


@dataclass(frozen=True)
class Swap:
    leaving: str
    joining: str
    after: Group


def score_roster(problem: Problem, names: Sequence[str], control: Control) -> Roster:
    ids = [problem.graph.ids[vertex] for vertex in problem.vertices_named(names)]
    if len(ids) > LARGEST:
        raise InputError(f"A roster can have at most {LARGEST} people, and this one has {len(ids):,}.")
    roster = Roster([group := _group(problem, ids, control)])
    # A question that only these people can answer, so that the command which repeats it gives them.
    only = {"around": (), "include": tuple(ids), "exclude": (), "min_size": len(ids), "max_size": len(ids)}
    roster.problem = problem.changed(
        **only, max_gini=1, cohesion=0, min_tie=1, min_workload=None, min_level=1, at_least=(), at_most=()
    )
    roster.faults = tuple(_faults(problem, group, control))
    roster.is_one_community = 0 not in group.levels.values() and group.closeness(control).diameter is not None
    roster.notes = (CHOSEN, *problem.notes)
    return roster


def pasted_ids(problem: Problem, text: str) -> list[str]:
    """Read names or ids between line ends, tabs or semicolons. A comma splits only what is no name as a whole."""
    ids, problems = list[str](), list[str]()
    named = partial(person_named, problem.graph, problem.motif.target_type)
    for entry in filter(None, map(str.strip, re.split(r"[\r\n\t;]", text))):
        try:
            ids.append(named(entry))
        except InputError as whole:
            parts = [part for each in entry.split(",") if (part := each.strip())]
            for part in parts:
                try:
                    ids.append(named(part))
                except InputError as error:
                    problems.append(str(error if len(parts) > 1 else whole))
    if problems:
        more = f" {counted(len(problems) - 5, 'more name')} cannot be placed." if len(problems) > 5 else ""
        raise InputError(" ".join(problems[:5]) + more)
    return list(dict.fromkeys(ids))


def best_swap(problem: Problem, team: Group, control: Control) -> Swap | None:
    """The swap that leaves the fewest ties missing and then the lowest Gini, of one likely newcomer for each place.

    Those who must be in stay. It is None if no swap that was tried would help.
    """
    if team.size > LARGEST:
        return None
    swaps = [
        Swap(leaving, joining, _group(problem, [*(each for each in team.members if each != leaving), joining], control))
        for leaving, joining in _likely_swaps(problem, team, control)
    ]
    best = min(swaps, key=lambda swap: _shortfall(problem, swap.after, control), default=None)
    return best if best and _shortfall(problem, best.after, control) < _shortfall(problem, team, control) else None


def _group(problem: Problem, ids: Sequence[str], control: Control) -> Group:
    """Nobody is deleted, or someone with no instance of their own would take their colleagues' with them."""
    graph, vertices = problem.graph, np.sort([*map(problem.graph.index, ids)])
    if len(members := members_among(graph, problem.motif, ids, control)) == len(ids):
        return problem.group(problem.limits.scored(vertices, members.levels))
    if (hypergraph := engine.hypergraph_among(graph, problem.motif, vertices.tolist(), control)) is None:
        raise SearchTooLarge(f"These {len(ids):,} people share too many instances to be scored. Try a smaller motif.")
    levels = np.zeros(len(ids), dtype=np.int64)
    levels[vertices.searchsorted(hypergraph.vertices)] = hypergraph.levels()
    return problem.group(problem.limits.scored(vertices, levels)).with_ties(ties_in(hypergraph, graph))


def _likely_swaps(problem: Problem, team: Group, control: Control) -> Iterator[tuple[str, str]]:
    graph, limits = problem.graph, problem.limits
    # So that ties come first.
    loose = replace(limits, included=Included(), level=LeastLevel(), fairness=Fairness(amounts=problem.amounts))
    own, pools = [*map(graph.index, team.members)], Pools(graph, problem.motif, control)
    eligible = problem.eligible()
    if team.workloads and not _shortfall(problem, team, control)[0]:
        # Only the Gini can gain, and those who do far more have by far the most instances to list.
        heaviest = 2 * max(team.workloads.values())
        eligible = eligible[np.array([problem.amounts[each] <= heaviest for each in eligible.tolist()], dtype=np.bool_)]
    near = np.union1d(eligible[pools.nearness.beside(own, eligible)], own)
    members = engine.find_members(graph, problem.motif, 1, control, near.tolist())
    if not (tied := tuple(np.intersect1d(own, members.vertices).tolist())):
        return
    pool = pools.of(
        members,
        np.arange(len(members)),
        replace(limits, included=Included({"": {str(each): each for each in tied}}), cohesion=Cohesion()),
    )
    if not pool.hypergraph.tie_count:
        return
    search = engine.PoolSearch(pool.hypergraph, loose, pool.allowed, control)
    inside = np.flatnonzero(np.isin(pool.vertices, own))
    for leaving in (each for each in own if each not in limits.anchors):
        if (joining := search.newcomer(inside[pool.vertices[inside] != leaving], inside)) is not None:
            yield graph.ids[leaving], graph.ids[pool.vertices[joining]]


def _scored(problem: Problem, group: Group, control: Control) -> ScoredTeam:
    cohesion = problem.limits.cohesion
    strong = (pair for pair, strength in group.weigh_ties(control).items() if strength >= cohesion.min_tie)
    met, ids = Counter(member for pair in strong for member in pair), sorted(group.levels, key=problem.graph.index)
    vertices, levels = [*map(problem.graph.index, ids)], [group.levels[each] for each in ids]
    return ScoredTeam(np.array(vertices), np.array(levels), group.score, np.array([met[each] for each in ids]))


def _shortfall(problem: Problem, group: Group, control: Control) -> tuple[int, bool, int, Fraction]:
    """The ties that it lacks, whether it falls apart, how many other limits it breaks, and its Gini."""
    limits, team = problem.limits, _scored(problem, group, control)
    assert team.degrees is not None
    lacking = np.maximum(limits.cohesion.ties_needed(len(team)) - team.degrees, 0).sum()
    inactive = np.count_nonzero(team.levels < limits.level.least)
    others = [each for each in limits.unmet(team) if each not in (limits.cohesion, limits.level, limits.fairness)]
    return int(lacking + inactive), group.closeness(control).diameter is None, len(others), team.score


def _faults(problem: Problem, group: Group, control: Control) -> list[str]:
    """A stranger breaks every limit on ties, which is said once."""
    limits, team = problem.limits, _scored(problem, group, control)
    tied = {member for pair in group.weigh_ties(control) for member in pair}
    strangers = [problem.graph.index(each) for each in group.members if each not in tied]
    unmet = [each for each in limits.unmet(team) if not (strangers and each in (limits.cohesion, limits.level))]
    alone = they(strangers, problem.label, "is tied to none of the others", "are tied to none of the others")
    return [*([alone] if alone and len(team) > 1 else []), *(each.fault(team, problem.label) for each in unmet)]
