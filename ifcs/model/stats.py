"""The stages of a search, and the work done in them."""

from dataclasses import dataclass, field
from enum import StrEnum


class Stage(StrEnum):
    """The stages of a search, in order. An algorithm runs some of them. A stage's `heading` is its name for people."""

    heading: str

    def __new__(cls, value: str, heading: str = "") -> "Stage":
        stage = str.__new__(cls, value)
        stage._value_, stage.heading = value, heading
        return stage

    COMPILE = "compile", "Preparing the engine"
    TARGETS = "targets", "Target type"
    FILTER = "filter", "Candidate filter"
    NLF = "nlf", "NLF filter"
    FORWARD = "forward", "Forward exploration"
    BACKWARD = "backward", "Backward refinement"
    SIZE_FILTER = "size-filter", "Size filter"
    VERIFY = "verify", "Existence checks"
    CONNECT = "connect", "Joining communities"
    COUNT = "count", "Counting"
    SCORE = "score", "Scoring"
    GROUPS = "groups", "Looking for fair groups"
    SHUFFLE = "shuffle", "Shuffling"
    DROP = "drop", "Dropping edges"


class Route(StrEnum):
    """How the engine counted the active levels. Every route gives the same answer.

    Attributes:
        PLAIN: It listed every instance in NumPy, which spares a short search the wait for the compiler.
        ENUMERATION: It counted the instances one by one, by compiled backtracking.
        SWEEP: It met each copy of a symmetric motif once, and credited every member in it.
        ALGEBRA: It combined the counts of small pieces of the motif, and listed no instance.
    """

    PLAIN = "plain"
    ENUMERATION = "enumeration"
    SWEEP = "sweep"
    ALGEBRA = "algebra"


@dataclass(frozen=True)
class StageStats:
    """What one stage of a search left, and what it took.

    Attributes:
        stage: The `Stage`.
        candidates: The vertices of the target's type that could still be members when it ended.
        seconds: Its time.
    """

    stage: Stage
    candidates: int
    seconds: float


@dataclass
class SearchStats:
    """The work that a search did.

    Attributes:
        stages: In order, each with its `stage`, the `candidates` left after it, and its `seconds`.
        existence_checks: Searches for one instance around a target.
        messages: Requests to check a target again, under FVA-M and FVA-L.
        vertices_counted: Targets whose level was counted in full.
        instances_listed: Instances met one by one. The engine counts most without listing them.
        prunings: Communities that FVA-L's lower bound gave up.
        route: The `Route` by which the engine counted. It is None for the paper's algorithms, and where the
            search ended with nothing to count.
    """

    stages: list[StageStats] = field(default_factory=list)
    existence_checks: int = 0
    messages: int = 0
    vertices_counted: int = 0
    instances_listed: int = 0
    prunings: int = 0
    route: Route | None = None

    @property
    def seconds(self) -> float:
        """The time of all stages. Compiling is not in it."""
        return sum(stage.seconds for stage in self.stages)
