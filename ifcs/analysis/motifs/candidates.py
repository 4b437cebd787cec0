"""The motifs that a graph's schema allows, simplest first."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, permutations, product
from typing import NamedTuple

import numpy as np

from ifcs.model.adjacency import Direction
from ifcs.model.graph import Graph
from ifcs.motif.edge import EdgeKind, MotifEdge
from ifcs.motif.matching import link_matrix
from ifcs.motif.motif import Motif

MOST_RELATIONS_APART = 4  # between two types; more are only taken together
MEMBER_NAMES, OTHER_NAMES = "abcdefghij", "pqrstuvwx"


class Step(NamedTuple):
    """A kind of edge between two types. An empty relation is any."""

    tail: str
    head: str
    directed: bool
    relation: str


class Shape(NamedTuple):
    """Vertex 0 is the target. An edge is its tail, its head and a place among the steps."""

    types: tuple[str, ...]
    edges: tuple[tuple[int, int, int], ...]


class Candidates:
    """By vertices and then edges. A motif that is given up takes all that contain it along."""

    def __init__(self, graph: Graph, vertex_type: str, max_vertices: int) -> None:
        self._steps, self._type, self._max_vertices = list(_steps(graph)), vertex_type, max_vertices
        self._shapes: dict[Motif, Shape] = {}
        self._hopeless: set[Shape] = set()

    def give_up(self, motif: Motif) -> None:
        self._hopeless.add(self._shapes[motif])

    def __iter__(self) -> Iterator[Motif]:
        waves = {(1, 0): [Shape((self._type,), ())]}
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

    def _wave(self, to_extend: list[Shape], to_close: list[Shape]) -> Iterator[Shape]:
        growths = [
            *((shape, self._with_a_leaf) for shape in to_extend),
            *((shape, self._with_an_edge) for shape in to_close),
        ]
        seen: set[Shape] = set()
        # The children of the hopeless come first, so that each is known to be hopeless when it is next met.
        for parent, grow in sorted(growths, key=lambda growth: growth[0] not in self._hopeless):
            for child in map(self._canonical, grow(parent)):
                if child not in seen:
                    seen.add(child)
                    if parent not in self._hopeless:
                        yield child

    def _with_a_leaf(self, shape: Shape) -> Iterator[Shape]:
        new = len(shape.types)
        is_last_chance = new + 1 == self._max_vertices and shape.types.count(self._type) == 1
        for (vertex, type_name), (at, step) in product(enumerate(shape.types), enumerate(self._steps)):
            for near, far, edge in (
                (step.tail, step.head, (vertex, new, at)),
                (step.head, step.tail, (new, vertex, at)),
            ):
                if near == type_name and (far == self._type or not is_last_chance):
                    yield Shape((*shape.types, far), (*shape.edges, edge))

    def _with_an_edge(self, shape: Shape) -> Iterator[Shape]:
        for tail, head in permutations(range(len(shape.types)), 2):
            for at, step in enumerate(self._steps):
                if (step.tail, step.head) == (shape.types[tail], shape.types[head]) and self._adds(
                    shape, tail, head, step
                ):
                    yield Shape(shape.types, (*shape.edges, (tail, head, at)))

    def _adds(self, shape: Shape, tail: int, head: int, step: Step) -> bool:
        """Whether the edge asks for something that those there do not."""
        for one, other, at in shape.edges:
            there = self._steps[at]
            overlaps = (one, other) == (tail, head) or (
                (other, one) == (tail, head) and not (step.directed and there.directed)
            )
            if overlaps and (step.relation == there.relation or "" in (step.relation, there.relation)):
                return False
        return True

    def _canonical(self, shape: Shape) -> Shape:
        alike = defaultdict(list)
        for vertex in range(1, len(shape.types)):
            alike[shape.types[vertex], tuple(sorted(at for *ends, at in shape.edges if vertex in ends))].append(vertex)
        orders = ([0, *chain(*parts)] for parts in product(*(permutations(alike[key]) for key in sorted(alike))))
        return min(self._renumbered(shape, order) for order in orders)

    def _renumbered(self, shape: Shape, order: list[int]) -> Shape:
        edges = []
        for tail, head, at in shape.edges:
            ends = order.index(tail), order.index(head)
            edges.append((*ends, at) if self._steps[at].directed else (min(ends), max(ends), at))
        return Shape(tuple(shape.types[vertex] for vertex in order), tuple(sorted(edges)))

    def _motif(self, shape: Shape) -> Motif:
        steps = self._steps
        edges = [
            MotifEdge(str(tail), str(head), steps[at].directed, steps[at].relation or None)
            for tail, head, at in shape.edges
        ]
        motif = Motif({str(vertex): name for vertex, name in enumerate(shape.types)}, edges)
        letters = {True: iter(MEMBER_NAMES), False: iter(OTHER_NAMES)}
        return motif.renamed({name: next(letters[motif.types[name] == self._type]) for name in motif.order})


def _steps(graph: Graph) -> Iterator[Step]:
    """The commonest first. Where every edge has its reverse, the two directions are one step."""
    relations: defaultdict[tuple[str, str], list[str | None]] = defaultdict(list)
    for tail, head, relation in sorted(graph.schema, key=lambda kind: -graph.schema[kind]):
        relations[tail, head].append(relation)
    for (tail, head), names in relations.items():
        apart = [name for name in names if name] if 1 < len(names) <= MOST_RELATIONS_APART else []
        for relation in ("", *apart):
            if (head, tail) not in relations or not _is_mutual(graph, tail, relation, head):
                yield Step(tail, head, True, relation)
            elif tail <= head:
                yield Step(tail, head, False, relation)


def _is_mutual(graph: Graph, tail: str, relation: str, head: str) -> bool:
    kind = EdgeKind(frozenset({relation} - {""}))
    out, back = (link_matrix(graph, tail, frozenset({(way, kind)}), head) for way in (Direction.OUT, Direction.IN))
    return np.array_equal(out.offsets, back.offsets) and np.array_equal(out.neighbours, back.neighbours)
