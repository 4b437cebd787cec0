"""A walkthrough of a search that is too large to run whole."""

import pytest

import ifcs
from ifcs.paper.grandiso_matcher import GrandisoMatcher
from ifcs.player import walkthrough
from ifcs.player.excerpt import MOST_WATCHED
from tests.support.clock import run_out_after
from tests.support.generators import random_case

SHARED = "(a:a)-->(p:p)<--(b:a)"


def teams(count, size):
    types = {f"a{number}": "a" for number in range(count * size)} | {f"p{number}": "p" for number in range(count)}
    return ifcs.Graph.from_edges(types, [(f"a{number}", f"p{number // size}") for number in range(count * size)])


@pytest.mark.parametrize(
    ("size", "motif", "cause"),
    [(4_000, SHARED, "1.6 GB of candidates around 4,000 targets"), (400, f"{SHARED}, (p)<--(c:a)", "compiled matcher")],
)
def test_a_hub_is_refused_before_the_papers_algorithm_starts(monkeypatch, size, motif, cause):
    monkeypatch.setattr("ifcs.paper.pipeline.run_pipeline", lambda *_: pytest.fail("it started"))
    with pytest.raises(ifcs.SearchTooLarge, match=cause):
        ifcs.walkthrough(teams(1, size), motif)


@pytest.mark.parametrize("algorithm", ["baseline", "fva", "fva-m", "fva-l"])
def test_on_a_hub_grandiso_lists_in_proportion_to_the_members(monkeypatch, algorithm):
    listed, instances = [], GrandisoMatcher.instances
    monkeypatch.setattr(GrandisoMatcher, "instances", lambda *on: (listed.append(1) or each for each in instances(*on)))
    made = ifcs.walkthrough(teams(1, 100), SHARED, algorithm=algorithm, most_drawn=5)
    assert made.result.stats.instances_listed == 100 + 100 * 99
    assert len(listed) <= 100 + MOST_WATCHED * 99


@pytest.mark.parametrize("algorithm", ["baseline", "fva", "fva-m", "fva-l"])
def test_what_is_watched_changes_no_outcome_and_no_counter(algorithm):
    for case in map(random_case, range(80)):
        told = []
        for watch in (None, []):
            seen = []
            result = ifcs.search(case.graph, case.motif, algorithm=algorithm, observer=seen.append, watch=watch)
            counts = [event for event in seen if isinstance(event, ifcs.events.LevelCounted)]
            told.append((result.communities, result.stats.instances_listed, counts))
        assert told[0] == told[1]


def test_of_many_communities_only_the_one_shown_is_traced():
    made = ifcs.walkthrough(teams(13_000, 2), SHARED, follow="a77")
    assert (made.result.stats.vertices_counted, len(made.result.fairest)) == (2, 13_000)
    assert made.sentences[-2].startswith("13,000 communities tie for fairest")
    assert "those of 2 of 26,000 targets" in made._repr_html_()


@pytest.mark.parametrize(
    "options",
    [{"algorithm": "baseline"}, {"algorithm": "fva-m", "min_level": 2}, {"matcher": "compiled", "min_size": 3}, {}],
)
def test_a_traced_part_gives_its_communities_their_true_levels(monkeypatch, options):
    runs, run = [], walkthrough.run_search

    def kept(*arguments, part=None):
        runs.append((part, run(*arguments, part=part)))
        return runs[-1][1]

    monkeypatch.setattr("ifcs.player.extent.MOST_TARGETS", 0)
    monkeypatch.setattr(walkthrough, "run_search", kept)
    for case in map(random_case, range(60)):
        graph = case.graph
        followed = graph.ids[graph.vertices_of(case.motif.target_type)[0]]
        made = ifcs.walkthrough(graph, case.motif, follow=followed, most_drawn=1, **options)
        truth, traced = ifcs.search(graph, case.motif, **options | {"algorithm": "auto"}), runs[-1][1]
        assert made.result.fairest == truth.fairest
        assert all(each in truth.communities for each in traced.communities)
        assert [each.gini for each in traced.fairest[:1]] == [each.gini for each in truth.fairest[:1]]
    assert sum(part is not None for part, _ in runs) > 10


def test_one_time_limit_covers_every_phase(monkeypatch):
    run_out_after(monkeypatch, walkthrough, "following")
    with pytest.raises(ifcs.SearchTimeout):
        ifcs.walkthrough(teams(2, 2), SHARED, follow="a0", time_limit=60)
