"""The best group met so far, and what came closest to being one."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from ifcs.analysis.community.candidate import Candidate
from ifcs.model.adjacency import IntArray
from ifcs.model.goal import Goal, Limit

if TYPE_CHECKING:
    from ifcs.engine import Members


class Record:
    def __init__(self, goal: Goal, improved: Callable[[Candidate], None]) -> None:
        self.goal = goal
        self.best: Candidate | None = None
        self.largest_fair: Candidate | None = None  # which may be below the minimum size
        self.fairest_sized: Candidate | None = None  # which may be above the limit
        self._improved = improved

    @property
    def size(self) -> int:
        return len(self.largest_fair or ())

    def offer(self, candidate: Candidate) -> bool:
        """Keep the candidate if it is the best of its kind. Say whether no part of it could be a better group."""
        unmet = self.goal.unmet(candidate.vertices, candidate.gini)
        if unmet <= {Limit.MAX_GINI} and (self.fairest_sized is None or candidate.gini < self.fairest_sized.gini):
            self.fairest_sized = candidate
        if not unmet <= {Limit.MIN_SIZE}:
            return False
        if self.largest_fair is None or candidate.merit > self.largest_fair.merit:
            self.largest_fair = candidate
            if not unmet:
                self.best = candidate
                self._improved(candidate)
        return True

    def recount(self, members: Members, places: IntArray) -> None:
        """Offer what is left of `members` when only `places` are kept."""
        if len(places):
            left = members.among(places)
            for community in left.communities():
                self.offer(Candidate.of(left, community))
