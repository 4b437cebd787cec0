"""Rows under a header, the values of vertices' attributes to put in them, and their text as CSV."""

import csv
from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from math import isfinite
from types import SimpleNamespace
from typing import Any, NamedTuple

from ifcs.formats.writers.names import Names
from ifcs.model.column import MISSING, Column
from ifcs.model.values import as_text


class OutputTable(NamedTuple):
    header: Sequence[str]
    rows: Iterable[Sequence[Any]]


def plain_amount(amount: int | Fraction) -> int | float:
    return int(amount) if amount.denominator == 1 else float(amount)


def attribute_columns(
    names: Names, type_name: str, vertices: Sequence[str], taken: Collection[str] = ()
) -> dict[str, list[Any]]:
    """The values of each attribute that may be shown, for some vertices of one type, with None where one is missing.

    An attribute whose name is `taken` gains " (attribute)", as it does in `Graph.to_networkx`.
    """
    graph, own, columns = names.graph, names.attributes(type_name), {}
    places = [graph.index(each) - graph.vertices_of(type_name).start for each in vertices] if own else []
    for name, column in own.items():
        title, cells = name, _typed_cells(column)
        while title in taken or (title != name and title in own):
            title += " (attribute)"
        columns[title] = [None if code == MISSING else cells[code] for code in column.codes[places].tolist()]
    return columns


def with_attributes(table: OutputTable, names: Names, type_name: str, vertices: Sequence[str]) -> OutputTable:
    """Add the attributes of the vertex that each row is about."""
    columns = attribute_columns(names, type_name, vertices, table.header)
    rows = ([*row, *more] for row, *more in zip(table.rows, *columns.values(), strict=True))
    return OutputTable([*table.header, *columns], rows)


def _typed_cells(column: Column) -> Sequence[Any]:
    """Numbers or truth values if every cell is written as one would be. So +4930, 2E3 and 1.10 stay text."""
    texts, reading = [as_text(cell) for cell in column.cells], column.reading(column.kind)
    if column.kind == "boolean" and all(str(cell).lower() in ("true", "false") for cell in column.cells):
        return reading.values
    if column.kind == "number" and None not in reading.values and not reading.remark:
        values = [each if isinstance(each, int) else float(each) for each in reading.values]
        if all(map(_is_written_so, values, column.cells)):
            return values
    return texts


def _is_written_so(value: float, cell: object) -> bool:
    if isinstance(cell, str):
        return cell in (str(value), f"{value}.0")
    return (isinstance(value, int) or isfinite(value)) and Fraction(str(cell)) == Fraction(str(value))


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """End each row with a line feed, and quote every cell that holds a line end of either kind."""
    lines: list[str] = []
    # Some versions of Python quote only the characters of the line terminator, so it has to hold both.
    csv.writer(SimpleNamespace(write=lines.append), lineterminator="\r\n").writerows(rows)
    return "".join(f"{line[:-2]}\n" for line in lines)
