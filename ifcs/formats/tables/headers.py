"""Where a table's header is, and whether it has one at all."""

import re
from collections.abc import Collection, Iterable, Sequence

import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.options import ImportOptions
from ifcs.formats.tables import evidence
from ifcs.formats.tables.names import known_words, without_id, without_number
from ifcs.formats.tables.table import Table, text_column
from ifcs.model.errors import listing

ROWS_SEARCHED = 20
MOST_COLUMNS_OF_A_LIST = 3  # a wider table of text needs stronger evidence that its first row is data


def header_row(rows: Sequence[Sequence[str]], wanted: Collection[str], has_header: bool | None) -> int:
    """The place of the header, or else of the first row of data. The rows above it are titles."""
    widths = [sum(map(bool, row)) for row in rows]
    first = next((at for at, width in enumerate(widths) if width > 1), 0)

    def likeness(at: int) -> int:
        known = known_words(rows[at], wanted)  # one such word could be data, so it takes two
        is_among_data = sum(width >= widths[at] for width in widths[:at]) > (known == widths[at])
        return 0 if known < 2 or is_among_data or has_header is False else known

    best = max(range(len(rows)), key=likeness)
    return best if likeness(best) else first


def note_skipped(name: str, rows: Iterable[Sequence[str]], notes: list[str]) -> None:
    if text := next((cell for row in rows for cell in row if cell), None):
        notes.append(f"{name}: the text above the table was skipped ('{text[:60]}').")


def headless(tables: Sequence[Table], options: ImportOptions, notes: list[str]) -> list[Table]:
    """Find the tables whose first row is data: by the user's word, or else by a guess, with a note."""
    said = {table: options.settings_of(table.name)["header"] for table in tables}
    sure = [table for table in tables if _is_clearly_headed(table, options.wanted_names())]
    ids = [table.columns[name] for table in sure for name in _vertex_columns(table)]
    if guessed := [each for each in tables if said[each] is None and each not in sure and _starts_with_data(each, ids)]:
        names = [each.name for each in guessed]
        mend = options.mend("header", True) if len(tables) == 1 else options.mend_table(names[0], header=True)
        notes.append(f"The first row of {listing(names)} was read as data. If it is a header, use {mend}.")
    return guessed + [table for table in tables if said[table] is False]


def _vertex_columns(table: Table) -> list[str]:
    ends = [*filter(None, map(table.column_for, ("source", "target")))]
    return ends if len(ends) == 2 else [*filter(None, [table.column_for("id")])]


def _is_clearly_headed(table: Table, wanted: Collection[str]) -> bool:
    cells = list(table.heading.values())
    return not cells or known_words(cells, wanted) > 1 or any(cell in wanted for cell in cells)


def _starts_with_data(table: Table, ids: Sequence[pa.Array]) -> bool:
    """Whether a first row with few known header words is data. `ids` are the vertices that other tables name."""
    cells, columns = list(table.heading.values()), list(table.columns.values())
    first_row = text_column(cells)
    is_number = pc.match_substring_regex(first_row, f"^({evidence.NUMBER})$").to_pylist()
    if not cells[0]:
        return False  # the corner of a matrix, or above an index
    if all(is_number):
        return True
    if any(evidence.is_numeric(column) and not number for column, number in zip(columns, is_number, strict=True)):
        return False
    if known_words(cells) or any(map(without_id, cells)):
        return evidence.share_in(first_row, [*columns, *ids]) > 0.5
    if len(cells) > MOST_COLUMNS_OF_A_LIST:
        return evidence.share_in(first_row, [*columns, *ids]) >= 0.25
    if evidence.share_in(first_row, [*columns, *ids]) or any(is_number):
        return True
    if ids and any(evidence.share_in(column, ids) > 0.5 for column in columns):
        return False  # its own cells would have been among the ids too
    # Still in doubt, so keep a row that looks like the others rather than lose it.
    is_list = len(cells) > 1 and max(evidence.overlap(columns[0], other) for other in columns[1:]) > 0
    are_numbered = len(set(map(without_number, cells))) < len(cells)
    return (is_list or not table.row_count) and all(
        _look(cell) in map(_look, evidence.sample(column).to_pylist()) if table.row_count else not are_numbered
        for cell, column in zip(cells, columns, strict=True)
    )


def _look(cell: str) -> str:
    """Reduce a cell to its pattern of character classes: 'Aa Aa' for a full name, and 'a9' for p12."""
    signs = ("A" if each.isupper() else "a" if each.isalpha() else "9" if each.isdigit() else each for each in cell)
    return re.sub(r"(.)\1+", r"\1", "".join(signs))
