import csv
import json
import platform
import re
import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest

import ifcs
from ifcs.batch.journal import rows_csv
from ifcs.batch.local import run_locally
from ifcs.batch.measuring import QUERIES, vertex_sample
from ifcs.batch.queries import BatchQuery, random_queries
from ifcs.batch.summary import agreement
from tests.support.files import rows_of
from tests.support.harness import free_port
from tests.support.processes import started

CO_AUTHORS = "(a:author)-->(p:paper)<--(b:author)"
SLOW = "(:woman)-->(:event)<--" * 4 + "(:woman)"
ON_LOOPBACK = {"threads_per_worker": 1, "host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": None}


def test_a_failing_query_loses_no_other_and_a_cut_file_resumes(ifcs_command, tmp_path):
    motifs, out = tmp_path / "motifs.txt", tmp_path / "out.csv"
    motifs.write_text(f"# three motifs\n{CO_AUTHORS}\n\n=broken(\n{CO_AUTHORS}\tp\n")
    command = ["batch", "running-example", "--motifs", motifs, "--algorithm", "fva", "--workers", 1, "--output", out]
    assert ifcs_command(*command).status == 0
    before = rows_of(out)
    assert [(row["status"], row["target"], row["communities"]) for row in before] == [
        ("ok", "a", "2"),
        ("error", "", ""),
        ("ok", "p", "9"),
    ]
    assert before[1]["motif"] == "'=broken("

    out.write_bytes(out.read_bytes()[:-25])
    assert "2 of 3 queries are already" in ifcs_command(*command).err
    after = rows_of(out)
    assert (after[:2], [row["answer"] for row in after]) == (before[:2], [row["answer"] for row in before])

    command[1] = "hidden-fairest"
    assert "holds results for another graph" in ifcs_command(*command).err
    assert "is an input of this command" in ifcs_command(*command[:-1], motifs).err
    (tmp_path / "other.csv").write_text("a,b\n")
    assert "is not a batch's output" in ifcs_command(*command[:-1], tmp_path / "other.csv").err
    assert rows_of(out) == after


def as_a_german_spreadsheet(text):
    rows = csv.reader(text.splitlines())
    cells = ([re.sub(r"^(\d+)\.(\d+)$", r"\1,\2", cell) for cell in row] for row in rows)
    return "\ufeff" + "".join(";".join(row) + "\r\n" for row in cells) + ";;;\r\n"


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.rstrip("\n").encode(),
        lambda text: as_a_german_spreadsheet(text).encode(),
        lambda text: text.replace(",", "\t").encode("utf-16"),
    ],
    ids=["windows", "old mac", "no last line end", "semicolons", "unicode text"],
)
@pytest.mark.usefixtures("in_this_process")
def test_a_file_that_was_edited_elsewhere_resumes(ifcs_command, tmp_path, resave):
    motifs, out = tmp_path / "motifs.txt", tmp_path / "out.csv"
    motifs.write_text(f"{CO_AUTHORS}\n{CO_AUTHORS}\tp\n(a:author)-->(p:paper)\n")
    command = ["batch", "running-example", "--motifs", motifs, "--algorithm", "fva", "--workers", 1, "--output", out]
    ifcs_command(*command)
    before, (header, _, *others) = rows_of(out), out.read_text().splitlines(keepends=True)
    out.write_bytes(resave("".join([header, *others])))

    assert "2 of 3 queries are already" in ifcs_command(*command).err
    after = rows_of(out)
    assert (after[:2], after[2]["key"]) == (before[1:], before[0]["key"])


@pytest.mark.usefixtures("in_this_process")
def test_a_row_that_a_cluster_never_ran_is_tried_again(ifcs_command, tmp_path):
    motifs, out = tmp_path / "motifs.txt", tmp_path / "out.csv"
    motifs.write_text(CO_AUTHORS)
    command = ["batch", "running-example", "--motifs", motifs, "--algorithm", "fva", "--workers", 1, "--output", out]
    ifcs_command(*command)
    failure = {"status": "error", "error": "The cluster could not run it: an error\nof two lines"}
    out.write_text(rows_csv([rows_of(out)[0] | failure]))
    ifcs_command(*command)
    assert [row["status"] for row in rows_of(out)] == ["ok"]


