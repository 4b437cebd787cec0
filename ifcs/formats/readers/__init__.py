"""Every format that can be read, in one table. A new one is a file in this folder and a row of `READERS`."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from ifcs.formats.readers.adjacency_matrix import read_adjacency
from ifcs.formats.readers.delimited import read_delimited
from ifcs.formats.readers.gml import read_gml
from ifcs.formats.readers.hgb import read_hgb
from ifcs.formats.readers.node_link import read_json
from ifcs.formats.readers.sheets import read_parquet, read_workbook
from ifcs.formats.readers.source import Source
from ifcs.formats.readers.tve import read_tve
from ifcs.formats.readers.xml_graphs import read_xml
from ifcs.formats.tables.table import Table
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph

LENGTH_OF_OPENING = 4096


@dataclass(frozen=True)
class Reader:
    """`read` gives tables still to be assembled; or a graph, if the format leaves nothing to choose."""

    title: str
    read: Callable[[Source], list[Table] | Graph]
    suffixes: tuple[str, ...] = ()
    opening: str | None = None  # a regular expression for how its text starts
    file_names: tuple[str, ...] = ()  # of a format with several files; any one of them gives it away
    is_tabular: bool = False  # whether its files are tables, several of which make one graph


_DELIMITED = Reader("CSV, TSV", read_delimited, (".csv", ".tsv"), is_tabular=True)
READERS = (
    _DELIMITED,
    Reader("Excel", read_workbook, (".xlsx", ".xlsm", ".xls"), is_tabular=True),
    Reader("Parquet", read_parquet, (".parquet",), is_tabular=True),
    Reader("GraphML, GEXF", read_xml, (".graphml", ".gexf", ".xml"), opening="<"),
    Reader("node-link JSON", read_json, (".json", ".ifcs"), opening=r"[{\[]"),
    Reader("GML", read_gml, (".gml",), opening=r"(?:.*\n)*?[ \t]*graph\s*\["),
    Reader("t/v/e", read_tve, (".graph",), opening=r"(?:\s*#.*\n)*\s*(?:t[ \t].*\n\s*)?v[ \t]+\S+[ \t]+\S"),
    Reader("adjM.npz", read_adjacency, file_names=("adjm.npz",)),
    Reader("HGB", read_hgb, file_names=("node.dat", "link.dat", "info.dat")),
)
REFUSED = {
    (".pkl", ".pickle", ".gpickle", ".pt", ".pth"): (
        "{} is a pickle, which could run code and is never loaded. Save it as GraphML or CSV."
    ),
    (".npz", ".npy"): "{}: of NumPy files, only adjM.npz with node_types.npy can be read.",
}


def suffixes(tabular: bool) -> set[str]:
    return {suffix for reader in READERS if reader.is_tabular == tabular for suffix in reader.suffixes}


def titles(tabular: bool) -> str:
    return ", ".join(reader.title for reader in READERS if reader.is_tabular == tabular)


def reader_of(source: Source) -> Reader:
    """A table's suffix is believed. Other files are often misnamed, so their opening counts first."""
    suffix = source.file.suffix
    for refused, message in REFUSED.items():
        if suffix in refused:
            raise InputError(message.format(source.name))
    by_suffix = next((reader for reader in READERS if suffix in reader.suffixes), None)
    if by_suffix and (by_suffix.is_tabular or by_suffix.opening is None):
        return by_suffix
    opening = source.text[:LENGTH_OF_OPENING].lstrip()
    if not opening:
        return _DELIMITED  # which says that it is empty
    by_opening = (reader for reader in READERS if reader.opening and re.match(reader.opening, opening))
    return next(by_opening, by_suffix or _DELIMITED)
