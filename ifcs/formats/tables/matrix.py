"""An adjacency or incidence matrix, as a table of vertices and a table of edges."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.options import ImportOptions
from ifcs.formats.tables import evidence
from ifcs.formats.tables.assignment import ONLY_TYPE, Assignment
from ifcs.formats.tables.table import TEXT, Table, text_column
from ifcs.model.errors import InputError

ABSENT = r"(?i)|-?0+([.,]0*)?|false|no|-|na|nan"
MARK = r"(?i)1([.,]0*)?|x|true|yes"
TOTALS = ("total", "totals", "grand total", "sum")
MOST_COLUMNS_TRIED = 40


def is_matrix(table: Table) -> bool:
    """Whether a table looks like a matrix: a blank corner above numbers, equal row and column names, or all marks."""
    columns = list(table.columns.values())
    if len(columns) < 3 or not table.row_count:
        return False
    cells = pa.concat_arrays([evidence.sample(column) for column in columns[1:MOST_COLUMNS_TRIED]])
    are_marks = evidence.share_like(cells, f"{ABSENT}|{MARK}") == 1
    if evidence.share_like(cells, f"{ABSENT}|{MARK}|{evidence.NUMBER}") < 1:
        return False
    if not _has_names(table):
        is_square = len(columns) == table.row_count
        is_hollow = is_square and all(column[at].as_py() in ("0", "0.0") for at, column in enumerate(columns))
        return is_hollow or (are_marks and evidence.share_like(columns[0], f"{ABSENT}|{MARK}") == 1)
    corner = table.heading.get(table.names[0], table.names[0])
    return evidence.is_unique(columns[0]) and (not corner or are_marks or _is_adjacency(table))


def matrix_tables(table: Table, options: ImportOptions, notes: list[str]) -> list[Assignment]:
    if table.fault or len(table.names) < 2:
        raise InputError(table.fault or f"{table.name} has one column, so it is no matrix.")
    table = _without_totals(table, notes)
    titles = table.names[1:] if _has_names(table) else table.names
    numbers = [str(at + 1) for at in range(max(len(titles), table.row_count))]
    rows = table.columns[table.names[0]] if _has_names(table) else text_column(numbers[: table.row_count])
    heads = text_column(titles if table.has_header else numbers[: len(titles)])
    is_adjacency = _is_adjacency(table) if table.has_header else len(titles) == table.row_count
    types = (ONLY_TYPE, ONLY_TYPE) if is_adjacency and not options.two_types else _two_types(table, options)

    cells = pa.concat_arrays([table.columns[title] for title in titles])
    places = np.flatnonzero(~np.asarray(pc.match_substring_regex(cells, f"^({ABSENT})$")))
    column_at, row_at = np.divmod(places, max(table.row_count, 1))
    edges = {"source": rows.take(row_at), "target": heads.take(column_at)}
    if evidence.share_like(pc.unique(weights := cells.take(places)), MARK) < 1:
        edges["weight"] = weights
    kind = "an adjacency matrix" if types[0] == types[1] else f"a matrix of two types, '{types[0]}' and '{types[1]}'"
    notes.append(
        f"{table.name} was read as {kind}: each cell that is not blank or 0 is an edge from its row to its column."
        f" If it is none, use {options.mend_table(table.name, read_as='edges')}."
    )
    names = [rows, heads] if types[0] != types[1] else [pc.unique(pa.chunked_array([rows, heads], TEXT))]
    return [
        *(
            Assignment(_table(table, {"id": ids}), "nodes", {"id": "id"}, {"type": type_name})
            for ids, type_name in zip(names, types, strict=False)
        ),
        Assignment(
            _table(table, edges),
            "edges",
            {"source": "source", "target": "target"},
            {"source_type": types[0], "target_type": types[1]},
        ),
    ]


def _without_totals(table: Table, notes: list[str]) -> Table:
    is_total = pc.is_in(pc.utf8_lower(table.columns[table.names[0]]), text_column(TOTALS))
    columns = {name: table.columns[name] for at, name in enumerate(table.names) if not at or name.lower() not in TOTALS}
    if is_total.true_count or len(columns) < len(table.names):
        notes.append(f"{table.name}: its totals were left out.")
    return replace(table, columns=columns).where(pc.invert(is_total)) if len(columns) > 1 else table


def _table(matrix: Table, columns: dict[str, pa.Array]) -> Table:
    return Table(matrix.name, columns, matrix.header_place, lambda _: matrix.name)


def _has_names(table: Table) -> bool:
    """Whether the first column names the rows."""
    return table.has_header or not evidence.is_numeric(table.columns[table.names[0]])


def _is_adjacency(table: Table) -> bool:
    return evidence.share_in(text_column(table.names[1:]), [table.columns[table.names[0]]]) >= 0.9 and (
        len(table.names) - 1 == table.row_count or not evidence.is_numeric(table.columns[table.names[0]])
    )


def _two_types(table: Table, options: ImportOptions) -> tuple[str, str]:
    if len(options.type_names) > 1:
        return options.type_names[0], options.type_names[1]
    corner = table.heading.get(table.names[0], "")
    return corner if corner.casefold() not in ("", "id", "name", "column") and table.has_header else "row", "column"
