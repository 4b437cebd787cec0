"""What the paper's algorithms report to an observer: one small event for each decision.

A vertex is a number (`graph.ids[vertex]` is its id) and a role is a motif vertex's name.
`target` is the graph vertex that the motif's target is pinned to.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import dataclass_transform

from ifcs.model.adjacency import Direction
from ifcs.model.fairness import Ratio
from ifcs.model.stats import Stage


@dataclass_transform(frozen_default=True)
class _Value:
    """Every subclass is a frozen dataclass."""

    def __init_subclass__(cls) -> None:
        dataclass(frozen=True)(cls)


class TooFewNeighbours(_Value):
    """The NLF filter's reason: `role` needs more such neighbours than the vertex has."""

    role: str
    neighbour_type: str
    direction: Direction
    relation: str | None
    needed: int
    found: int
    condition: str = ""  # what the edges must meet, if anything. `relation` joins alternatives with a bar


class FailedCondition(_Value):
    """The vertex does not meet `condition`, as motif text writes it, which `role` asks for."""

    role: str
    condition: str


class NoNeighbourIn(_Value):
    """No candidate of `role` is joined to the vertex as the motif asks."""

    role: str


class AlreadyDeleted(_Value):
    """The vertex has the target type, and was deleted from the graph."""


class NoCandidateFor(_Value):
    """The region has no candidate left for `role`."""

    role: str


class ComponentTooSmall(_Value):
    """The vertex's component of the CM-graph has only `size` vertices."""

    size: int
    min_size: int


class NoInstance(_Value):
    """No instance around the vertex uses only live vertices."""


class TooFewInstances(_Value):
    """The vertex has instances among the live vertices, but fewer than the minimum level."""

    found: int
    min_level: int


DropReason = TooFewNeighbours | FailedCondition | NoNeighbourIn | AlreadyDeleted
DeleteReason = TooFewNeighbours | FailedCondition | NoCandidateFor | ComponentTooSmall | NoInstance | TooFewInstances


class Event(_Value):
    """The base of all events."""


class StageStarted(Event):
    """A stage begins, with this many candidates of the target."""

    stage: Stage
    candidates: int


class StageFinished(Event):
    """A stage ends, with this many candidates of the target left."""

    stage: Stage
    candidates: int


class TargetPassed(Event):
    """The vertex passed the NLF filter."""

    target: int


class TargetDeleted(Event):
    """The vertex cannot be a member, and plays no role from now on."""

    target: int
    reason: DeleteReason


class RegionOpened(Event):
    """A pass over the region around `target` begins. Sent for watched targets only."""

    target: int


class CandidateKept(Event):
    """`vertex` may play `role` around `target`, as the roles in `checked` agree. Watched targets only."""

    target: int
    role: str
    vertex: int
    checked: tuple[str, ...]


class CandidateDropped(Event):
    """`vertex` cannot play `role` around `target`. Watched targets only."""

    target: int
    role: str
    vertex: int
    reason: DropReason


class RegionClosed(Event):
    """The region as a pass leaves it. `edges` join (role, vertex) pairs. Watched targets only."""

    target: int
    candidates: Mapping[str, tuple[int, ...]]
    edges: tuple[tuple[tuple[str, int], tuple[str, int]], ...]


class CandidateEdgesAdded(Event):
    """The CM-graph gains an edge from `target` to each of `neighbours`."""

    target: int
    neighbours: tuple[int, ...]


class ComponentKept(Event):
    """A component of the CM-graph passed the size filter."""

    vertices: tuple[int, ...]


class RoundStarted(Event):
    """A round of existence checks begins, for the targets that are `due`."""

    number: int
    due: tuple[int, ...]


class InstanceExists(Event):
    """The target passed its check. `instance` gives the vertex of each role."""

    target: int
    instance: Mapping[str, int]


class MessagesSent(Event):
    """The deleted `target` tells its live in-neighbours in the CM-graph to check again."""

    target: int
    receivers: tuple[int, ...]


class InstanceCounted(Event):
    """The `number`th instance around `target`. Watched targets only."""

    target: int
    instance: Mapping[str, int]
    number: int


class LevelCounted(Event):
    """All instances around `target` are listed. `false_neighbours` were CM-graph edges that none confirmed."""

    target: int
    level: int
    neighbours: tuple[int, ...]
    false_neighbours: tuple[int, ...]


class ComponentOpened(Event):
    """FVA-L turns to this component of the CM-graph."""

    vertices: tuple[int, ...]


class CommunityStarted(Event):
    """A community is grown from `seed`. It can have at most `room` members."""

    seed: int
    room: int


class NeighbourProbed(Event):
    """`target` has a CM-graph edge into the growing community; `joins` says whether the edge is real."""

    target: int
    joins: bool


class BoundComputed(Event):
    """Both bounds, once the level of `target` is known. `best` is the best score so far, if any."""

    target: int
    level: int
    paper: Ratio
    tight: Ratio
    best: Fraction | None


class CommunityPruned(Event):
    """`bound` is above `best`. `members` are those known; `uncounted` of them are spared a count."""

    members: tuple[int, ...]
    uncounted: tuple[int, ...]
    bound: Fraction
    best: Fraction


class TiedToPruned(Event):
    """An M-graph edge between `target` and the pruned `marked` condemns `members` too."""

    target: int
    marked: int
    members: tuple[int, ...]


class CommunityTooSmall(Event):
    """A whole community is below the minimum size, and gets no score."""

    members: tuple[int, ...]
    min_size: int


class CommunityScored(Event):
    """`best` is the best score before this community, if any."""

    levels: Mapping[int, int]
    score: Ratio
    best: Fraction | None


Observer = Callable[[Event], None]
