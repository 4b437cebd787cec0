"""When there is no team: for each limit, the least that it alone must give way for a team to be found."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import floor
from typing import TYPE_CHECKING, Any

import numpy as np

from ifcs.model.control import Control
from ifcs.teams.brief import Brief
from ifcs.teams.group import Group
from ifcs.teams.searchers.pools import Pools
from ifcs.teams.searchers.record import Record
from ifcs.teams.searchers.teams import SIZES_AHEAD, TeamSearch

if TYPE_CHECKING:
    from ifcs.engine import Members

EFFORT = 0.03  # of each trial, as a share of a search's work
MOST_TRIALS = 8  # for one limit
MOST_COMMUNITIES = 30
NEARLY = 0.75  # of the minimum size
_OF_MEMBERS = ("min_workload", "min_level", "exclude")  # the limits that decide who is a member at all


@dataclass(frozen=True)
class Relaxation:
    """One change to a question that had no answer, and a team that the changed question allows.

    Attributes:
        option: The keyword of `fair_groups` to change, such as "max_gini".
        value: What to give it. A stricter value may also do, since only a short search was made for each.
        group: The team, as a `Group`.
    """

    option: str
    value: Any
    group: Group


def relaxations(brief: Brief, members: Members, pools: Pools, control: Control) -> list[Relaxation]:
    trials = _Trials(brief, members, pools, control)
    found = [trials.smaller(), *(trials.strictest(name, values) for name, values in _ladders(brief))]
    # A team that is much smaller is far from what was asked for.
    ways = sorted(filter(None, found), key=lambda way: way.group.size < NEARLY * brief.goal.min_size)
    return ways or [*filter(None, [trials.larger()])]


def _ladders(brief: Brief) -> Iterator[tuple[str, Sequence[Any]]]:
    """Give each limit that is in force with its looser values, the strictest first."""
    asked, goal = brief.asked, brief.goal
    yield "max_gini", [hundredths / 100 for hundredths in range(floor(100 * goal.max_gini) + 1, 101)]
    others = max(goal.min_size - 1, 1)
    yield "cohesion", [100 * ties // others / 100 for ties in reversed(range(goal.ties_needed(others + 1)))]
    if goal.cohesion:
        yield "min_tie", range(asked.min_tie - 1, 0, -1)
    if least := brief.least_workload:
        lighter = {_rounded_down(each) for each in set(brief.amounts) if each < least}
        yield "min_workload", [*sorted(lighter - {0}, reverse=True), None]  # never 0, which would let the idle in
    yield "min_level", range(goal.min_level - 1, 0, -1)
    if asked.exclude:
        yield "exclude", [()]
    for option in ("include", "around") if len(goal.anchors) > 1 else ():
        names = getattr(asked, option)
        for name in names[:MOST_TRIALS]:
            yield option, [tuple(each for each in names if each != name)]


def _rounded_down(amount: int | Fraction) -> int | float:
    return int(amount) if amount == int(amount) else floor(100 * amount) / 100


class _Trials:
    def __init__(self, brief: Brief, members: Members, pools: Pools, control: Control) -> None:
        self._brief, self._members, self._pools, self._control = brief, members, pools, control
        self._goal = brief.goal

    def smaller(self) -> Relaxation | None:
        sizes = 2, self._goal.min_size - 1
        group = self._team(self._brief, self._members, self._pools, sizes, is_any_enough=False)
        return Relaxation("min_size", group.size, group) if group else None

    def larger(self) -> Relaxation | None:
        sizes = self._goal.max_size + 1, self._goal.max_size + SIZES_AHEAD
        group = self._team(self._brief, self._members, self._pools, sizes)
        return Relaxation("max_size", group.size, group) if group else None

    def strictest(self, option: str, values: Sequence[Any]) -> Relaxation | None:
        """Bisect, starting with the loosest value. If that gives no team, this limit is not what stands in the way."""
        trial, found, low, high = self._trial_of(option), None, 0, len(values)
        for _ in range(MOST_TRIALS):
            if low < high:
                at = (low + high) // 2 if found else high - 1
                if group := trial(values[at]):
                    found, high = Relaxation(option, values[at], group), at
                else:
                    low = at + 1
        return found

    def _trial_of(self, option: str) -> Callable[[Any], Group | None]:
        fewest = max(self._goal.min_size, len(self._goal.anchors))
        sizes = self._goal.min_size, min(self._goal.max_size, fewest + SIZES_AHEAD)

        def trial(value: Any) -> Group | None:
            brief = self._brief.changed(**{option: value})
            members = brief.members(self._control) if option in _OF_MEMBERS else self._members
            # A pool has already lost those who are below the minimum level.
            pools = Pools(brief.graph, brief.motif, self._control) if option == "min_level" else self._pools
            return self._team(brief, members, pools, sizes)

        return trial

    def _team(
        self, brief: Brief, members: Members, pools: Pools, sizes: tuple[int, int], is_any_enough: bool = True
    ) -> Group | None:
        record = Record(goal := replace(brief.goal, min_size=sizes[0], max_size=sizes[1]), lambda _: None)
        communities = members.communities(goal.min_size) if goal.min_size <= goal.max_size else []
        communities = [each for each in communities if np.isin(goal.anchors, members.vertices[each]).all()]
        for places in communities[:MOST_COMMUNITIES]:
            if record.best is None or (not is_any_enough and len(places) > len(record.best)):
                pool = pools.of(members, places, goal)
                for _ in TeamSearch(pool, record, EFFORT, brief.asked.seed, self._control, is_any_enough).steps():
                    self._control.checkpoint()
        return brief.group(record.best.community(brief.graph)) if record.best else None
