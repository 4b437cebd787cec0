"""Each repeat command and snippet is run, and must list the community or group that was open."""

import csv
import io
import json
import shlex

import networkx as nx
import pytest

import ifcs
from ifcs.drawing.dataset import Dataset, sample_dataset
from ifcs.drawing.layout import sketch_of
from ifcs.formats.options import ImportOptions
from ifcs.options import SearchOptions, TeamQuestion
from ifcs.query import Query
from ifcs.reports.repeating import command_line, python_snippet

SCHOOL_TIES = "(a:player)-->(:school)<--(b:player)-->(:team)<--(a)"
WOMEN = "(a:woman)-->(:event)<--(b:woman)"
REGULARS = "(a:player)-[s]->(t:team)<-[r]-(b:player) WHERE t.label CONTAINS '1927' AND s.games > 100 AND r.games > 100"
ASKED = {
    "the first": ("running-example", None, SearchOptions(), None, 1),
    "a rank past the ties": ("baseball", SCHOOL_TIES, SearchOptions(), None, 400),
    "another target": ("hidden-fairest", "w", SearchOptions(3, "fva-l", bound="tight", matcher="compiled"), None, 1),
    "conditions": ("baseball", REGULARS, SearchOptions(min_level=7), None, 2),
    "a group around a name": ("baseball", SCHOOL_TIES, SearchOptions(), TeamQuestion(0.15, around="Troy Glaus"), 1),
    "a later group": ("southern-women", WOMEN, SearchOptions(3, "fva", min_level=2), TeamQuestion("1/30", 6), 2),
}


def query_of(dataset, text, options, groups):
    preset = dataset.presets[0].motif
    motif = ifcs.Motif.parse(text) if "(" in (text or "") else preset.with_target(text or preset.target)
    return Query(sketch_of(motif.pattern, motif.target), options, groups)


def assert_both_repeat(dataset, query, rank, ifcs_command, capsys):
    graph, motif = dataset.graph, query.sketch.motif()
    ranked = ifcs.fair_groups(graph, motif, **query.keywords()) if query.groups else None
    ranked = ranked or ifcs.search(graph, motif, **query.keywords()).communities
    wanted = ranked[rank - 1]
    words = shlex.split(command_line(dataset, query, rank))[1:]
    rows = list(csv.reader(io.StringIO(ifcs_command(*words, "--format", "csv").out)))[1:]
    assert {row[-3]: int(row[-1]) for row in rows if row[0] == str(rank)} == wanted.levels
    listed = json.loads(ifcs_command(*words, "--format", "json").out)["groups" if query.groups else "communities"]
    assert listed[0]["levels"] == wanted.levels
    assert rank == 1 or (len(listed), len(rows)) == (1, wanted.size)
    assert query.groups or listed[0]["fairest"] == (wanted.gini == ranked[0].gini)
    assert f"\n{rank} " in ifcs_command(*words).out

    exec(python_snippet(dataset, query, rank), {})
    members = [f"{graph.label(member)} {level}" for member, level in wanted.levels.items()]
    assert capsys.readouterr().out.splitlines() == [f"{wanted.size} members, Gini {wanted.gini}", *members]


@pytest.mark.parametrize("name", ASKED)
def test_on_a_sample(name, ifcs_command, capsys):
    sample, *asked, rank = ASKED[name]
    dataset = sample_dataset(sample)
    assert_both_repeat(dataset, query_of(dataset, *asked), rank, ifcs_command, capsys)


def test_on_an_upload_with_import_options_and_an_awkward_name(ifcs_command, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "-it's.txt").write_bytes("\n".join(["Пётр чай", "Иван чай", "Иван NA", "Юля NA"]).encode("cp1251"))
    options = ImportOptions(encoding="cp1251", two_types=True, type_names=("person", "drink"), missing=("NA",))
    dataset = Dataset("", "", "", ifcs.load("-it's.txt", **options.changed()), sources=("-it's.txt",), options=options)
    assert_both_repeat(dataset, query_of(dataset, None, SearchOptions(), None), 1, ifcs_command, capsys)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--rank", 3], "no rank 3: the answer has 2 communities"),
        (["--rank", 2, "--algorithm", "fva-l"], "only the fairest have a rank"),
        (["--rank", 1, "--all"], "--rank without"),
    ],
)
def test_a_rank_that_cannot_be_given_says_why(ifcs_command, flags, message):
    ran = ifcs_command(
        "search", "running-example", "--motif", sample_dataset("running-example").presets[0].motif, *flags
    )
    assert (ran.status, message in ran.err) == (2, True), ran.err


def test_a_groups_graph_has_the_number_that_its_csv_has(tmp_path):
    groups = ifcs.fair_groups(ifcs.load("southern-women"), WOMEN, 0.05, max_size=6)
    ifcs.save(groups, tmp_path / "second.graphml", rank=2)
    saved = nx.read_graphml(tmp_path / "second.graphml")
    assert {values["original_id"]: values["group"] for values in saved.nodes.values()} == dict.fromkeys(
        groups[1].members, 2
    )
