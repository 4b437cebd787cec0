"""The paths on a command line: wildcards in those to read, and ~ in the one to write."""

import glob
import os
from collections.abc import Iterable
from pathlib import Path

SHELL_EXPANDS = os.name != "nt"


def expanded(sources: Iterable[str]) -> list[str]:
    """Expand * and ? where the shell does not. No name on Windows can hold those, but a bracket is part of a name."""
    if SHELL_EXPANDS:
        return list(sources)
    paths = []
    for source in sources:
        pattern = os.path.expanduser(source).replace("[", "[[]")  # noqa: PTH111 - Path's raises on an unknown user
        found = glob.glob(pattern, recursive=True) if "*" in source or "?" in source else []  # noqa: PTH207
        paths += sorted(found) or [source]
    return paths


def in_home(path: str) -> Path:
    """Expand ~ in a path, since not every shell does."""
    return Path(os.path.expanduser(path))  # noqa: PTH111
