"""A batch's CSV file: a row is on disk as soon as its query ends, and a later run goes on from there."""

import csv
import hashlib
import io
import os
from collections.abc import Iterable
from pathlib import Path

from ifcs.batch.measuring import COLUMNS, Row
from ifcs.errors import InputError
from ifcs.formats.files import write_atomically
from ifcs.formats.results import spreadsheet_csv
from ifcs.graph import Graph


def rows_csv(rows: Iterable[Row]) -> str:
    """One line a row, so that a line cut short by a crash is the only thing lost."""
    cells = (
        [" ".join(cell.splitlines()) if isinstance(cell := row[name], str) else cell for name in COLUMNS]
        for row in rows
    )
    return spreadsheet_csv(COLUMNS, cells)


def fingerprint(graph: Graph) -> str:
    edges, codes = graph._edge_table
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
        if not data.startswith(header) and not header.startswith(data):
            raise InputError(f"'{path}' exists and is not a batch's output. It was left as it is; choose another file.")
        whole = data[: data.rfind(b"\n") + 1] or header
        self.rows: list[Row] = list(csv.DictReader(io.StringIO(whole.decode(errors="replace"))))
        if any(row["graph"] != self._graph for row in self.rows):
            raise InputError(f"'{path}' holds results for another graph. It was left as it is; choose another file.")
        if whole != data:
            write_atomically(path, whole)

    def add(self, row: Row) -> None:
        self.rows.append(row | {"graph": self._graph})
        try:
            with self._path.open("ab") as stream:
                stream.write(rows_csv(self.rows[-1:]).partition("\n")[2].encode())
                stream.flush()
                os.fsync(stream.fileno())
        except OSError as error:
            raise InputError(f"Cannot write '{self._path}': {error.strerror}.") from None
