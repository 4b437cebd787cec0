"""Work that may be slow runs on a thread, with its stage, a progress bar and Cancel."""

import threading
import time
from collections.abc import Callable, Hashable
from concurrent.futures import Future, wait
from typing import Any, Generic, TypeVar

import streamlit as st

import ifcs
from ifcs.model.control import Control
from ifcs.model.errors import InputError, SearchCancelled, SearchTimeout
from ifcs.model.stats import Stage
from ifcs.options import SearchOptions
from ifcs.ui import drawing_order, turns
from ifcs.ui.text import notice

Outcome = TypeVar("Outcome")

PATIENCE_SECONDS = 0.7  # a job that ends this soon never shows a progress bar
GLANCE_SECONDS = 0.1  # nor does one that ends this soon hold up the rest of the page
POLL_SECONDS, WATCH_SECONDS = 0.4, 0.3
SECONDS_BETWEEN_PREVIEWS = 1.5
MOST_SHARED = 40  # outcomes that are remembered
ABANDONED_SECONDS = 150  # browsers poll a hidden tab about once a minute
_STATUS = {stage: stage.heading for stage in Stage}
_STATUS[Stage.COMPILE] += " (compiled once after installing, in some seconds)"


class Job(Generic[Outcome]):
    def __init__(self, key: Hashable, work: Callable[["Job[Outcome]"], Outcome], shared_as: str = "") -> None:
        self.key, self._shared_as = key, shared_as
        self.cancel = threading.Event()
        self.cancelled_by_user = False
        self.so_far: Outcome | None = None  # what it would give if it were stopped now
        self.shown: tuple[Outcome | None, float] = (None, 0.0)  # what the page last drew of that, and when
        self.status, self.share_done = "Starting", 0.0
        self.started = self.last_asked = time.monotonic()
        self.future: Future[Outcome] = Future()
        threading.Thread(target=self._run, args=[work], name="ifcs-job", daemon=True).start()
        threading.Thread(target=self._cancel_if_abandoned, name="ifcs-job-watch", daemon=True).start()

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
        except BaseException as error:  # a library written in Rust panics with one of these
            self.future.set_exception(error)

    def _cancel_if_abandoned(self) -> None:
        """Not at the work's checkpoints, which are so many that a look at the clock would slow it."""
        while (left := self.last_asked + ABANDONED_SECONDS - time.monotonic()) > 0:
            if wait([self.future], timeout=left).done:
                return
        self.cancel.set()

    def _wait_in_line(self, place: int) -> None:
        self.checkpoint()
        self.report(f"The server is busy. You are number {place} in line", 0, 1)

    def _follow(self, leader: "Job[Outcome]") -> bool:
        """Take another visitor's outcome for the same work. False if that one was cancelled or failed."""
        while not wait([leader.future], timeout=0.1).done:
            self.checkpoint()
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


def outcome(
    name: str, key: Hashable, work: Callable[[Job[Outcome]], Outcome], is_shared: bool = False
) -> Outcome | None:
    """What `work` gives. Until then, or if it fails, draw why not and give its `so_far`, which is usually None.

    A visitor has one job of each `name`. A new `key` cancels the old job and starts another. With `is_shared`,
    visitors who ask for the same get one outcome, so that is only for the graphs that all of them have.
    """
    jobs: dict[str, Job[Any]] = st.session_state.setdefault("jobs", {})
    job = jobs.get(name)
    if job is None or job.key != key or _was_abandoned(job):
        if job:
            job.cancel.set()
        job = jobs[name] = Job(key, work, name if is_shared else "")
    job.last_asked = time.monotonic()
    if _cancel_missed_its_job(jobs):
        job.stop()
    if not wait([job.future], timeout=max(job.started + GLANCE_SECONDS - time.monotonic(), 0)).done:
        drawing_order.catch_up()
    patience = PATIENCE_SECONDS if job.cancelled_by_user else job.started + PATIENCE_SECONDS - time.monotonic()
    if not wait([job.future], timeout=max(patience, 0)).done:
        job.shown = (job.so_far, time.monotonic())
        with st.container(horizontal=True, vertical_alignment="center", border=True):
            _progress(job, time.monotonic())
            st.button("Cancel", key=f"cancel-{name}", on_click=job.stop)
        return job.shown[0]
    try:
        result: Outcome = job.future.result()
        return result
    except (InputError, SearchTimeout, SearchCancelled) as error:
        with st.container(horizontal=True, vertical_alignment="center"):
            kept = " This is what had been found by then." if job.so_far else ""
            notice(f"{error}{kept}", "info" if isinstance(error, SearchCancelled) else "error")
            st.button(
                "Run again", key=f"again-{name}", icon=":material/refresh:", on_click=jobs.__delitem__, args=[name]
            )
        return job.so_far


def is_finished(name: str) -> bool:
    job = st.session_state.get("jobs", {}).get(name)
    return bool(job and job.future.done() and job.future.exception() is None)


def is_running(name: str) -> bool:
    job = st.session_state.get("jobs", {}).get(name)
    return bool(job and not job.future.done())


def drop_all() -> None:
    for job in st.session_state.pop("jobs", {}).values():
        job.cancel.set()


def suspend(name: str) -> None:
    """Stop a job that is still running. It starts afresh when it is next asked for."""
    if job := st.session_state.get("jobs", {}).get(name):
        job.cancel.set()


def _cancel_missed_its_job(jobs: dict[str, Job[Any]]) -> bool:
    """An ended job's Cancel stays on screen while the next job starts, so a click on it is meant for that one."""
    clicked = [job.future for name, job in jobs.items() if st.session_state.get(f"cancel-{name}")]
    return any(future.done() and future.exception() is None for future in clicked)


def _was_abandoned(job: Job[Any]) -> bool:
    return job.future.done() and isinstance(job.future.exception(), SearchCancelled) and not job.cancelled_by_user


@st.fragment(run_every=POLL_SECONDS)
def _progress(job: Job[Any], page_drawn: float) -> None:
    job.last_asked = time.monotonic()
    drawn, when = job.shown
    if job.future.done() or (
        job.so_far is not drawn and (not drawn or time.monotonic() - when > SECONDS_BETWEEN_PREVIEWS)
    ):
        st.rerun()
    st.progress(job.share_done, f"{job.status} · {time.monotonic() - job.started:.0f} s")
    # A poll stays for most of its interval, so that the end is seen at once. The page's own run must go on.
    if time.monotonic() - page_drawn > POLL_SECONDS / 2 and wait([job.future], timeout=WATCH_SECONDS).done:
        st.rerun()
