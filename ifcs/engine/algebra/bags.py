"""Cut a shape into *bags*: small pieces that share only a vertex or an edge with the rest.

A bag is counted for each image of what it shares, and those counts then weigh that vertex or edge of the next bag
(Li and Yu, Fast Local Subgraph Counting, 2024). Each distinct bag is made once, whichever shapes have it, and so is
counted once. Its symmetries are broken by keeping some of its edges in one direction only.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import combinations
from math import factorial

from ifcs.engine.algebra.matrices import EdgeCounts, Matrices, Matrix, Moments
from ifcs.engine.algebra.quotients import ROOT, Shape
from ifcs.engine.space.candidates import Space
from ifcs.model.adjacency import Mask
from ifcs.system.caching import cached_property

SPREAD_OF_SHORTCUTS = 4  # those of one bag have at most this many times the walks of its cheapest

Edges = dict[int, dict[int, Matrix]]  # from each vertex, the matrix to each neighbour


@dataclass(frozen=True, eq=False)
class Passing:
    """One for each vertex that meets a role's conditions, and zero for the others."""

    serial: int
    mask: Mask = field(repr=False)
    inputs: frozenset[int] = frozenset()


@dataclass(frozen=True, eq=False)
class Bag:
    """A weighted graph, whose homomorphisms are counted for each image of vertex 0, or of the edge from 0 to 1."""

    serial: int  # the order of making, in which a bag follows all that weigh it
    weights: tuple[Weight, ...]
    edges: Edges
    shares_edge: bool = False
    times: int = 1  # the homomorphisms that each one stands for, since symmetries are broken
    is_halved: bool = False  # whether 0 and 1 can swap, so that only one direction of each shared edge is counted

    @cached_property
    def inputs(self) -> set[int]:
        """The serials of the counts that weigh its vertices and edges."""
        on_edges = (count for row in self.edges.values() for matrix in row.values() for count in matrix.counts)
        return {each.serial for weight in self.weights for each in weight} | {count.serial for count in on_edges}


Weight = tuple[Bag | Passing, ...]  # a product of counts on vertices, in order of serial; empty for all ones


@cache
def members(vertices: int) -> tuple[int, ...]:
    """List the vertices of a set, which is a bit mask."""
    return tuple(vertex for vertex in range(vertices.bit_length()) if vertices >> vertex & 1)


def components(vertices: int, neighbours: Mapping[int, int]) -> Iterator[tuple[int, int]]:
    """Yield each connected part of a set of vertices, with the set of the other vertices that it touches."""
    while vertices:
        part, reached, waiting = 0, 0, vertices & -vertices
        while waiting:
            part |= (lowest := waiting & -waiting)
            reached |= neighbours[lowest.bit_length() - 1]
            waiting = reached & vertices & ~part
        vertices ^= part
        yield part, reached & ~part


def neighbour_sets(edges: Edges) -> dict[int, int]:
    return {vertex: sum(1 << other for other in row) for vertex, row in edges.items()}


