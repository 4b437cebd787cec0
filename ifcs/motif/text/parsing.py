"""Motif text into a `Pattern`: its clauses, paths, vertices and edges."""

from dataclasses import dataclass, field
from itertools import count

from ifcs.model.errors import unknown_name
from ifcs.motif.conditions import Across, Comparison, Condition, Place, Test
from ifcs.motif.edge import MotifEdge
from ifcs.motif.pattern import TYPE_LEFT_OUT, Pattern
from ifcs.motif.text.printing import quote
from ifcs.motif.text.scanner import DASH, NAME, Scanner
from ifcs.motif.text.where import About, EdgeTest, WhereParser

_ARROW_START = rf"{DASH}|[<←⟵→⟶]"
_ONLY_A_QUESTION = "a motif only asks, so write MATCH"
_THE_ANSWER_IS_RANKED = "communities come ranked, so leave it out"
_CLAUSES_THAT_WE_LACK = {
    "OPTIONAL MATCH": "every part of a motif must match, so write MATCH or leave the part out",
    "WITH": "put all of the pattern before one WHERE",
    "UNWIND": "write a.x IN [...]",
    "UNION": "search for each motif by itself",
    "CALL": "write the pattern itself",
    **dict.fromkeys(("CREATE", "MERGE", "SET", "DELETE", "DETACH DELETE", "REMOVE"), _ONLY_A_QUESTION),
    **dict.fromkeys(("ORDER BY", "LIMIT", "SKIP"), _THE_ANSWER_IS_RANKED),
}
_VARIABLE_LENGTH = "paths of variable length are not supported; write out each step, as in (a)-->(:T)-->(b)"


def parse_pattern(text: str) -> Pattern:
    """Vertices come in order of first mention."""
    return PatternParser(text).pattern()


@dataclass(eq=False)
class _Vertex:
    name: str
    type_name: str
    place: Place
    conditions: list[Condition] = field(default_factory=list)


@dataclass
class _Edge:
    tail: _Vertex
    head: _Vertex
    directed: bool
    name: str
    relations: list[str]
    conditions: list[Condition]

    def made(self) -> MotifEdge:
        relation, *alternatives = dict.fromkeys(self.relations) or [""]
        ends = (self.tail.name, self.head.name)
        return MotifEdge(*ends, self.directed, relation or None, tuple(alternatives), tuple(self.conditions), self.name)


