"""The best group met so far, and what came closest to being one."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from ifcs.analysis.community.candidate import Candidate
from ifcs.model.adjacency import IntArray
from ifcs.model.goal import Goal

if TYPE_CHECKING:
    from ifcs.engine import Members


class Record:
    def __init__(self, goal: Goal, improved: Callable[[Candidate], None]) -> None:
        self.goal = goal
        self.largest_fair: Candidate | None = None  # which may be below the minimum size
        self.fairest_sized: Candidate | None = None  # which may be above the limit
        self._improved = improved

    @property
    def best(self) -> Candidate | None:
        return self.largest_fair if self.size >= self.goal.min_size else None

    @property
    def size(self) -> int:
        return len(self.largest_fair or ())

    def offer(self, candidate: Candidate) -> bool:
        """Whether it is fair, and not too large."""
        goal = self.goal
        if len(candidate) > goal.max_size or (goal.anchor is not None and goal.anchor not in candidate.vertices):
            return False
        if len(candidate) >= goal.min_size and (self.fairest_sized is None or candidate.gini < self.fairest_sized.gini):
            self.fairest_sized = candidate
        if candidate.gini > goal.max_gini:
            return False
        if self.largest_fair is None or candidate.merit > self.largest_fair.merit:
            self.largest_fair = candidate
            if self.best:
                self._improved(candidate)
        return True

    def recount(self, members: Members, places: IntArray) -> None:
        """Offer what is left of `members` when only `places` are kept."""
        if len(places):
            left = members.among(places)
            for community in left.communities():
                self.offer(Candidate.of(left, community))
