"""Lists of edges that are not tables: Cytoscape's SIF, and networkx's lines that end in a dictionary."""

import ast
from dataclasses import replace

from ifcs.formats.readers.delimited import read_delimited
from ifcs.formats.readers.source import Source
from ifcs.formats.tables.assignment import ONLY_TYPE
from ifcs.formats.tables.names import known_words
from ifcs.formats.tables.table import Rows, Table, graph_tables, with_attributes
from ifcs.model.errors import InputError

MOST_LETTERS_IN_LINE = 100_000


def read_sif(source: Source) -> list[Table]:
    """Read lines of a vertex, a relation and any number of targets. If the file has a tab, names may have spaces."""
    delimiter = "\t" if "\t" in source.text else None
    lines = [[*filter(None, map(str.strip, line.split(delimiter)))] for line in source.text.split("\n")]
    if known_words(lines[0]) > 1:
        return read_delimited(source)
    nodes, edges = dict[str, None](), Rows()
    for number, words in enumerate(lines, start=1):
        if len(words) == 2:
            raise InputError(f"{source.name}, line {number}: SIF needs a vertex alone, or with a relation and targets.")
        nodes |= dict.fromkeys([*words[:1], *words[2:]])
        for target in words[2:]:
            edges.append({"source": words[0], "target": target, "relation": words[1]})
    listed, linked = graph_tables(source.name, ({"id": each} for each in nodes), edges)
    # If other files came with it, leave the list of vertices to them.
    return [replace(listed, given={"type": ONLY_TYPE}), linked] if len(source.beside) == 1 else [linked]


def read_networkx_edges(source: Source) -> list[Table]:
    edges = Rows()
    for number, line in enumerate(source.text.split("\n"), start=1):
        if line.strip() and not line.startswith("#"):
            try:
                tail, head, rest = line[:MOST_LETTERS_IN_LINE].split(None, 2)
                values = {str(name): value for name, value in ast.literal_eval(rest).items()}
            except (ValueError, SyntaxError, TypeError, AttributeError, RecursionError, MemoryError):
                raise InputError(
                    f"{source.name}, line {number}: expected two names without spaces and a dictionary."
                    " Write the graph as GraphML instead."
                ) from None
            edges.append(with_attributes({"source": tail, "target": head}, values))
    return [edges.table(source.name, "edge", ("source", "target"))]
