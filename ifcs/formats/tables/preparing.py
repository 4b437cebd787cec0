"""Prepare the readers' tables to be classified: join their parts, settle their headers and blank missing values."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.options import ImportOptions
from ifcs.formats.tables.ends import keyed_pair, usual_pairs
from ifcs.formats.tables.headers import is_clearly_headed, starts_with_data
from ifcs.formats.tables.names import COLUMN_NAMES, KEYS, key_of
from ifcs.formats.tables.table import TEXT, Table, stacked
from ifcs.model.errors import listing, unknown_name

DATABASE_NULL = "\\N"


def prepared(tables: Sequence[Table], options: ImportOptions, notes: list[str]) -> list[Table]:
    every = dict.fromkeys(table.name for table in tables)
    for name in options.tables:
        if name not in every:
            raise unknown_name(f"There is no table '{name}'.", name, every)
    parts: dict[tuple[object, ...], list[Table]] = {}
    for table in _with_headers_settled(tables, options, notes):
        is_part = not table.fixed  # of a folder that Spark or pyarrow wrote, whose files all go by its name
        parts.setdefault((table.name, frozenset(table.names) if is_part else table), []).append(table)
    return [part for same in parts.values() for part in _apart(_blanked(stacked(same), options))]


def wanted_names(options: ImportOptions) -> list[str]:
    """The column names that the user has mentioned, which help to find a header."""
    said = [
        value
        for each in (options.columns, *options.tables.values())
        for key, value in each.items()
        if key in COLUMN_NAMES
    ]
    return [name for name in (*said, *(each.partition("=")[0] for each in options.records)) if name]


def named_column(table: Table, purpose: str, without: Sequence[str] = ()) -> str | None:
    """Find the column for `purpose` by name: the format's own key, or else the one with the likeliest name."""
    free = [name for name in table.names if name not in without]
    keys = (name for key in KEYS.get(purpose, ()) for name in free if key_of(name) == key)
    rest = replace(table, columns={name: table.columns[name] for name in free})
    return next(keys, None) or next(filter(None, map(rest.column_named, COLUMN_NAMES[purpose])), None)


def _with_headers_settled(tables: Sequence[Table], options: ImportOptions, notes: list[str]) -> Iterator[Table]:
    wanted, guessed = wanted_names(options), []
    sure = [table for table in tables if is_clearly_headed(table, wanted)]
    ids = [table.columns[name] for table in sure for name in _vertex_columns(table)]
    for table in tables:
        has_header = options.settings_of(table.name)["header"]
        if has_header is None:
            has_header = table in sure or not starts_with_data(table, ids)
            guessed += [] if has_header else [table.name]
        yield table.without_header() if table.heading and not has_header else table
    if guessed:
        mend = options.mend("header", True) if len(tables) == 1 else options.mend_table(guessed[0], header=True)
        notes.append(f"The first row of {listing(guessed)} was read as data. If it is a header, use {mend}.")


def _vertex_columns(table: Table) -> Sequence[str]:
    return next(iter(usual_pairs(table)), None) or [*filter(None, [named_column(table, "id")])]


def _blanked(table: Table, options: ImportOptions) -> Table:
    def blanked(column: pa.Array) -> pa.Array:
        for value in (*options.missing, *(() if table.fixed else (DATABASE_NULL,))):
            if (is_missing := pc.equal(column, value)).true_count:
                column = pc.if_else(is_missing, pa.scalar("", TEXT), column)
        return column

    return replace(table, columns={name: blanked(column) for name, column in table.columns.items()})


def _apart(table: Table) -> list[Table]:
    """Split Neo4j's one-file export, whose rows mix vertices and edges, into a table of each."""
    ends, key = keyed_pair(table), named_column(table, "id")
    if table.fixed or ends is None or key is None:
        return [table]
    is_edge = pc.not_equal(table.columns[ends[0]], "")
    if not is_edge.false_count or (table.where(pc.invert(is_edge)).columns[key].to_pylist().count("")):
        return [table]

    def part(rows: pa.Array, fixed: dict[str, str]) -> Table:
        kept = table.where(rows)
        used = {name: each for name, each in kept.columns.items() if name in fixed.values() or pc.max(each).as_py()}
        return replace(kept, columns=used, fixed=fixed, heading={})

    return [part(pc.invert(is_edge), {"id": key}), part(is_edge, {"source": ends[0], "target": ends[1]})]
