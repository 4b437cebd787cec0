"""Algorithm 1: filter and verify.

Delete every target with no instance around it, again and again until a round deletes nobody. Then
list all instances around the survivors, which gives their levels and the M-graph, and score its
components.

Unlike the printed algorithm, the best score starts above every score, an M-graph edge leaves the
vertex whose instance it is, and a member with no neighbour is still in the M-graph.

The paper's V_N is `run.live`, N_R is `rows`, g_w is `component`, and P is what `run.score` is given.
"""

import sys
from collections.abc import Set
from itertools import count, islice

from ifcs import events
from ifcs.paper.matcher import Instance, Listing, Matcher
from ifcs.paper.run import Run
from ifcs.paper.target_graph import TargetGraph, as_row


def delete_by_conditions(run: Run) -> None:
    """Not in the paper: a vertex that fails the target's conditions is no candidate."""
    role = run.motif.target
    for target in run.control.each(sorted(run.live.difference(run.rules.meeting(role)))):
        if reason := run.rules.failure(role, target):
            run.delete(target, reason)


def verify_in_rounds(run: Run, matcher: Matcher) -> None:
    """Algorithm 1, lines 2-7: check every target, until a round deletes nobody."""
    for number in count(1):
        live_before = len(run.live)
        if run.observer and run.live:
            run.observer(events.RoundStarted(number, tuple(sorted(run.live))))
        for target in run.each_live():
            survives_check(run, matcher, target)
        if len(run.live) == live_before:
            return


def survives_check(run: Run, matcher: Matcher, target: int) -> bool:
    """Algorithm 1, lines 5-6, and 3, lines 5 and 7: delete `target` unless it has an instance.

    With a minimum level, it needs that many.
    """
    run.stats.existence_checks += 1
    min_level = run.options.min_level

    def look() -> tuple[Instance | None, int]:
        instances = matcher.instances(target)
        return next(instances, None), 1 + sum(1 for _ in islice(instances, min(min_level - 1, sys.maxsize)))

    first, found = run.once(target, look)
    if first is None:
        run.delete(target, events.NoInstance())
        return False
    if found < min_level:
        run.delete(target, events.TooFewInstances(found, min_level))
    elif run.observer:
        run.observer(events.InstanceExists(target, first))
    return found >= min_level


def count_around(
    run: Run, matcher: Matcher, cm_graph: TargetGraph | None, target: int, stop_at: Set[int] = frozenset()
) -> Listing:
    """Algorithm 1, lines 8-12: list the instances around `target`, or only until one uses a vertex in `stop_at`."""
    found = run.once(target, lambda: matcher.count(target, stop_at))
    if found.stopped_at is None:
        run.stats.vertices_counted += 1
        if run.observer:
            unconfirmed = tuple(cm_graph.out_neighbours(target, run.deleted, found.neighbours) if cm_graph else ())
            run.observer(events.LevelCounted(target, found.level, tuple(sorted(found.neighbours)), unconfirmed))
    return found


def count_all(run: Run, matcher: Matcher, cm_graph: TargetGraph | None) -> tuple[dict[int, int], TargetGraph]:
    """Algorithm 1, lines 8-13: every member's level, and the M-graph."""
    levels, rows = {}, {}
    for target in run.each_live():
        found = count_around(run, matcher, cm_graph, target)
        levels[target], rows[target] = found.level, as_row(found.neighbours)
    return levels, TargetGraph(run.graph.vertex_count, rows)


def score_all(run: Run, levels: dict[int, int], m_graph: TargetGraph) -> None:
    """Algorithm 1, lines 14-24: score each component of the M-graph."""
    for component in run.control.each(m_graph.components(run.live)):
        run.score({member: levels[member] for member in component})