class Bags:
    """Makes the bags of one space's shapes. `made` has them all, by serial."""

    def __init__(self, space: Space, moments: Moments) -> None:
        self._space, self._matrices, self._moments = space, Matrices(space), moments
        self._bags: dict[Hashable, Bag] = {}
        self._passings: dict[str, Passing] = {}
        self.made: list[Bag | Passing] = []

    def weight_of_root(self, shape: Shape, most_walks: float = 0) -> Weight:
        """Return the counts whose product is the number of homomorphisms of `shape` at each image of its root.

        Bags are cut smaller by shortcuts, if those are built already or stand for at most `most_walks` walks.
        """
        weights = {vertex: _in_order(map(self._passing, sieve)) for vertex, sieve in enumerate(shape.sieves)}
        edges = {
            vertex: {other: self._matrices.of(shape.types[vertex], link, shape.types[other]) for other, link in row}
            for vertex, row in enumerate(shape.edges)
        }
        while len(edges) > 1:
            ends, inside = _next_bag(weights, edges)
            if len(inside) > 1 and self._add_shortcuts(edges, [*inside, *ends], most_walks):
                continue
            bag, (one, *rest) = self._bag(ends, inside, weights, edges)
            for vertex in inside:
                for other in edges.pop(vertex):
                    del edges[other][vertex]
            if rest:
                for tail, head, is_turned in ((one, rest[0], False), (rest[0], one, not bag.is_halved)):
                    edges[tail][head] = self._matrices.weighted(edges[tail][head], EdgeCounts(bag.serial, is_turned))
            else:
                weights[one] = _in_order((*weights[one], bag))
        return weights[ROOT]

    def _add_shortcuts(self, edges: Edges, vertices: list[int], most_walks: float) -> bool:
        """Close the angles that have the fewest walks, with edges that every homomorphism respects anyway.

        Two papers that share two terms share one *pair* of terms. Walking through a term meets every two of its papers,
        which is slow at a hub, whereas each paper has few pairs of terms. Return whether an edge was added.
        """
        if not most_walks:
            return False

        def is_closed(tip: int) -> bool:
            return any(one in edges[other] for one, other in combinations(edges[tip], 2))

        angles = sorted(
            (walks, tip, one, other)
            for tip in vertices
            if not is_closed(tip)
            for one, other in combinations(sorted(edges[tip].keys() & vertices), 2)
            if not (edges[tip][one].is_shortcut or edges[tip][other].is_shortcut)
            for walks in [self._moments(edges[tip][one], edges[tip][other])]
            if walks <= most_walks or self._matrices.has_shortcut(edges[one][tip], edges[tip][other])
        )
        ends: set[int] = set()
        for walks, tip, one, other in angles:
            if walks <= SPREAD_OF_SHORTCUTS * angles[0][0] and tip not in ends and not is_closed(tip):
                both_ways = self._matrices.shortcut(edges[one][tip], edges[tip][other], walks)
                edges[one][other], edges[other][one] = both_ways
                ends |= {one, other}
        return bool(angles)

    def _passing(self, role: str) -> Passing:
        if role not in self._passings:
            self._passings[role] = Passing(len(self.made), self._space.meeting[role])
            self.made.append(self._passings[role])
        return self._passings[role]

    def _bag(
        self, ends: Sequence[int], inside: Sequence[int], weights: Mapping[int, Weight], edges: Edges
    ) -> tuple[Bag, Sequence[int]]:
        """Return the bag of these vertices, and its ends in its own order. Their weights stay outside the bag."""
        own = dict.fromkeys(ends, ()) | {vertex: weights[vertex] for vertex in inside}
        links = {one: {other: matrix for other, matrix in edges[one].items() if other in own} for one in own}
        if len(ends) == 2:
            for one, other in (ends, ends[::-1]):
                links[one][other] = links[one][other].plain
        forms = [_canonical(own, links, each) for each in ([ends] if len(ends) == 1 else [ends, ends[::-1]])]
        key, order = min(forms)
        if (key := (len(ends), key)) not in self._bags:
            number = {vertex: at for at, vertex in enumerate(order)}
            links = {number[one]: {number[other]: each for other, each in links[one].items()} for one in order}
            if is_halved := len(forms) == 2 and forms[0][0] == forms[1][0]:
                self._orient(links, (0, 1))
            numbered = tuple(own[vertex] for vertex in order)
            times = self._break_symmetries(dict(enumerate(numbered)), links, len(ends))
            self._bags[key] = Bag(len(self.made), numbered, links, len(ends) == 2, times, is_halved)
            self.made.append(self._bags[key])
        return self._bags[key], order[: len(ends)]

    def _break_symmetries(self, weights: Mapping[int, Weight], edges: Edges, ends: int) -> int:
        """Order the vertices that are adjacent and can swap. Return how many homomorphisms each one left stands for."""

        def can_swap(one: int, other: int) -> bool:
            matrix = edges[one].get(other)
            is_symmetric = matrix is not None and matrix is edges[other][one] and not matrix.is_shortcut
            return is_symmetric and weights[one] == weights[other]

        def are_twins(one: int, other: int) -> bool:
            between = edges[one].get(other)
            return can_swap(one, other) and edges[one] | {one: between} == edges[other] | {other: between}

        times, free = 1, range(ends, len(edges))
        for one in free:
            twins = [one, *(other for other in free if are_twins(one, other))]
            self._orient(edges, twins)
            times *= factorial(len(twins))
        # Other vertices may have to move too, as when a cycle of five is reflected.
        for pair in combinations(free, 2):
            if can_swap(*pair) and len(edges[pair[0]]) == len(edges[pair[1]]):
                key, swapped = (_canonical(weights, edges, (*range(ends), *each))[0] for each in (pair, pair[::-1]))
                if key == swapped:
                    self._orient(edges, pair)
                    times *= 2
        return times

    def _orient(self, edges: Edges, vertices: Sequence[int]) -> None:
        for one, other in combinations(vertices, 2):
            matrix = edges[one][other]
            edges[one][other], edges[other][one] = (self._matrices.oriented(matrix, way) for way in (True, False))


