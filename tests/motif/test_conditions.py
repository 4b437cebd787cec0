"""Conditions, forbidden edges and the minimum level, against brute force; and what is said about them."""

import json
import pickle
import re
from functools import partial
from itertools import pairwise

import numpy as np
import pytest

import ifcs
from ifcs import events
from ifcs.drawing.dataset import Dataset
from ifcs.engine.algebra.quotients import can_be_summed
from ifcs.engine.backtrack import peeling
from ifcs.engine.backtrack.communities import _join_across
from ifcs.engine.routes import by_witnesses
from ifcs.engine.space.candidates import Space
from ifcs.engine.stages import run_stages
from ifcs.model.control import Control
from ifcs.options import SearchOptions
from tests.support.generators import random_case
from tests.support.playing import walk
from tests.support.random_questions import solved_questions
from tests.support.routes import OPTIONS, ROUTES, search


def levels_of(communities):
    return [dict(community.levels) for community in communities]


def share_of_questions(way, ways):
    """Give a third of them. Ways that share most of their code take turns, so that every question is met."""
    return solved_questions()[list(ways).index(way) % 3 :: 3]


def test_the_random_questions_are_not_trivial():
    answered = [question.motif for question, _, _, communities in solved_questions() if communities]
    assert len(answered) > 150
    assert sum(bool(motif.forbidden) for motif in answered) > 30
    assert sum(any(edge.conditions for edge in motif.edges) for motif in answered) > 30
    assert {each.operator for motif in answered for each in motif.comparisons} == {"=", "<>", "<", "<=", ">", ">="}
    gaps = [each for motif in answered for each in motif.comparisons if each.difference and each.difference.is_absolute]
    assert {each.operator for each in gaps} >= {"<>", "<", "<=", ">", ">="}


@pytest.mark.parametrize("options", OPTIONS, ids=lambda options: "-".join(options.values()))
def test_every_algorithm_gives_the_defined_answer(options):
    is_in_full = options["algorithm"] == "auto" or options == {"algorithm": "fva-l"}
    for question, graph, min_level, wanted in (
        solved_questions() if is_in_full else share_of_questions(options, OPTIONS)
    ):
        found = levels_of(search(graph, question.motif, min_level=min_level, **options).communities)
        assert found == ([c for c in wanted if c in found] if options["algorithm"] == "fva-l" else wanted), (
            question.text
        )
        assert found[:1] == wanted[:1], question.text


@pytest.mark.parametrize("route", ROUTES)
def test_each_counting_route(route):
    for question, graph, min_level, wanted in share_of_questions(route, ROUTES):
        if route == "enumeration" or can_be_summed(Space.of(graph, question.motif, Control())):
            found = run_stages(
                graph,
                question.motif,
                SearchOptions(min_level=min_level),
                Control(),
                partial(by_witnesses, count=ROUTES[route]),
            )
            assert levels_of(found) == wanted, question.text


@pytest.mark.parametrize("where", ["a.n < b.n", "a.n > b.n", "NOT (a)-->(b)", "NOT (b)-->(a)", "a.n > 0", "b.n > 0"])
def test_twins_that_a_condition_tells_apart_each_look_for_other_members(where):
    """There is one instance, and the search may have to start from either of its ends."""
    types, edges = dict.fromkeys("pq", "T") | {"x": "hub"}, [("p", "x"), ("q", "x"), ("p", "q")]
    graph = ifcs.Graph.from_edges(types, edges, attributes={"n": {"p": 0, "q": 1}})
    space = Space.of(graph, ifcs.Motif.parse(f"(a:T)-->(:hub)<--(b:T) WHERE {where}"), Control())
    for anchor in (0, 1):
        classes = np.arange(2)
        _join_across(space, classes, np.full(2, anchor), float("inf"), Control())
        assert classes[0] == classes[1]


