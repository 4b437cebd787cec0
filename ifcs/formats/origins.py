"""Where each loaded graph came from, so that a report can name its data, and no output replaces them."""

import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, NoReturn
from weakref import WeakKeyDictionary

from ifcs.formats.files import File
from ifcs.formats.options import ImportOptions
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph
from ifcs.motif.pattern import Pattern


class Origin(NamedTuple):
    sources: tuple[str, ...]
    options: ImportOptions
    only: tuple[Pattern, ...] = ()  # what `Graph.only` has kept of it


_origins = WeakKeyDictionary[Graph, Origin]()


def remember(
    graph: Graph, sources: Iterable[str | os.PathLike[str]], options: ImportOptions, only: tuple[Pattern, ...] = ()
) -> Graph:
    _origins[graph] = Origin(tuple(os.fspath(each) for each in sources), options, only)
    return graph


def origin_of(graph: Graph) -> Origin:
    """A graph that was built in Python has no sources."""
    return _origins.get(graph) or Origin((), ImportOptions())


def apart_from(output: Path, files: Sequence[File], options: ImportOptions | None = None) -> list[File]:
    """Give the files so that reading `output` is refused. It may lie unread in the graph's folder."""

    def refuse() -> NoReturn:
        raise InputError(f"'{output}' is an input of this command, and was left as it is. Choose another --output.")

    named = [file.path for file in files if file.named]
    if options and isinstance(options.mapping, str):
        named.append(Path(options.mapping))
    if any(_is_at(path, output) for path in named):
        refuse()
    return [replace(file, opener=refuse) if _is_at(file.path, output) else file for file in files]


def require_no_source(path: Path, graph: Graph) -> None:
    """Refuse to write over a file that a graph was read from."""
    sources, options, _ = origin_of(graph)
    tables = [str(Path(each, account.table)) for each in sources for account in graph.accounts]
    mapping = [options.mapping] if isinstance(options.mapping, str) else []
    if any(_is_at(Path(each), path) for each in (*sources, *tables, *mapping)):
        raise InputError(f"The graph was read from '{path}', which was left as it is. Name another file.")


def _is_at(one: Path | None, other: Path) -> bool:
    with suppress(OSError):
        return one is not None and one.samefile(other)
    return False
