"""An SQLite database: each table's rows, with the primary and foreign keys that it declares."""

import sqlite3
from collections import defaultdict
from contextlib import closing
from dataclasses import dataclass, replace

import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.files import File
from ifcs.formats.readers.source import Source
from ifcs.formats.tables import evidence
from ifcs.formats.tables.table import ROWS_IN_CHUNK, Declared, Table, joined, repeated, text_column
from ifcs.model.errors import InputError, listing

MARK = b"SQLite format 3\0"
Names = tuple[str, ...]


@dataclass
class _Stored:
    columns: dict[str, pa.Array]
    key: Names
    foreign_keys: list[tuple[Names, str, Names]]  # its columns, the other table, and that one's columns

    def column(self, names: Names) -> str:
        """The name of one column that stands for these. A key of several columns gets a column of its own."""
        title = " + ".join(names) or "row number"
        if title not in self.columns:
            parts = [self.columns[name] for name in names]
            rows = len(next(iter(self.columns.values())))
            cells = joined(parts, " / ") if parts else text_column(range(1, rows + 1))
            for part in parts:
                cells = pc.if_else(pc.equal(part, ""), part, cells)
            self.columns[title] = cells
        return title

    def spelt(self, names: Names) -> Names:
        """SQL ignores the case of names."""
        own = {name.lower(): name for name in self.columns}
        return tuple(own[name.lower()] for name in names if name and name.lower() in own)


def read_sqlite(source: Source) -> list[Table]:
    try:
        with closing(_opened(source.file)) as database:
            database.text_factory = lambda data: data.decode(errors="replace")
            database.execute("PRAGMA trusted_schema = OFF")
            stored = {name: _stored(database, name, source) for name in _table_names(database, source)}
    except (sqlite3.Error, UnicodeError) as error:
        raise InputError(f"{source.name} cannot be read as an SQLite database: {error}.") from None
    if not stored:
        raise InputError(f"{source.name} has no tables.")
    titles = {name: f"{source.name}, table {name}" for name in stored}
    by_lower, has_keys = {name.lower(): name for name in stored}, any(each.foreign_keys for each in stored.values())
    pointed_at = {by_lower.get(other.lower()) for each in stored.values() for _, other, _ in each.foreign_keys}
    keys = {name: _key(each, name in pointed_at) if has_keys else None for name, each in stored.items()}
    references = defaultdict[str, dict[str, str]](dict)
    for name, each in stored.items():
        for own, other, theirs in each.foreign_keys:
            owner = by_lower.get(other.lower(), "")
            theirs = (stored[owner].spelt(theirs) or stored[owner].key) if owner else ()
            if len(theirs) == len(own):
                references[name][_pointer(each, own, stored[owner], theirs, keys[owner] or "")] = titles[owner]
            else:
                source.notes.append(f"{titles[name]}: '{listing(own)}' refers to a key that '{other}' does not have.")
    if not has_keys and len(stored) > 1:
        source.notes.append(f"{source.name} declares no foreign keys, so its tables were joined by their values.")
    tables = {name: _table(titles[name], each) for name, each in stored.items()}
    return [
        replace(table, declared=Declared(keys[name], references[name]) if has_keys else None)
        for name, table in tables.items()
    ]


def _table(title: str, stored: _Stored) -> Table:
    return Table(title, stored.columns, "its schema", lambda row: f"{title}, row {row + 1}")


def _opened(file: File) -> sqlite3.Connection:
    if (data := file.read())[: len(MARK)] != MARK:
        raise InputError(f"{file.name} is not an SQLite database. Export its tables as CSV.")
    if file.path and (log := file.path.with_name(f"{file.path.name}-wal")).is_file() and log.stat().st_size:
        return sqlite3.connect(f"{file.path.resolve().as_uri()}?mode=ro", uri=True)  # its newest rows are in the log
    database = sqlite3.connect(":memory:")
    # These two bytes ask for a write-ahead log, which a database in memory cannot have.
    database.deserialize(b"".join([data[:18], b"\1\1", memoryview(data)[20:]]))
    return database


def _table_names(database: sqlite3.Connection, source: Source) -> list[str]:
    """Only stored tables are read, since a view or a virtual table runs whatever query the file holds."""
    query = "SELECT name, rootpage FROM sqlite_master WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*'"
    pages = {str(name): page for name, page in database.execute(query)}
    computed = [name for name, page in pages.items() if not page]
    if computed:
        source.notes.append(f"{source.name}: these views and virtual tables were not read: {listing(computed)}.")
    inner = {f"{name}_{part}" for name in computed for part in ("data", "idx", "content", "docsize", "config")}
    return [name for name, page in pages.items() if page and name not in inner]


def _stored(database: sqlite3.Connection, table: str, source: Source) -> _Stored:
    about = database.execute("SELECT name, pk, hidden FROM pragma_table_xinfo(?)", [table]).fetchall()
    if computed := [name for name, _, hidden in about if hidden == 2]:
        source.notes.append(f"{source.name}, table {table}: these computed columns were not read: {listing(computed)}.")
    names = [name for name, _, hidden in about if hidden != 2]
    key = tuple(name for name, place, _ in sorted(about, key=lambda each: each[1]) if place)
    rows = database.execute(f"SELECT {', '.join(map(_quoted, names))} FROM {_quoted(table)}")
    chunks = [[repeated("", 0)] * len(names)]
    while batch := rows.fetchmany(ROWS_IN_CHUNK):
        chunks.append([text_column(map(_short, cells)) for cells in zip(*batch, strict=True)])
    stored = _Stored(dict(zip(names, map(pa.concat_arrays, zip(*chunks, strict=True)), strict=True)), key, [])
    parts = defaultdict(list)
    for number, *part in database.execute('SELECT id, "from", "table", "to" FROM pragma_foreign_key_list(?)', [table]):
        parts[number].append(part)
    for own, others, theirs in (zip(*each, strict=True) for each in reversed(parts.values())):
        stored.foreign_keys += [(stored.spelt(own), others[0], theirs)] if stored.spelt(own) else []
    return stored


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _short(value: object) -> object:
    """A short blob may be a key. A long one is a picture or a document."""
    if not isinstance(value, bytes):
        return value
    return value.hex() if len(value) <= 64 else f"({len(value):,} bytes)"


def _key(table: _Stored, is_pointed_at: bool) -> str | None:
    """Find the key of a table of vertices. One that only ties two things together needs none."""
    foreign = {name for own, _, _ in table.foreign_keys for name in own}
    has_names = any(
        evidence.is_words(table.columns[name]) for name in table.key or table.columns if name not in foreign
    )
    is_of_ties = len(table.foreign_keys) == 2 or (len(table.foreign_keys) == 1 and has_names)
    return None if is_of_ties and not is_pointed_at and len(table.key) != 1 else table.column(table.key)


def _pointer(table: _Stored, own: Names, owner: _Stored, theirs: Names, key: str) -> str:
    """The column that holds the owner's key. A foreign key may refer to any other unique column instead."""
    if sorted(theirs) == sorted(owner.key):
        return table.column(tuple(own[theirs.index(name)] for name in owner.key))
    cells, wanted = table.columns[table.column(own)], owner.columns[owner.column(theirs)]
    found = owner.columns[key].take(pc.index_in(cells, wanted))
    unknown = pc.replace_substring_regex(cells, "^(.+)$", r"unknown \1")
    table.columns[title := f"{table.column(own)} ({key})"] = pc.if_else(
        pc.equal(cells, ""), cells, pc.coalesce(found, unknown)
    )
    return title
