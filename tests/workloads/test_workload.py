import csv
import io
import json
import sys
from datetime import date
from fractions import Fraction

import pytest

import ifcs
from ifcs.analysis.community.meaning import forced_zero, level_in_words
from ifcs.formats.files import File
from ifcs.formats.saved.workspace import Workspace, dump_workspace, load_workspace
from ifcs.model.control import Control
from ifcs.options import WorkloadOptions
from ifcs.options.team import TeamForm
from ifcs.query import Query
from ifcs.ui.session import NO_SKETCH
from ifcs.workloads.choices import WorkChoice, choices_of, first_split, splits_of
from ifcs.workloads.request import Request
from ifcs.workloads.trend import Trend

HOURS = "(a:P)-[s]->(t:T) RETURN a, sum(s.hours)"
GAMES = "(a:player)-[s:played_for]->(t:team) RETURN a, sum(s.games)"


def timesheet(*rows, idle=()):
    """Each row is a person, hours, and perhaps a day."""
    types = dict.fromkeys([*(row[0] for row in rows), *idle], "P") | {"task": "T"}
    edges = [(person, "task", None, dict(zip(("hours", "day"), rest, strict=False))) for person, *rest in rows]
    return ifcs.Graph.from_edges(types, edges)


def trend_of(*years, last_day="12-31"):
    rows = [(f"p{at}", each, f"{2000 + year}-01-01") for year, some in enumerate(years) for at, each in enumerate(some)]
    graph = timesheet(*rows, ("p0", 0, f"{1999 + len(years)}-{last_day}"))
    return Trend.of(ifcs.workload(graph, "(t:T)<-[s]-(a:P) RETURN a, sum(s.hours)"), "s.day", "year", "", Control())


@pytest.fixture(scope="module")
def baseball():
    return ifcs.load("baseball")


def test_the_quoted_figures_and_who_is_left_out():
    graph = timesheet(("p", 0.1), ("p", 0.2), ("q", 0.1), ("r", 0.1), ("r", None), idle=["z"])
    found = ifcs.workload(graph, HOURS)
    assert found.values == {"p": Fraction(3, 10), "q": Fraction(1, 10), "r": Fraction(1, 10)}
    assert (found.top_share, found.top_tenth_share, found.carry_half) == (Fraction(3, 5), Fraction(3, 5), 1)
    assert found.left_out == 1
    assert "s.hours is missing in 1 match, and is passed over there." in found.notes
    assert ifcs.workload(graph, HOURS, zeros=True).gini == ifcs.gini([3, 1, 1, 0]) == Fraction(9, 20)
    assert list(ifcs.workload(graph, HOURS, among=["q", "z"]).values) == ["q"]
    assert found.frame()["share"].tolist() == [0.6, 0.2, 0.2]


def test_sums_beyond_64_bits_are_exact():
    assert ifcs.workload(timesheet(*[("p", 2**62 + 1)] * 5), HOURS).values == {"p": 5 * 2**62 + 5}


@pytest.mark.parametrize(
    ("rows", "text", "words"),
    [
        ([("p", 1)], HOURS.replace("hours", "huors"), "huors.*hours"),
        ([("p", "long")], HOURS, "'hours' holds text, such as 'long'"),
        ([("p", 1), ("p", -3)], HOURS, "p has a negative sum.s.hours. of -2"),
        ([("p", 1)], "(a:P)-->(t:T)", "ends in RETURN who, measure"),
        ([("p", 1)], "(a:P)-[s]->(t:T) RETURN a, max(s.hours)", "the measure is one of"),
    ],
)
def test_a_fault_is_named(rows, text, words):
    with pytest.raises(ifcs.InputError, match=words):
        ifcs.workload(timesheet(*rows), text)


def test_dates_split_by_the_start_of_their_period():
    found = ifcs.workload(timesheet(("p", 1, "2024-02-29"), ("p", 2, "2024-04-07"), ("p", 4)), HOURS)
    assert list(found.split("s.day", "quarter")) == [date(2024, 1, 1), date(2024, 4, 1), None]
    assert list(found.split("s.day", "week")) == [date(2024, 2, 26), date(2024, 4, 1), None]


