"""Workload text: a pattern, whose work is wanted, and how it is measured."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Literal

from ifcs.formats.writers.shown import Used, attributes_used
from ifcs.model.column import Column
from ifcs.model.control import Control
from ifcs.model.errors import InputError, listing, unknown_name
from ifcs.model.graph import Graph
from ifcs.motif.conditions import NOWHERE, Place
from ifcs.motif.edge import MotifEdge
from ifcs.motif.fitting import as_in_graph, check_conditions, check_names, edge_column, spelled, vertex_column
from ifcs.motif.motif import MOST_VERTICES
from ifcs.motif.pattern import Pattern
from ifcs.motif.text.parsing import PatternParser
from ifcs.motif.text.printing import format_attribute, quote
from ifcs.motif.text.scanner import Scanner

MOST_PARALLEL = 6
_MEASURES = "count(*), count(DISTINCT x), count(DISTINCT x.attribute), sum(x.attribute) or avg(x.attribute)"


@dataclass(frozen=True)
class Subject:
    """A vertex or an edge of the pattern, or one of its attributes."""

    name: str
    attribute: str | None = None
    place: Place = field(default=NOWHERE, compare=False)

    def __str__(self) -> str:
        return quote(self.name) if self.attribute is None else format_attribute(self.name, self.attribute)


@dataclass(frozen=True)
class Measure:
    function: Literal["count", "distinct", "sum", "avg"]
    subject: Subject | None = None

    def __str__(self) -> str:
        if self.function == "distinct":
            return f"count(DISTINCT {self.subject})"
        return f"{self.function}({self.subject or '*'})"


@dataclass(frozen=True, eq=False)
class Request:
    """Workload text that fits a graph. Every edge of its pattern has a name."""

    graph: Graph
    text: str
    pattern: Pattern
    who: str
    measure: Measure
    notes: tuple[str, ...]  # on what reading the conditions' values guessed or lost

    @classmethod
    def of(cls, graph: Graph, text: str, control: Control | None = None) -> Request:
        if not isinstance(text, str):
            raise InputError(f"A workload is text that ends in RETURN who, measure, not a {type(text).__name__}.")
        parser = _WorkloadParser(text)
        pattern = parser.pattern()
        if pattern.returned is None or parser.measure is None:
            example = quote(next(iter(pattern.types)))
            raise parser.scanner.error(f"a workload ends in RETURN who, measure, as in RETURN {example}, count(*)")
        _check_shape(pattern, pattern.returned)
        edges = [replace(edge, name=edge.name or f"\0{at}") for at, edge in enumerate(pattern.edges)]
        typed = as_in_graph(replace(pattern, edges=edges), graph)
        check_names(typed, graph)
        _refuse_shared_rows(typed, parser.clause_starts)
        subject = parser.measure.subject
        measure = replace(parser.measure, subject=subject and _as_in_graph(subject, typed, graph))
        return cls(graph, text, typed, pattern.returned, measure, tuple(check_conditions(typed, graph, control)))

    @property
    def who_type(self) -> str:
        return self.pattern.types[self.who]

    @property
    def edges(self) -> dict[str, MotifEdge]:
        return {edge.name: edge for edge in self.pattern.edges}

    @property
    def names(self) -> list[str]:
        """The vertices, and the edges that the text names."""
        return [*self.pattern.types, *(name for name in self.edges if not name.startswith("\0"))]

    def subject(self, text: str) -> Subject:
        """Read `x` or `x.attribute`."""
        scanner = Scanner(str(text), is_whole_motif=False)
        name = scanner.name()
        attribute = scanner.name() if scanner.accept(".") else None
        if name not in self.names:
            problem = f"'{text}' must begin with a vertex or an edge of the pattern, as in {quote(self.who)}.label."
            raise unknown_name(problem, name, self.names)
        if attribute == "" or scanner.here() < len(scanner.text):
            raise InputError(f"'{text}' is not an attribute. Put a name with spaces or signs in backticks.")
        return _as_in_graph(Subject(name, attribute), self.pattern, self.graph)

    def attributes_used(self, *splits: str) -> set[Used]:
        """Those in its conditions and its measure, and those that it is split by."""
        subjects = [self.measure.subject, *map(self.subject, filter(None, splits))]
        read = {(self.pattern.types.get(each.name), each.attribute) for each in subjects if each and each.attribute}
        return attributes_used(self.pattern) | read

    def column(self, subject: Subject) -> Column:
        """The values of an attribute, by vertex of its type or by row of the graph."""
        assert subject.attribute is not None
        if subject.name in self.pattern.types:
            return vertex_column(self.graph, self.pattern, subject.name, subject.attribute, subject.place)
        return edge_column(self.graph, subject.attribute, subject.place)

    def require_sure(self, subject: Subject, is_summed: bool = False) -> None:
        """Raise `InDoubt` if a doubt waits for this use of an attribute."""
        self.graph.require_sure(subject.attribute or "", self.pattern.types.get(subject.name), is_summed)


class _WorkloadParser(PatternParser):
    counts_rows = True

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.measure: Measure | None = None
        self.clause_starts: list[tuple[int, Place]] = []  # how many edges come before each MATCH, and where it stands

    def clause(self) -> str:
        self.clause_starts.append((len(self.edges), self.scanner.place()))
        return super().clause()

    def returned(self) -> str:
        scanner, who = self.scanner, self.subject()
        if who.name not in self.named or who.attribute is not None:
            example = quote(who.name if who.name in self.named else next(iter(self.named), "a"))
            raise who.place.error(f"RETURN first names the vertex whose work it is, as in RETURN {example}, count(*)")
        self.alias()
        if scanner.accept(","):
            self.measure = self.measured()
            self.alias()
            if scanner.sees(","):
                raise scanner.error("a workload has one measure; to group by something else, split it")
        return who.name

    def measured(self) -> Measure:
        scanner, start = self.scanner, self.scanner.here()
        function = scanner.name().lower()
        if function not in ("count", "sum", "avg") or not scanner.accept("("):
            raise scanner.error(f"the measure is one of {_MEASURES}", start)
        is_distinct = scanner.keyword("DISTINCT")
        subject = None if not is_distinct and scanner.accept(r"*") else self.subject()
        has_attribute = subject is not None and subject.attribute is not None
        scanner.require(")", "')'; a measure takes one attribute, with no arithmetic")
        if function == "count" and (is_distinct or not has_attribute):
            return Measure("distinct", subject) if is_distinct else Measure("count")
        if function == "count" or is_distinct or not has_attribute:
            raise scanner.error(f"the measure is one of {_MEASURES}", start)
        return Measure("sum" if function == "sum" else "avg", subject)

    def subject(self) -> Subject:
        scanner, place = self.scanner, self.scanner.place()
        name = scanner.required_name("the name of a vertex or an edge")
        if name not in self.named and name not in self.named_edges:
            known = [*self.named, *self.named_edges]
            raise place.error(str(unknown_name(f"no vertex or edge is named '{name}'.", name, known)))
        return Subject(name, scanner.required_name("an attribute's name") if scanner.accept(".") else None, place)

    def alias(self) -> None:
        if self.scanner.keyword("AS"):
            self.scanner.required_name("a name")


def _as_in_graph(subject: Subject, pattern: Pattern, graph: Graph) -> Subject:
    known = graph.attribute_names if subject.name in pattern.types else graph.edge_table.columns
    return replace(subject, attribute=subject.attribute and spelled(known, subject.attribute))


def _refuse_shared_rows(pattern: Pattern, clause_starts: list[tuple[int, Place]]) -> None:
    """Cypher lets a later MATCH take a row again, and a match here never does, so the two would count differently."""

    def kinds(edge: MotifEdge) -> set[tuple[str, str]]:
        tail, head = pattern.types[edge.source], pattern.types[edge.target]
        return {(tail, head)} if edge.directed else {(tail, head), (head, tail)}

    for start, place in clause_starts:
        for one, other in product(pattern.edges[:start], pattern.edges[start:]):
            are_apart = one.relations and other.relations and not set(one.relations) & set(other.relations)
            if kinds(one) & kinds(other) and not are_apart:
                raise place.error(
                    "in Cypher a second MATCH may take the same row again, which a workload cannot count."
                    " To give each edge a row of its own, join the paths with a comma in one MATCH"
                )


def _check_shape(pattern: Pattern, who: str) -> None:
    if len(pattern.types) > MOST_VERTICES:
        raise InputError(f"A workload has 1 to {MOST_VERTICES} vertices; this one has {len(pattern.types)}.")
    pairs, reached = Counter(frozenset((edge.source, edge.target)) for edge in pattern.edges), {who}
    for _ in pattern.types:
        reached = reached.union(*(pair for pair in pairs if pair & reached))
    if apart := [name for name in pattern.types if name not in reached]:
        raise InputError(f"The pattern is not connected: no path joins {listing(apart)} to {who}.")
    if max(pairs.values(), default=0) > MOST_PARALLEL:
        raise InputError(f"A workload has at most {MOST_PARALLEL} edges between the same two vertices.")
