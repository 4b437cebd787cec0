"""One edge of a motif."""

from dataclasses import dataclass

from ifcs.model.adjacency import Direction


@dataclass(frozen=True)
class MotifEdge:
    """Joins two motif vertices by name. Without a relation it matches any; undirected, either way."""

    source: str
    target: str
    directed: bool = True
    relation: str | None = None

    def __post_init__(self) -> None:
        if self.relation is not None:  # as in a graph, where a number becomes a name
            object.__setattr__(self, "relation", str(self.relation))

    def direction_from(self, end: str) -> Direction:
        """How the edge runs, seen from one of its ends."""
        if not self.directed:
            return Direction.EITHER
        return Direction.OUT if end == self.source else Direction.IN

    def repeats(self, other: "MotifEdge") -> bool:
        """Whether both edges ask for the same thing."""
        mirrored = MotifEdge(self.target, self.source, self.directed, self.relation)
        return other == self or (not self.directed and other == mirrored)
