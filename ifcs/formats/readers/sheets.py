"""Excel workbooks and Parquet files as tables."""

import io
import re
from collections.abc import Collection
from typing import Any

import pyarrow as pa

from ifcs.formats.files import check_size, unzipped
from ifcs.formats.readers.source import Source
from ifcs.formats.tables.table import (
    ROWS_SEARCHED_FOR_HEADER,
    Table,
    cell_text,
    header_likeness,
    note_skipped,
    table_of_cells,
    text_column,
)
from ifcs.model.errors import InputError

MOST_SHEET_CELLS = 50_000_000
MOST_PARQUET_CELLS = 500_000_000
_UNCALCULATED = re.compile(rb"</f>(?:<v\s*/>|<v></v>)?</c>")
_CELL = re.compile(rb"""\br=["']([A-Z]{1,3})(\d{1,9})["']""")


def read_workbook(source: Source) -> list[Table]:
    from python_calamine import CalamineError, CalamineWorkbook

    file, notes = source.file, source.notes
    data = file.read()
    if data.startswith(b"PK"):
        for part in unzipped(file):
            if part.suffix == ".xml":
                _check_sheet(file.name, part.read(), notes)
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {
            name: workbook.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in workbook.sheet_names
        }
    except CalamineError as error:
        raise InputError(f"{file.name} cannot be read as a workbook: {error}.") from None
    tables = [_sheet_table(f"{file.name}, sheet {name}", rows, source.wanted, notes) for name, rows in sheets.items()]
    if not any(tables):
        raise InputError(f"{file.name} is empty.")
    return [table for table in tables if table]


def _check_sheet(name: str, xml: bytes, notes: list[str]) -> None:
    # The reader fills the whole rectangle out to the last cell, so one stray far cell could take all memory.
    if cells := _CELL.findall(xml):
        letters = max({column for column, _ in cells}, key=lambda column: (len(column), column))
        width = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
        height = max(int(row) for _, row in cells)
        if width * height > MOST_SHEET_CELLS:
            last = f"{letters.decode()}{height}"
            raise InputError(
                f"{name} has a sheet that reaches to {last}, beyond the limit of {MOST_SHEET_CELLS:,} cells."
            )
    if _UNCALCULATED.search(xml) or b't="e"' in xml:
        notes.append(f"{name} has errors, or formulas with no saved value. Those cells were read as empty.")


def _sheet_table(name: str, values: list[list[Any]], wanted: Collection[str], notes: list[str]) -> Table | None:
    texts = ((number, [cell_text(value).strip() for value in row]) for number, row in enumerate(values, start=1))
    filled = [(number, row) for number, row in texts if any(row)]
    if not filled:
        return None
    numbers, rows = zip(*filled, strict=True)
    at = max(range(min(len(rows), ROWS_SEARCHED_FOR_HEADER)), key=lambda at: header_likeness(rows[at], wanted))
    note_skipped(name, rows[:at], notes)
    cells = [text_column(row[column] for row in rows[at + 1 :]) for column in range(len(rows[at]))]
    return table_of_cells(
        name, rows[at], cells, f"row {numbers[at]}", lambda row: f"{name}, row {numbers[at + 1 + row]}"
    )


def read_parquet(source: Source) -> list[Table]:
    import pyarrow.parquet

    file = source.file
    try:
        parquet = pyarrow.parquet.ParquetFile(pa.BufferReader(file.read()))
        about = parquet.metadata
        check_size(file.name, file.size, sum(about.row_group(at).total_byte_size for at in range(about.num_row_groups)))
        if not 0 < max(about.num_rows, 1) * about.num_columns <= MOST_PARQUET_CELLS:
            raise InputError(f"{file.name} has no column, or more than the limit of {MOST_PARQUET_CELLS:,} cells.")
        table = parquet.read()
    except (pa.ArrowException, OSError) as error:
        raise InputError(f"{file.name} cannot be read as Parquet: {error}") from None
    header = [name.strip() for name in table.column_names]
    cells = [_as_text(column.combine_chunks()) for column in table.columns]
    return [table_of_cells(file.name, header, cells, "its schema", lambda row: f"{file.name}, row {row + 1}")]


def _as_text(column: pa.Array) -> pa.Array:
    if pa.types.is_integer(column.type) or pa.types.is_string(column.type) or pa.types.is_large_string(column.type):
        return column.cast(pa.large_string()).fill_null("")
    return text_column(column.to_pylist())
