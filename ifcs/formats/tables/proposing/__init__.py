"""Propose a mapping from the tables' values, with their names to break ties. The user's options outrank both."""

from collections.abc import Sequence
from dataclasses import replace

from ifcs.formats.mapping import ONLY_TYPE, Edges, GraphMapping, TableRules, Vertices
from ifcs.formats.options import ImportOptions
from ifcs.formats.tables import evidence
from ifcs.formats.tables.matrix import is_adjacency, is_matrix, matrix_tables
from ifcs.formats.tables.names import known_words
from ifcs.formats.tables.proposing.records import proposed_records, records_mapping, roster_rules
from ifcs.formats.tables.proposing.rules import SchemaRules, with_kinds
from ifcs.formats.tables.proposing.schema import Schema
from ifcs.formats.tables.table import Table
from ifcs.model.errors import InputError, listing, unknown_name


class NoEdges(InputError):
    """No table seems to hold edges. `records` are the columns that could become types."""

    records: tuple[str, ...] = ()


def proposed(tables: Sequence[Table], options: ImportOptions, notes: list[str]) -> GraphMapping:
    """Give rules for every table, if only to say that it is not read."""
    for name in options.tables if options.voice != "page" else ():  # a page keeps the settings of a discarded file
        if name not in (every := dict.fromkeys(table.name for table in tables)):
            raise unknown_name(f"There is no table '{name}'.", name, every)
    for purpose, name in options.columns.items():
        if name and not any(table.column_named(name) for table in tables):
            every = dict.fromkeys(title for table in tables for title in table.names)
            raise unknown_name(f"There is no column or attribute '{name}' to be the {purpose}.", name, every)
    shapes = {table: options.settings_of(table.name).get("read_as") for table in tables}
    read = [table for table in tables if shapes[table] != "skip"]
    is_free = len(read) == 1 and not (shapes[read[0]] or read[0].fixed or read[0].declared or options.records)
    is_free = is_free and not {*options.settings_of(read[0].name)} - {"header"} and not read[0].column_for("source")
    matrices = [table for table in read if shapes[table] == "matrix" or (is_free and is_matrix(table))]
    if options.records and read:
        mapping, matrices = records_mapping(read, options, notes), []
    elif declared := [each.declared for each in read if each.declared and each.declared.rules]:
        mapping = GraphMapping(tuple(each.rules for each in declared if each.rules), "typed")
    else:
        told, schema = len(notes), Schema([each for each in read if each not in matrices], options, notes)
        mapping = SchemaRules(schema).mapping()
        if read and not matrices and not any(rules.edges for rules in mapping.tables):
            roster = roster_rules(read[0]) if is_free else None
            if roster is None:
                raise _no_edges(read, mapping, options)
            mapping, notes[told:] = GraphMapping((roster,)), []
    found = {name: rules for rules in mapping.tables for name in (rules.name, *rules.more_parts)}
    every_rules = []
    for table in tables:
        if table in matrices:
            every_rules += _matrix_rules(table, options, notes)
        elif (own := found.get(table.title, TableRules(table.title))).name == table.title:
            used = set(own.columns)
            unused = tuple(name for name in table.names if name not in used)
            every_rules.append(with_kinds(replace(own, header=table.has_header, unused=unused), table, notes))
            if not own.vertices and shapes[table] != "skip" and not options.records:
                advice = f"See {options.mend_table(table.name, read_as='nodes')}."
                notes.append(f"{table.title} was not read, since it seems to hold neither vertices nor edges. {advice}")
    return replace(mapping, tables=tuple(every_rules), matrices=tuple(each.title for each in matrices))


def _no_edges(tables: Sequence[Table], mapping: GraphMapping, options: ImportOptions) -> NoEdges:
    others = [table for table in tables if table.title not in {each.name for each in mapping.tables}]
    table = max(others or tables, key=lambda each: each.row_count)
    lacking = [end for end in ("source", "target") if not table.column_for(end)] or ["source", "target"]
    problem = f"{table.name} has no {' or '.join(map(repr, lacking))} column;"
    problem += f" {table.header_place} has: {listing(table.names)}."
    records = proposed_records(table)
    proposal = options.mend("records", records or ["SUBJECT", "COLUMN"])
    mends = [f"If its rows are records, choose the columns that become vertex types: {proposal}."]
    mends.append(f"If its rows are edges, use {options.mend_table(table.name, source='COLUMN', target='COLUMN')}.")
    if len(table.names) > 2 and all(evidence.is_numeric(table.columns[name]) for name in table.names[1:]):
        mends.append(f"If it is a matrix, use {options.mend_table(table.name, read_as='matrix')}.")
    if not others:
        mends.append("If they are vertices, give an edge table too.")
    elif table.heading and table.has_header and not known_words(table.names):
        mends.append(f"If that row is data, use {options.mend('header', False)}.")
    error = NoEdges(" ".join([problem, *mends]))
    error.records = tuple(records)
    return error


def _matrix_rules(table: Table, options: ImportOptions, notes: list[str]) -> list[TableRules]:
    rows, columns, cells = matrix_tables(table)
    corner = table.heading.get(table.names[0], "")
    types = [corner if corner.casefold() not in ("", "id", "name", "column") and table.has_header else "row", "column"]
    types = [*options.type_names, *types[len(options.type_names) :]]
    if is_adjacency(table, rows, columns) and not options.two_types:
        types = [options.type_names[0] if len(options.type_names) == 1 else ONLY_TYPE] * 2
    kind = "an adjacency matrix" if types[0] == types[1] else f"a matrix of two types, '{types[0]}' and '{types[1]}'"
    notes.append(
        f"{table.name} was read as {kind}: each cell that is not blank or 0 is an edge from its row to its column."
        f" If it is none, use {options.mend_table(table.name, read_as='edges')}."
    )
    totals = tuple(name for name in rows.names[1:] if evidence.is_numeric(rows.columns[name]))
    label = tuple(filter(None, [rows.column_for("label")]))
    spare = tuple(name for name in rows.names[1:] if name not in (*label, *totals))
    of_rows = Vertices("row", types[0], use="lists", label=label, attributes=spare)
    ends = Vertices("row", types[0]), Vertices("column", types[1])
    edges = Edges("row", "column", attributes=tuple(cells.names[2:]))
    return [
        TableRules(rows.title, header=table.has_header, vertices=(of_rows,), unused=totals),
        TableRules(columns.title, header=table.has_header, vertices=(Vertices("column", types[1], use="lists"),)),
        TableRules(cells.title, header=table.has_header, vertices=ends, edges=(edges,)),
    ]
