import pytest


@pytest.fixture
def in_this_process(monkeypatch):
    """Run a batch's queries without a worker, which takes seconds to start, where the test is about its file."""

    def run_here(graph, work, tasks, *_, **__):
        return (work.run(graph, task) for task in tasks)

    monkeypatch.setattr("ifcs.batch.local.run_locally", run_here)
