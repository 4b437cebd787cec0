"""Where each loaded graph came from, so that a figure can name its data and a report can say how to repeat it."""

import os
from collections.abc import Iterable
from typing import NamedTuple
from weakref import WeakKeyDictionary

from ifcs.formats.options import ImportOptions
from ifcs.model.graph import Graph


class Origin(NamedTuple):
    sources: tuple[str, ...]
    options: ImportOptions


_origins = WeakKeyDictionary[Graph, Origin]()


def remember(graph: Graph, sources: Iterable[str | os.PathLike[str]], options: ImportOptions) -> Graph:
    _origins[graph] = Origin(tuple(os.fspath(each) for each in sources), options)
    return graph


def origin_of(graph: Graph) -> Origin:
    """A graph that was built in Python has no sources."""
    return _origins.get(graph) or Origin((), ImportOptions())