def _in_order(counts: Iterable[Bag | Passing]) -> Weight:
    return tuple(sorted(counts, key=lambda each: each.serial))


def _next_bag(weights: Mapping[int, Weight], edges: Edges) -> tuple[Sequence[int], Sequence[int]]:
    """Find the fewest vertices, without the root, that touch only one vertex or one edge. Return its ends, and them."""
    for vertex, row in edges.items():
        if len(row) == 1 and vertex != ROOT:
            return list(row), [vertex]
    neighbours = neighbour_sets(edges)
    tips = [tip for tip, row in edges.items() if len(row) == 2 and tip != ROOT and min(row) in edges[max(row)]]
    if tips:  # a triangle without weights is the likeliest to be needed again
        tip = min(tips, key=lambda tip: len(weights[tip]) + sum(len(each.counts) for each in edges[tip].values()))
        return list(edges[tip]), [tip]
    everything, found = sum(1 << vertex for vertex in edges), []
    for one, row in edges.items():
        for other in (one, *(other for other in row if other > one)):
            ends = 1 << one | 1 << other
            parts = [part for part, touched in components(everything & ~ends, neighbours) if touched == ends]
            # Counts on an edge take longer than counts on a vertex, so an edge must have something on its far side.
            if one == other or len(parts) > 1 or row[other].counts:
                found += [(part.bit_count(), ends, part) for part in parts if not part >> ROOT & 1]
    _, ends, part = min(found)
    return members(ends), members(part)


def _canonical(
    weights: Mapping[int, Weight], edges: Edges, fixed: Sequence[int]
) -> tuple[tuple[Hashable, ...], list[int]]:
    """Order the vertices by colour refinement, with `fixed` first. Return a key to the graph, and the order.

    Equal keys prove an isomorphism. In the rare case that isomorphic graphs get different keys, only time is lost.
    """
    order = list(fixed)
    serials = {vertex: tuple(each.serial for each in weight) for vertex, weight in weights.items()}
    waiting = [vertex for vertex in edges if vertex not in fixed]

    def seen_from_order(vertex: int) -> tuple[Hashable, ...]:
        return tuple(edges[vertex][other].serial if other in edges[vertex] else -1 for other in order), serials[vertex]

    def colour(vertex: int) -> tuple[Hashable, ...]:
        around = sorted((matrix.serial, seen_from_order(other)) for other, matrix in edges[vertex].items())
        return seen_from_order(vertex), tuple(around)

    while len(waiting) > 1:
        order.append(vertex := max(waiting, key=colour))
        waiting.remove(vertex)
    order += waiting
    return tuple(map(seen_from_order, order)), order
