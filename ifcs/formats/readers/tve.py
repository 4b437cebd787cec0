"""The t/v/e text of the subgraph matching benchmarks."""

from ifcs.formats.readers.source import Source
from ifcs.formats.tables.table import DIRECTION, Table, table_of_lines
from ifcs.model.errors import InputError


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
    return [
        table_of_lines(name, ("id", "type"), nodes),
        table_of_lines(name, ("source", "target", "relation", DIRECTION), edges),
    ]
