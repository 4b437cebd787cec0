"""A community, and the order of an answer."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True, slots=True)
class Community:
    """A set of members, and how equally active they are.

    Attributes:
        levels: Each member's active level, an exact integer, by vertex id.
        gini: The Gini score of the levels, an exact `Fraction`.
    """

    levels: Mapping[str, int]
    gini: Fraction

    @property
    def members(self) -> tuple[str, ...]:
        """The ids of the members."""
        return tuple(self.levels)

    @property
    def size(self) -> int:
        """The number of members."""
        return len(self.levels)


def ranked(communities: Iterable[Community]) -> list[Community]:
    """By score, then larger first, then smallest id."""
    return sorted(communities, key=lambda community: (community.gini, -community.size, min(community.levels)))
