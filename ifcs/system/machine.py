"""How much of the machine this process may use: a container or a job scheduler often allows less than it has."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from math import ceil
from pathlib import Path

IS_IN_BROWSER = sys.platform == "emscripten"  # under Pyodide, which has no compiler, threads or psutil
SPARE_IN_BROWSER = 1 << 30
PROC, CGROUPS = Path("/proc/self"), Path("/sys/fs/cgroup")
RESERVE = 256 << 20
SHARE_RESERVED = 0.1  # of a small limit
# A group's limit, its use, and the entry of memory.stat with the part of that which is only cache: version 2, then 1.
_MEMORY_FILES = (
    ("memory.max", "memory.current", "inactive_file"),
    ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
)


def spare_bytes() -> int:
    if IS_IN_BROWSER:
        return SPARE_IN_BROWSER
    import psutil

    machine = psutil.virtual_memory()
    spare = machine.available - RESERVE
    for folder, limit, used_name, cache_name in _memory_limits():
        if limit < machine.total:
            with suppress(OSError, ValueError):
                entries = dict(line.split()[:2] for line in (folder / "memory.stat").read_text().splitlines())
                used = int((folder / used_name).read_text()) - int(entries.get(cache_name, 0))
                spare = min(spare, limit - used - min(RESERVE, int(limit * SHARE_RESERVED)))
    return int(spare)


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    for folder in _groups("cpu"):
        for names in (("cpu.max",), ("cpu.cfs_quota_us", "cpu.cfs_period_us")):
            with suppress(OSError, ValueError):  # "max" is no limit
                quota, period = map(int, " ".join((folder / name).read_text() for name in names).split())
                cores = min(cores, ceil(quota / period)) if quota > 0 else cores
    return cores


def release_freed_memory() -> None:
    """Hand back what glibc keeps for reuse, so that the process's size shows what it takes next."""
    import ctypes

    with suppress(AttributeError, OSError, TypeError):  # another C library
        ctypes.CDLL(None).malloc_trim(0)


@cache
def _memory_limits() -> list[tuple[Path, int, str, str]]:
    found = []
    for folder in _groups("memory"):
        for limit_name, *others in _MEMORY_FILES:
            with suppress(OSError, ValueError):
                found.append((folder, int((folder / limit_name).read_text()), others[0], others[1]))
    return found


def _groups(controller: str) -> Iterator[Path]:
    """The folders of this process's control group and of all that hold it, since each may set a limit."""
    try:
        lines = (PROC / "cgroup").read_text().splitlines()
    except OSError:
        return
    for _, controllers, path in (line.split(":", 2) for line in lines):
        if not controllers or controller in controllers.split(","):
            own = Path(path.lstrip("/"))
            yield from (CGROUPS / controllers / part for part in (own, *own.parents))
