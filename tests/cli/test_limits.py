"""Limits hold through the whole of a command, and what is far too large is refused at once."""

import signal
import time

import pytest

import ifcs
from ifcs.cli.saving import Saving
from ifcs.formats import reading
from ifcs.model.control import Control, sharing_time_limit
from ifcs.reports.saving import export_of
from tests.support.clock import run_out_after, tick_at_each_look

MET = "(:woman)-->(:event)<--(:woman)"
EVENTS = "(a:woman)-->(:event) RETURN a, count(*)"
SEARCH = ("search", "southern-women", "--motif", MET)
needs_alarm = pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="nothing can interrupt the work")


def stalled(*_):
    time.sleep(30)
    pytest.fail("It was not interrupted.")


@pytest.mark.parametrize(
    "asked",
    [
        ("search", "--motif", MET),
        ("explain", "--motif", MET, "--vertex", "Evelyn Jefferson"),
        ("walkthrough", "--motif", MET, "--output", "steps.html"),
        ("chance", "--motif", MET),
        ("groups", "--motif", MET),
        ("shuffle", "--to", "shuffled"),
        ("workload", "--workload", EVENTS),
        ("divide", "--workload", EVENTS, "--teams", 3),
        ("models", "--meta-path", MET),
    ],
    ids=lambda asked: asked[0],
)
def test_the_time_limit_covers_reading_the_graph(ifcs_command, monkeypatch, tmp_path, asked):
    monkeypatch.chdir(tmp_path)
    run_out_after(monkeypatch, reading, "read_graph")
    ran = ifcs_command(asked[0], "southern-women", *asked[1:], "--time-limit", 60)
    assert (ran.status, ran.out, list(tmp_path.iterdir())) == (3, "", [])
    assert "time limit of 60 s was reached. The graph was still being read" in ran.err


@needs_alarm
def test_reading_is_interrupted_even_if_the_reader_blames_its_file(ifcs_command, monkeypatch):
    def blaming(*_):
        try:
            stalled()
        except Exception:
            raise ifcs.InputError("The file is damaged.") from None

    monkeypatch.setattr(reading, "read_graph", blaming)
    handler, ran = signal.getsignal(signal.SIGALRM), ifcs_command(*SEARCH, "--time-limit", 0.2)
    assert (ran.status, "damaged" in ran.err, signal.getsignal(signal.SIGALRM)) == (3, False, handler)


@needs_alarm
def test_making_a_file_is_interrupted(monkeypatch, tmp_path):
    export = export_of(ifcs.search(ifcs.load("southern-women"), MET))
    export.control = Control(0.2)
    monkeypatch.setattr(export, "ties", stalled)
    with pytest.raises(ifcs.SearchTimeout, match="nothing was written"):
        Saving(output=tmp_path / "women.ties.csv").save(export, 0.2)
    assert not list(tmp_path.iterdir())


def test_a_shared_limit_binds_only_within_its_block_and_yields_to_a_shorter_one(monkeypatch):
    tick_at_each_look(monkeypatch)
    with sharing_time_limit(50):
        controls = {"50 s": Control(500), "0 s": Control(0)}
    outside = Control()
    for _ in range(60):
        outside.checkpoint()
    for limit, control in controls.items():
        with pytest.raises(ifcs.SearchTimeout, match=f"of {limit}"):
            control.checkpoint()


def test_a_workload_that_runs_out_of_time_names_no_stage():
    with pytest.raises(ifcs.SearchTimeout, match=r"^The time limit of 0 s was reached\.$"):
        ifcs.workload(ifcs.load("southern-women"), EVENTS, time_limit=0)


def test_a_huge_title_is_refused_before_the_graph_is_read(ifcs_command, monkeypatch, tmp_path):
    result = ifcs.search(ifcs.load("southern-women"), MET)
    assert "x" * 20 in ifcs.figure(result, title="x" * 300).svg
    for draw in (ifcs.figure, lambda answer, title: ifcs.save(answer, tmp_path / "report.html", title=title)):
        with pytest.raises(ifcs.InputError, match="at most 300 letters"):
            draw(result, title="x" * 301)
    monkeypatch.setattr(reading, "read_graph", lambda *_: pytest.fail("It was read."))
    ran = ifcs_command(*SEARCH, "--output", tmp_path / "figure.png", "--title", "x" * 301)
    assert (ran.status, "at most 300 letters" in ran.err) == (2, True)


def test_no_ties_file_is_advised_that_would_be_refused(ifcs_command, monkeypatch, tmp_path):
    monkeypatch.setattr("ifcs.analysis.community.ties.MOST_INSTANCES_LISTED", 0)
    monkeypatch.setattr("ifcs.analysis.community.ties.MOST_RECOUNTED", 0)
    assert ifcs_command(*SEARCH, "--output", tmp_path / "women.ties.csv").status == 2
    ran = ifcs_command(*SEARCH, "--output", tmp_path / "women.xlsx")
    assert (ran.status, "Ties are left out" in ran.err, ".ties.csv" in ran.err) == (0, True, False)


@pytest.mark.parametrize(("flag", "words"), [("--min-size", "minimum size"), ("--min-tie", "least tie")])
def test_a_huge_limit_on_teams_is_refused(ifcs_command, flag, words):
    ran = ifcs_command("groups", *SEARCH[1:], "--cohesion", 1, flag, 10**20)
    assert (ran.status, f"The {words}" in ran.err) == (2, True)
