"""A CSV or TSV file as columns of text, wherever its header is and whatever separates its cells."""

import csv
import io
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import islice
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from ifcs.errors import InputError
from ifcs.formats.text import read_text

DELIMITERS = ",;\t|"
LINES_SEARCHED_FOR_HEADER = 20


@dataclass(frozen=True)
class Table:
    """Trimmed cells by column. Known column names are lower-cased, and blank rows are gone."""

    name: str
    columns: dict[str, pa.Array]
    body: str
    header_line: int
    delimiter: str

    def place(self, row: int) -> str:
        """The file and line of a row, for a message. Slow, since it reads the file again."""
        line, _ = next(islice(_rows(self.name, self.body, self.delimiter, self.header_line), row, None))
        return f"{self.name}, line {line}"


def read_table(path: Path, known_columns: Collection[str], notes: list[str]) -> Table:
    """The header is the early line that has most of `known_columns`."""
    text = read_text(path, notes)
    if not text or text.isspace():
        raise InputError(f"{path.name} is empty.")
    lines = text.split("\n", LINES_SEARCHED_FOR_HEADER)
    at, delimiter = _find_header(lines[:LINES_SEARCHED_FOR_HEADER], known_columns)
    if skipped := [line for line in lines[:at] if line.strip(DELIMITERS + " ") and not line.startswith("sep=")]:
        notes.append(f"{path.name}: the text above the header was skipped ('{skipped[0].strip(DELIMITERS)[:60]}').")
    header = [cell.lower() if cell.lower() in known_columns else cell for cell in _cells(lines[at], delimiter)]
    body = "\n".join(lines[at + 1 :])
    cells = _parse_quickly(body, delimiter, len(header))
    if cells is None:
        cells = _parse_carefully(path.name, body, delimiter, at + 1, len(header))
    cells = [pc.utf8_trim_whitespace(column) for column in cells]
    filled = reduce(pc.or_, (pc.not_equal(column, "") for column in cells))

    columns: dict[str, pa.Array] = {}
    for number, (name, column) in enumerate(zip(header, cells, strict=True), start=1):
        if name in columns:
            raise InputError(f"{path.name}, line {at + 1}: two columns are named '{name}'.")
        if name or pc.any(pc.not_equal(column, "")).as_py():
            columns[name or f"column {number}"] = column.filter(filled)
    return Table(path.name, columns, body, at + 1, delimiter)


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
    except csv.Error:  # a line too long to be a header
        return [line[:60]]


def _find_header(lines: list[str], known_columns: Collection[str]) -> tuple[int, str]:
    def likeness(choice: tuple[int, str]) -> tuple[int, int, int]:
        cells = _cells(lines[choice[0]], choice[1])
        return len({cell.lower() for cell in cells}.intersection(known_columns)), -choice[0], len(cells)

    return max(
        ((at, sign) for at, line in enumerate(lines) if line.strip() for sign in DELIMITERS),
        key=likeness,
        default=(0, ","),
    )


def _parse_quickly(body: str, delimiter: str, width: int) -> list[pa.Array] | None:
    """Parse with pyarrow, or give up on a file that it would refuse or misread."""
    if body.count('"') % 2 or f'{delimiter} "' in body:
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
