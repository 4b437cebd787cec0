"""What the paper's algorithms ask of their "existing subgraph isomorphism algorithm"."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Set
from dataclasses import dataclass

from ifcs import events
from ifcs.paper.run import Run

Instance = Mapping[str, int]


@dataclass(frozen=True)
class Listing:
    """What the instances around one target showed. `stopped_at` is set if the listing was cut short."""

    level: int
    neighbours: set[int]
    stopped_at: int | None = None


class Matcher(ABC):
    def __init__(self, run: Run) -> None:
        self.run = run
        self.candidates = {role: self._candidates_of(role) for role in run.motif.order}

    @abstractmethod
    def instances(self, target: int) -> Iterator[Instance]:
        """Algorithm 1, lines 5 and 8: every instance around `target` that uses no deleted vertex."""

    def count(self, target: int, stop_at: Set[int]) -> Listing:
        """Algorithm 1, lines 8-12, for one target; or only until an instance uses a vertex in `stop_at`."""
        watcher, peers = self.run.watcher(target), self.run.motif.peers
        neighbours: set[int] = set()
        level = 0
        for level, instance in enumerate(self.instances(target), start=1):
            if watcher:
                watcher(events.InstanceCounted(target, instance, level))
            found = [instance[role] for role in peers]
            neighbours.update(found)
            if not stop_at.isdisjoint(found):
                return Listing(level, neighbours, next(peer for peer in found if peer in stop_at))
        return Listing(level, neighbours)

    def _candidates_of(self, role: str) -> set[int]:
        """The G of Algorithm 2, line 42: the role's candidates in all regions, or else all that meet its conditions."""
        run = self.run
        if not run.regions:
            return set(run.rules.meeting(role)) if run.live else set()
        candidates: set[int] = set()
        for region in run.regions.values():
            run.control.checkpoint()
            candidates.update(region[role])
        return candidates
