import threading
import time
from contextlib import suppress
from types import SimpleNamespace

import pytest
from streamlit.testing.v1 import AppTest

from ifcs.ui import background
from ifcs.ui.tab import Tab


def two_jobs(gates, one_after_the_other):
    import streamlit as st

    from ifcs.ui import jobs

    def until_opened(name):
        def work(job):
            while not gates[name].wait(0.01):
                job.checkpoint()
            return f"{name} is done"

        return work

    for name in gates:
        if result := jobs.outcome(jobs.Slot(name), "same", until_opened(name)):
            st.text(result)
        elif one_after_the_other:
            break


@pytest.fixture
def gates():
    closed = {"first": threading.Event(), "second": threading.Event()}
    yield closed
    for gate in closed.values():
        gate.set()


def jobs_of(page):
    return {slot.name: job for slot, job in page.session_state["tab"].jobs.items()}


def bars_of(page):
    return {slot.name: has_bar for slot, has_bar in page.session_state["tab"].has_bar.items()}


def keys(page):
    return [button.key for button in page.button]


def test_a_cancel_that_misses_its_job_stops_the_one_that_follows(gates):
    page = AppTest.from_function(two_jobs, args=(gates, True), default_timeout=30).run()
    gates["first"].set()
    jobs_of(page)["first"].future.result()
    page.button("cancel-first").click().run()
    assert page.text[0].value == "first is done"
    assert jobs_of(page)["second"].cancel.is_set()

    gates["second"].set()
    page.run().button("again-second").click().run()
    assert [text.value for text in page.text] == ["first is done", "second is done"]


def test_a_cancel_leaves_the_job_beside_it_running(gates):
    page = AppTest.from_function(two_jobs, args=(gates, False), default_timeout=30).run()
    page.button("cancel-first").click().run()
    assert keys(page) == ["again-first", "cancel-second"]


def answer_ahead_of_controls(work, order):
    import streamlit as st

    from ifcs.ui import jobs

    top = st.container()

    def controls():
        order.append("controls")
        top.text("controls")

    with jobs.ahead_of(controls):
        order.append(jobs.outcome(jobs.Slot("answer"), "same", lambda job: work(order)))


def until_the_controls_are_drawn(order):
    while not order:
        time.sleep(0.01)
    return "answer"


@pytest.mark.parametrize(
    ("glance", "work", "expected", "faults"),
    [
        (60, lambda order: "answer", ["answer", "controls"], 0),
        (0.01, until_the_controls_are_drawn, ["controls", "answer"], 0),
        (60, lambda order: 1 / 0, ["controls"], 1),
    ],
)
def test_only_a_quick_answer_goes_ahead_of_the_controls(monkeypatch, glance, work, expected, faults):
    monkeypatch.setattr("ifcs.ui.jobs.GLANCE_SECONDS", glance)
    monkeypatch.setattr("ifcs.ui.jobs.PATIENCE_SECONDS", 10)
    order = []
    page = AppTest.from_function(answer_ahead_of_controls, args=(work, order), default_timeout=30).run()
    assert order == expected
    assert ([text.value for text in page.text], len(page.exception)) == (["controls"], faults)


@pytest.mark.parametrize(
    ("page_age", "bars", "moves", "sees_the_end"), [(-60, 1, 1, False), (60, 1, 3, True), (60, 2, 1, False)]
)
def test_a_poll_stays_unless_the_page_or_another_bar_waits_for_it(page_age, bars, moves, sees_the_end, monkeypatch):
    from ifcs.ui import jobs

    may_end, drawn, reruns = threading.Event(), [], []
    job = background.Job("key", lambda _: may_end.wait())

    def draw(*bar):
        drawn.append(bar)
        if len(drawn) == 3:
            may_end.set()
            job.future.result()
        return SimpleNamespace(progress=draw)

    def rerun():
        reruns.append(job.future.done())
        raise InterruptedError

    tab = Tab(jobs={jobs.SEARCH: job}, has_bar=dict.fromkeys(range(bars), True) | {"one that was quick": False})
    monkeypatch.setattr(jobs, "current_tab", lambda: tab)
    monkeypatch.setattr(jobs, "st", SimpleNamespace(progress=draw, rerun=rerun))
    for name, seconds in {"BAR_SECONDS": 0, "STAY_SECONDS": 60, "STAY_SECONDS_AMONG_OTHERS": 0}.items():
        monkeypatch.setattr(jobs, name, seconds)
    with suppress(InterruptedError):
        jobs._progress.__wrapped__(jobs.SEARCH, time.monotonic() - page_age)
    may_end.set()
    assert (len(drawn), reruns) == (moves, [True] * sees_the_end)


