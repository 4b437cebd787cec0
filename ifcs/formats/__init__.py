"""Readers and writers, a file each, behind one `load`."""

import os
from collections.abc import Iterable
from pathlib import Path

from ifcs.errors import InputError, unknown_name
from ifcs.formats.samples import samples
from ifcs.graph import Graph

Source = str | os.PathLike[str]


def load(source: Source | Iterable[Source], *more: Source, undirected: bool = False) -> Graph:
    """Read a graph from a folder of tables, from the table files in either order, or by a sample's name.

    `undirected` adds the reverse of every edge. What was merged or guessed is in `graph.notes`.
    """
    from ifcs.formats.tables import read_tables  # pyarrow is slow to import

    sources = [source, *more] if isinstance(source, str | os.PathLike) else [*source, *more]
    if not sources:
        raise InputError("Name a graph: a folder, a node table and an edge table, or a sample.")
    try:
        return read_tables([_locate(each) for each in sources], undirected)
    except OSError as error:
        raise InputError(f"Cannot read '{error.filename or sources[0]}': {error.strerror or error}.") from error


def _locate(source: Source) -> Path:
    name = os.fspath(source)
    path = Path(os.path.expanduser(name))  # noqa: PTH111 - Path.expanduser raises on an unknown user
    if name and path.exists():
        return path
    if name in samples():
        return samples()[name].folder
    if path.suffix or len(path.parts) > 1:
        raise InputError(f"There is no file or folder '{name}'.")
    raise unknown_name(f"There is no file, folder or sample '{name}'.", name, samples())
