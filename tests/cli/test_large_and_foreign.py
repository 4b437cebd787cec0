"""The commands on a large schema, and on Windows."""

import json
import os
from itertools import product
from types import SimpleNamespace

import click.core
import pytest

import ifcs
from ifcs.analysis.motifs import candidates
from ifcs.cli import printing
from tests.support.clock import run_out_after, tick_at_each_look

TYPES = [f"t{number}" for number in range(40)]


@pytest.fixture
def every_pair_of_types(tables):
    nodes = "".join(f"{name}{copy},{name}\n" for name in TYPES for copy in "ab")
    edges = "".join(f"{tail}a,{head}b\n" for tail, head in product(TYPES, TYPES))
    return tables(f"id,type\n{nodes}", f"source,target\n{edges}t39b,t38a\n")


def test_info_summarises_a_large_schema_and_json_keeps_all_of_it(ifcs_command, every_pair_of_types):
    out = ifcs_command("info", every_pair_of_types).out
    rows = [line.split() for line in out.partition("From")[2].partition("These are")[0].splitlines()[2:]]
    assert (len(rows), rows[0]) == (200, ["t39", "t38", "2"])
    assert "200 commonest of 1,600 kinds of edge" in out
    assert len(json.loads(ifcs_command("info", every_pair_of_types, "--format", "json").out)["schema"]) == 1600


def test_a_long_table_is_printed_whole_without_being_laid_out(capsys, monkeypatch):
    monkeypatch.setattr(printing, "Table", lambda **_: pytest.fail("rich laid it out"))
    printing.print_table(("Name", "Size"), [("東京", 1000), *[("a\x1b", 2)] * 999])
    lines = capsys.readouterr().out.splitlines()
    assert (len(lines), lines[0], *lines[2:4]) == (1002, "Name   Size", "東京   1,000", "a      2")


def test_discovery_reaches_its_first_motif_without_a_look_at_every_pair_of_types(every_pair_of_types, monkeypatch):
    looks = []
    monkeypatch.setattr(candidates, "_is_mutual", lambda *pair: looks.append(pair))
    assert str(next(iter(candidates.Candidates(ifcs.load(every_pair_of_types), "t0", 5)))) == "(a:t0)-->(b:t0)"
    assert len(looks) < 2 * len(TYPES)


def test_discovery_that_runs_out_of_time_advises_more_of_it(ifcs_command, every_pair_of_types, monkeypatch):
    tick_at_each_look(monkeypatch)
    ran = ifcs_command("discover", every_pair_of_types, "--type", "t0", "--time-limit", 0.5)
    assert (ran.status, "--time-limit" in ran.out, "--max-gini" in ran.out) == (0, True, False)


def test_what_binds_the_groups_keeps_to_the_time_limit(ifcs_command, monkeypatch):
    run_out_after(monkeypatch, ifcs, "fair_groups")
    motif = "(:author)-->(:paper)<--(:author)"
    assert ifcs_command("groups", "running-example", "--motif", motif, "--time-limit", 60).status == 3


@pytest.fixture
def windows(monkeypatch, tmp_path):
    monkeypatch.setattr(click.core, "os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.setattr("ifcs.cli.paths.SHELL_EXPANDS", False)
    monkeypatch.chdir(tmp_path)
    for name, edge in {"data[1].csv": "a,b", "data1.csv": "c,d\nd,e"}.items():
        (tmp_path / name).write_text(f"source,target\n{edge}\n")


@pytest.mark.parametrize(
    ("path", "edges"), [("data[1].csv", 1), ("data[1]*", 1), ("data?.csv", 2), ("*.csv", 3), ("[d]ata1.csv", None)]
)
def test_on_windows_only_a_star_or_a_question_mark_is_a_wildcard(ifcs_command, windows, path, edges):
    ran = ifcs_command("info", path, "--format", "json")
    assert (json.loads(ran.out)["edges"] if ran.out else None) == edges


def test_on_windows_a_motif_is_left_as_it_was_typed(ifcs_command, windows, monkeypatch):
    monkeypatch.setenv("PRICE", "1")
    ran = ifcs_command("search", "data1.csv", "--motif", "(a)--(b) WHERE a.id <> '$PRICE'", "--format", "json")
    assert "'$PRICE'" in json.loads(ran.out)["motif"]
