"""Who must be in a team, and who must be out."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial

from ifcs.limits.limit import Label, Limit, Loosening, ScoredTeam, they
from ifcs.wording import joined

MOST_DROPPED = 8  # people whom it tries to do without, one at a time


@dataclass(frozen=True)
class Included(Limit):
    named: Mapping[str, Mapping[str, int]] = field(default_factory=dict)  # for each keyword, its names' vertices

    @property
    def vertices(self) -> tuple[int, ...]:
        return tuple(dict.fromkeys(vertex for names in self.named.values() for vertex in names.values()))

    def fault(self, team: ScoredTeam, label: Label) -> str:
        missing = [each for each in self.vertices if each not in team.vertices]
        return they(missing, label, "must be in, and is not", "must be in, and are not")

    def phrase(self, label: Label) -> str:
        return f"around {joined([*map(label, self.vertices)])}" if self.vertices else ""

    def looser(self, size: int, label: Label) -> Iterator[Loosening]:
        for option, names in self.named.items() if len(self.vertices) > 1 else ():
            for dropped in list(dict.fromkeys(names.values()))[:MOST_DROPPED]:
                rest = tuple(name for name, vertex in names.items() if vertex != dropped)
                yield Loosening(option, [rest], partial("do without {}".format, label(dropped)))


@dataclass(frozen=True)
class Excluded(Limit):
    vertices: tuple[int, ...] = ()
    decides_members = True

    def fault(self, team: ScoredTeam, label: Label) -> str:
        present = [each for each in self.vertices if each in team.vertices]
        return they(present, label, "must be out, and is not", "must be out, and are not")

    def phrase(self, label: Label) -> str:
        return f"without {joined([*map(label, self.vertices)])}" if self.vertices else ""

    def looser(self, size: int, label: Label) -> Iterator[Loosening]:
        if self.vertices:
            yield Loosening("exclude", [()], lambda _: f"allow {joined([*map(label, self.vertices)])}")
