"""Algorithm 1: filter and verify.

Delete every target with no instance around it, again and again until a round deletes nobody. Then
list all instances around the survivors, which gives their levels and the M-graph, and score its
components.

Unlike the printed algorithm, the best score starts above every score, an M-graph edge leaves the
vertex whose instance it is, and a member with no neighbour is still in the M-graph.
"""

from collections.abc import Container
from dataclasses import dataclass
from itertools import count

from ifcs.paper import events
from ifcs.paper.matcher import GrandisoMatcher
from ifcs.paper.run import Run
from ifcs.paper.target_graph import TargetGraph, as_row


@dataclass(frozen=True)
class Count:
    """What the instances around one target showed. `stopped_at` is set if the listing was cut short."""

    level: int
    neighbours: set[int]
    stopped_at: int | None = None


def verify_in_rounds(run: Run, matcher: GrandisoMatcher) -> None:
    for number in count(1):
        live_before = len(run.live)
        if run.observer and run.live:
            run.observer(events.RoundStarted(number, tuple(sorted(run.live))))
        for target in run.each_live():
            survives_check(run, matcher, target)
        if len(run.live) == live_before:
            return


def survives_check(run: Run, matcher: GrandisoMatcher, target: int) -> bool:
    """Look for one instance around `target`, and delete it if there is none."""
    run.stats.existence_checks += 1
    instance = next(matcher.instances(target), None)
    if instance is None:
        run.delete(target, events.NoInstance())
    elif run.observer:
        run.observer(events.InstanceExists(target, instance))
    return instance is not None


def count_around(
    run: Run, matcher: GrandisoMatcher, cm_graph: TargetGraph | None, target: int, stop_at: Container[int] = ()
) -> Count:
    """List the instances around `target`, or only until one uses a vertex in `stop_at`."""
    watcher = run.watcher(target)
    neighbours: set[int] = set()
    level = 0
    for level, instance in enumerate(matcher.instances(target), start=1):
        if watcher:
            watcher(events.InstanceCounted(target, instance, level))
        peers = [instance[role] for role in run.motif.peers]
        neighbours.update(peers)
        for peer in peers:
            if peer in stop_at:
                return Count(level, neighbours, stopped_at=peer)
    run.stats.vertices_counted += 1
    if run.observer:
        candidates = cm_graph.out_neighbours(target, run.deleted) if cm_graph else []
        unconfirmed = tuple(other for other in candidates if other not in neighbours)
        run.observer(events.LevelCounted(target, level, tuple(sorted(neighbours)), unconfirmed))
    return Count(level, neighbours)


def count_all(run: Run, matcher: GrandisoMatcher, cm_graph: TargetGraph | None) -> tuple[dict[int, int], TargetGraph]:
    """Every member's level, and the M-graph."""
    levels, rows = {}, {}
    for target in run.each_live():
        found = count_around(run, matcher, cm_graph, target)
        levels[target], rows[target] = found.level, as_row(found.neighbours)
    return levels, TargetGraph(run.graph.vertex_count, rows)


def score_all(run: Run, levels: dict[int, int], m_graph: TargetGraph) -> None:
    for component in run.control.each(m_graph.components(run.live)):
        run.score({member: levels[member] for member in component})
