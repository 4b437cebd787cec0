"""Compile the kernels, or load them from disk, on a thread of their own so that waiting can be cancelled."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import nullcontext
from itertools import count
from typing import ClassVar

from ifcs.engine.runtime.kernel import interpreting, noting_compilation
from ifcs.model.control import Control
from ifcs.model.errors import SearchTooLarge
from ifcs.model.stats import Stage
from ifcs.system.machine import IS_IN_BROWSER

Scenes = list[Callable[[], object]]

_one_at_a_time = threading.Lock()


class Rehearsing(Control):
    """The control of a search that is run only to compile kernels. It never waits for them, which would deadlock."""


class WarmUp:
    """Compiles one group of kernels, once, by running the tiny searches of the named function in rehearsal.py."""

    scenes_of: ClassVar[Callable[[str], Scenes]]
    announce: ClassVar[Callable[[str], None] | None] = None  # is told the purpose of a group that must be compiled

    def __init__(self, rehearsal: str, purpose: str) -> None:
        self.ready: Future[None] = Future()
        self._rehearsal, self._purpose = rehearsal, purpose
        self._is_cold = threading.Event()  # set once a kernel turns out not to be on disk
        self._lock = threading.Lock()
        self._share_done = (0, 1)

    @property
    def is_compiled(self) -> bool:
        ready = self.ready
        return ready.done() and ready.exception() is None

    def start(self) -> Future[None]:
        """Start compiling in the background, unless that is under way or has succeeded. Give that attempt."""
        with self._lock:
            if not self.ready.running() and not self.is_compiled:
                attempt = Future[None]()
                attempt.set_running_or_notify_cancel()
                # Not a daemon: LLVM can crash if the interpreter ends under it.
                thread = threading.Thread(target=self._compile, args=[attempt], name="ifcs-compile", daemon=False)
                self.ready = attempt
                try:
                    thread.start()
                except (RuntimeError, MemoryError) as error:  # there is no room for another thread
                    attempt.set_exception(error)
            return self.ready

    def wait(self, control: Control) -> None:
        """Raise what the attempt failed with, if it does. The next call then tries again."""
        if isinstance(control, Rehearsing) or self.is_compiled or IS_IN_BROWSER:
            return
        with control.pausing_for(Stage.COMPILE):
            attempt, announce = self.start(), WarmUp.announce
            while not wait([attempt], timeout=0.05).done:
                control.advance(*self._share_done)
                if announce and self._is_cold.is_set():
                    announce(self._purpose)
                    announce = None
        try:
            attempt.result()
        except MemoryError:
            raise SearchTooLarge(
                "Memory ran out while the engine was being prepared. Free some, and try again."
            ) from None

    def _compile(self, attempt: Future[None]) -> None:
        try:
            # Only the rehearsal of the pattern kernels compiles them, since a first search can do without.
            with (
                _one_at_a_time,
                nullcontext() if self is PATTERNS else interpreting(),
                noting_compilation(self._is_cold),
            ):
                scenes = WarmUp.scenes_of(self._rehearsal) if threading.main_thread().is_alive() else []
                for done, scene in enumerate(scenes):
                    self._share_done = (done, len(scenes))
                    if threading.main_thread().is_alive():
                        scene()
            attempt.set_result(None)
        except Exception as error:
            attempt.set_exception(error)


# The kernels are compiled in separate groups, so that a search waits only for those that it uses.
IMPORTS = WarmUp("imports", "loading the compiler")
PATTERNS = WarmUp("patterns", "filtering candidates")
WALKS = WarmUp("walks", "finding instances")
CROSSING = WarmUp("crossing", "joining communities")
CASCADE = WarmUp("cascade", "deleting in cascade")
SWEEP = WarmUp("sweep", "counting symmetric motifs")
ALGEBRA = WarmUp("algebra", "counting by algebra")
GROUPS = WarmUp("groups", "finding fair groups")
TEAMS = WarmUp("teams", "finding teams")
SHUFFLES = WarmUp("shuffles", "shuffling edges")
DIVISIONS = WarmUp("divisions", "dividing into teams")
SEARCHES = (IMPORTS, PATTERNS, WALKS, CROSSING, CASCADE, SWEEP, ALGEBRA)


def start_warming_up() -> None:
    """Compile the search kernels in the background, a group at a time, so that a group needed now can go first."""
    if waiting := next((each for each in SEARCHES if not each.ready.done()), None):
        waiting.start().add_done_callback(lambda _: start_warming_up() if threading.main_thread().is_alive() else None)


def report_compiling(report: Callable[[str, int, int], None]) -> None:
    """Have `report` told of each group that a caller waits to have compiled: its purpose, its turn, and the most."""
    turns, groups = count(1), (*SEARCHES[1:], GROUPS, TEAMS, SHUFFLES, DIVISIONS)
    WarmUp.announce = lambda purpose: report(purpose, next(turns), len(groups))


def wait_until_ready(control: Control) -> None:
    for each in SEARCHES:
        each.wait(control)


def wait_for_walks(control: Control) -> None:
    for each in (IMPORTS, PATTERNS, WALKS, CROSSING):
        each.wait(control)


def is_ready() -> bool:
    """Whether a search should use the kernels, however small it is."""
    return PATTERNS.is_compiled and WALKS.is_compiled and not any(each.ready.running() for each in SEARCHES)


def is_compiling() -> bool:
    return any(each.ready.running() for each in (*SEARCHES, GROUPS, TEAMS, SHUFFLES, DIVISIONS))
