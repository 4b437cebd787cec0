"""A batch's CSV file: a row is on disk as soon as its query ends, and a later run goes on from there."""

import csv
import hashlib
import io
import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from ifcs.batch.measuring import COLUMNS, Row
from ifcs.formats.files import write_atomically
from ifcs.formats.writers.results import spreadsheet_csv
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph


def columns_of(rows: Iterable[Row]) -> list[str]:
    """The usual columns, then one for each further option that some row uses."""
    return list(dict.fromkeys([*COLUMNS, *(name for row in rows for name in row)]))


def rows_csv(rows: Sequence[Row], columns: Sequence[str] = ()) -> str:
    """One line a row, so that a line cut short by a crash is the only thing lost."""
    columns = columns or columns_of(rows)
    cells = (
        [" ".join(cell.splitlines()) if isinstance(cell := row.get(name), str) else cell for name in columns]
        for row in rows
    )
    return spreadsheet_csv(columns, cells)


def fingerprint(graph: Graph) -> str:
    edges, codes = graph.edge_table.ends, graph.edge_table.codes
    digest = hashlib.sha256(repr((graph.ids, dict(graph.types), graph.relations)).encode())
    for array in (edges.offsets, edges.neighbours, *([] if codes is None else [codes])):
        digest.update(array.data)
    return f"g{digest.hexdigest()[:11]}"


class Journal:
    def __init__(self, path: Path, graph: Graph) -> None:
        self._path, self._graph = path, fingerprint(graph)
        header = rows_csv([]).encode()
        try:
            data = path.read_bytes() if path.exists() else b""
        except OSError as error:
            raise InputError(f"Cannot read '{path}': {error.strerror}.") from None
        if not data.startswith((header, header.replace(b"\n", b","))) and not header.startswith(data):
            raise InputError(f"'{path}' exists and is not a batch's output. It was left as it is; choose another file.")
        whole = data[: data.rfind(b"\n") + 1] or header
        reader = csv.DictReader(io.StringIO(whole.decode(errors="replace")))
        self.rows: list[Row] = list(reader)
        self._columns = list(reader.fieldnames or ())
        if any(row["graph"] != self._graph for row in self.rows):
            raise InputError(f"'{path}' holds results for another graph. It was left as it is; choose another file.")
        if whole != data:
            write_atomically(path, whole)

    def add(self, row: Row) -> None:
        self.rows.append(row | {"graph": self._graph})
        if further := [name for name in row if name not in self._columns]:
            self._columns += further
            write_atomically(self._path, rows_csv(self.rows, self._columns).encode())
            return
        try:
            with self._path.open("ab") as stream:
                stream.write(rows_csv(self.rows[-1:], self._columns).partition("\n")[2].encode())
                stream.flush()
                os.fsync(stream.fileno())
        except OSError as error:
            raise InputError(f"Cannot write '{self._path}': {error.strerror}.") from None
