"""Compile kernels before they are needed, by tiny searches that call them."""

from collections.abc import Callable, Sequence
from itertools import permutations
from math import inf

import numpy as np

from ifcs.engine import seat_kernels
from ifcs.engine.algebra.formula import count_by_algebra
from ifcs.engine.backtrack.communities import label_communities
from ifcs.engine.backtrack.listing import NeighbourFinder
from ifcs.engine.backtrack.witnesses import find_witnesses
from ifcs.engine.chance.shuffling import shuffled_graph
from ifcs.engine.groups import branch_kernels, hypergraph_kernels
from ifcs.engine.groups.annealing import race
from ifcs.engine.groups.hypergraph import Hypergraph
from ifcs.engine.groups.pool_search import PoolSearch
from ifcs.engine.levels import count_by_enumeration, swept
from ifcs.engine.runtime.kernel import searches_loaded
from ifcs.engine.runtime.side_by_side import side_by_side
from ifcs.engine.space import pattern_kernels
from ifcs.engine.space.candidates import Space
from ifcs.limits import Limits
from ifcs.model.control import Control, Progress
from ifcs.model.graph import Graph
from ifcs.model.stats import Stage
from ifcs.motif.motif import Motif


def prepare(progress: Progress | None = None) -> None:
    """Compile the engine now, so that no later search or fair group waits for the compiler.

    This takes some tens of seconds once after installing. The compiled code is kept on disk, and a later
    process loads it in about a second. Without this call, each part is compiled when a search first needs it.

    Args:
        progress: Called with `Stage.COMPILE`, the parts done and their total.

    Example:
        >>> prepare()
    """
    with side_by_side([*reversed(PARTS)]):
        compile_parts([*PARTS], Control(progress=progress))
    searches_loaded.set()


def prepare_searches(control: Control) -> None:
    """For work that is timed, or that shares out a time limit."""
    if not searches_loaded.is_set():
        with side_by_side([*reversed(SEARCHES)]):
            compile_parts([*SEARCHES], control)
        searches_loaded.set()


def compile_parts(names: Sequence[str], control: Control | None = None) -> None:
    control = control or Control()
    control.begin(Stage.COMPILE)
    for name in control.each(names):
        PARTS[name](control.aside(inf))


def _space(control: Control) -> Space:
    # f has no edge, so there is something to delete.
    graph = Graph.from_edges(dict.fromkeys("abcdef", "T"), permutations("abcde", 2))
    return Space.of(graph, Motif.parse("(a:T)--(:T)-->(:T)--(:T)--(a)"), control)


def _patterns(control: Control) -> None:
    offsets, columns, mask, rows = np.arange(2), np.zeros(1, np.int32), np.ones(1, np.bool_), np.zeros(1, np.int64)
    pattern, kernels = (offsets, columns), pattern_kernels
    kernels.transpose.load(control, *pattern, 1)
    kernels.transpose_values.load(control, columns, np.ones(1, np.uint64), offsets)
    kernels.intersect.load(control, *pattern, *pattern)
    kernels.restrict.load(control, *pattern, rows, columns)
    kernels.keep_supported.load(control, *pattern, rows, mask, mask, 1)
    kernels.only_column.load(control, *pattern, rows, mask)
    kernels.reach.load(control, pattern, pattern, 1, 1)
    for amounts in (np.ones(1, np.uint64), np.ones(1)):
        kernels.gather.load(control, *pattern, amounts)


def _walks(control: Control) -> None:
    space = _space(control)
    label_communities(space, find_witnesses(space, control), control)
    NeighbourFinder(space, control).neighbours(0)
    count_by_enumeration(space, control)


def _pool(control: Control) -> PoolSearch:
    hypergraph = Hypergraph.of_ties(_space(control), np.array([[0, 1]], np.int32), np.ones((1, 2), np.int64))
    return PoolSearch(hypergraph, Limits(), np.ones(6, np.bool_), control)


def _ties(control: Control) -> None:
    search, whole = _pool(control), np.zeros(1, np.int64)
    members, weights, *_ = search.hypergraph.ties
    hypergraph_kernels.merge_instances.load(control, members, whole, members[0], members, weights, 0)
    hypergraph_kernels.rows_of_pairs.load(control, members, weights, search.amounts, whole, 1)
    branch_kernels.neighbourhoods.load(control, search.pairs, search.allowed, search.amounts, 0.0, 0)


def _dividing(control: Control) -> None:
    whole, real, table = np.zeros(1, dtype=np.int64), np.zeros(1), np.zeros((1, 1), dtype=np.int64)
    people = seat_kernels.People(real, whole, table, *[whole] * 9)
    now = seat_kernels.Seats(table, whole, whole, whole, real, real, real, table, real)
    seat_kernels.anneal.load(control, people, now, real, 0.0, np.zeros((0, 5)), table, real, whole)


SEARCHES: dict[str, Callable[[Control], object]] = {
    "patterns": _patterns,
    "sweep": lambda control: swept(_space(control).narrowed(control), control, lambda _: False),
    "walks": _walks,
    "shuffles": lambda control: shuffled_graph(Graph.from_edges(dict.fromkeys("ab", "T"), ["ab"]), 0, control),
    "algebra": lambda control: count_by_algebra(_space(control).narrowed(control), control),
}
PARTS = SEARCHES | {
    "ties": _ties,
    "dividing": _dividing,
    "branching": lambda control: _pool(control).tree(2).advance(1000, 0, 1),
    "annealing": lambda control: [*race(_pool(control).hypergraph, Limits(), [], 1000, 0, control)],
    "climbing": lambda control: _pool(control).climb([(2, [0], None)], 2, "active", 1000, 1, 6, [0]),
    "judging": lambda control: _pool(control).measure(np.arange(2)),
}
