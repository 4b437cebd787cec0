import pickle
import re
from math import factorial

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ifcs
from ifcs import Motif, MotifEdge
from tests.support.generators import random_case


def test_every_form_of_vertex_and_edge():
    motif = Motif.parse("(a:author)-->(p:paper)<--(b:author), (a)-[:cites]->(b),\n (p) -- (:`Biological Process`)")
    assert dict(motif.types) == {"a": "author", "p": "paper", "b": "author", "u1": "Biological Process"}
    assert motif.edges == (
        MotifEdge("a", "p"),
        MotifEdge("b", "p"),
        MotifEdge("a", "b", relation="cites"),
        MotifEdge("p", "u1", directed=False),
    )
    assert motif.target == "a"


def test_a_type_may_come_late_and_a_repeated_edge_counts_once():
    assert Motif.parse("(a)--(u1:B), (u1:B)--(a:A), (a)<-[:r]-(:C)") == Motif.parse("(u2:C)-[:r]->(a:A)--(u1:B)", "a")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "column 1: expected '(' to open a vertex, but the text ends"),
        ("(a:A)-[:r]>(b:B)", "column 11: expected '-', but found '>'"),
        ("(a:A)-->(b:B", "column 13: expected ')'"),
        ("(a:A)-->(b)-->(:B)", "column 9: this vertex needs a type"),
        ("(a:A)-->(b:B), (a:C)", "column 16: 'a' has two types, 'A' and 'C'"),
        ("(a:A)-->(a)", "column 6: this edge joins 'a' to itself"),
        ("(a:A)<-->(b:B)", "column 6: write -- for either direction"),
        ("(a:`A)-->(b:B)", "column 4: this backtick needs"),
        ("(a:A)-->(b:B),\n(b) (c:C)", "line 2, column 5: expected an edge"),
        ("(a:A)", "2 to 10 vertices; this one has 1"),
        ("-->".join(["(:A)"] * 11), "2 to 10 vertices; this one has 11"),
        ("(a:A)-->(b:B), (c:C)-->(d:D)", "not connected: no path joins c, d to a"),
    ],
)
def test_bad_text_names_its_cause(text, message):
    with pytest.raises(ifcs.InputError, match=re.escape(message)):
        Motif.parse(text)


def test_an_unknown_target_is_refused():
    with pytest.raises(ifcs.InputError, match=r"target 'z' is not a vertex of the motif. Choose from: a, b"):
        Motif.parse("(a:A)-->(b:B)", target="z")


@given(st.lists(st.text(min_size=1), min_size=4, max_size=4, unique=True))
def test_any_name_survives_printing(names):
    one, other, kind, relation = names
    motif = Motif({one: kind, other: kind}, [MotifEdge(other, one, relation=relation)], other)
    assert Motif.parse(str(motif), other) == motif == pickle.loads(pickle.dumps(motif))


def test_any_shape_survives_printing():
    for seed in range(200):
        motif = random_case(seed).motif
        assert Motif.parse(str(motif), motif.target) == motif


@pytest.mark.parametrize(
    ("text", "factor"),
    [
        ("(a:A)-->(:P)<--(:A)", 1),
        ("(a:A)-->(:P)<--(:A), (a)-->(:P)<--(:A)", 2),
        ("(a:A)-[:x]->(:P), (a)-[:y]->(:P)", 1),
        ("(a:A)--(b:A)--(c:A)--(d:A)--(a)--(c), (b)--(d)", 6),
        (", ".join(["(a:A)-->(:P)"] * 9), factorial(9)),
    ],
)
def test_symmetry(text, factor):
    assert Motif.parse(text).symmetry == factor


def test_motifs_that_differ_only_in_their_edges_hash_apart():
    motifs = [Motif({"a": "T", "b": "T"}, [MotifEdge("a", "b", relation=f"r{at}")]) for at in range(50)]
    assert len(set(map(hash, motifs))) == 50
    assert hash(Motif.parse("(a:T)--(b:T)")) == hash(Motif.parse("(b:T)--(a:T)", "a"))
