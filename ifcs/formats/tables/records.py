"""A graph from a plain table of records, such as film, director and actors.

Each chosen column becomes a type and each distinct value a vertex. The first column is what a row is
about, and the others point to it. A vertex's id is `column:value`, since one name may be in two columns.
"""

import re
from collections.abc import Sequence

import pyarrow.compute as pc

from ifcs.formats.options import ImportOptions
from ifcs.formats.tables.purposes import column_named
from ifcs.formats.tables.table import Table
from ifcs.model.errors import InputError, listing, unknown_name
from ifcs.model.graph import Graph
from ifcs.model.wording import counted

USUAL_SEPARATORS = "|;"  # not the comma, which names often have
# actor_1 and actor_2 are one type, as are "Actor 1 name" and "Actor 2 name".
_NUMBER = re.compile(r"[\s_-]*\d+")


def graph_of_records(tables: Sequence[Table], options: ImportOptions, notes: list[str]) -> Graph:
    table = max(tables, key=lambda each: sum(column_named(each, name) is not None for name in options.records))
    if others := [each.name for each in tables if each is not table]:
        notes.append(f"Not read, since the records are in {table.name}: {listing(others)}.")
    subject, *columns = _chosen_columns(table, options.records)
    stems = [_NUMBER.sub("", name) for name in columns]
    type_of = {
        name: stem if stem and stems.count(stem) > 1 else name for name, stem in zip(columns, stems, strict=True)
    }
    if (row := pc.index(table.columns[subject], "").as_py()) >= 0:
        raise InputError(f"{table.place(row)}: '{subject}' is empty, so the row is about nothing.")

    subjects = table.columns[subject].to_pylist()
    vertices = {f"{subject}:{value}": (subject, value) for value in subjects}
    if repeats := len(subjects) - len(vertices):
        notes.append(f"{counted(repeats, 'row')} with a repeated '{subject}' joined the first row that has it.")
    edges = []
    for name in columns:
        cells = table.columns[name].to_pylist()
        separator = _separator(cells, options.split)
        if separator:
            notes.append(f"The cells of '{name}' were split at '{separator}'.")
        for about, cell in zip(subjects, cells, strict=True):
            for value in filter(None, map(str.strip, cell.split(separator) if separator else [cell])):
                vertices[f"{type_of[name]}:{value}"] = (type_of[name], value)
                edges.append((f"{type_of[name]}:{value}", f"{subject}:{about}"))
    if merged := [name for name in columns if type_of[name] != name]:
        notes.append(f"Columns that differ only by a number are one type: {listing(merged)}.")
    if not vertices:
        raise InputError(f"{table.name} has a header and no rows.")

    spare = [name for name in table.names if name != subject and name not in columns]
    subject_ids = [f"{subject}:{value}" for value in reversed(subjects)]
    graph = Graph.from_edges(
        {vertex: kind for vertex, (kind, _) in vertices.items()},
        edges,
        labels={vertex: label for vertex, (_, label) in vertices.items()},
        attributes={name: dict(zip(subject_ids, table.columns[name].to_pylist()[::-1], strict=True)) for name in spare},
        undirected=options.undirected,
    )
    graph.notes = tuple(notes)
    return graph


def _chosen_columns(table: Table, names: Sequence[str]) -> list[str]:
    chosen = []
    for name in names:
        column = column_named(table, name)
        if column is None:
            raise unknown_name(f"{table.name} has no column '{name}'.", name, table.names)
        chosen.append(column)
    if len(set(chosen)) < 2:
        raise InputError("Choose at least two columns: what each row is about, and what points to it.")
    return list(dict.fromkeys(chosen))


def _separator(cells: list[str], split: str | None) -> str:
    signs = USUAL_SEPARATORS if split is None else [split]
    return next((sign for sign in signs if sign and any(sign in cell for cell in cells)), "")
