import pickle
import random
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations
from threading import Event
from types import SimpleNamespace

import networkx as nx
import pytest

import ifcs
from ifcs import engine
from ifcs.analysis.community import ties
from ifcs.model.control import Control
from ifcs.motif.motif import motif_for
from ifcs.teams.searchers import exhaustive, finder, heuristic, pools, teams
from ifcs.teams.traps import traps
from tests.support.brute_force import Case
from tests.support.generators import random_case
from tests.support.routes import before_compiling

MOTIFS = [
    "(a:T)-->(:P)<--(b:T)",
    "(a:T)--(b:T)",
    "(a:T)-->(b:T)",
    "(b:T)<--(a:T)-->(c:T)",
    "(a:T)-->(b:T)--(c:T)",
    "(a:T)-->(p:P)<--(b:T), (p)<--(c:T)",
]
WORK = "(x:T) RETURN x, sum(x.load)"
CONDITIONS = {
    "load >= 1": lambda load: load >= 1,
    "NOT load > 0.2": lambda load: load <= 0.2,
    "load IN [0.3, 2] OR load = 0": lambda load: load in (0, 0.3, 2),
}
GAMES = "(a:player)-[s]->(:team) RETURN a, sum(s.games)"
TEAMMATES = "(a:player)-->(:team)<--(b:player)"


class Everything:
    """Every group of a small random graph, from the definitions alone."""

    def __init__(self, seed):
        rng = random.Random(seed)
        self.people, self.motif = [f"t{at}" for at in range(rng.randint(7, 10))], MOTIFS[seed % len(MOTIFS)]
        types = dict.fromkeys(self.people, "T") | {f"p{at}": "P" for at in range(6)}
        density = rng.choice([0.2, 0.3, 0.45])
        edges = [(one, other) for one in self.people for other in types if one != other and rng.random() < density]
        self.loads = {each: rng.choice([0, 0.1, 0.2, 0.3, 1, 1, 2]) for each in self.people if rng.random() < 0.9}
        self.graph = ifcs.Graph.from_edges(types, edges, attributes={"load": self.loads})
        case = Case(types, [(*edge, None) for edge in edges], ifcs.Motif.parse(self.motif))
        self.instances = Counter(
            (each[case.motif.target], frozenset(each.values()) & set(self.people)) for each in case.all_instances()
        )
        subsets = (set(each) for size in range(2, len(self.people) + 1) for each in combinations(self.people, size))
        self.groups = [*filter(None, map(self.group_of, subsets))]

    def group_of(self, members):
        levels, held = Counter(), Counter()
        for (target, inside), count in self.instances.items():
            if inside <= members:
                levels[target] += count
                held.update({(target, other): count for other in inside - {target}})
        strengths = {frozenset(pair): max(count, held[pair[::-1]]) for pair, count in held.items()}
        is_one = levels.keys() == members and nx.is_connected(nx.Graph(map(tuple, strengths)))
        return is_one and (dict(levels), strengths)

    def allowed(
        self,
        max_gini,
        cohesion,
        min_size,
        max_size,
        min_level,
        min_tie,
        include,
        exclude,
        workload,
        min_workload,
        at_least,
        at_most,
        prefer,
    ):
        for levels, strengths in self.groups:
            loads = [Fraction(str(self.loads.get(each, 0))) for each in levels] if workload else levels.values()
            fewest = min(sum(each in pair and count >= min_tie for pair, count in strengths.items()) for each in levels)
            if (
                min_size <= len(levels) <= (max_size or 99)
                and set(include) <= levels.keys() - set(exclude) == levels.keys()
                and min(levels.values()) >= min_level
                and fewest >= Fraction(str(cohesion)) * (len(levels) - 1)
                and min(loads) >= Fraction(str(min_workload or 0))
                and (
                    min_workload is not None
                    or all(load or each in include for each, load in zip(levels, loads, strict=True))
                )
                and ifcs.gini(loads) <= Fraction(str(max_gini))
                and all(self.counted(text, levels) >= count for text, count in at_least.items())
                and all(self.counted(text, levels) <= count for text, count in at_most.items())
            ):
                yield levels, strengths

    def counted(self, text, members):
        return sum(each in self.loads and CONDITIONS[text](self.loads[each]) for each in members)

    def score(self, levels, workload):
        return ifcs.gini([Fraction(str(self.loads.get(each, 0))) for each in levels] if workload else levels.values())

    def merit(self, levels, asked):
        fairness = -self.score(levels, asked["workload"]) if asked["prefer"] == "fair" else 0
        return len(levels), fairness, sum(levels.values())


