"""The workloads and splits that a graph's schema offers, so that nobody has to write their text."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import floor, log10
from typing import NamedTuple

import numpy as np

from ifcs.model.attributes import edge_attributes, vertex_attributes
from ifcs.model.column import Column
from ifcs.model.graph import Graph
from ifcs.motif.conditions import Condition, Test
from ifcs.motif.edge import MotifEdge
from ifcs.motif.pattern import Pattern
from ifcs.motif.text.printing import format_condition, quote
from ifcs.wording import plural_of, singular_of
from ifcs.workloads.facets import PERIODS, holds_numbers, holds_time, numbers_of
from ifcs.workloads.matches import Matches
from ifcs.workloads.request import Measure, Request, Subject
from ifcs.workloads.trend import FEW_SHARED, teams_of

WHO, ROW, OTHER = "a", "s", "t"
MOST_RELATIONS, MOST_PARTS = 4, 60
_PEOPLE = re.compile(
    r"(?<![a-z])(person|people|user|member|author|actor|player|employee|staff|worker|student|contributor|developer"
    r"|engineer|assignee|reviewer|owner|agent|volunteer)(?![a-z])",
    re.IGNORECASE,
)
_ARROWS = {"to": "-{}->", "from": "<-{}-", "with": "-{}-"}
_SIGNS = {"to": "→", "from": "←", "with": "↔"}


@dataclass(frozen=True)
class WorkChoice:
    """A workload of at most one edge. Two are the same choice whatever their conditions."""

    who: str
    other: str | None = None
    relations: tuple[str, ...] = ()
    way: str = "to"
    measure: Measure = field(default_factory=lambda: Measure("count"))
    conditions: Mapping[str, Sequence[Condition]] = field(default_factory=dict, compare=False)

    @classmethod
    def of(cls, request: Request) -> WorkChoice | None:
        pattern, measure = request.pattern, request.measure
        if len(pattern.edges) > 1 or pattern.comparisons or pattern.forbidden:
            return None
        names = dict.fromkeys(pattern.types, OTHER) | dict.fromkeys(request.edges, ROW) | {request.who: WHO}
        subject = measure.subject and Subject(names[measure.subject.name], measure.subject.attribute)
        edge = next(iter(pattern.edges), None)
        return replace(cls.along(pattern, request.who, edge), measure=Measure(measure.function, subject))

    @classmethod
    def along(cls, pattern: Pattern, who: str, edge: MotifEdge | None) -> WorkChoice:
        """Count the rows of one edge of a pattern, under the pattern's conditions on it and on its ends."""
        conditions = {WHO: pattern.conditions.get(who, ())}
        if edge is None:
            return cls(pattern.types[who], conditions=conditions)
        other = edge.target if edge.source == who else edge.source
        way = "with" if not edge.directed else "to" if edge.source == who else "from"
        conditions |= {ROW: edge.conditions, OTHER: pattern.conditions.get(other, ())}
        return cls(pattern.types[who], pattern.types[other], edge.relations, way, conditions=conditions)

    def arrow(self, way: str | None = None, name: str = "") -> str:
        names = "|".join(map(quote, self.relations))
        return _ARROWS[way or self.way].format(f"[{name}:{names}]" if names else name and f"[{name}]")

    @property
    def text(self) -> str:
        text = f"({WHO}:{quote(self.who)})"
        if self.other is not None:
            text += f"{self.arrow(name=ROW)}({OTHER}:{quote(self.other)})"
        asked = [format_condition(each, name, "AND") for name, some in self.conditions.items() for each in some]
        where = f" WHERE {' AND '.join(asked)}" if asked else ""
        return f"{text}{where} RETURN {WHO}, {self.measure}"

    @property
    def title(self) -> str:
        """'Total games · played_for → team'."""
        subject, function = self.measure.subject, self.measure.function
        what = "Count"
        if subject is not None:
            owner = {WHO: "own ", OTHER: f"{singular_of(str(self.other))} "}.get(subject.name, "")
            noun = f"{owner}{subject.attribute}" if subject.attribute else plural_of(str(self.other))
            what = f"{ {'sum': 'Total', 'avg': 'Average'}.get(function, 'Different') } {noun}"
            what += " values" if function == "distinct" and subject.attribute is not None else ""
        if self.other is None:
            return what
        return f"{what} · {' or '.join(self.relations) or self.who} {_SIGNS[self.way]} {self.other}"

    def keeping(self, old: WorkChoice | None) -> WorkChoice:
        """Take over those conditions of another choice that still apply."""
        if old is None or old.who != self.who:
            return self
        is_same = {WHO: True, OTHER: old.other == self.other}
        is_same[ROW] = is_same[OTHER] and old.relations == self.relations
        return replace(self, conditions={name: some for name, some in old.conditions.items() if is_same[name]})

    @property
    def pin(self) -> Test | None:
        """The condition that names one vertex at the edge's other end."""
        tests = (each for each in self.conditions.get(OTHER, ()) if isinstance(each, Test))
        return next((each for each in tests if each.attribute in ("id", "label") and each.operator == "="), None)

    def pinned(self, graph: Graph, vertex: int | None) -> WorkChoice:
        kept = [each for each in self.conditions.get(OTHER, ()) if each != self.pin]
        if vertex is not None:
            label = graph.labels[vertex]
            by_label = graph.labels.count(label) == 1 and "label" not in graph.attributes
            kept.append(Test("label", "=", (label,)) if by_label else Test("id", "=", (graph.ids[vertex],)))
        return replace(self, conditions={**self.conditions, OTHER: kept})


