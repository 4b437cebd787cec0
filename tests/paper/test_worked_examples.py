"""Each fact that the paper, or our own examples, state about a run."""

from fractions import Fraction

import pytest

import ifcs
from ifcs import Stage, events
from ifcs.formats.samples import samples


class Trace:
    def __init__(self, name, algorithm, **options):
        self.graph, self.motif, self.events = ifcs.load(name), samples()[name].motif, []
        self.result = ifcs.search(self.graph, self.motif, algorithm=algorithm, observer=self.events.append, **options)

    def of(self, kind, target=None, stage=None):
        found, now = [], None
        for event in self.events:
            now = event.stage if isinstance(event, events.StageStarted) else now
            if isinstance(event, kind) and stage in (None, now):
                found.append(event)
        return [event for event in found if target is None or self.graph.ids[event.target] == target]

    def ids(self, vertices):
        return [self.graph.ids[vertex] for vertex in vertices]

    def targets(self, kind, stage=None):
        return self.ids(event.target for event in self.of(kind, stage=stage))

    def scores(self):
        return [(dict(community.levels), community.gini) for community in self.result.communities]


@pytest.mark.parametrize("algorithm", ["baseline", "fva", "fva-m"])
def test_running_example_deletes_two_authors_and_scores_two_communities(algorithm):
    trace = Trace("running-example", algorithm)
    assert trace.targets(events.TargetDeleted) == ["v6", "v7"]
    scored = [(trace.ids(e.levels), list(e.levels.values()), e.score.value) for e in trace.of(events.CommunityScored)]
    assert scored == [
        (["v8", "v9", "v10"], [2, 2, 2], 0),
        (["v1", "v2", "v3", "v4", "v5"], [12, 2, 2, 2, 2], Fraction(2, 5)),
    ]
    assert [community.members for community in trace.result.fairest] == [("v8", "v9", "v10")]


def test_running_example_prunes_the_larger_community_once_12_and_2_are_known():
    trace = Trace("running-example", "fva-l")
    first, second = trace.of(events.BoundComputed)[-2:]
    assert (first.level, first.paper.value, second.level, second.paper.value) == (12, 0, 2, Fraction(4, 25))
    [pruned] = trace.of(events.CommunityPruned)
    assert (pruned.bound, pruned.best) == (Fraction(4, 25), 0)
    assert trace.ids(pruned.members) == ["v1", "v2", "v3", "v4", "v5"]
    assert trace.ids(pruned.uncounted) == ["v3", "v4", "v5"]
    assert trace.result.stats.vertices_counted == 5
    assert trace.scores() == [({"v8": 2, "v9": 2, "v10": 2}, 0)]


class TestExplorationExample:
    @pytest.fixture
    def trace(self):
        return Trace("exploration-example", "fva")

    def region(self, trace, stage):
        [closed] = trace.of(events.RegionClosed, "v1", stage)
        edges = {frozenset(trace.ids([one, other])) for (_, one), (_, other) in closed.edges}
        return {role: trace.ids(vertices) for role, vertices in closed.candidates.items()}, edges

    def edges(self, text):
        return {frozenset(pair.split("-")) for pair in text.split()}

    def drops(self, trace, stage):
        return [(trace.graph.ids[e.vertex], e.role, e.reason) for e in trace.of(events.CandidateDropped, "v1", stage)]

    def test_order_and_candidates(self, trace):
        assert trace.motif.order == ("u1", "u2", "u3", "u4")
        assert trace.targets(events.TargetPassed) == ["v1", "v2", "v3"]

    def test_forward(self, trace):
        assert self.drops(trace, Stage.FORWARD) == [
            ("v5", "u2", events.TooFewNeighbours("u2", "D", "in", None, needed=1, found=0)),
            ("v9", "u3", events.NoNeighbourIn("u1")),
        ]
        assert self.region(trace, Stage.FORWARD) == (
            {"u1": ["v1"], "u2": ["v6", "v8"], "u3": ["v7"], "u4": ["v13"]},
            self.edges("v1-v6 v1-v8 v6-v7 v8-v7 v1-v7 v13-v7 v13-v8"),
        )

    def test_backward(self, trace):
        assert self.drops(trace, Stage.BACKWARD) == [("v6", "u2", events.NoNeighbourIn("u4"))]
        assert self.region(trace, Stage.BACKWARD) == (
            {"u1": ["v1"], "u2": ["v8"], "u3": ["v7"], "u4": ["v13"]},
            self.edges("v1-v7 v1-v8 v8-v7 v13-v7 v13-v8"),
        )


