"""What the editor offers for making a condition: each attribute's histogram, or its values with their counts."""

from bisect import bisect_left
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NotRequired, TypedDict

import numpy as np

from ifcs.analysis.lookup import find_vertices, folded, matching
from ifcs.analysis.ranges import is_ordinary, round_ranges
from ifcs.model.adjacency import IntArray
from ifcs.model.attributes import Attribute, edge_attributes, vertex_attributes
from ifcs.model.column import MISSING
from ifcs.model.graph import Graph
from ifcs.model.values import Kind
from ifcs.motif.text.printing import format_attribute, format_value

if TYPE_CHECKING:
    from ifcs.motif.sketch import Sketch  # every command would wait for pydantic

MOST_VALUES = 60


class Bin(TypedDict):
    """Both ends are inside it, and are written as a number or as year-month-day."""

    low: str
    high: str
    count: int


class OfferedValue(TypedDict):
    title: str
    literal: str  # as motif text writes it
    count: NotRequired[int]
    attribute: NotRequired[str]  # of a vertex found by name: the one to compare with `literal`


class AttributeOffer(TypedDict):
    name: str
    written: str  # as a condition writes it
    kind: Kind
    note: str
    bins: list[Bin]
    values: list[OfferedValue]
    distinct: int


class Catalogue:
    """Each offer is made when it is first asked for."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._offers: dict[tuple[str, ...], list[AttributeOffer]] = {}

    def for_editor(self, sketch: "Sketch", asked: dict[str, Any] | None) -> dict[str, Any]:
        """The attributes of the types and edges that are drawn, and what fits the name or value last `asked` for."""
        types, found = sketch.types, []
        pairs = dict.fromkeys((types[edge.source], types[edge.target]) for edge in sketch.edges)
        owners = [{"types": [name], "offers": self.offers(name)} for name in dict.fromkeys(types.values())]
        owners += [{"types": sorted(pair), "offers": self.offers(*pair)} for pair in pairs]
        if asked and asked["attribute"] is not None:
            found = self.values_like(asked["types"], asked["attribute"], asked["text"])
        elif asked and asked["types"][0] in self._graph.types:
            found = self.vertices_like(asked["types"][0], asked["text"])
        return {"owners": owners, "asked": asked, "found": found}

    def offers(self, *types: str) -> list[AttributeOffer]:
        """Those of one type's vertices, or of the edges between two types in either direction."""
        key = tuple(sorted(types))
        if key not in self._offers:
            self._offers[key] = _offers(*self._owner(list(key)))
        return self._offers[key]

    def values_like(self, types: list[str], name: str, text: str) -> list[OfferedValue]:
        """`types` has one entry for an attribute of vertices, and two for one of edges."""
        attributes, rows = self._owner(types)
        return [choice for each in attributes if each.name == name for choice in _values(each, rows, text)]

    def vertices_like(self, type_name: str, text: str) -> list[OfferedValue]:
        """Each is pinned by its label, or by its id if the label is not its own."""
        graph, run = self._graph, self._graph.vertices_of(type_name)
        labels, choices = graph.labels[run.start : run.stop], []
        for vertex in find_vertices(graph, text, type_name).places[:MOST_VALUES]:
            label, vertex_id = graph.labels[vertex], graph.ids[vertex]
            is_own = labels.count(label) == 1 and "label" not in graph.attributes
            title, attribute, value = (label, "label", label) if is_own else (f"{label} ({vertex_id})", "id", vertex_id)
            choices.append(OfferedValue(title=title, attribute=attribute, literal=format_value(value)))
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


def _offers(attributes: Iterable[Attribute], rows: IntArray | slice) -> list[AttributeOffer]:
    offers = []
    for each in attributes:
        kind, (values, counts) = each.column.kind, _tally(each, rows)
        has_order = kind in ("number", "date")
        if values:
            offers.append(
                AttributeOffer(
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
    used = [at for at in np.flatnonzero(counts).tolist() if is_ordinary(ranking.values[at])]
    return [ranking.values[at] for at in used], counts[used]


def _values(attribute: Attribute, rows: IntArray | slice, text: str) -> list[OfferedValue]:
    """List the commonest values, or those that match `text`."""
    values, counts = _tally(attribute, rows)
    places = np.argsort(-counts, kind="stable").tolist()
    if text.strip():
        places = [places[at] for at in matching([folded(str(values[at])) for at in places], text).places]
    return [
        OfferedValue(
            title=values[at] if isinstance(values[at], str) else format_value(values[at]),
            literal=format_value(values[at]),
            count=int(counts[at]),
        )
        for at in places[:MOST_VALUES]
    ]


def _bins(values: list[Any], counts: IntArray) -> list[Bin]:
    """Between round numbers, so that a click gives a bound such as 1990."""
    spans = round_ranges(values)
    before = np.concatenate([[0], np.cumsum(counts)])
    firsts = [0, *(bisect_left(values, low) for low, _ in spans[1:]), len(values)]
    return [
        Bin(low=str(low), high=str(high), count=int(before[firsts[at + 1]] - before[firsts[at]]))
        for at, (low, high) in enumerate(spans)
    ]
