"""Node-link JSON, as networkx and D3 write it."""

from typing import Any

from ifcs.formats.readers.source import Source
from ifcs.formats.tables.table import DIRECTION, Table, graph_tables
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph


def read_json(source: Source) -> list[Table] | Graph:
    """A workspace is JSON too, and gives its graph."""
    from ifcs.formats.saved.workspace import is_workspace, workspace_of  # pydantic is slow to import

    if is_workspace(source.json):
        return workspace_of(source.json, source.name, source.options.undirected).graph
    return _node_link(source.name, source.json)


def _node_link(name: str, document: Any) -> list[Table]:
    nodes = document.get("nodes") if isinstance(document, dict) else None
    edges = document.get("links", document.get("edges")) if isinstance(document, dict) else None
    if not isinstance(nodes, list) or not isinstance(edges, list):
        raise InputError(
            f"{name} is JSON, but not a node-link graph: it needs the lists 'nodes' and 'edges' or 'links'."
        )
    for noun, rows in (("vertex", nodes), ("edge", edges)):
        for number, row in enumerate(rows, start=1):
            if not isinstance(row, dict):
                raise InputError(f"{name}, {noun} {number}: this is not a JSON object.")
    if not any("id" in node for node in nodes):  # D3's edges then count places, or give names
        by_name = any(isinstance(edge.get("source"), str) for edge in edges)
        nodes = [node | {"id": node.get("name") if by_name else place} for place, node in enumerate(nodes)]
    direction = "undirected" if document.get("directed") is False else "directed"
    return graph_tables(name, nodes, [edge | {DIRECTION: direction} for edge in edges])