@pytest.mark.usefixtures("in_this_process")
def test_a_batch_keeps_attributes_in_its_samples_and_gains_a_column_for_the_level(ifcs_command, tmp_path):
    motifs, out = tmp_path / "motifs.txt", tmp_path / "out.csv"
    motifs.write_text("(a:player)-[s]->(t:team)<--(b:player) WHERE t.year = 1927 AND s.games > 50 RETURN b\n")
    command = ["batch", "baseball", "--motifs", motifs, "--samples", 50, "--workers", 1, "--output", out]
    for level in (1, 6, 6):
        ran = ifcs_command(*command, "--min-level", level)
    assert "1 of 1 queries are already" in ran.err
    unraised, raised = rows_of(out)
    assert [(row["status"], row["target"], row["min_level"]) for row in (unraised, raised)] == [
        ("ok", "b", ""),
        ("ok", "b", "6"),
    ]
    assert 0 < int(raised["vertices_counted"]) < int(unraised["vertices_counted"])


def test_random_motifs_are_seeded_occur_and_have_two_of_the_target_type():
    graph = ifcs.load("air-routes")
    queries = random_queries(graph, [3, 7], 4, seed=1)
    assert queries[4:6] == random_queries(graph, [7], 2, seed=1) != random_queries(graph, [7], 2, seed=2)
    motifs = [ifcs.Motif.parse(query.motif, query.target) for query in queries]
    assert [len(motif.types) for motif in motifs] == [3] * 4 + [7] * 4
    assert all(motif.peers and ifcs.search(graph, motif).fairest for motif in motifs)


def test_vertex_samples_are_nested_and_induced():
    graph = ifcs.load("air-routes")
    small, large = vertex_sample(graph, 20, seed=3), vertex_sample(graph, 60, seed=3)
    assert set(small.ids) < set(large.ids)
    assert large.vertex_count == pytest.approx(0.6 * graph.vertex_count, abs=2)
    assert set(small.edges()) == {edge for edge in graph.edges() if set(edge[:2]) <= set(small.ids)}


def test_compare_shows_a_time_out_as_one(ifcs_command):
    ran = ifcs_command(
        "compare",
        "southern-women",
        "--motif",
        SLOW,
        "--algorithm",
        "baseline,auto",
        "--time-limit",
        2,
        "--format",
        "json",
    )
    baseline, engine = json.loads(ran.out)
    assert (baseline["status"], baseline["seconds"], engine["status"], engine["vertices_counted"]) == (
        "timeout",
        None,
        "ok",
        18,
    )


def test_answers_that_differ_are_reported():
    row = {
        "name": "q",
        "motif": "",
        "target": "",
        "min_size": 1,
        "sample": 100,
        "seed": 0,
        "status": "ok",
        "answer": "a1",
    }
    assert "no two answers" in agreement([row, row])
    assert agreement([row, row | {"answer": "a2"}]) == "THE ANSWERS DIFFER on: q."


def test_a_worker_that_dies_costs_only_its_own_query():
    others, killed = set(psutil.Process().children()), []

    def kill_the_first_worker():
        for child in set(psutil.Process().children()) - others:
            if not killed and "popen_loky" in " ".join(child.cmdline()):
                child.kill()
                killed.append(child)

    queries = [
        BatchQuery("slow", SLOW, algorithm="baseline"),
        BatchQuery("quick", "(:woman)-->(:event)", algorithm="baseline"),
    ]
    rows = list(run_locally(ifcs.load("southern-women"), QUERIES, queries, 1, kill_the_first_worker))
    assert [(row["name"], row["status"]) for row in rows] == [("slow", "error"), ("quick", "ok")]


