"""Things to try on the running example, each by one edit."""

from collections.abc import Callable
from dataclasses import dataclass

from ifcs.result import SearchResult


@dataclass(frozen=True)
class Challenge:
    text: str
    edits: tuple[int, int]  # how many edges are added, and how many removed
    goal: Callable[[SearchResult, SearchResult], bool]  # given the answers before and after

    def is_met(self, before: SearchResult, after: SearchResult) -> bool:
        old, new = set(before.graph.edges()), set(after.graph.edges())
        return (len(new - old), len(old - new)) == self.edits and self.goal(before, after)


def _changes_winner(before: SearchResult, after: SearchResult) -> bool:
    return {frozenset(each.members) for each in before.fairest} != {frozenset(each.members) for each in after.fairest}


EXAMPLE = "running-example"
CHALLENGES = (
    Challenge("Add one edge that changes the winner.", (1, 0), _changes_winner),
    Challenge("Add one edge that makes v6 a member.", (1, 0), lambda _, after: after.community_of("v6") is not None),
    Challenge("Remove one edge so that two communities tie.", (0, 1), lambda _, after: len(after.fairest) > 1),
)
