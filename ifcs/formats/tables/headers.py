"""Where a table's header is, and whether it has one at all."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.options import ImportOptions
from ifcs.formats.tables import evidence
from ifcs.formats.tables.arrays import text_column
from ifcs.formats.tables.names import is_of_people, is_of_work, known_words, without_id, without_number
from ifcs.formats.tables.table import Table
from ifcs.model.account import Detail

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
    return best if likeness(best) else first + (has_header is not False and _is_of_groups(*rows[first : first + 3]))


def _is_of_groups(*rows: Sequence[str]) -> bool:
    """Whether a row only names groups of columns: it has gaps or repeats, and the next has words above numbers."""
    if len(rows) < 3 or len({*filter(None, rows[0])}) >= len(rows[1]) - 1 or not all(rows[1]):
        return False
    upper, header, data = ([bool(re.fullmatch(evidence.NUMBER, cell)) for cell in row] for row in rows)
    return not any(upper) and not any(header) and any(data) and len({*rows[1]}) == len(rows[1])


def note_skipped(name: str, rows: Iterable[Sequence[str]], notes: list[str]) -> None:
    if text := next((cell for row in rows for cell in row if cell), None):
        notes.append(Detail(f"{name}: the text above the table was skipped ('{text[:60]}')."))


def with_headers_settled(tables: Sequence[Table], options: ImportOptions, notes: list[str]) -> list[Table]:
    """Mark the tables whose first row is data: by the user's word, or else by how it compares with the rows below."""
    sure = [table for table in tables if _is_clearly_headed(table, options.wanted_names())]
    ids = [table.columns[name] for table in sure for name in _vertex_columns(table)]

    def settled(table: Table) -> Table:
        if (said := options.settings_of(table.name)["header"]) is not None or table in sure:
            return replace(table, has_header=False) if said is False and table.heading else table
        if (is_data := _starts_with_data(table, ids)) is None:
            is_data = options.answers.get(f"{table.name}:first row") == "data"
            table = replace(table, given={**table.given, "header": "in doubt"})
        elif is_data:
            mend = options.mend("header", True) if len(tables) == 1 else options.mend_table(table.name, header=True)
            notes.append(f"The first row of {table.name} was read as data. If it is a header, use {mend}.")
        return replace(table, has_header=not is_data)

    return [*map(settled, tables)]


def _vertex_columns(table: Table) -> list[str]:
    ends = [*filter(None, map(table.column_for, ("source", "target")))]
    return ends if len(ends) == 2 else [*filter(None, [table.column_for("id")])]


def _is_clearly_headed(table: Table, wanted: Collection[str]) -> bool:
    cells = list(table.heading.values())
    return not cells or known_words(cells, wanted) > 1 or any(cell in wanted for cell in cells)


def _starts_with_data(table: Table, ids: Sequence[pa.Array]) -> bool | None:
    """Whether a first row with few known header words is data, or None. `ids` are the vertices of other tables."""
    cells, columns = list(table.heading.values()), list(table.columns.values())
    first_row = text_column(cells)
    are_numbers = pc.match_substring_regex(first_row, f"^({evidence.NUMBER})$")
    is_number = are_numbers.to_pylist()
    if not cells[0]:
        return False  # the corner of a matrix, or above an index
    if all(is_number):
        return True
    if any(evidence.is_numeric(column) and not number for column, number in zip(columns, is_number, strict=True)):
        return False
    if known_words(cells) or any(without_id(cell) or is_of_people(cell) or is_of_work(cell) for cell in cells):
        return evidence.share_in(first_row, [*columns, *ids]) > 0.5
    pairs = ((text_column([cell]), column) for cell, column in zip(cells, columns, strict=True))
    if any(evidence.is_time(cell) and evidence.is_time(column) for cell, column in pairs):
        return True
    if len(cells) > MOST_COLUMNS_OF_A_LIST:
        has_numbers = any(is_number) and not evidence.is_time(first_row.filter(are_numbers))
        return has_numbers or evidence.share_in(first_row, [*columns, *ids]) >= 0.25
    if evidence.share_in(first_row, [*columns, *ids]) or any(is_number):
        return True
    if ids and any(evidence.share_in(column, ids) > 0.5 for column in columns):
        return False  # its own cells would have been among the ids too
    if not table.row_count:
        return len(set(map(without_number, cells))) == len(cells)
    below = [evidence.sample(column).to_pylist() for column in columns]
    if len(cells) < 2 or not all(_look(cell) in map(_look, own) for cell, own in zip(cells, below, strict=True)):
        return False
    if any(re.search(r"A.* A|9", _look(cell)) for cell in cells):
        return True
    # Where every other value of a column recurs, one that does not is its name.
    return False if any(len(own) > 3 and min(Counter(own).values()) > 1 for own in below) else None


def _look(cell: str) -> str:
    """Reduce a cell to its pattern of character classes: 'Aa Aa' for a full name, and 'a9' for p12."""
    signs = ("A" if each.isupper() else "a" if each.isalpha() else "9" if each.isdigit() else each for each in cell)
    return re.sub(r"(.)\1+", r"\1", "".join(signs))
