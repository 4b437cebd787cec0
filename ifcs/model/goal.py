"""What a fair group must meet. The searches only propose groups, and `Goal.unmet` alone judges them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from fractions import Fraction
from math import ceil

import numpy as np
from numpy.typing import NDArray

from ifcs.model.adjacency import IntArray
from ifcs.model.fairness import gini


class Limit(Enum):
    MAX_GINI = auto()
    MIN_SIZE = auto()
    MAX_SIZE = auto()
    ANCHORS = auto()
    COHESION = auto()


@dataclass(frozen=True)
class Goal:
    max_gini: Fraction
    min_level: int  # the engine applies it while counting, so every community that is judged meets it
    min_size: int
    max_size: int
    anchors: tuple[int, ...] = ()  # the vertices that a group must hold
    cohesion: Fraction = Fraction(0)
    min_tie: int = 1
    amounts: Sequence[int | Fraction] = field(default=(), repr=False)  # each vertex's workload, if those are scored

    def ties_needed(self, size: int) -> int:
        """How many of the others each member of a group of this size must be tied to."""
        return ceil(self.cohesion * (size - 1))

    def score(self, vertices: Collection[int], gini_of_levels: Fraction) -> Fraction:
        """The Gini that `max_gini` limits."""
        return gini(self.amounts[vertex] for vertex in vertices) if self.amounts else gini_of_levels

    def unmet(self, vertices: Collection[int], score: Fraction, fewest_ties: int = 0) -> set[Limit]:
        """The limits that a community breaks. With none, it is a fair group."""
        is_met = {
            Limit.MAX_GINI: score <= self.max_gini,
            Limit.MIN_SIZE: len(vertices) >= self.min_size,
            Limit.MAX_SIZE: len(vertices) <= self.max_size,
            Limit.ANCHORS: all(anchor in vertices for anchor in self.anchors),
            Limit.COHESION: fewest_ties >= self.ties_needed(len(vertices)),
        }
        return {limit for limit in Limit if not is_met[limit]}

    def float_amounts(self, vertices: IntArray) -> NDArray[np.float64]:
        """Give some vertices' workloads as shares of their highest, which fit a float however large they are."""
        amounts = [self.amounts[vertex] for vertex in vertices.tolist()] if self.amounts else [0] * len(vertices)
        highest = max(amounts, default=0) or 1
        return np.array([amount / highest for amount in amounts], dtype=np.float64)

    def among(self, vertices: IntArray) -> "Goal":
        """The same goal, with each vertex numbered by its place in `vertices`, which rise and hold the anchors."""
        amounts = [self.amounts[vertex] for vertex in vertices.tolist()] if self.amounts else ()
        return replace(self, anchors=tuple(vertices.searchsorted(self.anchors).tolist()), amounts=amounts)
