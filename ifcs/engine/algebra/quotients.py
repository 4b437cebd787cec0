"""Injective counts as a signed sum of homomorphism counts (Curticapean, Dell and Marx, arXiv 1705.01595).

A map that keeps the vertices of a set S apart either keeps v apart from them too, or sends v to
exactly one of them. So, for v outside S:

    count(H, S + v) = count(H, S) - sum over s in S of count(H with v merged into s, S)

Releasing one vertex at a time ends at plain homomorphisms. Equal shapes are merged after each
release, which keeps a star of nine leaves at a few dozen terms instead of 21,147.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ifcs.engine.space.candidates import Space
from ifcs.model.control import Control
from ifcs.motif.conditions import EQUAL
from ifcs.motif.edge import Link, MotifEdge, reverse
from ifcs.motif.matching import RankTest

ROOT = 0

# The roles whose conditions a vertex must meet: several, once vertices are merged.
Sieve = tuple[str, ...]


class Shape(NamedTuple):
    """A motif with some vertices merged. Vertex 0 is the root; each edge is listed from both ends."""

    types: tuple[str, ...]
    edges: tuple[tuple[tuple[int, Link], ...], ...]
    held_apart: tuple[bool, ...]
    sieves: tuple[Sieve, ...]


@dataclass
class _Draft:
    """A shape that is being changed. A vertex with no edge has been merged away."""

    types: list[str]
    edges: list[dict[int, Link]]
    held_apart: list[bool]
    sieves: list[Sieve]

    @classmethod
    def of(cls, shape: "Shape | _Draft") -> "_Draft":
        return cls(list(shape.types), [dict(row) for row in shape.edges], list(shape.held_apart), list(shape.sieves))

    def join(self, space: Space, one: int, link: Link, other: int) -> bool:
        """Add `link` between two vertices. Return False if no pair in the graph has all the links now between them."""
        both = link | self.edges[one].get(other, frozenset())
        self.edges[one][other], self.edges[other][one] = both, reverse(both)
        return space.matrix(self.types[one], both, self.types[other]).size > 0

    def merge(self, space: Space, vertex: int, into: int) -> bool:
        """Move the edges and conditions of `vertex` to `into`. False if nothing can match the result."""
        moved, self.edges[vertex] = self.edges[vertex], {}
        for other in moved:
            del self.edges[other][vertex]
        self.sieves[into] = sieve = tuple(sorted({*self.sieves[into], *self.sieves[vertex]}))
        if len(sieve) > 1 and not np.logical_and.reduce([space.meeting[role] for role in sieve]).any():
            return False
        return all(self.join(space, into, link, other) for other, link in moved.items())


def can_be_summed(space: Space) -> bool:
    """Whether every comparison is = or <>."""
    return all(test.is_of_equality for test in space.tests)


def negative_count(space: Space) -> int:
    """Count the forbidden edges and the comparisons other than =. Each one doubles the terms."""
    return len(space.motif.forbidden) + sum(test.outcomes != EQUAL for test in space.tests)


def quotients(space: Space, control: Control) -> dict[Shape, int]:
    """Return the coefficient of each shape's homomorphism count in the level of a target."""
    names: dict[Link, int] = {}
    terms: Counter[Shape] = Counter()
    for draft, sign in _signed_motifs(space, control):
        terms[_canonical(draft, names)] += sign
    finished: Counter[Shape] = Counter()
    while terms:
        released: Counter[Shape] = Counter()
        for shape, weight in terms.items():
            control.checkpoint()
            if not any(shape.held_apart[1:]):
                finished[shape] += weight
            elif weight:
                for draft, sign in _release_one(space, shape):
                    released[_canonical(draft, names)] += sign * weight
        terms = released
    return {shape: weight for shape, weight in finished.items() if weight}


def _signed_motifs(space: Space, control: Control) -> Iterator[tuple[_Draft, int]]:
    """Yield signed motifs that express the forbidden edges and the <> comparisons by inclusion-exclusion."""
    motif = space.motif
    number = {role: at for at, role in enumerate(motif.order)}
    edges = [{number[other]: link for other, link in motif.links[role].items()} for role in motif.order]
    types = [motif.types[role] for role in motif.order]
    plain = _Draft(types, edges, [True] * len(types), [_sieve_of(space, role) for role in motif.order])
    value_links = {test: space.value_links(test) for test in space.tests}

    def add(draft: _Draft, part: MotifEdge | RankTest) -> bool:
        if isinstance(part, MotifEdge):
            return draft.join(space, number[part.source], part.link_from(part.source), number[part.target])
        (value_type, link, other_link), value = value_links[part], len(draft.types)
        draft.types.append(value_type)
        draft.edges.append({})
        draft.held_apart.append(False)
        draft.sieves.append(())
        ends = ((part.role, link), (part.other_role, other_link))
        return all(draft.join(space, number[role], to_value, value) for role, to_value in ends)

    if not all(add(plain, test) for test in space.tests if test.outcomes == EQUAL):
        return
    unwanted: list[MotifEdge | RankTest] = [*motif.forbidden, *(test for test in space.tests if test.outcomes != EQUAL)]
    waiting = [(plain, 1, unwanted)]
    while waiting:
        control.checkpoint()
        draft, sign, parts = waiting.pop()
        yield draft, sign
        for at in reversed(range(len(parts))):
            if add(with_part := _Draft.of(draft), parts[at]):
                waiting.append((with_part, -sign, parts[at + 1 :]))


def _sieve_of(space: Space, role: str) -> Sieve:
    """Roles whose conditions pass the same vertices get the same sieve, so that their shapes can be equal."""
    types, mask = space.motif.types, space.meeting[role]
    if mask.all():
        return ()
    alike = (other for other in types if types[other] == types[role] and np.array_equal(space.meeting[other], mask))
    return (next(alike),)


def _release_one(space: Space, shape: Shape) -> Iterator[tuple[_Draft, int]]:
    held = [at for at, apart in enumerate(shape.held_apart) if apart]
    # Within a type, leaves go first, since twins among them give equal shapes.
    vertex = min(held[1:], key=lambda at: (shape.types[at], len(shape.edges[at]), -at))
    free = _Draft.of(shape)
    free.held_apart[vertex] = False
    yield free, 1
    for into in held:
        if into != vertex and shape.types[into] == shape.types[vertex] and into not in free.edges[vertex]:
            merged = _Draft.of(free)
            if merged.merge(space, vertex, into):
                yield merged, -1


def _canonical(draft: _Draft, names: dict[Link, int]) -> Shape:
    """Renumber by colour refinement, dropping merged vertices.

    Equal shapes nearly always come out the same. When they do not, a term is only computed twice.
    """
    types, edges, sieves = draft.types, draft.edges, draft.sieves
    vertices = [at for at, row in enumerate(edges) if row]
    # A vertex needs no holding apart if no other of its type is held.
    held = [types[at] for at in vertices if draft.held_apart[at]]
    held_apart = {at: at == ROOT or (draft.held_apart[at] and held.count(types[at]) > 1) for at in vertices}
    rows = {at: [(names.setdefault(link, len(names)), other) for other, link in edges[at].items()] for at in vertices}
    colours = _ranks({at: (at != ROOT, types[at], held_apart[at], len(rows[at]), sieves[at]) for at in vertices})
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
        tuple(sieves[at] for at in order),
    )


def _ranks(signatures: dict[int, tuple[object, ...]]) -> dict[int, int]:
    rank = {signature: at for at, signature in enumerate(sorted(set(signatures.values())))}
    return {vertex: rank[signature] for vertex, signature in signatures.items()}
