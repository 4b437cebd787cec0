"""Tables into a graph."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.options import ImportOptions
from ifcs.formats.tables.purposes import Assignment, assign_columns
from ifcs.formats.tables.records import graph_of_records
from ifcs.formats.tables.table import Table
from ifcs.formats.tables.vertex_list import VertexList, ids_of
from ifcs.model.adjacency import IntArray, Mask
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
        if ignored := [name for name in assignment.table.names if name not in assignment.columns.values()]:
            notes.append(f"{assignment.table.name}: these columns of the edges are not used: {listing(ignored)}.")
    vertices.merge_repeats(listed)
    ends = pa.chunked_array(
        [ids_of(assignment, purpose) for purpose in ("source", "target") for assignment in edge_tables]
    )
    sources, targets = np.split(vertices.rows_of(ends), 2)
    if not vertices.ids:
        raise InputError(f"{tables[0].name} has no vertices.")
    relations, codes = _relations(edge_tables)
    rows = len(sources)
    if not options.directed and not options.undirected and (both_ways := _undirected(edge_tables)).any():
        notes.append(f"The file has {counted(int(both_ways.sum()), 'undirected edge')}, each kept in both directions.")
        rows += int((both_ways & (sources != targets)).sum())
        sources, targets = np.concatenate([sources, targets[both_ways]]), np.concatenate([targets, sources[both_ways]])
        codes = None if codes is None else np.concatenate([codes, codes[both_ways]])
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
    )
    if not options.undirected and rows > graph.edge_count:
        notes.append(f"{counted(rows - graph.edge_count, 'repeated edge')} merged: a repeat counts once.")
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
    """One column over all edge tables, blank where a table lacks it."""
    return pa.concat_arrays(
        [
            each.table.columns[each.columns[purpose]]
            if purpose in each.columns
            else pa.repeat(pa.scalar("", pa.large_string()), len(each.table.columns[each.columns["source"]]))
            for each in edge_tables
        ]
    )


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
