"""GML. networkx's parser takes neither Gephi's bare ids nor a direction for each edge."""

import html
import re
from collections import defaultdict
from typing import Any

from ifcs.formats.files import MOST_NESTING
from ifcs.formats.readers.source import Source
from ifcs.formats.tables.table import DIRECTION, Table, graph_tables
from ifcs.model.errors import InputError

Entries = list[tuple[str, Any]]  # a key may come again, and a value may be more entries

_TOKEN = re.compile(r'#.*|("[^"]*"|[\[\]"]|[^\s\[\]"]+)')
_NUMBER = re.compile(r"[-+]?(\d{1,100}\.\d*|\.\d+)([eE][-+]?\d+)?")
_ENTITY = re.compile(r"&(\w{1,32}|#\d{1,7}|#x[\da-fA-F]{1,6});")


def read_gml(source: Source) -> list[Table]:
    graphs = [value for key, value in _parse(source.name, source.text) if key == "graph" and isinstance(value, list)]
    if len(graphs) != 1:
        raise InputError(f"{source.name} cannot be read as GML: it must hold one 'graph [ ... ]', not {len(graphs)}.")
    by_default = dict(graphs[0]).get("directed")

    def rows(kind: str) -> list[dict[str, Any]]:
        return [_row(value) for key, value in graphs[0] if key == kind and isinstance(value, list)]

    edges = rows("edge")
    for edge in edges:
        edge[DIRECTION] = "directed" if edge.pop("directed", by_default) == "1" else "undirected"
    return graph_tables(source.name, rows("node"), edges)


def _parse(name: str, text: str) -> Entries:
    open_lists: list[Entries] = [[]]
    key = None
    for found in _TOKEN.finditer(text):
        token = found[1]
        if token is None:
            continue
        if token == "]" and key is None and len(open_lists) > 1:
            open_lists.pop()
        elif key is None and token[0] not in '[]"':
            key = token
        elif key is not None and token not in ']"':
            open_lists[-1].append((key, [] if token == "[" else _value(token)))
            open_lists += [open_lists[-1][-1][1]] if token == "[" else []
            key = None
        else:
            line = text.count("\n", 0, found.start()) + 1
            raise InputError(f"{name}, line {line}: this cannot be read as GML, since {token[:30]} is out of place.")
        if len(open_lists) > MOST_NESTING:
            raise InputError(f"{name} is nested too deeply to be read.")
    if len(open_lists) > 1 or key is not None:
        raise InputError(f"{name} cannot be read as GML: it ends before its last ']'. It may be cut short.")
    return open_lists[0]


def _value(token: str) -> object:
    if token.startswith('"'):
        return _ENTITY.sub(lambda entity: html.unescape(entity[0]), token[1:-1])
    return float(token) if _NUMBER.fullmatch(token) else token


def _row(entries: Entries) -> dict[str, Any]:
    values = defaultdict(list)
    for key, value in entries:
        if value != "_networkx_list_start":
            values[key].append(_row(value) if isinstance(value, list) else value)
    return {key: found[0] if len(found) == 1 else found for key, found in values.items()}
