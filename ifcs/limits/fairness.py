"""How equal the members' loads are."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from math import floor
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ifcs.limits.limit import Amounts, Label, Limit, Loosening, ScoredTeam
from ifcs.model.adjacency import IntArray
from ifcs.model.fairness import KnownLevels, gini
from ifcs.wording import short_score


@dataclass(frozen=True)
class Fairness(Limit):
    max_gini: Fraction = Fraction(1)
    amounts: Amounts = field(default=(), repr=False)  # with none, the Gini is of the levels
    measure: str = ""  # what the amounts count, as in "games"

    def score(self, vertices: IntArray, levels: NDArray[Any]) -> Fraction:
        if self.amounts:
            return gini(self.amounts[vertex] for vertex in vertices.tolist())
        return KnownLevels(levels.tolist()).gini().value if levels.any() else Fraction(0)

    def shares(self, vertices: IntArray) -> NDArray[np.float64]:
        """Give some vertices' workloads as shares of their highest, which fit a float however large they are."""
        amounts = [self.amounts[vertex] for vertex in vertices.tolist()] if self.amounts else [0] * len(vertices)
        highest = max(amounts, default=0) or 1
        return np.array([amount / highest for amount in amounts], dtype=np.float64)

    def fault(self, team: ScoredTeam, label: Label) -> str:
        if team.score <= self.max_gini:
            return ""
        return f"Its Gini of {short_score(team.score)} is above the {float(self.max_gini):g} that you ask for."

    def phrase(self, label: Label) -> str:
        of = f" for their {self.measure}" if self.amounts else ""
        return f"with a Gini of at most {float(self.max_gini):g}{of}" if self.max_gini < 1 else ""

    def looser(self, size: int, label: Label) -> Iterator[Loosening]:
        higher = [hundredths / 100 for hundredths in range(floor(100 * self.max_gini) + 1, 101)]
        yield Loosening("max_gini", higher, "raise the highest Gini to {:g}".format)
