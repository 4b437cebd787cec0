"""No command destroys a file, or finds out late that it cannot write one."""

import csv
import io
import os
import stat
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import ifcs
from ifcs.formats.files import write_atomically
from ifcs.formats.writers.graph_files import table_files
from tests.conftest import ROOT
from tests.support.clock import run_out_after

PAIR = "(a:T)--(b:T)"
NODES, EDGES = "id,type\na,T\nb,T\n", "source,target\na,b\n"
on_posix = pytest.mark.skipif(os.name != "posix", reason="it needs modes, links and pipes")


@on_posix
@pytest.mark.parametrize("command", [["search", "--motif", PAIR], ["batch", "--generate", 1]], ids=["search", "batch"])
@pytest.mark.parametrize("named", [[""], ["nodes.csv", "edges.csv"]], ids=["folder", "files"])
@pytest.mark.parametrize("link", [None, os.symlink, os.link], ids=["itself", "symbolic link", "hard link"])
def test_an_output_that_is_an_input_is_refused(ifcs_command, tables, command, named, link):
    folder = tables(NODES, EDGES)
    output = folder / "edges.csv"
    if link:
        link(output, output := folder / "alias.csv")
    ran = ifcs_command(*command, *(folder / name for name in named), "--output", output)
    assert (ran.status, (folder / "edges.csv").read_text(), output.read_text()) == (2, EDGES, EDGES)
    assert "is an input of this command" in ran.err


def test_a_result_beside_the_graph_can_be_replaced(ifcs_command, tables):
    folder = tables(NODES, EDGES)
    (folder / "result.csv").write_text("old")
    assert ifcs_command("search", folder, "--motif", PAIR, "--output", folder / "result.csv").status == 0
    assert "level" in (folder / "result.csv").read_text()


@pytest.mark.parametrize(
    "command", [["search", "--motif", PAIR], ["walkthrough", "--motif", PAIR], ["batch", "--generate", 1]]
)
@pytest.mark.parametrize(
    ("name", "cause"), [("absent/out.html", "there is no folder"), ("folder.html", "it is a folder")]
)
def test_an_output_that_cannot_be_written_is_refused_before_any_work(
    ifcs_command, tmp_path, monkeypatch, command, name, cause
):
    (tmp_path / "folder.html").mkdir()
    monkeypatch.setattr("ifcs.formats.reading.read_graph", lambda *_: pytest.fail("the graph was read"))
    ran = ifcs_command(*command, "running-example", "--output", tmp_path / name)
    assert ran.status == 2
    assert cause in ran.err


@on_posix
@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_overwriting_keeps_the_mode_and_the_link(tmp_path, mode):
    real, link = tmp_path / ("long" * 62), tmp_path / "link.csv"
    real.touch()
    real.chmod(mode)
    link.symlink_to(real.name)
    write_atomically(link, b"new")
    assert (link.is_symlink(), real.read_text(), stat.S_IMODE(real.stat().st_mode)) == (True, "new", mode)
    assert set(tmp_path.iterdir()) == {real, link}


@on_posix
def test_a_pipe_is_written_into_and_stays(tmp_path):
    os.mkfifo(pipe := tmp_path / "out.csv")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    write_atomically(pipe, b"new")
    assert (os.read(reader, 10), pipe.is_fifo()) == (b"new", True)
    os.close(reader)


def test_a_course_removes_its_old_exercises_and_nothing_else(ifcs_command, tmp_path):
    ifcs_command("course", tmp_path, "--exercises", 2)
    (tmp_path / "exercise-9.html").write_text("A teacher's own")
    ifcs_command("course", tmp_path, "--exercises", 1, "--seed", 2)
    assert sorted(page.name for page in tmp_path.glob("exercise-*")) == ["exercise-2.html", "exercise-9.html"]


@pytest.mark.parametrize("label", ["x\r=1+1", "x\n=1+1", "x\r\n", 'x",\r'])
def test_a_line_end_in_a_label_stays_in_its_cell(ifcs_command, monkeypatch, label):
    graph = ifcs.Graph.from_edges({"a": "T", "b": "T"}, ["ab"], labels={"a": label})
    monkeypatch.setattr("ifcs.formats.reading.read_graph", lambda *_: graph)
    printed = ifcs_command("search", "running-example", "--motif", PAIR, "--format", "csv").out
    for text in (printed, table_files(graph)["nodes.csv"].decode()):
        assert [row["label"] for row in csv.DictReader(io.StringIO(text, newline=""))] == [label, "b"]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="it needs a device that is always full")
@pytest.mark.parametrize(("form", "unbuffered"), [("json", ""), ("table", "1")])
def test_a_full_disk_under_the_output_gives_one_line(form, unbuffered):
    command = [sys.executable, "-m", "ifcs", "info", "running-example", "--format", form]
    with Path("/dev/full").open("w") as full:
        settings = os.environ | {"PYTHONUNBUFFERED": unbuffered}
        ran = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, cwd=ROOT, env=settings)
    assert (ran.returncode, ran.stderr) == (2, "Error: Cannot write the output: No space left on device.\n")


@pytest.mark.parametrize("name", ["out.graphml", "out.gexf", "out.html"])
def test_making_a_file_keeps_to_the_time_limit(ifcs_command, tmp_path, monkeypatch, name):
    run_out_after(monkeypatch, ifcs, "search")
    motif = "(:woman)-->(:event)<--(:woman)"
    ran = ifcs_command("search", "southern-women", "--motif", motif, "--time-limit", 60, "--output", tmp_path / name)
    assert (ran.status, list(tmp_path.iterdir())) == (3, [])
    assert "Raise --time-limit" in ran.err


@pytest.mark.parametrize(("name", "read"), [("out.graphml", nx.read_graphml), ("out.gexf", nx.read_gexf)])
def test_a_saved_m_graph_reads_back_as_the_one_in_python(ifcs_command, tmp_path, monkeypatch, name, read):
    ids = ['a"<&', "b\r\n", "ç\t"]
    graph = ifcs.Graph.from_edges(dict.fromkeys(ids, "T"), [ids[:2], ids[1:]])
    monkeypatch.setattr("ifcs.formats.reading.read_graph", lambda *_: graph)
    ifcs_command("search", "running-example", "--motif", PAIR, "--output", tmp_path / name)
    saved, built = read(tmp_path / name), ifcs.m_graph(ifcs.search(graph, PAIR))
    saved = nx.relabel_nodes(saved, {each: values.pop("original_id", each) for each, values in saved.nodes.items()})
    assert (dict(saved.nodes(data=True)), set(saved.edges)) == (dict(built.nodes(data=True)), set(built.edges))
    assert len(saved.edges) == 4