class TestMessagePassingExample:
    def test_v7_fails_nlf_and_v6_outlives_exploration(self):
        trace = Trace("message-passing-example", "fva-m")
        assert trace.targets(events.TargetDeleted, Stage.NLF) == ["v7"]
        assert trace.targets(events.TargetDeleted) == ["v7", "v6"]
        assert [event.reason for event in trace.of(events.TargetDeleted, "v6", Stage.VERIFY)] == [events.NoInstance()]

    def test_only_v1_and_v4_are_told_and_rechecked(self):
        trace = Trace("message-passing-example", "fva-m")
        assert [trace.ids(event.receivers) for event in trace.of(events.MessagesSent, "v6")] == [["v1", "v4"]]
        assert [trace.ids(event.due) for event in trace.of(events.RoundStarted)][1:] == [["v1", "v4"]]
        assert (trace.result.stats.existence_checks, trace.result.stats.messages) == (11, 2)

    def test_the_baseline_rechecks_everyone(self):
        trace = Trace("message-passing-example", "baseline")
        assert trace.ids(trace.of(events.RoundStarted)[-1].due) == ["v1", "v2", "v3", "v4", "v5", "v8", "v9", "v10"]
        assert trace.result.stats.existence_checks == 10 + 9 + 8


class TestHiddenFairest:
    def test_scores(self):
        assert Trace("hidden-fairest", "fva-m").scores() == [
            ({"c": 2, "d": 2}, 0),
            ({"f": 2, "g": 4, "h": 2}, Fraction(1, 6)),
            ({"a": 32, "b": 2, "e": 30}, Fraction(5, 16)),
        ]

    def test_a_false_edge_joins_two_communities_in_one_component(self):
        trace = Trace("hidden-fairest", "fva-l")
        assert [trace.ids(e.vertices) for e in trace.of(events.ComponentOpened)] == [list("fgh"), list("abcde")]
        assert [trace.ids(e.false_neighbours) for e in trace.of(events.LevelCounted, "b")] == [["c"]]

    def test_the_search_goes_on_after_pruning_and_finds_the_fairest(self):
        trace = Trace("hidden-fairest", "fva-l")
        first, pruned, last = trace.of(events.CommunityScored | events.CommunityPruned)
        assert (trace.ids(first.levels), first.score.value) == (list("fgh"), Fraction(1, 6))
        assert (trace.ids(pruned.members), pruned.best) == (list("abe"), Fraction(1, 6))
        assert (trace.ids(last.levels), last.score.value) == (list("cd"), 0)
        assert trace.result.fairest[0].members == ("c", "d")


def test_an_edge_from_a_marked_vertex_that_was_never_counted_still_condemns():
    # Only c's own instances show that the even-looking pair {x, y} belongs to the pruned community.
    pairs = "pq qp ab ac ad ba ca cx da xy yx"
    graph = ifcs.Graph.from_edges(dict.fromkeys("pqabcdxy", "T"), [tuple(pair) for pair in pairs.split()])
    seen = []
    result = ifcs.search(graph, "(s:T)-->(t:T)", algorithm="fva-l", observer=seen.append)
    assert [community.members for community in result.communities] == [("p", "q")]
    [tie] = [event for event in seen if isinstance(event, events.TiedToPruned)]
    assert (graph.ids[tie.marked], graph.ids[tie.target]) == ("c", "x")
