"""What every limit on a team can do: check a team, name itself, and relax itself."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from numpy.typing import NDArray

from ifcs.model.adjacency import IntArray
from ifcs.system.caching import cached_property
from ifcs.wording import joined

Label = Callable[[int], str]  # what to call a vertex
Amounts = Sequence[int | Fraction]  # a workload for each vertex of the graph


@dataclass(frozen=True, eq=False)
class ScoredTeam:
    """Some people with their exact figures, as a limit sees them."""

    vertices: IntArray  # rising
    levels: NDArray[Any]
    score: Fraction  # the Gini of their workloads, or else of their levels
    degrees: NDArray[Any] | None = None  # how many of the others each is tied to, where that has been counted

    def __len__(self) -> int:
        return len(self.vertices)

    @cached_property
    def activity(self) -> int:
        return sum(self.levels.tolist())


@dataclass(frozen=True)
class Loosening:
    """Looser values for one keyword of the question, the strictest first."""

    option: str
    values: Sequence[Any]
    advice: Callable[[Any], str]  # as in "lower the cohesion to 0.5"


class Limit(ABC):
    decides_members = False  # whether it rules people out before any team is tried

    @abstractmethod
    def fault(self, team: ScoredTeam, label: Label) -> str:
        """Say in a sentence how the team breaks this limit, or give nothing if it does not."""

    @abstractmethod
    def phrase(self, label: Label) -> str:
        """Name it within a question, or give nothing if it asks for nothing."""

    @abstractmethod
    def looser(self, size: int, label: Label) -> Iterator[Loosening]:
        """Give the ways in which it can give way, for a team of about this size."""


def they(vertices: Iterable[int], label: Label, one: str, several: str) -> str:
    """'Ann has …', 'Ann and Bo have …', or nothing if there is nobody."""
    names = [*map(label, vertices)]
    return f"{joined(names)} {one if len(names) == 1 else several}." if names else ""
