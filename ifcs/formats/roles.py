"""Which column plays which part, by the user's word or by its name."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pyarrow.compute as pc

from ifcs.errors import InputError, listing, unknown_name
from ifcs.formats.options import EDGE_ROLES, NODE_ROLES, ImportOptions
from ifcs.formats.table import COLUMN_NAMES, DIRECTION, Table, simplified

# A graph file's attributes are free-form, so these are tried too, and a note says which was taken.
LOOSE_TYPE_NAMES = ("labels", "kind", "category", "class", "group", "bipartite", "value")
MOST_GUESSED_TYPES = 50


@dataclass(frozen=True)
class Casting:
    """A table, and the column of each role that it has. "direction" is one more role of an edge table."""

    table: Table
    columns: Mapping[str, str]
    has_edges: bool

    @property
    def has_vertices(self) -> bool:
        return not self.has_edges and ("id" in self.columns or "type" in self.columns)

    def require(self, *roles: str) -> None:
        table = self.table
        for role in roles:
            if role not in self.columns:
                raise InputError(
                    f"{table.name} has no '{role}' column. It needs a header with {' and '.join(roles)};"
                    f" {table.header_place} has: {listing(table.names)}. Rename a column, or say which is the {role}."
                )
        for role in roles:
            if (row := pc.index(table.columns[self.columns[role]], "").as_py()) >= 0:
                raise InputError(f"{table.place(row)}: the {role.replace('_', ' ')} is empty.")


def cast_tables(tables: Sequence[Table], options: ImportOptions) -> list[Casting]:
    for role, name in options.columns.items():
        if name and not any(column_named(table, name) for table in tables):
            every = dict.fromkeys(title for table in tables for title in table.names)
            raise unknown_name(f"There is no column or attribute '{name}' to be the {role}.", name, every)
    return [cast(table, options) for table in tables]


def column_named(table: Table, name: str) -> str | None:
    return (
        name
        if name in table.names
        else next((each for each in table.names if simplified(each) == simplified(name)), None)
    )


def cast(table: Table, options: ImportOptions) -> Casting:
    ends, nodes = _assign(table, ("source", "target"), options), _assign(table, NODE_ROLES, options)
    # A node table may well have a column called "source".
    if "id" not in table.fixed and (len(ends) == 2 or (ends and "id" not in nodes)):
        direction = _direction_column(table)
        columns = _assign(table, EDGE_ROLES, options, direction)
        return Casting(table, columns | ({"direction": direction} if direction else {}), has_edges=True)
    if table.fixed and "type" not in nodes and "type" not in options.columns and (guess := _guess_type(table, nodes)):
        nodes["type"] = guess
    if "id" not in nodes and "type" in nodes and "label" in nodes and "id" not in options.columns:
        nodes["id"] = nodes["label"]
    return Casting(table, nodes, has_edges=False)


def _assign(table: Table, roles: Sequence[str], options: ImportOptions, taken: str | None = None) -> dict[str, str]:
    chosen = {role: column_named(table, name) for role, name in options.columns.items() if name and role in roles}
    found = {role: name for role, name in chosen.items() if name} | {r: n for r, n in table.fixed.items() if r in roles}
    free = {simplified(name): name for name in reversed(table.names) if name != taken and name not in found.values()}
    for role in roles:
        if role not in found and options.columns.get(role) != "":
            found |= next(({role: free[name]} for name in COLUMN_NAMES[role] if name in free), {})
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
