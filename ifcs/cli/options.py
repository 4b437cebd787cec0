"""Options that several commands share."""

import functools
import inspect
import re
from collections.abc import Callable, Collection, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from enum import StrEnum
from typing import Annotated, Any

import typer

from ifcs.cli import printing
from ifcs.cli.pyarrow_insides import without_pandas
from ifcs.formats import locate
from ifcs.formats.options import EDGE_PURPOSES, NODE_PURPOSES, TABLE_SETTINGS, ImportOptions
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph
from ifcs.options import DEFAULTS, OPTIONS, Option, SearchOptions

Command = Callable[..., None]

Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster instead.")]
MotifText = Annotated[str, typer.Option("--motif", help="For example: (a:actor)-->(m:movie)<--(b:actor)")]
Target = Annotated[str | None, typer.Option(help="The target vertex. Default: the motif's first.")]


class Format(StrEnum):
    TABLE = "table"
    JSON = "json"
    CSV = "csv"


class TextFormat(StrEnum):
    TABLE = "table"
    JSON = "json"


AnyFormat = Annotated[Format, typer.Option("--format")]
TableOrJson = Annotated[TextFormat, typer.Option("--format")]


@dataclass(frozen=True)
class GraphSource:
    sources: tuple[str, ...]
    options: ImportOptions

    def load(self, for_explorer: bool = False) -> Graph:
        from ifcs.formats.reading import read_graph

        with nullcontext() if for_explorer else without_pandas():
            graph = read_graph(locate(self.sources), self.options)
        printing.warn(*(f"Warning: {note}" for note in graph.notes))
        return graph


def _graph_source(
    sources: Annotated[
        list[str] | None, typer.Argument(metavar="GRAPH...", help="Files, a folder, or a sample's name.")
    ] = None,
    undirected: Annotated[bool, typer.Option("--undirected", help="Add the reverse of every edge.")] = False,
    directed: Annotated[
        bool, typer.Option("--directed", help="Keep each edge as written, whatever the file says.")
    ] = False,
    column: Annotated[
        list[str] | None,
        typer.Option(
            metavar="PURPOSE=NAME",
            help=f"The column or attribute of a purpose: {', '.join(NODE_PURPOSES + EDGE_PURPOSES)}.",
        ),
    ] = None,
    records: Annotated[
        list[str] | None,
        typer.Option(
            metavar="COLUMN", help="A column of a plain table that becomes a type. Repeat it, the subject first."
        ),
    ] = None,
    split: Annotated[
        str | None, typer.Option(help="What separates values in a cell of records. Default: as the cells show.")
    ] = None,
    split_column: Annotated[
        list[str] | None, typer.Option(metavar="COLUMN=SIGN", help="The same, for one column. No sign for none.")
    ] = None,
    type_names: Annotated[
        str, typer.Option(metavar="A,B,...", help="Names for the types 0, 1, ...", show_default=False)
    ] = "",
    two_types: Annotated[
        bool, typer.Option("--two-types", help="Give the two ends of a plain edge list a type each.")
    ] = False,
    encoding: Annotated[str | None, typer.Option(metavar="NAME", help="Of text files, such as cp1251.")] = None,
    header: Annotated[
        bool | None, typer.Option("--header/--no-header", help="Whether a table's first row names its columns.")
    ] = None,
    missing: Annotated[
        list[str] | None, typer.Option(metavar="VALUE", help="A value that stands for a missing one, such as NA.")
    ] = None,
    table: Annotated[
        list[str] | None,
        typer.Option(metavar="TABLE:SETTING=VALUE", help=f"For one table: {', '.join(TABLE_SETTINGS)}."),
    ] = None,
) -> GraphSource:
    signs = _pairs("--split-column takes COLUMN=SIGN, as in cast=,", split_column)
    chosen = tuple(records or ())
    if signs and split is not None:
        signs = dict.fromkeys((name.partition("=")[0] for name in chosen[1:]), split) | signs
    options = ImportOptions(
        undirected,
        directed,
        _pairs("--column takes PURPOSE=NAME, as in type=kind,", column),
        chosen,
        signs or split,
        tuple(name.strip() for name in type_names.split(",")) if type_names else (),
        encoding,
        header,
        tuple(missing or ()),
        two_types,
        _table_settings(table or ()),
        voice="command",
    )
    return GraphSource(tuple(sources or ()), options)


def _pairs(usage: str, entries: list[str] | None) -> dict[str, str]:
    if unpaired := [each for each in entries or () if "=" not in each]:
        raise InputError(f"{usage} not '{unpaired[0]}'.")
    return {name: value for name, _, value in (each.partition("=") for each in entries or ())}


def _table_settings(entries: Sequence[str]) -> dict[str, dict[str, object]]:
    tables: dict[str, dict[str, object]] = {}
    for entry in entries:
        found = re.fullmatch(r"(.+?):(\w+)=(.*)", entry, re.DOTALL)
        if found is None:
            raise InputError(f"--table takes TABLE:SETTING=VALUE, as in people.csv:read_as=nodes, not '{entry}'.")
        name, setting, value = found.groups()
        truths = {"true": True, "false": False} if setting == "header" else {}
        tables.setdefault(name, {})[setting] = truths.get(value.lower(), value)
    return tables


def reads_a_graph(command: Command) -> Command:
    """Give a command GRAPH... and the import options in place of its parameter `source`."""
    return _expanded(command, "source", _graph_source, list(inspect.signature(_graph_source).parameters.values()))


def searches(*, without: Collection[str] = (), **defaults: object) -> Callable[[Command], Command]:
    """Give a command a flag for each search option in place of its parameter `options`."""

    def flag(name: str, option: Option) -> inspect.Parameter:
        kind = str if option.choices else float | None if option.in_seconds else int
        told = typer.Option(help=option.help, metavar="|".join(option.choices) or None)
        default = defaults.get(name, getattr(DEFAULTS, name))
        return inspect.Parameter(
            name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=Annotated[kind, told]
        )

    flags = [flag(name, option) for name, option in OPTIONS.items() if name not in without]
    return lambda command: _expanded(command, "options", SearchOptions, flags)


def _expanded(command: Command, name: str, build: Callable[..., object], parts: list[inspect.Parameter]) -> Command:
    """The command with `parts` as parameters, from which `build` makes its argument `name`."""

    @functools.wraps(command)
    def wrapper(**arguments: Any) -> None:
        built = build(**{part.name: arguments.pop(part.name) for part in parts})
        command(**{name: built}, **arguments)

    own = [each for each in inspect.signature(command).parameters.values() if each.name != name]
    parameters = [each.replace(kind=inspect.Parameter.KEYWORD_ONLY) for each in (*own, *parts)]
    vars(wrapper)["__signature__"] = inspect.Signature(parameters)
    wrapper.__annotations__ = {each.name: each.annotation for each in parameters}
    return wrapper
