"""What a batch runs again, and what it refuses."""

import os
import time
from codecs import BOM_UTF8

import pytest

import ifcs
from ifcs.batch.journal import Journal, rows_csv
from ifcs.batch.measuring import blank_row
from ifcs.batch.queries import BatchQuery
from ifcs.batch.tasks import Work
from tests.batch.test_batch import CO_AUTHORS, ON_LOOPBACK
from tests.support.files import rows_of


@pytest.mark.usefixtures("in_this_process")
def test_an_error_is_tried_again_in_its_place_and_a_time_out_is_not(ifcs_command, tmp_path):
    motifs, out = tmp_path / "motifs.txt", tmp_path / "out.csv"
    motifs.write_text(f"{CO_AUTHORS}\n{CO_AUTHORS}\tp\n")
    command = ["batch", "running-example", "--motifs", motifs, "--algorithm", "fva", "--workers", 1, "--output", out]
    ifcs_command(*command)
    first, second = rows_of(out)
    died = first | {"status": "error", "error": "Its workers died, perhaps for lack of memory."}
    out.write_text(rows_csv([died, second | {"status": "timeout"}, died | {"key": "q" + "0" * 15}]))
    assert "Trying again 1 that failed" in ifcs_command(*command).err
    assert [row["status"] for row in rows_of(out)] == ["ok", "timeout", "error"]


def pair(label="A", year=1, weights=(1, 2, 3), ends=("ab", "ab", "ba")):
    edges = [(*each, {"w": weight}) for each, weight in zip(ends, weights, strict=True)]
    return ifcs.Graph.from_edges({"a": "T", "b": "T"}, edges, labels={"a": label}, attributes={"year": {"a": year}})


@pytest.mark.parametrize("change", [{"label": "B"}, {"year": 2}, {"weights": (1, 2, 4)}, {"ends": ("ab", "ba", "ba")}])
def test_a_batch_does_not_resume_on_a_graph_with_other_values(tmp_path, change):
    out = tmp_path / "out.csv"
    Journal(out, pair()).add(blank_row(BatchQuery("q", CO_AUTHORS), "An error."))
    with pytest.raises(ifcs.InputError, match="other labels or attributes"):
        Journal(out, pair(**change))
    assert len(Journal(out, pair()).rows) == 1


def test_the_first_accent_marks_the_file_for_excel_and_later_rows_are_appended(tmp_path):
    out, marks, files = tmp_path / "out.csv", [], []
    journal = Journal(out, pair())
    for name in ("plain", "é", "ü"):
        journal.add(blank_row(BatchQuery(name, CO_AUTHORS)))
        marks.append(out.read_bytes().count(BOM_UTF8))
        files.append(out.stat().st_ino)
    assert (marks, files[2]) == ([0, 1, 1], files[1])
    assert [row["name"] for row in Journal(out, pair()).rows] == ["plain", "é", "ü"]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [([10**9], "Lower --generate"), ([20_000, "--algorithm", "all", "--samples", "1,2,3"], "at most 1,000,000")],
)
def test_too_many_queries_are_refused_before_any_is_made(ifcs_command, tmp_path, monkeypatch, flags, cause):
    monkeypatch.setattr("ifcs.cli.experiments.random_queries", lambda *_: pytest.fail("they were made"))
    ran = ifcs_command("batch", "running-example", "--output", tmp_path / "out.csv", "--generate", *flags)
    assert (ran.status, list(tmp_path.iterdir())) == (2, [])
    assert cause in ran.err


def test_on_a_cluster_only_the_task_that_kills_its_worker_is_lost(tmp_path):
    import dask
    from distributed import Client, LocalCluster

    from ifcs.batch.cluster import run_on_cluster

    def run(graph, task):
        """The first time, the healthy task is still running when the guilty one ends the worker."""
        begun = tmp_path / "begun"
        if task == "healthy" and begun.exists():
            return "done"
        if task == "healthy":
            begun.touch()
        while task == "healthy" or not begun.exists():
            time.sleep(0.01)
        os._exit(1)

    two_threads = ON_LOOPBACK | {"threads_per_worker": 2, "n_workers": 1, "local_directory": tmp_path}
    with dask.config.set({"distributed.scheduler.allowed-failures": 0}), LocalCluster(**two_threads) as cluster:
        work, tasks = Work(run, lambda task, _: f"lost {task}"), ["healthy", "guilty"]
        outcomes = list(run_on_cluster(pair(), work, tasks, cluster.scheduler_address, print))
        with Client(cluster, set_as_default=False) as client:
            client.wait_for_workers(1)  # Dask cannot close a worker that it is still restarting
    assert sorted(outcomes) == ["done", "lost guilty"]
