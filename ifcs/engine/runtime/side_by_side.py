"""numba compiles one kernel at a time in a process, so further processes compile others into the same cache."""

import subprocess
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from ifcs.engine.runtime.kernel import when_compiling
from ifcs.engine.runtime.workers import THREADS

MOST_HELPERS = 3  # processes, of about 300 MB each
_HELPER = "import sys; sys.path[:] = {!r}; from ifcs.engine import preparing; preparing.compile_parts({!r})"
_has_helpers = threading.Lock()


@contextmanager
def side_by_side(names: Sequence[str]) -> Iterator[None]:
    """If a kernel has to be compiled within the block, have other processes compile these of `preparing.PARTS`."""
    count, changing = min(THREADS - 1, MOST_HELPERS, len(names)), threading.Lock()
    shares = [names[at::count] for at in range(count)]
    helpers: list[subprocess.Popen[bytes]] = []

    def start() -> None:
        """A kernel's thread calls it, perhaps after a cancelled search has left the block."""
        with changing, suppress(OSError):
            while shares:
                script, nowhere = _HELPER.format([*map(str, sys.path)], shares.pop()), subprocess.DEVNULL
                helpers.append(subprocess.Popen([sys.executable, "-c", script], stdout=nowhere, stderr=nowhere))

    if not _has_helpers.acquire(blocking=False):
        yield
        return
    when_compiling.append(start)
    try:
        yield
    finally:
        when_compiling.remove(start)
        with changing:
            shares.clear()
        _has_helpers.release()
        for helper in helpers:
            helper.kill()
            helper.wait()
