"""What each browser's visitor brought and chose. It is kept in the server's memory, so that a reload loses nothing."""

import threading
import time
from dataclasses import dataclass, field
from functools import cache

from ifcs.formats.files import File
from ifcs.formats.options import ImportOptions
from ifcs.motif.sketch import Sketch
from ifcs.pictures.dataset import Dataset

HOURS_KEPT = 24
MOST_OWN_GRAPHS = 8
MOST_BYTES = 1 << 30  # of all visitors together
MOST_VISITORS = 2000
SECONDS_BETWEEN_SWEEPS = 60
# About what a graph takes once it has been searched.
BYTES_OF_VERTEX, BYTES_OF_EDGE, BYTES_OF_CELL = 250, 30, 60


@dataclass
class Upload:
    """Files that are not yet taken into use."""

    key: str
    files: list[File]
    options: ImportOptions = field(default_factory=lambda: ImportOptions(voice="page"))


@dataclass
class Belongings:
    """Shared by the tabs of one browser, and by nobody else."""

    graphs: dict[str, Dataset] = field(default_factory=dict)  # the newest first
    sketches: dict[str, Sketch] = field(default_factory=dict)  # by graph, so that switching loses none
    upload: Upload | None = None
    address: dict[str, str] = field(default_factory=dict)  # of the last query
    last_seen: float = 0

    @property
    def size(self) -> int:
        graphs = (each.graph for each in self.graphs.values())
        held = sum(
            each.vertex_count * (BYTES_OF_VERTEX + BYTES_OF_CELL * len(each.attributes))
            + each.edge_count * BYTES_OF_EDGE
            for each in graphs
        )
        return held + sum(file.size for file in (self.upload.files if self.upload else ()))

    def forget(self) -> None:
        self.graphs, self.sketches, self.upload, self.address = {}, {}, None, {}


_by_token: dict[str, Belongings] = {}  # the longest unseen first
_lock = threading.Lock()


def belongings_of(token: str) -> Belongings:
    _start_sweeping()
    with _lock:
        found = _by_token[token] = _by_token.pop(token, Belongings())
        found.last_seen = time.time()
    sweep()
    return found


def sweep() -> None:
    """Forget what is too old; and, of too much, what was used longest ago. The latest visitor's stays."""
    with _lock:
        visitors = list(_by_token.items())
        total = sum(each.size for _, each in visitors)
        for token, each in visitors:
            is_old = time.time() - each.last_seen > HOURS_KEPT * 3600 or len(_by_token) > MOST_VISITORS
            if is_old or (total > MOST_BYTES and each.size and each is not visitors[-1][1]):
                total -= each.size
                _by_token.pop(token).forget()


@cache
def _start_sweeping() -> None:
    def keep_sweeping() -> None:
        while not threading.Event().wait(SECONDS_BETWEEN_SWEEPS):
            sweep()

    threading.Thread(target=keep_sweeping, name="ifcs-sweep", daemon=True).start()
