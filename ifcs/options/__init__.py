"""Every option of a question, once.

A field below becomes a keyword of the function that takes its class, a flag of the command, a widget, a parameter of
the address, an entry of the workspace, and a part of the command and the snippet that repeat a search. table.py makes
those forms, and kinds.py has the parser and the printer of each kind.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, Self, get_args

from ifcs.model.errors import InputError
from ifcs.options.kinds import Amount, Choice, Count, NameList, Option, Quotas, Seconds, Share, Switch
from ifcs.options.table import Options, option

Algorithm = Literal["auto", "baseline", "fva", "fva-m", "fva-l"]
Bound = Literal["paper", "tight"]
Matcher = Literal["grandiso", "compiled"]
Preference = Literal["active", "fair"]

GROUPS_LISTED = 5  # by the explorer
ALGORITHMS: tuple[Algorithm, ...] = get_args(Algorithm)
TITLES = {"auto": "Fastest (engine)", "baseline": "Baseline", "fva": "FVA", "fva-m": "FVA-M", "fva-l": "FVA-L"}


@dataclass(frozen=True)
class SearchOptions(Options):
    """The options of `search`, each under the name of its keyword."""

    min_size: int = option(1, Count("Minimum size", "The fewest members that a community may have."))
    algorithm: Algorithm = option(
        "auto",
        Choice(
            "Algorithm",
            "One of the paper's four, or auto for the engine. All give the same answer.",
            TITLES,
            scope="method",
        ),
    )
    time_limit: float | None = option(
        None, Seconds("Time limit", "Give a search up after this many seconds.", scope="run")
    )
    bound: Bound = option(
        "paper",
        Choice(
            "Bound",
            "The lower bound that FVA-L prunes with.",
            {"paper": "The paper's", "tight": "The tight one"},
            scope="method",
        ),
    )
    matcher: Matcher = option(
        "grandiso",
        Choice(
            "Matcher",
            "What lists instances for the paper's algorithms.",
            {"grandiso": "grandiso, as in the paper", "compiled": "Compiled: the same steps, far faster"},
            scope="method",
        ),
    )
    min_level: int = option(
        1, Count("Minimum level", "The fewest instances that a member must have among members.", scope="members")
    )

    def title_of(self, name: str) -> str:
        """The title of the choice that was made for an option."""
        kind = self.table()[name]
        assert isinstance(kind, Choice)
        return kind.choices[getattr(self, name)]

    def played(self) -> Self:
        """The options to step through. The engine has no steps, so the paper's fullest algorithm stands in for it."""
        return replace(self, algorithm="fva-l") if self.algorithm == "auto" else self


@dataclass(frozen=True)
class TeamQuestion(Options):
    """The options of `fair_groups`, each under the name of its keyword. `ifcs.limits` gives them their meaning."""

    max_gini: float | Fraction = option(
        0.2, Share("Highest Gini", "The highest score allowed, taken as the decimal that is written.")
    )
    max_size: int | None = option(None, Count("Maximum size", "The most members that a group may have."))
    around: tuple[str, ...] = option(
        None, NameList("Around", "Give the one group that holds each vertex with these ids or names.", metavar="NAME")
    )
    top: int = option(
        10,
        Count(
            "Number of groups", "The most groups to give. No two share a member, unless some are included.", scope="run"
        ),
    )
    seed: int = option(0, Count("Seed", "The same seed gives the same groups.", least=0, scope="run"))
    cohesion: float | Fraction = option(
        0.0, Share("Cohesion", "The least share of the others that each member is tied to. At 1, all are.")
    )
    workload: str | None = option(
        None,
        Option(
            "Workload",
            "Workload text. The highest Gini is then that of the members' workloads, and not of their levels.",
            metavar="TEXT",
        ),
    )
    min_workload: float | Fraction | None = option(
        None,
        Amount(
            "Least workload",
            "The least workload that a member may have. By default whoever has no work is left out, unless they must"
            " be in; 0 lets them in.",
        ),
    )
    min_tie: int = option(
        1, Count("Least tie", "How many instances two members must share to count as tied, for the cohesion.")
    )
    include: tuple[str, ...] = option(
        (),
        NameList(
            "Must be in", "Ids or names that each group must hold. The groups are then alternatives.", metavar="NAME"
        ),
    )
    exclude: tuple[str, ...] = option(
        (), NameList("Must be out", "Ids or names that no group may hold.", metavar="NAME")
    )
    min_size: int = option(2, Count("Minimum size", "The fewest members that a group may have."))
    min_level: int = option(1, SearchOptions.table()["min_level"])
    prefer: Preference = option(
        "active",
        Choice(
            "Preference",
            "Which comes first among groups of one size: the higher sum of levels, or the lower Gini.",
            {"active": "The most active", "fair": "The fairest"},
        ),
    )
    at_least: tuple[tuple[str, int], ...] = option(
        None, Quotas("Quota", "The fewest members for whom a condition, such as a.position = 'P', is true.")
    )
    at_most: tuple[tuple[str, int], ...] = option(
        None, Quotas("Quota", "The most members for whom a condition is true.")
    )

    @property
    def is_about_teams(self) -> bool:
        """Whether it asks more than which connected group has equal levels."""
        names = self.include or self.exclude or len(self.around) > 1
        return bool(self.cohesion or self.workload or names or self.at_least or self.at_most or self.prefer == "fair")


@dataclass(frozen=True)
class WorkloadOptions(Options):
    """A question about workloads."""

    workload: str = option("", Option("Workload text", "Motif text that ends in RETURN who, measure.", metavar="TEXT"))
    by: str = option(
        "", Option("Split by", "Also give the figures for each value of this, such as t.year.", metavar="X.ATTRIBUTE")
    )
    every: str = option(
        "", Option("Every", "For the split: a width for numbers, or year, quarter, month or week.", metavar="WIDTH")
    )
    within: str = option(
        "", Option("Within", "Also give the mean Gini within each vertex that stands as this one.", metavar="X")
    )
    zeros: bool = option(False, Switch("Count them as 0", "Count those who have no match as 0."))
    among_open: bool = option(False, Switch("Among", "Only the members of the community or group that is open."))
    ranges: tuple[str, ...] = option(
        (),
        NameList(
            "Periods", "In place of --every, a period by name. Both ends count.", key="range", metavar="NAME FROM TO"
        ),
    )
    above: float | Fraction | None = option(
        None, Amount("Load to mark", "In a split by period, mark each load above this.")
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if len(self.ranges) % 3 or len(set(self.ranges[::3])) < len(self.ranges[::3]):
            raise InputError("Each range needs a name of its own, its first value and its last.")

    @property
    def named_ranges(self) -> dict[str, tuple[str, str]]:
        """As `Workload.split` takes them."""
        return {self.ranges[at]: (self.ranges[at + 1], self.ranges[at + 2]) for at in range(0, len(self.ranges), 3)}


DEFAULTS = SearchOptions()
