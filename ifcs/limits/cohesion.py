"""How close-knit a team is."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import ceil

from ifcs.limits.limit import Label, Limit, Loosening, ScoredTeam, they
from ifcs.wording import percent


@dataclass(frozen=True)
class Cohesion(Limit):
    share: Fraction = Fraction(0)  # of the others, that each member is tied to
    min_tie: int = 1

    def ties_needed(self, size: int) -> int:
        return ceil(self.share * (size - 1))

    def fault(self, team: ScoredTeam, label: Label) -> str:
        if not (needed := self.ties_needed(len(team))):
            return ""
        if team.degrees is None:
            return "Its ties have not been counted."
        if (fewest := int(team.degrees.min())) >= needed:
            return ""
        tied = f"tied{self._often} to {fewest or 'none'} of the others, where you ask for {needed:,}"
        return they(team.vertices[team.degrees == fewest], label, f"is {tied}", f"are {tied}")

    def phrase(self, label: Label) -> str:
        if self.share == 1:
            return f"all tied to one another{self._often}"
        share = "half" if self.share == Fraction(1, 2) else percent(self.share)
        return f"each tied{self._often} to at least {share} of the others" if self.share else ""

    def looser(self, size: int, label: Label) -> Iterator[Loosening]:
        others = max(size - 1, 1)
        lower = [100 * ties // others / 100 for ties in reversed(range(self.ties_needed(others + 1)))]
        yield Loosening("cohesion", lower, "lower the cohesion to {:g}".format)
        if self.share:
            yield Loosening("min_tie", range(self.min_tie - 1, 0, -1), "lower the least tie to {:,}".format)

    @property
    def _often(self) -> str:
        return f" {self.min_tie:,} or more times" if self.min_tie > 1 else ""
