"""What an output calls each vertex: its own name and id, or an alias.

Every writer asks a `Names` for whatever could identify someone, so that one switch covers them all.
"""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from ifcs.model.attributes import vertex_attributes
from ifcs.model.column import Column
from ifcs.model.graph import Graph
from ifcs.motif.conditions import Condition, Junction, Not, Test
from ifcs.motif.edge import MotifEdge
from ifcs.motif.motif import Motif
from ifcs.motif.pattern import Pattern
from ifcs.wording import counted, singular_of

Value = TypeVar("Value")

HIDDEN = "…"
SHORTEST_REPLACED = 4  # a shorter name, or a number, might as well be a word of the sentence
_BETWEEN_WORDS = re.compile(r"[\W_]+")
_QUOTES_A_VALUE = re.compile(r"(?<!\w)['\"‘](?!…)")


class Names:
    """The graph's own names."""

    are_hidden = False

    def __init__(self, graph: Graph) -> None:
        self.graph = graph

    def id(self, vertex: str) -> str:
        return vertex

    def label(self, vertex: str) -> str:
        return str(self.graph.label(vertex))

    def keyed(self, values: Mapping[str, Value]) -> dict[str, Value]:
        """The same values, by the ids that are shown."""
        return {self.id(each): values[each] for each in self.ordered(values)}

    def ordered(self, vertices: Iterable[str]) -> Iterable[str]:
        return vertices

    def attributes(self, type_name: str) -> dict[str, Column]:
        return {each.name: each.column for each in vertex_attributes(self.graph, type_name)}

    def pattern(self, pattern: Pattern) -> Pattern:
        return pattern

    def motif(self, motif: Motif) -> Motif:
        return motif

    def sentences(self, sentences: Iterable[str]) -> list[str]:
        return list(sentences)

    def quotes_a_value(self, text: str) -> bool:
        """Whether the text must not be shown, for what it has in quotes."""
        return False

    def are_mentioned(self, text: str) -> bool:
        """Whether the name or the id of any vertex stands in it, in any case, apart from other letters and digits."""
        words = _as_words(text)
        return any(_as_words(str(each)) in words for each in {*self.graph.ids, *self.graph.labels})

    def import_notes(self) -> list[str]:
        return list(self.graph.notes)


class Aliases(Names):
    """'Player 1' and 'player-1' in place of every vertex's name and id, and no other text from the data."""

    are_hidden = True

    def __init__(self, graph: Graph, first: Iterable[str]) -> None:
        """Those in `first` are numbered in that order, so that all outputs of one answer agree."""
        super().__init__(graph)
        self._numbers: dict[str, int] = {}
        self._counts = Counter[str]()
        self._nouns = {name: singular_of(name).lower() for name in graph.types}
        for vertex in first:
            self._alias(vertex)

    def id(self, vertex: str) -> str:
        return "{}-{}".format(*self._alias(vertex))

    def label(self, vertex: str) -> str:
        noun, number = self._alias(vertex)
        return f"{noun.capitalize()} {number}"

    def ordered(self, vertices: Iterable[str]) -> Iterable[str]:
        # The graph's own order is often alphabetical.
        return sorted(vertices, key=self._alias)

    def attributes(self, type_name: str) -> dict[str, Column]:
        return {}

    def pattern(self, pattern: Pattern) -> Pattern:
        conditions = {name: tuple(map(_hidden, each)) for name, each in pattern.conditions.items()}
        edges, forbidden = _hidden_edges(pattern.edges), _hidden_edges(pattern.forbidden)
        return replace(pattern, conditions=conditions, edges=edges, forbidden=forbidden)

    def motif(self, motif: Motif) -> Motif:
        hidden = self.pattern(motif.pattern)
        parts = {"conditions": hidden.conditions, "comparisons": hidden.comparisons, "forbidden": hidden.forbidden}
        return Motif(hidden.types, hidden.edges, motif.target, **parts)  # type: ignore[arg-type]

    def sentences(self, sentences: Iterable[str]) -> list[str]:
        """Replace the names in them. Leave out, and count, those in which that would not be sure to work."""
        told = [self.sentence(each) for each in sentences]
        return [*filter(None, told), *_left_out(told.count(None), "note")]

    def sentence(self, sentence: str) -> str | None:
        found: dict[str, str] = {}
        for vertex, label in zip(self.graph.ids, self.graph.labels, strict=True):
            # Of two with one name, the one that is in the answer is meant.
            if (name := str(label)) and name in sentence and (name not in found or vertex in self._numbers):
                found[name] = vertex
            if str(vertex) in sentence and not _may_be_a_word(str(vertex)):
                found.setdefault(str(vertex), vertex)
        names = re.compile(
            rf"(?<!\w)(?:{'|'.join(map(re.escape, sorted(found, key=len, reverse=True))) or '(?!)'})(?!\w)"
        )
        if any(map(_may_be_a_word, names.findall(sentence))):
            return None
        replaced = names.sub(lambda name: self.label(found[name[0]]), sentence)
        return None if self.quotes_a_value(replaced) else replaced

    def quotes_a_value(self, text: str) -> bool:
        return bool(_QUOTES_A_VALUE.search(text))

    def import_notes(self) -> list[str]:
        return _left_out(len(self.graph.notes), "note of the import", "notes of the import")

    def _alias(self, vertex: str) -> tuple[str, int]:
        noun = self._nouns[self.graph.type_at(self.graph.index(vertex))]
        if vertex not in self._numbers:
            self._counts[noun] += 1
            self._numbers[vertex] = self._counts[noun]
        return noun, self._numbers[vertex]


def _may_be_a_word(name: str) -> bool:
    return len(name) < SHORTEST_REPLACED or name.isdecimal()


def _as_words(text: str) -> str:
    return f" {_BETWEEN_WORDS.sub(' ', text.casefold()).strip()} "


def _left_out(count: int, *nouns: str) -> list[str]:
    verb = "is" if count == 1 else "are"
    return [f"{counted(count, *nouns)} that may name someone {verb} left out."] if count else []


def _hidden_edges(edges: Sequence[MotifEdge]) -> tuple[MotifEdge, ...]:
    return tuple(replace(edge, conditions=tuple(map(_hidden, edge.conditions))) for edge in edges)


def _hidden(condition: Condition) -> Condition:
    if isinstance(condition, Not):
        return Not(_hidden(condition.inner))
    if isinstance(condition, Junction):
        return Junction(condition.word, tuple(map(_hidden, condition.parts)))
    if isinstance(condition, Test) and (condition.kind == "text" or condition.attribute in ("id", "label")):
        return Test(condition.attribute, condition.operator, (HIDDEN,) * len(condition.values))
    return condition