everything = cache(Everything)


def questions():
    for seed in range(240):
        rng, case = random.Random(seed), everything(seed % 30)
        named, workload = rng.sample(case.people, 3), rng.choice([None, WORK])
        yield case, {
            "max_gini": rng.choice([0, 0.1, 0.2, 0.3, 0.5]),
            "cohesion": rng.choice([0.3, 0.5, 0.75, 1] + [0] * 2 * bool(workload)),
            "min_size": rng.choice([2, 3, 4]),
            "max_size": rng.choice([None, 4, 6]),
            "min_level": rng.choice([1, 1, 1, 3]),
            "min_tie": rng.choice([1, 1, 2, 3]),
            "include": named[: rng.choice([0, 0, 1, 1, 2])],
            "exclude": named[2:] * rng.choice([0, 1]),
            "workload": workload,
            "min_workload": rng.choice([None, 0, 0.2]) if workload else 0,
            "at_least": {text: rng.choice([1, 2, 3]) for text in rng.sample([*CONDITIONS], rng.choice([0, 0, 1, 2]))},
            "at_most": {text: rng.choice([0, 1, 2]) for text in rng.sample([*CONDITIONS], rng.choice([0, 0, 1]))},
            "prefer": rng.choice(["active", "fair"]),
        }  # fmt: skip


def test_teams_are_the_best_of_all_subsets():
    outcomes = Counter()
    for case, asked in questions():
        found, allowed = ifcs.fair_groups(case.graph, case.motif, top=3, **asked), list(case.allowed(**asked))
        merits = sorted((case.merit(levels, asked) for levels, _ in allowed), reverse=True)
        assert found.is_proved
        listed = 3 if asked["include"] else 1
        assert [case.merit(each.levels, asked) for each in found[:listed]] == merits[:listed], (case.motif, asked)
        points = {
            (case.score(each, asked["workload"]), sum(each.values()))
            for each, _ in allowed
            if len(each) == merits[0][0]
        }
        unbeaten = [one for one in points if not any(two[0] <= one[0] and two[1] >= one[1] for two in points - {one})]
        assert [(each.score, sum(each.levels.values())) for each in found.trade_off] == sorted(unbeaten)
        assert not found or found.trade_off[0 if asked["prefer"] == "fair" else -1] == found[0]
        outcomes["trade-off"] += len(unbeaten) > 1
        for team in (*found, *found.trade_off):
            assert (team.levels, {frozenset(pair): count for pair, count in team.ties.items()}) in allowed
            assert (team.pairs_met, team.diameter) == (len(team.ties), nx.diameter(nx.Graph(list(team.ties))))
        assert len({each.members for each in found}) == len(found)
        assert asked["include"] or len({one for each in found for one in each.members}) == sum(
            each.size for each in found
        )
        for way in found.relaxations:
            assert way.group.levels in [levels for levels, _ in case.allowed(**asked | {way.option: way.value})]
        outcomes.update([bool(found), *(way.option for way in found.relaxations)])
    assert min(outcomes[each] for each in (True, False)) > 40
    assert outcomes.keys() >= {"min_size", "max_gini", "cohesion", "min_tie", "include", "exclude", "min_level"}
    assert min(outcomes[each] for each in ("at_least", "at_most", "trade-off")) > 5


def test_the_gini_to_relax_to_is_the_lowest_that_gives_a_team():
    checked = 0
    for case, asked in questions():
        if asked["max_size"] and not any(case.allowed(**asked)) and any(case.allowed(**asked | {"max_gini": 1})):
            ways = {way.option: way.value for way in ifcs.fair_groups(case.graph, case.motif, **asked).relaxations}
            assert not any(case.allowed(**asked | {"max_gini": round(ways["max_gini"] - 0.01, 2)}))
            checked += 1
    assert checked > 10


def test_local_search_alone_finds_the_best_and_does_not_claim_a_proof(monkeypatch):
    monkeypatch.setattr(teams, "ROUNDS", [(0, 2e5, 2, 12)] * 2)
    monkeypatch.setattr(teams, "SMALL_POOL", 0)
    best = unproved = asked_in_all = 0
    for case, asked in questions():
        if allowed := [levels for levels, _ in case.allowed(**asked)]:
            found = ifcs.fair_groups(case.graph, case.motif, top=1, **asked)
            assert all(each.levels in allowed for each in found)
            best += bool(found) and case.merit(found[0].levels, asked) == max(
                case.merit(each, asked) for each in allowed
            )
            unproved, asked_in_all = unproved + (not found.is_proved), asked_in_all + 1
    assert min(best, unproved) > 0.9 * asked_in_all


