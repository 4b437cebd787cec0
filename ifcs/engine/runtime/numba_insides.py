"""All that the engine assumes about numba beyond its documented interface.

numba loads cached machine code unchecked, so a damaged file would abort the process. We keep a checksum beside each
file, which means knowing how numba names them. numba also lets a failure to read or write its cache end the call of a
kernel, so we wrap the two methods that do so. The inner loops use a private option.
"""

import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

# Without reference counting a kernel cannot allocate, and can pass arrays to its helpers at no cost.
NO_REFERENCE_COUNTS: dict[str, Any] = {"_nrt": False}


def always_compiled(decorate: Callable[[], Any]) -> Any:
    """Make a kernel with `decorate`, even under NUMBA_DISABLE_JIT, which still holds for the program's own functions.

    The kernels rely on machine integers and an intrinsic, so as plain Python they would fail or count wrongly.
    """
    from numba.core import config
    from numba.core.compiler_lock import global_compiler_lock

    def with_jit(work: Callable[..., Any], *arguments: Any) -> Any:
        with global_compiler_lock:
            before, vars(config)["DISABLE_JIT"] = vars(config)["DISABLE_JIT"], 0
            try:
                return work(*arguments)
            finally:
                vars(config)["DISABLE_JIT"] = before

    kernel = with_jit(decorate)
    kernel.compile = partial(with_jit, kernel.compile)  # numba decorates helpers of its own as it compiles
    return kernel


def guard_cache(kernel: Any) -> None:
    """Make a kernel work whatever the state of its cache: damaged, unreadable, or on a full disk."""
    folder, function, cache = Path(kernel.stats.cache_path), kernel.py_func, kernel._cache
    pattern = (
        f"{function.__module__.rpartition('.')[2]}.{function.__name__}-{function.__code__.co_firstlineno}.*.nb[ic]"
    )

    def give_up_cache() -> None:
        # After half a save, the index may name a file of older code.
        cache.disable()
        with suppress(OSError):
            _drop(folder, pattern)

    def sparing(method: Callable[..., Any]) -> Callable[..., Any]:
        def spared(*arguments: Any) -> Any:
            try:
                return method(*arguments)
            except OSError:
                give_up_cache()
                return None

        return spared

    def save(*arguments: Any, plainly: Callable[..., None] = cache.save_overload) -> None:
        plainly(*arguments)
        _vouch(folder, pattern)  # at once, or another process would take the files for damaged ones

    cache.load_overload, cache.save_overload = sparing(cache.load_overload), sparing(save)
    try:
        if not all(_mark_of(file).exists() for file in folder.glob(pattern)):
            _drop(folder, pattern)
    except OSError:
        give_up_cache()


def _drop(folder: Path, pattern: str) -> None:
    for file in list(folder.glob(pattern)):
        file.unlink(missing_ok=True)


def _vouch(folder: Path, pattern: str) -> None:
    """Record the checksum of each of a kernel's files in the name of an empty file beside it."""
    with suppress(OSError):
        for file in folder.glob(pattern):
            if not (mark := _mark_of(file)).exists():
                for old in folder.glob(f"{file.name}.*.crc"):
                    old.unlink(missing_ok=True)
                mark.touch()


def _mark_of(file: Path) -> Path:
    return file.with_name(f"{file.name}.{zlib.crc32(file.read_bytes()):08x}.crc")
