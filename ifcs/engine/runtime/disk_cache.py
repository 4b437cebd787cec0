"""Checksums for numba's cache. It loads machine code unchecked, so a damaged file would abort the process."""

import atexit
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

_vouching: list[tuple[Path, str]] = []  # each kernel's folder, and the pattern of its files


def drop_damaged(folder: str, function: Callable[..., Any]) -> None:
    """Before a kernel is loaded. One whose files are gone is compiled again."""
    pattern = (
        f"{function.__module__.rpartition('.')[2]}.{function.__name__}-{function.__code__.co_firstlineno}.*.nb[ic]"
    )
    _vouching.append((Path(folder), pattern))
    with suppress(OSError):
        files = list(Path(folder).glob(pattern))
        if not all(_mark_of(file).exists() for file in files):
            for file in files:
                file.unlink(missing_ok=True)


@atexit.register  # for a kernel that was compiled outside any warm-up
def vouch() -> None:
    """After compiling: leave an empty file, named by its checksum, beside each of the kernels' files."""
    for folder, pattern in list(_vouching):
        with suppress(OSError):
            for file in folder.glob(pattern):
                if not (mark := _mark_of(file)).exists():
                    for old in folder.glob(f"{file.name}.*.crc"):
                        old.unlink(missing_ok=True)
                    mark.touch()


def _mark_of(file: Path) -> Path:
    return file.with_name(f"{file.name}.{zlib.crc32(file.read_bytes()):08x}.crc")
