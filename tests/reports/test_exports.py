"""What each saved file holds, from Python and from the commands."""

import csv
import io
import json
import pickle
import re
import shlex
import subprocess
import sys
from fractions import Fraction
from html import unescape
from itertools import combinations

import networkx as nx
import openpyxl
import pytest

import ifcs
from ifcs.model.control import Control
from ifcs.reports.answers.export import dataset_of
from ifcs.reports.answers.groups import RosterExport
from ifcs.reports.answers.words import tie_in_words
from ifcs.reports.files import FORMATS, exported
from ifcs.teams.roster import score_roster
from tests.support.figures import texts_of

MET, HOURS = "(a:person)-->(:task)<--(b:person)", "(a:person)-[e]->(t:task) RETURN a, sum(e.hours)"
# Whatever could tell who is meant holds "zq", or is an id that starts with 7700.
PEOPLE = {"77001": "=zq+1", "77002": "<b>Zq & Co</b>", "zq-3": "Zq Фёдор", "77004": "Zq", "77005": "Zq"}
TASKS = {"zq-x": ["77001", "77002", "zq-3", "77004"], "zq-y": ["77001", "77002"], "zq-z": ["77004", "77005"]}
PAIRS = [frozenset(pair) for people in TASKS.values() for pair in combinations(people, 2)]
TIES = {pair: PAIRS.count(pair) for pair in PAIRS}
NOT_PNG = [suffix for suffix in FORMATS if suffix not in (".png", ".periods.csv")]  # a PNG is drawn from the SVG


@pytest.fixture
def folder(tables):
    people = [f"{each},person,{name},zq{at}@example.org,{30 + at}" for at, (each, name) in enumerate(PEOPLE.items())]
    tasks = [f"{each},task,Task {each},," for each in TASKS]
    rows = [f"{person},{task},1.1" for task, members in TASKS.items() for person in members]
    return tables("\n".join(["id,type,label,mail,age", *people, *tasks]), "\n".join(["source,target,hours", *rows]))


@pytest.fixture
def saved(tmp_path_factory):
    def save(answer, suffix, **options):
        ifcs.save(answer, path := tmp_path_factory.mktemp("saved") / f"answer{suffix}", **options)
        return path

    return save


def team_in(folder, **options):
    return ifcs.fair_groups(ifcs.load(folder), MET, 0.5, workload=HOURS, **options)


def all_text(path):
    if path.suffix != ".xlsx":
        return path.read_text(encoding="utf-8-sig")
    return str([list(sheet.values) for sheet in openpyxl.load_workbook(path)])


@pytest.mark.parametrize(("suffix", "read"), [(".graphml", nx.read_graphml), (".gexf", nx.read_gexf)])
def test_a_graph_file_has_each_members_values_and_each_ties_weight(folder, saved, suffix, read):
    answers = team_in(folder), ifcs.search(ifcs.load(folder), MET)
    team, community = (read(saved(each, suffix, attributes=["mail", "age"])) for each in answers)
    own = {"label": "<b>Zq & Co</b>", "level": 4, "mail": "zq1@example.org", "age": 31}
    assert team.nodes["77002"] == own | {"group": 1, "workload": 2.2, "workload_exact": "11/5"}
    assert community.nodes["77002"] == own | {"community": 1}
    for each in (team, community):
        assert {frozenset(ends): weight for *ends, weight in each.edges(data="weight")} == TIES
    assert (team.is_directed(), community.number_of_edges()) == (False, 2 * len(TIES))


def test_the_tables_agree_and_keep_names_as_text(folder, saved):
    team = team_in(folder)
    book = openpyxl.load_workbook(saved(team, ".xlsx"))
    header, *rows = book["Members"].values
    assert {row[header.index("id")]: row[header.index("label")] for row in rows} == PEOPLE
    assert {cell.data_type for row in book["Members"] for cell in row} == {"s", "n"}
    assert {frozenset(row[1:3]): row[-1] for row in list(book["Ties"].values)[1:]} == TIES
    members = {row["id"]: row for row in csv.DictReader(io.StringIO(all_text(saved(team, ".csv", attributes=["age"]))))}
    assert [members["77001"][name] for name in ("label", "workload", "age")] == ["'=zq+1", "2.2", "30"]
    listed = csv.DictReader(io.StringIO(all_text(saved(team, ".ties.csv"))))
    for ties in (listed, json.loads(all_text(saved(team, ".json")))["ties"]):
        assert {frozenset((each["source"], each["target"])): int(each["weight"]) for each in ties} == TIES


