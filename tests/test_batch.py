import csv
import json
import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest

import ifcs
from ifcs.batch.local import run_locally
from ifcs.batch.measuring import QUERIES, vertex_sample
from ifcs.batch.queries import Query, random_queries
from ifcs.batch.summary import agreement

CO_AUTHORS = "(a:author)-->(p:paper)<--(b:author)"
SLOW = "(:woman)-->(:event)<--" * 4 + "(:woman)"


def rows_of(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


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
    assert "is not a batch's output" in ifcs_command(*command[:-1], motifs).err
    assert rows_of(out) == after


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

    queries = [Query("slow", SLOW, algorithm="baseline"), Query("quick", "(:woman)-->(:event)", algorithm="baseline")]
    rows = list(run_locally(ifcs.load("southern-women"), QUERIES, queries, 1, kill_the_first_worker))
    assert [(row["name"], row["status"]) for row in rows] == [("slow", "error"), ("quick", "ok")]


def test_a_dask_cluster_finishes_with_a_worker_stopped_midway(ifcs_command, tmp_path, monkeypatch):
    from distributed import Client, LocalCluster

    from ifcs.batch.journal import Journal

    settings = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**settings, local_directory=tmp_path) as cluster, Client(cluster) as client:
        victim, add = psutil.Process(next(iter(client.run(lambda: psutil.Process().pid).values()))), Journal.add

        def add_and_stop_a_worker(journal, row):
            add(journal, row)
            if len(journal.rows) == 2:
                victim.kill()

        monkeypatch.setattr(Journal, "add", add_and_stop_a_worker)
        workload = ["--generate", 8, "--sizes", "3,4", "--algorithm", "fva,fva-l", "--output", tmp_path / "out.csv"]
        ran = ifcs_command("batch", "southern-women", *workload, "--scheduler", cluster.scheduler_address)
    rows = rows_of(tmp_path / "out.csv")
    assert not victim.is_running()
    assert (ran.status, len({row["key"] for row in rows}), {row["status"] for row in rows}) == (0, 32, {"ok"})
    assert "32 of 32 runs finished, and no two answers" in ran.err


def test_workers_end_when_the_batch_is_killed(tmp_path):
    (tmp_path / "motifs.txt").write_text(f"(:woman)-->(:event)\n{SLOW}\n")
    options = ["--motifs", "motifs.txt", "--algorithm", "baseline", "--workers", "1", "--output", "out.csv"]
    with subprocess.Popen([sys.executable, "-m", "ifcs", "batch", "southern-women", *options], cwd=tmp_path) as batch:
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
