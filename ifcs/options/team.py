"""What *Form a team* holds, beside the page's workload."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from ifcs.options import GROUPS_LISTED, Preference, TeamQuestion
from ifcs.options.kinds import NameList, Option, Switch
from ifcs.options.table import option


@dataclass(frozen=True)
class TeamForm(TeamQuestion):
    """A question that starts at the fairest close-knit team. With no least workload, the page suggests one."""

    prefix = "team_"  # since an address also holds the question of the Search page

    max_size: int = option(8, TeamQuestion.table()["max_size"])
    cohesion: float | Fraction = option(1.0, TeamQuestion.table()["cohesion"])
    prefer: Preference = option("fair", TeamQuestion.table()["prefer"])
    tie: str = option("", Option("Tie", "Motif text. By default the graph's schema suggests it."))
    by_levels: bool = option(False, Switch("By levels", "The Gini is of levels, not workloads."))
    roster: tuple[str, ...] = option((), NameList("Roster", "People to score instead of those found."))

    @classmethod
    def like(cls, asked: TeamQuestion, most: int) -> "TeamForm":
        """`most` stands for no maximum size."""
        shown = {"max_size": asked.max_size or max(most, asked.min_size), "include": (*asked.around, *asked.include)}
        limits: dict[str, Any] = asked.keywords("listing", "members") | shown | {"workload": None, "around": ()}
        return cls(**limits, by_levels=not asked.workload)

    def for_other_people(self) -> "TeamForm":
        return replace(self, tie="", min_workload=None, include=(), exclude=(), at_least=(), at_most=(), roster=())

    def question(self, workload: str) -> TeamQuestion:
        limits: dict[str, Any] = {name: getattr(self, name) for name in TeamQuestion.table()}
        limits |= {"around": (), "top": GROUPS_LISTED}
        limits |= {"workload": None, "min_workload": None} if self.by_levels else {"workload": workload}
        return TeamQuestion(**limits)
