"""Cypher as people paste it."""

import random
import re
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ifcs
from ifcs import Motif
from ifcs.drawing.layout import sketch_of
from ifcs.motif import conditions
from tests.support.random_questions import random_question

TIDY = "(a:P)-[s:x|y]->(t:T)<--(b:P) WHERE a.bats = 'L' AND t.year >= -5 AND s.games <> 50 AND NOT (a)--(b) RETURN b"


@pytest.mark.parametrize(
    "text",
    [
        TIDY,
        """// left-handers
        match (a:P {bats: "L"})-[s:x|:y]->(t:T) /* and a teammate */
        MATCH (t)<-[]-(b:P)
        where -5 <= t.year and (s.games != 50 AND not ((b)--(a))) AND a <> b
        Return distinct b;""",
        "(a:P {bats: ‘L’})–[s:y|x]→(t:T)←(b:P)\u00a0WHERE t.year ≥ −5 AND s.games ≠ 50 AND NOT (a)—(b) RETURN b",
        "(a:P {bats: “L”})-[s:x|y]–>(t:T)<-(b:P) WHERE t.year>=-5 AND s.games<>50 AND NOT(a)-(b) RETURN `b`",
    ],
)
def test_spellings_of_one_motif(text):
    assert Motif.parse(text) == Motif.parse(TIDY)
    assert str(Motif.parse(TIDY)) == TIDY


def test_a_given_target_outranks_return_and_survives_printing():
    assert Motif.parse(TIDY, "t").target == "t"
    assert str(Motif.parse("(a:A)-->(b:B)", "b")) == "(a:A)-->(b:B) RETURN b"
    assert str(Motif.parse("(a:A)-->(b:B)", "a")) == "(a:A)-->(b:B)"
    assert str(Motif.parse("MATCH (a:A)-->(b:B) RETURN b")) == "(a:A)-->(b:B) RETURN b"


@pytest.mark.parametrize(
    ("written", "value"),
    [
        ("'O''Neil'", "O'Neil"),
        (r"'a\'b\\\u00e9\n'", "a'b\\é\n"),
        ("‘O’Neil’", "O’Neil"),
        ("'a // b'", "a // b"),
        ("''", ""),
        ("1e3", 1000.0),
        (".5", 0.5),
        ("9007199254740993", 2**53 + 1),
        ("FALSE", False),
        ('DATE("2020-01-31")', date(2020, 1, 31)),
    ],
)
def test_values(written, value):
    [found] = Motif.parse(f"(a {{x: {written}}})--(b)").conditions["a"][0].values
    assert (found, type(found)) == (value, type(value))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(a)-[*1..3]->(b)", "column 6: paths of variable length"),
        ("(a)-->{1,3}(b)", "column 7: paths of variable length"),
        ("(a:A:B)-->(b)", "column 5: several labels"),
        ("(a)-->(b) OPTIONAL MATCH (b)-->(c)", "column 11: OPTIONAL MATCH is not supported"),
        ("CREATE (a)-->(b)", "column 1: CREATE is not supported"),
        ("MATCH p = (a)-->(b)", "column 7: named and shortest paths"),
        ("(a)-->(b) RETURN a LIMIT 5", "column 20: LIMIT is not supported"),
        ("(a)-->(b) RETURN a, b", "column 18: RETURN names one vertex"),
        ("(a)-->(b) RETURN c", "column 18: no vertex is named 'c'"),
        ("(a)-->(b) WHERE toLower(a.x) = 'y'", "column 17: toLower is not supported"),
        ("(a)-->(b) WHERE NOT EXISTS { (b)-->(a) }", "column 21: EXISTS is not supported"),
        ("(a)-->(b) WHERE a.x =~ 'y.*'", "column 21: regular expressions"),
        ("(a)-->(b) WHERE a.x + 1 > b.x", "column 21: arithmetic"),
        ("(a)-->(b) WHERE a.x = $x", "column 23: parameters"),
        ("(a)-->(b) WHERE a.x = null", "column 23: nothing equals null"),
        ("(a)-->(b) WHERE a.x - 1 > b.x", "column 21: arithmetic"),
        ("(a)-->(b) WHERE abs(a.x) > 1", "column 24: arithmetic"),
        ("(a)-->(b) WHERE a.x - b.x > b.y", "column 17: a difference can be compared only with a number"),
        ("(a)-->(b) WHERE a.x = red", "column 23: 'red' alone cannot be compared"),
        ("(a)-->(b) WHERE a.x = 1 OR b.x = 1", "column 28: OR can span only tests of one vertex or one edge"),
        ("(a)-->(b) WHERE a.x = 1 XOR a.y = 1", "column 25: XOR"),
        ("(a)-->(b) WHERE a.x BETWEEN 1 AND 2", "column 21: BETWEEN is not Cypher"),
        ("(a)-[e]->(b) WHERE e.x = a.x", "column 20: comparing an edge with"),
        ("(a)-->(b) WHERE (b)-->(a)", "column 17: an edge in WHERE needs NOT"),
        ("(a)-->(b) WHERE NOT (b)-->()", "column 27: a forbidden edge joins two vertices that the pattern has named"),
        ("(a)-->(b), (c) WHERE NOT (b)-->(c)", "A forbidden edge does not connect"),
        ("(a)-->(b) WHERE a.x = date('31/01/2020')", "column 23: a date is written as year, month and day"),
        ("(a)-->(b) WHERE a.x IN [1, 'a']", "column 28: the values of a list must be of one kind"),
        ("(a)-->(b) WHERE a.x = 'y", "column 23: this quote is never closed"),
        ("(a)-->(b) WHERE a.x = 1e999", "column 23: this number is too large"),
        ("(a)-->(b) WHERE " + "NOT (" * 17 + "a.x" + ")" * 17, "nested deeper than the limit of 32"),
        ("(a)-->(b)" + " " * 100_000, "longer than the limit of 100,000 characters"),
    ],
    ids=lambda text: text[:40],
)
def test_cypher_that_we_lack_is_refused_by_name(text, message):
    with pytest.raises(ifcs.InputError, match=re.escape(message)):
        Motif.parse(text)


