"""Where a graph that was read from tables came from, row by row and column by column."""

import os
from dataclasses import dataclass
from typing import Protocol

OTHER_NAMES = "also known as"  # the attribute that has the other names of vertices that were joined


class Detail(str):
    """A note on reading that cannot change an answer. It goes to `Graph.details`, and no warning repeats it."""

    __slots__ = ()


class SavableMapping(Protocol):
    """What the model knows of a mapping. The rules themselves are in `formats/mapping.py`."""

    def text(self) -> str: ...

    def save(self, path: str | os.PathLike[str]) -> None: ...


@dataclass(frozen=True)
class TableAccount:
    """What became of one table. Its rows are those `used` and those `left_out`."""

    table: str
    used: int
    left_out: dict[str, int]  # the number of rows, by reason
    columns: dict[str, str]  # what each is in the graph, or "unused"
