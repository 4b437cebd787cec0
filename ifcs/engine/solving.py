"""Questions that a small graph answers in numpy alone. Only where that would take long do they import numba."""

from collections.abc import Collection
from contextlib import suppress
from functools import partial
from math import inf

from ifcs.engine import plain
from ifcs.engine.runtime.kernel import searches_loaded
from ifcs.engine.space.candidates import Space
from ifcs.engine.stages import Verified, run_stages
from ifcs.model.community import Community
from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.model.stats import Route
from ifcs.motif.motif import Motif
from ifcs.options import SearchOptions


def solve(
    graph: Graph, motif: Motif, options: SearchOptions, control: Control, route: Route | None = None
) -> list[Community]:
    """Find every community of the minimum size, best first.

    The engine picks its own route, unless a test or a benchmark asks for one. A route that cannot count this motif
    gives way to one that can, and `control.stats.route` says which was taken.
    """

    def method(space: Space, min_level: int, control: Control) -> Verified:
        if route is Route.PLAIN or (route is None and _may_spare_compiler(graph)):
            with suppress(plain.TooLong):
                allowance = plain.Allowance(inf) if route else plain.PROCESS_ALLOWANCE
                return plain.by_listing(space, min_level, control, allowance)
        with control.uncharged():
            from ifcs.engine.routes import by_route
        return by_route(space, min_level, control, route)

    control.skip_stage()
    return run_stages(graph, motif, options, control, method)


def has_members(graph: Graph, motif: Motif, control: Control) -> bool:
    if _may_spare_compiler(graph):
        with suppress(plain.TooLong):
            method = partial(plain.by_listing, allowance=plain.PROCESS_ALLOWANCE)
            return bool(run_stages(graph, motif, SearchOptions(), control.quiet(), method))
    from ifcs.engine.backtrack.witnesses import find_witnesses

    space = Space.of(graph, motif, control).narrowed(control)
    return len(space.targets) > 0 and bool(find_witnesses(space, control).is_member.any())


def instances_through(graph: Graph, motif: Motif, members: Collection[int], control: Control) -> dict[int, int]:
    """Count, for each vertex of another type, the instances among `members` that it is part of."""
    space = Space.of(graph, motif, control).among(members).narrowed(control)
    if _may_spare_compiler(graph):
        with suppress(plain.TooLong):
            return plain.instances_through(space, control, plain.PROCESS_ALLOWANCE)
    from ifcs.engine import subsets

    return subsets.instances_through(space, control.quiet())


def _may_spare_compiler(graph: Graph) -> bool:
    return not searches_loaded.is_set() and plain.PROCESS_ALLOWANCE.admits(graph)
