"""How many members a team has."""

from collections.abc import Iterator
from dataclasses import dataclass
from sys import maxsize

from ifcs.limits.limit import Label, Limit, Loosening, ScoredTeam
from ifcs.wording import counted

SIZES_AHEAD = 3  # a size can be out of reach while a larger one is not


@dataclass(frozen=True)
class Size(Limit):
    fewest: int = 2
    most: int = maxsize

    def fault(self, team: ScoredTeam, label: Label) -> str:
        if self.fewest <= len(team) <= self.most:
            return ""
        return f"It has {counted(len(team), 'member')}, where you ask for {self.phrase(label)}."

    def phrase(self, label: Label) -> str:
        if self.fewest == self.most:
            return f"{self.fewest:,}"
        return f"{self.fewest:,} or more" if self.most == maxsize else f"{self.fewest:,} to {self.most:,}"

    def looser(self, size: int, label: Label) -> Iterator[Loosening]:
        yield Loosening("min_size", range(self.fewest - 1, 1, -1), "lower the minimum size to {:,}".format)
        if self.most < maxsize:
            larger = range(self.most + 1, max(self.most, size) + SIZES_AHEAD + 1)
            yield Loosening("max_size", larger, "raise the maximum size to {:,}".format)
