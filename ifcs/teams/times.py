"""When people were active, where the data have dates or years."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import combinations

import numpy as np

from ifcs.model.adjacency import IntArray
from ifcs.model.attributes import Attribute, edge_attributes, vertex_attributes
from ifcs.model.column import MISSING, Ranking
from ifcs.model.graph import Graph
from ifcs.motif.text.printing import format_attribute, format_value, quote
from ifcs.system.caching import cached_property
from ifcs.wording import singular_of

Moment = date | int
Spans = dict[str, tuple[Moment, Moment]]  # by id, the first and the last
YEARS = range(1000, 2200)


@dataclass(frozen=True, eq=False)
class Clock:
    """An attribute that dates what people do: one of their edges to a type, or of that type itself."""

    graph: Graph
    who: str
    other: str
    attribute: Attribute

    @property
    def title(self) -> str:
        owner = singular_of(self.other) if self.attribute.type_name else f"{singular_of(self.other)} row"
        return f"{owner} {self.attribute.name}"

    @property
    def ranking(self) -> Ranking:
        return self.attribute.column.ranking(self.attribute.column.kind)

    def period(self, first: Moment, last: Moment) -> str:
        """The text with which `Graph.only` keeps these times, both included."""
        who, other = quote(self.who), quote(self.other)
        ends = f"(x:{other})" if self.attribute.type_name else f"(:{who})-[x]-(:{other})"
        name = format_attribute("x", self.attribute.name)
        return f"{ends} WHERE {name} >= {format_value(first)} AND {name} <= {format_value(last)}"

    def spans(self, ids: Collection[str]) -> Spans:
        """Of those who have any dated row."""
        graph, (people, ranks) = self.graph, self.rows
        wanted = np.flatnonzero(np.isin(people, [*map(graph.index, ids)]))
        order, values = wanted[np.argsort(ranks[wanted], kind="stable")], self.ranking.values
        spans: Spans = {}
        for person, rank in zip(graph.id_array[people[order]].tolist(), ranks[order], strict=True):
            spans[person] = spans[person][0] if person in spans else values[rank], values[rank]
        return spans

    @cached_property
    def rows(self) -> tuple[IntArray, IntArray]:
        """The person and the rank of the time, for each row that has one."""
        rows, _ = self.graph.edge_table.each_given_row()
        own, far = self.graph.vertices_of(self.who), self.graph.vertices_of(self.other)
        people, ends = np.concatenate([rows.sources, rows.targets]), np.concatenate([rows.targets, rows.sources])
        fits = (own.start <= people) & (people < own.stop) & (far.start <= ends) & (ends < far.stop)
        places = ends[fits] - far.start if self.attribute.type_name else np.tile(rows.stored, 2)[fits]
        ranks = self.ranking.ranks[places]
        return people[fits][ranks != MISSING], ranks[ranks != MISSING]


def clocks(graph: Graph, who: str, likeliest: Collection[str] = ()) -> Iterator[Clock]:
    """Those of the `likeliest` types come first."""
    beside = {target if source == who else source for source, target, _ in graph.schema if who in (source, target)}
    for other in sorted(beside, key=lambda name: (name not in likeliest, name)):
        # A date of a colleague, such as a birthday, says nothing of when the two worked.
        for attribute in (*edge_attributes(graph), *(vertex_attributes(graph, other) if other != who else ())):
            if _is_time(attribute) and len((clock := Clock(graph, who, other, attribute)).rows[0]):
                yield clock


def pairs_apart(spans: Spans) -> int:
    """How many pairs were never active at the same time."""
    return sum(one[1] < other[0] for one, other in combinations(sorted(spans.values()), 2))  # type: ignore[operator]


def _is_time(attribute: Attribute) -> bool:
    column = attribute.column
    if column.kind == "date":
        return not column.reading("date").is_unsure
    is_named = any(word in attribute.name.casefold() for word in ("year", "season"))
    return is_named and column.kind == "number" and all(each in YEARS for each in column.ranking("number").values)
