"""Whichever route the estimates favour, and wherever a route gives way to another, the counts are the same."""

from collections import Counter
from math import inf, perm

import pytest

from ifcs import Motif, engine
from ifcs.engine import levels, routes
from ifcs.engine.algebra.formula import Formula
from ifcs.engine.backtrack import walk
from ifcs.engine.sweep import sweeping
from ifcs.model.control import Control
from ifcs.options import SearchOptions
from ifcs.search import run_search
from tests.support.generators import hubs, symmetric_case
from tests.support.random_questions import random_question

PRICES = ("FUEL_TO_FIND_SHAPES", "FUEL_TO_PLAN_SHAPE", "FUEL_OF_ALGEBRA_COST")


@pytest.fixture(scope="module")
def symmetric():
    return [(case, case.graph, case.instances()) for case in map(symmetric_case, range(40))]


@pytest.fixture
def long_sweeps(monkeypatch):
    """Every sweep counts as long, and the algebra as free beside enumeration."""
    engine.prepare_searches(Control())
    for name, fuel in {"FUEL_ALWAYS_WORTH_IT": 0, "FIRST_TRIAL": 20, "FULL_TANK": 200}.items():
        monkeypatch.setattr(sweeping, name, fuel)
    for name in PRICES:
        monkeypatch.setattr(levels, name, 0)
    monkeypatch.setattr(walk, "FULL_TANK", 20)
    monkeypatch.setattr(routes, "FUEL_WORTH_SETTLING", 0)


def checked_route(case, graph, instances):
    result = run_search(graph, case.motif, SearchOptions(), Control())
    found = {member: level for each in result.communities for member, level in each.levels.items()}
    assert found == Counter(instance[case.motif.target] for instance in instances), case.motif
    return result.stats.route


@pytest.mark.parametrize(
    ("witness_fuel", "cost_of_sweep", "route"),
    [(0, inf, "sweep"), (inf, 0, "sweep"), (inf, inf, "algebra"), (1, inf, "algebra")],
)
def test_a_long_sweep_and_its_rivals(symmetric, long_sweeps, witness_fuel, cost_of_sweep, route, monkeypatch):
    monkeypatch.setattr(routes, "WITNESS_FUEL_OF_SWEEP_FUEL", witness_fuel)
    monkeypatch.setattr(levels, "COST_OF_SWEEP_FUEL", cost_of_sweep)
    taken = Counter(checked_route(*each) for each in symmetric)
    assert taken[route] > 15


def test_a_sweep_that_outlasts_its_projection_gives_way(symmetric, long_sweeps, monkeypatch):
    monkeypatch.setattr(sweeping._Runner, "projected", 0)
    monkeypatch.setattr(levels, "COST_OF_SWEEP_FUEL", inf)
    monkeypatch.setattr(routes, "WITNESS_FUEL_OF_SWEEP_FUEL", inf)
    taken = Counter(checked_route(*each) for each in symmetric)
    assert taken["algebra"] > 2 * taken["sweep"]


def test_algebra_that_outlasts_its_estimate_gives_way(symmetric, long_sweeps, monkeypatch):
    monkeypatch.setattr(Formula, "_cost", lambda *_: 1e-9)
    monkeypatch.setattr(levels, "LEAST_OVERRUN", 0)
    monkeypatch.setattr(levels, "COST_OF_SWEEP_FUEL", 1e-6)
    begun, count = [], Formula.levels
    monkeypatch.setattr(Formula, "levels", lambda *given: begun.append(1) or count(*given))
    monkeypatch.setattr(routes, "WITNESS_FUEL_OF_SWEEP_FUEL", inf)
    taken = Counter(checked_route(*each) for each in symmetric)
    assert len(begun) - taken["algebra"] > 15


@pytest.mark.parametrize("by_algebra", [False, True])
def test_counts_in_other_roles_and_without_one_member(symmetric, by_algebra, request, monkeypatch):
    if by_algebra:
        request.getfixturevalue("long_sweeps")
        monkeypatch.setattr(levels, "COST_OF_SWEEP_FUEL", inf)
    asked = [(each, each.graph, each.instances()) for each in map(random_question, range(90))]
    for case, graph, instances in (each for each in [*symmetric, *asked] if each[2]):
        motif, members = case.motif, engine.find_members(graph, case.motif, 1, Control())
        ids, parts = graph.id_array[members.vertices].tolist(), Counter(v for each in instances for v in each.values())
        assert engine.member_vertices(graph, motif, Control()).tolist() == members.vertices.tolist()
        assert members.presence().tolist() == [parts[member] for member in ids], motif
        through = engine.instances_through(graph, motif, members.vertices.tolist(), Control())
        assert through == {graph.index(vertex): parts[vertex] for vertex in parts.keys() - ids}, motif
        held = Counter(instance[motif.target] for instance in instances if ids[0] in instance.values())
        assert members.instances_holding(0) == [held[member] for member in ids], motif


def test_counts_in_other_roles_pass_64_bits():
    graph, motif = hubs(2000), Motif.parse(", ".join(["(h:hub)-->(:leaf)"] * 7))
    through = engine.instances_through(graph, motif, [graph.index("hub0")], Control())
    assert set(through.values()) == {7 * perm(1999, 6)}
