"""An SQLite database: each table's rows, with the primary and foreign keys that it declares. SQLite matches those."""

import sqlite3
import tempfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa

from ifcs.formats.readers.source import Source
from ifcs.formats.tables import evidence
from ifcs.formats.tables.arrays import cell_text, holds, repeated, text_column
from ifcs.formats.tables.table import ROWS_IN_CHUNK, Declared, Table, stored_column
from ifcs.model.errors import InputError, listing

MARK = b"SQLite format 3\0"
SIDE_FILES = ("-wal", "-journal", "-shm")  # which hold what a writer has not yet put in the database, or taken back
Names = tuple[str, ...]


@dataclass
class _Stored:
    name: str
    columns: dict[str, pa.Array]
    key: Names
    foreign_keys: list[tuple[Names, str, Names]]  # its columns, the other table, and that one's columns
    has_row_ids: bool

    def spelt(self, names: Names) -> Names:
        """SQL ignores the case of names."""
        own = {name.lower(): name for name in self.columns}
        return tuple(own[name.lower()] for name in names if name and name.lower() in own)

    def select(self, names: Names) -> str:
        """A query for some columns, or else for the row's number. The rows come in one order whichever are asked."""
        order = "_rowid_" if self.has_row_ids else _listed(self.key)
        return f"SELECT {_listed(names) or '_rowid_'} FROM {_quoted(self.name)} ORDER BY {order}"


def read_sqlite(source: Source) -> list[Table]:
    try:
        with _opened(source) as database:
            database.text_factory = lambda data: data.decode(errors="replace")
            return _tables(database, source)
    except (sqlite3.Error, UnicodeError) as error:
        raise InputError(f"{source.name} cannot be read as an SQLite database: {error}.") from None


def _tables(database: sqlite3.Connection, source: Source) -> list[Table]:
    # Only stored tables are read, since a view or a virtual table runs whatever query the file holds.
    listed = database.execute(
        "SELECT name, list.type, wr FROM sqlite_master AS own JOIN pragma_table_list AS list USING (name)"
        " WHERE name NOT GLOB 'sqlite_*' AND own.type IN ('table', 'view') ORDER BY own.rowid"
    ).fetchall()
    if computed := [name for name, kind, _ in listed if kind in ("view", "virtual")]:
        source.notes.append(f"{source.name}: these views and virtual tables were not read: {listing(computed)}.")
    stored = {name.lower(): _stored(database, name, not wr, source) for name, kind, wr in listed if kind == "table"}
    if not stored:
        raise InputError(f"{source.name} has no tables.")
    titles = {name: f"{source.name}, table {each.name}" for name, each in stored.items()}
    pointed_at = {other.lower() for each in stored.values() for _, other, _ in each.foreign_keys}
    keys = {name: _key(database, each, name in pointed_at) for name, each in stored.items() if pointed_at}
    references = defaultdict[str, dict[str, str]](dict)
    for name, each in stored.items():
        for own, other, theirs in each.foreign_keys:
            owner = stored.get(other.lower())
            if owner and len(theirs := owner.spelt(theirs) or owner.key) == len(own):
                references[name][_pointer(database, each, own, owner, theirs)] = titles[other.lower()]
            else:
                source.notes.append(f"{titles[name]}: '{listing(own)}' refers to a key that '{other}' does not have.")
    if not pointed_at and len(stored) > 1:
        source.notes.append(f"{source.name} declares no foreign keys, so its tables were joined by their values.")
    declared = {name: Declared(keys[name], references[name]) for name in keys}
    return [_table(titles[name], each, declared.get(name)) for name, each in stored.items()]


def _table(title: str, stored: _Stored, declared: Declared | None) -> Table:
    return Table(title, stored.columns, "its schema", lambda row: f"{title}, row {row + 1}", declared=declared)


@contextmanager
def _opened(source: Source) -> Iterator[sqlite3.Connection]:
    """Open it where it lies, for one reading that no writer can disturb. What needs recovery is opened as a copy."""
    file, path = source.file, source.file.path and source.file.path.resolve()
    sides = {end: source.beside[name].read for end in SIDE_FILES if (name := file.plain_name + end) in source.beside}
    if path and file.starts_with(MARK):
        sides = {end: side.read_bytes for end in SIDE_FILES if (side := path.with_name(path.name + end)).is_file()}
        with path.open("rb") as stream:
            would_litter = stream.read(19)[18:] == b"\2" and not sides  # a reader cannot remove the log that it starts
        mode = "immutable=1" if would_litter else "mode=ro"
        with closing(sqlite3.connect(f"{path.as_uri()}?{mode}", uri=True)) as database:
            if _begins(database):
                yield database
                return
    if not (data := file.read()).startswith(MARK):
        raise InputError(f"{file.name} is not an SQLite database. Export its tables as CSV.")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "copy").write_bytes(data)
        for end, read in sides.items():
            Path(folder, f"copy{end}").write_bytes(read())
        with closing(sqlite3.connect(Path(folder, "copy"))) as database:
            yield database


