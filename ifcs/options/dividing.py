"""The options of dividing everyone into teams."""

import csv
import io
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Literal

from ifcs.model.errors import InputError
from ifcs.options import TeamQuestion
from ifcs.options.kinds import Choice, Count, NameList, Option, Share, Switch, Texts
from ifcs.options.table import Options, option


@dataclass(frozen=True)
class NameLists(Option):
    """Several lists of names. Each is written as a row of CSV, so a name with a comma goes in double quotes."""

    shape = "repeated"
    metavar: str | None = "NAME,NAME..."

    def checked(self, value: Any) -> tuple[tuple[str, ...], ...]:
        lists = [*value] if isinstance(value, Iterable) else [value]
        if any(isinstance(each, str) or not isinstance(each, Iterable) for each in lists):
            raise InputError(f"{self.title} takes lists of names, as in [['Orla', 'Petra']].")
        return tuple(tuple(map(str, each)) for each in lists)

    def printed(self, value: Any) -> Texts:
        return {self.key: [*map(_row, value)]}

    def parsed(self, texts: Texts) -> Any:
        return [next(csv.reader(io.StringIO(each), skipinitialspace=True), []) for each in texts[self.key]]


def _row(names: Iterable[str]) -> str:
    csv.writer(text := io.StringIO()).writerow(names)
    return text.getvalue().removesuffix("\r\n")


@dataclass(frozen=True)
class DivisionOptions(Options):
    """The options of `divide`, each under the name of its keyword."""

    teams: int | None = option(None, Count("Number of teams", "How many teams to make."))
    size: int | None = option(None, Count("Size of a team", "Make as few teams as keep each within this size."))
    motif: str = option("", Option("Tie", "Motif text that says who has worked together.", metavar="TEXT"))
    ties: Literal["most", "fewest"] = option(
        "most",
        Choice("Ties", "What to seek of those who are tied.", {"most": "Nobody alone", "fewest": "New partners"}),
    )
    max_gini: float | Fraction = option(0.01, Share("Highest Gini", "With a motif: means this equal are equal enough."))
    together: tuple[tuple[str, ...], ...] = option((), NameLists("Keep together", "Ids or names that share a team."))
    apart: tuple[tuple[str, ...], ...] = option(
        (), NameLists("Keep apart", "Ids or names of whom no two share a team.")
    )
    exclude: tuple[str, ...] = option((), NameList("Leave out", "Ids or names that are in no team.", metavar="NAME"))
    at_least: tuple[tuple[str, int], ...] = option(None, TeamQuestion.table()["at_least"])
    at_most: tuple[tuple[str, int], ...] = option(None, TeamQuestion.table()["at_most"])
    seed: int = option(0, Count("Seed", "The same seed gives the same division.", least=0))


@dataclass(frozen=True)
class DivisionForm(DivisionOptions):
    """What *Divide everyone* holds, beside the page's workload."""

    prefix = "divide_"

    is_on: bool = option(False, Switch("Divide everyone", "The Teams page shows the division."))
    shows_amounts: bool = option(False, Switch("Show amounts", "Each person's amount stands beside their name."))
    placed: tuple[tuple[str, ...], ...] = option((), NameLists("Moved by hand", "Each one's id and team."))

    def question(self, usual_teams: int) -> DivisionOptions:
        asked: dict[str, Any] = {name: getattr(self, name) for name in DivisionOptions.table()}
        return replace(DivisionOptions(**asked), teams=self.teams or usual_teams, size=None)
