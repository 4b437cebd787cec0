"""Algorithm 4: grow one community at a time, and stop once its lower bound passes the best score.

Small CM-graph components go first, so that a good score is known before the large ones are met.

Unlike the printed algorithm, the bound condemns only the community being grown, since one component
can hold several. The condemned community's known members are *marked*; counting around any later
vertex stops at the first instance that uses a marked one. Pruning needs a bound strictly above the
best score, so that ties survive.

    The paper    Here
    g            component
    UV           waiting: known members whose turn has not come
    Vst          members, less those waiting
    IV           the CM-graph in-neighbours of `taken`, looked up only when nobody is waiting
    OV, v̂        suspects, suspect: outsiders with a candidate edge into the community
    MN           count.neighbours
    VIV          counts: vertices whose instances are listed already
    line 32      pointing_at: the real edges found so far, which replace the candidate ones
    FS^LB        bound
    i_f          a step that returns False, after which the members are in `marked`
"""

from collections import defaultdict, deque
from collections.abc import Iterable

from ifcs import events
from ifcs.model.fairness import KnownLevels
from ifcs.paper.baseline import count_around
from ifcs.paper.exploration import is_large_enough
from ifcs.paper.matcher import Listing, Matcher
from ifcs.paper.run import Run
from ifcs.paper.target_graph import TargetGraph

BOUNDS = {"paper": KnownLevels.paper_bound, "tight": KnownLevels.tight_bound}


def grow_and_prune(run: Run, matcher: Matcher, cm_graph: TargetGraph) -> None:
    """Algorithm 4, lines 3-6: take each component, smallest first, and grow communities until none of it is open."""
    total, settled = len(run.live), 0
    for outward in cm_graph.components_outward(run.live):
        component = sorted(outward)
        if is_large_enough(run, component):
            if run.observer:
                run.observer(events.ComponentOpened(tuple(component)))
            search = _ComponentSearch(run, matcher, cm_graph, component)
            # Going outward, a later seed tends to touch marked vertices at its first instance.
            for seed in outward:
                if seed in search.open:
                    run.control.advance(settled + len(component) - len(search.open), total)
                    search.grow(seed)
                if not search.open:
                    break
        settled += len(component)


class _ComponentSearch:
    """The communities within one component of the CM-graph."""

    def __init__(self, run: Run, matcher: Matcher, cm_graph: TargetGraph, component: Iterable[int]) -> None:
        self.run = run
        self.matcher = matcher
        self.cm_graph = cm_graph
        self.open = set(component)  # neither scored nor marked
        self.marked: set[int] = set()
        self.counts: dict[int, Listing] = {}  # whole counts only
        self.pointing_at: defaultdict[int, list[int]] = defaultdict(list)  # M-graph edges found, reversed
        self.members: set[int] = set()
        self.waiting: deque[int] = deque()

    def grow(self, seed: int) -> None:
        """Lines 6-35: settle the community of `seed`. Score it, or mark what is known of it."""
        if self.run.observer:
            self.run.observer(events.CommunityStarted(seed, len(self.open)))
        self.members, self.waiting = {seed}, deque([seed])
        known = KnownLevels()
        taken: deque[int] = deque()
        suspects: deque[int] = deque()
        while self.waiting or suspects or taken:
            if self.waiting:  # lines 7-8
                taken.append(self.waiting.popleft())
                still_open = self._take(taken[-1], known)
            elif suspects:  # line 21
                still_open = self._probe(suspects.popleft())
            else:  # lines 9 and 16-17
                suspects.extend(self.cm_graph.in_neighbours(taken.popleft(), self.run.deleted, self.members))
                continue
            if not still_open:
                return
        self.open -= self.members  # lines 18-19
        self.run.score({member: self.counts[member].level for member in self.members})

    def _take(self, member: int, known: KnownLevels) -> bool:
        """Lines 10-15: count a member, enlist those it is linked with, and test the bound. False if condemned."""
        count = self._count(member, stop_at=self.marked)
        linked = count.neighbours.union(self.pointing_at[member])
        self._enlist(linked - self.marked)
        if condemned := linked & self.marked:
            return self._condemn_through(member, min(condemned))
        known.add(count.level)
        return self._bound_allows(member, known)

    def _probe(self, suspect: int) -> bool:
        """Lines 22-35: find out whether a candidate edge into the community is real. False if condemned."""
        # The edges of a counted vertex are in `pointing_at`, and were followed from there.
        if suspect in self.members or suspect in self.counts:
            return True
        # A marked vertex was spared its count, so only its own instances can show an edge from it.
        is_marked = suspect in self.marked
        count = self._count(suspect, stop_at=self.members if is_marked else set())
        reached = count.neighbours & self.members
        if is_marked and reached:
            return self._condemn_through(min(reached), suspect)
        if self.run.observer:
            self.run.observer(events.NeighbourProbed(suspect, bool(reached)))
        if reached:
            self._enlist({suspect})
        return True

    def _count(self, target: int, stop_at: set[int]) -> Listing:
        """Lines 10-11 and 24-26, with 31-32 to remember the outcome."""
        if target in self.counts:
            return self.counts[target]
        count = count_around(self.run, self.matcher, self.cm_graph, target, stop_at)
        if count.stopped_at is None:
            self.counts[target] = count
            for neighbour in count.neighbours - self.members:  # an edge into the community is followed at once
                self.pointing_at[neighbour].append(target)
        return count

    def _enlist(self, vertices: set[int]) -> None:
        """Lines 12 and 28-29."""
        self.waiting.extend(sorted(vertices - self.members))
        self.members |= vertices

    def _bound_allows(self, member: int, known: KnownLevels) -> bool:
        """Lines 13-15."""
        # Marked vertices take no room: a community that holds one is condemned already.
        run, room = self.run, len(self.open)
        if run.observer:
            bounds = known.paper_bound(room), known.tight_bound(room)
            run.observer(events.BoundComputed(member, self.counts[member].level, *bounds, run.best))
        # With every level known there is nothing left to save.
        if run.best is None or known.tally.total() == room:
            return True
        bound = BOUNDS[run.options.bound](known, room).value
        if bound <= run.best:
            return True
        run.stats.prunings += 1
        if run.observer:
            members = tuple(sorted(self.members))
            uncounted = tuple(vertex for vertex in members if vertex not in self.counts)
            run.observer(events.CommunityPruned(members, uncounted, bound, run.best))
        return self._mark()

    def _condemn_through(self, member: int, marked: int) -> bool:
        """Not in the paper: an M-graph edge joins `member` to `marked`, so its community is the pruned one."""
        if self.run.observer:
            self.run.observer(events.TiedToPruned(member, marked, tuple(sorted(self.members))))
        return self._mark()

    def _mark(self) -> bool:
        """In place of i_f in line 15: give the growing community up."""
        self.marked |= self.members
        self.open -= self.members
        self.run.live -= self.members
        return False
