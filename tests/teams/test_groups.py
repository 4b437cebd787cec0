"""Fair groups, against a search of every subset that shares no code with the product."""

import random
import threading
from collections import Counter
from fractions import Fraction
from itertools import combinations

import pytest

import ifcs
from ifcs.teams.searchers import exhaustive
from tests.support.brute_force import gini
from tests.support.generators import random_case, uneven_case

SCHOOL_TIES = "(a:player)-->(:school)<--(b:player)-->(:team)<--(a)"


class Subsets:
    def __init__(self, case):
        self.ties = Counter((each[case.motif.target], frozenset(case.same_type(each))) for each in case.instances())
        self.communities = case.communities()

    def levels(self, subset, min_level=1):
        """None unless the subset is exactly one community."""
        inside = {tie: count for tie, count in self.ties.items() if tie[1] <= subset}
        levels, reached = Counter(), {min(subset)}
        for (target, _), count in inside.items():
            levels[target] += count
        while joined := [members for _, members in inside if members & reached and not members <= reached]:
            reached = reached.union(*joined)
        return dict(levels) if reached == subset and all(levels[each] >= min_level for each in subset) else None

    def best(self, max_gini, min_level=1, min_size=2, max_size=99, around=None, without=()):
        """The size and the sum of levels of the best group."""
        subsets = (
            frozenset(subset)
            for community in self.communities
            for size in range(min_size, max_size + 1)
            for subset in combinations(community.keys() - set(without), size)
            if around is None or around in subset
        )
        groups = filter(None, (self.levels(subset, min_level) for subset in subsets))
        fair = (group for group in groups if gini(group.values()) <= Fraction(str(max_gini)))
        return max(((len(group), sum(group.values())) for group in fair), default=None)


def small_cases(count):
    for seed in range(count):
        case = uneven_case(seed, 9) if seed % 2 else random_case(seed)
        if 1 < max(map(len, case.communities()), default=0) <= 10:
            yield random.Random(seed), case


def merit(group):
    return group.size, sum(group.levels.values())


def assert_the_best(rng, case):
    subsets, limit = Subsets(case), rng.choice([0, 0.05, 0.1, 0.2])
    options = {
        "min_level": rng.choice([1, 1, 2, 4]),
        "min_size": rng.choice([2, 2, 3]),
        "max_size": rng.choice([4, 99]),
    }
    taken = []
    for group in ifcs.fair_groups(case.graph, case.motif, limit, top=99, **options):
        assert group.levels == subsets.levels(frozenset(group.members), options["min_level"])
        assert group.gini == gini(group.levels.values())
        assert merit(group) == subsets.best(limit, without=taken, **options)
        taken += group.members
    assert subsets.best(limit, without=taken, **options) is None

    member = rng.choice(sorted(max(subsets.communities, key=len)))
    around = ifcs.fair_groups(case.graph, case.motif, limit, around=member, **options)
    assert [merit(group) for group in around] == [*filter(None, [subsets.best(limit, around=member, **options)])]
    assert all(member in group.levels for group in around)
    return len(taken)


def test_small_communities_give_the_best_subset_and_then_the_best_of_the_rest():
    assert sum(assert_the_best(rng, case) > 0 for rng, case in small_cases(120)) > 40


def test_so_they_do_when_their_instances_are_too_many_to_list(monkeypatch):
    monkeypatch.setattr(exhaustive, "MOST_INSTANCES_LISTED", 0)
    assert sum(assert_the_best(rng, case) > 0 for rng, case in small_cases(10)) > 2


def test_the_heuristic_gives_real_groups_and_nearly_always_the_best(monkeypatch):
    monkeypatch.setattr(exhaustive, "MOST_MEMBERS", 0)
    hits = []
    for seed in range(12):
        case = uneven_case(seed, 11)
        subsets = Subsets(case)
        groups = ifcs.fair_groups(case.graph, case.motif, 0.1, top=1)
        assert groups[0].levels == subsets.levels(frozenset(groups[0].members))
        hits.append(groups[0].size == subsets.best(0.1)[0])
    assert sum(hits) >= 11


@pytest.mark.parametrize("options", [{}, {"min_level": 3}, {"max_size": 12, "around": "a20"}])
def test_groups_of_a_large_community_are_real_disjoint_and_the_same_for_a_seed(options):
    case = uneven_case(5, 60)
    subsets, seen = Subsets(case), []
    groups = ifcs.fair_groups(case.graph, case.motif, 0.15, top=3, seed=4, on_improvement=seen.append, **options)
    assert groups[0].size >= 8
    assert "larger group may exist" in groups.notes[0]
    for group in groups:
        assert group.levels == subsets.levels(frozenset(group.members), options.get("min_level", 1))
        assert group.gini == gini(group.levels.values()) <= Fraction(15, 100)
        assert group.size <= options.get("max_size", 60)
    assert len({member for group in groups for member in group.members}) == sum(group.size for group in groups)
    assert [merit(each[0]) for each in seen] == sorted(merit(each[0]) for each in seen)
    assert seen[-1] == groups == ifcs.fair_groups(case.graph, case.motif, 0.15, top=3, seed=4, **options)


def test_the_limit_is_the_decimal_as_written():
    """Levels 3, 3, 3 and 11 have a Gini of exactly 3/10, which the float 0.3 is below."""
    own = {"a": 1, "b": 1, "c": 1}
    types = dict.fromkeys("abcd", "author") | {f"p{at}": "paper" for at in range(20)} | {"v": "venue"}
    papers = iter(range(20))
    edges = [(author, "v") for author in "abcd"]
    edges += [(author, f"p{next(papers)}") for author in "abcd" for _ in range(3 * own.get(author, 0) or 11)]
    graph, motif = ifcs.Graph.from_edges(types, edges), "(a:author)-->(:venue)<--(:author), (a)-->(:paper)"
    assert ifcs.fair_groups(graph, motif, 0.3)[0].gini == Fraction(3, 10)
    assert ifcs.fair_groups(graph, motif, 0.299)[0].size == 3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"max_gini": 20}, "from 0 to 1"),
        ({"max_gini": float("nan")}, "from 0 to 1"),
        ({"min_size": 5, "max_size": 4}, "maximum size"),
        ({"top": 0}, "number of groups"),
        ({"min_level": 0}, "minimum level"),
        ({"around": "Barry Bond5"}, "Barry Bonds"),
        ({"around": "Ken Griffey"}, "griffke01"),
        ({"around": "Arizona State University"}, "is a school, and this motif's groups hold players"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(ifcs.InputError, match=message):
        ifcs.fair_groups(ifcs.load("baseball"), SCHOOL_TIES, **options)


def test_no_such_group_says_what_came_closest():
    graph, motif = ifcs.load("southern-women"), "(:woman)-->(:event)<--(:woman)"
    groups = ifcs.fair_groups(graph, motif, 0.01, min_size=17)
    assert groups == []
    assert groups.notes[0].startswith(
        "No group of 17 or more women with a Gini of at most 0.01 was found. Closest came"
    )
    assert groups.closest[0].gini <= Fraction(1, 100) < groups.closest[1].gini
    assert "The largest community has only 18 women" in ifcs.fair_groups(graph, motif, min_size=19).notes[0]
    assert "There is no group" in ifcs.fair_groups(graph, motif, min_level=999).notes[0]


def test_cancel_ends_it_after_the_best_so_far():
    cancel = threading.Event()
    with pytest.raises(ifcs.SearchCancelled):
        ifcs.fair_groups(ifcs.load("baseball"), SCHOOL_TIES, cancel=cancel, on_improvement=lambda _: cancel.set())
