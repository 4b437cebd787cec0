"""From files to a graph: hand each to its reader, take or propose a mapping for their tables, and apply it."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from ifcs.formats import readers
from ifcs.formats.files import File, unzipped
from ifcs.formats.mapping import Direction, GraphMapping, is_mapping
from ifcs.formats.options import ImportOptions
from ifcs.formats.readers.delimited import has_known_header
from ifcs.formats.readers.source import Source
from ifcs.formats.readers.sqlite import SIDE_FILES
from ifcs.formats.tables.applying.fitting import fitted, has_header
from ifcs.formats.tables.arrays import repeated
from ifcs.formats.tables.checking import applied
from ifcs.formats.tables.evidence import is_numeric
from ifcs.formats.tables.headers import with_headers_settled
from ifcs.formats.tables.matrix import MATRIX_TOTALS
from ifcs.formats.tables.preparing import prepared
from ifcs.formats.tables.proposing import proposed
from ifcs.formats.tables.table import Table
from ifcs.formats.text import decode
from ifcs.model.doubt import InDoubt
from ifcs.model.errors import InputError, listing
from ifcs.model.graph import Graph

_PROSE = re.compile(r"(readme|licen[cs]e|copying|notice|citation|terms|changelog|requirements)\b")
_PART_ENDING = r"[-_.]?(part|data)?[-_]?\d*"
_HEADER_FILE = re.compile(r"headers?[-_.](?P<after>.+)|(?P<before>.+)[-_.]headers?")
_FOR_ANY_MAPPING = ("undirected", "directed", "missing", "encoding", "merge_names", "all_commits", "answers")


def read_graph(files: Sequence[File], options: ImportOptions, frames: Sequence[Table] = ()) -> Graph:
    notes: list[str] = []
    try:
        found, mapping = read_tables(files, options, notes, frames)
        if isinstance(found, Graph):
            return found
        mapping = with_options(mapping or proposed(found, options, notes), options)
    except InputError as error:
        if history := next((file.path for file in files if file.is_repository and not file.named), None):
            raise InputError(f"{error} To read the repository's history instead, name '{history}'.") from None
        raise
    graph = applied(*fitted(mapping, found, notes), options, notes)
    if stopping := [each for each in graph.doubts if not each.attribute]:
        raise InDoubt(stopping)
    return graph


def holds_graph(files: Sequence[File]) -> bool:
    """Whether a folder's files are data. Most folders of code have some text, JSON or XML that is none."""
    known = (readers.suffixes(tabular=True) | readers.suffixes(tabular=False) | {".zip"}) - {".json", ".xml"}
    telltales = {name for reader in readers.READERS for name in reader.file_names if not reader.opening}
    if any(file.suffix in known or file.plain_name in telltales for file in files):
        return True
    with suppress(InputError):
        found = read_files([file for file in files if not is_mapping(file)], ImportOptions(), [])
        if isinstance(found, Graph):
            return True
        wide = (table for table in found if len(table.names) > 1)
        return any(each.fixed or each.column_for("source") or is_numeric(each.columns[each.names[0]]) for each in wide)
    return False


def read_tables(
    files: Sequence[File], options: ImportOptions, notes: list[str], frames: Sequence[Table] = ()
) -> tuple[list[Table] | Graph, GraphMapping | None]:
    """Give the tables, ready for a mapping; and the mapping that the options give, or that is among the files named."""
    saved = [file for file in files if is_mapping(file)]
    named = [file for file in saved if file.named]
    if len(named) > 1 and options.mapping is None:
        raise InputError(f"There are several mappings here: {listing(file.name for file in named)}. Give one.")
    if options.mapping is None and saved and not named:
        mend = options.mend("mapping", saved[0].name)
        notes.append(f"{saved[0].name} is a mapping, and was not used. Use it with {mend}.")
    mapping, files = None, [file for file in files if file not in saved]
    if options.mapping is not None or named:
        from ifcs.formats.saved.mapping_file import load_mapping  # pydantic is slow to import

        mapping = load_mapping(named[0] if options.mapping is None else options.mapping)
        options = _for_reading_by(mapping, options)
    if not (files or frames):
        raise InputError("A mapping says how to read tables. Give those too.")
    found = read_files(files, options, notes) if files else []
    if isinstance(found, Graph):
        if frames or mapping:
            other = "a table" if frames else "a mapping"
            raise InputError(f"{files[0].name} is a whole graph, and cannot be read together with {other}.")
        return found, None
    # A matrix loses its totals before it is checked, so it must know now if they are to stay.
    totals = {"totals": "keep"} if options.answers.get(MATRIX_TOTALS) == "keep" else {}
    tables = [replace(each, given={**each.given, **totals}) for each in (*found, *frames)]
    if mapping:
        tables = [replace(each, has_header=has_header(each, mapping)) if each.heading else each for each in tables]
    return prepared(tables if mapping else with_headers_settled(tables, options, notes)), mapping


