"""A batch's CSV file: a row is on disk as soon as its query ends, and a later run goes on from there."""

import csv
import io
import os
import re
from codecs import BOM_UTF8
from collections.abc import Iterable, Sequence
from pathlib import Path

from ifcs.batch.measuring import COLUMNS, Row
from ifcs.formats.files import write_atomically
from ifcs.formats.text import decode
from ifcs.formats.writers.results import marked_for_excel, spreadsheet_csv
from ifcs.model.errors import InputError
from ifcs.model.fingerprint import fingerprint, structure_fingerprint
from ifcs.model.graph import Graph

_KEY = re.compile("q[0-9a-f]{15}")
_DECIMAL_COMMA = re.compile(r"-?\d+,\d+([eE][-+]?\d+)?")


def rows_csv(rows: Sequence[Row], columns: Sequence[str] = ()) -> str:
    """One line a row, so that a line cut short by a crash is the only thing lost."""
    # By default the usual columns, and then one for each further option that some row uses.
    columns = columns or list(dict.fromkeys([*COLUMNS, *(name for row in rows for name in row)]))
    cells = (
        [" ".join(cell.splitlines()) if isinstance(cell := row.get(name), str) else cell for name in columns]
        for row in rows
    )
    return spreadsheet_csv(columns, cells)


def _bytes_of(path: Path, most: int = -1) -> bytes:
    try:
        with path.open("rb") if path.exists() else io.BytesIO() as stream:
            return stream.read(most)
    except OSError as error:
        raise InputError(f"Cannot read '{path}': {error.strerror}.") from None


def _read(path: Path, data: bytes) -> tuple[list[str], list[Row]]:
    """Also as a spreadsheet or an editor has saved it. A last line that a crash cut short is left out."""
    refusal = InputError(f"'{path}' exists and is not a batch's output. It was left as it is; choose another file.")
    try:
        text = decode(data[: data.rfind(b"\n") + 1] if _is_cut_in_a_letter(data) else data, path.name, [])
    except InputError:
        raise refusal from None
    text = re.sub(r"\Asep=.\n", "", text)
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    try:
        columns, *cells = [each for each in csv.reader(io.StringIO(text), delimiter=delimiter) if any(each)] or [[]]
    except csv.Error:
        raise refusal from None
    if not set(COLUMNS) <= set(columns):
        raise refusal
    rows = [dict(zip(columns, each, strict=False)) for each in cells]
    if rows and not text.endswith("\n") and not _KEY.fullmatch(rows[-1].get("key", "")):
        rows.pop()
    for number, row in enumerate(rows, start=2):
        if not _KEY.fullmatch(row.get("key", "")):
            raise InputError(f"'{path}', row {number} has no key. Delete the row to have its query run again.")
        row |= {name: cell.replace(",", ".") for name, cell in row.items() if _DECIMAL_COMMA.fullmatch(cell)}
    return [name for name in columns if name], rows


def _is_cut_in_a_letter(data: bytes) -> bool:
    return data.removeprefix(BOM_UTF8).startswith(rows_csv([]).encode()[:-1]) and data[-1] >= 0x80


def _without_retried(rows: Iterable[Row]) -> list[Row]:
    kept: list[Row] = []
    failed_at: dict[str, int] = {}
    for row in rows:
        at = failed_at.pop(row["key"], len(kept))
        kept[at : at + 1] = [row]
        if row["status"] == "error":
            failed_at[row["key"]] = at
    return kept


class Journal:
    def __init__(self, path: Path, graph: Graph) -> None:
        self._path, self._graph = path, fingerprint(graph)
        data = _bytes_of(path)
        is_new = rows_csv([]).encode().startswith(data)
        self._columns, rows = (list(COLUMNS), []) if is_new else _read(path, data)
        others = {row["graph"] for row in rows} - {self._graph}
        if others:  # a graph may have gained an attribute, which no earlier query can have used
            others -= {fingerprint(graph, without=name) for name in graph.attributes}
        if others and others != {structure_fingerprint(graph)}:
            raise InputError(
                f"'{path}' holds results for another graph, or for this one with other labels or attributes."
                " It was left as it is; choose another file."
            )
        self.predates_attributes = bool(others)
        self.rows = _without_retried(rows)
        if (whole := self._whole()) != data:
            write_atomically(path, whole)

    def tidy(self) -> None:
        """Put each row of a query that was tried again in the place of its error."""
        if len(rows := _without_retried(self.rows)) < len(self.rows):
            self.rows = rows
            write_atomically(self._path, self._whole())

    def add(self, row: Row) -> None:
        self.rows.append(row | {"graph": self._graph})
        further = [name for name in row if name not in self._columns]
        line = rows_csv(self.rows[-1:], self._columns).partition("\n")[2]
        # The first accent gives the file its mark for Excel.
        if further or not (line.isascii() or _bytes_of(self._path, len(BOM_UTF8)) == BOM_UTF8):
            self._columns += further
            write_atomically(self._path, self._whole())
            return
        try:
            with self._path.open("ab") as stream:
                stream.write(line.encode())
                stream.flush()
                os.fsync(stream.fileno())
        except OSError as error:
            raise InputError(f"Cannot write '{self._path}': {error.strerror}.") from None

    def _whole(self) -> bytes:
        return marked_for_excel(rows_csv(self.rows, self._columns)).encode()