def test_a_dask_cluster_finishes_with_a_worker_stopped_midway(ifcs_command, tmp_path, monkeypatch):
    from distributed import Client, LocalCluster

    from ifcs.batch.journal import Journal

    with LocalCluster(n_workers=2, local_directory=tmp_path, **ON_LOOPBACK) as cluster, Client(cluster) as client:
        victim, add = psutil.Process(next(iter(client.run(lambda: psutil.Process().pid).values()))), Journal.add

        def add_and_stop_a_worker(journal, row):
            add(journal, row)
            if len(journal.rows) == 2:
                victim.kill()

        monkeypatch.setattr(Journal, "add", add_and_stop_a_worker)
        workload = ["--generate", 8, "--sizes", "3", "--algorithm", "fva,fva-l", "--output", tmp_path / "out.csv"]
        ran = ifcs_command("batch", "southern-women", *workload, "--scheduler", cluster.scheduler_address)
    rows = rows_of(tmp_path / "out.csv")
    assert not victim.is_running()
    assert (ran.status, len({row["key"] for row in rows}), {row["status"] for row in rows}) == (0, 16, {"ok"})
    assert "16 of 16 runs finished, and no two answers" in ran.err


def test_an_empty_cluster_is_waited_for_aloud(tmp_path):
    from distributed import LocalCluster

    from ifcs.batch.cluster import run_on_cluster

    said = []
    with LocalCluster(n_workers=0, processes=False, local_directory=tmp_path, **ON_LOOPBACK) as cluster:

        def warn(sentence):
            said.append(sentence)
            cluster.scale(1)

        queries = [BatchQuery("q", CO_AUTHORS, algorithm="fva")]
        [row] = run_on_cluster(ifcs.load("running-example"), QUERIES, queries, cluster.scheduler_address, warn)
    assert row["status"] == "ok"
    assert "has no workers. Waiting for one" in said[0]


def test_a_machine_without_the_package_is_named_and_no_row_is_written(ifcs_command, tmp_path):
    from distributed import Client

    def uninstall():
        import sys

        sys.modules["ifcs"] = None

    def reinstall():
        import sys

        del sys.modules["ifcs"]

    port, quiet = free_port(), {"stderr": subprocess.DEVNULL, "cwd": tmp_path}
    dask, address = [sys.executable, "-m", "dask"], f"tcp://127.0.0.1:{port}"
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with (
        started([*dask, "scheduler", "--port", str(port), *local], **quiet),
        started([*dask, "worker", address, "--no-nanny", *local], **quiet),
        Client(address, timeout=300, set_as_default=False) as client,
    ):
        client.wait_for_workers(1)
        workload = ["--generate", 1, "--output", tmp_path / "out.csv", "--scheduler", address]
        for lacking, run_there in (("the worker", client.run), ("the scheduler", client.run_on_scheduler)):
            run_there(uninstall)
            ran = ifcs_command("batch", "running-example", *workload)
            assert ran.status == 2
            assert f"ifcs is not installed on {lacking}" in ran.err
            run_there(reinstall)
    assert rows_of(tmp_path / "out.csv") == []


def test_workers_end_when_the_batch_is_killed(tmp_path):
    (tmp_path / "motifs.txt").write_text(f"(:woman)-->(:event)\n{SLOW}\n")
    options = ["--motifs", "motifs.txt", "--algorithm", "baseline", "--workers", "1", "--output", "out.csv"]
    with started([sys.executable, "-m", "ifcs", "batch", "southern-women", *options], cwd=tmp_path) as batch:
        while batch.poll() is None and not ((tmp_path / "out.csv").exists() and rows_of(tmp_path / "out.csv")):
            time.sleep(0.1)
        [worker] = [each for each in psutil.Process(batch.pid).children() if "popen_loky" in " ".join(each.cmdline())]
        batch.kill()
    with suppress(psutil.NoSuchProcess):
        for _ in range(300):
            if worker.status() == psutil.STATUS_ZOMBIE:
                break
            time.sleep(0.1)
        else:
            worker.kill()
            pytest.fail("the worker outlived the batch")
    assert len(rows_of(tmp_path / "out.csv")) == 1


TWICE_THE_SAME_ARRAY = """
import numpy
from ifcs.batch.measuring import peak_memory

bytes(31 << 20)  # once it has freed so large a block, glibc keeps smaller ones for reuse
for _ in range(2):
    with peak_memory(row := {}):
        held = numpy.ones(20_000_000, numpy.uint8)
    del held
print(row["peak_mb"])
"""


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="other allocators cannot be asked to let go")
def test_memory_that_an_earlier_query_freed_is_counted_again():
    assert 15 < float(subprocess.check_output([sys.executable, "-c", TWICE_THE_SAME_ARRAY])) < 30
