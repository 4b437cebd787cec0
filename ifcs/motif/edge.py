"""One edge of a motif."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from ifcs.model.adjacency import Direction
from ifcs.motif.conditions import Condition


class EdgeKind(NamedTuple):
    """What an edge asks of a row of the graph: one of `relations`, unless there are none, and all `conditions`."""

    relations: frozenset[str] = frozenset()
    conditions: frozenset[Condition] = frozenset()


ANY_EDGE = EdgeKind()

# All that a motif asks of one ordered pair of vertices: a direction and a kind for each edge.
Link = frozenset[tuple[Direction, EdgeKind]]


@lru_cache(1024)  # planning a search asks for the same few thousands of times
def reverse(link: Link) -> Link:
    return frozenset((direction.opposite, kind) for direction, kind in link)


@dataclass(frozen=True)
class MotifEdge:
    """An edge between two vertices of a motif.

    Attributes:
        source, target: The names of its ends.
        directed: If false, it matches an edge that runs either way.
        relation: What the graph's edge must be called. With None, any will do.
        alternatives: Further relations that match too.
        conditions: On its attributes, as `Motif.parse` makes them.
        name: What motif text calls it. It means nothing to the search.
    """

    source: str
    target: str
    directed: bool = True
    relation: str | None = None
    alternatives: tuple[str, ...] = field(default=(), repr=False)
    conditions: tuple[Condition, ...] = field(default=(), repr=False)
    name: str = field(default="", compare=False, repr=False)

    def __post_init__(self) -> None:
        if self.relation is not None:  # as in a graph, where a number becomes a name
            object.__setattr__(self, "relation", str(self.relation))

    @property
    def relations(self) -> tuple[str, ...]:
        """All that match. Empty if any does."""
        return tuple(dict.fromkeys(name for name in (self.relation, *self.alternatives) if name is not None))

    @property
    def kind(self) -> EdgeKind:
        """Its relations and conditions, in no order."""
        return EdgeKind(frozenset(self.relations), frozenset(self.conditions))

    def link_from(self, end: str) -> Link:
        """What this edge alone asks, seen from one of its ends."""
        direction = Direction.OUT if end == self.source else Direction.IN
        return frozenset({(direction if self.directed else Direction.EITHER, self.kind)})
