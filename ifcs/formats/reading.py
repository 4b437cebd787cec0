"""Decide which of some files make the graph, and hand each to its reader."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from ifcs.formats import readers
from ifcs.formats.files import File, unzipped
from ifcs.formats.options import ImportOptions
from ifcs.formats.readers.source import Source
from ifcs.formats.tables.assembly import assemble
from ifcs.formats.tables.names import known_words
from ifcs.formats.tables.purposes import assign_columns
from ifcs.formats.tables.table import Table, repeated
from ifcs.model.errors import InputError, listing
from ifcs.model.graph import Graph

_PROSE = re.compile(r"(readme|licen[cs]e|copying|notice|citation|terms|changelog|requirements)\b")
_HEADER_FILE = re.compile(r"headers?[-_.](?P<after>.+)|(?P<before>.+)[-_.]headers?")


def read_graph(files: Sequence[File], options: ImportOptions, frames: Sequence[Table] = ()) -> Graph:
    notes: list[str] = []
    found = read_files(files, options, notes) if files else []
    if isinstance(found, Graph):
        if frames:
            raise InputError(f"{files[0].name} is a whole graph, and cannot be read together with a table.")
        return found
    return assemble(assign_columns([*found, *frames], options, notes), options, notes)


def read_files(files: Sequence[File], options: ImportOptions, notes: list[str]) -> list[Table] | Graph:
    """Return tables still to be assembled, or a graph if the format leaves nothing to choose."""
    files = unpacked(files)
    by_name = {file.plain_name: file for file in files}
    for reader in readers.READERS:
        if telltale := next((by_name[name] for name in reader.file_names if name in by_name), None):
            _note_unread(
                [file for file in files if file.plain_name not in (*reader.file_names, *reader.companions)], notes
            )
            return reader.read(Source(telltale, by_name, options, notes))
    files = _relevant(files, notes)
    by_name, tables = {file.plain_name: file for file in files}, []
    for file, header in _with_headers(files):
        source = Source(file, by_name, options, notes, header)
        found = readers.reader_of(source).read(source)
        if isinstance(found, Graph):
            if len(files) > 1:
                raise InputError(f"{file.name} is a workspace, which opens by itself.")
            return found
        for table in found:
            parted = {
                name: repeated(value, table.row_count) for name, value in file.partition if name not in table.columns
            }
            heading = table.heading and {**table.heading, **{name: name for name in parted}}
            tables.append(replace(table, columns=table.columns | parted, heading=heading))
    return tables


def unpacked(files: Sequence[File]) -> list[File]:
    return [inner for file in files for inner in (unzipped(file) if file.suffix == ".zip" else [file])]


def _relevant(files: Sequence[File], notes: list[str]) -> list[File]:
    """Keep every file that the user named and, of those found in a folder or archive, the ones that make a graph."""
    named, lying = [file for file in files if file.named], [file for file in files if not file.named]
    texts = [file for file in lying if _is_plain_text(file)]
    tables = [file for file in lying if file.suffix in readers.suffixes(tabular=True)]
    # The t/v/e benchmarks keep their query graphs beside the data graph.
    graphs = [
        file
        for file in lying
        if file.suffix in readers.suffixes(tabular=False) and not file.plain_name.startswith("query")
    ]
    tables += [
        file
        for file in texts
        if not (tables or graphs) or _stem(file) in ("nodes", "edges") or (tables and _has_header(file))
    ]
    usual = [file for file in tables if _stem(file) in ("nodes", "edges")]
    stems = sorted(_stem(file) for file in {(each.name if each.is_part else each): each for each in usual}.values())
    chosen = usual if stems == ["edges", "nodes"] else tables or graphs
    if len(set(stems)) < len(stems) or (chosen is graphs and len(graphs) > 1):
        raise InputError(f"There are several graphs here: {listing(file.name for file in usual or graphs)}. Name one.")
    if not named and not chosen:
        if refused := [file for file in lying if any(file.suffix in reader.suffixes for reader in readers.REFUSED)]:
            return refused[:1]  # whose reader says what to export instead
        nested = " An archive inside another archive is not opened." * any(file.suffix == ".zip" for file in lying)
        raise InputError(
            f"There is no nodes.csv, edges.csv or other graph file among: {listing(f.name for f in lying)}.{nested}"
        )
    _note_unread([file for file in lying if file not in chosen], notes)
    return named + chosen


def _note_unread(files: Sequence[File], notes: list[str]) -> None:
    if names := dict.fromkeys(file.name for file in files):
        advice = "" if all(_PROSE.match(name.lower()) for name in names) else " To read one, name it with the others."
        notes.append(f"These files were not read: {listing(names)}.{advice}")


def _stem(file: File) -> str:
    return file.plain_name.removesuffix(file.suffix)


def _is_plain_text(file: File) -> bool:
    is_konect = file.plain_name.startswith("out.")
    return (file.suffix in readers.PLAIN_TEXT or is_konect) and not _PROSE.match(file.plain_name)


def _has_header(file: File) -> bool:
    with suppress(InputError):
        words = re.split(r"[\s,;|]+", file.read()[:300].decode("utf-8-sig", "replace").strip().partition("\n")[0])
        return 2 * known_words(words) > max(len(words) - 1, 2)
    return False


def _with_headers(files: Sequence[File]) -> list[tuple[File, File | None]]:
    """Pair each file with its header file, if any: Neo4j's actors-header.csv serves actors-part1.csv and so on."""
    found = ((_HEADER_FILE.fullmatch(_stem(file)), file) for file in files)
    headers = {
        name["before"] or name["after"]: file for name, file in found if name and b"\n" not in file.read().strip()
    }

    def header_of(file: File) -> File | None:
        owners = [
            stem for stem in headers if re.fullmatch(rf"{re.escape(stem)}([-_.]?(part|data)?[-_]?\d*)", _stem(file))
        ]
        return headers[max(owners, key=len)] if owners and file not in headers.values() else None

    paired = [(file, header_of(file)) for file in files]
    used = [header for _, header in paired]
    return [(file, header) for file, header in paired if file not in used]
