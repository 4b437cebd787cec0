"""Lists of edges that are not tables: Cytoscape's SIF, networkx's edge and adjacency lists, and t/v/e."""

import ast
import re
from collections.abc import Iterable
from dataclasses import replace

from ifcs.formats.mapping import ONLY_TYPE
from ifcs.formats.readers.delimited import read_delimited
from ifcs.formats.readers.source import Source
from ifcs.formats.tables.names import known_words
from ifcs.formats.tables.table import DIRECTION, Rows, Table, graph_tables, table_of_lines, with_attributes
from ifcs.model.errors import InputError

MOST_LETTERS_IN_LINE = 100_000
NETWORKX_STAMP = r"#.*\n#\sGMT\s.*\n#.*\n"  # the command, the time and the graph's name
_HASHTAG_EDGE = re.compile(r"#\S+\s+\S+\s+\{.*\}")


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
    return _listed_and_linked(source, nodes, edges)


def read_networkx_edges(source: Source) -> list[Table]:
    edges = Rows()
    for number, line in enumerate(source.text.split("\n"), start=1):
        if line.strip() and (not line.startswith("#") or _HASHTAG_EDGE.fullmatch(line.strip())):
            try:
                tail, head, rest = line[:MOST_LETTERS_IN_LINE].split(None, 2)
            except ValueError:
                tail = head = rest = ""
            edges.append(with_attributes({"source": tail, "target": head}, _dictionary(rest, source, number)))
    return [edges.table(source.name, "edge", ("source", "target"))]


def _dictionary(text: str, source: Source, line: int) -> dict[str, object]:
    try:
        return {str(name): value for name, value in ast.literal_eval(text[:MOST_LETTERS_IN_LINE]).items()}
    except (ValueError, SyntaxError, TypeError, AttributeError, RecursionError, MemoryError):
        raise InputError(
            f"{source.name}, line {line}: expected names without spaces, and then a dictionary."
            " Write the graph as GraphML instead."
        ) from None


def read_adjacency_list(source: Source) -> list[Table]:
    """Each line has a vertex and its neighbours. In the multiline form it has their number, and each has a line."""
    start = opening.end() if (opening := re.match(NETWORKX_STAMP, source.text)) else 0
    nodes, edges, tail, text = dict[str, None](), Rows(), "", source.text[start:]
    is_multiline = bool(re.search(r"(?m)^\S+ \{.*\}$", text))
    for number, line in enumerate(text.split("\n"), start=1 + source.text.count("\n", 0, start)):
        first, *rest = line.split(None, 1) or ["#"]
        if first == "#":
            continue
        if is_multiline and tail and "".join(rest).startswith("{"):
            heads, values = [first], _dictionary(rest[0], source, number)
        else:
            tail, heads, values = first, [] if is_multiline else "".join(rest).split(), {}
        nodes |= dict.fromkeys([tail, *heads])
        for head in heads:
            edges.append(with_attributes({"source": tail, "target": head}, values))
    mend = source.options.mend("undirected", True)
    source.notes.append(
        f"{source.name} was read as an adjacency list, with an edge from each vertex to its neighbours. If they have no"
        f" direction, use {mend}."
    )
    return _listed_and_linked(source, nodes, edges)


def _listed_and_linked(source: Source, nodes: Iterable[str], edges: Rows) -> list[Table]:
    listed, linked = graph_tables(source.name, ({"id": each} for each in nodes), edges)
    # If other files came with it, leave the list of vertices to them.
    return [replace(listed, given={"type": ONLY_TYPE}), linked] if len(source.beside) == 1 else [linked]


def read_tve(source: Source) -> list[Table]:
    """Read `t vertices edges`, then lines of `v id label degree` and `e one other [label]`. Edges are undirected."""
    name, nodes, edges = source.name, {}, {}
    headers: list[list[str]] = []
    for number, line in enumerate(source.text.split("\n"), start=1):
        match line.split():
            case ["v", vertex, kind, *_]:
                nodes[number] = [vertex, kind]
            case ["e", tail, head, *rest]:
                edges[number] = [tail, head, "".join(rest[:1]), "undirected"]
            case ["t", *counts] if not headers:
                headers.append(counts)
            case ["t", *_]:
                raise InputError(f"{name}, line {number}: a second graph begins here. A file may hold one.")
            case [first, *_] if not first.startswith("#"):
                raise InputError(f"{name}, line {number}: expected 'v id label' or 'e source target'.")
    if headers and all(map(str.isdecimal, headers[0])) and headers[0][1:] not in ([], [str(len(edges))]):
        source.notes.append(f"{name}: its first line says '{' '.join(headers[0])}', but it has {len(edges):,} edges.")
    listed = table_of_lines(name, ("id", "type"), nodes)
    return [listed, table_of_lines(name, ("source", "target", "relation", DIRECTION), edges)]
