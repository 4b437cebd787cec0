"""Injective counts as a signed sum of homomorphism counts (Curticapean, Dell and Marx, arXiv 1705.01595).

A map that keeps the vertices of a set S apart either keeps v apart from them too, or sends v to
exactly one of them. So, for v outside S:

    count(H, S + v) = count(H, S) - sum over s in S of count(H with v merged into s, S)

Releasing one vertex at a time ends at plain homomorphisms. Equal shapes are merged after each
release, which keeps a star of nine leaves at a few dozen terms instead of 21,147.
"""

from collections import Counter
from typing import NamedTuple

from ifcs.engine.space import Space, reverse
from ifcs.model.control import Control
from ifcs.motif.motif import Link

ROOT = 0


class Shape(NamedTuple):
    """A motif with some vertices merged. Vertex 0 is the root; each edge is listed from both ends."""

    types: tuple[str, ...]
    edges: tuple[tuple[tuple[int, Link], ...], ...]
    held_apart: tuple[bool, ...]


def quotients(space: Space, control: Control) -> dict[Shape, int]:
    """Each shape's weight in the level of a target."""
    motif = space.motif
    number = {role: at for at, role in enumerate(motif.order)}
    types = [motif.types[role] for role in motif.order]
    edges = [{number[other]: link for other, link in motif.links[role].items()} for role in motif.order]
    names: dict[Link, int] = {}
    terms = {_canonical(types, edges, [True] * len(types), names): 1}
    for _ in motif.order[1:]:
        released: Counter[Shape] = Counter()
        for shape, weight in terms.items():
            control.checkpoint()
            # Leaves first, since twins among them give equal shapes.
            held = [at for at, apart in enumerate(shape.held_apart) if apart]
            vertex = min(held[1:], key=lambda at: (shape.types[at], len(shape.edges[at]), -at))
            held_apart = [apart and at != vertex for at, apart in enumerate(shape.held_apart)]
            edges = [dict(row) for row in shape.edges]
            released[_canonical(list(shape.types), edges, held_apart, names)] += weight
            for into in held:
                mergeable = into != vertex and shape.types[into] == shape.types[vertex] and into not in edges[vertex]
                if mergeable and (merged := _merge(space, shape.types, edges, vertex, into)):
                    released[_canonical(list(shape.types), merged, held_apart, names)] -= weight
        terms = {shape: weight for shape, weight in released.items() if weight}
    return terms


def _merge(
    space: Space, types: tuple[str, ...], edges: list[dict[int, Link]], vertex: int, into: int
) -> list[dict[int, Link]] | None:
    """Move the edges of `vertex` to `into`. None if no pair in the graph is joined as the result asks."""
    merged = [dict(row) for row in edges]
    for other, link in edges[vertex].items():
        both = link | merged[into].get(other, frozenset())
        if not space.matrix(types[into], both, types[other]).size:
            return None
        del merged[other][vertex]
        merged[into][other], merged[other][into] = both, reverse(both)
    merged[vertex] = {}
    return merged


def _canonical(types: list[str], edges: list[dict[int, Link]], held_apart: list[bool], names: dict[Link, int]) -> Shape:
    """Renumber by colour refinement, dropping merged vertices.

    Equal shapes nearly always come out the same. When they do not, a term is only computed twice.
    """
    vertices = [at for at, row in enumerate(edges) if row]
    rows = {at: [(names.setdefault(link, len(names)), other) for other, link in edges[at].items()] for at in vertices}
    colours = _ranks({at: (at != ROOT, types[at], held_apart[at], len(rows[at])) for at in vertices})
    while len(set(colours.values())) < len(vertices):
        refined = _ranks({at: (colours[at], *sorted((name, colours[to]) for name, to in rows[at])) for at in vertices})
        if refined == colours:
            break
        colours = refined
    order = [ROOT]
    for at in order:
        order += sorted((other for other in edges[at] if other not in order), key=colours.__getitem__)
    number = {old: new for new, old in enumerate(order)}
    return Shape(
        tuple(types[at] for at in order),
        tuple(tuple(sorted((number[other], link) for other, link in edges[at].items())) for at in order),
        tuple(held_apart[at] for at in order),
    )


def _ranks(signatures: dict[int, tuple[object, ...]]) -> dict[int, int]:
    rank = {signature: at for at, signature in enumerate(sorted(set(signatures.values())))}
    return {vertex: rank[signature] for vertex, signature in signatures.items()}
