"""What a search returns: communities, and the work done to find them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import takewhile
from typing import TYPE_CHECKING

from ifcs.model.community import Community
from ifcs.model.graph import Graph
from ifcs.model.stats import SearchStats, Stage
from ifcs.motif.motif import Motif
from ifcs.options import DEFAULTS, SearchOptions
from ifcs.system.caching import cached_property
from ifcs.wording import counted

if TYPE_CHECKING:
    import pandas as pd

_PRUNED_NOTE = (
    "FVA-L pruned communities that could not be the fairest. The answer is whole, but the ranking"
    " lacks them, and their members show no community. Any other algorithm scores them all."
)
# The exact score takes two columns, since a spreadsheet would read 2/5 as a date.
COMMUNITY_COLUMNS = ("community", "fairest", "size", "gini", "gini_numerator", "gini_denominator")
MEMBER_COLUMNS = (*COMMUNITY_COLUMNS, "id", "label", "level")


_WHY_EMPTY = {
    Stage.TARGETS: "no {type} meets the conditions on the target {target}",
    Stage.FILTER: "no {type} has suitable neighbours for the whole motif",
    Stage.NLF: "no {type} has all the neighbours that the target {target} needs",
    Stage.FORWARD: "no {type} has a candidate for every motif vertex around it",
    Stage.BACKWARD: "no candidate region held together",
    Stage.SIZE_FILTER: "no group of candidates reaches the minimum size of {min_size}",
    Stage.VERIFY: "no {type} kept {enough} once those {without} were deleted",
    **dict.fromkeys((Stage.CONNECT, Stage.COUNT, Stage.SCORE), "no community reaches the minimum size of {min_size}"),
}


@dataclass(frozen=True)
class SearchResult:
    """What `search` found.

    Attributes:
        graph, motif, min_size: The question.
        algorithm: The one that ran.
        communities: Those of at least `min_size` members, best first. FVA-L leaves out those that it pruned.
        stats: A `SearchStats`.
        options: Every option of the search, by its keyword.
        remarks: Those of `notes` that are about the motif's parts.
    """

    graph: Graph = field(repr=False, compare=False)
    motif: Motif
    min_size: int
    algorithm: str
    communities: list[Community] = field(repr=False)
    stats: SearchStats = field(repr=False, compare=False)
    options: SearchOptions = field(default=DEFAULTS, repr=False, compare=False)
    remarks: tuple[str, ...] = field(default=(), repr=False, compare=False)
    _score_all: Callable[[], list[Community]] | None = field(default=None, repr=False, compare=False)

    @property
    def fairest(self) -> list[Community]:
        """The answer: every community with the lowest score."""
        return list(takewhile(lambda community: community.gini == self.communities[0].gini, self.communities))

    @cached_property
    def frontier(self) -> list[Community]:
        """The fairest community for every minimum size at once: each is larger than all that rank above it.

        Where FVA-L pruned communities, the engine scores those too when this is first asked for.
        """
        found: list[Community] = []
        for community in self._score_all() if self._score_all else self.communities:
            if not found or community.size > found[-1].size:
                found.append(community)
        return found

    def community_of(self, vertex_id: str) -> Community | None:
        """Find a vertex's community among `communities`.

        Args:
            vertex_id: Its id.

        Returns:
            The `Community`; or None if it is in none, in one below the minimum size, or in one that FVA-L pruned.
            `ifcs.explain` tells these apart.
        """
        return next((community for community in self.communities if vertex_id in community.levels), None)

    @property
    def emptied_by(self) -> Stage | None:
        """The stage that left no candidate, if one did."""
        return next((stats.stage for stats in self.stats.stages if stats.candidates == 0), None)

    @property
    def notes(self) -> list[str]:
        """Sentences that explain an empty or surprising answer."""
        return self.notes_on_answer + ([_PRUNED_NOTE] if self.stats.prunings else [])

    @property
    def notes_on_answer(self) -> list[str]:
        """Those of `notes` that any algorithm would give, which is all but the one on what FVA-L pruned."""
        notes = []
        if stage := self.emptied_by:
            level, motif = self.options.min_level, self.motif
            words = {"type": motif.target_type, "target": motif.target, "min_size": self.min_size}
            words["enough"] = f"the minimum level of {level:,}" if level > 1 else "an instance"
            words["without"] = "below it" if level > 1 else "without one"
            why = _WHY_EMPTY[stage].format_map(words)
            notes.append(f"No community. The stage '{stage.heading}' emptied the search: {why}.")
        notes += self.remarks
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

        rows = (
            (*row, member, self.graph.label(member), level)
            for row, community in zip(self._community_rows(), self.communities, strict=True)
            for member, level in community.levels.items()
        )
        return pd.DataFrame(rows, columns=MEMBER_COLUMNS)

    def _community_rows(self) -> Iterator[tuple[object, ...]]:
        ties = len(self.fairest)
        for rank, community in enumerate(self.communities, start=1):
            yield rank, rank <= ties, community.size, float(community.gini), *community.gini.as_integer_ratio()


def result_summary(result: SearchResult) -> str:
    """'371 communities, the largest of 4,082 actors.'"""
    if not result.communities:
        return "No community."
    largest = counted(max(community.size for community in result.communities), result.motif.target_type)
    found = counted(len(result.communities), "community")
    found += f" of {result.min_size:,} or more" if result.min_size > 1 and len(result.communities) > 1 else ""
    summary = f"{found}, the largest of {largest}" if len(result.communities) > 1 else f"{found} of {largest}"
    return summary + ("; the lower bound pruned the rest." if result.stats.prunings else ".")
