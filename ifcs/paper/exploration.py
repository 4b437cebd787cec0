"""Algorithm 2: the exploration-based filter.

Around each target, a *region* holds the vertices that might play each role. The forward pass fills
it in breadth-first order, checking each role's earlier neighbours; the backward pass checks the
later ones. A target whose region has an empty role is deleted. The target-type vertices of a region
are the target's candidate M-neighbours, and these edges make the CM-graph.

Unlike the printed algorithm, the base of a role is its neighbour handled last, the backward pass
stays within each target's region, and the size filter runs once, on the refined CM-graph.

    The paper    Here
    π            motif.order
    C            run.live
    u.C', u.C    region[role] during a pass, and run.regions[target][role] after it
    N'_u         earlier[role] going forward, later[role] going backward
    u_b          base
    S, S', E_t   not stored: a region's edges are those of `run.beside` among its candidates
    E_CM         rows
    i-add        what `_settle` returns
"""

from collections.abc import Callable, Iterable, Mapping, Sequence

from ifcs import events
from ifcs.model.stats import Stage
from ifcs.paper.nlf import RoleFilter
from ifcs.paper.run import Region, Run
from ifcs.paper.target_graph import TargetGraph, as_row


def explore(run: Run) -> TargetGraph:
    """Algorithm 2: delete targets that cannot be members, leave a region around the rest, and give the CM-graph."""
    with run.stage(Stage.NLF):
        filters = {role: RoleFilter(run.graph, run.motif, role, run.rules) for role in run.motif.order}
        _filter_targets(run, filters[run.motif.target])
    explorer = _Explorer(run, filters)
    with run.stage(Stage.FORWARD):
        for target in run.each_live():
            _settle(run, target, explorer.forward)
    with run.stage(Stage.BACKWARD):
        rows = {}
        for target in run.each_live():
            if _settle(run, target, explorer.backward):  # then lines 25-27
                rows[target] = as_row(set().union(*(run.regions[target][peer] for peer in run.motif.peers)))
                if run.observer:
                    run.observer(events.CandidateEdgesAdded(target, tuple(rows[target].tolist())))
        cm_graph = TargetGraph(run.graph.vertex_count, rows)
    with run.stage(Stage.SIZE_FILTER):
        if run.min_size > 1:
            for component in run.control.each(cm_graph.components(run.live)):
                if is_large_enough(run, component) and run.observer:
                    run.observer(events.ComponentKept(tuple(component)))
    return cm_graph


def _settle(run: Run, target: int, one_pass: Callable[[int], Region | events.NoCandidateFor]) -> bool:
    """Lines 22, 24, 28 and 40: keep the region that a pass leaves, or delete its target."""
    outcome = run.once(target, lambda: one_pass(target))
    if isinstance(outcome, events.NoCandidateFor):
        run.delete(target, outcome)
        return False
    run.regions[target] = outcome
    return True


def is_large_enough(run: Run, component: Sequence[int]) -> bool:
    """Lines 29 and 41: delete a CM-graph component that is too small for a community of the minimum size."""
    if len(component) >= run.min_size:
        return True
    for target in component:
        run.delete(target, events.ComponentTooSmall(len(component), run.min_size))
    return False


def _filter_targets(run: Run, nlf: RoleFilter) -> None:
    """Lines 2-4."""
    for target in run.each_live():
        if target not in nlf.passing:
            run.delete(target, nlf.failure(target))
        elif run.observer:
            run.observer(events.TargetPassed(target))


