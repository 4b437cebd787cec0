"""What every reader produces: named columns of text, whose rows can be pointed at in a message."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from itertools import chain, product
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.mapping import Same, TableRules
from ifcs.formats.tables.arrays import BLANK, first_true, pooled, repeated, take, text_column, to_arrow
from ifcs.formats.tables.names import COLUMN_NAMES, KEYS, key_of, simplified
from ifcs.model.errors import InputError
from ifcs.system.caching import cached_property

DIRECTION = "\0direction"  # a column of "directed" and "undirected", under a name that no file can have
ROWS_IN_CHUNK = 5_000
MOST_BLANK_CELLS = 40_000_000  # in a table that has little else; more would fill the memory


class RowsLeftOut(NamedTuple):
    reason: str  # which follows "3 rows"
    rows: int
    first: str  # its place


@dataclass(frozen=True)
class Declared:
    """What a database or a repository says of one of its tables. It outranks any guess."""

    key: str | None = None
    references: Mapping[str, str] = field(default_factory=dict)  # for each foreign key, the table that it points to
    rules: TableRules | None = None
    same: tuple[Same, ...] = ()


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
    repeats: Mapping[str, str] = field(default_factory=dict)  # columns that had an earlier one's name, with that name
    part: str = ""  # which of its file's tables it is, where `name` does not say
    left_out: tuple[RowsLeftOut, ...] = ()
    declared: Declared | None = None
    uncalculated: tuple[str, ...] = ()  # the columns with formulas that have no value

    @property
    def title(self) -> str:
        """What a mapping calls it."""
        return f"{self.name}, {self.part}" if self.part else self.name

    @property
    def names(self) -> list[str]:
        return [name for name in self.columns if name != DIRECTION]

    @property
    def row_count(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    @cached_property
    def is_typed_in(self) -> bool:
        """Whether its cells are names as people write them, and not the ids of a graph or a database."""
        has_ends = self.keyed_ends() or (self.column_named("source") and self.column_named("target"))
        has_types = self.column_named("id") and self.column_named("type") and self.names[0].casefold() == "id"
        return not (self.fixed or self.declared or self.part or has_ends or has_types)

    def with_column(self, name: str, cells: pa.Array) -> Table:
        return replace(self, columns=self.columns | {name: cells})

    def column_named(self, name: str) -> str | None:
        if name in self.columns:
            return name
        return next((each for each in self.names if simplified(each) == simplified(name)), None)

    def column_for(self, purpose: str, without: Sequence[str] = ()) -> str | None:
        """Find the column for `purpose` by name: the format's own key, or else the one with the likeliest name."""
        free = [name for name in self.names if name not in without]
        keys = (name for key in KEYS.get(purpose, ()) for name in free if key_of(name) == key)
        alike = ([name for name in free if simplified(name) == word] for word in COLUMN_NAMES[purpose])
        return next(chain(keys, *(sorted(names, key=lambda name: name != simplified(name)) for names in alike)), None)

    def keyed_ends(self) -> tuple[str, str] | None:
        """The source and target columns, if the format itself marks them, as Neo4j's :START_ID does."""
        if "source" in self.fixed:
            return self.fixed["source"], self.fixed["target"]
        sources, targets = ([name for name in self.names if key_of(name) in KEYS[end]] for end in ("source", "target"))
        return next(product(sources, targets), None)

    def repeat_error(self, name: str = "") -> InputError:
        name = name or next(iter(self.repeats.values()))
        return InputError(f"{self.name}, {self.header_place}: two columns are named '{name.lower()}'. Rename one.")

    def without(self, unwanted: pa.Array, reason: str) -> Table:
        """Leave out some rows, and count them."""
        if not unwanted.true_count:
            return self
        entry = RowsLeftOut(reason, unwanted.true_count, self.place(first_true(unwanted)))
        return replace(self.where(pc.invert(unwanted)), left_out=(*self.left_out, entry))

    def without_rows(self, rows: Sequence[int], reason: str) -> Table:
        return self.without(to_arrow(np.isin(np.arange(self.row_count), rows)), reason)

    def where(self, kept: pa.Array) -> Table:
        if not kept.false_count:
            return self
        rows, columns = pc.indices_nonzero(kept), {name: each.filter(kept) for name, each in self.columns.items()}
        return replace(self, columns=columns, place=lambda row: self.place(rows[row].as_py()))

    def without_header(self) -> Table:
        """Return the table with its header as the first row of data, and numbered columns."""
        whole = (pooled([text_column([self.heading[name]]), column]) for name, column in self.columns.items())
        columns = {f"column {number}": column for number, column in enumerate(whole, start=1)}

        def place(row: int) -> str:
            return self.place(row - 1) if row else f"{self.name}, {self.header_place}"

        return replace(self, columns=columns, place=place, has_header=False, repeats={})


