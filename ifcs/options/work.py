"""The options of measuring a workload."""

from dataclasses import dataclass
from fractions import Fraction

from ifcs.model.errors import InputError
from ifcs.options.kinds import Amount, Names, Option, Switch
from ifcs.options.table import Options, option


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
        Names(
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
