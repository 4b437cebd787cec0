"""What an output calls each vertex, and which of its attributes it may hold.

Every writer asks a `Names` for whatever could identify someone, so that the rule of shown.py and the one switch that
replaces names cover them all.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ifcs.formats.writers.shown import HIDDEN, Used, without_cells
from ifcs.model.attributes import vertex_attributes
from ifcs.model.column import Column
from ifcs.model.errors import InputError, unknown_name
from ifcs.model.graph import Graph
from ifcs.motif.conditions import Condition, Junction, Not, Test
from ifcs.motif.fitting import spelled
from ifcs.motif.motif import Motif
from ifcs.motif.pattern import Pattern
from ifcs.motif.text.printing import format_pattern
from ifcs.wording import counted, singular_of

Value = TypeVar("Value")

SHORTEST_REPLACED = 4  # a shorter name, or a year, might as well be a word of the sentence
_FREE_TEXT = re.compile(r"""['"‘“]|//|/\*|\bAS\b""", re.IGNORECASE)  # a value, a comment or an alias


class Names:
    """The graph's own names, and only those of its attributes that have been allowed."""

    are_hidden = False

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self._used: set[Used] = set()
        self.asked: list[str] = []

    def allow(self, used: Iterable[Used] = (), asked: Iterable[str] = ()) -> None:
        """Let an output hold the attributes that its question uses, and those that were asked for by name."""
        known = self.graph.attribute_names
        self._used |= {(owner, known[name]) for owner, name in used if owner is not None and name in known}
        for name in asked:
            if self.are_hidden:
                raise InputError("Attributes could tell who is meant, so none is given while names are replaced.")
            if (found := spelled(known, name)) not in known:
                raise unknown_name(f"No vertex has the attribute '{name}'.", name, known)
            self.asked.append(known[found])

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
        allowed = {*self.asked, *(name for owner, name in self._used if owner == type_name)}
        every = vertex_attributes(self.graph, type_name) if allowed else []
        return {each.name: each.column for each in every if self.graph.attribute_names[each.name] in allowed}

    def pattern(self, pattern: Pattern) -> Pattern:
        return pattern

    def motif(self, motif: Motif) -> Motif:
        return motif

    def condition(self, condition: Condition, owner: str | None) -> Condition:
        return condition

    def sentences(self, sentences: Iterable[str]) -> list[str]:
        return list(sentences)

    def title(self, title: str) -> str:
        return title

    def quotes_a_value(self, text: str) -> bool:
        """Whether text that the user typed must not be shown, since a part of it could say anything."""
        return False

    def import_notes(self) -> list[str]:
        """They are about all of the data, so none may quote a cell or name a vertex."""
        notes = [without_cells(each, self.graph) for each in self.graph.notes]
        kept = [each for each in notes if all(map(_may_be_a_word, _named_in(each, self.graph)))]
        return [*kept, *_left_out(len(notes) - len(kept), "note of the import", "notes of the import")]


class Aliases(Names):
    """'Player 1' and 'player-1' in place of every vertex's name and id, and no other text from the data."""

    are_hidden = True

    def __init__(self, graph: Graph, first: Iterable[str] = ()) -> None:
        """Those in `first` are numbered in that order, so that all outputs of one answer agree."""
        super().__init__(graph)
        self._numbers: dict[str, int] = {}
        self._counts = Counter[str]()
        self._blanked: set[str] = set()  # the numbers and dates taken out of the question, which a note may repeat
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
        self._refuse_telling([*pattern.types, *(edge.name for edge in pattern.edges)])
        hide = self._conditions
        conditions = {name: hide(each, pattern.types[name]) for name, each in pattern.conditions.items()}
        edges = tuple(replace(edge, conditions=hide(edge.conditions, None)) for edge in pattern.edges)
        hidden = replace(pattern, conditions=conditions, edges=edges)
        return pattern if format_pattern(hidden) == format_pattern(pattern) else hidden

    def motif(self, motif: Motif) -> Motif:
        return Motif.of(self.pattern(motif.pattern), motif.target)

    def condition(self, condition: Condition, owner: str | None) -> Condition:
        """Blank any text, and any other value that only one vertex has. `owner` is a type, or None for an edge."""
        if isinstance(condition, Not):
            return Not(self.condition(condition.inner, owner))
        if isinstance(condition, Junction):
            return Junction(condition.word, self._conditions(condition.parts, owner))
        if isinstance(condition, Test) and self._marks_out(condition, owner):
            return Test(condition.attribute, condition.operator, (HIDDEN,) * len(condition.values))
        return condition

    def sentences(self, sentences: Iterable[str]) -> list[str]:
        """Replace the names in them. Leave out, and count, those in which that would not be sure to work."""
        told = [self._sentence(each) for each in sentences]
        return [*filter(None, told), *_left_out(told.count(None), "note")]

    def title(self, title: str) -> str:
        found = _named_in(title, self.graph, self._numbers)
        return self._replaced(title, {name: found[name] for name in found if not _may_be_a_word(name)})

    def quotes_a_value(self, text: str) -> bool:
        return bool(_FREE_TEXT.search(text))

    def import_notes(self) -> list[str]:
        return _left_out(len(self.graph.notes), "note of the import", "notes of the import")

    def error(self, message: str) -> str:
        """An error cannot be left out, so even a name that may be a word is blanked."""
        blanked = without_cells(message, self.graph)
        return _whole_words(_named_in(blanked, self.graph)).sub(HIDDEN, blanked)

    def _sentence(self, sentence: str) -> str | None:
        found = _named_in(sentence, self.graph, self._numbers)
        # A count may equal a short id, which is no reason to lose the sentence.
        found = {name: own for name, own in found.items() if not _may_be_a_word(name) or name == self.graph.label(own)}
        if any(map(_may_be_a_word, found)):
            return None
        return without_cells(_whole_words(self._blanked).sub(HIDDEN, self._replaced(sentence, found)), self.graph)

    def _replaced(self, sentence: str, vertices: Mapping[str, str]) -> str:
        return _whole_words(vertices).sub(lambda name: self.label(vertices[name[0]]), sentence)

    def _conditions(self, conditions: Iterable[Condition], owner: str | None) -> tuple[Condition, ...]:
        return tuple(self.condition(each, owner) for each in conditions)

    def _marks_out(self, test: Test, owner: str | None) -> bool:
        if test.kind == "text" or test.attribute in ("id", "label"):
            return True
        if test.kind is None or test.kind == "boolean":
            return False
        if owner is None:
            rows, _ = self.graph.edge_table.each_given_row()
            column, ends = self.graph.edge_table.columns[test.attribute].take(rows.stored), [rows.sources, rows.targets]
        else:
            column = self.graph.column(owner, test.attribute)
            ends = [np.arange(len(column))]
        ranking = column.ranking(test.kind)
        held = [at for at, value in enumerate(ranking.values) if value in test.values]
        is_marking = any(len(np.unique(end[ranking.ranks == at])) == 1 for at in held for end in ends)
        if is_marking:
            self._blanked.update(map(str, test.values))
        return is_marking

    def _refuse_telling(self, variables: Iterable[str]) -> None:
        types = {each.casefold() for each in self.graph.types}
        words = {each.casefold() for each in variables if len(each) > 2} - types
        if words and any(str(each).casefold() in words for each in (*self.graph.ids, *self.graph.labels)):
            raise InputError("The question calls one of its parts by a name from the data. Use letters, such as (x).")

    def _alias(self, vertex: str) -> tuple[str, int]:
        noun = self._nouns[self.graph.type_at(self.graph.index(vertex))]
        if vertex not in self._numbers:
            self._counts[noun] += 1
            self._numbers[vertex] = self._counts[noun]
        return noun, self._numbers[vertex]


def _named_in(sentence: str, graph: Graph, meant: Collection[str] = ()) -> dict[str, str]:
    """The vertex of each name or id that stands in a sentence. Of two with one name, it prefers one that is `meant`."""
    found: dict[str, str] = {}
    for vertex, label in zip(graph.ids, graph.labels, strict=True):
        if label and label in sentence and (label not in found or vertex in meant):
            found[label] = vertex
        if str(vertex) in sentence:
            found.setdefault(str(vertex), vertex)
    return {name: found[name] for name in _whole_words(found).findall(sentence)}


def _whole_words(words: Iterable[str]) -> re.Pattern[str]:
    longest_first = sorted(words, key=len, reverse=True)
    return re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, longest_first)) or '(?!)'})(?!\w)")


def _may_be_a_word(name: str) -> bool:
    return len(name) < SHORTEST_REPLACED + name.isdecimal()


def _left_out(count: int, *nouns: str) -> list[str]:
    verb = "is" if count == 1 else "are"
    return [f"{counted(count, *nouns)} that may name someone {verb} left out."] if count else []
