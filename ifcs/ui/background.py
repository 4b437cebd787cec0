"""One piece of work on a thread: it waits its turn, may be shared, and stops once nobody wants it."""

import threading
import time
from collections.abc import Callable, Hashable
from concurrent.futures import Future, wait
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, Generic, TypeVar

import ifcs
from ifcs.model.control import Control
from ifcs.model.errors import InputError, SearchCancelled, SearchTimeout
from ifcs.model.stats import Stage
from ifcs.options import SearchOptions
from ifcs.ui import turns

Outcome = TypeVar("Outcome")

ENDINGS = (InputError, SearchTimeout, SearchCancelled)  # no faults: the page gives their message alone
MOST_SHARED = 40  # outcomes that are remembered
ABANDONED_SECONDS = 150  # browsers poll a hidden tab about once a minute
CLOSED_SECONDS = 5  # time to connect again, or for a reloaded page to ask for shared work
SECONDS_BETWEEN_LOOKS = 1
_STATUS = {stage: stage.heading for stage in Stage}
_STATUS[Stage.COMPILE] += " (compiled once after installing, in some seconds)"


class Lane(Enum):
    """Of the jobs in one lane, a tab runs only the one that it last asked for."""

    PAPER = auto()  # each run of a paper's algorithm builds on what the one before it found
    TIMED = auto()  # two measurements at once would spoil each other's times


@dataclass(frozen=True)
class Slot:
    """A kind of job, of which a tab has at most one. Unless it `goes_on_unseen`, it stops once no page shows it."""

    name: str
    goes_on_unseen: bool = False
    lane: Lane | None = None


class Job(Generic[Outcome]):
    def __init__(
        self,
        key: Hashable,
        work: Callable[["Job[Outcome]"], Outcome],
        shared_as: str = "",
        is_open: Callable[[], bool] = lambda: True,
    ) -> None:
        """`is_open` tells whether its tab still is."""
        self.key, self._shared_as = key, shared_as
        self.cancel = threading.Event()
        self.cancelled_by_user = False
        self.so_far: Outcome | None = None  # what it would give if it were stopped now
        self.shown: tuple[Outcome | None, float] = (None, 0.0)  # what the page last drew of that, and when
        self.status, self.share_done = "Starting", 0.0
        self.started = self.last_asked = time.monotonic()
        self.future: Future[Outcome] = Future()
        threading.Thread(target=self._run, args=[work], name="ifcs-job", daemon=True).start()
        threading.Thread(target=self._cancel_if_abandoned, args=[is_open], name="ifcs-job-watch", daemon=True).start()

    def report(self, status: str, done: float, total: float) -> None:
        self.status, self.share_done = status, min(done / max(total, 1), 1)

    def progress(self, stage: Stage, done: int, total: int) -> None:
        """The paper's algorithms call it for every vertex, so it does little."""
        self.status, self.share_done = _STATUS[stage], done / total if done < total else min(done, 1)

    def control(self, title: str = "") -> Control:
        """Work that is no search has no stages, and goes by its `title`."""

        def progress(stage: Stage, done: int, total: int) -> None:
            if stage is not Stage.COMPILE:
                self.report(title, done, total)
            else:
                self.progress(stage, done, total)

        self.status = title or self.status
        return Control(cancel=self.cancel, progress=progress if title else self.progress)

    def search(self, graph: ifcs.Graph, motif: ifcs.Motif, options: SearchOptions) -> ifcs.SearchResult:
        return ifcs.search(graph, motif, progress=self.progress, cancel=self.cancel, **options.keywords())

    def checkpoint(self) -> None:
        Control(cancel=self.cancel).checkpoint()

    def stop(self) -> None:
        self.cancelled_by_user = True
        self.cancel.set()

    def _run(self, work: Callable[["Job[Outcome]"], Outcome]) -> None:
        try:
            while self._shared_as and (leader := _leader_for((self._shared_as, self.key), self)) is not self:
                if self._follow(leader):
                    return
            with turns.turn(self._wait_in_line):
                self.status = "Starting"
                self.future.set_result(work(self))
        except ENDINGS as error:
            error.__traceback__ = error.__context__ = error.__cause__ = None  # their frames hold all the work's memory
            self.future.set_exception(error)
        except BaseException as error:  # a library written in Rust panics with one of these
            self.future.set_exception(error)

    def _cancel_if_abandoned(self, is_open: Callable[[], bool]) -> None:
        """Not at the work's checkpoints, which are so many that a look at the clock would slow it."""
        last_open = self.started
        while not wait([self.future], timeout=SECONDS_BETWEEN_LOOKS).done:
            now = time.monotonic()
            last_open = now if is_open() else max(last_open, self.last_asked)
            if now - self.last_asked > ABANDONED_SECONDS or now - last_open > CLOSED_SECONDS:
                self.cancel.set()
                return

    def _wait_in_line(self, place: int) -> None:
        self.checkpoint()
        self.report(f"The server is busy. You are number {place} in line", 0, 1)

    def _follow(self, leader: "Job[Outcome]") -> bool:
        """Take another visitor's outcome for the same work. False if that one was cancelled or failed."""
        while not wait([leader.future], timeout=0.1).done:
            self.checkpoint()
            leader.last_asked = time.monotonic()
            self.status, self.share_done, self.so_far = leader.status, leader.share_done, leader.so_far
        if leader.future.exception() is None:
            self.future.set_result(leader.future.result())
        return self.future.done()


_shared: dict[Hashable, Job[Any]] = {}  # the longest unused first
_sharing = threading.Lock()


def _leader_for(key: Hashable, job: Job[Outcome]) -> Job[Outcome]:
    with _sharing:
        leader = _shared.pop(key, job)
        _shared[key] = leader = job if leader.future.done() and leader.future.exception() else leader
        if len(_shared) > MOST_SHARED:
            del _shared[next(iter(_shared))]
        return leader
