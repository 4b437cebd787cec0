"""The best groups met so far, and what came closest to being one."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from ifcs.analysis.community.candidate import Candidate
from ifcs.model.adjacency import IntArray
from ifcs.model.goal import Goal, Limit

if TYPE_CHECKING:
    from ifcs.engine import Members


class Record:
    def __init__(self, goal: Goal, improved: Callable[[Candidate], None], most_kept: int = 1) -> None:
        self.goal, self.most_kept = goal, most_kept
        self.kept: list[Candidate] = []  # the best groups, best first. They may overlap
        self.largest_fair: Candidate | None = None  # which may be below the minimum size
        self.fairest_sized: Candidate | None = None  # which may be above the limit
        self._improved, self._lowest_score = improved, Fraction(1)

    @property
    def best(self) -> Candidate | None:
        return self.kept[0] if self.kept else None

    @property
    def least_kept(self) -> tuple[int, int]:
        """The merit that a further group must pass."""
        return self.kept[-1].merit if len(self.kept) == self.most_kept else (0, 0)

    @property
    def size(self) -> int:
        return len(self.largest_fair or ())

    def offer(self, candidate: Candidate) -> bool:
        """Keep the candidate if it is the best of its kind. Say whether no part of it could be a better group."""
        score = self.goal.score(candidate.vertices, candidate.gini)
        unmet = self.goal.unmet(candidate.vertices, score, candidate.fewest_ties)
        if unmet <= {Limit.MAX_GINI} and score < self._lowest_score:
            self.fairest_sized, self._lowest_score = candidate, score
        if not unmet <= {Limit.MIN_SIZE}:
            return False
        if self.largest_fair is None or candidate.merit > self.largest_fair.merit:
            self.largest_fair = candidate
        is_new = not any(np.array_equal(each.vertices, candidate.vertices) for each in self.kept)
        if not unmet and is_new and candidate.merit > self.least_kept:
            self.kept = sorted([*self.kept, candidate], key=lambda each: each.merit, reverse=True)[: self.most_kept]
            if self.best is candidate:
                self._improved(candidate)
        return True

    def recount(self, members: Members, places: IntArray) -> None:
        """Offer what is left of `members` when only `places` are kept."""
        if len(places):
            left = members.among(places)
            for community in left.communities():
                self.offer(Candidate.of(left, community))
