"""Options that several commands share."""

import functools
import inspect
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from ifcs.cli import printing
from ifcs.cli.paths import expanded
from ifcs.formats import locate
from ifcs.formats.files import require_writable
from ifcs.formats.options import ImportOptions
from ifcs.formats.origins import apart_from, remember
from ifcs.formats.writers.names import Aliases
from ifcs.model.control import Control, sharing_time_limit
from ifcs.model.errors import InputError, SearchTimeout
from ifcs.model.graph import Graph
from ifcs.options import SearchOptions
from ifcs.options.kinds import Option, Scope, Texts
from ifcs.options.table import Options, flag_of
from ifcs.parts import only

Command = Callable[..., None]

SEE_IT = "Leave out --anonymous to see all of it."

_ANNOTATIONS = {"one": str | None, "repeated": list[str] | None, "switch": bool, "either way": bool | None}

Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster instead.")]
MotifText = Annotated[str, typer.Option("--motif", help="For example: (a:actor)-->(m:movie)<--(b:actor)")]
Target = Annotated[str | None, typer.Option(help="The target vertex. Default: the motif's first.")]
Rank = Annotated[int | None, typer.Option(min=1, metavar="N", help="List only the one of this rank.")]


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
    only: tuple[str, ...] = ()
    is_anonymous: bool = False
    loaded: list[Graph] = field(default_factory=list, compare=False)  # by which an error's names are known

    def load(self, output: Path | None = None) -> Graph:
        """`output` is the file that the command will write. It must be writable, and no part of the graph."""
        try:
            with Control().interrupting():
                return self._read(output)
        except SearchTimeout as error:
            raise SearchTimeout(f"{error} The graph was still being read. Raise --time-limit.") from None

    def _read(self, output: Path | None) -> Graph:
        from ifcs.formats.reading import read_graph

        files = locate(self.sources)
        if output:
            files = apart_from(output, files, self.options)
            require_writable(output)
        try:
            graph = read_graph(files, self.options)
        except InputError:
            if not self.is_anonymous:
                raise
            message = "The data cannot be read as they are, and the reason may name someone."
            raise InputError(f"{message} {SEE_IT}") from None
        self.loaded.append(graph)
        notes = Aliases(graph).import_notes() if self.is_anonymous else graph.notes
        printing.warn(*(f"Warning: {note}" for note in notes))
        return functools.reduce(only, self.only, remember(graph, self.sources, self.options))

    @contextmanager
    def discreet(self) -> Iterator[None]:
        """Under --anonymous, keep names and cells out of an error too."""
        try:
            yield
        except InputError as error:
            if not self.is_anonymous:
                raise
            message = Aliases(self.loaded[0]).error(str(error)) if self.loaded else str(error)
            raise InputError(message if message == str(error) else f"{message} {SEE_IT}") from None


def reads_a_graph(command: Command) -> Command:
    """Give a command GRAPH... and the import options in place of its parameter `source`."""

    def source(sources: list[str] | None, only: list[str] | None, **flags: Any) -> GraphSource:
        options = replace(ImportOptions.from_texts(_texts(flags)), voice="command")
        return GraphSource(tuple(expanded(sources or ())), options, tuple(only or ()))

    argument = typer.Argument(metavar="GRAPH...", help="Files, a folder, or a sample's name.")
    part = typer.Option(metavar="TEXT", help="Keep only a part of the graph, as in '(t:team) WHERE t.year >= 1990'.")
    parts = [
        _parameter("sources", list[str] | None, argument, None),
        _parameter("only", list[str] | None, part, None),
        *_flags_of(ImportOptions.table()),
    ]

    @functools.wraps(command)
    def run(source: GraphSource, **arguments: Any) -> None:
        source = replace(source, is_anonymous=arguments.get("anonymous", False))
        with source.discreet():
            command(source=source, **arguments)

    return spelt_out(run, "source", source, parts)


def takes_search(*scopes: Scope) -> Callable[[Command], Command]:
    """Give a command the search's `options` of these scopes, and a time limit for all it does, reading included."""

    def limited(command: Command) -> Command:
        @functools.wraps(command)
        def run(**arguments: Any) -> None:
            with sharing_time_limit(arguments["options"].time_limit):
                command(**arguments)

        return takes(SearchOptions, without=SearchOptions.table().keys() - SearchOptions.table(*scopes, "run"))(run)

    return limited


def takes(
    options: type[Options], name: str = "options", without: Collection[str] = (), **defaults: object
) -> Callable[[Command], Command]:
    """Give a command a flag for each of some options, in place of its parameter `name`."""
    table = {each: kind for each, kind in options.table().items() if each not in without}
    table |= {each: replace(table[each], default=default) for each, default in defaults.items()}
    return lambda command: spelt_out(command, name, lambda **flags: options.from_texts(_texts(flags)), _flags_of(table))


def _flags_of(table: Mapping[str, Option]) -> list[inspect.Parameter]:
    """typer only collects the texts. Each kind of option parses its own, as it does those of an address."""
    parameters = []
    for kind in table.values():
        for flag in kind.flags():
            spelling = flag_of(flag.key) + (f"/{flag_of(f'no_{flag.key}')}" if flag.shape == "either way" else "")
            text = None if kind.default is None else kind.printed(kind.default)[flag.key]
            default = {"one": text and text[0], "switch": False}.get(flag.shape)
            told = typer.Option(spelling, help=flag.help, metavar=flag.metavar, show_default=bool(default))
            parameters.append(_parameter(flag.key, _ANNOTATIONS[flag.shape], told, default))
    return parameters


def _parameter(name: str, kind: object, told: object, default: object) -> inspect.Parameter:
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=Annotated[kind, told])


def _texts(flags: Mapping[str, Any]) -> Texts:
    given = {key: value for key, value in flags.items() if value not in (None, [])}
    return {key: value if isinstance(value, list) else [str(value)] for key, value in given.items()}


def spelt_out(command: Command, name: str, build: Callable[..., object], parts: list[inspect.Parameter]) -> Command:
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
