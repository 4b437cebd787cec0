from collections import Counter
from functools import cache

import pytest

import ifcs
from ifcs import events
from tests.support.brute_force import gini
from tests.support.generators import random_case
from tests.support.routes import OPTIONS, search

SEEDS = range(400)


@cache
def solved(seed):
    case = random_case(seed)
    return case, case.graph, case.communities()


def trace(seed, algorithm, **options):
    case, graph, _ = solved(seed)
    seen = []
    return seen, ifcs.search(graph, case.motif, algorithm=algorithm, observer=seen.append, **options)


@pytest.mark.parametrize("min_size", [1, 3])
@pytest.mark.parametrize("options", OPTIONS, ids=lambda options: "-".join(options.values()))
def test_every_algorithm_gives_the_defined_answer_in_order(options, min_size):
    routes = Counter()
    for seed in SEEDS:
        case, graph, communities = solved(seed)
        wanted = [levels for levels in communities if len(levels) >= min_size]
        result = search(graph, case.motif, min_size=min_size, **options)
        routes[result.stats.route] += 1
        found = [dict(community.levels) for community in result.communities]
        best = [levels for levels in wanted if gini(levels.values()) == gini(wanted[0].values())]
        assert [dict(community.levels) for community in result.fairest] == best, seed
        assert found == ([c for c in wanted if c in found] if options["algorithm"] == "fva-l" else wanted), seed
        assert all(community.gini == gini(community.levels.values()) for community in result.communities), seed
        assert (result.emptied_by is None) == bool(wanted), seed
    assert routes[options.get("route")] > 15
    assert options.get("route") is ifcs.Route.SWEEP or routes.keys() == {None, options.get("route")}


def test_no_filter_drops_a_member_or_a_vertex_of_its_instances():
    for seed in SEEDS:
        case, graph, _ = solved(seed)
        used = {(i[case.motif.target], role, vertex) for i in case.instances() for role, vertex in i.items()}
        members = {target for target, _, _ in used}
        for event in trace(seed, "fva-m")[0]:
            if isinstance(event, events.TargetDeleted):
                assert graph.ids[event.target] not in members, seed
            if isinstance(event, events.CandidateDropped):
                assert (graph.ids[event.target], event.role, graph.ids[event.vertex]) not in used, seed


def test_no_bound_exceeds_the_true_score():
    compared = 0
    for seed in SEEDS:
        _, graph, communities = solved(seed)
        score = {member: gini(levels.values()) for levels in communities for member in levels}
        condemned = set()
        for event in trace(seed, "fva-l")[0]:
            if isinstance(event, events.CommunityPruned | events.TiedToPruned):
                condemned.update(graph.ids[member] for member in event.members)
            if isinstance(event, events.BoundComputed):
                member = graph.ids[event.target]
                # A bound speaks for communities with no marked member; the others are lost already.
                if condemned.isdisjoint(next(levels for levels in communities if member in levels)):
                    assert event.paper.value <= event.tight.value <= score[member], seed
                    compared += 1
        assert all(score[member] > min(score.values()) for member in condemned), seed
    assert compared > 500


def test_the_random_cases_reach_every_kind_of_event_and_reason():
    seen = [event for seed in SEEDS for event in trace(seed, "fva-l", min_size=1 + seed % 3)[0]]
    kinds = {kind for kind in events.Event.__subclasses__() if kind.__module__ == events.__name__}
    assert {type(event) for event in seen} == kinds
    reasons = {type(event.reason) for event in seen if hasattr(event, "reason")}
    beyond_the_paper = {events.FailedCondition, events.TooFewInstances}
    assert reasons == {*events.DropReason.__args__, *events.DeleteReason.__args__} - beyond_the_paper


def test_an_observer_changes_neither_the_answer_nor_the_work():
    for seed in SEEDS[:100]:
        case, graph, _ = solved(seed)
        plain, observed = ifcs.search(graph, case.motif, algorithm="fva-l"), trace(seed, "fva-l")[1]
        assert observed == plain
        assert observed.stats.instances_listed == plain.stats.instances_listed


def test_each_stage_saves_the_work_that_it_claims():
    def total(algorithm, counter, **options):
        cases = map(solved, SEEDS)
        return sum(getattr(ifcs.search(g, c.motif, 1, algorithm, **options).stats, counter) for c, g, _ in cases)

    assert total("baseline", "existence_checks") > total("fva", "existence_checks") > total("fva-m", "existence_checks")
    for counter in ("vertices_counted", "instances_listed"):
        assert total("fva-m", counter) > total("fva-l", counter) > total("fva-l", counter, bound="tight")
