"""What each browser's visitor brought and chose. It is kept in the server's memory, so that a reload loses nothing."""

import hashlib
import secrets
import threading
import time
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any
from weakref import WeakSet

from ifcs.drawing.dataset import Dataset
from ifcs.formats.editing import Edits
from ifcs.formats.files import File
from ifcs.formats.mapping import is_mapping
from ifcs.formats.options import ImportOptions
from ifcs.motif.sketch import Sketch
from ifcs.options.kinds import Texts
from ifcs.ui.tab import Tab

HOURS_KEPT = 24
MOST_OWN_GRAPHS = 8
MOST_BYTES = 1 << 30  # of all visitors together
MOST_VISITORS = 2000
MOST_PRIVATE_TEXTS = 1000
SECONDS_BETWEEN_SWEEPS = 60
_SALT = secrets.token_bytes()  # so that nobody can test a guess against a token


@dataclass
class Upload:
    """Files that are not yet taken into use. An option has them read again, and an edit only changes their mapping."""

    files: list[File]
    replaced: tuple[str, ...] = ()  # the names of files that the latest ones took the place of
    options: ImportOptions = field(default_factory=lambda: ImportOptions(voice="page"))
    edits: Edits = field(default_factory=Edits)
    table: str = ""  # the title of the one that is shown
    key: str = field(default_factory=lambda: secrets.token_hex(8))

    def change(self, **options: Any) -> None:
        self.options = replace(self.options, **options)

    def change_table(self, table: str, **settings: Any) -> None:
        self.change(tables={**self.options.tables, table: {**self.options.tables.get(table, {}), **settings}})

    def edit(self, **edits: Any) -> None:
        self.edits = replace(self.edits, **edits)

    def start_again(self) -> None:
        self.edits, self.options = Edits(), ImportOptions(voice="page")


@dataclass(eq=False)
class Belongings:
    """Shared by the tabs of one browser, and by nobody else."""

    graphs: dict[str, Dataset] = field(default_factory=dict)  # the newest first
    sketches: dict[str, Sketch] = field(default_factory=dict)  # by graph, so that switching loses none
    upload: Upload | None = None
    imports: dict[str, Upload] = field(default_factory=dict)  # by graph, so that its mapping can be edited again
    address: Texts = field(default_factory=dict)  # of the last query
    private_texts: dict[str, Texts] = field(default_factory=dict)  # what addresses leave out, by token; oldest first
    replaces_names: bool | None = None  # in downloads; None until the browser has said
    states: dict[type, Any] = field(default_factory=dict)  # see `Session.state`
    tabs: WeakSet[Tab] = field(default_factory=WeakSet)
    last_seen: float = 0

    @property
    def size(self) -> int:
        """About how many bytes its graphs and files take."""
        files = {id(file): file for each in (self.upload, *self.imports.values()) if each for file in each.files}
        return sum(each.bytes_held for each in self.graphs.values()) + sum(file.size for file in files.values())

    def add_graph(self, dataset: Dataset) -> None:
        """The oldest uploads make way, so that one visitor cannot fill the memory."""
        newest_first = [(dataset.key, dataset), *self.graphs.items()]
        self.graphs, dropped = dict(newest_first[:MOST_OWN_GRAPHS]), dict(newest_first[MOST_OWN_GRAPHS:])
        self.imports = {key: each for key, each in self.imports.items() if key in self.graphs}
        for tab in list(self.tabs):
            if tab.graph_key in dropped:
                tab.release()

    def add_files(self, files: Sequence[File]) -> None:
        """Add to the files that are not yet taken into use. One of the same name as an earlier one replaces it."""
        if files:
            earlier, names = self.upload.files if self.upload else [], {file.name for file in files}
            replaced = tuple(dict.fromkeys(file.name for file in earlier if file.name in names))
            # A mapping that is brought outranks the choices so far.
            kept = self.upload if self.upload and not any(map(is_mapping, files)) else Upload([])
            every = [*(file for file in earlier if file.name not in names), *files]
            self.upload = Upload(every, replaced, kept.options, kept.edits)

    def discard_files(self, names: Collection[str]) -> None:
        left = [file for file in self.upload.files if file.name not in names] if self.upload else []
        self.upload = Upload(left, (), self.upload.options, self.upload.edits) if self.upload and left else None

    def token_for(self, texts: Texts) -> str:
        """Keep a part of an address, and give what stands for it there."""
        token = hashlib.blake2b(repr(texts).encode(), digest_size=6, key=_SALT).hexdigest()
        others = [entry for entry in list(self.private_texts.items()) if entry[0] != token]
        self.private_texts = dict([*others, (token, texts)][-MOST_PRIVATE_TEXTS:])
        return token

    def forget(self) -> None:
        self.graphs, self.sketches, self.upload, self.states = {}, {}, None, {}
        self.imports, self.address, self.private_texts = {}, {}, {}
        for tab in list(self.tabs):
            tab.release()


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