def test_the_figure_can_be_read_alone(folder):
    texts = texts_of(ifcs.figure(team_in(folder, include=["77002"])).svg)
    assert texts[:2] == [
        "A group of 5 people around <b>Zq & Co</b>, with 1.1 to 2.2 hours each",
        "Gini 0.15 · 7 of 10 pairs share a task, and the longest way across is 2 ties "
        "· proved the most active of its size",
    ]
    assert {"Zq (77004)", "Zq (77005)", "Zq Фёдор", "2 shared tasks", "asked for"} < set(texts)
    assert texts[-3].startswith("Each person’s sum of hours") and folder.name in texts[-1]
    assert texts[-2] == "75% of what ties them comes from Task zq-x."


@pytest.mark.parametrize(
    ("second", "words"),
    [("-[:wrote]->", "share a paper (wrote)."), ("-[:read]->", "share a paper, as in (a:P)-[:wrote]->")],
)
def test_a_tie_is_told_without_the_motifs_text_only_if_nothing_is_lost(second, words):
    assert words in tie_in_words(ifcs.Motif.parse(f"(a:P)-[:wrote]->(p:paper), (b:P){second}(p)"))


def test_a_large_group_is_drawn_as_a_summary_that_says_so():
    for size, is_summary in ((40, False), (41, True)):
        path = [(f"v{at}", f"v{at + 1}") for at in range(size - 1)]
        graph = ifcs.Graph.from_edges({f"v{at}": "T" for at in range(size)}, path)
        texts = texts_of(ifcs.figure(ifcs.search(graph, "(a:T)--(b:T)")).svg)
        assert (not set(graph.ids) <= set(texts), "A summary" in " ".join(texts)) == (is_summary, is_summary)


def test_a_command_with_a_mapping_is_left_out_since_that_may_list_other_spellings_of_names(folder, saved):
    result = ifcs.search(ifcs.load(folder, mapping=ifcs.load(folder).mapping), MET)
    assert ["--mapping" in all_text(saved(result, ".html", anonymous=each)) for each in (False, True)] == [True, False]


def test_a_member_has_the_same_alias_in_every_file(folder, saved):
    team = team_in(folder)
    graph = nx.read_graphml(saved(team, ".graphml", anonymous=True))
    rows = csv.DictReader(io.StringIO(all_text(saved(team, ".csv", anonymous=True))))
    assert {row["id"]: int(row["level"]) for row in rows} == dict(graph.nodes(data="level"))
    assert graph["person-1"]["person-2"]["weight"] == 2
    assert "Person 1 and Person 2: 2 shared tasks" in ifcs.figure(team, anonymous=True).svg


@pytest.mark.parametrize(
    "find",
    [
        lambda graph: ifcs.search(graph, MET, min_size=2, min_level=2),
        lambda graph: ifcs.fair_groups(graph, MET, Fraction(1, 3), min_size=1, cohesion=1, workload=HOURS, seed=3),
        lambda graph: ifcs.workload(graph, HOURS, among=["77001", "zq-3"]),
    ],
    ids=["search", "groups", "workload"],
)
def test_the_command_in_a_report_makes_the_same_report(ifcs_command, folder, saved, find, monkeypatch):
    monkeypatch.chdir(folder.parent)
    first = saved(find(ifcs.load(folder)), ".html", attributes=["age"])
    command = re.search("<pre>(ifcs .*)</pre>", report := all_text(first))[1]
    words = shlex.split(unescape(re.sub("</?span>", "", command)))
    assert ifcs_command(*words[1:], "--output", again := first.with_name("again.html")).status == 0
    assert all_text(again) == report
    assert "<b>Zq" not in report.partition("<iframe")[0]


@pytest.mark.parametrize("chosen", [["77001", "77002"], ["77001", "77002", "77005"], ["zq-3", "77005"], ["77005"]])
def test_a_roster_is_told_as_chosen_and_may_hold_a_stranger(folder, chosen):
    problem, is_connected = team_in(folder).problem, "77005" not in chosen
    roster = score_roster(problem, chosen, Control())
    named, hidden = (RosterExport(dataset_of(problem.graph), roster, roster, 1, each, Control()) for each in (0, 1))
    assert not any("zq" in exported(hidden, suffix).decode().lower() for suffix in NOT_PNG if suffix != ".xlsx")
    report = exported(named, ".html").decode()
    assert f"<h1>A roster of {len(chosen)} p" in report and "chosen by hand" in report and ">asked for<" not in report
    assert ("<pre>ifcs groups" in report) == is_connected
    assert ("tied to none of the others" in report) == (not is_connected and len(chosen) > 1)
    assert set(nx.read_graphml(io.BytesIO(exported(named, ".graphml")))) == set(chosen)


