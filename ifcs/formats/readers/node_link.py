"""JSON: node-link graphs in their dialects, Neo4j's export of one object a line, and plain lists of rows."""

import re
from typing import Any

from ifcs.formats.readers.source import Source
from ifcs.formats.saved.envelope import parse_json
from ifcs.formats.tables.arrays import cell_text
from ifcs.formats.tables.table import DIRECTION, Rows, Table, graph_tables, with_attributes
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph

Row = dict[str, Any]

NODE_LISTS, EDGE_LISTS = ("nodes", "vertices", "items"), ("links", "edges", "relationships", "rels")
# Cytoscape has "data", graphology "attributes", Neo4j "properties", and the JSON Graph Format "metadata".
WRAPPERS = ("data", "attributes", "properties", "metadata")
END_KEYS = [("source", "target"), ("from", "to"), ("start", "end")]
END_KEYS += [("startNode", "endNode"), ("fromId", "toId"), ("source_id", "target_id")]
_ONE_OBJECT_A_LINE = re.compile(r"\s*\{.*\}[ \t]*\n\s*\{")


def read_json(source: Source) -> list[Table] | Graph:
    """Read a JSON graph or list of rows as tables. A saved workspace is JSON too, and returns its graph."""
    name, text = source.name, source.text
    if _ONE_OBJECT_A_LINE.match(text):
        lines = enumerate(text.split("\n"), start=1)
        document: Any = [parse_json(line, name, number) for number, line in lines if line.strip()]
    else:
        document = parse_json(text, name)
    if isinstance(document, dict) and document.get("format") == "ifcs-workspace":
        from ifcs.formats.saved.workspace import workspace_of  # pydantic is slow to import

        return workspace_of(document, name, source.options.undirected).graph
    if isinstance(document, dict) and isinstance(document.get("elements"), list):
        document = document["elements"]
    if isinstance(document, list):
        return _of_list(name, _objects(name, "row", document), source.notes)
    return _node_link(name, document, source.notes)


def _objects(name: str, noun: str, rows: list[Any]) -> list[Row]:
    for number, row in enumerate(rows, start=1):
        if not isinstance(row, dict):
            raise InputError(f"{name}, {noun} {number}: this is not a JSON object.")
    return rows


def _of_list(name: str, rows: list[Row], notes: list[str]) -> list[Table]:
    if not rows:
        raise InputError(f"{name} is empty.")
    others = [at for at, row in enumerate(rows, start=1) if row.get("type") not in ("node", "relationship")]
    if others and any(row.get("type") == "relationship" and isinstance(row.get("start"), dict) for row in rows):
        raise InputError(f"{name}, row {others[0]}: in Neo4j's export, the type must be 'node' or 'relationship'.")
    if not others:
        marked = [(row["type"] == "relationship", row) for row in rows]
    elif all(isinstance(row.get("data"), dict) for row in rows):
        marked = [("source" in row["data"] and "target" in row["data"], row) for row in rows]
    else:
        return [Rows(rows).table(name, "row")]
    nodes, edges = ([row for is_edge, row in marked if is_edge == wanted] for wanted in (False, True))
    return _node_link(name, {"nodes": nodes, "edges": edges}, notes)


def _node_link(name: str, document: Any, notes: list[str]) -> list[Table]:
    document = document if isinstance(document, dict) else {}
    for key in ("elements", "graph", "network"):
        if isinstance(inner := document.get(key), dict) and "nodes" not in document:
            document = document | inner
    nodes, edges = (next((document[key] for key in keys if key in document), None) for keys in (NODE_LISTS, EDGE_LISTS))
    nodes, edges = _keyed_as_list(nodes), _keyed_as_list(edges)
    if not isinstance(nodes, list) or not isinstance(edges, list):
        needed = "the lists 'nodes' and 'edges' or 'links'"
        raise InputError(f"{name} is JSON, but not a node-link graph: it needs {needed}.")
    nodes = _objects(name, "vertex", nodes)
    is_of_neo4j = any("labels" in row and ("properties" in row or row.get("type") == "node") for row in nodes)
    nodes = [_node(row, is_of_neo4j) for row in nodes]
    options, is_of_vosviewer = document.get("options"), "network" in document and "items" in document
    is_undirected = document.get("directed", not is_of_vosviewer) is False
    is_undirected |= isinstance(options, dict) and options.get("type") == "undirected"
    edges = [_edge(edge, is_undirected) for edge in _objects(name, "edge", edges)]
    _match_ends(name, nodes, edges, notes)
    return graph_tables(name, nodes, edges)


def _keyed_as_list(rows: Any) -> Any:
    if not isinstance(rows, dict):
        return rows
    return [{"id": key} | row if isinstance(row, dict) else row for key, row in rows.items()]


def _of_neo4j(row: Row, mark: str, own: str, key: str) -> Row:
    """Drop APOC's mark of a node or a relationship, and give Neo4j's own field a key that outranks any property."""
    return {key if name == own else name: value for name, value in row.items() if (name, value) != ("type", mark)}


def _unwrapped(row: Row) -> Row:
    if row.get("group") in ("nodes", "edges") and "data" in row:  # Cytoscape's own mark
        row = {name: value for name, value in row.items() if name != "group"}
    for key in WRAPPERS:
        if isinstance(inner := row.get(key), dict):
            row = with_attributes({name: value for name, value in row.items() if name != key}, inner)
    return row


def _node(row: Row, is_of_neo4j: bool) -> Row:
    if is_of_neo4j:
        row = _of_neo4j(row, "node", "labels", ":LABEL")
    if "id" not in row and "key" in row:
        row = {"id" if name == "key" else name: value for name, value in row.items()}
    return _unwrapped(row)


def _edge(row: Row, is_undirected: bool) -> Row:
    if row.get("type") == "relationship" and ("label" in row or "start" in row):
        row = _of_neo4j(row, "relationship", "label", ":TYPE")
    row = dict(_unwrapped(row))
    keys = next((keys for keys in END_KEYS if all(key in row for key in keys)), END_KEYS[0])
    ends = {end: row.pop(key, None) for end, key in zip(END_KEYS[0], keys, strict=True)}
    is_undirected = row.pop("undirected", None) is True or row.pop("directed", not is_undirected) is False
    return with_attributes(ends | {DIRECTION: "undirected" if is_undirected else "directed"}, row)


def _match_ends(name: str, nodes: list[Row], edges: list[Row], notes: list[str]) -> None:
    """Rewrite each edge's ends as ids. D3 allows ids, names, indices into the list, or the vertex objects."""
    has_ids = any("id" in node for node in nodes)
    slots = [(edge, end) for edge in edges for end in END_KEYS[0]]
    for edge, end in slots:
        if isinstance(vertex := edge[end], dict):
            edge[end] = vertex.get("id") if has_ids else vertex.get("index", vertex.get("name"))
    ends = [edge[end] for edge, end in slots]
    if not has_ids:
        by_name = any(isinstance(end, str) for end in ends)
        nodes[:] = [node | {"id": node.get("name") if by_name else place} for place, node in enumerate(nodes)]
        return
    are_places = all(type(end) is int and 0 <= end < len(nodes) for end in ends)
    if are_places and not set(map(str, ends)) <= {cell_text(node.get("id")) for node in nodes}:
        notes.append(f"{name}: the ends of the edges are no ids, and were read as places in the list, from 0.")
        for edge, end in slots:
            edge[end] = nodes[edge[end]].get("id")
