"""Which column serves which purpose, by the user's word or by its name."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pyarrow.compute as pc

from ifcs.formats.options import EDGE_PURPOSES, NODE_PURPOSES, ImportOptions
from ifcs.formats.tables.table import COLUMN_NAMES, DIRECTION, Table, simplified
from ifcs.model.errors import InputError, listing, unknown_name

# A graph file's attributes are free-form, so these are tried too, and a note says which was taken.
LOOSE_TYPE_NAMES = ("labels", "kind", "category", "class", "group", "bipartite", "value")
MOST_GUESSED_TYPES = 50


@dataclass(frozen=True)
class Assignment:
    """A table, and the column of each purpose that it has. "direction" is one more purpose of an edge table."""

    table: Table
    columns: Mapping[str, str]
    has_edges: bool

    @property
    def has_vertices(self) -> bool:
        return not self.has_edges and ("id" in self.columns or "type" in self.columns)

    def require(self, *purposes: str) -> None:
        table = self.table
        for purpose in purposes:
            if purpose not in self.columns:
                raise InputError(
                    f"{table.name} has no '{purpose}' column. It needs a header with {' and '.join(purposes)};"
                    f" {table.header_place} has: {listing(table.names)}."
                    f" Rename a column, or say which is the {purpose}."
                )
        for purpose in purposes:
            if (row := pc.index(table.columns[self.columns[purpose]], "").as_py()) >= 0:
                raise InputError(f"{table.place(row)}: the {purpose.replace('_', ' ')} is empty.")


def assign_columns(tables: Sequence[Table], options: ImportOptions) -> list[Assignment]:
    for purpose, name in options.columns.items():
        if name and not any(column_named(table, name) for table in tables):
            every = dict.fromkeys(title for table in tables for title in table.names)
            raise unknown_name(f"There is no column or attribute '{name}' to be the {purpose}.", name, every)
    return [_assign_table(table, options) for table in tables]


def column_named(table: Table, name: str) -> str | None:
    return (
        name
        if name in table.names
        else next((each for each in table.names if simplified(each) == simplified(name)), None)
    )


def _assign_table(table: Table, options: ImportOptions) -> Assignment:
    ends, nodes = _assign(table, ("source", "target"), options), _assign(table, NODE_PURPOSES, options)
    # A node table may well have a column called "source".
    if "id" not in table.fixed and (len(ends) == 2 or (ends and "id" not in nodes)):
        direction = _direction_column(table)
        columns = _assign(table, EDGE_PURPOSES, options, direction)
        return Assignment(table, columns | ({"direction": direction} if direction else {}), has_edges=True)
    if table.fixed and "type" not in nodes and "type" not in options.columns and (guess := _guess_type(table, nodes)):
        nodes["type"] = guess
    if "id" not in nodes and "type" in nodes and "label" in nodes and "id" not in options.columns:
        nodes["id"] = nodes["label"]
    return Assignment(table, nodes, has_edges=False)


def _assign(table: Table, purposes: Sequence[str], options: ImportOptions, taken: str | None = None) -> dict[str, str]:
    chosen = {
        purpose: column_named(table, name) for purpose, name in options.columns.items() if name and purpose in purposes
    }
    found = {purpose: name for purpose, name in chosen.items() if name} | {
        r: n for r, n in table.fixed.items() if r in purposes
    }
    free = {simplified(name): name for name in reversed(table.names) if name != taken and name not in found.values()}
    for purpose in purposes:
        if purpose not in found and options.columns.get(purpose) != "":
            found |= next(({purpose: free[name]} for name in COLUMN_NAMES[purpose] if name in free), {})
    return found


def _direction_column(table: Table) -> str | None:
    """Gephi's edge tables have a column "Type" that says Directed or Undirected."""
    name = DIRECTION if DIRECTION in table.columns else column_named(table, "type")
    if name is None:
        return None
    values = {value.casefold() for value in pc.unique(table.columns[name]).to_pylist()}
    return name if name == DIRECTION or (values - {""} and values <= {"directed", "undirected", "mutual", ""}) else None


def _guess_type(table: Table, taken: Mapping[str, str]) -> str | None:
    """An attribute with a likely name, or else the one that all vertices have with the fewest distinct values."""
    counts = {name: len(pc.unique(table.columns[name])) for name in table.names if name != taken["id"]}
    for likely in LOOSE_TYPE_NAMES:
        if (name := column_named(table, likely)) and counts.get(name, 0) <= MOST_GUESSED_TYPES:
            return name
    most = min(MOST_GUESSED_TYPES, len(table.columns[taken["id"]]) // 2)
    complete = [name for name in counts if 2 <= counts[name] <= most and pc.index(table.columns[name], "").as_py() < 0]
    return min(complete, key=counts.__getitem__, default=None)
