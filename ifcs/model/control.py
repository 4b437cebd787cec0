"""A running search's link to its caller: the time limit, cancellation, memory, progress and stage timing."""

import signal
import time
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from contextvars import ContextVar
from copy import copy
from threading import Event, current_thread, get_ident, main_thread
from typing import NamedTuple, TypeVar

from ifcs.model.errors import SearchCancelled, SearchTimeout, SearchTooLarge
from ifcs.model.stats import SearchStats, Stage, StageStats
from ifcs.system.machine import spare_bytes

Item = TypeVar("Item")

SECONDS_BETWEEN_MEMORY_CHECKS = 0.05
LONGEST_ALARM = 10**7  # seconds; a timer overflows long before a float does

# Called with the stage, the items done in it and the items it has in all.
Progress = Callable[[Stage, int, int], None]


class _TimeLimit(NamedTuple):
    deadline: float
    seconds: float


_SHARED_LIMIT = ContextVar[_TimeLimit | None]("shared_limit", default=None)


@contextmanager
def sharing_time_limit(seconds: float | None) -> Iterator[None]:
    """Hold every `Control` that is made within the block to one time limit, which starts now."""
    token = _SHARED_LIMIT.set(Control(seconds)._limit)
    try:
        yield
    finally:
        _SHARED_LIMIT.reset(token)


class Control:
    def __init__(
        self, time_limit: float | None = None, cancel: Event | None = None, progress: Progress | None = None
    ) -> None:
        self.stats = SearchStats()
        self.stage: Stage | None = None  # a workload, or the reading of a graph, has none
        self._cancel = cancel
        self._progress = self._tell_of_waits = progress
        self._thread = get_ident()
        self._stage_started = self._memory_checked = now = time.perf_counter()
        own = None if time_limit is None else _TimeLimit(now + time_limit, time_limit)
        self._limit = min(filter(None, (own, _SHARED_LIMIT.get())), default=None)

    def aside(self, seconds: float) -> "Control":
        """For a side task with counters of its own, which ends within `seconds` and within the time limit."""
        left = seconds if self._limit is None else self._limit.deadline - time.perf_counter()
        return Control(min(seconds, left), self._cancel)

    def quiet(self) -> "Control":
        """With the same limits, for the many small searches within one task, which report nothing."""
        inner = copy(self)
        inner.stats, inner._progress = SearchStats(), None
        return inner

    def afresh(self) -> "Control":
        """For the next search of one task, which has counters of its own and the time that is left."""
        following = copy(self)
        following.stats = SearchStats()
        following.skip_stage()
        return following

    def checkpoint(self) -> None:
        """Raise if the search must stop. Long loops call this often."""
        if self._cancel is not None and self._cancel.is_set():
            raise SearchCancelled("Cancelled.")
        now = time.perf_counter()
        if now - self._memory_checked > SECONDS_BETWEEN_MEMORY_CHECKS:
            self._memory_checked = now
            self.require_memory(0)
        if self._limit is not None and now > self._limit.deadline:
            limit = f"time limit of {self._limit.seconds:g} s"
            if self.stage is None:
                raise SearchTimeout(f"The {limit} was reached.")
            raise SearchTimeout(f"The search reached its {limit} in the stage '{self.stage.heading}'.")

    @contextmanager
    def interrupting(self) -> Iterator[None]:
        """Hold a command's work that has no checkpoints to the time limit. On Windows it is stopped only at its end."""
        if self._limit is None or not hasattr(signal, "setitimer") or current_thread() is not main_thread():
            yield
            self.checkpoint()
            return
        self.checkpoint()
        handler = signal.signal(signal.SIGALRM, lambda *_: self.checkpoint())
        try:
            signal.setitimer(signal.ITIMER_REAL, min(self._limit.deadline - time.perf_counter(), LONGEST_ALARM) + 0.01)
            yield
        except Exception:
            self.checkpoint()  # a reader may have taken the interruption for a fault in its file
            raise
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, handler)
        self.checkpoint()

    def require_memory(self, size: int) -> None:
        """Raise unless `size` more bytes can be spared."""
        if size > spare_bytes():
            raise self.out_of_memory()

    def out_of_memory(self) -> SearchTooLarge:
        if self.stage is None:
            return SearchTooLarge("The work was stopped because memory was running out.")
        return SearchTooLarge(
            f"The search was stopped in the stage '{self.stage.heading}' because memory was running out."
            " The algorithm 'auto' needs the least; a smaller motif needs less still."
        )

    def advance(self, done: int, total: int) -> None:
        self.checkpoint()
        if self._progress is not None:
            self._progress(self.stage or Stage.TARGETS, done, total)

    def each(self, items: Collection[Item]) -> Iterator[Item]:
        """Go through `items`, reporting progress."""
        for done, item in enumerate(items):
            self.advance(done, len(items))
            yield item

    def begin(self, stage: Stage) -> None:
        self.stage = stage
        self.advance(0, 1)

    @contextmanager
    def uncharged(self) -> Iterator[None]:
        """For importing or compiling within a stage, which is not charged to it."""
        started = time.perf_counter()
        yield
        if get_ident() == self._thread:
            self._stage_started += time.perf_counter() - started

    def wait_for(self, loading: "Future[None]", is_compiling: Event) -> None:
        """Wait for a kernel. Even a quiet search says that it is being compiled, but only on the caller's thread."""
        stage, tell = self.stage, self._tell_of_waits or (lambda *_: None)
        with self.uncharged():
            while not wait([loading], timeout=0.05).done:
                if is_compiling.is_set() and get_ident() == self._thread:
                    self.stage = Stage.COMPILE
                    tell(Stage.COMPILE, 0, 1)
                self.checkpoint()
        if self.stage is not stage and get_ident() == self._thread:
            self.stage = stage
            tell(stage or Stage.TARGETS, 0, 1)
        loading.result()

    def skip_stage(self) -> None:
        """Charge the time so far, spent on importing or compiling, to no stage."""
        self._stage_started = time.perf_counter()

    def finish(self, candidates: int) -> None:
        """End the stage. It is charged all the time since the one before it ended."""
        self.checkpoint()
        now = time.perf_counter()
        self.stats.stages.append(StageStats(self.stage or Stage.TARGETS, candidates, now - self._stage_started))
        self._stage_started = now
