"""What a fair group must meet."""

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Goal:
    max_gini: Fraction
    min_level: int
    min_size: int
    max_size: int
    anchor: int | None = None  # the vertex that it must hold
