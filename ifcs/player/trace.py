"""The trace: all that Python sends to the player, as JSON.

A *stamp* is the number of the step from which a fact is true. A vertex is its number in the graph.
"""

from typing import Any, Literal, NotRequired, TypedDict

from ifcs.drawing.palette import TypeStyle
from ifcs.drawing.scene import Scene

Stamp = int
State = Literal["deleted", "checked", "due", "member", "small", "pruned", "fairest"]
Outcome = Literal["scored", "pruned", "small"]
Curve = list[tuple[float, float]]


class CodeLine(TypedDict):
    name: str
    text: str
    indent: int


class StageSpan(TypedDict):
    name: str
    heading: str
    first: Stamp
    left: NotRequired[int]  # the candidates at its end


class Focus(TypedDict, total=False):
    """What a step points at."""

    target: int
    region: int  # a place in `regions`
    vertex: int  # a candidate of `role`, which is kept unless `dropped`
    role: str
    dropped: bool
    group: list[int]  # those that are drawn
    groupSize: int
    tie: tuple[int, int]  # two vertices that an instance joins, one way or the other
    instance: list[tuple[str, int]]
    tally: str  # the instances so far around `target`
    messages: list[tuple[int, int]]  # sender and receiver


class Step(Focus):
    text: str
    named: list[int]  # the vertices that `text` names
    line: str  # the name of a `CodeLine`
    stage: int  # a place in `stages`
    coarse: bool  # whether the coarse pace stops here
    overview: NotRequired[str]  # if the overview does: what it says for a whole pass, or nothing to say `text`


class RegionEntry(TypedDict):
    role: str
    vertex: int
    met: Stamp
    dropped: NotRequired[Stamp]


_Pass = TypedDict("_Pass", {"pass": str})  # Python keywords need this form
_Ends = TypedDict("_Ends", {"from": int, "to": int})


class RegionPass(_Pass):
    target: int
    opened: Stamp
    candidates: list[RegionEntry]  # those that are drawn
    edges: NotRequired[list[tuple[int, int]]]  # they join places in `candidates`
    closed: NotRequired[Stamp]
    sizes: NotRequired[dict[str, int]]  # all that each role has when the pass is over


class TracedLink(_Ends, total=False):
    """An edge of the CM-graph, which an instance may show to be real, or a whole count refute."""

    candidate: Stamp
    real: Stamp
    refuted: Stamp


class BoundValue(TypedDict):
    value: float
    sum: str  # its arithmetic
    filler: str  # what stood in for each unknown level


class BoundPoint(TypedDict):
    step: Stamp
    known: int  # how many levels
    paper: BoundValue
    tight: BoundValue
    best: float | None  # the score to beat
    lorenz: Curve


class ScoreCard(TypedDict):
    """A community, from its seed to its verdict."""

    started: Stamp
    seed: str
    room: int
    points: list[BoundPoint]
    ended: NotRequired[Stamp]
    outcome: NotRequired[Outcome]
    verdict: NotRequired[str]
    name: NotRequired[str]
    sum: NotRequired[str]
    lorenz: NotRequired[Curve | None]
    bars: NotRequired[list[tuple[str, float, str]]]  # a name, a share of the highest level, and the level
    isBest: NotRequired[bool]


class Trace(TypedDict):
    key: str  # a digest of the rest
    title: str
    followed: list[int]  # empty if the whole search is told
    isWhole: bool  # whether every vertex is drawn
    scene: Scene
    linkScene: Scene
    motif: dict[str, Any]  # a `Sketch`, with the breadth-first `order`
    motifTypes: list[TypeStyle]
    bound: str
    code: list[CodeLine]
    stages: list[StageSpan]
    steps: list[Step]
    regions: list[RegionPass]
    states: dict[int, list[tuple[Stamp, State]]]
    levels: dict[int, tuple[Stamp, str]]
    links: list[TracedLink]
    groups: list[ScoreCard]
    work: list[tuple[str, str]]
    caps: list[str]  # what was left out, in sentences
    warnings: list[str]  # about the answer
