"""What every reader produces: named columns of text, whose rows can be pointed at in a message."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from itertools import chain

import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.tables.names import simplified

DIRECTION = "\0direction"  # a column of "directed" and "undirected", under a name that no file can have
TEXT = pa.large_string()
ROWS_IN_CHUNK = 5_000


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    columns: dict[str, pa.Array]
    header_place: str
    place: Callable[[int], str]
    fixed: Mapping[str, str] = field(default_factory=dict)  # the columns whose purpose the format itself settles
    given: Mapping[str, str] = field(default_factory=dict)  # what the format says of every row, by purpose
    heading: Mapping[str, str] = field(default_factory=dict)  # each column's first cell, if that may be data
    has_header: bool = True
    fault: str = ""  # an error message, raised only if the table is used

    @property
    def names(self) -> list[str]:
        return [name for name in self.columns if name != DIRECTION]

    @property
    def row_count(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    def column_named(self, name: str) -> str | None:
        alike = (each for each in self.names if simplified(each) == simplified(name))
        return name if name in self.names else next(alike, None)

    def where(self, kept: pa.Array) -> Table:
        if not kept.false_count:
            return self
        rows, columns = pc.indices_nonzero(kept), {name: each.filter(kept) for name, each in self.columns.items()}
        return replace(self, columns=columns, place=lambda row: self.place(rows[row].as_py()))

    def without_header(self) -> Table:
        """Return the table with its header as the first row of data, and numbered columns."""
        columns = {
            f"column {number}": pa.concat_arrays([text_column([self.heading[name]]), column])
            for number, (name, column) in enumerate(self.columns.items(), start=1)
        }

        def place(row: int) -> str:
            return self.place(row - 1) if row else f"{self.name}, {self.header_place}"

        return replace(self, columns=columns, place=place, has_header=False, fault="")


def text_column(values: Iterable[object]) -> pa.Array:
    return pa.array([each if type(each) is str and each.isascii() else cell_text(each) for each in values], TEXT)


def repeated(text: str, count: int) -> pa.Array:
    return pa.repeat(pa.scalar(text, TEXT), count)


def cell_text(value: object) -> str:
    """Convert a value to text. A whole float loses its '.0', and a list becomes values between bars."""
    if isinstance(value, str):
        return value if value.isascii() else value.encode(errors="replace").decode()
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    if isinstance(value, list):
        return "|".join(map(cell_text, value))
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None or value != value else str(value)


def table_of_cells(
    name: str, header: Sequence[str], cells: Sequence[pa.Array], header_place: str, place: Callable[[int], str]
) -> Table:
    """Trim the cells, and leave out blank rows and blank columns. `place` counts rows without the blank ones."""
    cells = [pc.utf8_trim_whitespace(column) for column in cells]
    has_text = [pc.not_equal(column, "") for column in cells]
    filled = reduce(pc.or_, has_text)
    columns: dict[str, pa.Array] = {}
    heading, taken, fault = {}, set(), ""
    for number, (cell, column, used) in enumerate(zip(header, cells, has_text, strict=True), start=1):
        title = " ".join(cell.split("\n")) or f"column {number}"
        if cell or used.true_count:
            while title.casefold() in taken:
                fault = fault or f"{name}, {header_place}: two columns are named '{title.lower()}'. Rename one."
                title = f"{title} ({number})"
            taken.add(title.casefold())
            columns[title], heading[title] = column.filter(filled) if filled.false_count else column, cell
    return Table(name, columns, header_place, place, heading=heading, fault=fault)


def stacked(tables: Sequence[Table]) -> Table:
    """Concatenate the tables' rows, with blanks where a table lacks a column."""
    first = tables[0]
    if len(tables) == 1:
        return first
    names = dict.fromkeys(first.column_named(name) or name for table in tables for name in table.names)

    def part(table: Table, name: str) -> pa.Array:
        return table.columns[found] if (found := table.column_named(name)) else repeated("", table.row_count)

    def place(row: int) -> str:
        for table in tables[:-1]:
            if row < table.row_count:
                return table.place(row)
            row -= table.row_count
        return tables[-1].place(row)

    columns = {name: pa.concat_arrays([part(table, name) for table in tables]) for name in names}
    return replace(first, columns=columns, place=place, heading={})


class Rows:
    """Rows of named values, packed into columns as they come, so that a large file is never held as objects."""

    def __init__(self, rows: Iterable[Mapping[str, object]] = ()) -> None:
        self._waiting: list[Mapping[str, object]] = []
        self._chunks: dict[str, list[pa.Array]] = {}
        self._packed = 0
        for row in rows:
            self.append(row)

    def append(self, row: Mapping[str, object]) -> None:
        self._waiting.append(row)
        if len(self._waiting) == ROWS_IN_CHUNK:
            self._pack()

    def table(self, name: str, noun: str, purposes: tuple[str, ...] = ()) -> Table:
        self._pack()
        columns = {title: repeated("", self._packed) for title in purposes}
        columns |= {title: pa.concat_arrays(chunks) for title, chunks in self._chunks.items()}
        fixed = dict(zip(purposes, purposes, strict=True))
        return Table(name, columns, f"each {noun}", lambda row: f"{name}, {noun} {row + 1}", fixed)

    def _pack(self) -> None:
        for title in dict.fromkeys(chain.from_iterable(self._waiting)):
            self._chunks.setdefault(title, [repeated("", self._packed)])
        for title, chunks in self._chunks.items():
            values = [row.get(title) for row in self._waiting]
            try:
                column = pa.array(values, TEXT).fill_null("")
            except (pa.ArrowException, UnicodeError):  # not all of them are plain text
                column = text_column(values)
            chunks.append(pc.utf8_trim_whitespace(column))
        self._packed, self._waiting = self._packed + len(self._waiting), []


def graph_tables(
    name: str, nodes: Rows | Iterable[Mapping[str, object]], edges: Rows | Iterable[Mapping[str, object]]
) -> list[Table]:
    """The tables of a format that lists vertices and edges with their attributes."""
    of_nodes, of_edges = (rows if isinstance(rows, Rows) else Rows(rows) for rows in (nodes, edges))
    return [of_nodes.table(name, "vertex", ("id",)), of_edges.table(name, "edge", ("source", "target"))]


def with_attributes(own: Mapping[str, object], attributes: Mapping[str, object]) -> dict[str, object]:
    """Add attributes to a row, renaming any that would overwrite its own id or ends."""
    if own.keys().isdisjoint(attributes):
        return {**own, **attributes}
    return dict(own) | {f"{name} (attribute)" if name in own else name: value for name, value in attributes.items()}


def table_of_lines(name: str, titles: tuple[str, ...], rows: Mapping[int, list[str]]) -> Table:
    """Build a table from `rows`, which are keyed by line number so that a message can name the line."""
    lines = list(rows)
    columns = {title: text_column(row[at] for row in rows.values()) for at, title in enumerate(titles)}
    fixed = {title: title for title in titles if title in ("id", "source", "target")}
    return Table(name, columns, "each line", lambda row: f"{name}, line {lines[row]}", fixed)
