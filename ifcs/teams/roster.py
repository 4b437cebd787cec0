"""Score people who were chosen by name, as a team that was found is scored, and suggest a swap."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from ifcs import engine
from ifcs.analysis.community.ties import members_among, ties_in
from ifcs.model.community import Community
from ifcs.model.control import Control
from ifcs.model.errors import InputError, SearchTooLarge
from ifcs.model.fairness import gini
from ifcs.teams import Groups
from ifcs.teams.brief import Brief
from ifcs.teams.group import Group
from ifcs.teams.searchers.pools import Pools
from ifcs.wording import amount_text, counted, joined, short_score

LARGEST = 60  # each member costs one trial swap
CHOSEN = "Chosen by name, and not by a search. Every figure is exact."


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
        return f"How close-knit is this roster of {who}, and how equal are their {self.brief.measure}?"


@dataclass(frozen=True)
class Swap:
    leaving: str
    joining: str
    after: Group


def score_roster(brief: Brief, names: Sequence[str], control: Control) -> Roster:
    ids = [brief.graph.ids[vertex] for vertex in brief.vertices_named(names)]
    if len(ids) > LARGEST:
        raise InputError(f"A roster can have at most {LARGEST} people, and this one has {len(ids):,}.")
    roster = Roster([group := _group(brief, ids, control)])
    # A question that only these people can answer, so that the command which repeats it gives them.
    only = {"around": (), "include": tuple(ids), "exclude": (), "min_size": len(ids), "max_size": len(ids)}
    roster.brief = brief.changed(**only, max_gini=1, cohesion=0, min_tie=1, min_workload=0, min_level=1)
    roster.faults = tuple(_faults(brief, group, control)) if group.size > 1 else ()
    roster.is_one_community = 0 not in group.levels.values() and group.closeness(control).diameter is not None
    roster.notes = (CHOSEN, *brief.notes)
    return roster


def pasted_ids(brief: Brief, text: str) -> list[str]:
    """Read names or ids between line ends, tabs or semicolons. A comma splits only what is no name as a whole."""
    vertices, problems = list[int](), list[str]()
    for entry in filter(None, map(str.strip, re.split(r"[\r\n\t;]", text))):
        try:
            vertices += brief.vertices_named([entry])
        except InputError as whole:
            parts = [part for each in entry.split(",") if (part := each.strip())]
            for part in parts:
                try:
                    vertices += brief.vertices_named([part])
                except InputError as error:
                    problems.append(str(error if len(parts) > 1 else whole))
    if problems:
        more = f" {counted(len(problems) - 5, 'more name')} cannot be placed." if len(problems) > 5 else ""
        raise InputError(" ".join(problems[:5]) + more)
    return [brief.graph.ids[vertex] for vertex in dict.fromkeys(vertices)]


def best_swap(brief: Brief, team: Group, control: Control) -> Swap | None:
    """The swap that leaves the fewest ties missing and then the lowest Gini, of one likely newcomer for each place.

    Those who must be in stay. It is None if no swap that was tried would help.
    """
    if team.size > LARGEST:
        return None
    swaps = [
        Swap(leaving, joining, _group(brief, [*(each for each in team.members if each != leaving), joining], control))
        for leaving, joining in _likely_swaps(brief, team, control)
    ]
    best = min(swaps, key=lambda swap: _shortfall(brief, swap.after, control), default=None)
    return best if best and _shortfall(brief, best.after, control) < _shortfall(brief, team, control) else None


def _group(brief: Brief, ids: Sequence[str], control: Control) -> Group:
    """Nobody is deleted, or someone with no instance of their own would take their colleagues' with them."""
    graph, levels = brief.graph, dict.fromkeys(sorted(ids, key=brief.graph.index), 0)
    if len(members := members_among(graph, brief.motif, ids, control)) == len(ids):
        levels = dict(zip(levels, members.levels.tolist(), strict=True))
        return brief.group(Community(levels, gini(levels.values())))
    vertices, web = engine.web_among(graph, brief.motif, [*map(graph.index, ids)], control)
    if web is None:
        raise SearchTooLarge(f"These {len(ids):,} people share too many instances to be scored. Try a smaller motif.")
    listed = graph.id_array[vertices].tolist()
    levels |= zip(listed, web.levels(), strict=True)
    return brief.group(Community(levels, gini(levels.values()))).with_ties(ties_in(web, listed))


