"""Decide what some files are, by name and by content, and hand them to the right reader."""

import re
from collections.abc import Collection, Sequence

from ifcs.errors import InputError, listing
from ifcs.formats import research
from ifcs.formats.assembly import assemble
from ifcs.formats.delimited import read_delimited
from ifcs.formats.files import File, unzipped
from ifcs.formats.gml import read_gml
from ifcs.formats.node_link import read_node_link
from ifcs.formats.options import ImportOptions
from ifcs.formats.sheets import read_parquet, read_workbook
from ifcs.formats.table import Table
from ifcs.formats.text import decode
from ifcs.graph import Graph

WORKBOOKS = (".xlsx", ".xlsm", ".xls")
TABLES = (".csv", ".tsv", ".parquet", *WORKBOOKS)
WHOLE_GRAPHS = (".graphml", ".gexf", ".xml", ".gml", ".json", ".graph", ".ifcs")
PICKLES = (".pkl", ".pickle", ".gpickle", ".pt", ".pth")

_GML = re.compile(r"^\s*graph\s*\[", re.MULTILINE)
_TVE = re.compile(r"(?:\s*#.*\n)*\s*(?:t[ \t].*\n\s*)?v[ \t]+\S+[ \t]+\S")


def read_graph(files: Sequence[File], options: ImportOptions) -> Graph:
    notes: list[str] = []
    found = read_files(files, options, notes)
    return found if isinstance(found, Graph) else assemble(found, options, notes)


def read_files(files: Sequence[File], options: ImportOptions, notes: list[str]) -> list[Table] | Graph:
    """Tables still to be assembled; or a graph, from a format that leaves nothing to choose."""
    files = [inner for file in files for inner in (unzipped(file) if file.suffix == ".zip" else [file])]
    by_name = {file.plain_name: file for file in files}
    if "adjm.npz" in by_name:
        return research.read_adjacency(by_name, options, notes)
    if by_name.keys() & {"node.dat", "link.dat", "info.dat"}:
        return research.read_hgb(by_name, notes)
    files = _relevant(files, notes)
    wanted = [*options.columns.values(), *options.records]
    tables = []
    for file in _with_headers(files):
        found = _read_one(file, wanted, options, notes)
        if isinstance(found, Graph):
            if len(files) > 1:
                raise InputError(f"{file.name} is a workspace, which opens by itself.")
            return found
        tables += found
    return tables


def _relevant(files: Sequence[File], notes: list[str]) -> list[File]:
    """Every file that was named; of those that lay in a folder or an archive, the ones that make a graph."""
    named, lying = [file for file in files if file.named], [file for file in files if not file.named]
    tables = [file for file in lying if file.suffix in TABLES]
    usual = [file for file in tables if file.plain_name.removesuffix(file.suffix) in ("nodes", "edges")]
    stems = sorted(file.plain_name.removesuffix(file.suffix) for file in usual)
    # The t/v/e benchmarks keep their query graphs beside the data graph.
    graphs = [file for file in lying if file.suffix in WHOLE_GRAPHS and not file.plain_name.startswith("query")]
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
    if unread := [file.name for file in lying if file not in chosen and file.suffix in (*TABLES, *WHOLE_GRAPHS)]:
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


def _read_one(file: File, wanted: Collection[str], options: ImportOptions, notes: list[str]) -> list[Table] | Graph:
    if file.suffix in PICKLES:
        raise InputError(
            f"{file.name} is a pickle, which could run code and is never loaded. Save it as GraphML or CSV."
        )
    if file.suffix in (".npz", ".npy"):
        raise InputError(f"{file.name}: of NumPy files, only adjM.npz with node_types.npy can be read.")
    if file.suffix in WORKBOOKS:
        return read_workbook(file, wanted, notes)
    if file.suffix == ".parquet":
        return [read_parquet(file)]
    text = decode(file.read(), file.name, notes)
    opening = "" if file.suffix in TABLES else text[:4096].lstrip()
    if opening.startswith("<"):
        from ifcs.formats.xml_graphs import read_xml

        return read_xml(file.name, text, notes)
    if opening.startswith(("{", "[")) or (opening and file.suffix == ".json"):
        from ifcs.formats.saved import parse_json
        from ifcs.formats.workspace import is_workspace, workspace_of

        document = parse_json(text, file.name)
        if is_workspace(document):
            return workspace_of(document, file.name, options.undirected).graph
        return read_node_link(file.name, document)
    if _GML.search(opening) or (opening and file.suffix == ".gml"):
        return read_gml(file.name, text)
    if _TVE.match(opening) or (opening and file.suffix == ".graph"):
        return research.read_tve(file.name, text, notes)
    return [read_delimited(file.name, text, wanted, notes)]