def _begins(database: sqlite3.Connection) -> bool:
    try:
        database.execute("BEGIN").execute("SELECT count(*) FROM sqlite_master")
    except sqlite3.OperationalError as error:
        if error.sqlite_errorname.startswith("SQLITE_BUSY"):
            raise
        return False
    return True


def _stored(database: sqlite3.Connection, table: str, has_row_ids: bool, source: Source) -> _Stored:
    about = database.execute("SELECT name, pk, hidden FROM pragma_table_xinfo(?)", [table]).fetchall()
    if computed := [name for name, _, hidden in about if hidden == 2]:
        source.notes.append(f"{source.name}, table {table}: these computed columns were not read: {listing(computed)}.")
    names = tuple(name for name, _, hidden in about if hidden != 2)
    key = tuple(name for name, place, _ in sorted(about, key=lambda each: each[1]) if place)
    stored = _Stored(table, {}, key, [], has_row_ids)
    rows, chunks = database.execute(stored.select(names)), [[repeated("", 0)] * len(names)]
    while batch := rows.fetchmany(ROWS_IN_CHUNK):
        chunks.append([stored_column([*map(_short, cells)]) for cells in zip(*batch, strict=True)])
    stored.columns = dict(zip(names, map(pa.concat_arrays, zip(*chunks, strict=True)), strict=True))
    parts = defaultdict(list)
    for number, *part in database.execute('SELECT id, "from", "table", "to" FROM pragma_foreign_key_list(?)', [table]):
        parts[number].append(part)
    for own, others, theirs in (zip(*each, strict=True) for each in reversed(parts.values())):
        stored.foreign_keys += [(stored.spelt(own), others[0], theirs)] if stored.spelt(own) else []
    return stored


def _listed(names: Names, table: str = "") -> str:
    return ", ".join(table + _quoted(name) for name in names)


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _short(value: object) -> object:
    """A short blob may be a key. A long one is a picture or a document."""
    if not isinstance(value, bytes):
        return value
    return value.hex() if len(value) <= 64 else f"({len(value):,} bytes)"


def _key_text(parts: Sequence[object]) -> str:
    """Only NULL is missing. An empty text is a value like any other."""
    return "" if None in parts else " / ".join(cell_text(_short(part)) or "''" for part in parts)


def _key(database: sqlite3.Connection, table: _Stored, is_pointed_at: bool) -> str | None:
    """Find the key of a table of vertices, and give it one column. One that only ties two things needs none."""
    foreign = {name for own, _, _ in table.foreign_keys for name in own}
    has_names = any(evidence.is_words(table.columns[own]) for own in table.key or table.columns if own not in foreign)
    is_of_ties = len(table.foreign_keys) == 2 or (len(table.foreign_keys) == 1 and has_names)
    if is_of_ties and not is_pointed_at and len(table.key) != 1:
        return None
    title = " + ".join(table.key) or "row number"
    if title not in table.columns or holds(table.columns[title], ""):
        table.columns[title] = text_column(map(_key_text, database.execute(table.select(table.key))))
    return title


def _pointer(database: sqlite3.Connection, table: _Stored, own: Names, owner: _Stored, theirs: Names) -> str:
    """Give a column that holds the owner's key. As in SQLite's own check, the owner's collation and affinity apply."""
    matches = " AND ".join(f"o.{_quoted(other)} = +t.{_quoted(name)}" for name, other in zip(own, theirs, strict=True))
    exact = ", ".join(f"{_quoted(name)} COLLATE BINARY AS {_quoted(name)}" for name in own)
    rows = database.execute(
        f"SELECT {_listed(own, 't.')}, {_listed(owner.key, 'o.') or 'o._rowid_'}"
        f" FROM (SELECT DISTINCT {exact} FROM {_quoted(table.name)}) AS t JOIN {_quoted(owner.name)} AS o ON {matches}"
    )
    keys = {row[: len(own)]: _key_text(row[len(own) :]) for row in rows}
    is_of_key = sorted(theirs) == sorted(owner.key)
    title = " + ".join(own[theirs.index(name)] for name in owner.key) if is_of_key else " + ".join(own)
    title += "" if is_of_key else f" ({' + '.join(owner.key) or 'row number'})"

    def unknown(row: tuple[object, ...]) -> str:
        text = "" if row == ("",) else _key_text(row)
        return f"unknown {text}" if text and not is_of_key else text

    table.columns[title] = text_column(keys.get(row) or unknown(row) for row in database.execute(table.select(own)))
    return title
