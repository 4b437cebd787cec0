import threading
import time
from types import SimpleNamespace

import pytest
from streamlit.testing.v1 import AppTest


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
        if result := jobs.outcome(name, "same", until_opened(name)):
            st.text(result)
        elif one_after_the_other:
            break


@pytest.fixture
def gates():
    closed = {"first": threading.Event(), "second": threading.Event()}
    yield closed
    for gate in closed.values():
        gate.set()


def keys(page):
    return [button.key for button in page.button]


def test_a_cancel_that_misses_its_job_stops_the_one_that_follows(gates):
    page = AppTest.from_function(two_jobs, args=(gates, True), default_timeout=30).run()
    gates["first"].set()
    page.session_state["jobs"]["first"].future.result()
    page.button("cancel-first").click().run()
    assert page.text[0].value == "first is done"
    assert page.session_state["jobs"]["second"].cancel.is_set()

    gates["second"].set()
    page.run().button("again-second").click().run()
    assert [text.value for text in page.text] == ["first is done", "second is done"]


def test_a_cancel_leaves_the_job_beside_it_running(gates):
    page = AppTest.from_function(two_jobs, args=(gates, False), default_timeout=30).run()
    page.button("cancel-first").click().run()
    assert keys(page) == ["again-first", "cancel-second"]


def answer_ahead_of_controls(work, order):
    import streamlit as st

    from ifcs.ui import drawing_order, jobs

    top = st.container()

    def controls():
        order.append("controls")
        top.text("controls")

    with drawing_order.ahead_of(controls):
        order.append(jobs.outcome("answer", "same", lambda job: work(order)))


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


@pytest.mark.parametrize(("page_age", "reruns"), [(-60, 0), (60, 1)])
def test_a_poll_sees_its_job_end_but_the_pages_own_run_does_not_wait(page_age, reruns, monkeypatch):
    from ifcs.ui import jobs

    may_end, seen = threading.Event(), []
    job = jobs.Job("key", lambda _: may_end.wait())
    monkeypatch.setattr(jobs, "WATCH_SECONDS", 60)
    monkeypatch.setattr(jobs.st, "progress", lambda *_: may_end.set())
    monkeypatch.setattr(jobs.st, "rerun", lambda: seen.append(job.future.done()))
    jobs._progress.__wrapped__(job, time.monotonic() - page_age)
    assert seen == [True] * reruns


def test_a_job_is_cancelled_only_once_nobody_asks_after_it(monkeypatch):
    from ifcs.ui import jobs

    now, waits = [0.0], []

    def pass_time(futures, timeout):
        waits.append(timeout)
        now[0] += timeout
        if len(waits) == 1:
            started.wait()
            job.last_asked = now[0] - 10
        return SimpleNamespace(done=set())

    started = threading.Event()
    monkeypatch.setattr(jobs, "time", SimpleNamespace(monotonic=lambda: now[0]))
    monkeypatch.setattr(jobs, "wait", pass_time)
    job = jobs.Job("key", lambda job: job.cancel.wait(30))
    started.set()
    assert job.future.result() is True
    assert waits == [jobs.ABANDONED_SECONDS, jobs.ABANDONED_SECONDS - 10]
