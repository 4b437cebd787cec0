"""Decide which of some files make the graph, and hand each to its reader."""

import re
from collections.abc import Sequence

from ifcs.formats import readers
from ifcs.formats.files import File, unzipped
from ifcs.formats.options import ImportOptions
from ifcs.formats.readers.source import Source
from ifcs.formats.tables.assembly import assemble
from ifcs.formats.tables.table import Table
from ifcs.formats.text import decode
from ifcs.model.errors import InputError, listing
from ifcs.model.graph import Graph


def read_graph(files: Sequence[File], options: ImportOptions) -> Graph:
    notes: list[str] = []
    found = read_files(files, options, notes)
    return found if isinstance(found, Graph) else assemble(found, options, notes)


def read_files(files: Sequence[File], options: ImportOptions, notes: list[str]) -> list[Table] | Graph:
    """Tables still to be assembled; or a graph, from a format that leaves nothing to choose."""
    files = [inner for file in files for inner in (unzipped(file) if file.suffix == ".zip" else [file])]
    by_name = {file.plain_name: file for file in files}
    for reader in readers.READERS:
        if telltale := next((by_name[name] for name in reader.file_names if name in by_name), None):
            return reader.read(Source(telltale, by_name, options, notes))
    files = _relevant(files, notes)
    tables = []
    for file in _with_headers(files):
        source = Source(file, by_name, options, notes)
        found = readers.reader_of(source).read(source)
        if isinstance(found, Graph):
            if len(files) > 1:
                raise InputError(f"{file.name} is a workspace, which opens by itself.")
            return found
        tables += found
    return tables


def _relevant(files: Sequence[File], notes: list[str]) -> list[File]:
    """Every file that was named; of those that lay in a folder or an archive, the ones that make a graph."""
    of_tables, of_graphs = readers.suffixes(tabular=True), readers.suffixes(tabular=False)
    named, lying = [file for file in files if file.named], [file for file in files if not file.named]
    tables = [file for file in lying if file.suffix in of_tables]
    usual = [file for file in tables if file.plain_name.removesuffix(file.suffix) in ("nodes", "edges")]
    stems = sorted(file.plain_name.removesuffix(file.suffix) for file in usual)
    # The t/v/e benchmarks keep their query graphs beside the data graph.
    graphs = [file for file in lying if file.suffix in of_graphs and not file.plain_name.startswith("query")]
    chosen = usual if stems == ["edges", "nodes"] else tables or graphs
    if len(set(stems)) < len(stems) or (chosen is graphs and len(graphs) > 1):
        raise InputError(f"There are several graphs here: {listing(file.name for file in usual or graphs)}. Name one.")
    if not named and not chosen:
        nested = (
            " An archive inside a folder or another archive is not opened."
            if any(f.suffix == ".zip" for f in lying)
            else ""
        )
        raise InputError(
            f"There is no nodes.csv, edges.csv or other graph file among: {listing(f.name for f in lying)}.{nested}"
        )
    if unread := [file.name for file in lying if file not in chosen and file.suffix in of_tables | of_graphs]:
        notes.append(f"These files were not read: {listing(unread)}.")
    return named + chosen


def _with_headers(files: Sequence[File]) -> list[File]:
    """Neo4j may keep the header of actors.csv in actors-header.csv."""
    headers = {
        re.sub(r"[-_]header(?=\.\w+$)", "", file.plain_name): file for file in files if "header." in file.plain_name
    }
    joined = []
    for file in files:
        header = headers.get(file.plain_name)
        if header and header is not file:
            text = "\n".join(decode(part.read(), part.name, []).strip("\n") for part in (header, file))
            joined.append(File.of_bytes(file.name, text.encode()))
        elif file not in headers.values() or len(files) == 1:
            joined.append(file)
    return joined
