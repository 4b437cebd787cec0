"""Each route of the engine, forced, against brute force; and what only large cases can show."""

import gc
import subprocess
import sys
import threading
import weakref
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, pairwise
from math import perm

import numpy as np
import pytest

import ifcs
from ifcs.engine.algebra import programs
from ifcs.engine.backtrack import walk
from ifcs.engine.backtrack import witnesses as members
from ifcs.engine.backtrack.communities import label_communities
from ifcs.engine.backtrack.witnesses import find_witnesses
from ifcs.engine.runtime import workers
from ifcs.engine.space import links
from ifcs.engine.space.candidates import Space
from ifcs.model import control as control_module
from ifcs.model.control import Control
from tests.conftest import ROOT
from tests.support.brute_force import gini
from tests.support.generators import dense_case, hubs, random_case
from tests.support.routes import ROUTES, answer


@pytest.fixture(scope="module")
def cases():
    found = [*map(random_case, range(1000, 1250)), *map(dense_case, range(70))]
    return [(case.graph, case.motif, case.communities()) for case in found]


@pytest.mark.parametrize("route", ROUTES)
def test_each_counting_route(cases, route):
    for graph, motif, communities in cases:
        assert answer(graph, motif, route) == communities, motif


@pytest.mark.parametrize("route", ["enumeration", "three moduli"])
def test_work_can_stop_and_go_on_anywhere(cases, route, monkeypatch):
    monkeypatch.setattr(walk, "FULL_TANK", 7)
    monkeypatch.setattr(programs, "FULL_TANK", 200)
    monkeypatch.setattr(programs, "FUEL_WORTH_THREADS", 100_000)
    monkeypatch.setattr(members, "TARGETS_OF_BLOCK", 2)
    for graph, motif, communities in cases[::3]:
        assert answer(graph, motif, route) == communities, motif


def test_targets_count_as_done_only_once_they_are_searched(monkeypatch):
    shares = []

    def watched(search, blocks, control, share_done):
        control.checkpoint = lambda: shares.append(share_done())
        outcomes = [search(block, threading.Event()) for block in blocks]
        control.checkpoint = lambda: None
        shares.append(share_done())
        return outcomes

    ifcs.engine.prepare_searches(Control())  # the warm-up finds witnesses too
    monkeypatch.setattr(members, "map_blocks", watched)
    motif = ifcs.Motif.parse("(a:hub)-->(:hub)-->(:spoke)-->(a)")
    space = Space.of(ifcs.load("air-routes"), motif, Control()).filtered(Control())
    total = len(space.targets)
    find_witnesses(space, Control())
    assert (shares[0], shares[-1]) == ((0, total), (total, total))


def test_a_filter_that_is_compacted_on_the_way_or_cut_short(cases, monkeypatch):
    monkeypatch.setattr("ifcs.engine.space.candidates.LEAST_WORTH_LEAVING", 0)
    monkeypatch.setattr("ifcs.engine.space.candidates.SHARE_WORTH_LEAVING", 0.14)  # these motifs have at most six roles
    monkeypatch.setattr("ifcs.engine.space.candidates.SHARE_WORTH_A_ROUND", 0.3)
    calls, narrowed = [], Space.narrowed
    monkeypatch.setattr(Space, "narrowed", lambda *given, **how: calls.append(1) or narrowed(*given, **how))
    for graph, motif, communities in cases:
        assert answer(graph, motif, "algebra") == communities, motif
    assert len(calls) > len(cases) + 20


def test_a_graphs_matrices_are_kept_within_a_bound_and_go_with_it(monkeypatch):
    def matrix(text):
        return Space.of(graph, ifcs.Motif.parse(text), Control()).between("a", "b")

    graph = ifcs.Graph.from_edges(dict.fromkeys("xyz", "T"), [("x", "y", {"w": 1}), ("y", "z", {"w": 2})])
    assert matrix("(a:T)-[{w: 1}]->(b:T)") is not matrix("(a:T)-[{w: 1}]->(b:T)")
    kept = weakref.ref(matrix("(a:T)-->(b:T)"))
    assert matrix("(a:T)-->(b:T)-->(:T)") is kept()
    monkeypatch.setattr(links, "MOST_KEPT", 10)
    assert matrix("(a:T)--(b:T)") is not matrix("(a:T)--(b:T)")
    graph = None
    gc.collect()
    assert kept() is None


@pytest.mark.parametrize("trust_witnesses", [True, False])
@pytest.mark.parametrize("fuel_of_edge", [0, 1, 1e9])
def test_members_and_connectivity_without_the_filter(cases, trust_witnesses, fuel_of_edge, monkeypatch):
    monkeypatch.setattr("ifcs.engine.backtrack.communities.FUEL_OF_EDGE", fuel_of_edge)
    for graph, motif, communities in cases:
        space = Space.of(graph, motif, Control())
        witnesses = find_witnesses(space, Control())
        if not trust_witnesses:  # each joins a member only to itself, which leaves every link to the search
            witnesses = replace(witnesses, peers=np.indices(witnesses.peers.shape, np.int32)[0])
        labels = label_communities(space, witnesses, Control())
        found = {}
        for member in np.flatnonzero(witnesses.is_member):
            found.setdefault(labels[member], set()).add(graph.ids[space.vertices[motif.target_type][member]])
        assert sorted(map(sorted, found.values())) == sorted(map(sorted, communities)), motif


