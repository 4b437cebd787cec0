"""The parts of a motif as text or a drawing gives them, before anyone has asked whether they can be searched for."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations

from ifcs.motif.conditions import Across, Comparison, Condition, Place
from ifcs.motif.edge import MotifEdge

TYPE_LEFT_OUT = ""  # allowed on a graph of one type


@dataclass(frozen=True)
class Pattern:
    types: Mapping[str, str]
    edges: Sequence[MotifEdge]
    conditions: Mapping[str, Sequence[Condition]] = field(default_factory=dict)
    comparisons: Sequence[Comparison] = ()
    forbidden: Sequence[MotifEdge] = ()
    returned: str | None = None  # the vertex that RETURN names
    places: Mapping[str, Place] = field(default_factory=dict)  # of each vertex's first mention
    repeated: Sequence[MotifEdge] = field(default=(), compare=False)  # left out of `edges`, as they ask nothing new

    @property
    def is_plain(self) -> bool:
        """Whether it asks only what the paper's motifs do."""
        rich_edges = any(edge.conditions or edge.alternatives for edge in self.edges)
        return not (rich_edges or any(self.conditions.values()) or self.comparisons or self.forbidden)

    def edge_pairs(self) -> Iterator[tuple[MotifEdge, Across, MotifEdge, Across]]:
        """Each comparison between two edges. A side whose partner is gone compares nothing."""
        sides = [(edge, each) for edge in self.edges for each in edge.conditions if isinstance(each, Across)]
        for (edge, asked), (other_edge, other_asked) in combinations(sides, 2):
            if (asked.partner, other_asked.partner) == (other_edge.name, edge.name):
                yield edge, asked, other_edge, other_asked
