"""Take the best group, then the best among those who are left, and so on. Around anchors, take its alternatives."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from heapq import heappop, heappush
from itertools import count
from sys import maxsize

import numpy as np

from ifcs import engine
from ifcs.limits import NO_MERIT, Merit
from ifcs.limits.limit import ScoredTeam
from ifcs.model.adjacency import IntArray
from ifcs.model.control import Control
from ifcs.model.stats import Stage
from ifcs.teams.group import Group
from ifcs.teams.problem import Problem
from ifcs.teams.searchers import exhaustive, heuristic
from ifcs.teams.searchers.pools import Pools
from ifcs.teams.searchers.record import Record
from ifcs.teams.searchers.teams import LARGEST_BRANCHED, TeamSearch

LATER_EFFORT = 0.15  # for each search after the first, as a share of its work
AFTER_LARGE_EFFORT = 0.03  # after a team of hundreds, whose search takes all the work that it is given
LARGEST_LOOSE_TEAM = 40  # without a cohesion, a larger group is better found by trimming and annealing


@dataclass(order=True)
class _Piece:
    """A community that may hold a group. `key` is its negated merit: the most possible until it has been searched."""

    key: Merit
    serial: int
    members: engine.Members = field(compare=False)
    places: IntArray = field(compare=False)
    found: list[ScoredTeam] = field(default_factory=list, compare=False)


class Finder:
    def __init__(
        self, problem: Problem, control: Control, on_improvement: Callable[[list[Group]], None] | None
    ) -> None:
        self.limits = limits = problem.limits
        self.is_proved = True  # as far as the first group goes
        self._problem, self._control, self._on_improvement = problem, control, on_improvement
        self._pieces: list[_Piece] = []
        self._taken: list[ScoredTeam] = []
        self._overall = Record(limits)
        self._shown, self._serials, self._effort = NO_MERIT, count(), 1.0
        self._top = 1 if problem.asked.around else problem.asked.top
        control.begin(Stage.GROUPS)
        self.members = members = problem.members(control)
        self.pools = Pools(problem.graph, problem.motif, control.quiet())
        communities = members.communities(1, limits.anchors)
        self.largest_community = len(communities[0]) if communities else 0
        self._add(members, [places for places in communities if len(places) >= limits.size.fewest])

    def take(self) -> list[Group]:
        while self._pieces and len(self._taken) < self._top:
            self._advance(0)
            piece = heappop(self._pieces)
            if not piece.found:
                self._search(piece)
                continue
            self._show(best := piece.found[0])
            self._taken += piece.found
            if len(best) > LARGEST_BRANCHED and self.limits.cohesion.share:
                self._effort = min(self._effort, AFTER_LARGE_EFFORT)
            self._shown = NO_MERIT
            rest = piece.places[~np.isin(piece.members.vertices[piece.places], best.vertices)]
            if len(rest) >= self.limits.size.fewest and len(self._taken) < self._top and not self.limits.anchors:
                members = piece.members.among(rest)
                self._add(members, members.communities(self.limits.size.fewest))
        return self._ranked(self._taken)

    def closest(self) -> tuple[Group, ...]:
        found = (self._overall.largest_fair, self._overall.fairest_sized)
        return tuple(self._problem.group(each) for each in found if each)

    def trade_off(self) -> tuple[Group, ...]:
        return tuple(map(self._problem.group, self._overall.trade_off))

    def is_for_team_search(self, size: int) -> bool:
        """Whether a community of this size goes to the search for teams."""
        is_small = min(size, self.limits.size.most) <= LARGEST_LOOSE_TEAM
        return self._problem.asked.is_about_teams and (self.limits.cohesion.share > 0 or is_small)

    def _add(self, members: engine.Members, communities: list[IntArray]) -> None:
        for places in communities:
            # Any community that is large enough may add to the first team's trade-off, however idle it is.
            is_trading = self._problem.asked.is_about_teams and not self._taken
            activity = maxsize if is_trading else sum(members.levels[places].tolist())
            most = min(len(places), self.limits.size.most), Fraction(0), activity
            heappush(self._pieces, _Piece(_negated(most), next(self._serials), members, places))

    def _search(self, piece: _Piece) -> None:
        record = Record(self.limits, self._show, most_kept=self._top if self.limits.anchors else 1)
        is_whole = record.offer(record.scored(piece.members, piece.places))
        is_for_teams = self.is_for_team_search(len(piece.places))
        if not is_whole and not is_for_teams:
            members = piece.members.whole(piece.places)
            if len(members) <= exhaustive.MOST_MEMBERS:
                exhaustive.try_every_subset(members, record)
            else:
                seed, control = self._problem.asked.seed, self._control.quiet()
                self._run(heuristic.improve(members, record, self._effort, seed, control))
                # Annealing knows neither quotas nor the fairer of two teams, so local search goes on from its best.
                is_for_teams = bool(self.limits.quotas or self.limits.prefers_fair)
                self._after(is_proved=is_for_teams)
        if is_for_teams and (not is_whole or record.most_kept > 1):
            self._after(self._search_for_team(piece, record) or is_whole)
        for team in filter(None, (*record.trade_off, record.largest_fair, record.fairest_sized)):
            self._overall.offer(team)
        if best := record.best:
            heappush(self._pieces, replace(piece, key=_negated(self.limits.merit(best)), found=record.kept))

    def _search_for_team(self, piece: _Piece, record: Record) -> bool:
        """Say whether the best is proved. A pool that was cut short may lack the best team's own colleagues."""
        members, seed, control = piece.members, self._problem.asked.seed, self._control.quiet()
        pool = self.pools.of(members, piece.places, self.limits)
        if record.best and not np.isin(record.best.vertices, pool.vertices[pool.allowed]).all():
            return False
        self._run((search := TeamSearch(pool, record, self._effort, seed, control)).steps())
        is_proved = search.is_proved
        if not pool.is_whole and record.best and self._effort == 1:
            near = piece.places[self.pools.nearness.beside(record.best.vertices, members.vertices[piece.places])]
            pool = self.pools.of(members, near, self.limits)
            if np.isin(record.best.vertices, pool.vertices).all():
                self._run((search := TeamSearch(pool, record, LATER_EFFORT, seed, control)).steps())
        if record.best and pool.hypergraph.width > 1:
            if not self._taken and len(record.best) >= len(self._overall.best or ()):
                self._run(search.find_trade_off())
            if record.most_kept > 1:
                search.find_alternatives()
        return is_proved

    def _run(self, steps: Iterator[None]) -> None:
        for step, _ in enumerate(steps, start=1):
            self._advance(step)

    def _after(self, is_proved: bool) -> None:
        if not is_proved:
            self.is_proved &= bool(self._taken)
            self._effort = min(self._effort, LATER_EFFORT)

    def _advance(self, step: int) -> None:
        searches = 1 if self.limits.anchors else self._top
        self._control.advance(
            len(self._taken) * heuristic.STEPS + min(step, heuristic.STEPS), searches * heuristic.STEPS
        )

    def _show(self, candidate: ScoredTeam) -> None:
        if self._on_improvement is not None and self.limits.merit(candidate) > self._shown:
            self._shown = self.limits.merit(candidate)
            self._on_improvement(self._ranked([*self._taken, candidate]))

    def _ranked(self, candidates: list[ScoredTeam]) -> list[Group]:
        ranked = sorted(candidates, key=self.limits.merit, reverse=True)
        return [self._problem.group(each) for each in ranked]


def _negated(merit: Merit) -> Merit:
    return -merit[0], -merit[1], -merit[2]
