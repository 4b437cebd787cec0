"""The options of stepping through a search."""

from dataclasses import dataclass

from ifcs.options.kinds import Count, Option
from ifcs.options.table import Options, option


@dataclass(frozen=True)
class StepOptions(Options):
    """What decides the steps that the explorer tells of a large graph."""

    follow: str = option("", Option("Follow", "'vertex:' or 'community:', and then the id of a vertex."))
    most_drawn: int = option(60, Count("Most drawn", "The most vertices to draw around what is followed."))
