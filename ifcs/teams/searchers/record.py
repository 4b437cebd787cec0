"""The best groups met so far, and what came closest to being one."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ifcs import engine
from ifcs.limits import NO_MERIT, Limits, Merit
from ifcs.limits.limit import ScoredTeam
from ifcs.model.adjacency import IntArray


class Record:
    def __init__(
        self, limits: Limits, improved: Callable[[ScoredTeam], object] = lambda _: None, most_kept: int = 1
    ) -> None:
        self.limits, self.most_kept, self._improved = limits, most_kept, improved
        self.kept: list[ScoredTeam] = []  # the best groups, best first. They may overlap
        self.trade_off: list[ScoredTeam] = []  # of the best one's size, from the fairest to the most active
        self.largest_fair: ScoredTeam | None = None  # which may be below the minimum size
        self.fairest_sized: ScoredTeam | None = None  # which may be above the highest Gini

    @property
    def best(self) -> ScoredTeam | None:
        return self.kept[0] if self.kept else None

    @property
    def least_kept(self) -> Merit:
        """The merit that a further group must pass."""
        return self.limits.merit(self.kept[-1]) if len(self.kept) == self.most_kept else NO_MERIT

    @property
    def size(self) -> int:
        return len(self.largest_fair or ())

    def scored(self, members: engine.Members, places: IntArray) -> ScoredTeam:
        """`places` must be one community of `members`."""
        return self.limits.scored(members.vertices[places], members.levels[places])

    def offer(self, team: ScoredTeam) -> bool:
        """Keep the team if it is the best of its kind. Say whether no part of it could be a better group."""
        limits, merit, unmet = self.limits, self.limits.merit, self.limits.unmet(team)
        if unmet in ([], [limits.fairness]) and team.score < (self.fairest_sized.score if self.fairest_sized else 1):
            self.fairest_sized = team
        if unmet and not (unmet == [limits.size] and len(team) < limits.size.fewest):
            return False
        if self.largest_fair is None or merit(team) > merit(self.largest_fair):
            self.largest_fair = team
        if not unmet and len(team) >= len(self.best or ()):
            self._trade(team)
        is_new = not any(np.array_equal(each.vertices, team.vertices) for each in self.kept)
        if not unmet and is_new and merit(team) > self.least_kept:
            self.kept = sorted([*self.kept, team], key=merit, reverse=True)[: self.most_kept]
            if self.best is team:
                self._improved(team)
        return True

    def recount(self, members: engine.Members, places: IntArray) -> None:
        """Offer what is left of `members` when only `places` are kept."""
        if len(places):
            left = members.among(places)
            for community in left.communities():
                self.offer(self.scored(left, community))

    def _trade(self, team: ScoredTeam) -> None:
        """Keep those that no other beats on both counts. Of two that are level on both, the first stays."""
        rivals = [each for each in self.trade_off if len(each) == len(team)]
        if not any(each.score <= team.score and each.activity >= team.activity for each in rivals):
            rivals = [each for each in rivals if each.score < team.score or each.activity > team.activity]
            self.trade_off = sorted([*rivals, team], key=lambda each: each.score)
