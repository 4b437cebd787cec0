"""The motif: a small connected pattern of typed vertices, one of them the target."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from operator import eq
from types import MappingProxyType

from ifcs.model.control import Control
from ifcs.model.errors import InputError, listing, unknown_name
from ifcs.model.graph import Graph
from ifcs.motif.conditions import Comparison, Condition
from ifcs.motif.edge import Link, MotifEdge
from ifcs.motif.fitting import as_in_graph, check_conditions, check_names
from ifcs.motif.pattern import Pattern
from ifcs.motif.text.parsing import parse_pattern
from ifcs.motif.text.printing import format_pattern
from ifcs.system.caching import cached_property

FEWEST_VERTICES = 2
MOST_VERTICES = 10


class Motif:
    """A connected pattern of 2 to 10 typed vertices, one of them the target. It never changes.

    `Motif.parse` is the usual way to make one, and `str` gives its text back.

    Attributes:
        types: Each vertex's type, by name.
        edges: The `MotifEdge`s that an instance must have.
        target: The name of the vertex that members stand as. Default: the first.
        conditions: What each vertex asks of its attributes, for those that ask anything.
        comparisons: Between the attributes of two vertices.
        forbidden: The `MotifEdge`s that an instance must not have.
        pattern: All of these parts, for making a changed motif with `Motif.of`.

    Raises:
        InputError: It is too small or large, is not connected, or names a vertex that it lacks.
    """

    def __init__(
        self,
        types: Mapping[str, str],
        edges: Iterable[MotifEdge],
        target: str | None = None,
        *,
        conditions: Mapping[str, Iterable[Condition]] | None = None,
        comparisons: Iterable[Comparison] = (),
        forbidden: Iterable[MotifEdge] = (),
    ) -> None:
        if not FEWEST_VERTICES <= len(types) <= MOST_VERTICES:
            raise InputError(f"A motif has {FEWEST_VERTICES} to {MOST_VERTICES} vertices; this one has {len(types)}.")
        self.types: Mapping[str, str] = MappingProxyType(dict(types))
        self.target: str = next(iter(types)) if target is None else target
        if self.target not in types:
            raise unknown_name(f"The target '{self.target}' is not a vertex of the motif.", self.target, types)
        distinct, repeated = self._distinct(edges)
        self.edges: tuple[MotifEdge, ...] = distinct
        self.forbidden: tuple[MotifEdge, ...] = self._distinct(forbidden)[0]
        asked = {name: tuple(dict.fromkeys(each)) for name, each in (conditions or {}).items()}
        self.conditions: Mapping[str, tuple[Condition, ...]] = MappingProxyType(
            {name: each for name, each in asked.items() if each}
        )
        self.comparisons: tuple[Comparison, ...] = tuple(dict.fromkeys(comparisons))
        for name in (*asked, *(name for each in self.comparisons for name in (each.role, each.other_role))):
            if name not in types:
                raise unknown_name(f"A condition names '{name}', which is not a vertex of the motif.", name, types)
        if apart := [name for name in types if name not in self.order]:
            aside = " A forbidden edge does not connect." if self.forbidden else ""
            raise InputError(f"The motif is not connected: no path joins {listing(apart)} to {self.target}.{aside}")
        self.pattern = Pattern(
            dict(types), self.edges, dict(self.conditions), self.comparisons, self.forbidden, repeated=repeated
        )

    @classmethod
    def parse(cls, text: str, target: str | None = None) -> Motif:
        """Read motif text, a subset of Cypher.

        Args:
            text: Paths with commas between, then perhaps WHERE and RETURN.
            target: The name of a vertex. Default: the one after RETURN, or else the first.

        Returns:
            The `Motif`.

        Raises:
            InputError: The text is not a motif. The message gives the column.

        Example:
            >>> motif = Motif.parse("MATCH (a:actor)-->(m:movie)<--(b:actor) WHERE m.year >= 2000 RETURN b")
            >>> motif.target, motif.peers
            ('b', ('a',))
        """
        return cls.of(parse_pattern(text), target)

    @classmethod
    def of(cls, pattern: Pattern, target: str | None = None) -> Motif:
        """From its parts, as `pattern` gives them."""
        motif = cls(
            pattern.types,
            (*pattern.edges, *pattern.repeated),
            pattern.returned if target is None else target,
            conditions=pattern.conditions,
            comparisons=pattern.comparisons,
            forbidden=pattern.forbidden,
        )
        motif.pattern = replace(motif.pattern, returned=pattern.returned and motif.target, places=pattern.places)
        return motif

    def with_target(self, target: str) -> Motif:
        """The same pattern with another vertex as its target."""
        return Motif.of(self.pattern, target)

    def numbered(self) -> Motif:
        """With its vertices renamed u1, u2, ... in breadth-first order, for comparing shapes."""
        return self.renamed({name: f"u{number}" for number, name in enumerate(self.order, start=1)})

    def renamed(self, names: Mapping[str, str]) -> Motif:
        """With a new name for every vertex, and in that order."""

        def renamed(edges: Iterable[MotifEdge]) -> list[MotifEdge]:
            return [replace(edge, source=names[edge.source], target=names[edge.target]) for edge in edges]

        return Motif(
            {new: self.types[old] for old, new in names.items()},
            renamed((*self.edges, *self.pattern.repeated)),
            names[self.target],
            conditions={names[name]: each for name, each in self.conditions.items()},
            comparisons=[
                replace(each, role=names[each.role], other_role=names[each.other_role]) for each in self.comparisons
            ],
            forbidden=renamed(self.forbidden),
        )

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
            return frozenset(asked for edge in between for asked in edge.link_from(name))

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
        """Refuse a motif that does not fit a graph.

        Raises:
            InputError: The graph lacks a type, relation or attribute, or a comparison is of the wrong kind.
        """
        motif_for(graph, self)

    def __str__(self) -> str:
        is_stated = self.target != next(iter(self.types))
        return format_pattern(replace(self.pattern, returned=self.target) if is_stated else self.pattern)

    def __repr__(self) -> str:
        return f"Motif.parse({str(self)!r}, target={self.target!r})"

    def __eq__(self, other: object) -> bool:
        return self._identity == other._identity if isinstance(other, Motif) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._identity)

    def __reduce__(self) -> tuple[object, tuple[Pattern, str]]:
        return Motif.of, (self.pattern, self.target)

    @cached_property
    def _identity(self) -> Hashable:
        return self.target, frozenset((name, self._colour(name)) for name in self.types), frozenset(self._arcs.items())

    def _colour(self, name: str) -> Hashable:
        """All that the motif asks of one vertex."""
        return self.types[name], frozenset(self.conditions.get(name, ()))

    @cached_property
    def _arcs(self) -> Mapping[tuple[str, str], frozenset[Hashable]]:
        """All that it asks of each ordered pair."""
        arcs: dict[tuple[str, str], set[Hashable]] = {}
        for is_wanted, edges in ((True, self.edges), (False, self.forbidden)):
            for edge in edges:
                for ends in ((edge.source, edge.target), (edge.target, edge.source)):
                    arcs.setdefault(ends, set()).add((is_wanted, edge.link_from(ends[0])))
        for each in (*self.comparisons, *map(Comparison.mirrored, self.comparisons)):
            compared = each.attribute, each.operator, each.other_attribute, each.difference
            arcs.setdefault((each.role, each.other_role), set()).add(compared)
        return {ends: frozenset(asked) for ends, asked in arcs.items()}

    def _distinct(self, edges: Iterable[MotifEdge]) -> tuple[tuple[MotifEdge, ...], tuple[MotifEdge, ...]]:
        """Give the edges that each ask something new, and then those that repeat one of them."""
        distinct: dict[Hashable, MotifEdge] = {}
        repeated = []
        for edge in edges:
            for end in (edge.source, edge.target):
                if end not in self.types:
                    raise unknown_name(f"An edge names '{end}', which is not a vertex of the motif.", end, self.types)
            if edge.source == edge.target:
                raise InputError(f"An edge joins '{edge.source}' to itself, and self-loops never match.")
            ends = sorted((edge.source, edge.target))
            asked = (ends[0], ends[1], edge.link_from(ends[0]))
            if asked in distinct:
                repeated.append(edge)
            else:
                distinct[asked] = edge
        return tuple(distinct.values()), tuple(repeated)

    def _maps_onto_itself(self, pinned: tuple[str, ...], images: tuple[str, ...]) -> bool:
        import networkx as nx  # slow to import, and most searches never get here

        def coloured(pins: tuple[str, ...]) -> nx.DiGraph[str]:
            copy: nx.DiGraph[str] = nx.DiGraph()
            for name in self.types:
                copy.add_node(name, colour=self._colour(name), pin=pins.index(name) if name in pins else None)
            copy.add_edges_from((*ends, {"asked": asked}) for ends, asked in self._arcs.items())
            return copy

        return bool(nx.is_isomorphic(coloured(pinned), coloured(images), node_match=eq, edge_match=eq))


def motif_for(graph: Graph, motif: Motif | str, control: Control | None = None) -> Motif:
    """The motif that a caller gave, perhaps as text, with every type filled in, once it is known to fit the graph."""
    motif = Motif.parse(motif) if isinstance(motif, str) else motif
    if (fitted := as_in_graph(motif.pattern, graph)) != motif.pattern:
        motif = Motif.of(fitted, motif.target)
    check_names(motif.pattern, graph)
    check_conditions(motif.pattern, graph, control)
    return motif