class Split(NamedTuple):
    by: str = ""
    every: str = ""


def likeliest_people(graph: Graph) -> str:
    """The largest type that is named like people, or else the first that points to anything."""
    sources = {source for source, *_ in graph.schema}
    named = [name for name in graph.types if _PEOPLE.search(singular_of(name))]
    return max(named, key=graph.types.__getitem__, default=min(graph.types, key=lambda name: name not in sources))


def choices_of(graph: Graph, who: str) -> list[WorkChoice]:
    """The likeliest first: those of the commonest edge, and of these the sums."""
    found = [each for base in edges_at(graph, who) for each in _measures(graph, base)]
    own = _amounts_of(graph, who, WHO)
    return found + [WorkChoice(who, measure=Measure(function, each)) for function in ("sum", "avg") for each in own]


def first_choice(graph: Graph, pattern: Pattern, who: str) -> WorkChoice | None:
    """The likeliest workload of a motif's vertex, along one of the motif's own edges if it can be."""
    offered = choices_of(graph, pattern.types[who])
    own = [WorkChoice.along(pattern, who, edge) for edge in pattern.edges if who in (edge.source, edge.target)]
    for choice in offered:
        for each in own:
            may_be_one = not each.relations or not choice.relations or each.relations == choice.relations
            if each.other == choice.other and may_be_one:
                return replace(each, relations=each.relations or choice.relations, measure=choice.measure)
    return next(iter(offered), None)


def splits_of(request: Request) -> dict[Split, str]:
    """Each with its title. Those by time come first, each at the width that suits it best."""
    graph, by_time, others = request.graph, dict[Split, str](), dict[Split, str]()
    for name in sorted(request.names, key=lambda each: each == request.who):
        kind = request.pattern.types.get(name)
        for attribute in edge_attributes(graph) if kind is None else vertex_attributes(graph, kind):
            subject, whole = Subject(name, attribute.name), attribute.column
            used = whole.take(Matches(request).rows_of(request.edges[name]).stored) if kind is None else whole
            title = attribute.name if kind is None else f"{singular_of(kind)} {attribute.name}"
            is_time = holds_time(whole)
            for every, words in _widths(used, whole, is_time):
                (by_time if is_time else others)[Split(str(subject), every)] = f"{title}{words}"
    teams = {Split(each): request.pattern.types[request.subject(each).name] for each in teams_of(request)}
    return by_time | teams | others


