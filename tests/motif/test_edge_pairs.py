"""A comparison between two edges, against a loop over all rows."""

import random
from collections import Counter
from datetime import date, timedelta
from itertools import permutations, product

import pytest

import ifcs
from ifcs.drawing.layout import sketch_of
from ifcs.reports.answers.words import tie_in_words

SHARED = "(a:T)-[e]->(p:P)<-[f]-(b:T)"
SHAPES = {SHARED: ("ap", "bp"), "(a:T)-[e]->(p:P)<--(b:T)-[f]->(q:P)": ("ap", "bq", "bp")}
TESTS = {
    "abs(e.date - f.date) <= 3": lambda one, other: abs(one - other) <= 3,
    "abs(f.date - e.date) > 9": lambda one, other: abs(one - other) > 9,
    "e.date < f.date": lambda one, other: one < other,
    "e.date - f.date = 2": lambda one, other: one - other == 2,
    "NOT e.date = f.date AND e.date > date('2020-01-05')": lambda one, other: other != one > 4,
}
PEOPLE, THINGS = [f"t{at}" for at in range(7)], [f"p{at}" for at in range(4)]


def graph_of(rows):
    days = [{} if day is None else {"date": str(date(2020, 1, 1) + timedelta(day))} for *_, day in rows]
    edges = [(who, what, None, values) for (who, what, _), values in zip(rows, days, strict=True)]
    return ifcs.Graph.from_edges(dict.fromkeys(PEOPLE, "T") | dict.fromkeys(THINGS, "P"), edges)


def levels_of(rows, edges, holds):
    members = set(PEOPLE)
    while True:
        levels = Counter()
        for people, things in product(permutations(members, 2), permutations(THINGS, len(edges) - 1)):
            at = dict(zip("abpq", (*people, *things), strict=False))
            days = [[day for *ends, day in rows if ends == [at[one], at[other]]] for one, other in edges]
            if all(days) and any(None not in pair and holds(*pair) for pair in product(*days[:2])):
                levels[at["a"]] += 1
        if levels.keys() == members:
            return dict(levels)
        members = set(levels)


@pytest.mark.parametrize("algorithm", ["auto", "baseline", "fva-l"])
def test_an_instance_needs_one_row_of_each_edge_that_fit(algorithm):
    answered = 0
    for seed, (shape, text) in enumerate(2 * [*product(SHAPES, TESTS)]):
        rng = random.Random(seed)
        rows = [(rng.choice(PEOPLE), rng.choice(THINGS), rng.choice([None, *range(20)])) for _ in range(26)]
        wanted = levels_of(rows, SHAPES[shape], TESTS[text])
        found = ifcs.search(graph_of(rows), f"{shape} WHERE {text}", algorithm=algorithm).communities
        levels = {member: level for each in found for member, level in each.levels.items()}
        assert levels == wanted if algorithm != "fva-l" else levels.items() <= wanted.items()
        answered += bool(levels)
    assert answered > 8


@pytest.mark.parametrize("text", TESTS)
def test_it_survives_printing_and_drawing(text):
    motif = ifcs.Motif.parse(f"{SHARED} WHERE {text}")
    assert ifcs.Motif.parse(str(motif)) == sketch_of(motif.pattern, "a").motif() == motif


def test_it_is_put_into_words():
    motif = ifcs.Motif.parse("(a:nurse)-[e]->(:ward)<-[f]-(b:nurse) WHERE abs(e.date - f.date) <= 90")
    assert tie_in_words(motif) == "Two nurses are tied where they share a ward within 90 days of each other."


def test_what_cannot_compare_rows_refuses():
    graph, text = graph_of([("t0", "p0", 1), ("t1", "p0", 2)]), f"{SHARED} WHERE e.date < f.date"
    with pytest.raises(ifcs.InputError, match="a workload cannot compare two edges"):
        ifcs.workload(graph, f"{text} RETURN a, count(*)")
    with pytest.raises(ifcs.InputError, match="compared with another once"):
        ifcs.search(graph, f"{text} AND f.date - e.date < 9")
