"""Options that several commands share."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import Annotated, Any

import typer

from ifcs.cli import printing
from ifcs.errors import InputError
from ifcs.formats import locate
from ifcs.formats.options import EDGE_ROLES, NODE_ROLES, ImportOptions
from ifcs.graph import Graph

MotifText = Annotated[str, typer.Option("--motif", help="For example: (a:actor)-->(m:movie)<--(b:actor)")]
Target = Annotated[str | None, typer.Option(help="The target vertex. Default: the motif's first.")]
MinSize = Annotated[int, typer.Option(help="The fewest members that a community may have.")]
TimeLimit = Annotated[float | None, typer.Option(help="Give a search up after this many seconds.")]
Matcher = Annotated[str, typer.Option(help="For the paper's algorithms: grandiso or compiled.")]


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

    def load(self) -> Graph:
        from ifcs.formats.reading import read_graph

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
            metavar="ROLE=NAME", help=f"The column or attribute of a role: {', '.join(NODE_ROLES + EDGE_ROLES)}."
        ),
    ] = None,
    records: Annotated[
        list[str] | None,
        typer.Option(
            metavar="COLUMN", help="A column of a plain table that becomes a type. Repeat it, the subject first."
        ),
    ] = None,
    split: Annotated[
        str | None, typer.Option(help="What separates values in a cell of records. Default: | or ;")
    ] = None,
    type_names: Annotated[
        str, typer.Option(metavar="A,B,...", help="Names for the types 0, 1, ...", show_default=False)
    ] = "",
) -> GraphSource:
    if unpaired := [each for each in column or () if "=" not in each]:
        raise InputError(f"--column takes ROLE=NAME, as in type=kind, not '{unpaired[0]}'.")
    columns = {role: name for role, _, name in (each.partition("=") for each in column or ())}
    names = tuple(name.strip() for name in type_names.split(",")) if type_names else ()
    return GraphSource(
        tuple(sources or ()), ImportOptions(undirected, directed, columns, tuple(records or ()), split, names)
    )


def reads_a_graph(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command GRAPH... and the import options in place of its first parameter, a `GraphSource`."""
    shared = inspect.signature(_graph_source).parameters
    own = list(inspect.signature(command).parameters.values())[1:]

    @functools.wraps(command)
    def wrapper(**arguments: Any) -> None:
        command(_graph_source(**{name: arguments.pop(name) for name in shared}), **arguments)

    parameters = [each.replace(kind=inspect.Parameter.KEYWORD_ONLY) for each in (*own, *shared.values())]
    vars(wrapper)["__signature__"] = inspect.Signature(parameters)
    wrapper.__annotations__ = {each.name: each.annotation for each in parameters}
    return wrapper