def test_a_trend_is_claimed_only_where_all_three_figures_allow_it():
    uneven, even = [30, 9, 2, 1, 1, 1], [6, 5, 5, 5, 4, 4]
    assert trend_of(uneven, even).sentence.startswith("The work grew more equal. From 2000 to 2001, the Gini fell")
    assert trend_of(even, uneven).sentence.startswith("The work grew less equal.")
    helpers_left = trend_of([300, *[9] * 10, *[1] * 40], [96, 1, 1, 1, 1]).sentence
    assert helpers_left.startswith("No one trend")
    assert "the Gini fell from 0.82 to 0.76, the top share rose from 70% to 96%" in helpers_left


def test_tiny_and_unfinished_periods_are_marked_and_not_compared():
    trend = trend_of([9], [5, 4, 3, 2, 1], [5, 5, 5, 5, 5], [9, 1, 1, 1, 1], last_day="03-01")
    assert [part.mark for part in trend.parts] == ["tiny", "", "", "unfinished"]
    assert "From 2001 to 2002" in trend.sentence


def test_a_condition_that_cuts_a_period_short_marks_it():
    graph = timesheet(*(("p", 1, f"{year}-{day}") for year in (2000, 2001) for day in ("01-01", "06-01", "12-31")))
    found = ifcs.workload(graph, HOURS.replace("RETURN", "WHERE s.day >= date('2000-05-01') RETURN"))
    assert [part.mark for part in Trend.of(found, "s.day", "year", "", Control()).parts] == ["partial", "tiny"]


def test_a_pooled_trend_is_not_claimed_against_the_teams(baseball):
    found = ifcs.workload(baseball, GAMES)
    sentence = Trend.of(found, "t.year", 10, "", Control()).sentence
    assert sentence.startswith("No one trend")
    assert "fell from 0.70 to 0.63" in sentence
    assert "within each team, the mean Gini rose from 0.30 to 0.49" in sentence
    first = found.split("t.year", 10)[1870]
    ginis = [float(team.gini) for team in first.split("t").values()]
    assert first.within("t").gini == pytest.approx(sum(ginis) / len(ginis))


def test_names_stay_text_in_every_output(tmp_path):
    found = ifcs.workload(timesheet(("=1+1", 0.5, "<i>"), ("<b>", 0.25, "=2")), HOURS)

    def saved(name, **split):
        ifcs.save(found, tmp_path / name, **split)
        return (tmp_path / name).read_text()

    assert [row["label"] for row in csv.DictReader(io.StringIO(saved("people.csv")))] == ["'=1+1", "<b>"]
    assert [row["part"] for row in csv.DictReader(io.StringIO(saved("parts.csv", by="s.day")))] == ["<i>", "'=2"]
    assert json.loads(saved("all.json"))["people"][1]["amount_exact"] == "1/4"
    assert "&lt;b&gt;" in found._repr_html_()


@pytest.mark.parametrize("name", ["baseball", "air-routes", "running-example"])
def test_every_offered_choice_reads_back_and_every_split_works(name):
    graph = ifcs.load(name)
    for who in graph.types:
        offered = choices_of(graph, who)
        assert [WorkChoice.of(Request.of(graph, each.text)) for each in offered] == offered
        found = ifcs.workload(graph, offered[0].text)
        for split in splits_of(found._request):
            assert found.split(split.by, split.every or None)


def test_the_first_choice_sums_the_commonest_edge_over_time(baseball):
    first = choices_of(baseball, "player")[0]
    assert (first.text, first_split(Request.of(baseball, first.text))) == (GAMES, ("t.year", "10"))


def test_a_workspace_keeps_repeated_and_undirected_rows():
    graph = ifcs.Graph.from_edges(dict.fromkeys("pq", "P"), [("p", "q"), ("q", "p"), ("p", "q")], undirected=True)
    work = WorkloadOptions("(a:P)--(b:P) RETURN a, count(*)", zeros=True)
    saved = dump_workspace(Workspace("w", graph, Query(NO_SKETCH, work=work), page="teams"))
    opened = load_workspace(File.of_bytes("w.ifcs", saved))
    assert (opened.query.work, opened.page) == (work, "teams")
    assert ifcs.workload(opened.graph, work.workload).values == {"p": 3, "q": 3}


@pytest.mark.parametrize("amount", [1e16, sys.float_info.max])
def test_a_workspace_opens_with_any_amount_that_a_field_takes(amount):
    graph = ifcs.Graph.from_edges(dict.fromkeys("pq", "P"), [("p", "q")])
    query = Query(NO_SKETCH, work=WorkloadOptions(above=amount), team=TeamForm(min_workload=amount))
    assert load_workspace(File.of_bytes("w.ifcs", dump_workspace(Workspace("w", graph, query)))).query == query
    assert Query.from_texts(NO_SKETCH, query.texts()) == query


