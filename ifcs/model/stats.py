"""The stages of a search, and the work done in them."""

from dataclasses import dataclass, field
from enum import StrEnum


class Stage(StrEnum):
    """The stages of a search, in order. An algorithm runs some of them."""

    COMPILE = "compile"
    TARGETS = "targets"
    FILTER = "filter"
    NLF = "nlf"
    FORWARD = "forward"
    BACKWARD = "backward"
    SIZE_FILTER = "size-filter"
    VERIFY = "verify"
    CONNECT = "connect"
    COUNT = "count"
    SCORE = "score"
    GROUPS = "groups"

    @property
    def heading(self) -> str:
        """The stage's name for people."""
        return _HEADINGS[self]


_HEADINGS = {
    Stage.COMPILE: "Preparing the engine",
    Stage.TARGETS: "Target type",
    Stage.FILTER: "Candidate filter",
    Stage.NLF: "NLF filter",
    Stage.FORWARD: "Forward exploration",
    Stage.BACKWARD: "Backward refinement",
    Stage.SIZE_FILTER: "Size filter",
    Stage.VERIFY: "Existence checks",
    Stage.CONNECT: "Joining communities",
    Stage.COUNT: "Counting",
    Stage.SCORE: "Scoring",
    Stage.GROUPS: "Looking for fair groups",
}


@dataclass(frozen=True)
class StageStats:
    stage: Stage
    candidates: int  # vertices of the target type still in the running when the stage ended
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
    """

    stages: list[StageStats] = field(default_factory=list)
    existence_checks: int = 0
    messages: int = 0
    vertices_counted: int = 0
    instances_listed: int = 0
    prunings: int = 0

    @property
    def seconds(self) -> float:
        """The time of all stages. Compiling is not in it."""
        return sum(stage.seconds for stage in self.stages)
