"""How many members must, or may, meet a condition."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NoReturn

import numpy as np

from ifcs.limits.limit import Label, Limit, Loosening, ScoredTeam
from ifcs.model.adjacency import IntArray, Mask
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph
from ifcs.motif.conditions import Condition, MotifSyntaxError
from ifcs.motif.fitting import as_in_graph, check_conditions
from ifcs.motif.matching import vertices_meeting
from ifcs.motif.pattern import Pattern
from ifcs.motif.text.scanner import Scanner
from ifcs.motif.text.where import About, WhereParser, parse_condition
from ifcs.motif.text.words import conditions_in_words
from ifcs.options import TeamQuestion

Counts = tuple[tuple[str, int], ...]  # each condition's text, with its number


@dataclass(frozen=True, eq=False)
class Quota(Limit):
    option: str  # "at_least" or "at_most"
    text: str
    count: int
    conditions: tuple[Condition, ...]
    is_counted: Mask = field(repr=False)  # for each vertex of the graph
    others: Counts = ()  # of the same option, which stay when this one gives way

    def held(self, vertices: IntArray) -> int:
        return int(np.count_nonzero(self.is_counted[vertices]))

    def as_least(self, size: int) -> tuple[Mask, int]:
        """At most two of nine who meet a condition is at least seven who do not, so a searcher needs one kind."""
        return (self.is_counted, self.count) if self.option == "at_least" else (~self.is_counted, size - self.count)

    @property
    def whose(self) -> str:
        return f"whose {conditions_in_words(self.conditions)}"

    def fault(self, team: ScoredTeam, label: Label) -> str:
        held = self.held(team.vertices)
        if held >= self.count if self.option == "at_least" else held <= self.count:
            return ""
        return f"It has {held or 'nobody'} {self.whose}, where you ask for {self._bound(self.count)}."

    def phrase(self, label: Label) -> str:
        return f"with {self._bound(self.count)} {self.whose}"

    def looser(self, size: int, label: Label) -> Iterator[Loosening]:
        def advice(counts: dict[str, int]) -> str:
            count = counts.get(self.text)
            if count is None:
                return f"drop the quota of {self._bound(self.count)} {self.whose}"
            return f"ask for {self._bound(count)} {self.whose}"

        others = dict(self.others)
        counts = range(min(self.count - 1, size), 0, -1) if self.option == "at_least" else range(self.count + 1, size)
        yield Loosening(self.option, [*(others | {self.text: each} for each in counts), others], advice)

    def _bound(self, count: int) -> str:
        return f"{self.option.replace('_', ' ')} {count:,}" if count or self.option == "at_least" else "nobody"


def quotas_of(
    graph: Graph, type_name: str, role: str, at_least: object = None, at_most: object = None
) -> tuple[Quota, ...]:
    """Read `{"a.position = 'P'": 2}`, where `role` is the a. It may be left out of a condition."""
    quotas = []
    for option, given in (("at_least", at_least), ("at_most", at_most)):
        counts: Counts = TeamQuestion.table()[option].checked(given)
        for text, count in counts:
            try:
                pattern = as_in_graph(Pattern({role: type_name}, [], {role: _parsed(text, role)}), graph)
                check_conditions(pattern, graph)
            except InputError as error:
                problem = str(error).removeprefix("Motif text, ") if isinstance(error, MotifSyntaxError) else error
                raise InputError(f"In the quota {text!r}: {problem}") from None
            is_counted = graph.mask_of(type_name, vertices_meeting(graph, type_name, pattern.conditions[role]))
            others = tuple(each for each in counts if each[0] != text)
            quotas.append(Quota(option, text, count, tuple(pattern.conditions[role]), is_counted, others))
    return tuple(quotas)


def _parsed(text: str, role: str) -> list[Condition]:
    with suppress(InputError):
        return parse_condition(text)
    scanner = Scanner(text)

    def refuse_edge() -> NoReturn:
        raise scanner.error(f"a quota is a condition on the attributes of {role} alone")

    parts = WhereParser(scanner, [role], (), refuse_edge).any_of()
    if scanner.here() < len(text):
        raise scanner.expected("AND or OR")
    return [part.condition for part in parts if isinstance(part, About)]