@pytest.mark.parametrize(
    ("closed", "asked_until", "cancelled_at"),
    [((), 0, 151), ((), 40, 191), (range(10, 999), 0, 15), (range(10, 13), 0, 151), (range(10, 999), 40, 46)],
)
def test_a_job_is_cancelled_once_nobody_wants_it(closed, asked_until, cancelled_at, monkeypatch):
    now, made = [0], threading.Event()

    def pass_time(_futures, timeout):
        made.wait()
        now[0] += timeout
        job.last_asked = min(now[0], asked_until)
        return SimpleNamespace(done=set())

    monkeypatch.setattr(background, "time", SimpleNamespace(monotonic=lambda: now[0]))
    monkeypatch.setattr(background, "wait", pass_time)
    job = background.Job("key", lambda job: job.cancel.wait(30), is_open=lambda: now[0] not in closed)
    made.set()
    assert (job.future.result(), now[0]) == (True, cancelled_at)


def jobs_on_a_page(gate, names):
    import streamlit as st

    from ifcs.ui import jobs

    def work(job):
        while not gate.wait(0.01):
            job.checkpoint()
        return "done"

    with jobs.stopping_the_unseen():
        for name in names:
            lane = jobs.Lane.TIMED if name in ("race", "sweep") else None
            st.text(jobs.outcome(jobs.SEARCH if name == "search" else jobs.Slot(name, bool(lane), lane), "same", work))


def stopped(page):
    return {name for name, job in jobs_of(page).items() if job.cancel.is_set()}


def test_work_that_the_page_no_longer_shows_stops_and_starts_afresh_on_return(gates):
    names = ["quality", "picture", "race"]
    page = AppTest.from_function(jobs_on_a_page, args=(gates["first"], names), default_timeout=30).run()
    assert stopped(page) == set()
    names[:] = ["picture"]
    assert stopped(page.run()) == {"quality"}
    names[:] = ["quality"]
    assert stopped(page.run()) == {"picture"}
    assert keys(page) == ["cancel-quality"]


def test_work_on_the_old_answer_makes_way_for_a_new_search(gates):
    names = ["picture"]
    gates["first"].set()
    page = AppTest.from_function(jobs_on_a_page, args=(gates["first"], names), default_timeout=30).run()
    gates["first"].clear()
    names[:] = ["picture", "quality"]
    page.run()
    names[:] = ["search", "picture", "quality", "layers"]
    assert stopped(page.run()) == {"quality"}
    assert [text.value for text in page.text] == ["None", "done", "None", "None"]
    assert "layers" not in jobs_of(page)


def test_a_bar_counts_until_the_page_is_drawn_again_even_if_its_job_has_ended(gates):
    names = ["picture", "quality"]
    page = AppTest.from_function(jobs_on_a_page, args=(gates["first"], names), default_timeout=30).run()
    gates["first"].set()
    assert [job.future.result() for job in jobs_of(page).values()] == ["done", "done"]
    assert bars_of(page) == {"picture": True, "quality": True}
    assert bars_of(page.run()) == {"picture": False, "quality": False}


def test_a_job_stops_the_others_in_its_lane_and_no_more(gates):
    names = ["race", "picture"]
    page = AppTest.from_function(jobs_on_a_page, args=(gates["first"], names), default_timeout=30).run()
    names[:] = ["sweep", "picture"]
    assert stopped(page.run()) == {"race"}
