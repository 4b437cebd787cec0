"""How a team can meet every limit and still not be one: it is idle, has a passenger, or hangs on one vertex."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from math import comb
from statistics import median_low

from ifcs.analysis.community.ties import members_among
from ifcs.model.control import Control
from ifcs.teams.group import Group
from ifcs.teams.problem import Problem
from ifcs.teams.times import pairs_apart
from ifcs.wording import amount_text, percent

PASSENGER = Fraction(1, 4)  # of the team's middle load
FEWEST_SHARING = 3  # with fewer members, one shared thing is no surprise


@dataclass(frozen=True)
class Trap:
    sentence: str
    hub: str | None = None  # the id of a vertex that could be left out of the ties


def traps(problem: Problem, team: Group, label: Callable[[str], str], control: Control) -> list[Trap]:
    return [*_of_loads(problem, team, label), *_of_ties(team, label, control), *_of_times(problem, team)]


def _of_loads(problem: Problem, team: Group, label: Callable[[str], str]) -> list[Trap]:
    if not team.workloads:
        return []
    lightest, middle = min(team.workloads, key=team.workloads.__getitem__), median_low(team.workloads.values())
    if team.workloads[lightest] < PASSENGER * middle:
        amount = amount_text(team.workloads[lightest])
        return [Trap(f"{label(lightest)} has only {amount} beside the others’ {amount_text(middle)} or so.")]
    working = [amount for amount in problem.amounts if amount]
    if working and max(team.workloads.values()) <= min(working) < max(working):
        return [Trap("These are equal in doing the least that anyone does. Ask for a least workload.")]
    return []


def _of_ties(team: Group, label: Callable[[str], str], control: Control) -> list[Trap]:
    graph, total = team.graph, sum(team.levels.values())
    through = members_among(graph, team.motif, team.members, control).instances_through()
    hub = max(through, key=through.__getitem__, default=None)
    if hub is None or 2 * through[hub] <= total or team.size < FEWEST_SHARING:
        return []
    if graph.types[graph.type_at(hub)] == 1:  # as when only one club was asked about
        return []
    share = "All" if through[hub] == total else percent(Fraction(through[hub], total))
    return [Trap(f"{share} of what ties them comes from {label(graph.ids[hub])}.", graph.ids[hub])]


def _of_times(problem: Problem, team: Group) -> list[Trap]:
    """Only where all are tied does a reader take it that all were there together."""
    if problem.limits.cohesion.share < 1 or not (apart := pairs_apart(problem.spans(team))):
        return []
    pairs = comb(team.size, 2)
    who = "The two were" if pairs == 1 else f"{apart:,} of the {pairs:,} pairs {'was' if apart == 1 else 'were'}"
    return [Trap(f"{who} never active at the same time.")]
