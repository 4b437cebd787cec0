"""The parts of a motif as text or a drawing gives them, before anyone has asked whether they can be searched for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ifcs.motif.conditions import Comparison, Condition, Place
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