@pytest.mark.parametrize(("patience", "rate"), [(0, 1), (1e9, 1e9), (1e-9, 1e30)], ids=["count", "list", "give up"])
def test_each_way_to_reach_the_minimum_level(patience, rate, monkeypatch):
    monkeypatch.setattr(peeling, "PATIENCE", patience)
    monkeypatch.setattr(peeling, "INSTANCES_LISTED_A_SECOND", rate)
    monkeypatch.setattr(peeling, "BATCH", 3)
    for seed in range(250):
        case, min_level = random_case(seed), 2 + seed % 7
        found = ifcs.search(case.graph, case.motif, 2, min_level=min_level).communities
        assert levels_of(found) == case.communities(2, min_level), seed


def test_a_long_chain_of_deletions_below_the_minimum_level():
    ids = [f"n{at}" for at in range(3000)]
    graph = ifcs.Graph.from_edges(dict.fromkeys(ids, "T"), [*pairwise(ids), ("n0", "n2")])
    assert levels_of(ifcs.search(graph, "(a)--(b)", min_level=2).communities) == [{"n0": 2, "n1": 2, "n2": 2}]


def test_printed_text_parses_to_the_same_motif_and_the_symmetry_divides_every_level():
    for question, _, _, communities in solved_questions():
        motif = question.motif
        assert ifcs.Motif.parse(str(motif)) == pickle.loads(pickle.dumps(motif)) == motif, question.text
        assert all(level % motif.symmetry == 0 for levels in communities for level in levels.values())


@pytest.mark.parametrize(
    ("where", "factor"),
    [
        ("a.x = 1", 6),
        ("b.x = 1", 2),
        ("b.x = 1 AND c.x = true", 1),
        ("b.x = 1 AND c.x = 1 AND d.x = 1", 6),
        ("e.x = 1", 2),
        ("b.x <> c.x", 2),
        ("b.x < c.x", 1),
        ("NOT (b)--(c)", 2),
        ("NOT (b)-->(c)", 1),
    ],
)
def test_conditions_break_symmetry(where, factor):
    assert ifcs.Motif.parse(f"(a)-[e]->(b), (a)-->(c), (a)-->(d) WHERE {where}").symmetry == factor


def test_explanations_and_m_graphs_agree_with_the_instances():
    for question, graph, min_level, communities in solved_questions()[::5]:
        motif, level = question.motif, {v: each for levels in communities for v, each in levels.items()}
        for vertex in [v for v, kind in question.types.items() if kind == motif.target_type][:3]:
            told = ifcs.explain(graph, motif, vertex, min_level=min_level)
            assert (told.community and told.community.levels[vertex]) == level.get(vertex), question.text
            assert ("is in no community" in str(told)) == (vertex not in level)
        edges = {(each[motif.target], each[peer]) for each in question.instances(min_level) for peer in motif.peers}
        assert set(ifcs.m_graph(ifcs.search(graph, motif, min_level=min_level)).edges) == edges, question.text


def test_the_player_tells_every_kind_of_reason():
    reasons = set()
    for question, graph, min_level, _ in solved_questions()[1:90:3]:
        options = SearchOptions(algorithm="fva-l", min_level=min_level)
        walkthrough = walk(Dataset("", "", "", graph), question.motif, options)
        reasons |= {type(event.reason) for event in walkthrough.events if hasattr(event, "reason")}
        assert {step["line"] for step in walkthrough.trace["steps"]} <= {
            line["name"] for line in walkthrough.trace["code"]
        }
    assert reasons >= {events.FailedCondition, events.TooFewInstances}


@pytest.fixture(scope="module")
def league():
    types = dict.fromkeys(["ann", "bo", "cy"], "player") | dict.fromkeys(["old", "new"], "team")
    games = {("ann", "old"): 5, ("bo", "old"): 60, ("ann", "new"): 70, ("bo", "new"): 80, ("cy", "new"): 9}
    attributes = {
        "year": {"old": "1987", "new": "1995"},
        "age": {"ann": "30", "bo": "9", "cy": "n/a"},
        "bats": {"ann": "L", "bo": "R", "cy": "L"},
        "born": {"ann": "31/01/1960", "bo": "02/03/1961"},
        "joined": {"ann": "01/02/1980"},
    }
    edges = [(*ends, "played", {"games": count}) for ends, count in games.items()]
    return ifcs.Graph.from_edges(types, edges, labels={"old": "1987 Pirates"}, attributes=attributes)


