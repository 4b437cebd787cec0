"""What a user can say about how to read a graph, and how a message tells them to say it."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from ifcs.formats import option_kinds as kinds
from ifcs.formats.option_kinds import PURPOSES, TABLE_SETTINGS
from ifcs.model.errors import InputError
from ifcs.options.kinds import NameList, Switch
from ifcs.options.table import Options, flag_of, option
from ifcs.system.shell import command_text

Voice = Literal["python", "command", "page"]
_DIRECTION = "Direction of the edges"


@dataclass(frozen=True)
class ImportOptions(Options):
    """Each is a keyword of `ifcs.load` and a flag of every command. Most are short ways to write a mapping."""

    undirected: bool = option(False, Switch(_DIRECTION, "Add the reverse of every edge."))
    directed: bool = option(False, Switch(_DIRECTION, "Keep each edge as written, whatever the file says."))
    columns: Mapping[str, str] = option(
        None,
        kinds.Columns(
            "Columns",
            f"The column or attribute of a purpose: {', '.join(PURPOSES)}.",
            in_python='For example, `{"type": "kind"}`. An empty name means that no column has the purpose.',
        ),
    )
    records: tuple[str, ...] = option(
        (),
        NameList(
            "Columns that become types",
            "Each column of a plain table that becomes a type, starting with what a row is about.",
            splits_text=True,
            metavar="COLUMN",
            in_python='`"home=team"` names the type, which lets two columns hold one.',
        ),
    )
    split: str | Mapping[str, str] | None = option(
        None,
        kinds.Separators(
            "Split",
            "What separates the values in one cell of records. Default: as the cells show.",
            metavar="SIGN",
            in_python="A dictionary gives it by column. An empty one splits nothing.",
        ),
    )
    type_names: tuple[str, ...] = option(
        (),
        kinds.TypeNames(
            "Names of the types",
            "Names for the types 0, 1, 2 and so on, or for the two of an edge list or a matrix.",
            splits_text=True,
        ),
    )
    encoding: str | None = option(
        None, kinds.Encoding("Encoding", "The encoding of text files, such as cp1251.", metavar="NAME")
    )
    header: bool | None = option(
        None,
        Switch(
            "The first row is a header", "Whether a table's first row names its columns. Default: as its rows show."
        ),
    )
    missing: tuple[str, ...] = option(
        (),
        NameList("Values that mean missing", "Each value that stands for a missing one, such as NA.", metavar="VALUE"),
    )
    two_types: bool = option(
        False, Switch("Its two ends are two types", "Give the two ends of a plain edge list a type each.")
    )
    tables: Mapping[str, Mapping[str, Any]] = option(
        None,
        kinds.TableSettings(
            "Tables",
            f"Settings for one table, by its name: {', '.join(TABLE_SETTINGS)}.",
            in_python='For example, `{"people.csv": {"read_as": "nodes"}}`. `name` is its one type or relation.',
        ),
    )
    mapping: Any = option(
        None,
        kinds.MappingFile(
            "Mapping",
            "A saved mapping to read the tables by.",
            metavar="FILE",
            in_python="A path, or a graph's `mapping`.",
        ),
    )
    merge_names: bool = option(
        False, Switch("One vertex for several names", "Make one vertex of the names that differ only in accents.")
    )
    all_commits: bool = option(False, Switch("All commits", "Keep bots, and every commit and line of a repository."))
    answers: Mapping[str, str] = option(
        None,
        kinds.Answers(
            "Answers",
            "The choice for a doubt about the files. A refusal names each.",
            in_python='For example, `{"Hours:decimal": "comma"}`.',
        ),
    )
    mapped_columns: tuple[str, ...] = field(default=(), compare=False)  # those of `mapping`, once it has been read
    voice: Voice = field(default="python", compare=False)  # in which messages name an option

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.undirected and self.directed:
            raise InputError("A graph cannot be read as both directed and undirected.")

    def settings_of(self, table: str) -> dict[str, Any]:
        """The settings of one table. What was said of it outranks what was said of all tables."""
        return {"header": self.header, **self.columns, **self.tables.get(table, {})}

    def wanted_names(self) -> list[str]:
        """The column names that the user has mentioned, which help to find a header."""
        settings = (setting for each in (self.columns, *self.tables.values()) for setting in each.items())
        said = [value for key, value in settings if key in PURPOSES]
        return [*filter(None, (*said, *(each.partition("=")[0] for each in self.records), *self.mapped_columns))]

    def mend(self, name: str, value: Any) -> str:
        """Say how to set an option, in an error message that names the option which fixes it."""
        if self.voice == "page":
            return CONTROLS[name]
        words = self.words_for(name, value)
        return command_text(words, os.name == "nt") if self.voice == "command" else f"{name}={value!r}"

    def mend_table(self, table: str, **settings: Any) -> str:
        if self.voice == "page":
            return f"{CONTROLS.get(next(iter(settings)), CONTROLS['columns'])} under {table}"
        return self.mend("tables", {table: settings})

    @staticmethod
    def _words(key: str, text: str) -> list[str]:
        """These values are often empty or one sign, which reads better joined to its flag."""
        return [f"{flag_of(key)}={text}"]


# What a message calls the Data page's control for an option, or for a setting of a table.
CONTROLS = {name: f"the control ‘{kind.title}’" for name, kind in ImportOptions.table().items()}
CONTROLS |= dict.fromkeys(("columns", "records", "two_types", "read_as"), "the columns’ controls")
CONTROLS |= {"split": "‘Read as’", "name": "the edge’s ‘Relation’"}
