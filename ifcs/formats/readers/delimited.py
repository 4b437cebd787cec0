"""A CSV or TSV file as columns of text, wherever its header is and whatever separates its cells."""

import csv
import io
from collections.abc import Collection, Iterator
from itertools import islice

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from ifcs.formats.readers.source import Source
from ifcs.formats.tables.table import ROWS_SEARCHED_FOR_HEADER, Table, header_likeness, note_skipped, table_of_cells
from ifcs.model.errors import InputError

DELIMITERS = ",;\t|"


def read_delimited(source: Source) -> list[Table]:
    name, text = source.name, source.text
    if not text or text.isspace():
        raise InputError(f"{name} is empty.")
    lines = text.split("\n", ROWS_SEARCHED_FOR_HEADER)
    at, delimiter = _find_header(lines[:ROWS_SEARCHED_FOR_HEADER], source.wanted)
    note_skipped(name, [_cells(line, delimiter) for line in lines[:at] if not line.startswith("sep=")], source.notes)
    header, body = _cells(lines[at], delimiter), "\n".join(lines[at + 1 :])
    cells = _parse_quickly(body, delimiter, len(header))
    if cells is None:
        cells = _parse_carefully(name, body, delimiter, at + 1, len(header))

    def place(row: int) -> str:
        line, _ = next(islice(_rows(name, body, delimiter, at + 1), row, None))
        return f"{name}, line {line}"

    return [table_of_cells(name, header, cells, f"line {at + 1}", place)]


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
    except csv.Error:  # a line too long to be a header
        return [line[:60]]


def _find_header(lines: list[str], wanted: Collection[str]) -> tuple[int, str]:
    def likeness(choice: tuple[int, str]) -> tuple[int, bool, int, int]:
        cells = _cells(lines[choice[0]], choice[1])
        return *header_likeness(cells, wanted), -choice[0], len(cells)

    choices = ((at, sign) for at, line in enumerate(lines) if line.strip() for sign in DELIMITERS)
    return max(choices, key=likeness, default=(0, ","))


def _parse_quickly(body: str, delimiter: str, width: int) -> list[pa.Array] | None:
    """Parse with pyarrow, or give up on a file that it would refuse or misread."""
    if '"' in body and (body.count('"') % 2 or f'{delimiter} "' in body):
        return None
    names = [str(number) for number in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(body.encode()),
            pyarrow.csv.ReadOptions(column_names=names),
            pyarrow.csv.ParseOptions(delimiter=delimiter, newlines_in_values='"' in body),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
        )
    except pa.ArrowInvalid:
        return None
    columns = [column.combine_chunks() for column in table.columns]
    # A cell of several lines may be a stray quote that swallowed rows.
    if '"' in body and any(pc.any(pc.match_substring(column, "\n")).as_py() for column in columns):
        return None
    return columns


def _parse_carefully(name: str, body: str, delimiter: str, header_line: int, width: int) -> list[pa.Array]:
    rows = []
    for line, row in _rows(name, body, delimiter, header_line):
        if any(cell.strip() for cell in row[width:]):
            raise InputError(
                f"{name}, line {line}: the row has {len(row)} cells and the header has {width}."
                f" Put a cell that holds {delimiter!r} in double quotes."
            )
        rows.append(row + [""] * (width - len(row)))
    return [pa.array([row[at] for row in rows], pa.large_string()) for at in range(width)]


def _rows(name: str, body: str, delimiter: str, header_line: int) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not blank, with the line that it starts on."""
    lines = (line.rstrip(" \n") + "\n" for line in io.StringIO(body))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    start = header_line + 1
    try:
        for row in reader:
            if any(cell.strip() for cell in row):
                yield start, row
            start = header_line + reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{name}, line {start}: a double quote is not closed properly ({error}).") from None
