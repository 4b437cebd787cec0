"""What the editor offers for making a condition: each attribute's histogram, or its values with their counts."""

from bisect import bisect_left
from collections.abc import Iterable
from datetime import date, timedelta
from itertools import pairwise
from math import floor, log10
from typing import Any, NotRequired, TypedDict

import numpy as np

from ifcs.analysis.lookup import find_vertices
from ifcs.model.adjacency import IntArray
from ifcs.model.attributes import Attribute, edge_attributes, vertex_attributes
from ifcs.model.column import MISSING
from ifcs.model.graph import Graph
from ifcs.model.values import Kind
from ifcs.motif.text.printing import format_attribute, format_value

MOST_BINS = 24
MOST_VALUES = 60
LARGEST_DRAWN = 1e300


class Bin(TypedDict):
    """Both ends are inside it, and are written as a number or as year-month-day."""

    low: str
    high: str
    count: int


class Choice(TypedDict):
    title: str
    literal: str  # as motif text writes it
    count: NotRequired[int]
    attribute: NotRequired[str]  # of a vertex found by name: the one to compare with `literal`


class Offer(TypedDict):
    name: str
    written: str  # as a condition writes it
    kind: Kind
    note: str
    bins: list[Bin]
    values: list[Choice]
    distinct: int


class Catalogue:
    """Each offer is made when it is first asked for."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._offers: dict[tuple[str, ...], list[Offer]] = {}

    def of_type(self, type_name: str) -> list[Offer]:
        if (type_name,) not in self._offers:
            self._offers[type_name,] = _offers(*self._owner([type_name]))
        return self._offers[type_name,]

    def of_edges(self, one: str, other: str) -> list[Offer]:
        """Between two types, in either direction."""
        key = tuple(sorted((one, other)))
        if key not in self._offers:
            self._offers[key] = _offers(*self._owner(list(key)))
        return self._offers[key]

    def values_like(self, types: list[str], name: str, text: str) -> list[Choice]:
        """`types` has one entry for an attribute of vertices, and two for one of edges."""
        attributes, rows = self._owner(types)
        return [choice for each in attributes if each.name == name for choice in _values(each, rows, text)]

    def vertices_like(self, type_name: str, text: str) -> list[Choice]:
        """Each is pinned by its label, or by its id if the label is not its own."""
        graph, run = self._graph, self._graph.vertices_of(type_name)
        labels, choices = graph.labels[run.start : run.stop], []
        for vertex in find_vertices(graph, text, type_name, MOST_VALUES):
            label, vertex_id = graph.labels[vertex], graph.ids[vertex]
            if labels.count(label) == 1 and "label" not in graph.attributes:
                choices.append(Choice(title=label, attribute="label", literal=format_value(label)))
            else:
                choices.append(Choice(title=f"{label} ({vertex_id})", attribute="id", literal=format_value(vertex_id)))
        return choices

    def _owner(self, types: list[str]) -> tuple[list[Attribute], IntArray | slice]:
        graph = self._graph
        if not set(types) <= set(graph.types) or (len(types) > 1 and not graph.edge_table.columns):
            return [], slice(None)
        if len(types) == 1:
            return vertex_attributes(graph, types[0]), slice(None)
        sources, targets, _ = graph.edge_table.as_rows()
        runs = [graph.vertices_of(name) for name in types]
        inside = [[(ends >= run.start) & (ends < run.stop) for run in runs] for ends in (sources, targets)]
        return edge_attributes(graph), np.flatnonzero(inside[0][0] & inside[1][1] | inside[0][1] & inside[1][0])


def _offers(attributes: Iterable[Attribute], rows: IntArray | slice) -> list[Offer]:
    offers = []
    for each in attributes:
        kind, (values, counts) = each.column.kind, _tally(each, rows)
        has_order = kind in ("number", "date")
        if values:
            offers.append(
                Offer(
                    name=each.name,
                    written=format_attribute("", each.name),
                    kind=kind,
                    note=" ".join(each.column.remarks(kind)),
                    bins=_bins(values, counts) if has_order else [],
                    values=[] if has_order else _values(each, rows, ""),
                    distinct=len(values),
                )
            )
    return offers


def _tally(attribute: Attribute, rows: IntArray | slice) -> tuple[list[Any], IntArray]:
    """The values in these rows, rising, and how often each occurs."""
    ranking = attribute.column.ranking(attribute.column.kind)
    ranks = ranking.ranks[rows]
    counts = np.bincount(ranks[ranks != MISSING], minlength=len(ranking.values))
    used = [
        at
        for at in np.flatnonzero(counts).tolist()
        if not isinstance(ranking.values[at], float) or abs(ranking.values[at]) < LARGEST_DRAWN
    ]
    return [ranking.values[at] for at in used], counts[used]


def _values(attribute: Attribute, rows: IntArray | slice, text: str) -> list[Choice]:
    """The commonest that have `text` in them."""
    (values, counts), wanted = _tally(attribute, rows), text.strip().casefold()
    places = [at for at in np.argsort(-counts, kind="stable").tolist() if wanted in str(values[at]).casefold()]
    return [
        Choice(
            title=values[at] if isinstance(values[at], str) else format_value(values[at]),
            literal=format_value(values[at]),
            count=int(counts[at]),
        )
        for at in places[:MOST_VALUES]
    ]


def _bins(values: list[Any], counts: IntArray) -> list[Bin]:
    """Between round numbers, so that a click gives a bound such as 1990."""
    spans = _date_spans(values[0], values[-1]) if isinstance(values[0], date) else _number_spans(values)
    before = np.concatenate([[0], np.cumsum(counts)])
    firsts = [0, *(bisect_left(values, low) for low, _ in spans[1:]), len(values)]
    return [
        Bin(low=str(low), high=str(high), count=int(before[firsts[at + 1]] - before[firsts[at]]))
        for at, (low, high) in enumerate(spans)
    ]


def _round_step(span: float, least: float) -> float:
    power = 10.0 ** floor(log10(max(span / MOST_BINS, least)))
    return next(step for times in (1, 2, 5, 10) if (step := times * power) * MOST_BINS >= span)


def _number_spans(values: list[Any]) -> list[tuple[Any, Any]]:
    low, high = values[0], values[-1]
    if all(value == int(value) for value in values):
        width = round(_round_step(high - low, 1))
        return [(start, start + width - 1) for start in range(int(low) // width * width, int(high) + 1, width)]
    step = _round_step(high - low, max(abs(low), abs(high)) * 1e-9)
    edges = [float(f"{at * step:.12g}") for at in range(floor(low / step), floor(high / step) + 2)]
    return list(pairwise(edges))


def _date_spans(first: date, last: date) -> list[tuple[date, date]]:
    days, months = (last - first).days, 12 * (last.year - first.year) + last.month - first.month
    if months < 3:
        starts = [first + timedelta(at) for at in range(0, days + 1, 1 if days <= MOST_BINS else 7)]
    else:
        step = next((each for each in (1, 3, 6) if months <= each * MOST_BINS), 0) or 12 * round(
            _round_step(months / 12, 1)
        )
        numbers = range((12 * first.year + first.month - 1) // step * step, 12 * last.year + last.month, step)
        starts = [date(max(number // 12, 1), number % 12 + 1, 1) for number in numbers]
    return list(zip(starts, [*(start - timedelta(1) for start in starts[1:]), last], strict=True))