def test_a_report_has_the_notes_of_the_import(tables, saved):
    graph = ifcs.load(tables("id,type\na,T\nb,T\n", "source,target\na,b\n,b\n"))
    assert graph.notes[0] in unescape(all_text(saved(ifcs.search(graph, "(a:T)--(b:T)"), ".html")))


def test_a_graph_file_of_overlapping_teams_holds_the_first_and_says_so(folder, saved):
    teams = team_in(folder, include=["77004"], cohesion=1, max_size=3)
    with pytest.warns(UserWarning, match="overlap"):
        assert set(nx.read_gexf(saved(teams, ".gexf"))) == set(teams[0].members)


def test_ties_that_cannot_be_weighed_are_left_out_with_a_warning(folder, saved, monkeypatch):
    monkeypatch.setattr("ifcs.analysis.community.ties.MOST_INSTANCES_LISTED", 0)
    monkeypatch.setattr("ifcs.analysis.community.ties.MOST_RECOUNTED", 0)
    with pytest.warns(UserWarning, match="Edges have no weight"):
        graph = nx.read_graphml(saved(ifcs.search(ifcs.load(folder), MET), ".graphml"))
    assert [weight for *_, weight in graph.edges(data="weight")] == [None] * 2 * len(TIES)


def test_json_leaves_out_ties_that_would_dwarf_the_rest(folder, saved, monkeypatch):
    monkeypatch.setattr("ifcs.reports.answers.members.MANY_TIES", len(TIES) - 1)
    with pytest.warns(UserWarning, match=r"A \.ties\.csv file"):
        assert json.loads(all_text(saved(team_in(folder), ".json")))["ties"] is None


def test_a_file_that_cannot_be_made_leaves_the_old_one(folder, saved):
    path = saved(team_in(folder), ".svg")
    before = path.read_bytes()
    with pytest.raises(ifcs.InputError, match=r"There is no group to draw.* has only 5 people"):
        ifcs.save(team_in(folder, min_size=9), path)
    assert (path.read_bytes(), list(path.parent.iterdir())) == (before, [path])


def test_groups_and_workloads_show_their_figure_in_a_notebook(folder):
    teams = team_in(folder, include=["77004"], cohesion=1, max_size=3)
    for each in (teams, teams[1], ifcs.workload(teams.graph, HOURS)):
        assert "<svg" in each._repr_html_() and "<b>Zq" not in each._repr_html_()
    assert ifcs.figure(teams[1]) == ifcs.figure(teams, rank=2) != ifcs.figure(teams)
    assert pickle.loads(pickle.dumps(teams[0]))._repr_html_() is None


@pytest.mark.parametrize("anonymous", [False, True])
def test_ids_may_be_integers(saved, anonymous):
    graph = ifcs.Graph.from_edges({1: "P", 22: "P", 333: "P", 4: "T"}, [(1, 4), (22, 4), (333, 4)])
    motif, work = "(a:P)-->(:T)<--(:P)", "(a:P)-->(:T) RETURN a, count(*)"
    for answer in (ifcs.search(graph, motif), ifcs.fair_groups(graph, motif, cohesion=1), ifcs.workload(graph, work)):
        for suffix in (each for each in NOT_PNG if each != ".ties.csv"):
            text = all_text(saved(answer, suffix, anonymous=anonymous))
            assert re.search("[Pp][ -]3" if anonymous else r"(?<![\d.])333", text), suffix


def test_a_command_prints_the_same_whatever_it_saves(ifcs_command, tmp_path):
    graph = tmp_path / "club.csv"
    graph.write_text("Person,Club\n" + "".join(f"{name},Chess\n" for name in "ABCDEF") + "G,Go\nH,Go\nG,Bridge\n")
    asked = ("search", graph, "--motif", "(a:Person)-->(:Club)<--(b:Person)", "--min-size", "3")
    assert ifcs_command(*asked, "--output", tmp_path / "club.svg") == ifcs_command(*asked)
    assert "linked by Chess" in (tmp_path / "club.svg").read_text()


def imported_by(*words):
    ran = subprocess.run([sys.executable, "-X", "importtime", *words], capture_output=True, check=True)
    return {line.rpartition("|")[2].strip() for line in ran.stderr.decode().splitlines()}


def test_a_printed_team_waits_for_no_library_that_it_does_not_use():
    asked = ["groups", "southern-women", "--motif", "(:woman)-->(:event)<--(:woman)", "--cohesion=1", "--top=1"]
    # numba imports scipy.linalg, which in SciPy 1.15 brings csgraph with it.
    imported = imported_by("-m", "ifcs", *asked) - imported_by("-c", "import scipy.linalg")
    assert "ifcs.teams" in imported
    assert not imported & {"pydantic", "networkx", "plotly", "pyvis", "scipy.sparse.csgraph", "ifcs.paper.nlf"}