def with_options(mapping: GraphMapping, options: ImportOptions) -> GraphMapping:
    """Write into a mapping the options that hold for any."""
    tables = mapping.tables
    if options.undirected or options.directed:
        direction: Direction = "both ways" if options.undirected else "one way"
        edges = {each: tuple(replace(edge, direction=direction) for edge in each.edges) for each in tables}
        tables = tuple(replace(each, edges=edges[each]) for each in tables)
    return replace(
        mapping,
        tables=tables,
        same=tuple(replace(each, merge=each.merge or options.merge_names) for each in mapping.same),
        missing=tuple(dict.fromkeys([*mapping.missing, *options.missing])),
        encoding=options.encoding or mapping.encoding,
        all_commits=options.all_commits or mapping.all_commits,
    )


def _for_reading_by(mapping: GraphMapping, options: ImportOptions) -> ImportOptions:
    for name, value in options.changed().items():
        if name not in ("mapping", *_FOR_ANY_MAPPING):
            raise InputError(f"The mapping already says what {options.mend(name, value)} would. Edit it instead.")
    return replace(
        options,
        encoding=options.encoding or mapping.encoding or None,
        all_commits=options.all_commits or mapping.all_commits,
        answers={**mapping.answers, **options.answers},
        header=None if any(each.header for each in mapping.tables) else False,
        mapped_columns=tuple(name for each in mapping.tables for name in each.columns),
    )


def read_files(files: Sequence[File], options: ImportOptions, notes: list[str]) -> list[Table] | Graph:
    """Return tables still to be assembled, or a graph if the format leaves nothing to choose."""
    files = unpacked(files)
    by_name = {file.plain_name: file for file in files}
    for reader in readers.READERS:
        telltale = next((by_name[name] for name in reader.file_names if name in by_name), None)
        if telltale and (not reader.opening or re.match(reader.opening.encode(), telltale.read())):
            found = reader.read(Source(telltale, by_name, options, notes))
            used = {*reader.file_names, *reader.companions}
            used |= set() if isinstance(found, Graph) else {table.name for table in found}
            _note_unread([file for file in files if not {file.name, file.plain_name} & used], notes)
            return found
    sides = [file for file in files if file.plain_name.endswith(SIDE_FILES)]
    files = _relevant([file for file in files if file not in sides] or files, notes)
    by_name, tables = {file.plain_name: file for file in (*files, *sides)}, []
    for file, header in _with_headers(files):
        source = Source(file, by_name, options, notes, header)
        found = readers.reader_of(source).read(source)
        if isinstance(found, Graph):
            if len(files) > 1:
                raise InputError(f"{file.name} is a workspace, which opens by itself.")
            return found
        for table in found:
            parted = {name: value for name, value in file.partition if name not in table.columns}
            columns = table.columns | {name: repeated(value, table.row_count) for name, value in parted.items()}
            heading = table.heading and {**table.heading, **{name: name for name in parted}}
            tables.append(replace(table, columns=columns, heading=heading))
    return tables


def unpacked(files: Sequence[File]) -> list[File]:
    return [inner for file in files for inner in (unzipped(file) if file.suffix == ".zip" else [file])]


def _relevant(files: Sequence[File], notes: list[str]) -> list[File]:
    """Keep every file that the user named and, of those found in a folder or archive, the ones that make a graph."""
    named, lying = [file for file in files if file.named], [file for file in files if not file.named]
    tables, graphs = ([file for file in lying if file.suffix in readers.suffixes(tabular)] for tabular in (True, False))
    # The t/v/e benchmarks keep their query graphs beside the data graph.
    graphs = [file for file in graphs if not file.plain_name.startswith("query")]
    texts = [file for file in lying if _is_plain_text(file)]
    if tables or graphs:
        texts = [file for file in texts if _stem(file) in ("nodes", "edges") or (tables and _has_header(file))]
    tables += texts
    usual = [file for file in tables if _stem(file) in ("nodes", "edges")]
    stems = sorted(_stem(file) for file in {(each.name if each.is_part else each): each for each in usual}.values())
    chosen = usual if stems == ["edges", "nodes"] else tables or graphs
    if len(set(stems)) < len(stems) or (chosen is graphs and len(graphs) > 1):
        raise InputError(f"There are several graphs here: {listing(file.name for file in usual or graphs)}. Name one.")
    if not named and not chosen:
        if refused := [file for file in lying if any(file.suffix in reader.suffixes for reader in readers.REFUSED)]:
            return refused[:1]  # whose reader says what to export instead
        problem = f"There is no nodes.csv, edges.csv or other graph file among: {listing(f.name for f in lying)}."
        is_nested = any(file.suffix == ".zip" for file in lying)
        raise InputError(f"{problem} An archive inside another archive is not opened." if is_nested else problem)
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
        return has_known_header(decode(file.read(), file.name, [])[:4096])
    return False


def _with_headers(files: Sequence[File]) -> list[tuple[File, File | None]]:
    """Pair each file with its header file, if any: Neo4j's actors-header.csv serves actors-part1.csv and so on."""
    found = ((_HEADER_FILE.fullmatch(_stem(file)), file) for file in files)
    stems = ((name["before"] or name["after"], file) for name, file in found if name)
    headers = {stem: file for stem, file in stems if b"\n" not in file.read().strip()}

    def header_of(file: File) -> File | None:
        owners = [stem for stem in headers if re.fullmatch(re.escape(stem) + _PART_ENDING, _stem(file))]
        return headers[max(owners, key=len)] if owners and file not in headers.values() else None

    paired = [(file, header_of(file)) for file in files]
    used = [header for _, header in paired]
    return [(file, header) for file, header in paired if file not in used]