def stored_column(values: Sequence[object]) -> pa.Array:
    """Convert typed values. Beside the text 2,5, the number 1.125 gains a zero, so that it cannot pass for 1125."""
    column = text_column(values)
    if not pc.match_substring(column, ",").true_count:
        return column
    padded = pc.replace_substring_regex(column, r"^(-?\d{1,3}\.\d{3})$", r"\10")
    return pc.if_else(to_arrow(np.array([isinstance(each, float) for each in values])), padded, column)


def table_of_cells(
    name: str, header: Sequence[str], cells: Sequence[pa.Array], header_place: str, place: Callable[[int], str]
) -> Table:
    """Trim the cells, and leave out blank rows and blank columns. `place` counts rows without the blank ones."""
    cells = [pc.utf8_trim_whitespace(column) for column in cells]
    has_text = [pc.not_equal(column, BLANK) for column in cells]
    filled = reduce(pc.or_, has_text)
    columns: dict[str, pa.Array] = {}
    heading, taken, repeats = {}, dict[str, str](), dict[str, str]()
    for number, (cell, column, used) in enumerate(zip(header, cells, has_text, strict=True), start=1):
        title = " ".join(cell.split("\n")) or f"column {number}"
        if cell or used.true_count:
            first = taken.get(title.casefold())
            while title.casefold() in taken:
                title = f"{title} ({number})"
            taken[title.casefold()] = title
            repeats |= {title: first} if first else {}
            columns[title], heading[title] = column.filter(filled) if filled.false_count else column, cell
    return Table(name, columns, header_place, place, heading=heading, repeats=repeats)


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

    names |= dict.fromkeys(first.columns.keys() & {DIRECTION})
    columns = {name: pooled(part(table, name) for table in tables) for name in names}
    left_out = tuple(entry for table in tables for entry in table.left_out)
    uncalculated = tuple(name for table in tables for name in table.uncalculated)
    return replace(first, columns=columns, place=place, heading={}, left_out=left_out, uncalculated=uncalculated)


class Rows:
    """Rows of named values, packed into columns as they come, so that a large file is never held as objects."""

    def __init__(self, rows: Iterable[Mapping[str, object]] = ()) -> None:
        self._waiting: list[Mapping[str, object]] = []
        self._chunks: dict[str, list[pa.Array]] = {}
        self._packed = self._filled = 0
        for row in rows:
            self.append(row)

    def append(self, row: Mapping[str, object]) -> None:
        self._waiting.append(row)
        if len(self._waiting) == ROWS_IN_CHUNK:
            self._pack()

    def table(self, name: str, noun: str, purposes: tuple[str, ...] = ()) -> Table:
        self._pack()
        part = {"vertex": "vertices", "edge": "edges"}.get(noun, "")
        columns = {title: repeated("", self._packed) for title in purposes}
        columns |= {title: pa.concat_arrays(self._chunks.pop(title)) for title in list(self._chunks)}
        fixed = dict(zip(purposes, purposes, strict=True))
        return Table(name, columns, f"each {noun}", lambda row: f"{name}, {noun} {row + 1}", fixed, part=part)

    def _pack(self) -> None:
        rows, counts = self._waiting, Counter(chain.from_iterable(self._waiting))
        earlier, blank = repeated("", self._packed * bool(counts.keys() - self._chunks.keys())), repeated("", len(rows))
        self._chunks |= {title: [earlier] for title in counts if title not in self._chunks}
        self._filled += counts.total()
        width, height = len(self._chunks), self._packed + len(rows)
        if width * height > MOST_BLANK_CELLS + 10 * self._filled:
            raise InputError(
                f"The file has {width:,} columns or attributes for {height:,} rows, nearly all blank, which is beyond"
                f" the limit of {MOST_BLANK_CELLS:,} blank cells. Give each type a table of its own."
            )
        # Where each type has attributes of its own, most columns are in few rows, and only those are visited.
        rare: dict[str, list[int]] = {title: [] for title, count in counts.items() if 20 * count < len(rows)}
        for at, row in enumerate(rows if rare else ()):
            for title in rare.keys() & row.keys():
                rare[title].append(at)
        for title, chunks in self._chunks.items():
            if places := rare.get(title):
                codes = np.zeros(len(rows), dtype=np.int32)
                codes[places] = range(1, len(places) + 1)
                chunks.append(take(_trimmed([None, *(rows[at][title] for at in places)]), codes))
            else:
                chunks.append(_trimmed([row.get(title) for row in rows]) if title in counts else blank)
        self._packed, self._waiting = height, []


def _trimmed(values: list[object]) -> pa.Array:
    return pc.utf8_trim_whitespace(text_column(values))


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
