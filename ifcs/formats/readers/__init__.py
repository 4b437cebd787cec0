"""Every format that can be read, in one table. A new one is a file in this folder and a row of `READERS`."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NoReturn

from ifcs.formats.readers.delimited import read_delimited
from ifcs.formats.readers.edge_lines import NETWORKX_STAMP, read_adjacency_list, read_networkx_edges, read_sif, read_tve
from ifcs.formats.readers.frames import read_parquet
from ifcs.formats.readers.git import read_repository
from ifcs.formats.readers.gml import read_gml
from ifcs.formats.readers.learning_sets import read_adjacency, read_dgl, read_hgb, read_ogb
from ifcs.formats.readers.matrix_market import BANNER, read_matrix_market
from ifcs.formats.readers.node_link import read_json
from ifcs.formats.readers.pajek import read_pajek
from ifcs.formats.readers.source import Source
from ifcs.formats.readers.sqlite import MARK, read_sqlite
from ifcs.formats.readers.workbook import read_workbook
from ifcs.formats.readers.xml_graphs import read_xml
from ifcs.formats.tables.table import Table
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph

LENGTH_OF_OPENING = 4096


@dataclass(frozen=True)
class Reader:
    """One file format. `read` returns tables still to be assembled, or a graph if nothing is left to choose."""

    title: str
    read: Callable[[Source], list[Table] | Graph]
    suffixes: tuple[str, ...] = ()
    opening: str | None = None  # a regular expression for how its text starts
    file_names: tuple[str, ...] = ()  # for a format with several files; any one of them identifies it
    companions: tuple[str, ...] = ()  # its other files
    is_tabular: bool = False  # whether its files are tables, several of which make one graph


def _refusal(suffixes: str, what: str, instead: str, opening: str | None = None) -> Reader:
    def refuse(source: Source) -> NoReturn:
        raise InputError(f"{source.name} is {what}. {instead}.")

    return Reader("", refuse, tuple(suffixes.split()), opening)


_DELIMITED = Reader("CSV, TSV, text", read_delimited, (".csv", ".tsv"), is_tabular=True)
PLAIN_TEXT = (".txt", ".tab", ".edges", ".edgelist", ".mtx")  # which may hold a table, or prose
_OGB_FILES = ("edge.csv", "num-edge-list.csv", "node-label.csv", "node_year.csv")
_SQLITE = Reader("SQLite", read_sqlite, (".sqlite", ".sqlite3", ".db", ".db3"))
_REPOSITORY = Reader("", read_repository)  # which has no title, since a page cannot be given one
READERS = (
    _DELIMITED,
    _SQLITE,
    Reader("Excel", read_workbook, (".xlsx", ".xlsm", ".xls"), is_tabular=True),
    Reader("Parquet", read_parquet, (".parquet",), is_tabular=True),
    Reader("GraphML, GEXF", read_xml, (".graphml", ".gexf", ".xml"), opening="<"),
    Reader("JSON", read_json, (".json", ".jsonl", ".ndjson", ".cyjs", ".ifcs"), opening=r"[{\[]"),
    Reader("GML", read_gml, (".gml",), opening=r"(?:.*\n)*?[ \t]*graph\s*\["),
    Reader("Pajek", read_pajek, (".net", ".paj"), opening=r"(?i)(?:(?:%.*)?\n)*\*(?:vertices|network)\b"),
    Reader("SIF", read_sif, (".sif",)),
    Reader("Matrix Market", read_matrix_market, opening=BANNER),
    Reader("adjacency lists", read_adjacency_list, (".adjlist",), opening=NETWORKX_STAMP),
    Reader("networkx edge lists", read_networkx_edges, opening=r"(?:#.*\n)*\S+ \S+ \{(?:'.*)?\}[ \t]*(?:\n|$)"),
    Reader("t/v/e", read_tve, (".graph",), opening=r"(?:(?:#.*)?\n)*(?:t[ \t].*\n\s*|(?=v[ \t]+\d))v[ \t]+\S+[ \t]+\S"),
    Reader("adjM.npz", read_adjacency, file_names=("adjm.npz",), companions=("node_types.npy",)),
    Reader("HGB", read_hgb, file_names=("node.dat", "link.dat", "info.dat"), companions=("meta.dat",)),
    Reader("DGL", read_dgl, opening=r"(?s).*\b(?:node|edge)_data:", file_names=("meta.yaml",)),
    Reader("OGB", read_ogb, file_names=("num-node-list.csv", "num-node-dict.csv"), companions=_OGB_FILES),
)
_AS_RECORDS = "Export the references as CSV, and read its rows as records"
_AS_TRIPLES = "Export the triples as CSV, with the columns subject, predicate and object"
_AS_DATABASE = "Make a database of it, as with 'sqlite3 NAME.db < SCRIPT.sql', or export its tables as CSV"
_PICKLE = "a pickle, which could run code and is never loaded"
_RDF = r"(?is)(?:#[^\n]*\n\s*)*(?:@prefix\s|@base\s|prefix \w*: *<|(?:<\w+:[^\s>]*>|_:\w+)\s+<\w+:[^\s>]*>)"
_RDF += r'|(?:<[?!][^>]*>\s*)*<rdf:RDF\b|\{\s*"@context"'
_DOT = r"(?:strict\s+)?(?:di)?graph\b[^\n\[,]*\s*\{"
_DL = r"(?i)dl[\s,]+n\w?\s*="
_SQL = r"(?i)(?:(?:--.*|/\*.*)?\n)*+"
_SQL += r"(?:create (?:table|database) \S.*[(;\n]|pragma \w+ ?=|begin transaction;|insert into )"
REFUSED = (
    _refusal(".pkl .pickle .gpickle .pt .pth", _PICKLE, "Save it as GraphML or CSV"),
    _refusal(".npz .npy", "a NumPy file", "Of those, only adjM.npz with node_types.npy can be read"),
    _refusal(".nt .nq .ttl .n3 .trig .rdf .owl .jsonld", "RDF, which is not read", _AS_TRIPLES, _RDF),
    _refusal(".ris", "RIS, which is not read", _AS_RECORDS, r"TY  ?- "),
    _refusal(".bib .bibtex", "BibTeX, which is not read", _AS_RECORDS, r"(?:%.*\n\s*)*(?:.*\n){0,4}@\w+\s*\{"),
    _refusal(".nbib", "a PubMed or Web of Science list, which is not read", _AS_RECORDS, r"PMID- |FN .*\nVR "),
    _refusal(".dot .gv", "Graphviz DOT, which is not read", "Convert it with gv2gml", _DOT),
    _refusal(".gdf", "GDF, which is not read", "Open it in Gephi and export GEXF", r"nodedef>"),
    _refusal(".dl", "UCINET's DL, which is not read", "Export Pajek's .net, or the matrix as CSV", _DL),
    _refusal(".gephi .cys .xgmml .cx .cx2", "a project of Gephi or Cytoscape", "Open it there and export GraphML"),
    _refusal(".ods .fods .xlsb .numbers", "a spreadsheet of a kind that is not read", "Save it as .xlsx or CSV"),
    _refusal(
        ".duckdb .mdb .accdb .rds .rdata .sav .dta .mat", "a database or a statistics file", "Export its tables as CSV"
    ),
    _refusal(".sql", "an SQL script, which is never run", _AS_DATABASE, _SQL),
    _refusal(".tar .tgz .bz2 .xz .7z .rar .zst", "an archive other than zip or gzip", "Unpack it first"),
)


def suffixes(tabular: bool) -> set[str]:
    return {suffix for reader in READERS if reader.is_tabular == tabular for suffix in reader.suffixes}


def titles(tabular: bool) -> str:
    return ", ".join(reader.title for reader in READERS if reader.is_tabular == tabular)


def reader_of(source: Source) -> Reader:
    """Choose a reader. A table's suffix is trusted; other files are often misnamed, so their text counts first."""
    if source.file.is_repository:
        return _REPOSITORY
    by_suffix = next((reader for reader in (*REFUSED, *READERS) if source.file.suffix in reader.suffixes), None)
    if by_suffix and (by_suffix.is_tabular or by_suffix.opening is None):
        return by_suffix
    if source.file.starts_with(MARK):
        return _SQLITE
    opening = source.text[:LENGTH_OF_OPENING].lstrip()
    if not opening:
        return _DELIMITED  # which says that it is empty
    alone = (reader for reader in (*REFUSED, *READERS) if not reader.file_names)
    by_opening = (reader for reader in alone if reader.opening and re.match(reader.opening, opening))
    return next(by_opening, by_suffix or _DELIMITED)
