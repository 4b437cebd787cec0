"""Tiny searches that between them call every kernel, which is what compiles it."""

from collections.abc import Callable, Iterator
from itertools import permutations

from ifcs.control import Control
from ifcs.engine.communities import label_communities
from ifcs.engine.levels import count_by_algebra
from ifcs.engine.listing import InstanceLister, LevelCounter
from ifcs.engine.members import find_witnesses
from ifcs.engine.space import Space
from ifcs.graph import Graph
from ifcs.motif import Motif


def rehearse() -> Iterator[tuple[int, int]]:
    """Yield the scenes done, and their total, between scenes."""
    graph = Graph.from_edges(dict.fromkeys("abcde", "T"), permutations("abcde", 2))
    control = Control()

    def space(text: str = "(a:T)--(:T)-->(:T)--(:T)--(a)") -> Space:
        return Space.of(graph, Motif.parse(text), control).filtered(control).compacted()

    scenes: list[Callable[[], object]] = [
        space,
        lambda: find_witnesses(space(), control),
        lambda: label_communities(space(), find_witnesses(space(), control), control, trust_witnesses=False),
        lambda: LevelCounter(space(), control).finish_within(float("inf")),
        lambda: list(InstanceLister(space(), control).batches(0, 1)),
        lambda: count_by_algebra(space(), control),
        lambda: count_by_algebra(space(), control, joins_only=True),
    ]
    for done, scene in enumerate(scenes):
        yield done, len(scenes)
        scene()
