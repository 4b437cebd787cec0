"""Readers and writers, a file each, behind one `load`."""

import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from ifcs.formats.files import File, files_at, repository_at
from ifcs.formats.options import ImportOptions
from ifcs.formats.origins import remember
from ifcs.formats.samples import samples
from ifcs.model.errors import InputError, unknown_name
from ifcs.model.graph import Graph
from ifcs.options.table import takes_options

Source = str | os.PathLike[str]
Frame = Any  # of pandas, or of any library that speaks Arrow


@takes_options(ImportOptions)
def load(
    source: Source | Frame | Iterable[Source | Frame] | Mapping[str, Frame], *more: Source | Frame, **more_options: Any
) -> Graph:
    """Read a graph.

    Args:
        source, *more: A file, a folder, a git repository, a sample's name, or a table of pandas, polars or Arrow.
            A dictionary gives tables their names, as `{"people": frame}`. Otherwise they are "table 1" and so on.
        {options}

    Returns:
        A `Graph`. What was merged, guessed or left out is in its `notes`.

    Raises:
        InputError: It cannot be read. The message names the file, the place, and the option that fixes it.

    Example:
        >>> load("southern-women")
        <Graph: 32 vertices, 89 edges, 2 types>
    """
    from ifcs.formats.readers.frames import table_of_frame  # pyarrow is slow to import
    from ifcs.formats.reading import read_graph

    options = ImportOptions(**more_options, voice="python")
    paths, frames = _sorted_out(source, more)
    files = locate(paths) if paths or not frames else []
    graph = read_graph(files, options, [table_of_frame(name, frame) for name, frame in frames.items()])
    return remember(graph, () if frames else paths, options)


def _sorted_out(source: Any, more: Sequence[Any]) -> tuple[list[Source], dict[str, Frame]]:
    """Sort the sources into paths, and frames by their names."""
    if hasattr(source, "is_multigraph"):
        raise InputError("This is a networkx graph. Give it to ifcs.Graph.from_networkx.")
    is_one = isinstance(source, str | os.PathLike) or _is_frame(source) or not isinstance(source, Iterable)
    named = dict(source) if isinstance(source, Mapping) else {}
    given = [*(() if named else [source] if is_one else source), *more]
    paths = [each for each in given if isinstance(each, str | os.PathLike)]
    unnamed = (each for each in given if not isinstance(each, str | os.PathLike))
    frames = {str(name): frame for name, frame in named.items()}
    frames |= {f"table {number}": frame for number, frame in enumerate(unnamed, start=1)}
    for name, frame in frames.items():
        if not _is_frame(frame):
            raise InputError(f"{name} is a {type(frame).__name__}. Give a path, or a table of pandas, polars or Arrow.")
    return paths, frames


def _is_frame(source: object) -> bool:
    return hasattr(source, "columns") and (hasattr(source, "iloc") or hasattr(source, "__arrow_c_stream__"))


def locate(sources: Sequence[Source]) -> list[File]:
    if not sources:
        raise InputError("Name a graph: a file, a folder, or a sample.")
    try:
        return [file for source in sources for file in _files_of(_path_of(source))]
    except OSError as error:
        raise InputError(f"Cannot read '{error.filename or sources[0]}': {error.strerror or error}.") from error


def _files_of(path: Path) -> list[File]:
    """A repository's working folder stands for its history, unless the files of a graph lie in it."""
    repository = repository_at(path)
    if repository is None:
        return files_at(path)
    from ifcs.formats.reading import holds_graph

    with suppress(InputError):
        if repository.path != path and holds_graph(files := files_at(path)):
            return [*files, replace(repository, name=".git/", named=False)]
    return [repository]


def _path_of(source: Source) -> Path:
    name = os.fspath(source)
    path = Path(os.path.expanduser(name))  # noqa: PTH111 - Path.expanduser raises on an unknown user
    if name and path.exists():
        return path
    if name in samples():
        return samples()[name].folder
    if path.suffix or len(path.parts) > 1:
        raise InputError(f"There is no file or folder '{name}'.")
    raise unknown_name(f"There is no file, folder or sample '{name}'.", name, samples())
