"""What a search returns: communities, and the work done to find them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from itertools import takewhile
from typing import TYPE_CHECKING

from ifcs.graph import Graph
from ifcs.motif import Motif

if TYPE_CHECKING:
    import pandas as pd

# The exact score takes two columns, since a spreadsheet would read 2/5 as a date.
COMMUNITY_COLUMNS = ("community", "fairest", "size", "gini", "gini_numerator", "gini_denominator")
MEMBER_COLUMNS = (*COMMUNITY_COLUMNS, "id", "label", "level")


class Stage(StrEnum):
    """The stages of a search, in order. An algorithm runs some of them."""

    COMPILE = "compile"
    TARGETS = "targets"
    FILTER = "filter"
    NLF = "nlf"
    FORWARD = "forward"
    BACKWARD = "backward"
    SIZE_FILTER = "size-filter"
    VERIFY = "verify"
    CONNECT = "connect"
    COUNT = "count"
    SCORE = "score"

    @property
    def heading(self) -> str:
        return _HEADINGS[self]


_HEADINGS = {
    Stage.COMPILE: "Preparing the engine",
    Stage.TARGETS: "Target type",
    Stage.FILTER: "Candidate filter",
    Stage.NLF: "NLF filter",
    Stage.FORWARD: "Forward exploration",
    Stage.BACKWARD: "Backward refinement",
    Stage.SIZE_FILTER: "Size filter",
    Stage.VERIFY: "Existence checks",
    Stage.CONNECT: "Joining communities",
    Stage.COUNT: "Counting",
    Stage.SCORE: "Scoring",
}

_WHY_EMPTY = {
    Stage.FILTER: "no {type} has suitable neighbours for the whole motif",
    Stage.NLF: "no {type} has all the neighbours that the target {target} needs",
    Stage.FORWARD: "no {type} has a candidate for every motif vertex around it",
    Stage.BACKWARD: "no candidate region held together",
    Stage.SIZE_FILTER: "no group of candidates reaches the minimum size of {min_size}",
    Stage.VERIFY: "no {type} kept an instance once those without one were deleted",
    Stage.CONNECT: "no community reaches the minimum size of {min_size}",
    Stage.COUNT: "no community reaches the minimum size of {min_size}",
    Stage.SCORE: "no community reaches the minimum size of {min_size}",
}


@dataclass(frozen=True, slots=True)
class Community:
    """Members' active levels by vertex id, and their exact Gini score."""

    levels: Mapping[str, int]
    gini: Fraction

    @property
    def members(self) -> tuple[str, ...]:
        return tuple(self.levels)

    @property
    def size(self) -> int:
        return len(self.levels)


@dataclass(frozen=True)
class StageStats:
    stage: Stage
    candidates: int  # vertices of the target type still in the running when the stage ended
    seconds: float


@dataclass
class SearchStats:
    """Counters of the work done."""

    stages: list[StageStats] = field(default_factory=list)
    existence_checks: int = 0
    messages: int = 0
    vertices_counted: int = 0
    instances_listed: int = 0
    prunings: int = 0

    @property
    def seconds(self) -> float:
        return sum(stage.seconds for stage in self.stages)


@dataclass(frozen=True)
class SearchResult:
    """`communities` have at least `min_size` members and come best first. FVA-L omits those it pruned."""

    graph: Graph = field(repr=False, compare=False)
    motif: Motif
    min_size: int
    algorithm: str
    communities: list[Community] = field(repr=False)
    stats: SearchStats = field(repr=False, compare=False)

    @property
    def fairest(self) -> list[Community]:
        """The answer: every community with the lowest score."""
        return list(takewhile(lambda community: community.gini == self.communities[0].gini, self.communities))

    @property
    def frontier(self) -> list[Community]:
        """The fairest community for every minimum size at once: each is larger than all that rank above it."""
        found: list[Community] = []
        for community in self.communities:
            if not found or community.size > found[-1].size:
                found.append(community)
        return found

    def community_of(self, vertex_id: str) -> Community | None:
        return next((community for community in self.communities if vertex_id in community.levels), None)

    @property
    def emptied_by(self) -> Stage | None:
        """The stage that left no candidate, if one did."""
        return next((stats.stage for stats in self.stats.stages if stats.candidates == 0), None)

    @property
    def notes(self) -> list[str]:
        """Sentences that explain an empty or surprising answer."""
        notes = []
        if stage := self.emptied_by:
            why = _WHY_EMPTY[stage].format(
                type=self.motif.target_type, target=self.motif.target, min_size=self.min_size
            )
            notes.append(f"No community. The stage '{stage.heading}' emptied the search: {why}.")
        if not self.motif.peers:
            notes.append(
                f"The target is the motif's only {self.motif.target_type}, so no instance links two members"
                " and each member is a community of its own."
            )
        return notes

    def communities_frame(self) -> pd.DataFrame:
        """One row a community. The column `community` is its rank, from 1."""
        import pandas as pd

        return pd.DataFrame(self._community_rows(), columns=COMMUNITY_COLUMNS)

    def members_frame(self) -> pd.DataFrame:
        """One row a member. Levels too large for 64 bits stay Python integers."""
        import pandas as pd

        return pd.DataFrame(self._member_rows(), columns=MEMBER_COLUMNS)

    def _community_rows(self) -> Iterator[tuple[object, ...]]:
        ties = len(self.fairest)
        for rank, community in enumerate(self.communities, start=1):
            yield rank, rank <= ties, community.size, float(community.gini), *community.gini.as_integer_ratio()

    def _member_rows(self) -> Iterator[tuple[object, ...]]:
        for row, community in zip(self._community_rows(), self.communities, strict=True):
            for member, level in community.levels.items():
                yield *row, member, self.graph.label(member), level


def ranked(communities: Iterable[Community]) -> list[Community]:
    """By score, then larger first, then smallest id."""
    return sorted(communities, key=lambda community: (community.gini, -community.size, min(community.levels)))
