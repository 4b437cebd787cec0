"""Tiny searches that between them call every kernel, which is what compiles it."""

from functools import partial
from itertools import permutations
from threading import Event

import numpy as np

from ifcs.engine.algebra.formula import count_by_algebra
from ifcs.engine.backtrack.communities import label_communities
from ifcs.engine.backtrack.listing import LevelCounter
from ifcs.engine.backtrack.witnesses import find_witnesses
from ifcs.engine.chance.shuffling import shuffled_graph
from ifcs.engine.dividing import seat_kernels
from ifcs.engine.groups.annealing import Chain
from ifcs.engine.groups.hypergraph import Hypergraph
from ifcs.engine.groups.pool_search import PoolSearch
from ifcs.engine.levels import swept
from ifcs.engine.runtime.warm_up import Rehearsing, Scenes
from ifcs.engine.space import pattern_kernels
from ifcs.engine.space.candidates import Space
from ifcs.engine.subsets import Members
from ifcs.limits import Limits
from ifcs.limits.people import Included
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif

SQUARE = "(a:T)--(:T)-->(:T)--(:T)--(a)"
TRIANGLE = "(a:T)-->(b:T)-->(:T)-->(a), (b)-->(a)"


def _space(text: str = SQUARE) -> Space:
    # f has no edge, so there is something to delete and to compact.
    return Space.of(
        Graph.from_edges(dict.fromkeys("abcdef", "T"), permutations("abcde", 2)), Motif.parse(text), Rehearsing()
    )


def _filtered(text: str = SQUARE) -> Space:
    return _space(text).filtered(Rehearsing()).compacted()


def imports() -> Scenes:
    """Return no searches, since importing this file has already imported numba and the kernels."""
    return []


def patterns() -> Scenes:
    matrix, mask = _space().between("a", "u1"), np.ones(6, dtype=np.bool_)

    def gather(kind: type[np.number]) -> None:
        matrix.sums_by_entry(np.ones(6, kind), kind)
        pattern_kernels.gather(*matrix.pattern, np.ones(6, kind))

    return [
        _filtered,
        lambda: _filtered(TRIANGLE),
        lambda: matrix.sums_by_entry(mask, np.int32),
        *(partial(gather, kind) for kind in (np.uint64, np.float64)),
        lambda: pattern_kernels.keep_supported(*matrix.pattern, np.flatnonzero(mask), mask.copy(), mask, 1),
    ]


def sweep() -> Scenes:
    return [lambda: swept(_filtered(), Rehearsing(), lambda _: False)]


def walks() -> Scenes:
    control = Rehearsing()
    return [
        lambda: label_communities(_filtered(), find_witnesses(_filtered(), control), control),
        lambda: find_witnesses(_filtered("(a:T)-->(:T)"), control),
        lambda: LevelCounter(_filtered(), control).finish_within(float("inf")),
    ]


def cascade() -> Scenes:
    return [lambda: find_witnesses(_space(), Rehearsing())]


def crossing() -> Scenes:
    control = Rehearsing()
    return [
        lambda: label_communities(_filtered(), find_witnesses(_filtered(), control), control, trust_witnesses=False)
    ]


def algebra() -> Scenes:
    matrix = _filtered().between("a", "u1")
    return [
        lambda: count_by_algebra(_filtered(), Rehearsing()),
        lambda: pattern_kernels.transpose_values(matrix.columns, np.ones(matrix.size, np.uint64), matrix.offsets),
        lambda: pattern_kernels.reach(matrix.pattern, matrix.pattern, 5, 100),
    ]


def shuffles() -> Scenes:
    return [lambda: shuffled_graph(Graph.from_edges(dict.fromkeys("abcd", "T"), ["ab", "cd"]), 0, Rehearsing())]


def _hypergraph() -> Hypergraph:
    graph, control = Graph.from_edges(dict.fromkeys("abcde", "T"), permutations("abcde", 2)), Rehearsing()
    found = Members.of(Space.of(graph, Motif.parse(SQUARE), control), 1, control).hypergraph()
    assert found is not None
    return found


def groups() -> Scenes:
    def chain() -> Chain:
        return Chain(_hypergraph(), Limits(), _hypergraph().ball(0, 5), 0, 0)

    return [lambda: _hypergraph().pairs, chain, lambda: chain().run(1000, 1, 1, Event(), Rehearsing())]


def divisions() -> Scenes:
    whole, real, table = np.zeros(1, dtype=np.int64), np.zeros(1), np.zeros((1, 1), dtype=np.int64)
    people = seat_kernels.People(real, whole, table, *[whole] * 9)
    now = seat_kernels.Seating(table, whole, whole, whole, real, real, real, table, real)
    return [lambda: seat_kernels.anneal(people, now, real, 0.0, np.zeros((0, 5)), table, real, whole)]


def teams() -> Scenes:
    def search() -> PoolSearch:
        return PoolSearch(
            _hypergraph(), Limits(included=Included({"include": {"a": 0}})), np.ones(5, dtype=np.bool_), Rehearsing()
        )

    return [
        lambda: search().newcomer(np.arange(3), np.arange(3)),
        lambda: search().climb([(4, [], None)], 4, "active", 1000, 1, 6, [0]),
        lambda: search().tree(4).advance(1000, 0, 1),
    ]
