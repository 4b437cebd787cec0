"""Counting by bags: what the small random cases of test_engine.py do not reach."""

import gc
import random
import weakref
from contextlib import suppress
from itertools import combinations, permutations, product
from math import perm

import networkx as nx
import pytest

import ifcs
from ifcs.engine.algebra import programs
from ifcs.engine.algebra.evaluation import Evaluator
from ifcs.engine.algebra.formula import count_by_algebra
from ifcs.engine.algebra.programs import Program
from ifcs.engine.levels import count_by_enumeration
from ifcs.engine.space.candidates import Space
from ifcs.model.control import Control
from tests.support.generators import dense_case
from tests.support.routes import ROUTES

CYCLIC = [each for each in nx.graph_atlas_g() if len(each) in (5, 6) and nx.is_connected(each) and not nx.is_tree(each)]


def space_of(graph, motif):
    return Space.of(graph, ifcs.Motif.parse(motif) if isinstance(motif, str) else motif, Control())


def untyped(edges):
    edges = [(str(one), str(other)) for one, other in edges]
    return ifcs.Graph.from_edges({vertex: "T" for edge in edges for vertex in edge}, edges)


def undirected(edges):
    return ", ".join(f"(u{one}:T)--(u{other}:T)" for one, other in edges)


def watch(monkeypatch, owner, name):
    """Return a list that gets the arguments of each call."""
    ifcs.engine.prepare_searches(Control())  # the warm-up counts bags too
    calls, function = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *given: calls.append(given) or function(*given))
    return calls


@pytest.mark.parametrize("route", ["any plan", "three moduli", "shortcuts"])
def test_undirected_motifs_whose_symmetries_are_broken(route, monkeypatch):
    """The graph has a hub, in whose row a short list is searched for."""
    rng, counted = random.Random(route), watch(monkeypatch, Evaluator, "count")
    graph = untyped([*nx.gnp_random_graph(11, 0.6, seed=1).edges, *((0, leaf) for leaf in range(1, 30))])
    for shape in rng.sample(CYCLIC, 20):
        space = space_of(graph, ifcs.Motif.parse(undirected(shape.edges), f"u{rng.randrange(len(shape))}"))
        assert ROUTES[route](space, Control()).tolist() == count_by_enumeration(space, Control()).tolist(), space.motif
    assert {1, 2, 6} <= {bag.times for _, bag, _ in counted} and any(bag.is_halved for _, bag, _ in counted)


def test_a_strip_of_triangles_is_counted_a_triangle_at_a_time(monkeypatch):
    counted = watch(monkeypatch, Evaluator, "count")
    space = space_of(
        untyped(combinations(range(30), 2)), undirected([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (2, 4), (3, 4)])
    )
    assert count_by_algebra(space, Control()).tolist() == [perm(29, 4)] * 30
    assert max(len(bag.edges) for _, bag, _ in counted) == 4  # the strip's ends may be one vertex


@pytest.mark.parametrize(("most_indexed", "is_indexed"), [(1e9, True), (1000, False)])
def test_a_triangle_index_is_built_only_if_it_fits(most_indexed, is_indexed, monkeypatch):
    monkeypatch.setattr("ifcs.engine.algebra.planning.MOST_INDEXED", most_indexed)
    monkeypatch.setattr("ifcs.engine.algebra.evaluation.MOST_INDEXED", most_indexed)
    built, network = watch(monkeypatch, Program, "triangles"), nx.barabasi_albert_graph(3000, 12, seed=0)
    space = space_of(untyped(network.edges), undirected([*combinations(range(4), 2), (0, 4), (1, 4), (2, 4)]))
    assert count_by_algebra(space, Control()).tolist() == count_by_enumeration(space, Control()).tolist()
    assert bool(built) == is_indexed


def test_papers_that_share_hubs_are_counted_by_their_pairs_of_terms(monkeypatch):
    counted, papers = watch(monkeypatch, Evaluator, "count"), {f"p{at}": "paper" for at in range(6000)}
    edges = [(paper, term) for at, paper in enumerate(papers) for term in ("x", "y", "z", f"t{at}")]
    graph = ifcs.Graph.from_edges({term: "term" for _, term in edges} | papers, edges)
    motif = ifcs.Motif.parse(", ".join(f"({paper}:paper)-->({term}:term)" for term in "xyz" for paper in "ab"), "x")
    assert count_by_algebra(space_of(graph, motif), Control())[:4].tolist() == [6000 * 5999 * 2] * 3 + [0]
    assert any(matrix.is_shortcut for _, bag, _ in counted for matrix in bag.edges[0].values())


@pytest.mark.parametrize("route", ["algebra", "any plan", "shortcuts"])
@pytest.mark.parametrize("pages", [1 << 9, 1500])
def test_counts_on_edges_past_64_bits(route, pages):
    """A book of eight triangles. With 512 pages, the homomorphisms are a multiple of 2^64."""
    types = dict.fromkeys("abc", "spine") | {f"p{at}": "page" for at in range(pages)}
    graph = ifcs.Graph.from_edges(types, [*permutations("abc", 2), *product("abc", list(types)[3:])])
    motif = "(a:spine)-->(b:spine), " + ", ".join(["(a)-->(:page)<--(b)"] * 8)
    assert ROUTES[route](space_of(graph, motif), Control()).tolist() == [2 * perm(pages, 8)] * 3


def test_each_bag_is_counted_once_and_freed_after_its_last_use(monkeypatch):
    counted = watch(monkeypatch, Evaluator, "count")
    for case in map(dense_case, range(40)):
        count_by_algebra(space_of(case.graph, case.motif), Control())
    assert len({bag for _, bag, _ in counted}) == len(counted) > 300
    assert not any(evaluator.counts for evaluator, _, _ in counted)


def test_a_thread_that_outlives_a_stopped_count_keeps_what_it_reads(monkeypatch):
    """The kernel reaches arrays by their addresses, and a cancelled search does not wait for its threads."""
    ifcs.engine.prepare_searches(Control())
    arrays, runners, address = [], [], programs._address

    def stop(_work, blocks, _control):
        runners.extend(blocks)
        raise ifcs.SearchCancelled

    monkeypatch.setattr(programs, "map_blocks", stop)
    monkeypatch.setattr(
        programs, "_address", lambda array: (array is not None and arrays.append(weakref.ref(array))) or address(array)
    )
    with suppress(ifcs.SearchCancelled):
        count_by_algebra(space_of(untyped(combinations(range(5), 2)), undirected(combinations(range(4), 2))), Control())
    gc.collect()
    assert runners and len(arrays) > 5 and all(each() is not None for each in arrays)