@pytest.mark.parametrize(("arrow", "amounts"), [("-->", {"p": 2, "q": 3, "r": 4}), ("--", {"p": 2, "q": 2, "r": 4})])
def test_a_forbidden_edge_takes_away_its_matches(arrow, amounts):
    rows = [("p", "t"), ("q", "t"), ("r", "t"), ("r", "t"), ("p", "q")]
    graph = ifcs.Graph.from_edges(dict.fromkeys("pqr", "P") | {"t": "T"}, rows)
    assert ifcs.workload(graph, f"(a:P)-->(:T)<--(b:P) WHERE NOT (a){arrow}(b) RETURN a, count(*)").values == amounts


def test_a_roster_says_that_its_zero_is_forced_and_a_ring_does_not(baseball):
    motif = ifcs.Motif.parse("(a:player)-->(t:team {label: '1998 New York Yankees'})<--(b:player)")
    assert level_in_words(motif) == "Level: pairs of another player and a shared team."
    assert "all 38 players alike" in forced_zero(baseball, motif, ifcs.search(baseball, motif).fairest[0])
    types = {f"{kind}{at}": kind for kind in "PT" for at in range(4)}
    ring = ifcs.Graph.from_edges(types, [(f"P{at}", f"T{(at + step) % 4}") for at in range(4) for step in (0, 1)])
    motif = ifcs.Motif.parse("(a:P)-->(:T)<--(:P)")
    [community] = ifcs.search(ring, motif).communities
    assert (community.gini, forced_zero(ring, motif, community)) == (0, "")


def test_repeated_records_keep_their_values_and_a_sum_of_dropped_ones_says_so(tmp_path):
    (tmp_path / "log.csv").write_text("commit,author,lines\nc1,x,5\nc1,x,7\nc2,y,1\n")
    graph = ifcs.load(tmp_path / "log.csv", records=["commit", "author"])
    assert ifcs.workload(graph, "(a:author)-[e]->(:commit) RETURN a, sum(e.lines)").total == 13
    mapping = graph.mapping.document()
    [rules] = mapping["tables"]
    rules["vertices"][0]["attributes"] = rules["edges"][0].pop("attributes")
    graph = ifcs.load(tmp_path / "log.csv", mapping=mapping, answers={"lines:repeats": "first"})
    found = ifcs.workload(graph, "(a:author)-->(c:commit) RETURN a, sum(c.lines)")
    assert "keeps the first: 1 other value" in found.notes[0]
    offered = choices_of(found.graph, "author")
    assert [each.title for each in offered] == ["Different commits · author → commit", "Count · author → commit"]


def test_two_times_on_one_day_are_two_values():
    graph = timesheet(*(("p", 1, f"2024-01-05 {time}") for time in ("09:00", "17:30", "17:30")), ("p", 1))
    assert ifcs.workload(graph, "(a:P)-[s]->(:T) RETURN a, count(DISTINCT s.day)").values == {"p": 2}


def test_a_second_match_is_refused_only_where_it_could_take_a_row_again(baseball):
    with pytest.raises(ifcs.InputError, match="second MATCH may take the same row"):
        ifcs.workload(baseball, "MATCH (a:player)-[s]->(t:team) MATCH (a)-[r]->(t) RETURN a, count(*)")
    two = "MATCH (a:player)-->(t:team) MATCH (a)-->(:award) RETURN a, count(*)"
    assert ifcs.workload(baseball, two).values == ifcs.workload(baseball, two.replace(") MATCH", "),")).values


def test_a_choice_keeps_its_brackets_in_words():
    text = HOURS.replace("RETURN", "WHERE s.hours > 0 AND (s.hours < 2 OR s.hours > 8) RETURN")
    assert "is above 0 and (hours is below 2 or hours is above 8)" in ifcs.workload(timesheet(("p", 1)), text).counted


def test_a_level_says_that_each_order_of_two_films_counts():
    motif = ifcs.Motif.parse("(a:actor)-->(:film)<--(b:actor)-->(:film)<--(a)")
    assert level_in_words(motif).endswith("another actor and 2 shared films that fit the motif, counting each order.")