WARM_THEN_SEARCH = """
import gc, ifcs
from ifcs.engine import routes
from ifcs.engine.runtime.kernel import Kernel
from tests.support.generators import dense_case, random_case, symmetric_case
from tests.support.routes import ROUTES, answer

def signatures():
    return {each.__qualname__ + each.__module__: len(each.compiled.signatures) for each in kernels}

ifcs.prepare()
kernels = [each for each in gc.get_objects() if type(each) is Kernel]
before = signatures()
assert len(before) > 25 and all(before.values()), before
ifcs.search(ifcs.load("air-routes"), "(a:hub)-->(:hub)-->(:spoke)-->(a)")
for case in [*map(random_case, range(40)), *map(dense_case, range(15)), *map(symmetric_case, range(15))]:
    ifcs.m_graph(ifcs.search(case.graph, case.motif, algorithm="fva", matcher="compiled"))
    for route in (*ROUTES, routes.quickest_route):
        answer(case.graph, case.motif, route)
women, met = ifcs.load("southern-women"), "(:woman)-->(:event)<--(:woman)"
for options in ({}, {"around": "Evelyn Jefferson", "min_level": 2}, {"include": "Flora Price", "cohesion": 0.5}):
    ifcs.fair_groups(women, met, 0.05, **options)
ifcs.shuffle(women)
assert signatures() == before, signatures()
"""


def test_the_warm_up_compiles_every_kernel_and_searches_compile_no_more():
    ran = subprocess.run([sys.executable, "-c", WARM_THEN_SEARCH], cwd=ROOT, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr


@pytest.mark.parametrize("leaves", [6, 9])
def test_a_level_above_64_bits_is_exact(leaves):
    [community] = ifcs.search(hubs(20_000), ", ".join(["(h:hub)-->(:leaf)"] * leaves)).communities
    assert community.levels == {"hub0": perm(20_000, leaves)}


def test_scores_of_huge_levels_are_exact():
    motif = "(h:hub)-->(:centre)<--(:hub), " + ", ".join(["(h)-->(:leaf)"] * 6)
    [community] = ifcs.search(hubs(20_000, 20_001), motif).communities
    assert community.gini == gini([perm(20_000, 6), perm(20_001, 6)]) > 0


def test_scores_that_no_float_tells_apart_do_not_tie():
    from ifcs.engine.scoring import ranked_communities

    graph, big = ifcs.Graph.from_edges(dict.fromkeys("abcdef", "T"), []), 10**30
    found = np.array([big, 3 * big + 1, big, 3 * big, 2 * big, 6 * big], dtype=object)
    ranked = ranked_communities(graph, np.arange(6), np.array([0, 0, 1, 1, 2, 2]), found, Control())
    assert [community.members for community in ranked] == [("c", "d"), ("e", "f"), ("a", "b")]
    assert ranked[0].gini == ranked[1].gini == Fraction(1, 4) < ranked[2].gini


def test_a_deletion_cascades_along_a_long_chain():
    ids = [f"n{at}" for at in range(30_000)]
    graph = ifcs.Graph.from_edges(dict.fromkeys(ids, "T"), [*pairwise(ids), ("n1", "n0")])
    assert [community.members for community in ifcs.search(graph, "(:T)-->(:T)").communities] == [("n0", "n1")]


def clique(size):
    ids = [str(number) for number in range(size)]
    return ifcs.Graph.from_edges(dict.fromkeys(ids, "T"), combinations(ids, 2))


SEVEN_CLIQUE = ", ".join(f"({a}:T)--({b}:T)" for a, b in combinations("abcdefg", 2))


@pytest.mark.parametrize("options", [{}, {"algorithm": "fva-l", "matcher": "compiled"}])
def test_a_hopeless_count_can_be_cancelled(options):
    cancel = threading.Event()

    def cancel_soon(stage, done, total):
        if stage is ifcs.Stage.COUNT and total == 1:
            threading.Timer(0.3, cancel.set).start()

    with pytest.raises(ifcs.SearchCancelled):
        ifcs.search(clique(150), SEVEN_CLIQUE, cancel=cancel, progress=cancel_soon, **options)


@pytest.mark.parametrize("algorithm", ["auto", "baseline"])
def test_a_search_stops_when_memory_runs_out(algorithm, monkeypatch):
    monkeypatch.setattr(control_module, "spare_bytes", lambda: -1)
    with pytest.raises(ifcs.SearchTooLarge, match="memory was running out"):
        ifcs.search(clique(150), SEVEN_CLIQUE, algorithm=algorithm)


def test_blocks_come_back_in_order_and_only_the_caller_tells_progress(monkeypatch):
    monkeypatch.setattr(workers, "THREADS", 3)
    told, together = set(), threading.Barrier(3, timeout=60)
    control = Control(progress=lambda *_: told.add(threading.current_thread()))

    def work(block, _stop):
        together.wait()
        return block, threading.current_thread()

    blocks, threads = zip(*workers.map_blocks(work, range(12), control, lambda: (0, 1)), strict=True)
    assert blocks == tuple(range(12))
    assert told == {threads[0]} == {threading.current_thread()}


def test_a_helpers_fault_stops_the_caller_and_is_raised(monkeypatch):
    monkeypatch.setattr(workers, "THREADS", 2)
    stopped = []

    def work(block, stop):
        if block == 1:
            raise MemoryError
        stopped.append(stop.wait(20))

    with pytest.raises(MemoryError):
        workers.map_blocks(work, range(5), Control())
    assert stopped == [True]
