import threading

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