MATES = "(a:player)-[s]->(t:team)<--(b:player)"


def test_a_failed_condition_is_a_reason_like_any_other(league):
    motif = ifcs.Motif.parse(f"{MATES} WHERE t.year >= 1990 AND s.games > 50")
    told = [
        step["text"] for step in walk(Dataset("", "", "", league), motif, SearchOptions(algorithm="fva")).trace["steps"]
    ]
    assert "1987 Pirates is dropped: t needs year >= 1990." in told
    assert "cy is deleted: a needs an edge with games > 50 to a team, and cy has none." in told
    assert "the target a needs bats = 'L'" in str(ifcs.explain(league, f"{MATES} WHERE a.bats = 'L'", "bo"))
    assert "would be 2, which is below the minimum level of 3" in str(ifcs.explain(league, MATES, "cy", min_level=3))
    assert "would be 3, but falls below" in str(ifcs.explain(league, MATES, "bo", min_level=3))


@pytest.mark.parametrize("algorithm", ["auto", "baseline", "fva-l"])
@pytest.mark.parametrize(
    ("motif", "note"),
    [
        ("(a:player)<--(t:team)-->(b:player)", "The arrow (t)-->(a) runs against every such edge in the data"),
        ("(a:player)--(b:player)", "no edge between a player and a player"),
        (f"{MATES} WHERE a.bats = 'L' AND t.year > 2000", "No team meets t.year > 2000."),
        (f"{MATES} WHERE a.year > 2000", "No player meets a.year > 2000: none has a value for 'year'."),
        (f"{MATES} WHERE s.games > 99", "No edge from a player to a team meets s.games > 99."),
        (f"{MATES} WHERE a.age < b.age", "a.age < b.age leaves nobody"),
        (
            f"{MATES} WHERE t.year < 1990 AND a.bats = b.bats",
            "a.bats = b.bats leaves no member, together with t.year < 1990.",
        ),
        (f"{MATES} WHERE NOT (b)-->(t)", "The condition NOT (b)-->(t) leaves no member."),
        (f"{MATES} WHERE a.bats = 'R'", "so a.bats = 'R' binds b too"),
    ],
)
def test_an_empty_answer_says_what_emptied_it(league, motif, note, algorithm):
    result = ifcs.search(league, motif, algorithm=algorithm)
    assert result.communities == []
    assert note in " ".join(result.notes)


def test_a_minimum_that_empties_the_answer_is_not_blamed_on_a_condition(league):
    [note] = ifcs.search(league, f"{MATES} WHERE t.year > 1990", min_level=9).notes
    assert "no player kept the minimum level of 9" in note


def test_values_that_are_not_numbers_are_missing_with_a_note(league):
    result = ifcs.search(league, f"{MATES} WHERE b.age < 100")
    assert result.notes == ["In 'age', 1 value, such as 'n/a', counts as missing, not being a number."]
    assert ifcs.search(league, "(a:player)-->(:team) WHERE a.age = 'n/a'").fairest[0].members == ("cy",)
    assert ifcs.search(league, "(a:player)-->(:team) WHERE a.born = date('1961-03-02')").fairest[0].members == ("bo",)
    assert ifcs.search(league, "(a:player)-->(:team {label: '1987 Pirates'}) WHERE a.id > 'b'").fairest[0].members == (
        "bo",
    )


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("t.yaer > 1", "column 45: no vertex has an attribute 'yaer'. Did you mean 'year'?"),
        ("s.gmes > 1", "column 45: no edge has an attribute 'gmes'. Did you mean 'games'?"),
        ("a.games > 1", "Edges have: name one"),
        ("t.year > 1 AND a.bats > 5", "column 60: 'bats' holds text, and cannot be compared with numbers"),
        ("t.year = '1990'", "'year' holds numbers, and cannot be compared with text. Write a value such as 1987."),
        ("t.year CONTAINS '9'", "'year' holds numbers"),
        ("a.born > 1960", "Write a value such as date('1960-01-31')."),
        ("abs(a.bats - t.year) < 2", "'bats' holds text, and only numbers and dates have a difference"),
        ("a.bats = true", "cannot be compared with true or false"),
        ("a.bats < t.year", "'bats' holds text and 'year' numbers"),
        ("a.joined > date('1980-01-15')", "'01/02/1980' is ambiguous: it may be 1980-02-01 or 1980-01-02"),
    ],
)
def test_a_condition_that_does_not_fit_the_graph_is_refused_at_its_column(league, where, message):
    with pytest.raises(ifcs.InputError, match=re.escape(message)):
        ifcs.search(league, f"{MATES} WHERE {where}")


