"""An adjacency or incidence matrix, as three tables: its rows, its columns, and its cells that are edges."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ifcs.formats.tables import evidence
from ifcs.formats.tables.arrays import take, text_column, to_numpy
from ifcs.formats.tables.table import Table
from ifcs.formats.tables.totals import TOTAL_WORD, amounts_in, summing_rows
from ifcs.model.errors import InputError

ABSENT = r"(?i)|-?0+([.,]0*)?|false|no|-|na|nan"
MARK = r"(?i)1([.,]0*)?|x|true|yes"
_CELL = f"{ABSENT}|{MARK}|{evidence.NUMBER}"
_PERIOD = r"(?i)(mon|tue|wed|thu|fri|sat|sun|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|week)\w*( \d+)?"
MATRIX_TOTALS = "matrix:totals"  # the key of the doubt
MOST_COLUMNS_TRIED = 40


def is_matrix(table: Table) -> bool:
    """Whether a table looks like a matrix: a blank corner above numbers, equal row and column names, or all marks."""
    columns, described = list(table.columns.values()), _descriptions(table)
    rest = [table.columns[name] for name in table.names[1:] if name not in described]
    if len(rest) < 2 + len(described) or not table.row_count:
        return False
    cells = pa.concat_arrays([evidence.sample(column) for column in rest[:MOST_COLUMNS_TRIED]])
    are_marks = evidence.share_like(cells, f"{ABSENT}|{MARK}") == 1
    if evidence.share_like(cells, _CELL) < 1 or (described and not are_marks):
        return False
    if not _has_names(table):
        is_square = len(columns) == table.row_count
        is_hollow = is_square and all(column[at].as_py() in ("0", "0.0") for at, column in enumerate(columns))
        return is_hollow or (are_marks and evidence.share_like(columns[0], f"{ABSENT}|{MARK}") == 1)
    corner = table.heading.get(table.names[0], table.names[0])
    heads = text_column(table.names[1:])
    are_periods = evidence.share_like(heads, f"{_PERIOD}|{evidence.YEAR_OR_DATE}") > 0.6
    return evidence.is_unique(columns[0]) and (not corner or are_marks or are_periods or _are_alike(columns[0], heads))


def is_adjacency(table: Table, rows: Table, columns: Table) -> bool:
    """Whether a matrix's rows and columns are the same vertices."""
    if not table.has_header:
        return rows.row_count == columns.row_count
    return _are_alike(rows.columns["row"], columns.columns["column"])


def _are_alike(rows: pa.Array, heads: pa.Array) -> bool:
    return evidence.share_in(heads, [rows]) >= 0.9 and (len(heads) == len(rows) or not evidence.is_numeric(rows))


def matrix_tables(table: Table) -> list[Table]:
    if table.repeats or len(table.names) < 2:
        raise table.repeat_error() if table.repeats else InputError(f"{table.name} has one column, so it is no matrix.")
    described = _descriptions(table)
    if table.has_header and table.row_count and (titles := [name for name in table.names[1:] if name not in described]):
        amounts = np.column_stack([amounts_in(table.columns[name]) for name in titles])
        names = table.columns[table.names[0]].to_pylist()
        in_rows, in_columns = _totals(amounts, names), [titles[at] for at in _totals(amounts.T, titles)]
        if table.given.get("totals") != "keep":
            table = table.without_rows(in_rows, "of totals")
            described += in_columns
        table = replace(table, given={"totals": "\0".join([*(names[at] for at in in_rows), *in_columns])})
    titles = [name for name in table.names[_has_names(table) :] if name not in described] or table.names[1:]
    numbers = [str(at + 1) for at in range(max(len(titles), table.row_count))]
    rows = table.columns[table.names[0]] if _has_names(table) else text_column(numbers[: table.row_count])
    heads = text_column(titles if table.has_header else numbers[: len(titles)])

    cells = pa.concat_arrays([table.columns[title] for title in titles])
    places = np.flatnonzero(~to_numpy(pc.match_substring_regex(cells, f"^({ABSENT})$")))
    column_at, row_at = np.divmod(places, max(table.row_count, 1))
    edges = {"row": take(rows, row_at), "column": take(heads, column_at)}
    if evidence.share_like(pc.unique(weights := take(cells, places)), MARK) < 1:
        edges["weight"] = weights
    of_rows = {"row": rows} | {name: table.columns[name] for name in described if name != "row"}
    plain = replace(table, place=lambda _: table.name, heading={}, left_out=())
    others = replace(plain, part="columns", columns={"column": heads}), replace(plain, part="cells", columns=edges)
    return [replace(table, part="rows", columns=of_rows, heading={}), *others]


def _totals(numbers: NDArray[np.float64], names: Sequence[str]) -> list[int]:
    """Unless its name says so, only a last line that is the very sum of several others, and no mere marks, is one."""
    found = summing_rows(numbers, ((at, 1) for at, name in enumerate(names) if re.search(TOTAL_WORD, name)))
    is_sum = min(numbers.shape) > 1 and len(names) > 2 and np.allclose(numbers[-1], numbers[:-1].sum(axis=0))
    return found or ([len(names) - 1] if is_sum and numbers[-1].max() > 1 else [])


def _descriptions(table: Table) -> list[str]:
    """The columns of words that follow the rows' names, such as a title beside a code."""
    names = [name for name in table.names[1:6] if table.has_header and evidence.distinct(table.columns[name])]
    return [name for name in names if evidence.share_like(table.columns[name], _CELL) < 0.5]


def _has_names(table: Table) -> bool:
    """Whether the first column names the rows."""
    return table.has_header or not evidence.is_numeric(table.columns[table.names[0]])
