"""Exact answers without listing instances: the method behind `algorithm="auto"`.

This file is the only way in. Its functions wait for the *kernels* (the compiled loops of the *_kernels.py files)
before they import numba, which is slow. They take and return the graph's vertex numbers; inside, a vertex is numbered
within its type, in a `Space`. A *role* is a motif vertex, and the target's *peers* are the other roles of its type.
stages.py runs a search, and docs/engine.md explains the method. Each folder has one job:

- space/ holds the candidates of each role, and the sparse matrices between them.
- backtrack/ searches for instances, to find the members and their communities.
- algebra/ counts active levels from small pieces of the motif, and lists no instance.
- sweep/ finds levels and communities in one enumeration with symmetry breaking.
- groups/ looks for fair groups by simulated annealing, and for teams by local search and branch and bound.
- chance/ shuffles or thins the edges, and searches the copies.
- dividing/ swaps people between teams, to divide everyone.
- runtime/ compiles and caches the kernels, and shares work between threads.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from math import inf
from typing import TYPE_CHECKING

from ifcs.engine.dividing import seat_kernels as seating
from ifcs.engine.runtime.kernel import interpreting
from ifcs.engine.runtime.warm_up import (
    DIVISIONS,
    GROUPS,
    IMPORTS,
    PATTERNS,
    SHUFFLES,
    TEAMS,
    Scenes,
    WarmUp,
    is_compiling,
    is_ready,
    report_compiling,
    start_warming_up,
    wait_for_walks,
    wait_until_ready,
)
from ifcs.limits import Limits
from ifcs.model.adjacency import IntArray, Mask
from ifcs.model.community import Community
from ifcs.model.control import Control, Progress
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph
from ifcs.model.stats import Route
from ifcs.motif.motif import Motif
from ifcs.options import SearchOptions

if TYPE_CHECKING:
    from ifcs.engine.backtrack.inspector import Inspector as Inspector
    from ifcs.engine.backtrack.listing import InstanceLister
    from ifcs.engine.chance.trials import Trials as Trials
    from ifcs.engine.groups.hypergraph import Hypergraph as Hypergraph
    from ifcs.engine.groups.pool_search import Aim as Aim
    from ifcs.engine.groups.pool_search import BranchAndBound as BranchAndBound
    from ifcs.engine.groups.pool_search import Found as Found
    from ifcs.engine.groups.pool_search import PoolSearch as PoolSearch
    from ifcs.engine.plain import Allowance
    from ifcs.engine.space.candidates import Space
    from ifcs.engine.stages import Verified
    from ifcs.engine.subsets import Members as Members

__all__ = [
    "anneal",
    "deletion_chain",
    "find_members",
    "has_instance",
    "has_members",
    "inspect",
    "instance_lister",
    "instances_through",
    "is_compiling",
    "member_vertices",
    "pool_search",
    "prepare",
    "report_compiling",
    "seating",
    "solve",
    "start_warming_up",
    "wait_for_divisions",
    "wait_for_groups",
    "wait_for_walks",
    "wait_until_ready",
]


def solve(
    graph: Graph, motif: Motif, options: SearchOptions, control: Control, route: Route | None = None
) -> list[Community]:
    """Find every community of the minimum size, best first.

    The engine picks its own route, unless a test or a benchmark asks for one. A route that cannot count this motif
    gives way to one that can, and `control.stats.route` says which was taken.
    """
    from ifcs.engine import plain
    from ifcs.engine.stages import run_stages

    may_spare = _may_spare_compiler(graph) if route is None else route is Route.PLAIN
    control.skip_stage()
    if may_spare:
        allowance = plain.PROCESS_ALLOWANCE if route is None else plain.Allowance(inf)
        with interpreting():
            return run_stages(graph, motif, options, control, partial(_plain_or_compiled, allowance=allowance))
    PATTERNS.wait(control)
    return run_stages(graph, motif, options, control, partial(_compiled, route=route))


def prepare(progress: Progress | None = None) -> None:
    """Compile the engine now, so that no later search or fair group waits for the compiler.

    This takes some tens of seconds once after installing. The compiled code is kept on disk, and a later
    process loads it in about a second. Without this call, each part is compiled when a search first needs it.

    Args:
        progress: Called with `Stage.COMPILE`, the items done and their total, for one part after another.

    Example:
        >>> prepare()
    """
    control = Control(progress=progress)
    wait_until_ready(control)
    wait_for_groups(control, with_teams=True)
    SHUFFLES.wait(control)
    wait_for_divisions(control)


def _may_spare_compiler(graph: Graph) -> bool:
    """Whether to search in numpy alone, which ends sooner for a small graph while the kernels are not loaded."""
    from ifcs.engine import plain

    return not is_ready() and plain.PROCESS_ALLOWANCE.admits(graph)


def _plain_or_compiled(space: Space, min_level: int, control: Control, allowance: Allowance) -> Verified:
    from ifcs.engine import plain

    with suppress(plain.TooLong):
        return plain.by_listing(space, min_level, control, allowance)
    return _compiled(space, min_level, control)


def _compiled(space: Space, min_level: int, control: Control, route: Route | None = None) -> Verified:
    IMPORTS.wait(control)
    from ifcs.engine.routes import by_route

    return by_route(space, min_level, control, route)


def _rehearsal(name: str) -> Scenes:
    from ifcs.engine import rehearsal

    scenes: Scenes = getattr(rehearsal, name)()
    return scenes


# rehearsal.py imports the whole engine, so runtime/ cannot import it and is handed it from here.
WarmUp.scenes_of = _rehearsal


def inspect(graph: Graph, motif: Motif, members: Collection[int], control: Control) -> Inspector:
    """Return an inspector of the instances and M-neighbours within `members`, which must be whole communities."""
    wait_for_walks(control)
    from ifcs.engine.backtrack.inspector import Inspector

    return Inspector(graph, motif, members, control)


def instance_lister(
    graph: Graph, motif: Motif, candidates: Mapping[str, Collection[int]], control: Control
) -> InstanceLister:
    """Return a lister that backtracks among the `candidates` of each role, without filtering them further."""
    wait_for_walks(control)
    from ifcs.engine.backtrack.listing import InstanceLister
    from ifcs.engine.space.candidates import Space

    return InstanceLister(Space.of(graph, motif, control).within(candidates), control)


def has_instance(graph: Graph, motif: Motif, target: int, control: Control) -> bool:
    """Whether there is an instance around `target` before anything is deleted."""
    wait_for_walks(control)
    from ifcs.engine.backtrack.listing import InstanceLister
    from ifcs.engine.space.candidates import Space

    space = Space.of(graph, motif, control).filtered(control, cascade=False)
    return next(InstanceLister(space, control).batches(target, 1), None) is not None


def deletion_chain(graph: Graph, motif: Motif, deleted: int, control: Control) -> list[int]:
    """List `deleted`, the target whose deletion took its last instance, and so on to one that never had any."""
    wait_for_walks(control)
    from ifcs.engine.backtrack.witnesses import find_witnesses
    from ifcs.engine.space.candidates import Space

    blamed = find_witnesses(Space.of(graph, motif, control).filtered(control, cascade=False), control).blamed
    chain, first = [deleted], graph.vertices_of(motif.target_type).start
    while blamed[chain[-1] - first] >= 0:
        chain.append(first + int(blamed[chain[-1] - first]))
    return chain


def has_members(graph: Graph, motif: Motif, control: Control) -> bool:
    from ifcs.engine import plain
    from ifcs.engine.stages import run_stages

    if _may_spare_compiler(graph):
        with suppress(plain.TooLong), interpreting():
            method = partial(plain.by_listing, allowance=plain.PROCESS_ALLOWANCE)
            return bool(run_stages(graph, motif, SearchOptions(), control.quiet(), method))
    wait_for_walks(control)
    from ifcs.engine.backtrack.witnesses import find_witnesses
    from ifcs.engine.space.candidates import Space

    space = Space.of(graph, motif, control).narrowed(control)
    return len(space.targets) > 0 and bool(find_witnesses(space, control).is_member.any())


def member_vertices(graph: Graph, motif: Motif, control: Control) -> IntArray:
    """Find all members, without their levels or communities."""
    wait_for_walks(control)
    from ifcs.engine.routes import quickest_route
    from ifcs.engine.space.candidates import Space

    space = Space.of(graph, motif, control).narrowed(control)
    if len(space.targets):
        space = quickest_route(space, 1, control.quiet()).space
    return space.vertices[motif.target_type][space.targets]


def instances_through(graph: Graph, motif: Motif, members: Collection[int], control: Control) -> dict[int, int]:
    """Count, for each vertex of another type, the instances among `members` that it is part of."""
    from ifcs.engine import plain
    from ifcs.engine.space.candidates import Space

    def space() -> Space:
        whole = Space.of(graph, motif, control)
        return whole.within(dict.fromkeys((motif.target, *motif.peers), members)).narrowed(control)

    if _may_spare_compiler(graph):
        with suppress(plain.TooLong), interpreting():
            return plain.instances_through(space(), control, plain.PROCESS_ALLOWANCE)
    wait_for_walks(control)
    from ifcs.engine import subsets

    return subsets.instances_through(space(), control.quiet())


def find_members(
    graph: Graph, motif: Motif, min_level: int, control: Control, among: Collection[int] | None = None
) -> Members:
    """Find all members, or those that remain when the target and its peers may only be vertices of `among`."""
    wait_for_walks(control)
    from ifcs.engine.space.candidates import Space
    from ifcs.engine.subsets import Members

    space = Space.of(graph, motif, control)
    if among is not None:
        space.within(dict.fromkeys((motif.target, *motif.peers), among))
    return Members.of(space, min_level, control.quiet())


def shuffled(graph: Graph, seed: int, control: Control) -> Graph:
    """Return the graph with all its edges shuffled, and every degree kept."""
    SHUFFLES.wait(control)
    from ifcs.engine.chance.shuffling import shuffled_graph

    return shuffled_graph(graph, seed, control)


def trials(graph: Graph, motif: Motif, min_level: int, seed: int, control: Control) -> Trials:
    """Set up searches of shuffled or thinned copies of the graph."""
    if any(motif.pattern.edge_pairs()):
        raise InputError("A motif that compares two edges cannot be tested on changed copies of the graph.")
    wait_until_ready(control)
    SHUFFLES.wait(control)
    from ifcs.engine.chance.trials import Trials

    return Trials(graph, motif, min_level, seed, control)


def hypergraph_among(graph: Graph, motif: Motif, among: Collection[int], control: Control) -> Hypergraph | None:
    """List the instances among these vertices, deleting nobody. Give None if there are too many."""
    wait_for_groups(control)
    from ifcs.engine.groups.hypergraph import Hypergraph
    from ifcs.engine.space.candidates import Space

    space = Space.of(graph, motif, control).within(dict.fromkeys((motif.target, *motif.peers), among))
    space = space.filtered(control, cascade=False).compacted()
    return Hypergraph.of(space, len(among) ** (len(motif.peers) + 1), control)


def wait_for_divisions(control: Control) -> None:
    """Wait for the kernel of `seating`."""
    DIVISIONS.wait(control)


def wait_for_groups(control: Control, with_teams: bool = False) -> None:
    """Wait for the kernels that `Members.hypergraph` and `anneal` need, and perhaps those of `pool_search`."""
    wait_for_walks(control)
    GROUPS.wait(control)
    if with_teams:
        TEAMS.wait(control)


def anneal(
    hypergraph: Hypergraph, limits: Limits, starts: Sequence[IntArray], work: float, seed: int, control: Control
) -> Iterator[IntArray]:
    """Yield candidates for the largest fair group, in the hypergraph's member numbers. See `annealing.race`."""
    from ifcs.engine.groups.annealing import race

    return race(hypergraph, limits, starts, work, seed, control)


def pool_search(hypergraph: Hypergraph, limits: Limits, allowed: Mask, control: Control) -> PoolSearch:
    """Set up the searches for a team among the `allowed` members of a hypergraph."""
    wait_for_groups(control, with_teams=True)
    from ifcs.engine.groups.pool_search import PoolSearch

    return PoolSearch(hypergraph, limits, allowed, control)
