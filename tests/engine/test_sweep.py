"""The sweep, in each of its layouts, and the plain route, against brute force."""

import random
from itertools import product
from math import comb, factorial, perm

import pytest

import ifcs
from ifcs.engine import levels, routes
from ifcs.engine.space.candidates import Space
from ifcs.engine.sweep import sweeping as sweep
from ifcs.model.control import Control
from ifcs.options import SearchOptions
from tests.support.generators import dense_case, random_case, star_case, symmetric_case
from tests.support.routes import ROUTES, answer, before_compiling, search


@pytest.fixture(scope="module")
def cases():
    found = [*map(symmetric_case, range(150)), *map(dense_case, range(40))]
    options = (SearchOptions(min_level=random.Random(at).choice([1, 1, 1, 13])) for at in range(len(found)))
    return [(case, each, case.communities(min_level=each.min_level)) for case, each in zip(found, options, strict=True)]


@pytest.mark.parametrize("place", range(4))
def test_each_layout_stopping_anywhere(cases, place, monkeypatch):
    every, swept = levels.layouts, []

    def one_layout(space, symmetry):
        found = list(every(space, symmetry))
        swept.append(bool(found))
        return found[place % len(found) :][:1] if found else []

    monkeypatch.setattr(levels, "layouts", one_layout)
    if place % 3:  # which also brings in the threads
        monkeypatch.setattr(sweep, "FIRST_TRIAL", 20)
        monkeypatch.setattr(sweep, "FULL_TANK", 200)
    for case, options, communities in cases:
        assert answer(case.graph, case.motif, routes.quickest_route, options) == communities, case.motif
    assert sum(swept) > 100


@pytest.mark.parametrize("place", range(4))
def test_a_short_list_is_looked_up_in_a_hubs_row(place, monkeypatch):
    every, rng = levels.layouts, random.Random(0)
    monkeypatch.setattr(levels, "layouts", lambda *given: list(every(*given))[place:][:1])
    terms = {f"p{at}": set(rng.sample(range(200), 150 if at < 2 else 3)) for at in range(60)}
    types = dict.fromkeys(terms, "p") | {f"t{at}": "t" for at in range(200)}
    graph = ifcs.Graph.from_edges(types, [(paper, f"t{at}") for paper in terms for at in terms[paper]])
    motif = ifcs.Motif.parse("(a:p)-->(:t)<--(:p)-->(:t)<--(a)")
    found = {one: sum(perm(len(terms[one] & terms[other]), 2) for other in terms if other != one) for one in terms}
    assert answer(graph, motif, routes.quickest_route) == [{paper: level for paper, level in found.items() if level}]


@pytest.mark.parametrize("is_stopping", [False, True])
def test_one_pass(is_stopping, monkeypatch):
    swept = []
    monkeypatch.setattr(levels, "sweep", lambda *given: swept.append(given) or sweep.sweep(*given))
    if is_stopping:
        monkeypatch.setattr(sweep, "FIRST_TRIAL", 20)
        monkeypatch.setattr(sweep, "FULL_TANK", 50)
    for at, case in enumerate(map(star_case, range(300))):
        options = SearchOptions(min_size=at % 3 + 1, min_level=[1, 1, 1, 3][at % 4])
        expected = [each for each in case.communities(min_level=options.min_level) if len(each) >= options.min_size]
        assert answer(case.graph, case.motif, routes.quickest_route, options) == expected, case.motif
    assert len(swept) > 100


def test_one_pass_counts_only_the_leaves_that_meet_their_conditions():
    types = {"t": "team"} | {f"p{at}": "player" for at in range(20)} | {f"c{at}": "coach" for at in range(20)}
    ages = {name: int(name[1:]) for name in types if name != "t"}
    graph = ifcs.Graph.from_edges(types, product(ages, "t"), attributes={"age": ages})
    text = "(a:player)-->(t:team)<--(b:player), (c:coach)-->(t) WHERE a.age > 2 AND b.age > 2 AND c.age > 0"
    found = answer(graph, ifcs.Motif.parse(text), routes.quickest_route)
    assert found == [{f"p{at}": 16 * 19 for at in range(3, 20)}]


def test_a_condition_on_one_twin_breaks_only_its_symmetry():
    types = {f"p{at}": "p" for at in range(6)} | {f"t{at}": "t" for at in range(5)}
    ages = {f"t{at}": at for at in range(5)}
    graph = ifcs.Graph.from_edges(types, product(list(types)[:6], ages), attributes={"age": ages})
    edges = ", ".join(f"({p}:p)-->({t}:t)" for p in "ab" for t in "xyz")
    motif = ifcs.Motif.parse(f"{edges} WHERE x.age < 2")
    assert answer(graph, motif, routes.quickest_route) == [dict.fromkeys(list(types)[:6], 5 * 2 * 4 * 3)]


@pytest.mark.parametrize("teams", [400, 3000])
def test_levels_past_64_bits(teams):
    """With 400 the copies fit and the levels do not; with 3,000 the sweep must give way to the algebra."""
    types = dict.fromkeys("ab", "p") | {f"t{at}": "t" for at in range(teams)}
    graph = ifcs.Graph.from_edges(types, product("ab", list(types)[2:]))
    motif = ifcs.Motif.parse(", ".join(f"({p}:p)-->(t{at}:t)" for p in "ab" for at in range(8)))
    assert answer(graph, motif, routes.quickest_route) == [dict.fromkeys("ab", comb(teams, 8) * factorial(8))]


def test_the_plain_route(cases):
    for case, options, communities in cases:
        found = search(case.graph, case.motif, ifcs.Route.PLAIN, min_level=options.min_level)
        assert [each.levels for each in found.communities] == communities, case.motif


@pytest.mark.parametrize("route", [routes.quickest_route, *ROUTES])
def test_the_compiled_routes_before_the_pattern_kernels_are(cases, route):
    with before_compiling():
        for case, options, communities in cases[:: 1 if callable(route) else 8]:
            assert answer(case.graph, case.motif, route, options) == communities, case.motif


def test_the_filter_is_the_same_with_and_without_the_compiler(cases):
    def filtered(case):
        space = Space.of(case.graph, case.motif, Control()).filtered(Control()).compacted()
        matrices = (space.between(role, other) for role, others in case.motif.links.items() for other in others)
        return [[*map(list, space.allowed.values())], *([*each.offsets, *each.columns] for each in matrices)]

    for case in [*(case for case, _, _ in cases), *map(random_case, range(100))]:
        with before_compiling():
            plainly = filtered(case)
        assert plainly == filtered(case), case.motif
