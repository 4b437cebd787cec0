"""A question about a team, as limits. The searchers only propose teams, and these alone judge them.

Each limit is one class that checks a team, names itself and relaxes itself (see limit.py). So a refusal, a roster's
warnings and the question in words all come from the same list.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from numpy.typing import NDArray

from ifcs.limits.cohesion import Cohesion
from ifcs.limits.fairness import Fairness
from ifcs.limits.floors import LeastLevel, LeastWorkload
from ifcs.limits.limit import Label, Limit, ScoredTeam
from ifcs.limits.people import Excluded, Included
from ifcs.limits.quota import Quota
from ifcs.limits.size import Size
from ifcs.model.adjacency import IntArray
from ifcs.wording import plural_of

Merit = tuple[int, Fraction, int]  # of two teams, the one with the higher comes first
NO_MERIT: Merit = (0, Fraction(0), 0)


@dataclass(frozen=True)
class Limits:
    size: Size = field(default_factory=Size)
    included: Included = field(default_factory=Included)
    excluded: Excluded = field(default_factory=Excluded)
    cohesion: Cohesion = field(default_factory=Cohesion)
    fairness: Fairness = field(default_factory=Fairness)
    workload: LeastWorkload = field(default_factory=LeastWorkload)
    level: LeastLevel = field(default_factory=LeastLevel)
    quotas: tuple[Quota, ...] = ()
    prefers_fair: bool = False  # the order among teams of one size

    def __iter__(self) -> Iterator[Limit]:
        return (each for each in (*vars(self).values(), *self.quotas) if isinstance(each, Limit))

    @property
    def anchors(self) -> tuple[int, ...]:
        """The vertices that must be in."""
        return self.included.vertices

    def scored(self, vertices: IntArray, levels: NDArray[Any], degrees: NDArray[Any] | None = None) -> ScoredTeam:
        return ScoredTeam(vertices, levels, self.fairness.score(vertices, levels), degrees)

    def unmet(self, team: ScoredTeam) -> list[Limit]:
        return [limit for limit in self if limit.fault(team, str)]

    def merit(self, team: ScoredTeam) -> Merit:
        return len(team), -team.score if self.prefers_fair else Fraction(0), team.activity

    def phrase(self, who: str, label: Label) -> str:
        """'6 to 10 actors around Meg Ryan, all tied to one another, with a Gini of at most 0.2'"""
        others = ", ".join(filter(None, (limit.phrase(label) for limit in self if limit is not self.size)))
        return f"{self.size.phrase(label)} {plural_of(who)} {others}".rstrip()
