"""One edge of a motif."""

from dataclasses import dataclass

from ifcs.adjacency import Direction


@dataclass(frozen=True)
class MotifEdge:
    """Joins two motif vertices by name. Without a relation it matches any; undirected, either way."""

    source: str
    target: str
    directed: bool = True
    relation: str | None = None

    def direction_from(self, end: str) -> Direction:
        if not self.directed:
            return Direction.EITHER
        return Direction.OUT if end == self.source else Direction.IN

    def repeats(self, other: "MotifEdge") -> bool:
        """Whether both edges ask for the same thing."""
        mirrored = MotifEdge(self.target, self.source, self.directed, self.relation)
        return other == self or (not self.directed and other == mirrored)
