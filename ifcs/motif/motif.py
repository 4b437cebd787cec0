"""The motif: a small connected pattern of typed vertices, one of them the target."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from operator import eq
from types import MappingProxyType

from ifcs.model.adjacency import Direction
from ifcs.model.errors import InputError, listing, unknown_name
from ifcs.model.graph import Graph
from ifcs.motif.edge import MotifEdge
from ifcs.motif.text import format_pattern, parse_pattern

FEWEST_VERTICES = 2
MOST_VERTICES = 10

# All that a motif asks of one ordered pair of vertices: a direction and relation for each edge.
Link = frozenset[tuple[Direction, str | None]]


class Motif:
    """An immutable pattern. `types` gives each vertex's type by name; `target` names one vertex."""

    def __init__(self, types: Mapping[str, str], edges: Iterable[MotifEdge], target: str | None = None) -> None:
        if not FEWEST_VERTICES <= len(types) <= MOST_VERTICES:
            raise InputError(f"A motif has {FEWEST_VERTICES} to {MOST_VERTICES} vertices; this one has {len(types)}.")
        self.types: Mapping[str, str] = MappingProxyType(dict(types))
        self.target: str = next(iter(types)) if target is None else target
        if self.target not in types:
            raise unknown_name(f"The target '{self.target}' is not a vertex of the motif.", self.target, types)
        distinct: list[MotifEdge] = []
        for edge in edges:
            self._check_ends(edge)
            if not any(map(edge.repeats, distinct)):
                distinct.append(edge)
        self.edges: tuple[MotifEdge, ...] = tuple(distinct)
        if apart := [name for name in types if name not in self.order]:
            raise InputError(f"The motif is not connected: no path joins {listing(apart)} to {self.target}.")

    @classmethod
    def parse(cls, text: str, target: str | None = None) -> Motif:
        """Read motif text such as `(a:actor)-->(m:movie)<--(b:actor)`. The target defaults to the first vertex."""
        return cls(*parse_pattern(text), target)

    def with_target(self, target: str) -> Motif:
        """The same pattern with another vertex as its target."""
        return Motif(self.types, self.edges, target)

    def numbered(self) -> Motif:
        """With its vertices renamed u1, u2, ... in breadth-first order, for comparing shapes."""
        names = {name: f"u{number}" for number, name in enumerate(self.order, start=1)}
        edges = [replace(edge, source=names[edge.source], target=names[edge.target]) for edge in self.edges]
        return Motif({new: self.types[old] for old, new in names.items()}, edges)

    @property
    def target_type(self) -> str:
        """The type of the target, and so of every member."""
        return self.types[self.target]

    @cached_property
    def peers(self) -> tuple[str, ...]:
        """The other vertices of the target's type. Their matches are a member's M-neighbours."""
        return tuple(name for name, kind in self.types.items() if kind == self.target_type and name != self.target)

    @cached_property
    def links(self) -> Mapping[str, Mapping[str, Link]]:
        """For each vertex, its neighbours and what joins it to each, seen from the vertex."""

        def link(name: str, other: str) -> Link:
            between = (edge for edge in self.edges if {edge.source, edge.target} == {name, other})
            return frozenset((edge.direction_from(name), edge.relation) for edge in between)

        return {name: {other: found for other in self.types if (found := link(name, other))} for name in self.types}

    @cached_property
    def order(self) -> tuple[str, ...]:
        """The vertices in breadth-first order from the target."""
        order = [self.target]
        for name in order:
            order.extend([other for other in self.links[name] if other not in order])
        return tuple(order)

    @cached_property
    def symmetry(self) -> int:
        """How many ways the motif maps onto itself with the target fixed. It divides every level."""
        # The product of orbit sizes, since listing the mappings of a nine-leaf star takes too long.
        factor = 1
        for fixed in range(1, len(self.order)):
            head, rest = self.order[:fixed], self.order[fixed:]
            factor *= sum(self._maps_onto_itself((*head, rest[0]), (*head, image)) for image in rest)
        return factor

    def check_against(self, graph: Graph) -> None:
        """Refuse a type or relation that the graph does not have."""
        for name, type_name in self.types.items():
            if type_name not in graph.types:
                problem = f"The graph has no type '{type_name}' (motif vertex {name})."
                raise unknown_name(problem, type_name, graph.types)
        for edge in self.edges:
            if edge.relation is not None and edge.relation not in graph.relations:
                problem = f"The graph has no relation '{edge.relation}' (motif edge {edge.source} to {edge.target})."
                unnamed = "" if graph.relations else " Its edges have no relation names."
                raise unknown_name(problem + unnamed, edge.relation, graph.relations)

    def __str__(self) -> str:
        return format_pattern(self.types, self.edges)

    def __repr__(self) -> str:
        return f"Motif.parse({str(self)!r}, target={self.target!r})"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Motif):
            return NotImplemented
        return (self.target, self.types, self.links) == (other.target, other.types, other.links)

    def __hash__(self) -> int:
        arcs = frozenset((name, *arc) for name, row in self.links.items() for arc in row.items())
        return hash((self.target, frozenset(self.types.items()), arcs))

    def __reduce__(self) -> tuple[type, tuple[dict[str, str], tuple[MotifEdge, ...], str]]:
        return Motif, (dict(self.types), self.edges, self.target)

    def _check_ends(self, edge: MotifEdge) -> None:
        for end in (edge.source, edge.target):
            if end not in self.types:
                raise unknown_name(f"An edge names '{end}', which is not a vertex of the motif.", end, self.types)
        if edge.source == edge.target:
            raise InputError(f"An edge joins '{edge.source}' to itself, and self-loops never match.")

    def _maps_onto_itself(self, pinned: tuple[str, ...], images: tuple[str, ...]) -> bool:
        import networkx as nx  # slow to import, and most searches never get here

        def coloured(pins: tuple[str, ...]) -> nx.DiGraph[str]:
            copy: nx.DiGraph[str] = nx.DiGraph()
            for name, type_name in self.types.items():
                copy.add_node(name, type=type_name, pin=pins.index(name) if name in pins else None)
                copy.add_edges_from((name, other, {"link": link}) for other, link in self.links[name].items())
            return copy

        return bool(nx.is_isomorphic(coloured(pinned), coloured(images), node_match=eq, edge_match=eq))


def motif_for(graph: Graph, motif: Motif | str) -> Motif:
    """The motif that a caller gave, perhaps as text, once it is known to fit the graph."""
    motif = Motif.parse(motif) if isinstance(motif, str) else motif
    motif.check_against(graph)
    return motif
