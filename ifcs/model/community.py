"""A community, and the order of an answer."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import repeat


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


def many_communities(level_maps: Sequence[Mapping[str, int]], scores: Iterable[Fraction]) -> list[Community]:
    """As calling `Community` for each, which takes three times as long, since a frozen class sets its fields slowly."""
    made = list(map(object.__new__, repeat(Community, len(level_maps))))
    for field, values in (("levels", level_maps), ("gini", scores)):
        list(map(vars(Community)[field].__set__, made, values))
    return made


def ranked(communities: Iterable[Community]) -> list[Community]:
    """By score, then larger first, then smallest id."""
    return sorted(communities, key=lambda community: (community.gini, -community.size, min(community.levels)))
