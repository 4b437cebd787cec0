"""Options that several commands share."""

import functools
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import click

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
from ifcs.options.kinds import Flag, Option, Scope
from ifcs.options.table import Options, flag_of
from ifcs.parts import only

Command = Callable[..., None]

SEE_IT = "Leave out --anonymous to see all of it."


def count_option(name: str, least: int = 1, most: int | None = None, **more: Any) -> Callable[[Command], Command]:
    return click.option(name, type=click.IntRange(least, most), metavar="N", **more)


scheduler_option = click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster instead.")
motif_option = click.option("--motif", "text", required=True, help="For example: (a:actor)-->(m:movie)<--(b:actor)")
target_option = click.option("--target", help="The target vertex. Default: the motif's first.")
rank_option = count_option("--rank", help="List only the one of this rank.")
any_format = click.option("--format", "form", type=click.Choice(["table", "json", "csv"]), default="table")
table_or_json = click.option("--format", "form", type=click.Choice(["table", "json"]), default="table")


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
    """Give a command GRAPH... and the import options, as its argument `source`."""

    @click.argument("sources", nargs=-1, metavar="GRAPH...")
    @click.option("--only", multiple=True, help="Keep only a part of the graph, as in '(t:team) WHERE t.year >= 1990'.")
    @takes(ImportOptions, "reading")
    @functools.wraps(command)
    def run(sources: tuple[str, ...], only: tuple[str, ...], reading: ImportOptions, **arguments: Any) -> None:
        is_anonymous = "saving" in arguments and arguments["saving"].anonymous
        source = GraphSource(tuple(expanded(sources)), replace(reading, voice="command"), only, is_anonymous)
        with source.discreet():
            command(source=source, **arguments)

    run.__doc__ = f"{command.__doc__}\n\nGRAPH is some files, a folder, or a sample's name."
    return run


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
    """Give a command a flag for each of some options, as its argument `name`.

    click only collects the texts. Each kind of option parses its own, as it does those of an address.
    """
    table = {each: kind for each, kind in options.table().items() if each not in without}
    table |= {each: replace(table[each], default=default) for each, default in defaults.items()}
    flags = {flag: kind for kind in table.values() for flag in kind.flags()}

    def with_flags(command: Command) -> Command:
        @functools.wraps(command)
        def run(**arguments: Any) -> None:
            texts = {flag.key: words for flag in flags if (words := _words(flag, arguments.pop(flag.key)))}
            command(**{name: options.from_texts(texts)}, **arguments)

        for flag in reversed(flags):
            _option(flag, flags[flag])(run)
        return run

    return with_flags


def _option(flag: Flag, kind: Option) -> Callable[[Command], Command]:
    option, spelling = functools.partial(click.option, help=flag.help, metavar=flag.metavar), flag_of(flag.key)
    if flag.shape == "switch":
        return option(spelling, is_flag=True)
    if flag.shape == "either way":
        return option(f"{spelling}/{flag_of(f'no_{flag.key}')}", default=None)
    if flag.shape == "repeated":
        return option(spelling, multiple=True, nargs=len((flag.metavar or "TEXT").split()))
    return option(spelling, default=None if kind.default is None else kind.printed(kind.default)[flag.key][0] or None)


def _words(flag: Flag, given: Any) -> list[str]:
    if flag.shape != "repeated":
        return [] if given is None else [str(given)]
    if all(isinstance(each, str) for each in given):
        return list(given)
    words = [word for values in given for word in values]
    if any(word.startswith("--") for word in words):
        raise InputError(f"Write {flag_of(flag.key)} {flag.metavar}, with quotes around a value that has spaces.")
    return words
