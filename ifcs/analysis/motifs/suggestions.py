"""Motifs worth trying on a graph, made from its schema."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ifcs.model.adjacency import Direction
from ifcs.model.graph import Graph
from ifcs.motif.edge import MotifEdge
from ifcs.motif.motif import Motif
from ifcs.motif.preset import Preset
from ifcs.wording import plural_of, singular_of, with_article

MOST_TYPE_PAIRS = 16
MOST_FOR_ONE_TYPE = 12


@dataclass(frozen=True)
class _Step:
    """Edges from vertices of type `start` to type `end`, followed forwards or backwards."""

    start: str
    end: str
    forwards: bool
    most_ends: int  # the most that one start has
    most_starts: int  # the most that one end has

    def edge(self, start: str, end: str) -> MotifEdge:
        return MotifEdge(start, end) if self.forwards else MotifEdge(end, start)


def suggest_motifs(graph: Graph) -> list[Preset]:
    """Grouped by the target's type. Shapes that the graph's degrees rule out are left out."""
    steps = list(_steps(graph))
    by_type: dict[str, list[Preset]] = {}
    for step in steps:
        if step.start != step.end:
            found = [*_through_one_type(step), *(_meta_path(step, on) for on in steps if _leads_on(step, on))]
        else:
            found = list(_within_one_type(step)) if step.forwards else []
        by_type.setdefault(step.start, []).extend(found)
    return [preset for presets in by_type.values() for preset in presets[:MOST_FOR_ONE_TYPE]]


def _steps(graph: Graph) -> Iterator[_Step]:
    """The commonest pairs of types first, and all forward steps before the backward ones."""
    totals: Counter[tuple[str, str]] = Counter()
    for (source, target, _), count in graph.schema.items():
        totals[source, target] += count
    backwards = []
    for (source, target), _ in totals.most_common(MOST_TYPE_PAIRS):
        tails, heads = graph.adjacency(Direction.OUT).pairs(graph.vertices_of(source), graph.vertices_of(target))
        most_out, most_in = int(np.bincount(tails).max()), int(np.bincount(heads).max())
        yield _Step(source, target, True, most_out, most_in)
        if (target, source) not in totals:
            backwards.append(_Step(target, source, False, most_in, most_out))
    yield from backwards


def _preset(title: str, question: str, roles: dict[str, tuple[str, int, int]], edges: list[MotifEdge]) -> Preset:
    """`roles` gives each vertex its type and position. The first is the target."""
    motif = Motif({name: kind for name, (kind, _, _) in roles.items()}, edges)
    return Preset(title, question, motif, {name: (x, y) for name, (_, x, y) in roles.items()})


def _through_one_type(step: _Step) -> Iterator[Preset]:
    who, what = step.start, step.end
    whos, whats, edge = plural_of(who), plural_of(what), step.edge
    if step.most_starts < 2:
        return
    yield _preset(
        f"Shared {singular_of(what)}",
        f"Which {whos} share {with_article(what)} with another?",
        {"a": (who, 0, 0), "p": (what, 120, 110), "b": (who, 240, 0)},
        [edge("a", "p"), edge("b", "p")],
    )
    if step.most_ends < 2:
        return
    yield _preset(
        f"Two partners by {singular_of(what)}",
        f"Which {whos} have two partners, each through a different {singular_of(what)}?",
        {"a": (who, 200, 0), "p": (what, 100, 110), "b": (who, 0, 0), "q": (what, 300, 110), "c": (who, 400, 0)},
        [edge("a", "p"), edge("b", "p"), edge("a", "q"), edge("c", "q")],
    )
    yield _preset(
        f"Two shared {whats}",
        f"Which {whos} share two {whats} with the same partner?",
        {"a": (who, 0, 70), "p": (what, 140, 0), "b": (who, 280, 70), "q": (what, 140, 140)},
        [edge("a", "p"), edge("b", "p"), edge("a", "q"), edge("b", "q")],
    )
    ring = {"a": (0, 70), "p": (90, 0), "b": (220, 0), "q": (310, 70), "c": (220, 140), "r": (90, 140)}
    yield _preset(
        f"Triangle of {whats}",
        f"Which {whos} are in a trio where each pair has its own {singular_of(what)}?",
        {name: (who if name in "abc" else what, *at) for name, at in ring.items()},
        [edge(*pair) for pair in ("ap", "bp", "bq", "cq", "cr", "ar")],
    )


def _leads_on(step: _Step, on: _Step) -> bool:
    return on.start == step.end and on.end not in (step.start, step.end) and on.most_starts >= 2


def _meta_path(step: _Step, on: _Step) -> Preset:
    who, via, far = step.start, step.end, on.end
    return _preset(
        f"Same {singular_of(far)}, by {singular_of(via)}",
        f"Which {plural_of(who)} meet another through two {plural_of(via)} with the same {singular_of(far)}?",
        {"a": (who, 0, 0), "p": (via, 100, 110), "x": (far, 200, 0), "q": (via, 300, 110), "b": (who, 400, 0)},
        [step.edge("a", "p"), on.edge("p", "x"), on.edge("q", "x"), step.edge("b", "q")],
    )


def _within_one_type(step: _Step) -> Iterator[Preset]:
    who, whos = step.start, plural_of(step.start)
    pair, trio = {"a": (who, 0, 0), "b": (who, 180, 0)}, {"a": (who, 0, 0), "b": (who, 200, 0), "c": (who, 100, 130)}
    yield _preset("Linked", f"Which {whos} have an edge to or from another?", pair, [MotifEdge("a", "b", False)])
    ring = [MotifEdge(one, other, directed=False) for one, other in ("ab", "bc", "ca")]
    yield _preset("Triangle", f"Which {whos} are in a triangle, whichever way its edges run?", trio, ring)
    both_ways = [MotifEdge("a", "b"), MotifEdge("b", "a")]
    yield _preset("Mutual", f"Which {whos} point at one that points back?", pair, both_ways)
