"""Who carried how much in which period, and who stands out."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from statistics import median

from ifcs.wording import amount_text, counted, joined
from ifcs.workloads.facets import Amount
from ifcs.workloads.trend import Trend, TrendPart

MOST_NAMED, MOST_PERIODS_NAMED = 4, 3
FEWEST_FOR_USUAL, LEAST_RISE = 3, Fraction(5, 4)  # periods with work, and times the usual load


@dataclass(frozen=True)
class Grid:
    """A split by period as a table of people by periods. A load over `above` is marked."""

    periods: list[TrendPart]
    rows: dict[str, dict[int, Amount]]  # each person's amounts by the period's place; the marked and busiest first
    above: Fraction | None

    @classmethod
    def of(cls, trend: Trend, above: float | Fraction | None) -> "Grid | None":
        """None unless the parts are periods."""
        periods = [part for part in trend.parts if part.key is not None]
        rows: dict[str, dict[int, Amount]] = {}
        for at, part in enumerate(periods if trend.is_time else ()):
            for person, amount in part.workload.values.items():
                rows.setdefault(person, {})[at] = amount
        grid = cls(periods, rows, None if above is None else Fraction(str(above)))
        order = sorted(rows, key=lambda person: (-len(grid.marked(person)), -sum(rows[person].values())))
        return cls(periods, {person: rows[person] for person in order}, grid.above) if rows else None

    def marked(self, person: str) -> list[int]:
        return [] if self.above is None else [at for at, amount in self.rows[person].items() if amount > self.above]

    def sentence(self, label: Callable[[str], str], unit: str) -> str:
        """Name those who are over the limit; or with none set, who is most often the busiest, and the sharpest rise."""
        if self.above is None:
            return " ".join(filter(None, [self._leader(label), self._rise(label, unit)]))
        limit, over = f"{amount_text(self.above)} {unit}", [person for person in self.rows if self.marked(person)]
        if not over:
            return f"Nobody is above {limit} in any period."
        told = [f"{label(person)} {self._when(self.marked(person))}" for person in over[:MOST_NAMED]]
        more = f"; and {len(over) - MOST_NAMED:,} more" if len(over) > MOST_NAMED else ""
        return f"Above {limit}: {'; '.join(told)}{more}."

    def _when(self, places: list[int]) -> str:
        if len(places) == len(self.periods) > 1:
            return "in every period"
        if len(places) > MOST_PERIODS_NAMED:
            return f"in {len(places):,} of {counted(len(self.periods), 'period')}"
        return f"in {joined([self.periods[at].title for at in places])}"

    def _leader(self, label: Callable[[str], str]) -> str:
        led: dict[str, list[int]] = {}
        for at, part in enumerate(self.periods):
            match part.workload.busiest(2):
                case [(person, _, most), (_, _, second)] if most > second:
                    led.setdefault(person, []).append(at)
        if not led:
            return ""
        person = max(led, key=lambda each: len(led[each]))
        if len(led[person]) == 1 and len(led) > 1:
            return "Nobody is the busiest in more than one period."
        return f"{label(person)} is the busiest {self._when(led[person])}."

    def _rise(self, label: Callable[[str], str], unit: str) -> str:
        rises = [
            (max(row.values()) - usual, usual, person)
            for person, row in self.rows.items()
            if len(row) >= FEWEST_FOR_USUAL
            and max(row.values()) > LEAST_RISE * (usual := median(map(Fraction, row.values())))
        ]
        if not rises:
            return ""
        rise, usual, person = max(rises, key=lambda each: each[0])
        period = self.periods[max(self.rows[person], key=self.rows[person].__getitem__)].title
        peak = f"{amount_text(usual + rise)} {unit} in {period}"
        return f"Furthest above their own median of {amount_text(usual)} is {label(person)}, with {peak}."
