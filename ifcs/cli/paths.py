"""The paths on a command line: wildcards in those to read, and keeping the one to write apart from them."""

import glob
import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NoReturn

from ifcs.formats.files import File
from ifcs.model.errors import InputError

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


def in_home(path: Path | None) -> Path | None:
    """Expand ~ in a path to write, since not every shell does."""
    return path and Path(os.path.expanduser(path))  # noqa: PTH111


def apart_from(output: Path, files: Sequence[File]) -> list[File]:
    """Give the files so that reading `output` is refused. It may lie unread in the graph's folder."""

    def refuse() -> NoReturn:
        raise InputError(f"'{output}' is an input of this command, and was left as it is. Choose another --output.")

    if any(file.named and _is_at(file, output) for file in files):
        refuse()
    return [replace(file, opener=refuse) if _is_at(file, output) else file for file in files]


def _is_at(file: File, path: Path) -> bool:
    with suppress(OSError):
        return file.path is not None and file.path.samefile(path)
    return False
