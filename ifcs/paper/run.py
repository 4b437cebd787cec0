"""The state that the stages of one search share."""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction

from ifcs import events
from ifcs.model.community import Community
from ifcs.model.control import Control
from ifcs.model.fairness import KnownLevels
from ifcs.model.graph import Graph
from ifcs.model.stats import Stage
from ifcs.motif.motif import Motif
from ifcs.options import SearchOptions
from ifcs.paper.memo import Memo, Outcome
from ifcs.paper.neighbourhood import neighbours_by_role
from ifcs.paper.rules import Rules

# The candidates of each role around one target.
Region = Mapping[str, Collection[int]]


@dataclass(frozen=True)
class Part:
    """Not in the paper: the targets to work on, when the outcome of all the others is already known.

    `targets` holds whole communities, and any that are no members. Those in `gone` start out deleted.
    """

    targets: frozenset[int]
    gone: frozenset[int]


@dataclass(eq=False)
class Run:
    """The graph is never changed: deleting a vertex moves it from `live` to `deleted`."""

    graph: Graph
    motif: Motif
    options: SearchOptions
    control: Control
    observer: events.Observer | None
    _watched: Collection[int] | None
    _memo: Memo | None
    _part: Part | None

    def __post_init__(self) -> None:
        graph, motif, control, part = self.graph, self.motif, self.control, self._part
        self.min_size, self.stats = self.options.min_size, control.stats
        self._pieces_of_work = 0
        self.beside = neighbours_by_role(graph, motif, control)
        self.rules = Rules(graph, motif, control)
        self.live = set(part.targets if part else graph.vertices_of(motif.target_type))
        self.deleted: set[int] = set(part.gone if part else ())
        self.deletion_order: list[int] = sorted(self.deleted)
        self.regions: dict[int, Region] = {}
        self.communities: list[Community] = []
        self.best: Fraction | None = None

    def watcher(self, target: int) -> events.Observer | None:
        """The observer, if it wants every decision around this target."""
        return self.observer if self._watched is None or target in self._watched else None

    def once(self, target: int, work: Callable[[], Outcome]) -> Outcome:
        """A piece of work around one target, which an earlier run may have done."""
        if self._memo is None:
            return work()
        self._pieces_of_work += 1
        return self._memo.recall(self._pieces_of_work, work, self.stats, self.watcher(target) is not None)

    @contextmanager
    def stage(self, stage: Stage) -> Iterator[None]:
        self.control.begin(stage)
        if self.observer:
            self.observer(events.StageStarted(stage, len(self.live)))
        yield
        self.control.finish(len(self.live))
        if self.observer:
            self.observer(events.StageFinished(stage, len(self.live)))

    def each_live(self) -> Iterator[int]:
        return self.control.each(sorted(self.live))

    def delete(self, target: int, reason: events.DeleteReason) -> None:
        """The paper's "delete v from G": Algorithm 1, line 6; 2, lines 4 and 31; 3, line 7."""
        self.live.remove(target)
        self.deleted.add(target)
        self.deletion_order.append(target)
        self.regions.pop(target, None)
        if self.observer:
            self.observer(events.TargetDeleted(target, reason))

    def score(self, levels: Mapping[int, int]) -> None:
        """Algorithm 1, lines 16-24: score a whole community, unless it is below the minimum size."""
        members = sorted(levels)
        if len(members) < self.min_size:
            self.live.difference_update(members)
            if self.observer:
                self.observer(events.CommunityTooSmall(tuple(members), self.min_size))
            return
        score = KnownLevels(levels.values()).gini()
        if self.observer:
            self.observer(events.CommunityScored({member: levels[member] for member in members}, score, self.best))
        self.communities.append(Community({self.graph.ids[member]: levels[member] for member in members}, score.value))
        if self.best is None or score.value < self.best:
            self.best = score.value