class _Explorer:
    """Both passes, for one target at a time."""

    def __init__(self, run: Run, filters: Mapping[str, RoleFilter]) -> None:
        self.run = run
        self.filters = filters
        self.order = order = run.motif.order
        links = run.motif.links
        self.earlier = {role: [other for other in order[:at] if other in links[role]] for at, role in enumerate(order)}
        self.later = {role: [other for other in order[at:] if other in links[role]] for at, role in enumerate(order)}
        self.target = -1
        self.region: dict[str, set[int]] = {}
        self.watcher: events.Observer | None = None

    def forward(self, target: int) -> Region | events.NoCandidateFor:
        """Lines 6-24: build the region of `target`, or say which role has no candidate."""
        self._open(target, {self.run.motif.target: (target,)})
        for role in self.order[1:]:
            *others, base = self.earlier[role]
            reached = self._reach(base, role)
            reached.discard(target)  # an instance uses each vertex once
            self.region[role] = reached
            self._drop_deleted(role)
            if self.watcher:
                for vertex in sorted(reached - self.filters[role].passing):
                    self.watcher(events.CandidateDropped(target, role, vertex, self.filters[role].failure(vertex)))
            reached &= self.filters[role].passing
            self._require_neighbours(role, others)
            self._report_kept(role, self.earlier[role])
            if not reached:
                return events.NoCandidateFor(role)
        return self._close()

    def backward(self, target: int) -> Region | events.NoCandidateFor:
        """Lines 34-39: refine the region of `target`, or say which role has no candidate."""
        self._open(target, self.run.regions[target])
        size_before = self._size()
        for role in reversed(self.order):
            self._drop_deleted(role)
            self._require_neighbours(role, self.later[role])
            if self.later[role]:
                self._report_kept(role, self.later[role])
            if not self.region[role]:
                return events.NoCandidateFor(role)
        if self._size() < size_before:
            # Candidates that were reached only through a dropped one go with it.
            for role in self.order[1:]:
                self._require_neighbours(role, self.earlier[role])
                if not self.region[role]:
                    return events.NoCandidateFor(role)
        return self._close()

    def _reach(self, role: str, other: str) -> set[int]:
        """Lines 11-12: every vertex that could play `other` beside some candidate of `role`."""
        self.run.control.checkpoint()
        return set().union(*map(self.run.beside[role][other].__getitem__, self.region[role]))

    def _require_neighbours(self, role: str, others: Iterable[str]) -> None:
        """Lines 15-18: drop the candidates of `role` that lack a neighbour among those of each of `others`."""
        for other in others:
            beside, wanted = self.run.beside[role][other], self.region[other]
            alone = [vertex for vertex in self.region[role] if wanted.isdisjoint(beside[vertex])]
            if alone:
                self._drop(role, alone, events.NoNeighbourIn(other))

    def _drop_deleted(self, role: str) -> None:
        """Line 31, done as each region is met: a deleted target plays no other role either."""
        if role in self.run.motif.peers and (deleted := self.region[role] & self.run.deleted):
            self._drop(role, deleted, events.AlreadyDeleted())

    def _drop(self, role: str, vertices: Iterable[int], reason: events.DropReason) -> None:
        """Lines 18 and 20: these do not enter u.C'."""
        self.region[role].difference_update(vertices)
        if self.watcher:
            for vertex in sorted(vertices):
                self.watcher(events.CandidateDropped(self.target, role, vertex, reason))

    def _report_kept(self, role: str, checked: Sequence[str]) -> None:
        """Line 21, for the observer."""
        if self.watcher:
            for vertex in sorted(self.region[role]):
                self.watcher(events.CandidateKept(self.target, role, vertex, tuple(checked)))

    def _size(self) -> int:
        return sum(map(len, self.region.values()))

    def _open(self, target: int, region: Region) -> None:
        """Lines 6 and 34."""
        self.target = target
        self.region = {role: set(candidates) for role, candidates in region.items()}
        self.watcher = self.run.watcher(target)
        if self.watcher:
            self.watcher(events.RegionOpened(target))

    def _close(self) -> Region:
        if self.watcher:
            candidates = {role: tuple(sorted(vertices)) for role, vertices in self.region.items()}
            edges = tuple(
                ((role, vertex), (other, neighbour))
                for role in self.order
                for other in self.later[role]
                for vertex in candidates[role]
                for neighbour in sorted(self.run.beside[role][other][vertex] & self.region[other])
            )
            self.watcher(events.RegionClosed(self.target, candidates, edges))
        return {role: tuple(candidates) for role, candidates in self.region.items()}
