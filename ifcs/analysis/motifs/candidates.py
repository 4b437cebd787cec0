"""The motifs that a graph's schema allows, simplest first."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, count, permutations, product
from typing import NamedTuple

import numpy as np

from ifcs.model.adjacency import Direction
from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.motif.edge import EdgeKind, MotifEdge
from ifcs.motif.matching import link_matrix
from ifcs.motif.motif import Motif

MOST_RELATIONS_APART = 4  # between two types; more are only taken together
MEMBER_NAMES, OTHER_NAMES = "abcdefghij", "pqrstuvwx"


class SchemaEdge(NamedTuple):
    """A kind of edge between two types. An empty relation is any."""

    tail: str
    head: str
    directed: bool
    relation: str


class Outline(NamedTuple):
    """Vertex 0 is the target. An edge is its tail, its head and a place among the steps."""

    types: tuple[str, ...]
    edges: tuple[tuple[int, int, int], ...]


class Candidates:
    """By vertices and then edges. A motif that is given up takes all that contain it along."""

    def __init__(self, graph: Graph, vertex_type: str, max_vertices: int, control: Control | None = None) -> None:
        self._control = control or Control()
        self._steps, self._type, self._max_vertices = _Steps(graph, self._control), vertex_type, max_vertices
        self._shapes: dict[Motif, Outline] = {}
        self._hopeless: set[Outline] = set()

    def give_up(self, motif: Motif) -> None:
        self._hopeless.add(self._shapes[motif])

    def __iter__(self) -> Iterator[Motif]:
        waves = {(1, 0): [Outline((self._type,), ())]}
        for size in range(2, self._max_vertices + 1):
            edges = size - 1
            while waves.get((size - 1, edges - 1)) or waves.get((size, edges - 1)):
                waves[size, edges] = []
                for shape in self._wave(waves.get((size - 1, edges - 1), []), waves.get((size, edges - 1), [])):
                    waves[size, edges].append(shape)
                    if shape.types.count(self._type) > 1 and shape not in self._hopeless:
                        motif = self._motif(shape)
                        self._shapes[motif] = shape
                        yield motif
                edges += 1

    def _wave(self, to_extend: list[Outline], to_close: list[Outline]) -> Iterator[Outline]:
        growths = [(shape, self._with_a_leaf) for shape in to_extend]
        growths += [(shape, self._with_an_edge) for shape in to_close]
        seen: set[Outline] = set()
        # The children of the hopeless come first, so that each is known to be hopeless when it is next met.
        for parent, grow in sorted(growths, key=lambda growth: growth[0] not in self._hopeless):
            self._control.checkpoint()
            for child in map(self._canonical, grow(parent)):
                self._control.checkpoint()
                if child not in seen:
                    seen.add(child)
                    if parent not in self._hopeless:
                        yield child

    def _with_a_leaf(self, shape: Outline) -> Iterator[Outline]:
        new = len(shape.types)
        is_last_chance = new + 1 == self._max_vertices and shape.types.count(self._type) == 1
        around = ((vertex, name, at) for vertex, name in enumerate(shape.types) for at in self._steps.around(name))
        for vertex, type_name, at in around:
            step = self._steps[at]
            ways = (step.tail, step.head, (vertex, new, at)), (step.head, step.tail, (new, vertex, at))
            for near, far, edge in ways:
                if near == type_name and (far == self._type or not is_last_chance):
                    yield Outline((*shape.types, far), (*shape.edges, edge))

    def _with_an_edge(self, shape: Outline) -> Iterator[Outline]:
        for tail, head in permutations(range(len(shape.types)), 2):
            for at in self._steps.between(shape.types[tail], shape.types[head]):
                if self._adds(shape, tail, head, self._steps[at]):
                    yield Outline(shape.types, (*shape.edges, (tail, head, at)))

    def _adds(self, shape: Outline, tail: int, head: int, step: SchemaEdge) -> bool:
        """Whether the edge asks for something that those there do not."""
        for one, other, at in shape.edges:
            there = self._steps[at]
            goes_either_way = not (step.directed and there.directed)
            overlaps = (one, other) == (tail, head) or (goes_either_way and (other, one) == (tail, head))
            if overlaps and (step.relation == there.relation or "" in (step.relation, there.relation)):
                return False
        return True

    def _canonical(self, shape: Outline) -> Outline:
        alike = defaultdict(list)
        for vertex in range(1, len(shape.types)):
            alike[shape.types[vertex], tuple(sorted(at for *ends, at in shape.edges if vertex in ends))].append(vertex)
        orders = ([0, *chain(*parts)] for parts in product(*(permutations(alike[key]) for key in sorted(alike))))
        return min(self._renumbered(shape, order) for order in orders)

    def _renumbered(self, shape: Outline, order: list[int]) -> Outline:
        edges = []
        for tail, head, at in shape.edges:
            ends = order.index(tail), order.index(head)
            edges.append((*ends, at) if self._steps[at].directed else (min(ends), max(ends), at))
        return Outline(tuple(shape.types[vertex] for vertex in order), tuple(sorted(edges)))

    def _motif(self, shape: Outline) -> Motif:
        steps = ((tail, head, self._steps[at]) for tail, head, at in shape.edges)
        edges = [MotifEdge(str(tail), str(head), step.directed, step.relation or None) for tail, head, step in steps]
        motif = Motif({str(vertex): name for vertex, name in enumerate(shape.types)}, edges)
        letters = {True: iter(MEMBER_NAMES), False: iter(OTHER_NAMES)}
        return motif.renamed({name: next(letters[motif.types[name] == self._type]) for name in motif.order})


class _Steps(dict[int, SchemaEdge]):
    """The steps by their places, the commonest first. Where every edge has its reverse, the two directions are one.

    That takes a look at the edges, and a schema may have millions of pairs of types. So a step is made when first met.
    """

    def __init__(self, graph: Graph, control: Control) -> None:
        self._graph, self._control = graph, control
        self._relations: defaultdict[tuple[str, str], list[str | None]] = defaultdict(list)
        for tail, head, relation in sorted(graph.schema, key=graph.schema.__getitem__, reverse=True):
            self._relations[tail, head].append(relation)
        self._ranks = dict(zip(self._relations, count()))
        self._places: dict[tuple[str, str], list[int]] = {}

    def around(self, type_name: str) -> Iterator[int]:
        """Give the places of the steps from or to a type, in order."""
        pairs = {pair for other in self._graph.types for pair in ((type_name, other), (other, type_name))}
        for pair in sorted(pairs & self._ranks.keys(), key=self._ranks.__getitem__):
            yield from self.between(*pair)

    def between(self, tail: str, head: str) -> list[int]:
        if (tail, head) not in self._ranks:
            return []
        if (tail, head) not in self._places:
            self._control.checkpoint()
            made = dict(enumerate(self._made(tail, head), self._ranks[tail, head] * (1 + MOST_RELATIONS_APART)))
            self.update(made)
            self._places[tail, head] = list(made)
        return self._places[tail, head]

    def _made(self, tail: str, head: str) -> Iterator[SchemaEdge]:
        names = self._relations[tail, head]
        apart = [name for name in names if name] if 1 < len(names) <= MOST_RELATIONS_APART else []
        for relation in ("", *apart):
            if (head, tail) not in self._relations or not _is_mutual(self._graph, tail, relation, head):
                yield SchemaEdge(tail, head, True, relation)
            elif tail <= head:
                yield SchemaEdge(tail, head, False, relation)


def _is_mutual(graph: Graph, tail: str, relation: str, head: str) -> bool:
    kind = EdgeKind(frozenset({relation} - {""}))
    out, back = (link_matrix(graph, tail, frozenset({(way, kind)}), head) for way in (Direction.OUT, Direction.IN))
    return np.array_equal(out.offsets, back.offsets) and np.array_equal(out.neighbours, back.neighbours)
