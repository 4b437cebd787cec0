"""Build a graph from tables whose columns have been given their purposes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.options import ImportOptions
from ifcs.formats.tables.assignment import ENDS, Assignment
from ifcs.formats.tables.cells import note_lookalikes, note_placeholders
from ifcs.formats.tables.matrix import matrix_tables
from ifcs.formats.tables.names import known_words, without_kind
from ifcs.formats.tables.preparing import named_column
from ifcs.formats.tables.proposal import proposed_records
from ifcs.formats.tables.records import graph_of_records
from ifcs.formats.tables.table import repeated
from ifcs.formats.tables.vertex_list import VertexList
from ifcs.model.adjacency import IntArray, Mask
from ifcs.model.column import MISSING, Column
from ifcs.model.edge_table import NO_RELATION
from ifcs.model.errors import InputError, listing
from ifcs.model.graph import Graph
from ifcs.wording import counted


def assemble(assignments: Sequence[Assignment], options: ImportOptions, notes: list[str]) -> Graph:
    read = [each for each in assignments if each.shape != "skip"]
    if not read:
        raise InputError("Every table is to be skipped, so there is nothing to read.")
    if options.records:
        return graph_of_records([each.table for each in read], options, notes)
    read = [
        part
        for each in read
        for part in (matrix_tables(each.table, options, notes) if each.shape == "matrix" else [each])
    ]
    node_tables, edge_tables = _sorted_out(read, options, notes)
    edge_tables = [_with_both_ends(each, notes) for each in edge_tables]
    vertices = VertexList(node_tables, edge_tables, options, notes)
    sources, targets = vertices.ends()
    if not vertices.ids:
        raise InputError(f"{read[0].table.name} has no vertices.")
    note_lookalikes(vertices.ids, notes)
    if not node_tables:
        _note_edge_list(edge_tables, vertices, options, notes)
    relations, codes = _relations(edge_tables)
    attributes, rows = _edge_attributes(edge_tables), len(sources)
    both_ways = _undirected(edge_tables) if not (options.directed or options.undirected) else options.undirected
    if not options.undirected and (undirected := int(np.count_nonzero(both_ways))):
        notes.append(f"The file has {counted(undirected, 'undirected edge')}, each kept in both directions.")
        rows += int(((sources != targets) & both_ways).sum())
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
        undirected=both_ways,
        edge_attributes=attributes,
    )
    if not options.undirected and rows > graph.edge_count:
        once = "a repeat counts once in a search, and each time in a workload"
        own_values = " Each keeps its own values, and a condition holds if one of them meets it." if attributes else ""
        notes.append(f"{counted(rows - graph.edge_count, 'repeated edge')} merged: {once}.{own_values}")
    graph.notes = tuple(notes)
    return graph


def _sorted_out(
    assignments: Sequence[Assignment], options: ImportOptions, notes: list[str]
) -> tuple[list[Assignment], list[Assignment]]:
    """Return the node tables and the edge tables. Others are skipped with a note; having no edge table is an error."""
    nodes, edges, others = (
        [each for each in assignments if each.shape == shape] for shape in ("nodes", "edges", "other")
    )
    if not edges:
        raise _no_edges(nodes, others, options)
    for each in (*nodes, *edges):
        each.require(options, *(ENDS if each.shape == "edges" else ("id",)))
    for each in others:
        mend = options.mend_table(each.table.name, read_as="nodes")
        notes.append(f"{each.table.name} was not read, since it seems to hold neither vertices nor edges. See {mend}.")
    return nodes, edges


def _no_edges(nodes: Sequence[Assignment], others: Sequence[Assignment], options: ImportOptions) -> InputError:
    table = max(others or nodes, key=lambda each: each.table.row_count).table
    lacking = [end for end in ENDS if not named_column(table, end)] or list(ENDS)
    problem = f"{table.name} has no {' or '.join(map(repr, lacking))} column;"
    problem += f" {table.header_place} has: {listing(table.names)}."
    mends = [f"If its rows are edges, use {options.mend_table(table.name, source='COLUMN', target='COLUMN')}."]
    if not (nodes and others):
        proposal = options.mend("records", proposed_records(table) or ["SUBJECT", "COLUMN"])
        mends.insert(0, f"If its rows are records, choose the columns that become vertex types: {proposal}.")
    if next(iter(table.heading.values()), None) == "":
        mends.append(f"If it is a matrix, use {options.mend_table(table.name, read_as='matrix')}.")
    if not others:
        mends.append("If they are vertices, give an edge table too.")
    elif table.heading and table.has_header and not known_words(table.names):
        mends.append(f"If that row is data, use {options.mend('header', False)}.")
    return InputError(" ".join([problem, *mends]))


def _with_both_ends(edges: Assignment, notes: list[str]) -> Assignment:
    table = edges.table
    is_whole = pc.and_(*(pc.not_equal(table.columns[edges.columns[end]], "") for end in ENDS))
    if not is_whole.false_count:
        return edges
    place = table.place(pc.index(is_whole, False).as_py())
    if not is_whole.true_count:
        raise InputError(f"{place}: the source or the target is empty, as in every edge. An edge needs both.")
    notes.append(f"{counted(is_whole.false_count, 'edge')} with an empty end left out. The first is at {place}.")
    return replace(edges, table=table.where(is_whole))


def _note_edge_list(
    edge_tables: Sequence[Assignment], vertices: VertexList, options: ImportOptions, notes: list[str]
) -> None:
    first = edge_tables[0]
    if len(set(vertices.types)) == 1 and "source_type" in first.constants:
        notes.append(
            f"{first.table.name} gives no types, so every vertex has the type '{vertices.types[0]}'. If its two ends"
            f" are different kinds of thing, use {options.mend('two_types', True)}."
        )
    note_placeholders(first.table.name, vertices.ids, options, notes)


def _values(edge_tables: Sequence[Assignment], purpose: str) -> pa.Array:
    return pa.concat_arrays([each.values(purpose) for each in edge_tables])


def _edge_attributes(edge_tables: Sequence[Assignment]) -> dict[str, Column]:
    """Make an edge attribute of every column that has no other purpose."""
    spare = []
    for each in edge_tables:
        names = each.spare
        titles = [without_kind(name) for name in names]
        spare.append(
            {title if titles.count(title) == 1 else name: name for title, name in zip(titles, names, strict=True)}
        )
    attributes = {}
    for title in dict.fromkeys(title for names in spare for title in names):
        cells = pa.concat_arrays(
            [
                each.table.columns[names[title]] if title in names else repeated("", each.table.row_count)
                for each, names in zip(edge_tables, spare, strict=True)
            ]
        )
        encoded = pc.if_else(pc.equal(cells, ""), None, cells).dictionary_encode()
        attributes[title] = Column(encoded.dictionary.to_pylist(), encoded.indices.fill_null(MISSING).to_numpy())
    return attributes


def _relations(edge_tables: Sequence[Assignment]) -> tuple[list[str], IntArray | None]:
    if not any(assignment.has("relation") for assignment in edge_tables):
        return [], None
    column = _values(edge_tables, "relation")
    names = pc.unique(column.filter(pc.not_equal(column, "")))
    return names.to_pylist(), pc.index_in(column, names).fill_null(NO_RELATION).to_numpy()


def _undirected(edge_tables: Sequence[Assignment]) -> Mask | bool:
    if not any(assignment.has("direction") for assignment in edge_tables):
        return False
    directions = pc.utf8_lower(_values(edge_tables, "direction"))
    return np.asarray(pc.is_in(directions, pa.array(["undirected", "mutual"], directions.type)))
