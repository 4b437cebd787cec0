"""All that the engine assumes about numba beyond its documented interface.

numba loads cached machine code unchecked, so a damaged file would abort the process. We keep a checksum beside each
file, which means knowing how numba names them. The inner loops also use a private option.
"""

import atexit
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any

# Without reference counting a kernel cannot allocate, and can pass arrays to its helpers at no cost.
NO_REFERENCE_COUNTS: dict[str, Any] = {"_nrt": False}

_vouching: list[tuple[Path, str]] = []  # each kernel's folder, and the pattern of its files


def drop_damaged(kernel: Any) -> None:
    """Delete a kernel's cached files if any lacks its checksum, so that numba compiles it again."""
    folder, function = kernel.stats.cache_path, kernel.py_func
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
    """Record each cached kernel file's checksum in the name of an empty file beside it. Call it after compiling."""
    for folder, pattern in list(_vouching):
        with suppress(OSError):
            for file in folder.glob(pattern):
                if not (mark := _mark_of(file)).exists():
                    for old in folder.glob(f"{file.name}.*.crc"):
                        old.unlink(missing_ok=True)
                    mark.touch()


def _mark_of(file: Path) -> Path:
    return file.with_name(f"{file.name}.{zlib.crc32(file.read_bytes()):08x}.crc")
