"""Tiny searches that between them call every kernel, which is what compiles it."""

from collections.abc import Callable
from fractions import Fraction
from itertools import permutations
from threading import Event

from ifcs.engine.annealing import Chain
from ifcs.engine.communities import label_communities
from ifcs.engine.levels import count_by_algebra
from ifcs.engine.listing import LevelCounter
from ifcs.engine.members import find_witnesses
from ifcs.engine.space import Space
from ifcs.engine.subsets import Members
from ifcs.engine.web import Web
from ifcs.model.control import Control
from ifcs.model.goal import Goal
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif

Scenes = list[Callable[[], object]]

SQUARE = "(a:T)--(:T)-->(:T)--(:T)--(a)"
TRIANGLE = "(a:T)-->(b:T)-->(:T)-->(a), (b)-->(a)"


def searches() -> Scenes:
    # f has no edge, so there is something to delete and to compact.
    graph = Graph.from_edges(dict.fromkeys("abcdef", "T"), permutations("abcde", 2))
    control = Control()

    def space(text: str = SQUARE) -> Space:
        return Space.of(graph, Motif.parse(text), control).filtered(control).compacted()

    def transposed_values() -> None:
        matrix = space().between("a", "u1")
        matrix.with_values(matrix.values).transposed()

    return [
        space,
        lambda: find_witnesses(Space.of(graph, Motif.parse(SQUARE), control), control),
        lambda: label_communities(space(), find_witnesses(space(), control), control, trust_witnesses=False),
        lambda: LevelCounter(space(), control).finish_within(float("inf")),
        lambda: count_by_algebra(space(), control),
        lambda: count_by_algebra(space(TRIANGLE), control),
        lambda: count_by_algebra(space(), control, joins_only=True),
        transposed_values,
    ]


def groups() -> Scenes:
    graph, control = Graph.from_edges(dict.fromkeys("abcde", "T"), permutations("abcde", 2)), Control()

    def web() -> Web:
        found = Members.of(Space.of(graph, Motif.parse(SQUARE), control), 1, control).web()
        assert found is not None
        return found

    def chain() -> Chain:
        return Chain(web(), Goal(Fraction(1, 5), 1, 2, 5), web().ball(0, 5), 0, 0)

    return [web, chain, lambda: chain().run(1000, 1, 1, Event(), control)]
