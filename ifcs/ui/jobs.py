"""A page's slow work: its jobs, each with its stage, a progress bar and Cancel."""

import time
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import wait
from contextlib import contextmanager
from typing import Any

import streamlit as st

from ifcs.model.errors import SearchCancelled
from ifcs.ui import drawing_order, streamlit_insides
from ifcs.ui.background import ENDINGS, Outcome
from ifcs.ui.background import Job as Job
from ifcs.ui.text import notice

PATIENCE_SECONDS = 0.7  # a job that ends this soon never shows a progress bar
GLANCE_SECONDS = 0.1  # nor does one that ends this soon hold up the rest of the page
POLL_SECONDS, BAR_SECONDS = 0.4, 0.5
STAY_SECONDS, STAY_SECONDS_AMONG_OTHERS = 10, 0.3  # a tab runs one poll at a time
SECONDS_BETWEEN_PREVIEWS = 1.5
SEARCH = "every"  # the job whose answer the others look into
# These go on while the visitor looks elsewhere. Any other would only slow what is wanted now.
GO_ON_UNSEEN = frozenset({SEARCH, "groups", "discover", "race", "sweep", "models", "look", "import"})


def outcome(
    name: str, key: Hashable, work: Callable[[Job[Outcome]], Outcome], is_shared: bool = False
) -> Outcome | None:
    """What `work` gives. Until then, or if it fails, draw why not and give its `so_far`, which is usually None.

    A visitor has one job of each `name`. A new `key` cancels the old job and starts another. With `is_shared`,
    visitors who ask for the same get one outcome, so that is only for the graphs that all of them have.
    """
    jobs: dict[str, Job[Any]] = st.session_state.setdefault("jobs", {})
    job = jobs.get(name)
    if name not in GO_ON_UNSEEN and is_running(SEARCH) and not (job and job.key == key and is_finished(name)):
        return None  # it is about the answer that is being replaced
    if job is None or job.key != key or _was_abandoned(job):
        if job:
            job.cancel.set()
        job = jobs[name] = Job(key, work, name if is_shared else "", streamlit_insides.tab_check())
    has_bar = st.session_state.setdefault("jobs shown", {})
    has_bar.setdefault(name, False)
    job.last_asked = time.monotonic()
    if _cancel_missed_its_job(jobs):
        job.stop()
    if not wait([job.future], timeout=max(job.started + GLANCE_SECONDS - time.monotonic(), 0)).done:
        drawing_order.catch_up()
    patience = PATIENCE_SECONDS if job.cancelled_by_user else job.started + PATIENCE_SECONDS - time.monotonic()
    if not wait([job.future], timeout=max(patience, 0)).done:
        job.shown, has_bar[name] = (job.so_far, time.monotonic()), True
        with st.container(horizontal=True, vertical_alignment="center", border=True):
            _progress(job, time.monotonic())
            st.button("Cancel", key=f"cancel-{name}", on_click=job.stop)
        return job.shown[0]
    if not isinstance(error := job.future.exception(), ENDINGS):
        result: Outcome = job.future.result()
        return result
    with st.container(horizontal=True, vertical_alignment="center"):
        kept = " This is what had been found by then." if job.so_far else ""
        notice(f"{error}{kept}", "info" if isinstance(error, SearchCancelled) else "error")
        st.button("Run again", key=f"again-{name}", icon=":material/refresh:", on_click=jobs.__delitem__, args=[name])
    return job.so_far


@contextmanager
def stopping_the_unseen() -> Iterator[None]:
    """Around a whole page. One that is cut short says nothing of what it would have shown."""
    has_bar: dict[str, bool] = {}
    st.session_state["jobs shown"] = has_bar
    yield
    for name in st.session_state.get("jobs", {}).keys() - has_bar.keys() - GO_ON_UNSEEN:
        suspend(name)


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
    is_stopped = isinstance(job.future.exception(), SearchCancelled) if job.future.done() else job.cancel.is_set()
    return is_stopped and not job.cancelled_by_user


@st.fragment(run_every=POLL_SECONDS)
def _progress(job: Job[Any], page_drawn: float) -> None:
    """A poll stays and moves its bar: each new one makes the browser draw the whole page, which slows the work."""
    leave_at = time.monotonic() + _seconds_to_stay(page_drawn)
    draw = st.progress
    while True:
        job.last_asked = time.monotonic()
        if job.future.done() or _has_new_preview(job):
            st.rerun()
        draw = draw(job.share_done, f"{job.status} · {time.monotonic() - job.started:.0f} s").progress
        if time.monotonic() >= leave_at:
            return
        wait([job.future], timeout=min(BAR_SECONDS, leave_at - time.monotonic()))


def _seconds_to_stay(page_drawn: float) -> float:
    if time.monotonic() - page_drawn < POLL_SECONDS / 2:
        return 0  # the page's own run must go on
    bars = sum(st.session_state["jobs shown"].values())  # also of jobs that have ended, whose polls must say so
    return STAY_SECONDS if bars <= 1 else STAY_SECONDS_AMONG_OTHERS


def _has_new_preview(job: Job[Any]) -> bool:
    drawn, when = job.shown
    return job.so_far is not drawn and (not drawn or time.monotonic() - when > SECONDS_BETWEEN_PREVIEWS)
