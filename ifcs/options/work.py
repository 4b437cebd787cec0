"""The options of measuring a workload."""

from dataclasses import dataclass

from ifcs.options.kinds import Option, Switch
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
