"""Where the motif text has Cypher's meaning, and what is said where it has not."""

import pickle

import pytest

import ifcs
from ifcs.motif import evaluation
from tests.support.clock import tick_at_each_look

EDGES = [("a", "b", "r", {"w": 1}), ("b", "a", "q")]
GRAPH = ifcs.Graph.from_edges(dict.fromkeys("ab", "T"), EDGES, attributes={"x": {"a": 1}})


@pytest.mark.parametrize(
    ("text", "could_be_one"),
    [
        ("(a)-[s]->(b), (a)-[u]->(b)", True),
        ("(a:T)--(b:T), (b)--(a)", True),
        ("(a)-->(b), (b)--(a)", True),
        ("(a)-[:r]->(b), (a)-->(b)", True),
        ("(a)-[:r|q]->(b), (a)-[:q]->(b)", True),
        ("(a)-[s]->(b), (a)-[u]->(b) WHERE s.w > 0 AND u.w < 2", True),
        ("(a)-->(b), (b)-->(a)", False),
        ("(a)-[:r]-(b), (a)-[:q]-(b)", False),
        ("(a)-->(b)<--(c)", False),
        ("(a)-->(b) WHERE NOT (a)-[:r]->(b)", False),
    ],
)
def test_two_edges_that_could_be_one_get_a_note(text, could_be_one):
    motif = pickle.loads(pickle.dumps(ifcs.Motif.parse(text).with_target("b")))
    for notes in (ifcs.search(GRAPH, text).notes, ifcs.search(GRAPH, motif).notes, ifcs.fair_groups(GRAPH, text).notes):
        assert sum("may match the same edge" in note for note in notes) == could_be_one


def test_explain_gives_the_note_too(ifcs_command):
    ran = ifcs_command("explain", "running-example", "--motif", "(a:author)-->(p:paper)--(a)", "--vertex", "v8")
    assert "may match the same edge" in ran.err


def test_a_repeated_edge_changes_neither_the_motif_nor_the_answer():
    twice, once = "(a:T)-[s]->(b:T), (a)-[u]->(b)", "(a:T)-->(b:T)"
    assert ifcs.Motif.parse(twice) == ifcs.Motif.parse(once)
    assert ifcs.search(GRAPH, twice).communities == ifcs.search(GRAPH, once).communities != []


@pytest.mark.parametrize("algorithm", ["auto", "fva"])
@pytest.mark.parametrize(
    ("condition", "members"),
    [("NOT a.x IN []", 2), ("a.x IN []", 0), ("NOT e.w IN []", 2), ("NOT NOT a.x IN []", 0), ("NOT a.x IN [5]", 0)],
)
def test_nothing_is_in_an_empty_list_not_even_a_missing_value(algorithm, condition, members):
    result = ifcs.search(GRAPH, f"(a)-[e]->(b) WHERE {condition}", algorithm=algorithm)
    assert sum(each.size for each in result.communities) == members


@pytest.mark.parametrize("condition", ["a.d.year = 2020", "2020 < a.d.year", "a.d[0] = 1"])
def test_a_part_of_a_value_is_refused_by_name(condition):
    with pytest.raises(ifcs.InputError, match="a part of a value, such as a date's year"):
        ifcs.Motif.parse(f"(a)--(b) WHERE {condition}")


@pytest.mark.parametrize("algorithm", ["auto", "fva"])
@pytest.mark.parametrize("part", ["a.id CONTAINS '{}'", "e.w = {}"])
@pytest.mark.parametrize("word", [" OR ", " AND "])
def test_the_time_limit_holds_between_the_parts_of_a_condition(monkeypatch, algorithm, part, word):
    tested, passing = [], evaluation._passing
    monkeypatch.setattr(evaluation, "_passing", lambda test, values: tested.append(test) or passing(test, values))
    tick_at_each_look(monkeypatch)
    with pytest.raises(ifcs.SearchTimeout):
        ifcs.search(GRAPH, f"(a)-[e]->(b) WHERE {word.join(map(part.format, range(300)))}", 1, algorithm, 50)
    assert 0 < len(tested) <= 50


@pytest.mark.parametrize("condition", ["a.x > 5", "a.x CONTAINS '5'", "a.x < b.x"])
def test_a_time_limit_stops_the_first_reading_of_a_long_column(monkeypatch, condition):
    ids, read = [f"v{at}" for at in range(50_000)], []
    graph = ifcs.Graph.from_edges(
        dict.fromkeys(ids, "P"), [ids[:2]], attributes={"x": {each: each[1:] for each in ids}}
    )
    monkeypatch.setattr("ifcs.model.values._number", lambda cell, **_: read.append(cell) or (1, 1))
    tick_at_each_look(monkeypatch)
    with pytest.raises(ifcs.SearchTimeout):
        ifcs.search(graph, f"(a:P)-->(b:P) WHERE {condition}", time_limit=1.5)
    assert 0 < len(read) < len(ids)
