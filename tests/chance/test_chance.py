"""The test against chance, stability, and their use in `discover`."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from threading import Event

import pytest

import ifcs
from ifcs.analysis.motifs.discovery import _shuffles_needed
from ifcs.model.control import Control
from tests.chance.graphs import SHARED, noise
from tests.support.generators import random_case, star_case


def test_noise_is_seldom_called_real():
    results = [ifcs.search(noise(seed), SHARED, 4) for seed in range(60)]
    chances = [ifcs.against_chance(result, 19, seed) for seed, result in enumerate(results)]
    best = [min(map(chance.p, chance.result.frontier)) for chance in chances]
    assert sum(p <= Fraction(1, 20) for p in best) <= 6
    assert sum(p <= Fraction(1, 2) for p in best) >= 15  # so it does not pass by calling nothing real


@pytest.mark.parametrize("size", [8, 14, 25])
def test_a_planted_ring_is_found(size):
    result = ifcs.search(noise(size, ring=size), SHARED, 2)
    chance = ifcs.against_chance(result)
    assert chance.p(result.community_of("r0")) <= Fraction(1, 20)
    assert chance.p(min(result.fairest, key=lambda each: each.size)) > Fraction(1, 2)


def test_p_goes_by_the_sorted_ranks_of_whole_curves():
    result = ifcs.search(noise(0, ring=3), SHARED, 3)
    ring = result.community_of("r0")
    # The ring's own curve is (0, 1), with ranks (2, 5). The others' are (2, 5), (5, 1), (3, 3) and (4, 5).
    curves = ((0, 1), (0.3, 0.3), (0.1, 0.5), (0.2, 1))
    chance = replace(ifcs.against_chance(result, 1), sizes=(3, 4), curve=(0, 0.4), shuffled_curves=curves)
    assert chance.p(ring) == Fraction(3, 5)


@pytest.mark.parametrize("seed", range(25))
def test_the_real_curve_and_count_are_those_of_the_search(seed):
    case = random_case(seed)
    everything = ifcs.search(case.graph, case.motif, min_level=1 + seed % 2)
    chance = ifcs.against_chance(ifcs.search(case.graph, case.motif, 3, "fva-l", min_level=1 + seed % 2), 2)
    assert chance.instances == sum(sum(each.levels.values()) for each in everything.communities)
    lowest = [min((each.gini for each in everything.communities if each.size >= at), default=1) for at in chance.sizes]
    assert (chance.sizes[0], list(chance.curve)) == (3, [*map(float, lowest)])


def test_a_count_is_called_fixed_only_if_no_shuffle_changes_it():
    kinds = Counter()
    for case in (make(seed) for seed in range(30) for make in (star_case, random_case)):
        chance = ifcs.against_chance(ifcs.search(case.graph, case.motif), 4)
        kinds[chance.is_count_fixed, set(chance.shuffled_instances) == {chance.instances}] += bool(chance.instances)
    assert kinds[True, False] == 0 < min(kinds[True, True], kinds[False, False])


def test_conditions_on_edges_hold_in_the_shuffles():
    edges = [(f"a{at}", f"p{at // 2}", {"late": at < 6}) for at in range(20)]
    graph = ifcs.Graph.from_edges({vertex: vertex[0] for edge in edges for vertex in edge[:2]}, edges)
    chance = ifcs.against_chance(ifcs.search(graph, "(x:a)-[e]->(:p) WHERE e.late = true"), 5)
    assert (chance.instances, chance.shuffled_instances) == (6, (6,) * 5)


def test_a_seed_gives_the_same_on_any_number_of_threads(monkeypatch):
    result = ifcs.search(noise(1), SHARED)

    def both(seed):
        return ifcs.against_chance(result, 9, seed), ifcs.stability(result, result.frontier[-1], trials=9, seed=seed)

    first, other = both(0), both(1)
    monkeypatch.setattr("ifcs.engine.runtime.workers.THREADS", 1)
    assert both(0) == first
    assert (other[0].shuffled_curves, other[1].kept) != (first[0].shuffled_curves, first[1].kept)


@pytest.mark.parametrize("undirected", [False, True])
def test_a_member_stays_as_often_as_its_edge_does(undirected):
    edges = [(f"a{at}", "hall") for at in range(6)] + [("a0", "annex"), ("a1", "annex")]
    types = {author: "author" for author, _ in edges} | {"hall": "paper", "annex": "paper"}
    result = ifcs.search(ifcs.Graph.from_edges(types, edges, undirected=undirected), SHARED.replace(">", ""), 6)
    [community] = result.communities
    steady = ifcs.stability(result, community, drop=0.2, trials=300)
    assert steady.kept["a5"] == pytest.approx(0.8, abs=0.06)
    assert steady.kept["a0"] == pytest.approx(0.8 + 0.2 * 0.8**3, abs=0.05)
    assert steady.overlap == pytest.approx(sum(steady.kept.values()) / 6)
    for drop in (0, 1):
        steady = ifcs.stability(result, community, drop, trials=2)
        assert {*steady.kept.values(), steady.overlap} == {1 - drop}


def test_an_edge_that_the_motif_only_forbids_is_never_dropped():
    edges = [(each, "p", "wrote") for each in "abc"] + [("c", each, "left") for each in "ab"]
    graph = ifcs.Graph.from_edges(dict.fromkeys("abc", "T") | {"p": "P"}, edges)
    motif = ifcs.Motif.parse("(x:T)-[:wrote]->(p:P)<-[:wrote]-(y:T) WHERE NOT (x)-[:left]->(y)")
    trials = ifcs.engine.Trials(graph, motif, 1, 0, Control())
    assert {*trials.thinned(range(30), 0.3, lambda members: tuple(members.vertices))} == {(), (0, 1)}


@pytest.mark.parametrize("stage", [ifcs.Stage.SHUFFLE, ifcs.Stage.DROP])
def test_progress_cancel_and_the_time_limit(stage):
    result, cancel, seen = ifcs.search(noise(0), SHARED), Event(), []

    def run(**options):
        if stage is ifcs.Stage.SHUFFLE:
            return ifcs.against_chance(result, 10**6, **options)
        return ifcs.stability(result, result.fairest[0], trials=10**6, **options)

    def progress(*report):
        seen.append(report)
        if report[0] is stage and report[1] > 3:
            cancel.set()

    with pytest.raises(ifcs.SearchCancelled):
        run(progress=progress, cancel=cancel)
    assert seen[-1][::2] == (stage, 10**6)
    with pytest.raises(ifcs.SearchTimeout, match=stage.heading):
        run(time_limit=0.05)


def test_bad_input_names_the_cause():
    graph = noise(0)
    result = ifcs.search(graph, SHARED)
    own, foreign = result.fairest[0], ifcs.search(noise(0, ring=9), SHARED).community_of("r0")
    for words, call in [
        ("number of shuffles", lambda: ifcs.against_chance(result, 0)),
        ("seed", lambda: ifcs.shuffle(graph, -1)),
        ("time limit", lambda: ifcs.against_chance(result, time_limit="soon")),
        ("result of `search`", lambda: ifcs.against_chance(graph)),
        ("result's communities", lambda: ifcs.against_chance(result, 1).p(foreign)),
        ("result's communities", lambda: ifcs.stability(result, foreign)),
        ("from 0 to 1", lambda: ifcs.stability(result, own, drop=5)),
        ("number of trials", lambda: ifcs.stability(result, own, trials=0.5)),
    ]:
        with pytest.raises(ifcs.InputError, match=words):
            call()


def test_the_motifs_tried_share_five_per_cent_of_false_alarms():
    for tried in (1, 7, 220):
        assert 0.049 < sum(1 / (1 + _shuffles_needed(place, tried)) for place in range(tried)) < 0.05 + 1e-12


def test_discover_tells_a_planted_ring_from_noise():
    def findings(graph, **options):
        return ifcs.discover(graph, "author", max_vertices=4, max_gini=0.1, min_size=3, time_limit=None, **options)

    planted = findings(noise(0, ring=20))
    assert (planted[0].community.size, planted[0].stands_out) == (20, True)
    assert planted[0].shuffles > 19 * 2
    assert {each.stands_out for each in findings(noise(0))} == {False}
    assert {(each.stands_out, each.shuffles) for each in findings(noise(0), against_chance=False)} == {(None, 0)}
