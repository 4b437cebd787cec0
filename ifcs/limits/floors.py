"""The least that each member must have: a level, and a workload."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from math import floor

from ifcs.limits.limit import Amounts, Label, Limit, Loosening, ScoredTeam, they
from ifcs.wording import amount_text


@dataclass(frozen=True)
class LeastLevel(Limit):
    least: int = 1
    decides_members = True

    def fault(self, team: ScoredTeam, label: Label) -> str:
        low = f"a level below {self.least:,} among these people"
        return they(team.vertices[team.levels < self.least], label, f"has {low}", f"have {low}")

    def phrase(self, label: Label) -> str:
        return f"each with a level of {self.least:,} or more" if self.least > 1 else ""

    def looser(self, size: int, label: Label) -> Iterator[Loosening]:
        yield Loosening("min_level", range(self.least - 1, 0, -1), "lower the minimum level to {:,}".format)


@dataclass(frozen=True)
class LeastWorkload(Limit):
    """People with no work are the most equal of all. So with None they take no part, unless they are `excused`."""

    least: Fraction | None = None
    amounts: Amounts = field(default=(), repr=False)
    measure: str = ""
    excused: tuple[int, ...] = ()
    decides_members = True

    def admits(self, vertex: int) -> bool:
        if self.least is None:
            return not self.amounts or bool(self.amounts[vertex]) or vertex in self.excused
        return not self.least or self.amounts[vertex] >= self.least

    def fault(self, team: ScoredTeam, label: Label) -> str:
        light = [each for each in team.vertices.tolist() if not self.admits(each)] if self.amounts else []
        little = f"less than the least workload, {amount_text(self.least)}" if self.least else "no work"
        return they(light, label, f"has {little}", f"have {little}")

    def phrase(self, label: Label) -> str:
        return f"each with {self.measure} of at least {amount_text(self.least)}" if self.least else ""

    def looser(self, size: int, label: Label) -> Iterator[Loosening]:
        """It never goes to 0, which would let the idle in."""

        def advice(least: float | None) -> str:
            return f"lower the least workload to {least:,}" if least else "allow anyone who has some work"

        if self.least:
            lighter = {_rounded_down(each) for each in set(self.amounts) if each < self.least}
            yield Loosening("min_workload", [*sorted(lighter - {0}, reverse=True), None], advice)


def _rounded_down(amount: int | Fraction) -> int | float:
    return int(amount) if amount == int(amount) else floor(100 * amount) / 100