def test_annealing_obeys_workloads_and_everyone_who_must_be_in(monkeypatch):
    monkeypatch.setattr(finder, "LARGEST_LOOSE_TEAM", 0)
    monkeypatch.setattr(exhaustive, "MOST_MEMBERS", 0)
    monkeypatch.setattr(heuristic, "WORK_FOR_EACH_MEMBER", 20_000)
    outcomes = Counter()
    for case, asked in questions():
        allowed = [levels for levels, _ in case.allowed(**asked | {"cohesion": 0})]
        if asked["workload"] and allowed:
            found = ifcs.fair_groups(case.graph, case.motif, top=1, **asked | {"cohesion": 0})
            assert all(each.levels in allowed for each in found)
            outcomes[bool(found) and found[0].size == max(map(len, allowed))] += 1
    assert outcomes[True] > 9 * outcomes[False] + 20


def test_a_pool_that_was_cut_short_proves_nothing(monkeypatch):
    women, motif = ifcs.load("southern-women"), "(:woman)-->(:event)<--(:woman)"
    assert ifcs.fair_groups(women, motif, 0.1, cohesion=1, top=1).is_proved
    monkeypatch.setattr(pools, "MOST_PAIRS", 50)
    cut = ifcs.fair_groups(women, motif, 0.1, cohesion=1, top=1)
    assert (cut.is_proved, cut[0].diameter) == (False, 1)
    assert "not proved" in cut.notes[0]


def test_a_looser_limit_gives_no_worse_a_team_in_a_dense_pool():
    graph = ifcs.load("baseball").only("(t:team) WHERE 1998 <= t.year <= 2000 AND t.league = 'AL'")
    asked = {"max_gini": 0.1, "cohesion": 0.9, "max_size": 10, "top": 1, "workload": GAMES}
    merits = []
    for looser in ({}, {"max_size": 25}, {"max_gini": 0.2}, {"cohesion": 0.1, "max_size": None}):
        asked |= looser
        [team] = ifcs.fair_groups(graph, TEAMMATES, **asked)
        merits.append((team.size, sum(team.levels.values())))
    assert merits == sorted(merits)
    assert merits[-1][0] > 50


def test_a_remedy_shows_the_team_that_it_leads_to():
    checked = 0
    for case, asked in list(questions())[:40]:
        for way in ifcs.fair_groups(case.graph, case.motif, **asked).relaxations:
            assert way.group == ifcs.fair_groups(case.graph, case.motif, **asked | {way.option: way.value})[0]
            checked += 1
    assert checked > 15


def test_pairs_are_weighed_alike_by_counting_and_by_listing(monkeypatch):
    for seed in range(6):
        graph = everything(seed).graph
        for text in (*MOTIFS[:3], "(a:T)-->(:P)<--(b:T)-->(:P), (a)--(b) WHERE b.load > 0"):
            members = engine.find_members(graph, motif_for(graph, text), 1, Control())
            if len(members) > 2:
                listed = ties.ties_in(members.hypergraph(), graph), members.levels.tolist()
                monkeypatch.setattr("ifcs.engine.subsets.COST_OF_COUNT", -(10**9))
                counted = members.pair_weights(1000)
                assert (ties.ties_in(counted, graph), counted.levels()) == listed


def test_ties_are_weighed_alike_without_listing_instances(monkeypatch):
    for case, asked in list(questions())[:40]:
        for team in ifcs.fair_groups(case.graph, case.motif, **asked):
            listed = team.ties
            with monkeypatch.context() as patch:
                patch.setattr(ties, "MOST_INSTANCES_LISTED", 0)
                assert ties.ties_of(case.graph, team.motif, team, Control()) == listed


def test_the_best_so_far_is_reported_and_cancel_stops_the_search():
    cancel, seen = Event(), []

    def keep(groups):
        seen.append(groups[0])
        cancel.set()

    with pytest.raises(ifcs.SearchCancelled):
        asked = {"cohesion": 0.5, "include": "Rickey Henderson", "max_size": 12}
        ifcs.fair_groups(ifcs.load("baseball"), TEAMMATES, 0.1, cancel=cancel, on_improvement=keep, **asked)
    assert "henderi01" in seen[0].members


