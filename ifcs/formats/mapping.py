"""The declared rules by which tables become a graph, after Neo4j's Data Importer and R2RML.

A mapping is proposed (`tables/proposing/`), may be edited, and is then applied (`tables/applying/`). Whatever
its rules leave open is a doubt (`tables/checking/`), whose answer it keeps. Its file has the fields below, less those
that are at their defaults.
"""

import json
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import MISSING, dataclass, field, fields, is_dataclass
from pathlib import Path
from typing import Any, Literal, TypeVar

from ifcs.formats.files import File, write_atomically
from ifcs.model.errors import InputError

FORMAT, VERSION = "ifcs-mapping", 2
MOST_BYTES_OF_MAPPING = 4 << 20
UNTYPED = "untyped"
ONLY_TYPE = "vertex"

CellKind = Literal["", "text", "decimal point", "decimal comma", "day first", "month first", "excel date"]
Direction = Literal["as the file says", "one way", "both ways"]
Key = TypeVar("Key")


class _Rule:
    __pydantic_config__ = {"extra": "forbid"}  # noqa: RUF012 - a misspelt field in a file must not pass for a default


@dataclass(frozen=True)
class Vertices(_Rule):
    """The values of a column are vertices. With no type, each is whichever vertex has that id in another rule."""

    column: str
    type: str = ""
    type_column: str = ""
    # A table that *lists* vertices has a row for each, and one that *describes* them leaves out rows about others.
    use: Literal["mentions", "lists", "describes"] = "mentions"
    key_also: tuple[str, ...] = ()  # further columns that tell its vertices apart, as a year does two films
    label: tuple[str, ...] = ()
    attributes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Edges(_Rule):
    """Each row ties the vertices in one column to those in another."""

    source: str
    target: str
    relation: str = ""
    relation_column: str = ""
    direction: Direction = "as the file says"
    direction_column: str = ""  # whose cells say "undirected" or "mutual" of some rows
    attributes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Cells(_Rule):
    """How the cells of one column are read."""

    column: str
    split: str = ""  # a sign, or one of those that `tables/cells.py` names
    trim: str = ""  # taken off the end of each cell, such as the full stop that closes a list
    kind: CellKind = ""
    missing: tuple[str, ...] = ()
    name: str = ""  # of the attribute, if that is not the column's
    several: bool = False  # whether a value such as "Orla & Petra" is several names


@dataclass(frozen=True)
class LeftOut(_Rule):
    """Rows whose cell in a column is one of `values` are left out, and counted."""

    column: str
    values: tuple[str, ...]


@dataclass(frozen=True)
class Same(_Rule):
    """These values of one type are one vertex, named by the first. Without `merge` they are kept apart."""

    type: str
    values: tuple[str, ...]
    merge: bool = True


@dataclass(frozen=True)
class Omitted(_Rule):
    """These vertices of one type are left out, with their edges."""

    type: str
    values: tuple[str, ...]


@dataclass(frozen=True)
class TableRules(_Rule):
    """All the rules of one table. A table with no vertices is not read."""

    name: str
    more_parts: tuple[str, ...] = ()  # further tables whose rows follow its own
    header: bool = True
    vertices: tuple[Vertices, ...] = ()
    edges: tuple[Edges, ...] = ()
    cells: tuple[Cells, ...] = ()
    leave_out: tuple[LeftOut, ...] = ()
    unused: tuple[str, ...] = ()

    def cells_of(self, column: str) -> Cells:
        return next((each for each in self.cells if each.column == column), Cells(column))

    def vertices_of(self, column: str) -> Vertices | None:
        return next((each for each in self.vertices if each.column == column), None)

    def uses(self) -> Iterator[tuple[str, str, Vertices | Edges]]:
        """Each column that is used, with its purpose and the rule that uses it."""
        for rule in self.vertices:
            named = {"key": (rule.column, *rule.key_also), "type": (rule.type_column,), "label": rule.label}
            named["attribute"] = tuple(dict.fromkeys([*rule.attributes, *rule.key_also]))
            yield from ((name, purpose, rule) for purpose, names in named.items() for name in names if name)
        for edge in self.edges:
            named = {"relation": (edge.relation_column,), "direction": (edge.direction_column,)}
            named["attribute"] = edge.attributes
            yield from ((name, purpose, edge) for purpose, names in named.items() for name in names if name)

    @property
    def columns(self) -> list[str]:
        """Every column that a rule names."""
        filters = (each.column for each in self.leave_out)
        return list(dict.fromkeys([*(name for name, _, _ in self.uses()), *filters, *self.unused]))


@dataclass(frozen=True)
class GraphMapping(_Rule):
    """How some tables become a graph. `ifcs.load(..., mapping=...)` takes one, or the file that `save` writes."""

    tables: tuple[TableRules, ...]
    ids: Literal["plain", "typed"] = "plain"  # plain ids also become `type:id`, if one recurs under two types
    type_names: dict[str, str] = field(default_factory=dict)  # what the values in a column of types stand for
    same: tuple[Same, ...] = ()
    missing: tuple[str, ...] = ()  # in every column
    matrices: tuple[str, ...] = ()  # each is read as three tables: its rows, its columns and its cells
    encoding: str = ""
    all_commits: bool = False
    omit: tuple[Omitted, ...] = ()
    answers: dict[str, str] = field(default_factory=dict)  # the choice for each doubt, by its key

    def joined_names(self) -> dict[str, dict[str, str]]:
        """By type, the name that each joined value goes by. Entries that share a value are one vertex."""
        found: dict[str, dict[str, str]] = {}
        for same in (each for each in self.same if each.merge):
            into = found.setdefault(same.type, {})
            first, *others = (last_of(value, into) for value in same.values)
            into |= {value: first for value in others if value != first}
        return {kind: {value: last_of(value, into) for value in into} for kind, into in found.items()}

    def document(self) -> dict[str, Any]:
        """The contents of its file."""
        return {"format": FORMAT, "version": VERSION, **_plain(self)}

    def text(self) -> str:
        """Its file, as JSON with a line for each rule."""
        return _laid_out(self.document(), "") + "\n"

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write it to a file, which a person can read and edit."""
        write_atomically(Path(os.path.expanduser(path)), self.text().encode())  # noqa: PTH111


def is_mapping(file: File) -> bool:
    if file.suffix != ".json" or file.size > MOST_BYTES_OF_MAPPING:
        return False
    with suppress(InputError):
        return bool(re.search(rf'"format"\s*:\s*"{FORMAT}"'.encode(), file.read().replace(b"\0", b"")))
    return False


def last_of(value: Key, into: Mapping[Key, Key]) -> Key:
    """Follow a value through all that it was joined to."""
    while value in into:
        value = into[value]
    return value


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        defaults: dict[str, Any] = {own.name: {} if own.default is MISSING else own.default for own in fields(value)}
        return {name: _plain(own) for name, usual in defaults.items() if (own := getattr(value, name)) != usual}
    return [*map(_plain, value)] if isinstance(value, tuple) else value


def _laid_out(value: Any, indent: str) -> str:
    inner = indent + "  "
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[\n" + ",\n".join(inner + _laid_out(each, inner) for each in value) + f"\n{indent}]"
    if isinstance(value, dict) and value and (len(indent) <= 2 or "vertices" in value):
        lines = (f"{inner}{_laid_out(name, inner)}: {_laid_out(each, inner)}" for name, each in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    return json.dumps(value, ensure_ascii=False)
