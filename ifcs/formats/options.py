"""What a user can say about how to read a graph, and how a message tells them to say it."""

import codecs
import os
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Literal, get_args

from ifcs.model.errors import InputError, unknown_name
from ifcs.system.shell import command_text

Shape = Literal["nodes", "edges", "matrix", "skip"]
Voice = Literal["python", "command", "page"]

NODE_PURPOSES = ("id", "type", "label")
EDGE_PURPOSES = ("source", "target", "relation", "source_type", "target_type")
TABLE_SETTINGS = ("read_as", "header", "name", *NODE_PURPOSES, *EDGE_PURPOSES)

# The Data page's control for each option and each setting of a table.
CONTROLS = {
    "undirected": "Direction of the edges",
    "records": "Columns that become types",
    "split": "Split",
    "type_names": "Names of the types",
    "encoding": "Encoding",
    "header": "The first row is a header",
    "missing": "Values that mean missing",
    "two_types": "Its two ends are two types",
    "read_as": "Read as",
    "name": "Named",
    **{purpose: purpose.replace("_", " ").capitalize() for purpose in NODE_PURPOSES + EDGE_PURPOSES},
}


@dataclass(frozen=True)
class ImportOptions:
    """As `ifcs.load` describes them. An empty name for a purpose means that no column has it."""

    undirected: bool = False
    directed: bool = False
    columns: Mapping[str, str] = field(default_factory=dict)
    records: tuple[str, ...] = ()
    split: str | Mapping[str, str] | None = None
    type_names: tuple[str, ...] = ()
    encoding: str | None = None
    header: bool | None = None
    missing: tuple[str, ...] = ()
    two_types: bool = False
    tables: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    voice: Voice = field(default="python", compare=False)  # in which messages name an option

    def __post_init__(self) -> None:
        if self.undirected and self.directed:
            raise InputError("A graph cannot be read as both directed and undirected.")
        for purpose in self.columns:
            if purpose not in NODE_PURPOSES + EDGE_PURPOSES:
                raise unknown_name(
                    f"A column cannot have the purpose '{purpose}'.", purpose, NODE_PURPOSES + EDGE_PURPOSES
                )
        if len(set(self.type_names)) < len(self.type_names) or "" in self.type_names:
            raise InputError("Each type needs a name of its own.")
        if self.encoding is not None:
            _check_encoding(self.encoding)
        for settings in self.tables.values():
            _check_settings(settings)

    def settings_of(self, table: str) -> dict[str, Any]:
        """What was said of one table, over what was said of all."""
        return {"header": self.header, **self.columns, **self.tables.get(table, {})}

    def keywords(self) -> dict[str, object]:
        """The arguments of `ifcs.load` that differ from its defaults."""
        names = (each.name for each in fields(self) if each.compare)
        return {name: getattr(self, name) for name in names if getattr(self, name) != getattr(_DEFAULTS, name)}

    def flags(self) -> list[str]:
        """The same, for the command line."""
        return [flag for name, value in self.keywords().items() for flag in _flags(name, value)]

    def mend(self, name: str, value: Any) -> str:
        """How to set an option, for a message."""
        if self.voice == "page":
            return f"the control ‘{CONTROLS[name]}’"
        return command_text(_flags(name, value), os.name == "nt") if self.voice == "command" else f"{name}={value!r}"

    def mend_table(self, table: str, **settings: Any) -> str:
        if self.voice == "page":
            return f"{' and '.join(f'‘{CONTROLS[name]}’' for name in settings)} under {table}"
        return self.mend("tables", {table: settings})


_DEFAULTS = ImportOptions()


def _check_encoding(encoding: str) -> None:
    try:
        codecs.lookup(encoding)
        "a".encode(encoding)  # which refuses the codecs that are not for text
    except (LookupError, TypeError, ValueError):
        raise InputError(f"There is no encoding '{encoding}'. Give one such as utf-8, cp1251 or shift_jis.") from None


def _check_settings(settings: Mapping[str, Any]) -> None:
    if not isinstance(settings, Mapping):
        raise InputError(f"A table's settings are a dictionary, such as {{'read_as': 'nodes'}}, not {settings!r}.")
    for name, value in settings.items():
        if name not in TABLE_SETTINGS:
            raise unknown_name(f"A table has no setting '{name}'.", str(name), TABLE_SETTINGS)
        if name == "read_as" and value not in get_args(Shape):
            raise unknown_name(f"A table cannot be read as '{value}'.", str(value), get_args(Shape))
        if not isinstance(value, bool if name == "header" else str):
            raise InputError(f"A table's {name} must be {'true or false' if name == 'header' else 'text'}: {value!r}.")


def _flags(name: str, value: Any) -> list[str]:
    flag = f"--{name.replace('_', '-')}"
    if isinstance(value, bool):
        return [flag if value else f"--no-{name}"]
    if name == "tables":
        pairs = ((table, *setting) for table, settings in value.items() for setting in settings.items())
        return [f"--table={table}:{key}={str(to).lower() if key == 'header' else to}" for table, key, to in pairs]
    if isinstance(value, Mapping):
        return [f"{'--column' if name == 'columns' else '--split-column'}={key}={to}" for key, to in value.items()]
    if name == "type_names":
        return [f"{flag}={','.join(value)}"]
    return [f"{flag}={each}" for each in ([value] if isinstance(value, str) else value)]
