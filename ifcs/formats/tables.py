"""A graph from a node table (id, type, label, ...) and an edge table (source, target, relation)."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ifcs.adjacency import IntArray
from ifcs.errors import InputError, listing
from ifcs.formats.delimited import Table, read_table
from ifcs.graph import NO_RELATION, Graph

NODE_COLUMNS = ("id", "type")
EDGE_COLUMNS = ("source", "target")
KNOWN_COLUMNS = (*NODE_COLUMNS, "label", *EDGE_COLUMNS, "relation")
SUFFIXES = (".csv", ".csv.gz", ".tsv", ".tsv.gz")
UNTYPED = "untyped"


def read_tables(paths: Sequence[Path], undirected: bool) -> Graph:
    notes: list[str] = []
    nodes, edges = _read_pair(paths, notes)
    _require(nodes, NODE_COLUMNS)
    _require(edges, EDGE_COLUMNS)
    columns = _distinct_vertices(nodes, notes)
    sources, targets = _endpoints(edges, columns, notes)
    if not columns["id"]:
        raise InputError(f"{nodes.name} has a header and no vertices.")
    relations, relation_codes = _relations(edges)
    if ignored := [name for name in edges.columns if name not in (*EDGE_COLUMNS, "relation")]:
        notes.append(f"{edges.name}: these columns are not used: {listing(ignored)}.")
    return Graph(
        columns.pop("id"),
        columns.pop("type"),
        sources,
        targets,
        relations=relations,
        relation_codes=relation_codes,
        labels=columns.pop("label", None),
        attributes=columns,
        undirected=undirected,
        notes=notes,
    )


def _read_pair(paths: Sequence[Path], notes: list[str]) -> tuple[Table, Table]:
    """The node table, then the edge table."""
    if len(paths) == 1 and paths[0].is_dir():
        nodes, edges = _table_in(paths[0], "nodes"), _table_in(paths[0], "edges")
        return read_table(nodes, KNOWN_COLUMNS, notes), read_table(edges, KNOWN_COLUMNS, notes)
    if len(paths) != 2 or any(path.is_dir() for path in paths):
        raise InputError(
            "A graph is one folder with nodes.csv and edges.csv, or two files: a node table and an edge table."
            f" Got: {listing(str(path) for path in paths)}."
        )
    first, second = sorted((read_table(path, KNOWN_COLUMNS, notes) for path in paths), key=_edge_likeness)
    return first, second


def _edge_likeness(table: Table) -> tuple[int, int]:
    return sum(name in table.columns for name in EDGE_COLUMNS), -sum(name in table.columns for name in NODE_COLUMNS)


def _table_in(folder: Path, stem: str) -> Path:
    found = sorted(path for path in folder.iterdir() if path.name.lower() in {stem + suffix for suffix in SUFFIXES})
    if not found:
        raise InputError(f"The folder '{folder}' has no {stem}.csv or {stem}.csv.gz.")
    if len(found) > 1:
        raise InputError(
            f"The folder '{folder}' has {listing(path.name for path in found)}. Name the two files to read."
        )
    return found[0]


def _require(table: Table, names: Sequence[str]) -> None:
    for name in names:
        if name not in table.columns:
            raise InputError(
                f"{table.name} has no '{name}' column. It needs a header with {' and '.join(names)};"
                f" line {table.header_line} has: {listing(table.columns)}."
            )
    for name in names:
        row = pc.index(table.columns[name], "").as_py()
        if row >= 0:
            raise InputError(f"{table.place(row)}: the {name} is empty.")


def _distinct_vertices(nodes: Table, notes: list[str]) -> dict[str, list[str]]:
    """The node table's columns, with the first row of each id."""
    columns: dict[str, list[str]] = {name: column.to_pylist() for name, column in nodes.columns.items()}
    ids, types = columns["id"], columns["type"]
    spelling: dict[str, str] = {}
    for type_name in dict.fromkeys(types):
        if (other := spelling.setdefault(type_name.casefold(), type_name)) != type_name:
            raise InputError(
                f"{nodes.place(types.index(type_name))}: the types '{other}' and '{type_name}' differ only in case."
                " Spell them alike, or name them apart."
            )
    if len(set(ids)) == len(ids):
        return columns
    first_row: dict[str, int] = {}
    for row, vertex_id in enumerate(ids):
        first = first_row.setdefault(vertex_id, row)
        if types[first] != types[row]:
            raise InputError(
                f"{nodes.place(row)}: the id '{vertex_id}' has two types, '{types[first]}' and '{types[row]}'."
            )
    repeated = dict.fromkeys(vertex_id for row, vertex_id in enumerate(ids) if first_row[vertex_id] != row)
    notes.append(f"{nodes.name}: these ids have several rows, and the first was kept: {listing(repeated)}.")
    return {name: [column[row] for row in first_row.values()] for name, column in columns.items()}


def _endpoints(edges: Table, columns: dict[str, list[str]], notes: list[str]) -> tuple[IntArray, IntArray]:
    """Each edge's ends as rows of `columns`, which gains a row for every end that it lacks."""
    ends = pa.concat_arrays([edges.columns[name] for name in EDGE_COLUMNS])
    rows = pc.index_in(ends, pa.array(columns["id"], ends.type))
    if rows.null_count:
        missing = pc.unique(ends.filter(pc.is_null(rows)))
        found = pa.array(_place_missing(edges.name, missing.to_pylist(), columns, notes), rows.type)
        rows = pc.coalesce(rows, found.take(pc.index_in(ends, missing)))
    sources, targets = np.split(rows.to_numpy(), 2)
    return sources, targets


def _place_missing(file_name: str, missing: list[str], columns: dict[str, list[str]], notes: list[str]) -> list[int]:
    # Spreadsheets write the id 12 as 12.0, often in only one of the two tables.
    by_number = {_whole_number(vertex_id): row for row, vertex_id in enumerate(columns["id"])}
    rows, matched, added = [], [], []
    for vertex_id in missing:
        row = by_number.get(_whole_number(vertex_id))
        if row is None:
            row = len(columns["id"])
            for name, column in columns.items():
                column.append({"id": vertex_id, "type": UNTYPED}.get(name, ""))
            added.append(vertex_id)
        else:
            matched.append(f"{vertex_id} as {columns['id'][row]}")
        rows.append(row)
    if matched:
        notes.append(f"{file_name}: ids that differ only by '.0' were read as one: {listing(matched)}.")
    if added:
        notes.append(
            f"{file_name}: these ends are not in the node table, and have the type '{UNTYPED}': {listing(added)}."
        )
    return rows


def _whole_number(vertex_id: str) -> str:
    digits = vertex_id.removesuffix(".0")
    return digits if digits.isdecimal() else vertex_id


def _relations(edges: Table) -> tuple[list[str], IntArray | None]:
    column = edges.columns.get("relation")
    if column is None:
        return [], None
    names = pc.unique(column.filter(pc.not_equal(column, "")))
    return names.to_pylist(), pc.index_in(column, names).fill_null(NO_RELATION).to_numpy()
