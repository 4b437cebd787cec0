"""Readers and writers, a file each, behind one `load`."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from ifcs.formats.files import File, files_at
from ifcs.formats.options import ImportOptions
from ifcs.formats.samples import samples
from ifcs.model.errors import InputError, unknown_name
from ifcs.model.graph import Graph

Source = str | os.PathLike[str]


def load(
    source: Source | Iterable[Source],
    *more: Source,
    undirected: bool = False,
    directed: bool = False,
    columns: Mapping[str, str] | None = None,
    records: Sequence[str] = (),
    split: str | None = None,
    type_names: Sequence[str] = (),
) -> Graph:
    """Read a graph.

    Args:
        source, *more: A file, a folder, several files, or a sample's name.
        undirected: Add the reverse of every edge.
        directed: Keep each edge as written, whatever the file says.
        columns: The column or attribute for a purpose, as in `{"type": "kind"}`.
        records: The columns of a plain table that become vertex types, starting with what a row is about.
        split: What separates the values in one cell of such a table.
        type_names: Names for the types 0, 1, 2 and so on.

    Returns:
        A `Graph`. What was merged, guessed or left out is in its `notes`.

    Raises:
        InputError: It cannot be read. The message names the file, the place and the mend.

    Example:
        >>> load("southern-women")
        <Graph: 32 vertices, 89 edges, 2 types>
    """
    from ifcs.formats.reading import read_graph  # pyarrow is slow to import

    sources = [source, *more] if isinstance(source, str | os.PathLike) else [*source, *more]
    options = ImportOptions(undirected, directed, dict(columns or {}), _names(records), split, _names(type_names))
    return read_graph(locate(sources), options)


def locate(sources: Sequence[Source]) -> list[File]:
    if not sources:
        raise InputError("Name a graph: a file, a folder, or a sample.")
    try:
        return [file for source in sources for file in files_at(_path_of(source))]
    except OSError as error:
        raise InputError(f"Cannot read '{error.filename or sources[0]}': {error.strerror or error}.") from error


def _names(names: Sequence[str]) -> tuple[str, ...]:
    return tuple(name.strip() for name in names.split(",")) if isinstance(names, str) else tuple(names)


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
