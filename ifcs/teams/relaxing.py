"""When there is no team: for each limit, the least that it alone must give way for a team to be found."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from ifcs import engine
from ifcs.limits.limit import Limit, Loosening, ScoredTeam
from ifcs.limits.size import SIZES_AHEAD, Size
from ifcs.model.control import Control
from ifcs.teams.group import Group
from ifcs.teams.problem import Problem
from ifcs.teams.searchers.pools import Pools
from ifcs.teams.searchers.record import Record
from ifcs.teams.searchers.teams import TeamSearch

EFFORT = 0.03  # of each trial, as a share of a search's work
MOST_TRIALS = 8  # for one limit
MOST_COMMUNITIES = 30
NEARLY = 0.75  # of the minimum size

Change = tuple[str, Any, str]  # the option, its value, and that in words


@dataclass(frozen=True)
class Relaxation:
    """One change to a question that had no answer, and the first team that the changed question gives.

    Attributes:
        option: The keyword of `fair_groups` to change, such as "max_gini".
        value: What to give it. A stricter value may also do, since only a short search was made for each.
        group: The team, as a `Group`.
        advice: The change in words, as in "lower the cohesion to 0.5".
    """

    option: str
    value: Any
    group: Group
    advice: str


def changes(problem: Problem, members: engine.Members, pools: Pools, control: Control) -> list[Change]:
    limits = problem.limits
    wanted = sum(quota.count for quota in limits.quotas if quota.option == "at_least")
    size = max(limits.size.fewest, len(limits.anchors), min(wanted, len(members), limits.size.most + MOST_TRIALS))

    def strictest(limit: Limit, way: Loosening) -> Change | None:
        """Bisect, starting with the loosest value. If that gives no team, this limit is not what stands in the way."""
        found, low, high = None, 0, len(way.values)
        for _ in range(MOST_TRIALS):
            if low < high:
                value = way.values[at := (low + high) // 2 if found else high - 1]
                changed = problem.changed(**{way.option: value})
                among = changed.members(control) if limit.decides_members else members
                # A pool has already lost those who are below the minimum level.
                own_pools = Pools(problem.graph, problem.motif, control) if way.option == "min_level" else pools
                if _any_team(changed, among, own_pools, size + SIZES_AHEAD, way, control):
                    found, high = (way.option, value, way.advice(value)), at
                else:
                    low = at + 1
        return found

    tried = (strictest(limit, way) for limit in problem.limits for way in limit.looser(size, problem.label))
    # A team that is much smaller is far from what was asked for, and a larger one is the last resort.
    ways = sorted(
        filter(None, tried), key=lambda way: way[0] == "min_size" and way[1] < NEARLY * problem.asked.min_size
    )
    return [way for way in ways if way[0] != "max_size"] or ways


def _any_team(
    problem: Problem, members: engine.Members, pools: Pools, most: int, way: Loosening, control: Control
) -> ScoredTeam | None:
    """A short search, among teams of up to `most` unless it is the maximum size that gives way."""
    size = problem.limits.size
    limits = replace(
        problem.limits, size=Size(size.fewest, size.most if way.option == "max_size" else min(size.most, most))
    )
    record = Record(limits)
    for places in members.communities(size.fewest, limits.anchors)[:MOST_COMMUNITIES]:
        if record.best is None:
            pool = pools.of(members, places, limits)
            for _ in TeamSearch(pool, record, EFFORT, problem.asked.seed, control, is_any_enough=True).steps():
                control.checkpoint()
    return record.best