def _likely_swaps(brief: Brief, team: Group, control: Control) -> Iterator[tuple[str, str]]:
    graph, goal = brief.graph, replace(brief.goal, min_level=1, max_gini=Fraction(1))  # so that ties come first
    own, pools = [*map(graph.index, team.members)], Pools(graph, brief.motif, control)
    eligible = brief.eligible()
    if team.workloads and not _lacking(brief, team, control):
        # Only the Gini can gain, and those who do far more have by far the most instances to list.
        heaviest = 2 * max(team.workloads.values())
        eligible = eligible[np.array([brief.amounts[each] <= heaviest for each in eligible.tolist()], dtype=np.bool_)]
    near = np.union1d(eligible[pools.nearness.beside(own, eligible)], own)
    members = engine.find_members(graph, brief.motif, 1, control, near.tolist())
    if not (tied := tuple(np.intersect1d(own, members.vertices).tolist())):
        return
    engine.wait_for_groups(control, with_teams=True)
    pool = pools.of(members, np.arange(len(members)), replace(goal, anchors=tied, cohesion=Fraction(0)))
    if not pool.web.tie_count:
        return
    arena = engine.arena(pool.web, replace(goal, anchors=()).among(pool.vertices), pool.allowed, control)
    inside = np.flatnonzero(np.isin(pool.vertices, own))
    for leaving in (each for each in own if each not in goal.anchors):
        if (joining := arena.newcomer(inside[pool.vertices[inside] != leaving], inside)) is not None:
            yield graph.ids[leaving], graph.ids[pool.vertices[joining]]


def _lacking(brief: Brief, group: Group, control: Control) -> dict[str, int]:
    """How many ties each member is short of, if any. Everyone needs one."""
    goal, ties = brief.goal, group.weigh_ties(control)
    least = goal.min_tie if goal.cohesion else 1
    met = Counter(member for pair, strength in ties.items() if strength >= least for member in pair)
    needed = max(goal.ties_needed(group.size), min(group.size - 1, 1))
    return {member: needed - met[member] for member in group.members if met[member] < needed}


def _shortfall(brief: Brief, group: Group, control: Control) -> tuple[int, bool, int, Fraction]:
    lacking = sum(_lacking(brief, group, control).values()) + len(_inactive(brief, group))
    return lacking, group.closeness(control).diameter is None, len(_light(brief, group)), group.score


def _inactive(brief: Brief, group: Group) -> list[str]:
    return [member for member, level in group.levels.items() if level < brief.options.min_level]


def _light(brief: Brief, group: Group) -> list[str]:
    return [member for member in group.workloads or () if brief.is_too_light(brief.graph.index(member))]


def _faults(brief: Brief, group: Group, control: Control) -> Iterator[str]:
    def they(members: Sequence[str], one: str, several: str) -> str:
        return f"{joined([*map(brief.graph.label, members)])} {one if len(members) == 1 else several}"

    goal, lacking = brief.goal, _lacking(brief, group, control)
    strangers = [each for each in lacking if not any(each in pair for pair in group.ties)]
    if strangers:
        yield f"{they(strangers, 'has', 'have')} met none of the others."
    elif lacking:
        often = f" {goal.min_tie:,} times" if goal.min_tie > 1 else ""
        fewest = [each for each in lacking if lacking[each] == max(lacking.values())]
        needed = goal.ties_needed(group.size)
        met = needed - lacking[fewest[0]]
        yield f"{they(fewest, 'has', 'have')} met {met:,} of the others{often}, where you ask for {needed:,}."
    if inactive := [each for each in _inactive(brief, group) if each not in strangers]:
        yield f"{they(inactive, 'is', 'are')} the target of too few of the motif's instances inside this roster."
    if group.score > goal.max_gini:
        yield f"Its Gini of {short_score(group.score)} is above the {float(goal.max_gini):g} that you ask for."
    if light := _light(brief, group):
        least = f"less than the least workload, {amount_text(brief.least_workload)}"
        yield f"{they(light, 'has', 'have')} {least if brief.least_workload else 'no work'}."
