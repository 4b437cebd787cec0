"""Algorithm 4: grow one community at a time, and stop once its lower bound passes the best score.

Small CM-graph components go first, so that a good score is known before the large ones are met.

Unlike the printed algorithm, the bound condemns only the community being grown, since one component
can hold several. The condemned community's known members are *marked*; counting around any later
vertex stops at the first instance that uses a marked one. Pruning needs a bound strictly above the
best score, so that ties survive.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable

from ifcs.fairness import KnownLevels, Ratio
from ifcs.paper import events
from ifcs.paper.baseline import count_around
from ifcs.paper.exploration import is_large_enough
from ifcs.paper.matcher import Count, Matcher
from ifcs.paper.run import Run
from ifcs.paper.target_graph import TargetGraph

Bound = Callable[[KnownLevels, int], Ratio]
BOUNDS: dict[str, Bound] = {"paper": KnownLevels.paper_bound, "tight": KnownLevels.tight_bound}


def grow_and_prune(run: Run, matcher: Matcher, cm_graph: TargetGraph, bound: Bound) -> None:
    total, settled = len(run.live), 0
    for component in cm_graph.components(run.live):
        if is_large_enough(run, component):
            if run.observer:
                run.observer(events.ComponentOpened(tuple(component)))
            search = _ComponentSearch(run, matcher, cm_graph, bound, component)
            # Going outward, a later seed tends to touch marked vertices at its first instance.
            for seed in cm_graph.outward_from(component[0], run.deleted):
                if seed in search.open:
                    run.control.advance(settled + len(component) - len(search.open), total)
                    search.grow(seed)
                if not search.open:
                    break
        settled += len(component)


class _ComponentSearch:
    """The communities within one component of the CM-graph."""

    def __init__(
        self, run: Run, matcher: Matcher, cm_graph: TargetGraph, bound: Bound, component: Iterable[int]
    ) -> None:
        self.run = run
        self.matcher = matcher
        self.cm_graph = cm_graph
        self.bound = bound
        self.open = set(component)  # neither scored nor marked
        self.marked: set[int] = set()
        self.counts: dict[int, Count] = {}  # whole counts only
        self.pointing_at: defaultdict[int, list[int]] = defaultdict(list)  # M-graph edges found, reversed
        self.members: set[int] = set()
        self.waiting: deque[int] = deque()

    def grow(self, seed: int) -> None:
        """Settle the community of `seed`: score it, or mark what is known of it."""
        if self.run.observer:
            self.run.observer(events.CommunityStarted(seed, len(self.open)))
        self.members, self.waiting = {seed}, deque([seed])
        known = KnownLevels()
        taken: deque[int] = deque()
        suspects: deque[int] = deque()
        while self.waiting or suspects or taken:
            if self.waiting:
                taken.append(self.waiting.popleft())
                still_open = self._take(taken[-1], known)
            elif suspects:
                still_open = self._probe(suspects.popleft())
            else:
                suspects.extend(self.cm_graph.in_neighbours(taken.popleft(), self.run.deleted))
                continue
            if not still_open:
                return
        self.open -= self.members
        self.run.score({member: self.counts[member].level for member in self.members})

    def _take(self, member: int, known: KnownLevels) -> bool:
        """Count a member, enlist the vertices that it is linked with, and test the bound."""
        count = self._count(member, stop_at=self.marked)
        linked = count.neighbours.union(self.pointing_at[member])
        self._enlist(linked - self.marked)
        if tied := linked & self.marked:
            return self._tie(member, min(tied))
        known.add(count.level)
        return self._bound_allows(member, known)

    def _probe(self, suspect: int) -> bool:
        """Find out whether a candidate edge into the community is real."""
        # The edges of a counted vertex are in `pointing_at`, and were followed from there.
        if suspect in self.members or suspect in self.counts:
            return True
        # A marked vertex was spared its count, so only its own instances can show an edge from it.
        is_marked = suspect in self.marked
        count = self._count(suspect, stop_at=self.members if is_marked else set())
        reached = count.neighbours & self.members
        if is_marked and reached:
            return self._tie(min(reached), suspect)
        if self.run.observer:
            self.run.observer(events.NeighbourProbed(suspect, bool(reached)))
        if reached:
            self._enlist({suspect})
        return True

    def _count(self, target: int, stop_at: set[int]) -> Count:
        if target in self.counts:
            return self.counts[target]
        count = count_around(self.run, self.matcher, self.cm_graph, target, stop_at)
        if count.stopped_at is None:
            self.counts[target] = count
            for neighbour in count.neighbours:
                self.pointing_at[neighbour].append(target)
        return count

    def _enlist(self, vertices: set[int]) -> None:
        self.waiting.extend(sorted(vertices - self.members))
        self.members |= vertices

    def _bound_allows(self, member: int, known: KnownLevels) -> bool:
        # Marked vertices take no room: a community that holds one is condemned already.
        run, room = self.run, len(self.open)
        if run.observer:
            level = self.counts[member].level
            run.observer(
                events.BoundComputed(member, level, known.paper_bound(room), known.tight_bound(room), run.best)
            )
        # With every level known there is nothing left to save.
        if run.best is None or known.tally.total() == room:
            return True
        bound = self.bound(known, room).value
        if bound <= run.best:
            return True
        run.stats.prunings += 1
        if run.observer:
            members = tuple(sorted(self.members))
            uncounted = tuple(vertex for vertex in members if vertex not in self.counts)
            run.observer(events.CommunityPruned(members, uncounted, bound, run.best))
        return self._mark()

    def _tie(self, member: int, marked: int) -> bool:
        if self.run.observer:
            self.run.observer(events.TiedToPruned(member, marked, tuple(sorted(self.members))))
        return self._mark()

    def _mark(self) -> bool:
        self.marked |= self.members
        self.open -= self.members
        self.run.live -= self.members
        return False
