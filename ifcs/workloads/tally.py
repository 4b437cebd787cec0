"""Each person's amount by a workload's measure, within any classes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ifcs.model.adjacency import IntArray, starts_of_runs
from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.workloads.contraction import Factor
from ifcs.workloads.facets import Classes, distinct_values, numbers_to_add
from ifcs.workloads.matches import Matches


class Tally(NamedTuple):
    """An entry for each person and combination of classes that has a match. Its amount is a ratio."""

    people: IntArray  # numbered within their type
    classes: IntArray  # (kinds of class, entries)
    numerators: NDArray[Any]
    denominators: NDArray[Any]  # 0 where there is nothing to average
    matches: NDArray[Any]
    missing: NDArray[Any]  # the matches whose value was passed over

    def take(self, entries: NDArray[Any] | slice) -> Tally:
        return Tally._make(each[..., entries] for each in self)

    def parts(self) -> Iterator[tuple[int, Tally]]:
        """Cut it by its first kind of class, in order."""
        ordered = self.take(np.argsort(self.classes[0], kind="stable"))
        starts = np.flatnonzero(starts_of_runs(ordered.classes[0])).tolist()
        for start, stop in zip(starts, [*starts[1:], None], strict=False):
            part = ordered.take(slice(start, stop))
            yield int(part.classes[0, 0]), part._replace(classes=part.classes[1:])


def tally(matches: Matches, by: Sequence[Classes], control: Control) -> Tally:
    request, pieces = matches.request, []
    function, subject = request.measure.function, request.measure.subject
    if subject is None:
        for table in matches.sums(by, None, control):
            pieces.append(_entries(table, len(by), table.weights[0], 1, table.weights[0], 0))
    elif function == "distinct":
        things = distinct_values(request, subject)
        counts_rows = things.codes is None and subject.name not in request.pattern.types
        copies = _rows_by_id(request.graph) if counts_rows else None
        tables = matches.sums([*by, things], None, control)
        pieces = [_distinct(table, things, copies) for table in tables if len(table)]
    else:
        numbers = numbers_to_add(request, subject)
        for table in matches.sums(by, (subject.name, request.column(subject).codes, numbers), control):
            count, total, *others = table.weights
            known = others[0] if others else count
            unit = known.astype(object) * numbers.unit if function == "avg" else numbers.unit
            pieces.append(_entries(table, len(by), total, unit, count, count - known))
    nothing = np.zeros(0, dtype=np.int64)
    pieces = pieces or [Tally(nothing, np.zeros((len(by), 0), dtype=np.int64), nothing, nothing, nothing, nothing)]
    return Tally._make(np.concatenate(each, axis=-1) for each in zip(*pieces, strict=True))


def _rows_by_id(graph: Graph) -> IntArray:
    """For each id that `EdgeRows` gives, how many equal rows have it."""
    table = graph.edge_table
    counts = np.zeros((table.rows(range(graph.vertex_count)).stop, 2), dtype=np.int64)
    counts[:, 0], counts[:, 1] = table.directed, table.undirected
    return counts.ravel()


def _entries(table: Factor, kinds: int, *figures: NDArray[Any] | int) -> Tally:
    people, *classes = table.columns.values()
    filled = (np.full(len(table), each) if isinstance(each, int) else each for each in figures)
    return Tally._make([people, np.array(classes[:kinds], dtype=np.int64).reshape(kinds, len(table)), *filled])


def _distinct(table: Factor, things: Classes, copies: IntArray | None) -> Tally:
    """The table has a row for each thing that a person meets, and its last column says which."""
    *owners, met = table.columns.values()
    starts, count = np.flatnonzero(starts_of_runs(*owners)), table.weights[0]
    is_known = met != len(things.keys) - 1
    sizes = is_known.astype(np.int64) if copies is None else copies[met]
    found, matches, missing = (np.add.reduceat(each, starts) for each in (sizes, count, count * ~is_known))
    return _entries(table.taken(starts), len(owners) - 1, found, 1, matches, missing)
