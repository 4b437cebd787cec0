"""Tiny searches that between them call every kernel, which is what compiles it."""

from collections.abc import Callable, Iterator
from itertools import permutations

from ifcs.engine.communities import label_communities
from ifcs.engine.levels import count_by_algebra
from ifcs.engine.listing import LevelCounter
from ifcs.engine.members import find_witnesses
from ifcs.engine.space import Space
from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif

SQUARE = "(a:T)--(:T)-->(:T)--(:T)--(a)"
TRIANGLE = "(a:T)-->(b:T)-->(:T)-->(a), (b)-->(a)"


def rehearse() -> Iterator[tuple[int, int]]:
    """Yield the scenes done, and their total, between scenes."""
    # f has no edge, so there is something to delete and to compact.
    graph = Graph.from_edges(dict.fromkeys("abcdef", "T"), permutations("abcde", 2))
    control = Control()

    def space(text: str = SQUARE) -> Space:
        return Space.of(graph, Motif.parse(text), control).filtered(control).compacted()

    def transposed_values() -> None:
        matrix = space().between("a", "u1")
        matrix.with_values(matrix.values).transposed()

    scenes: list[Callable[[], object]] = [
        space,
        lambda: find_witnesses(Space.of(graph, Motif.parse(SQUARE), control), control),
        lambda: label_communities(space(), find_witnesses(space(), control), control, trust_witnesses=False),
        lambda: LevelCounter(space(), control).finish_within(float("inf")),
        lambda: count_by_algebra(space(), control),
        lambda: count_by_algebra(space(TRIANGLE), control),
        lambda: count_by_algebra(space(), control, joins_only=True),
        transposed_values,
    ]
    for done, scene in enumerate(scenes):
        yield done, len(scenes)
        scene()
