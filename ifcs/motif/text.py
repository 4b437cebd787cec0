"""Motif text: a subset of Cypher's patterns.

    (a:author)-->(p:paper)<--(b:author), (a)-[:cites]->(b), (p)--(:`Biological Process`)

This module knows the syntax alone. `Motif` decides whether a pattern can be searched for.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import count

from ifcs.model.errors import InputError
from ifcs.motif.edge import MotifEdge

_NAME = re.compile(r"`((?:[^`]|``)+)`|(\w+)")
_SPACE = re.compile(r"\s*")


class MotifSyntaxError(InputError):
    """The text is not a pattern. `column` counts from 1 within `line`."""

    def __init__(self, problem: str, text: str, position: int) -> None:
        lines = text[:position].split("\n")
        self.line = text.split("\n")[len(lines) - 1]
        self.column = len(lines[-1]) + 1
        place = f"line {len(lines)}, column {self.column}" if "\n" in text.strip() else f"column {self.column}"
        super().__init__(f"Motif text, {place}: {problem}.")
        self._parts = (problem, text, position)

    def __reduce__(self) -> tuple[type, tuple[str, str, int]]:
        return type(self), self._parts

    def pointer(self) -> str:
        """The line, with a caret under the place."""
        return f"{self.line}\n{'^':>{self.column}}"


def parse_pattern(text: str) -> tuple[dict[str, str], list[MotifEdge]]:
    """Each vertex's type by name, in order of first mention, and the edges."""
    return _Parser(text).pattern()


def format_pattern(types: Mapping[str, str], edges: Sequence[MotifEdge]) -> str:
    """Write a pattern as few paths as a greedy walk finds, starting at the first vertex."""
    untyped = dict(types)
    waiting = list(edges)

    def mention(name: str) -> str:
        type_name = untyped.pop(name, None)
        return f"({quote(name)})" if type_name is None else f"({quote(name)}:{quote(type_name)})"

    def edge_at(name: str) -> MotifEdge | None:
        return next((edge for edge in waiting if name in (edge.source, edge.target)), None)

    paths = []
    while untyped or waiting:
        here = next(name for name in types if name in untyped or edge_at(name))
        path = mention(here)
        while edge := edge_at(here):
            waiting.remove(edge)
            path += _arrow(edge, here)
            here = edge.target if here == edge.source else edge.source
            path += mention(here)
        paths.append(path)
    return ", ".join(paths)


def quote(name: str) -> str:
    return name if re.fullmatch(r"\w+", name) else f"`{name.replace('`', '``')}`"


def _arrow(edge: MotifEdge, start: str) -> str:
    shaft = "--" if edge.relation is None else f"-[:{quote(edge.relation)}]-"
    if not edge.directed:
        return shaft
    return f"{shaft}>" if start == edge.source else f"<{shaft}"


@dataclass(eq=False)
class _Vertex:
    name: str
    type_name: str | None
    position: int


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.position = 0
        self.vertices: list[_Vertex] = []
        self.named: dict[str, _Vertex] = {}
        self.edges: list[tuple[_Vertex, _Vertex, bool, str | None]] = []

    def pattern(self) -> tuple[dict[str, str], list[MotifEdge]]:
        self.path()
        while self.accept(","):
            self.path()
        if self.peek():
            raise self.expected("an edge such as -->, or a comma")
        spare_names = (name for number in count(1) if (name := f"u{number}") not in self.named)
        types = {}
        for vertex in self.vertices:
            if vertex.type_name is None:
                example = f"({quote(vertex.name) if vertex.name else ''}:author)"
                raise self.error(f"this vertex needs a type, as in {example}", vertex.position)
            vertex.name = vertex.name or next(spare_names)
            types[vertex.name] = vertex.type_name
        return types, [
            MotifEdge(tail.name, head.name, directed, relation) for tail, head, directed, relation in self.edges
        ]

    def path(self) -> None:
        left = self.vertex()
        while self.peek() in ("-", "<"):
            start = self.position
            leftward = self.accept("<")
            self.require("-")
            relation = self.relation() if self.accept("[") else None
            self.require("-")
            rightward = self.accept(">")
            if leftward and rightward:
                raise self.error("write -- for either direction, or two edges for both", start)
            right = self.vertex()
            if right is left:
                raise self.error(f"this edge joins '{left.name}' to itself, and self-loops never match", start)
            tail, head = (right, left) if leftward else (left, right)
            self.edges.append((tail, head, leftward or rightward, relation))
            left = right

    def vertex(self) -> _Vertex:
        self.require("(", "'(' to open a vertex")
        start = self.position - 1
        name = self.name()
        type_name = self.required_name("a type") if self.accept(":") else None
        self.require(")", "')' to close the vertex (put a name with spaces or signs in backticks)")
        vertex = self.named.get(name)
        if vertex is None:
            vertex = _Vertex(name, type_name, start)
            self.vertices.append(vertex)
            if name:
                self.named[name] = vertex
        elif type_name and vertex.type_name not in (None, type_name):
            raise self.error(f"'{name}' has two types, '{vertex.type_name}' and '{type_name}'", start)
        vertex.type_name = vertex.type_name or type_name
        return vertex

    def relation(self) -> str:
        self.require(":", "':' before the relation, as in -[:cites]->")
        relation = self.required_name("a relation")
        self.require("]")
        return relation

    def name(self) -> str:
        opens_quote = self.peek() == "`"
        match = _NAME.match(self.text, self.position)
        if match is None:
            if opens_quote:
                raise self.error("this backtick needs a name and a closing backtick", self.position)
            return ""
        self.position = match.end()
        return match[2] or match[1].replace("``", "`")

    def required_name(self, what: str) -> str:
        if name := self.name():
            return name
        raise self.expected(what)

    def peek(self) -> str:
        """Skip white space and give the next character, or nothing at the end."""
        if space := _SPACE.match(self.text, self.position):
            self.position = space.end()
        return self.text[self.position : self.position + 1]

    def accept(self, sign: str) -> bool:
        found = self.peek() == sign
        self.position += found
        return found

    def require(self, sign: str, what: str = "") -> None:
        if not self.accept(sign):
            raise self.expected(what or f"'{sign}'")

    def expected(self, what: str) -> MotifSyntaxError:
        found = f"found '{sign}'" if (sign := self.peek()) else "the text ends"
        return self.error(f"expected {what}, but {found}", self.position)

    def error(self, problem: str, position: int) -> MotifSyntaxError:
        return MotifSyntaxError(problem, self.text, position)
