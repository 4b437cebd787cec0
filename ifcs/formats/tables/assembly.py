"""Tables into a graph."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.options import ImportOptions
from ifcs.formats.tables.purposes import Assignment, assign_columns
from ifcs.formats.tables.records import graph_of_records
from ifcs.formats.tables.table import Table, without_kind
from ifcs.formats.tables.vertex_list import VertexList, ids_of
from ifcs.model.adjacency import IntArray, Mask
from ifcs.model.column import MISSING, Column
from ifcs.model.edge_table import NO_RELATION
from ifcs.model.errors import InputError, listing
from ifcs.model.graph import Graph
from ifcs.model.wording import counted


def assemble(tables: Sequence[Table], options: ImportOptions, notes: list[str]) -> Graph:
    if options.records:
        return graph_of_records(tables, options, notes)
    node_tables, edge_tables = _sorted_out(assign_columns(tables, options), notes)
    vertices = VertexList(notes)
    for assignment in node_tables:
        vertices.add_table(assignment)
    listed = len(vertices.ids)
    for assignment in edge_tables:
        assignment.require("source", "target")
        if _has_types(assignment):
            vertices.add_typed_ends(assignment)
    vertices.merge_repeats(listed)
    ends = pa.chunked_array(
        [ids_of(assignment, purpose) for purpose in ("source", "target") for assignment in edge_tables]
    )
    sources, targets = np.split(vertices.rows_of(ends), 2)
    if not vertices.ids:
        raise InputError(f"{tables[0].name} has no vertices.")
    relations, codes = _relations(edge_tables)
    attributes, rows = _edge_attributes(edge_tables), len(sources)
    if not options.directed and not options.undirected and (both_ways := _undirected(edge_tables)).any():
        notes.append(f"The file has {counted(int(both_ways.sum()), 'undirected edge')}, each kept in both directions.")
        rows += int((both_ways & (sources != targets)).sum())
        sources, targets = np.concatenate([sources, targets[both_ways]]), np.concatenate([targets, sources[both_ways]])
        codes = None if codes is None else np.concatenate([codes, codes[both_ways]])
        mirrored = np.concatenate([np.arange(len(both_ways)), np.flatnonzero(both_ways)])
        attributes = {name: column.take(mirrored) for name, column in attributes.items()}
    type_names = {str(code): name for code, name in enumerate(options.type_names)}
    graph = Graph(
        vertices.ids,
        [type_names.get(each, each) for each in vertices.types] if type_names else vertices.types,
        sources,
        targets,
        relations=relations,
        relation_codes=codes,
        labels=vertices.labels if any(vertices.labels) else None,
        attributes=vertices.attributes,
        undirected=options.undirected,
        edge_attributes=attributes,
    )
    if not options.undirected and rows > graph.edge_count:
        own_values = " Each keeps its own values, and a condition holds if one of them meets it." if attributes else ""
        notes.append(f"{counted(rows - graph.edge_count, 'repeated edge')} merged: a repeat counts once.{own_values}")
    graph.notes = tuple(notes)
    return graph


def _has_types(assignment: Assignment) -> bool:
    return "source_type" in assignment.columns or "target_type" in assignment.columns


def _sorted_out(assignments: list[Assignment], notes: list[str]) -> tuple[list[Assignment], list[Assignment]]:
    """The node tables and the edge tables. Any other is an error, unless the graph is whole without it."""
    nodes = [assignment for assignment in assignments if assignment.has_vertices]
    edges = [assignment for assignment in assignments if assignment.has_edges]
    others = [assignment for assignment in assignments if not assignment.has_vertices and not assignment.has_edges]
    has_types = nodes or any(map(_has_types, edges))
    if edges and has_types:
        if others:
            notes.append(f"Not read, for want of id or source columns: {listing(each.table.name for each in others)}.")
        return nodes, edges
    first = assignments[0].table
    if len(assignments) == 1 and not edges:
        raise InputError(
            f"{first.name} has no 'source' and 'target' columns; {first.header_place} has: {listing(first.names)}."
            " Give an edge table with it; or, if its rows are records, choose the columns that become vertex types."
        )
    for assignment in others:
        assignment.require(*(("source", "target") if nodes else ("id", "type")))
    if not edges:
        raise InputError(f"None of {listing(each.table.name for each in nodes)} has 'source' and 'target' columns.")
    raise InputError(
        f"{edges[0].table.name} has edges but no types. Give a node table (nodes.csv) with it,"
        " or add the columns source_type and target_type."
    )


def _values(edge_tables: Sequence[Assignment], purpose: str) -> pa.Array:
    return _stacked(edge_tables, [each.columns.get(purpose) for each in edge_tables])


def _stacked(edge_tables: Sequence[Assignment], names: Sequence[str | None]) -> pa.Array:
    """One column of each edge table, end to end, and blanks for a table that has none."""
    blank = pa.scalar("", pa.large_string())
    return pa.concat_arrays(
        [
            each.table.columns[name] if name else pa.repeat(blank, len(each.table.columns[each.columns["source"]]))
            for each, name in zip(edge_tables, names, strict=True)
        ]
    )


def _edge_attributes(edge_tables: Sequence[Assignment]) -> dict[str, Column]:
    """Every column that has no other purpose."""
    spare = []
    for each in edge_tables:
        names = [name for name in each.table.names if name not in each.columns.values()]
        titles = [without_kind(name) for name in names]
        spare.append(
            {title if titles.count(title) == 1 else name: name for title, name in zip(titles, names, strict=True)}
        )
    attributes = {}
    for title in dict.fromkeys(title for names in spare for title in names):
        cells = _stacked(edge_tables, [names.get(title) for names in spare])
        encoded = pc.if_else(pc.equal(cells, ""), None, cells).dictionary_encode()
        attributes[title] = Column(encoded.dictionary.to_pylist(), encoded.indices.fill_null(MISSING).to_numpy())
    return attributes


def _relations(edge_tables: Sequence[Assignment]) -> tuple[list[str], IntArray | None]:
    if not any("relation" in assignment.columns for assignment in edge_tables):
        return [], None
    column = _values(edge_tables, "relation")
    names = pc.unique(column.filter(pc.not_equal(column, "")))
    return names.to_pylist(), pc.index_in(column, names).fill_null(NO_RELATION).to_numpy()


def _undirected(edge_tables: Sequence[Assignment]) -> Mask:
    if not any("direction" in assignment.columns for assignment in edge_tables):
        return np.zeros(0, dtype=np.bool_)
    directions = pc.utf8_lower(_values(edge_tables, "direction"))
    return np.asarray(pc.is_in(directions, pa.array(["undirected", "mutual"], directions.type)))
