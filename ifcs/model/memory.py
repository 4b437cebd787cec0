"""How much more memory a search may take before the machine, or its container, is in danger."""

from pathlib import Path

import psutil

RESERVE_BYTES = 256 << 20
_CGROUP = Path("/sys/fs/cgroup")


def spare_bytes() -> int:
    available = int(psutil.virtual_memory().available)
    try:
        limit = int((_CGROUP / "memory.max").read_text())
        # "anon" leaves out the file cache, which the kernel gives back when asked.
        used = dict(line.split() for line in (_CGROUP / "memory.stat").read_text().splitlines())["anon"]
        available = min(available, limit - int(used))
    except (OSError, ValueError, KeyError):  # no container, or one with no limit
        pass
    return available - RESERVE_BYTES
