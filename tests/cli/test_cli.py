import csv
import io
import json
import signal
import subprocess
import sys
from subprocess import PIPE

import pytest

import ifcs
from tests.support.processes import started

RUNNING = ["search", "running-example", "--motif", "(a:author)-->(:paper)<--(:author), (a)-->(:paper)<--(:author)"]


def test_json_lists_the_fairest_by_default(ifcs_command):
    ran = ifcs_command(*RUNNING, "--format", "json")
    fairest = {"fairest": True, "size": 3, "gini": 0.0, "gini_exact": "0", "levels": {"v8": 2, "v9": 2, "v10": 2}}
    assert (ran.status, ran.err, json.loads(ran.out)["communities"]) == (0, "", [fairest])


@pytest.mark.parametrize(
    ("flags", "scores"), [(["--all"], ["0", "2/5"]), (["--top", "1"], ["0"]), (["--min-size", "4"], ["2/5"])]
)
def test_choosing_communities(ifcs_command, flags, scores):
    listed = json.loads(ifcs_command(*RUNNING, *flags, "--format", "json").out)["communities"]
    assert [community["gini_exact"] for community in listed] == scores


def test_version(ifcs_command):
    ran = ifcs_command("--version")
    assert (ran.status, ran.out) == (0, f"IFCS Explorer {ifcs.__version__}\n")


def test_table(ifcs_command):
    out = ifcs_command(*RUNNING, "--all").out
    assert "2 communities, the largest of 5 authors." in out
    assert "v8 (2), v9 (2) and v10 (2)" in out
    assert "2/5 = 0.4" in out


def test_no_community_is_not_an_error(ifcs_command):
    ran = ifcs_command(*RUNNING, "--min-size", "9", "--algorithm", "fva")
    assert ran.status == 0
    assert "'Size filter' emptied the search" in ran.out


def test_names_stay_text(ifcs_command, tables):
    folder = tables("id,type,label\na,T,=1+1\nb,T,[bold]x\x1b[2J\n", "source,target\na,b\n")
    search = ["search", folder, "--motif", "(:T)-->(:T)", "--undirected"]
    assert next(csv.DictReader(io.StringIO(ifcs_command(*search, "--format", "csv").out)))["label"] == "'=1+1"
    assert "=1+1 (1) and [bold]x [2J (1)" in ifcs_command(*search).out


def test_info(ifcs_command):
    info = json.loads(ifcs_command("info", "southern-women", "--format", "json").out)
    assert (info["vertices"], info["edges"], info["types"]) == (32, 89, {"woman": 18, "event": 14})
    assert "32 vertices, 89 edges" in ifcs_command("info", "southern-women").out


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ([*RUNNING, "--target", "z"], 2, "target 'z'"),
        ([*RUNNING, "--top", "2", "--all"], 2, "--top or --all"),
        ([*RUNNING[:3], "(a:author)=>(b:paper)"], 2, "(a:author)=>(b:paper)\n          ^"),
        (["serch"], 2, "Did you mean 'search'?"),
        (RUNNING[:2], 2, "Missing option '--motif'"),
        (["info", "absent/folder"], 2, "no file or folder 'absent/folder'"),
        (["explore", "absent/folder"], 2, "no file or folder 'absent/folder'"),
        ([*RUNNING, "--time-limit", "0"], 3, "time limit of 0 s"),
    ],
)
def test_failures_give_one_message_and_a_status(ifcs_command, arguments, status, message):
    ran = ifcs_command(*arguments)
    assert (ran.status, ran.out, ran.err.count("Error:")) == (status, "", 1)
    assert message in ran.err


# A shell starts a background job with Ctrl-C ignored, and its children would inherit that.
SEARCH_AND_SAY_WHEN = """
import signal, sys
from ifcs import cli
from ifcs.model.control import Control
signal.signal(signal.SIGINT, signal.default_int_handler)
begin = Control.begin
Control.begin = lambda self, stage: (begin(self, stage), print(stage, file=sys.stderr, flush=True))
cli.main()
"""


@pytest.mark.parametrize("algorithm", ["auto", "baseline"])
def test_ctrl_c_ends_a_search_without_a_traceback(algorithm):
    clique = ", ".join(f"({a}:hub)--({b}:hub)" for a in "abcdefghij" for b in "abcdefghij" if a < b)
    asked = ["search", "air-routes", "--motif", f"{clique} WHERE a.id < b.id", "--algorithm", algorithm]
    with started([sys.executable, "-c", SEARCH_AND_SAY_WHEN, *asked], stdout=PIPE, stderr=PIPE, text=True) as running:
        assert "verify\n" in running.stderr
        running.send_signal(signal.SIGINT)
        out, err = running.communicate()
    assert (running.returncode, out) == (130, "")
    assert "Traceback" not in err


def test_a_small_search_loads_neither_the_compiler_nor_other_commands():
    asked = [sys.executable, "-X", "importtime", "-m", "ifcs", *RUNNING]
    ran = subprocess.run(asked, capture_output=True, text=True, check=True)
    assert "v8" in ran.stdout
    unneeded = ("numba", "scipy", "networkx", "rich.progress", "ifcs.batch", "ifcs.events")
    assert [name for name in unneeded if f" {name}\n" in ran.stderr] == []
