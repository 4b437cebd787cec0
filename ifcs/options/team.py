"""The question that *Form a team* asks, beside the page's workload."""

from dataclasses import dataclass, replace
from fractions import Fraction

from ifcs.options import GROUPS_LISTED, GroupOptions, SearchOptions
from ifcs.options.kinds import Names, Option, Switch
from ifcs.options.table import Options, option

# The keys have a prefix, since an address also holds the question of the Search page.
_LIKE = {
    name: replace(kind, key=f"team_{name}") for name, kind in {**SearchOptions.table(), **GroupOptions.table()}.items()
}


@dataclass(frozen=True)
class TeamOptions(Options):
    """Its defaults are those of a team, where those of `GroupOptions` are of any fair group."""

    tie: str = option("", Option("Tie", "Motif text. By default the graph's schema suggests it.", key="team_tie"))
    min_size: int = option(2, _LIKE["min_size"])
    max_size: int = option(8, _LIKE["max_size"])
    cohesion: float | Fraction = option(1.0, _LIKE["cohesion"])
    max_gini: float | Fraction = option(GroupOptions.max_gini, _LIKE["max_gini"])
    min_tie: int = option(1, _LIKE["min_tie"])
    min_level: int = option(1, _LIKE["min_level"])
    min_workload: float | Fraction | None = option(None, _LIKE["min_workload"])  # None is one that keeps the idle out
    by_levels: bool = option(False, Switch("By levels", "The Gini is of levels, not workloads.", key="team_by_levels"))
    include: tuple[str, ...] = option((), _LIKE["include"])
    exclude: tuple[str, ...] = option((), _LIKE["exclude"])
    roster: tuple[str, ...] = option((), Names("Roster", "People to score instead of those found.", key="team_roster"))

    @classmethod
    def like(cls, options: SearchOptions, groups: GroupOptions, most: int) -> "TeamOptions":
        """The same question as `groups`. `most` stands for no maximum size."""
        shared = {
            name: getattr(groups, name) for name in ("cohesion", "max_gini", "min_tie", "min_workload", "exclude")
        }
        return cls(
            min_size=options.min_size,
            max_size=groups.max_size or max(most, options.min_size),
            min_level=options.min_level,
            by_levels=not groups.workload,
            include=(*groups.around, *groups.include),
            **shared,
        )

    def for_other_people(self) -> "TeamOptions":
        return replace(self, tie="", min_workload=None, include=(), exclude=(), roster=())

    def as_groups(self, workload: str, least: float | Fraction | None) -> tuple[SearchOptions, GroupOptions]:
        """The options of `fair_groups` that ask this. `least` is the least workload, unless one was given."""
        shared = {name: getattr(self, name) for name in ("max_size", "cohesion", "min_tie", "include", "exclude")}
        groups = GroupOptions(self.max_gini, top=GROUPS_LISTED, **shared)
        if not self.by_levels:
            least = least if self.min_workload is None else self.min_workload
            groups = replace(groups, workload=workload, min_workload=least)
        return SearchOptions(min_size=self.min_size, min_level=self.min_level), groups
