"""A community as the engine gives it, in arrays, before it is chosen to be shown."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from numpy.typing import NDArray

from ifcs.model.adjacency import IntArray
from ifcs.model.community import Community
from ifcs.model.fairness import KnownLevels
from ifcs.model.graph import Graph

if TYPE_CHECKING:
    from ifcs.engine import Members


@dataclass(frozen=True, eq=False)
class Candidate:
    """One community of some `Members`, so its levels and score are exact."""

    vertices: IntArray
    levels: NDArray[Any]
    gini: Fraction

    @classmethod
    def of(cls, members: Members, places: IntArray) -> Candidate:
        levels = members.levels[places]
        return cls(members.vertices[places], levels, KnownLevels(levels.tolist()).gini().value)

    def __len__(self) -> int:
        return len(self.vertices)

    @property
    def merit(self) -> tuple[int, int]:
        return len(self), sum(self.levels.tolist())

    def community(self, graph: Graph) -> Community:
        return Community(
            dict(zip(graph.id_array[self.vertices].tolist(), self.levels.tolist(), strict=True)), self.gini
        )
