"""The M-graph of groups and of a large answer, and what is said of a whole community as a group."""

from itertools import permutations

import networkx as nx
import pytest

import ifcs
from ifcs.engine.backtrack.listing import NeighbourFinder

SHARED_EVENT = "(:woman)-->(:event)<--(:woman)"


def test_groups_of_one_community_have_only_their_own_ties():
    graph = ifcs.load("southern-women")
    result, groups = ifcs.search(graph, SHARED_EVENT), ifcs.fair_groups(graph, SHARED_EVENT, 0.02)
    assert len(groups) > 1
    alone = nx.compose_all(ifcs.m_graph(result, [group]) for group in groups)
    assert nx.utils.graphs_equal(ifcs.m_graph(result, groups), alone)


def test_only_the_busiest_members_cost_a_pass_over_all_the_others(monkeypatch):
    teams = {"big": range(20), **{f"p{first}": range(first, first + 3) for first in range(20, 620, 3)}}
    types = {f"a{number}": "a" for number in range(620)} | dict.fromkeys(teams, "p")
    graph = ifcs.Graph.from_edges(types, [(f"a{each}", name) for name, team in teams.items() for each in team])
    passes, joining = [], NeighbourFinder._by_joining
    monkeypatch.setattr(NeighbourFinder, "_by_joining", lambda *given: passes.append(1) or joining(*given))
    built = ifcs.m_graph(ifcs.search(graph, "(:a)-->(:p)<--(:a)"))
    assert set(built.edges) == {(f"a{a}", f"a{b}") for team in teams.values() for a, b in permutations(team, 2)}
    assert len(passes) == 20


@pytest.mark.parametrize(("motif", "max_gini"), [(SHARED_EVENT, 0.5), ("(:event)<--(:woman)-->(:event)", 0.1)])
def test_a_whole_community_and_a_small_one_are_proved(motif, max_gini):
    assert ifcs.fair_groups(ifcs.load("southern-women"), motif, max_gini).notes[0].startswith("Proved")
