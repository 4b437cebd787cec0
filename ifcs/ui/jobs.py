"""A page's slow work: its jobs, each with its stage, a progress bar and Cancel; and what is drawn meanwhile."""

import time
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import FIRST_COMPLETED, wait
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import Any

import streamlit as st

from ifcs.model.errors import SearchCancelled
from ifcs.ui import streamlit_insides
from ifcs.ui.background import ENDINGS, Outcome
from ifcs.ui.background import Job as Job
from ifcs.ui.background import Lane as Lane
from ifcs.ui.background import Slot as Slot
from ifcs.ui.tab import current_tab, handler
from ifcs.ui.text import notice

PATIENCE_SECONDS = 0.7  # a job that ends this soon never shows a progress bar
GLANCE_SECONDS = 0.1  # nor does one that ends this soon hold up the rest of the page
POLL_SECONDS, BAR_SECONDS = 0.4, 0.5
STAY_SECONDS, STAY_SECONDS_AMONG_OTHERS = 10, 0.3  # a tab runs one poll at a time
SECONDS_BETWEEN_PREVIEWS = 1.5
STAY_SECONDS_AT_FIRST = 2
SEARCH = Slot("search", goes_on_unseen=True)  # the job whose answer the others look into
_put_off: ContextVar[Callable[[], None] | None] = ContextVar("put_off", default=None)


def outcome(
    slot: Slot, key: Hashable, work: Callable[[Job[Outcome]], Outcome], is_shared: bool = False
) -> Outcome | None:
    """Give what `work` gives. Until then, or if it fails, draw why not and give its `so_far`, which is usually None.

    A new `key` cancels the slot's old job and starts another. With `is_shared`, visitors who ask for the same get one
    outcome, so that is only for the graphs that all of them have.
    """
    tab = current_tab()
    jobs, has_bar, job = tab.jobs, tab.has_bar, tab.jobs.get(slot)
    if not slot.goes_on_unseen and is_running(SEARCH) and not (job and job.key == key and is_finished(slot)):
        return None  # it is about the answer that is being replaced
    for other in jobs:
        if other != slot and slot.lane and other.lane is slot.lane:
            suspend(other)
    if job is None or job.key != key or _was_abandoned(job):
        if job:
            job.cancel.set()
        job = jobs[slot] = Job(key, work, slot.name if is_shared else "", streamlit_insides.tab_check())
    has_bar.setdefault(slot, False)
    job.last_asked = time.monotonic()
    if _cancel_missed_its_job(jobs):
        job.stop()
    if not wait([job.future], timeout=max(job.started + GLANCE_SECONDS - time.monotonic(), 0)).done:
        catch_up()
    patience = PATIENCE_SECONDS if job.cancelled_by_user else job.started + PATIENCE_SECONDS - time.monotonic()
    if not wait([job.future], timeout=max(patience, 0)).done:
        job.shown, has_bar[slot] = (job.so_far, time.monotonic()), True
        with st.container(horizontal=True, vertical_alignment="center", border=True):
            _progress(slot, time.monotonic())
            st.button("Cancel", key=f"cancel-{slot.name}", on_click=handler(f"cancel {slot.name}", job.stop))
        return job.shown[0]
    if not isinstance(error := job.future.exception(), ENDINGS):
        result: Outcome = job.future.result()
        return result
    with st.container(horizontal=True, vertical_alignment="center"):
        kept = " This is what had been found by then." if job.so_far else ""
        notice(f"{error}{kept}", "info" if isinstance(error, SearchCancelled) else "error")
        again = handler(f"again {slot.name}", partial(jobs.pop, slot, None))
        st.button("Run again", key=f"again-{slot.name}", icon=":material/refresh:", on_click=again)
    return job.so_far


@contextmanager
def stopping_the_unseen() -> Iterator[None]:
    """Stop the jobs that a whole page did not ask for. A page that is cut short stops none."""
    tab = current_tab()
    tab.has_bar = {}
    yield
    for slot in tab.jobs.keys() - tab.has_bar.keys():
        if not slot.goes_on_unseen:
            suspend(slot)


def finish_first_page() -> None:
    """Draw a new tab's page again as soon as a job with a bar ends. Its browser is too busy loading to poll on time."""
    tab = current_tab()
    awaited = [job.future for slot, job in tab.jobs.items() if tab.has_bar.get(slot)]
    if tab.is_new and wait(awaited, STAY_SECONDS_AT_FIRST, FIRST_COMPLETED).done:
        st.rerun()
    tab.is_new = False


def is_finished(slot: Slot) -> bool:
    job = current_tab().jobs.get(slot)
    return bool(job and job.future.done() and job.future.exception() is None)


def is_running(slot: Slot) -> bool:
    job = current_tab().jobs.get(slot)
    return bool(job and not job.future.done())


def suspend(slot: Slot) -> None:
    """Stop a job that is still running. It starts afresh when it is next asked for."""
    if job := current_tab().jobs.get(slot):
        job.cancel.set()


def _cancel_missed_its_job(jobs: dict[Slot, Job[Any]]) -> bool:
    """An ended job's Cancel stays on screen while the next job starts, so a click on it is meant for that one."""
    clicked = [job.future for slot, job in jobs.items() if st.session_state.get(f"cancel-{slot.name}")]
    return any(future.done() and future.exception() is None for future in clicked)


def _was_abandoned(job: Job[Any]) -> bool:
    is_stopped = isinstance(job.future.exception(), SearchCancelled) if job.future.done() else job.cancel.is_set()
    return is_stopped and not job.cancelled_by_user


@st.fragment(run_every=POLL_SECONDS)
def _progress(slot: Slot, page_drawn: float) -> None:
    """A poll stays and moves its bar: each new one makes the browser draw the whole page, which slows the work."""
    leave_at = time.monotonic() + _seconds_to_stay(page_drawn)
    draw, job = st.progress, current_tab().jobs.get(slot)
    if job is None:
        st.rerun()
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
    bars = sum(current_tab().has_bar.values())  # also of jobs that have ended, whose polls must say so
    return STAY_SECONDS if bars <= 1 else STAY_SECONDS_AMONG_OTHERS


def _has_new_preview(job: Job[Any]) -> bool:
    drawn, when = job.shown
    return job.so_far is not drawn and (not drawn or time.monotonic() - when > SECONDS_BETWEEN_PREVIEWS)


@contextmanager
def ahead_of(draw: Callable[[], None]) -> Iterator[None]:
    """Draw what the visitor waits for first.

    `draw` runs once: after the block, or at a `catch_up` within it. It must name its own containers.
    """
    token = _put_off.set(draw)
    try:
        yield
        catch_up()
    except Exception:  # not a rerun. The controls are the visitor's way out of a fault
        catch_up()
        raise
    finally:
        _put_off.reset(token)


def catch_up() -> None:
    """Call it before a long wait."""
    if draw := _put_off.get():
        _put_off.set(None)
        draw()