NAMES = st.text(min_size=1) | st.sampled_from(
    ["not", "NULL", "true", "1", "1e5", "date", "case", "in", "exists", "distinct"]
)
VALUES = st.text() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | st.dates() | st.booleans()


@given(st.lists(NAMES, min_size=3, max_size=3, unique=True), NAMES, VALUES)
def test_any_name_and_value_survives_printing_and_drawing(names, attribute, value):
    one, other, edge = names
    asked = (conditions.Not(conditions.Test(attribute, "<", (value,))), conditions.Versus(attribute, "=", attribute))
    motif = Motif(
        {one: "T", other: "T"},
        [ifcs.MotifEdge(one, other, conditions=asked, name=edge)],
        other,
        conditions={one: asked},
        comparisons=[conditions.Comparison(one, attribute, "<>", other, attribute)],
    )
    assert Motif.parse(str(motif)) == sketch_of(motif.pattern, other).motif() == motif


def test_mutated_text_gives_a_motif_or_an_input_error():
    rng, parsed = random.Random(0), 0
    signs = [
        *"()[]{}<>-=.,:;|*'\"`\\$ \n\0‘’“”—→0²٣",
        "NOT ",
        " OR ",
        "//",
        "/*",
        "date(",
        " IN ",
        "null",
        "\\u",
        "\ud800",
    ]
    for seed in range(150):
        question = random_question(seed)
        graph, words = question.graph, re.findall(r"\w+|\W", question.text)
        for _ in range(20):
            changed = list(words)
            for _ in range(rng.randint(1, 3)):
                at = rng.randrange(len(changed))
                changed[at : at + rng.choice([0, 1, 1, 3])] = rng.choice([[], [rng.choice(signs)], [rng.choice(words)]])
            try:
                motif = Motif.parse("".join(changed))
                assert Motif.parse(str(motif)) == motif
                parsed += 1
                ifcs.search(graph, motif)
            except ifcs.InputError:
                pass
    assert parsed > 50


@pytest.mark.parametrize(("players", "teams", "lacking"), [(3, 3, 0), (3, 3, 1), (2, 4, 0), (5, 5, 0)])
def test_a_typed_biclique_is_drawn_as_two_rows(players, teams, lacking):
    edges = [f"(p{player}:P)-->(t{team}:T)" for player in range(players) for team in range(teams)]
    motif = Motif.parse(", ".join(edges[: len(edges) - lacking]))
    vertices = sketch_of(motif.pattern, motif.target).vertices
    top, bottom = ({each.y for each in vertices if each.type == name} for name in "PT")
    assert len(top) == len(bottom) == 1
    assert min(top) < min(bottom)
    assert len({(each.x, each.y) for each in vertices}) == players + teams
