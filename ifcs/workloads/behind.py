"""The rows behind one person's amount."""

from typing import Any, NamedTuple

import numpy as np

from ifcs.model.adjacency import IntArray
from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.motif.edge import MotifEdge
from ifcs.workloads.facets import Amount, Classes, exact
from ifcs.workloads.request import Request
from ifcs.workloads.result import Workload
from ifcs.workloads.tally import tally

MOST_ROWS = 1000


class Behind(NamedTuple):
    """A table of the largest contributions, out of `lines`. For a count or a sum, `amounts` add up to the person's."""

    columns: list[tuple[str, list[Any]]]
    amounts: list[Amount | None]
    lines: int
    title: str  # of the amounts


def rows_behind(whole: Workload, person: str, control: Control) -> Behind:
    """List the rows of the measured edge, or else of one at the measured vertex, that the person's matches use."""
    request, graph = whole._request, whole.graph
    subject = request.measure.subject
    measured = request.who if subject is None else subject.name
    at_hand = [edge for edge in request.pattern.edges if measured in (edge.name, edge.source, edge.target)]
    edge = min(at_hand, key=lambda each: request.who not in (each.source, each.target), default=None)
    place = graph.index(person) - graph.vertices_of(request.who_type).start
    matches = whole._matches.within(Classes(request.who), place)
    ends = [] if edge is None else [name for name in (edge.source, edge.target) if name != request.who]
    found = tally(matches, [Classes(name) for name in (*ends, *([edge.name] if edge else []))], control)
    if request.measure.function == "distinct":  # distinct things do not add up, so their matches are given
        found = found._replace(numerators=found.matches)
    rough = (found.numerators / np.maximum(found.denominators, 1)).astype(np.float64)
    top = found.take(np.argsort(-rough, kind="stable")[:MOST_ROWS])
    columns: list[tuple[str, list[Any]]] = []
    for name, places in zip(ends, top.classes, strict=False):
        columns += _of_vertices(request, name, places)
    columns += _of_rows(graph, edge, top.classes[-1] // 2) if edge else _of_vertices(request, request.who, top.people)
    title = {"sum": "Adds", "avg": "Average"}.get(request.measure.function, "Matches")
    pairs = zip(top.numerators.tolist(), top.denominators.tolist(), strict=True)
    return Behind(columns, [exact(*pair) if pair[1] else None for pair in pairs], len(found.people), title)


def _of_vertices(request: Request, name: str, places: IntArray) -> list[tuple[str, list[Any]]]:
    graph, kind = request.graph, request.pattern.types[name]
    vertices = (places + graph.vertices_of(kind).start).tolist()
    columns = [(kind, [graph.labels[each] for each in vertices])]
    if (subject := request.measure.subject) and subject.name == name and subject.attribute not in (None, "label"):
        columns.append((str(subject.attribute), request.column(subject).take(places).tolist()))
    return columns


def _of_rows(graph: Graph, edge: MotifEdge, stored: IntArray) -> list[tuple[str, list[Any]]]:
    columns = [(name, column.take(stored).tolist()) for name, column in graph.edge_table.columns.items()]
    if len(edge.relations) != 1 and (codes := graph.edge_table.codes_of(stored)) is not None:
        columns.insert(0, ("relation", [*map([*graph.relations, None].__getitem__, codes.tolist())]))
    return [(name, cells) for name, cells in columns if any(cell is not None for cell in cells)]