def test_a_type_may_be_left_out_only_on_a_graph_of_one(league):
    graph = ifcs.Graph.from_edges(dict.fromkeys("xy", "T"), ["xy"])
    assert ifcs.search(graph, "(a)--()").motif == ifcs.Motif.parse("(a:T)--(:T)")
    with pytest.raises(ifcs.InputError, match=re.escape("column 14: this vertex needs a type, as in (b:player)")):
        ifcs.search(league, "(a:player)-->(b)")


def test_the_minimum_level_reaches_the_commands(ifcs_command):
    motif = "(a:player)-[s]->(t:team)<-[r]-(b:player) WHERE t.year = 1927 AND s.games > 100 AND r.games > 100"
    result = ifcs.search(graph := ifcs.load("baseball"), motif, min_level=7)
    assert 0 < len(result.communities) < len(ifcs.search(graph, motif).communities)
    ran = ifcs_command("search", "baseball", "--motif", motif, "--min-level", 7, "--all", "--format", "json")
    printed = json.loads(ran.out)
    assert ([each["levels"] for each in printed["communities"]], printed["min_level"]) == (
        levels_of(result.communities),
        7,
    )
    told = ifcs_command("explain", "baseball", "--motif", motif, "--vertex", "Babe Ruth", "--min-level", 50).out
    assert "below the minimum level of 50" in told


def pairs_within(condition, values):
    edges = [(name, "p") for name in values]
    graph = ifcs.Graph.from_edges(dict.fromkeys(values, "T") | {"p": "P"}, edges, attributes={"Size": values})
    return levels_of(ifcs.search(graph, f"(a:T)-->(:P)<--(b:T) WHERE {condition}").communities)


def test_a_difference_is_exact_as_written():
    values = {"x": 0.1, "y": 0.3, "z": 0.6}
    assert pairs_within("abs(a.Size - b.Size) = 0.2", values) == [{"x": 1, "y": 1}]
    assert pairs_within("0.2 < abs(a.Size - b.Size) <= 0.3", values) == [{"y": 1, "z": 1}]


def test_a_difference_of_dates_counts_their_times_of_day_and_zones():
    values = {"x": "2020-01-01T12:00:00Z", "y": "2020-01-02T13:00:00+01:00", "z": "2020-01-03T12:00:01Z"}
    assert pairs_within("abs(a.Size - b.Size) <= 1", values) == [{"x": 1, "y": 1}]


def test_an_attribute_takes_another_letter_case_where_only_one_fits():
    assert pairs_within("a.size > 1 AND NOT b.SIZE < 2", {"x": 1, "y": 2, "z": 3}) == [{"y": 1, "z": 1}]
    rows = [("x", "p", None, {"Hours": 2}), ("x", "p", None, {"Hours": 3})]
    graph = ifcs.Graph.from_edges({"x": "T", "p": "P"}, rows, attributes={"Age": {"x": 1}, "AGE": {"x": 2}})
    found = ifcs.workload(graph, "(a:T)-[e]->(:P) WHERE e.hours > 2 RETURN a, sum(e.hours)")
    assert (found.values, list(found.split("e.HOURS"))) == ({"x": 3}, [3])
    with pytest.raises(ifcs.InputError, match="no vertex has an attribute 'age'"):
        ifcs.search(graph, "(a:T)-->(:P) WHERE a.age = 1")
