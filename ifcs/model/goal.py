"""What a fair group must meet. The searches only propose groups, and `Goal.unmet` alone judges them."""

from collections.abc import Collection
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction


class Limit(Enum):
    MAX_GINI = auto()
    MIN_SIZE = auto()
    MAX_SIZE = auto()
    ANCHOR = auto()


@dataclass(frozen=True)
class Goal:
    max_gini: Fraction
    min_level: int  # the engine applies it while counting, so every community that is judged meets it
    min_size: int
    max_size: int
    anchor: int | None = None  # the vertex that a group must hold

    def unmet(self, vertices: Collection[int], gini: Fraction) -> set[Limit]:
        """The limits that a community breaks. With none, it is a fair group."""
        is_met = {
            Limit.MAX_GINI: gini <= self.max_gini,
            Limit.MIN_SIZE: len(vertices) >= self.min_size,
            Limit.MAX_SIZE: len(vertices) <= self.max_size,
            Limit.ANCHOR: self.anchor is None or self.anchor in vertices,
        }
        return {limit for limit in Limit if not is_met[limit]}
