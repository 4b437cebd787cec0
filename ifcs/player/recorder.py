"""An observer that keeps the events of an excerpt, within caps. It never affects the search."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from ifcs import events
from ifcs.model.stats import Stage
from ifcs.player.beats import DroppedTogether, Unseen, Verdict, marks_of, members_of
from ifcs.player.excerpt import MOST_INSTANCES_OF_TARGET, Excerpt

MOST_BOUNDS_OF_COMMUNITY = 60
MOST_DETAILED_STEPS = 6000


class Recorder:
    def __init__(self, excerpt: Excerpt) -> None:
        self.events: list[events.Event] = []
        self.counted: set[int] = set()  # over the whole graph
        self.untold_levels: dict[int, list[int]] = {}  # those counted unseen, by the next member that is shown
        self.tallies: defaultdict[Stage, Counter[type[events.Event]]] = defaultdict(Counter)
        self.caps: dict[str, None] = {}
        self._drawn, self._watched = excerpt.drawn, frozenset(excerpt.watched)
        self._is_following = bool(excerpt.heading)
        self._stage = Stage.TARGETS
        self._detailed_steps = 0
        self._telling_region = True
        self._growing: list[int] = []  # where the events of the community being grown are
        self._untold: list[events.BoundComputed] = []  # of that community, beyond the cap

    def __call__(self, event: events.Event) -> None:
        if isinstance(event, events.StageStarted):
            self._stage = event.stage
        self.tallies[self._stage][type(event)] += 1
        if self._keeps(event):
            self.events.append(event)
        elif marks_of(event):  # of anyone, since the outcome may bring more vertices into the picture
            self.events.append(Unseen(event))

    def _drop_together(self, target: int, role: str, vertex: int) -> None:
        last = self.events[-1]
        if isinstance(last, DroppedTogether) and last.role == role:
            last.vertices.append(vertex)
        else:
            self.events.append(DroppedTogether(target, role, [vertex]))

    def _keeps(self, event: events.Event) -> bool:
        match event:
            case events.StageStarted() | events.StageFinished() | events.TargetDeleted():
                return True
            case events.RegionOpened():
                self._telling_region = self._has_room()
                return self._telling_region
            case events.CandidateDropped(target, role, vertex, events.AlreadyDeleted()) if self._is_following:
                if self._telling_region:
                    self._drop_together(target, role, vertex)
                return False
            case events.CandidateKept(vertex=vertex) | events.CandidateDropped(vertex=vertex):
                self._detailed_steps += self._telling_region and vertex in self._drawn
                return self._telling_region and vertex in self._drawn
            case events.RegionClosed():
                return self._telling_region
            case events.InstanceCounted(instance=instance, number=number):
                if number > MOST_INSTANCES_OF_TARGET:
                    return self._capped(f"Only the first {MOST_INSTANCES_OF_TARGET} instances of a target are shown.")
                keeps = self._drawn.issuperset(instance.values()) and self._has_room()
                self._detailed_steps += keeps
                return keeps
            case events.TargetPassed(target) | events.InstanceExists(target) | events.NeighbourProbed(target):
                return target in self._watched
            case events.CandidateEdgesAdded(target):
                return target in self._watched
            case events.LevelCounted(target):
                self.counted.add(target)
                return target in self._drawn
            case events.MessagesSent(target, receivers):
                return target in self._watched or not self._watched.isdisjoint(receivers)
            case events.RoundStarted(due=vertices) | events.ComponentKept(vertices) | events.ComponentOpened(vertices):
                return not self._watched.isdisjoint(vertices)
            case events.BoundComputed() if len(self._growing) > MOST_BOUNDS_OF_COMMUNITY:
                self._untold.append(event)
                return False
            case events.CommunityStarted() | events.BoundComputed():
                self._growing.append(len(self.events))
                return True
        assert isinstance(event, Verdict)
        return self._keeps_community(members_of(event))

    def _keeps_community(self, members: Sequence[int]) -> bool:
        """Whether a community matters is known only at its end, so its earlier events were kept on trial."""
        matters = not self._watched.isdisjoint(members)
        if not matters:
            for place in reversed(self._growing):
                del self.events[place]
        elif self._untold:
            self.events.append(last := self._untold.pop())
            self.untold_levels[last.target] = [each.level for each in self._untold]
            self._capped(f"Only the first {MOST_BOUNDS_OF_COMMUNITY} bounds of a community, and its last, are shown.")
        self._growing, self._untold = [], []
        return matters

    def _has_room(self) -> bool:
        return self._detailed_steps < MOST_DETAILED_STEPS or self._capped(
            f"After {MOST_DETAILED_STEPS:,} single decisions, only each target's outcome is shown."
        )

    def _capped(self, cap: str) -> bool:
        self.caps[cap] = None
        return False