def first_split(request: Request) -> Split:
    """The split by time of the work itself, if it has one. A person's own date says nothing of change."""
    for split in splits_of(request):
        subject = request.subject(split.by)
        if subject.attribute and subject.name != request.who and holds_time(request.column(subject)):
            return split
    return Split()


def _widths(used: Column, whole: Column, is_time: bool) -> Iterator[tuple[str, str]]:
    if len(used.cells) < 2:
        return
    if whole.kind == "date":
        days = whole.ranking("date").values
        years = (days[-1] - days[0]).days / 365
        best = "year" if years > 4 else "quarter" if years > 2 else "month" if years > 0.3 else "week"
        yield from ((each, f", by {each}") for each in dict.fromkeys([best, *PERIODS]))
    elif whole.kind == "number" and len(used.cells) > (MOST_PARTS if is_time else MOST_PARTS // 4):
        values = whole.ranking("number").values
        width = 10 if is_time else 10 ** floor(log10(float(values[-1] - values[0]) / 2 or 1))
        yield f"{width:g}", ", by decade" if is_time else f", in steps of {width:g}"
        if is_time:
            yield "", ""
    elif len(used.cells) <= MOST_PARTS:
        yield "", ""


def edges_at(graph: Graph, who: str) -> list[WorkChoice]:
    """One choice for each kind of edge. Where many relations join the same two types, they are taken together."""
    counts: dict[tuple[str, str], Counter[str | None]] = {}
    is_undirected = not np.any(graph.edge_table.directed)
    for (source, target, relation), count in graph.schema.items():
        for own, other, way in ((source, target, "to"), (target, source, "from")):
            if own == who:
                counts.setdefault((other, "with" if is_undirected else way), Counter())[relation] += count
    found = Counter[WorkChoice]()
    for (other, way), by_relation in counts.items():
        if len(by_relation) > 1 or None in by_relation:
            found[WorkChoice(who, other, (), way)] = by_relation.total()
        for relation, count in by_relation.items() if len(by_relation) <= MOST_RELATIONS else ():
            if relation is not None:
                found[WorkChoice(who, other, (relation,), way)] = count
    return [choice for choice, _ in found.most_common()]


def _measures(graph: Graph, base: WorkChoice) -> list[WorkChoice]:
    request = Request.of(graph, base.text)
    matches = Matches(request)
    rows = matches.rows_of(request.edges[ROW])
    columns = {name: each for name, each in graph.edge_table.columns.items() if each.present[rows.stored].any()}
    amounts = [Subject(ROW, name) for name, each in columns.items() if _is_amount(each)]
    sums, counts = [Measure("sum", each) for each in amounts], [Measure("count")]
    is_shared = matches.shares_far_end(FEW_SHARED)
    if has_repeats := matches.repeats_a_pair():
        # Where each thing is one person's, as a commit is, its rows only repeat it.
        counts.insert(is_shared, Measure("distinct", Subject(OTHER)))
    things = [name for name, each in columns.items() if Subject(ROW, name) not in amounts and len(each.cells) > 2]
    measures = [*(counts + sums if has_repeats and not is_shared else sums + counts)]
    measures += [Measure("distinct", Subject(ROW, name)) for name in things]
    # Repeated rows would add a vertex's number again and again.
    measures += [] if has_repeats else [Measure("sum", each) for each in _amounts_of(graph, str(base.other), OTHER)]
    measures += [Measure("avg", each) for each in amounts]
    return [replace(base, measure=each) for each in measures]


def _amounts_of(graph: Graph, type_name: str, name: str) -> list[Subject]:
    return [Subject(name, each.name) for each in vertex_attributes(graph, type_name) if _is_amount(each.column)]


def _is_amount(column: Column) -> bool:
    """A year is no amount, and nor is what is mostly negative, such as a longitude."""
    if not holds_numbers(column) or holds_time(column):
        return False
    return bool(2 * np.count_nonzero(numbers_of(column).numerators < 0) < len(column.cells))
