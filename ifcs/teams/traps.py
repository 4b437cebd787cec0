"""How a team can meet every limit and still not be one: it is idle, has a passenger, or hangs on one vertex."""

from dataclasses import dataclass
from fractions import Fraction
from statistics import median_low

from ifcs.analysis.community.ties import members_among
from ifcs.model.control import Control
from ifcs.teams.group import Group
from ifcs.teams.problem import Problem
from ifcs.wording import amount_text, percent

PASSENGER = Fraction(1, 4)  # of the team's middle load
FEWEST_SHARING = 3  # with fewer members, one shared thing is no surprise


@dataclass(frozen=True)
class Trap:
    sentence: str
    hub: str | None = None  # the id of a vertex that could be left out of the ties


def traps(problem: Problem, team: Group, control: Control) -> list[Trap]:
    return [*_of_loads(problem, team), *_of_ties(team, control)]


def _of_loads(problem: Problem, team: Group) -> list[Trap]:
    if not team.workloads:
        return []
    lightest, middle = min(team.workloads, key=team.workloads.__getitem__), median_low(team.workloads.values())
    if team.workloads[lightest] < PASSENGER * middle:
        name, amount = problem.graph.label(lightest), amount_text(team.workloads[lightest])
        return [Trap(f"{name} has only {amount} beside the others’ {amount_text(middle)} or so.")]
    working = [amount for amount in problem.amounts if amount]
    if working and max(team.workloads.values()) <= min(working) < max(working):
        return [Trap("These are equal in doing the least that anyone does. Ask for a least workload.")]
    return []


def _of_ties(team: Group, control: Control) -> list[Trap]:
    graph, total = team.graph, sum(team.levels.values())
    through = members_among(graph, team.motif, team.members, control).instances_through()
    hub = max(through, key=through.__getitem__, default=None)
    if hub is None or 2 * through[hub] <= total or team.size < FEWEST_SHARING:
        return []
    share = "All" if through[hub] == total else percent(Fraction(through[hub], total))
    return [Trap(f"{share} of the instances that tie them pass through {graph.labels[hub]}.", graph.ids[hub])]