class PatternParser:
    counts_rows = False  # as a workload does, where a motif only asks that some row fits

    def __init__(self, text: str) -> None:
        self.scanner = Scanner(text)
        self.vertices: list[_Vertex] = []
        self.edges: list[_Edge] = []
        self.named: dict[str, _Vertex] = {}
        self.named_edges: dict[str, _Edge] = {}
        self.comparisons: list[Comparison] = []
        self.forbidden: list[MotifEdge] = []

    def pattern(self) -> Pattern:
        scanner = self.scanner
        scanner.keyword("MATCH")
        following = self.clause()
        while scanner.keyword("MATCH"):
            following = self.clause()
        returned = self.returned() if scanner.keyword("RETURN") else None
        self.refuse_other_clauses()
        scanner.accept(";")
        if scanner.here() < len(scanner.text):
            raise scanner.expected(following if returned is None else "the end of the text")
        self.name_and_check_vertices()
        return Pattern(
            {vertex.name: vertex.type_name for vertex in self.vertices},
            [edge.made() for edge in self.edges],
            {vertex.name: vertex.conditions for vertex in self.vertices if vertex.conditions},
            self.comparisons,
            self.forbidden,
            returned,
            {vertex.name: vertex.place for vertex in self.vertices},
        )

    def clause(self) -> str:
        """Paths and their conditions. Gives what else could have followed."""
        self.refuse_other_clauses()
        self.path()
        while self.scanner.accept(","):
            self.path()
        if not self.scanner.keyword("WHERE"):
            return "an edge such as -->, a comma, WHERE or RETURN"
        for part in WhereParser(self.scanner, self.named, self.named_edges, self.tested_edge).any_of():
            if isinstance(part, About):
                (self.named.get(part.subject) or self.named_edges[part.subject]).conditions.append(part.condition)
            elif isinstance(part, Comparison) and part.role in self.named_edges:
                self.compare_edges(part)
            elif isinstance(part, Comparison):
                self.comparisons.append(part)
            elif isinstance(part, EdgeTest):
                if not part.is_forbidden:
                    raise part.place.error("an edge in WHERE needs NOT; one that must be there goes in the pattern")
                self.forbidden.append(part.edge)
        return "AND, OR or RETURN"

    def compare_edges(self, asked: Comparison) -> None:
        """Each edge picks its row for one test, so that no two tests can disagree on the row."""
        if self.counts_rows:
            raise asked.place.error("a workload cannot compare two edges; compare each with a value")
        if asked.difference and asked.difference.is_absolute and asked.operator in ("=", "<>"):
            raise asked.place.error("how far apart two edges are can be compared with <, <=, > or >=")
        for side in (asked, asked.mirrored()):
            conditions = self.named_edges[side.role].conditions
            if any(isinstance(each, Across) for each in conditions):
                raise asked.place.error("an edge can be compared with another once, as in abs(e.date - f.date) <= 90")
            conditions.append(Across.of(side))

    def returned(self) -> str:
        scanner = self.scanner
        if scanner.sees(rf"DISTINCT\s+(?:{NAME})"):
            scanner.keyword("DISTINCT")
        start, name = scanner.here(), scanner.name()
        if not name or scanner.sees(r"[,.(]|AS\b"):
            example = quote(name if name in self.named else next(iter(self.named), "a"))
            raise scanner.error(f"RETURN names one vertex, the target, as in RETURN {example}", start)
        if name not in self.named:
            raise scanner.error(str(unknown_name(f"no vertex is named '{name}'.", name, self.named)), start)
        return name

    def refuse_other_clauses(self) -> None:
        start = self.scanner.here()
        for words, mend in _CLAUSES_THAT_WE_LACK.items():
            if self.scanner.keyword(words):
                raise self.scanner.error(f"{words} is not supported; {mend}", start)

    def name_and_check_vertices(self) -> None:
        taken = self.named.keys() | self.named_edges.keys()
        spare_names = (name for number in count(1) if (name := f"u{number}") not in taken)
        is_of_one_type = len({vertex.type_name for vertex in self.vertices} - {TYPE_LEFT_OUT}) <= 1
        for vertex in self.vertices:
            if vertex.type_name == TYPE_LEFT_OUT and not is_of_one_type:
                example = f"({vertex.name and quote(vertex.name)}:author)"
                raise vertex.place.error(f"this vertex needs a type, as in {example}")
            vertex.name = vertex.name or next(spare_names)

    def path(self) -> None:
        scanner = self.scanner
        if scanner.sees(rf"(?:{NAME})\s*=|(?:all)?shortestPaths?\b"):
            raise scanner.error("named and shortest paths are not supported; write only the pattern")
        left = self.vertex()
        while scanner.sees(_ARROW_START):
            edge, left = self.edge_from(left)
            self.edges.append(edge)

    def tested_edge(self) -> MotifEdge:
        scanner, start, known = self.scanner, self.scanner.here(), len(self.vertices)
        conditions_before = sum(len(vertex.conditions) for vertex in self.vertices)
        edge, _ = self.edge_from(self.vertex())
        if len(self.vertices) > known:
            raise self.vertices[known].place.error("a forbidden edge joins two vertices that the pattern has named")
        if scanner.sees(_ARROW_START):
            raise scanner.error("a forbidden path is not supported; NOT takes one edge, as in NOT (a)-->(b)")
        if edge.name or edge.conditions or sum(len(vertex.conditions) for vertex in self.vertices) > conditions_before:
            raise scanner.error("a forbidden edge has no name or properties; write NOT (a)-[:r]->(b)", start)
        return edge.made()

    def edge_from(self, left: _Vertex) -> tuple[_Edge, _Vertex]:
        """An arrow and the vertex after it. A word processor makes one dash of two, so either will do."""
        scanner, start = self.scanner, self.scanner.here()
        edge = _Edge(left, left, False, "", [], [])
        head = scanner.take("[<←⟵]")
        if not scanner.take(DASH) and head not in ("←", "⟵") and not scanner.sees("[→⟶]"):
            raise scanner.expected("'-'" if head else "an edge such as -->")
        has_details = scanner.accept("[")
        if has_details:
            self.edge_details(edge)
        if not scanner.take(DASH) and has_details and not scanner.sees("[→⟶]"):
            raise scanner.expected("'-'")
        leftward, rightward = bool(head), bool(scanner.take("[>→⟶]"))
        if leftward and rightward:
            raise scanner.error("write -- for either direction, or two edges for both", start)
        if scanner.sees(r"[{+*]"):
            raise scanner.error(_VARIABLE_LENGTH)
        right = self.vertex()
        if right is left:
            raise scanner.error(f"this edge joins '{left.name}' to itself, and self-loops never match", start)
        edge.tail, edge.head = (right, left) if leftward else (left, right)
        edge.directed = leftward or rightward
        return edge, right

    def edge_details(self, edge: _Edge) -> None:
        scanner, start = self.scanner, self.scanner.here()
        edge.name = scanner.name()
        if edge.name in self.named or edge.name in self.named_edges:
            raise scanner.error(f"the name '{edge.name}' is taken; a relation needs a colon, as in -[:cites]->", start)
        if edge.name:
            self.named_edges[edge.name] = edge
        if scanner.sees(r":\s*[!%(]"):
            raise scanner.error("a negated or combined relation is not supported; list those wanted, as in [:a|b]")
        if scanner.accept(":"):
            edge.relations.append(scanner.required_name("a relation"))
            while scanner.accept("|"):
                scanner.accept(":")
                edge.relations.append(scanner.required_name("a relation"))
        if scanner.sees(r"\*"):
            raise scanner.error(_VARIABLE_LENGTH)
        edge.conditions += self.properties()
        scanner.require("]")

    def vertex(self) -> _Vertex:
        scanner, place = self.scanner, self.scanner.place()
        scanner.require("(", "'(' to open a vertex")
        if scanner.sees(r"\("):
            raise scanner.error(_VARIABLE_LENGTH)
        name = scanner.name()
        if scanner.sees(r":\s*[!%(]"):
            raise scanner.error("a negated or combined label is not supported; name the one type, as in (a:author)")
        type_name = scanner.required_name("a type") if scanner.accept(":") else TYPE_LEFT_OUT
        if scanner.sees("[:&|]"):
            raise scanner.error("several labels are not supported; a vertex has one type, so write only that")
        conditions = self.properties()
        scanner.require(")", "')' to close the vertex (put a name with spaces or signs in backticks)")
        if name in self.named_edges:
            raise place.error(f"'{name}' is the name of an edge")
        vertex = self.named.get(name)
        if vertex is None:
            vertex = _Vertex(name, type_name, place)
            self.vertices.append(vertex)
            if name:
                self.named[name] = vertex
        elif type_name and vertex.type_name not in (TYPE_LEFT_OUT, type_name):
            raise place.error(f"'{name}' has two types, '{vertex.type_name}' and '{type_name}'")
        vertex.type_name = vertex.type_name or type_name
        vertex.conditions += conditions
        return vertex

    def properties(self) -> list[Condition]:
        scanner = self.scanner
        tests: list[Condition] = []
        if scanner.accept("{"):
            while not scanner.accept("}"):
                if tests:
                    scanner.require(",", "a comma or '}'")
                place, attribute = scanner.place(), scanner.required_name("an attribute's name")
                scanner.require(":")
                tests.append(Test(attribute, "=", (scanner.value(),), place))
        if scanner.sees(r"WHERE\b"):
            raise scanner.error("WHERE inside a pattern is not supported; put it after the whole pattern")
        return tests