def test_a_group_is_still_a_community():
    graph, motif = ifcs.load("running-example"), "(:author)-->(:paper)<--(:author)"
    groups = ifcs.fair_groups(graph, motif, 0, min_size=3)
    assert groups[1] in ifcs.search(graph, motif).communities
    again = pickle.loads(pickle.dumps(groups))
    assert (again, again.is_proved, again[1].ties) == (groups, True, groups[1].ties)


def test_people_with_no_work_are_left_out_unless_they_are_asked_for():
    loads = {"x": 9, "y": 10, "z": 30}
    edges = [(each, "file") for each in "abcdxyz"]
    graph = ifcs.Graph.from_edges(dict.fromkeys("abcdxyz", "T") | {"file": "P"}, edges, attributes={"load": loads})

    def found(max_gini=0.1, **more):
        return ifcs.fair_groups(graph, MOTIFS[0], max_gini, workload=WORK, **more)

    assert found()[0].members == ("x", "y")
    assert found(min_workload=0)[0].members == ("a", "b", "c", "d")
    assert found(1, include="a")[0].members == ("a", "x", "y", "z")
    ways = found(min_size=3, min_workload=5).relaxations
    assert ways
    assert all(min(way.group.workloads.values()) for way in ways)


def test_an_idle_team_a_passenger_and_a_hub_are_named():
    loads = {"a": 1, "b": 1, "c": 1, "x": 150, "y": 150, "z": 150, "w": 10}
    edges = [*((each, "changelog") for each in "abc"), *((each, file) for each in "xyzw" for file in ("f", "g"))]
    types = dict.fromkeys(loads, "T") | dict.fromkeys(["changelog", "f", "g"], "P")
    graph = ifcs.Graph.from_edges(types, edges, attributes={"load": loads})
    found = ifcs.fair_groups(graph, MOTIFS[0], 0.3, cohesion=1, workload=WORK)
    busy, idle = ([(trap.sentence, trap.hub) for trap in traps(found.problem, each, str, Control())] for each in found)
    assert busy == [("w has only 10 beside the others’ 150 or so.", None)]
    assert idle == [
        ("These are equal in doing the least that anyone does. Ask for a least workload.", None),
        ("All of what ties them comes from changelog.", "changelog"),
    ]


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({"cohesion": 1.5}, "The cohesion must be a number from 0 to 1, not 1.5"),
        ({"min_workload": 2}, "A least workload needs a workload"),
        ({"min_workload": -1, "workload": WORK}, "The least workload must be a number, 0 or more"),
        ({"workload": "(p:P) RETURN p, count(*)"}, "This workload is of"),
        ({"include": ["t1"], "exclude": "t1"}, "t1 cannot be both in the group and left out"),
        ({"include": ["t1", "t2", "t3"], "max_size": 2}, "so its maximum size cannot be 2"),
        ({"exclude": ["p1"]}, "p1 is a P"),
        ({"min_tie": 0}, "least tie"),
        ({"prefer": "fairest"}, "no preference 'fairest'.*fair"),
        ({"at_least": "a.load > 1"}, "as a dictionary"),
        ({"at_least": {"a.load > 1": 1.5}}, "whole number"),
        ({"at_most": {"a.lode > 1": 1}}, "In the quota 'a.lode > 1'.*no vertex has an attribute 'lode'"),
        ({"at_most": {"b.load > 1": 1}}, "no vertex or edge is named 'b'"),
        ({"at_most": {"NOT (a)-->(a)": 1}}, "attributes of a alone"),
    ],
)
def test_a_bad_question_says_why(asked, message):
    with pytest.raises(ifcs.InputError, match=message):
        ifcs.fair_groups(everything(0).graph, MOTIFS[0], **asked)


@pytest.mark.parametrize("cohesion", [0, 0.5])
def test_a_seed_gives_the_same_groups_before_the_kernels_are_loaded(cohesion):
    def found(case):
        groups = ifcs.fair_groups(case.graph, case.motif, 0.1, cohesion=cohesion, top=2)
        return [(each.levels, each.ties, each.pairs_met, each.diameter) for each in (*groups, *groups.trade_off)]

    women = SimpleNamespace(graph=ifcs.load("southern-women"), motif="(:woman)-->(:event)<--(:woman)")
    for case in (women, *map(random_case, range(25))):
        with before_compiling():
            plainly = found(case)
        assert plainly == found(case), case.motif
