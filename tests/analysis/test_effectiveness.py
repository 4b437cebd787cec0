import json

import networkx as nx
import numpy as np
import pytest

import ifcs
from ifcs.analysis.evaluation import meta_path, quality
from ifcs.analysis.evaluation.meta_path import MetaPath, Walks
from ifcs.analysis.evaluation.models import Model, compare_models, core_communities, truss_communities
from ifcs.analysis.evaluation.quality import Quality, measure_communities
from ifcs.model.control import Control

CO_AUTHORS = ifcs.Motif.parse("(a:author)-->(:paper)<--(:author)")


def measured(graph, motif=CO_AUTHORS):
    result = ifcs.search(graph, motif)
    return measure_communities(result, result.communities, MetaPath.within(motif), Control())


def test_measures_worked_by_hand():
    # a wrote p and q; b wrote p, q and r; c wrote r; so M[a,a] = 2, M[b,b] = 3, M[c,c] = 1, M[a,b] = 2, M[b,c] = 1.
    types = dict.fromkeys("abc", "author") | dict.fromkeys("pqr", "paper")
    [found] = measured(ifcs.Graph.from_edges(types, ["ap", "aq", "bp", "bq", "br", "cr"]))
    assert (found.r_degrees, found.density, found.diameter, found.estimated) == ({1: 2 / 3, 2: 1 / 3}, 2 / 3, 2, set())
    assert found.pathsim == pytest.approx((4 / 5 + 2 / 4 + 0) / 3)


def test_estimates_are_labelled_and_close(monkeypatch):
    graph = ifcs.load("air-routes")
    motif = ifcs.Motif.parse("(:spoke)-->(:hub)<--(:spoke)")
    exact = measured(graph, motif)[-1]
    for module, name, value in [(quality, "MOST_EDGES_LISTED", 1000), (meta_path, "MOST_WALKS", 1000)]:
        monkeypatch.setattr(module, name, value)
    guess = measured(graph, motif)[-1]
    assert (exact.estimated, guess.estimated) == (set(), {"r_degrees", "density", "diameter", "pathsim"})
    assert guess.text("density").startswith("about ")
    assert (guess.density, guess.pathsim) == pytest.approx((exact.density, exact.pathsim), rel=0.05)


@pytest.mark.parametrize("seed", range(15))
def test_core_and_truss_agree_with_networkx(seed):
    bipartite = nx.bipartite.random_graph(40, 45, 0.04 + seed / 400, seed=seed)
    types = {str(node): "author" if node < 40 else "paper" for node in bipartite}
    graph = ifcs.Graph.from_edges(types, [(str(one), str(other)) for one, other in bipartite.edges])
    pairs, projected = (
        Walks(graph, MetaPath.of(CO_AUTHORS), Control()).neighbours(),
        nx.projected_graph(bipartite, range(40)),
    )
    for k in range(2, 8):
        for ours, theirs in ((core_communities, nx.k_core), (truss_communities, nx.k_truss)):
            wanted = sorted(map(sorted, nx.connected_components(theirs(projected, k))))
            assert sorted(members.tolist() for members in ours(pairs, k, Control())) == wanted


def test_pathsim_of_a_longer_path_follows_the_definition():
    graph = ifcs.load("southern-women")
    attends = np.zeros((18, 14))
    for woman, event, _ in graph.edges():
        attends[graph.index(woman), graph.index(event) - 18] = 1
    walks = np.linalg.matrix_power(attends @ attends.T, 2)
    pairs = [2 * walks[x, y] / (walks[x, x] + walks[y, y]) for x in range(18) for y in range(x)]
    path = MetaPath.of(ifcs.Motif.parse("(:woman)-->(:event)<--(:woman)-->(:event)<--(:woman)"))
    assert Walks(graph, path, Control()).mean_pathsim([np.arange(18)]) == [(pytest.approx(np.mean(pairs)), False)]


@pytest.mark.parametrize(
    "text",
    ["(:A)-->(:B)", "(:A)-->(:B)-->(:A)", "(:A)-->(:B)<--(:C)", "(b:B)<--(:A), (b)<--(:A)", "(a:A)-->(:B)<--(:A)--(a)"],
)
def test_only_a_symmetric_path_is_a_meta_path(text):
    with pytest.raises(ifcs.InputError, match="symmetric path"):
        MetaPath.of(ifcs.Motif.parse(text))


def test_all_three_models_keep_to_the_conditions_of_vertices():
    graph = ifcs.load("baseball")
    text = "(a:player)-->(s:school)<--(b:player) WHERE a.bats = 'L' AND b.bats = 'L' AND s.state = 'OR'"
    result = ifcs.search(graph, MetaPath.within(ifcs.Motif.parse(text)).motif)
    members = {graph.index(member) for each in ifcs.search(graph, text).communities for member in each.levels}
    core = compare_models(graph, result, 1, 2, Control()).models[1]
    assert {member for each in core.communities for member in each} == members != set()
    with pytest.raises(ifcs.InputError, match="on the way back alike"):
        MetaPath.of(ifcs.Motif.parse(text.replace("b.bats = 'L'", "b.bats = 'R'")))


def test_models_on_the_command_line(ifcs_command):
    arguments = ["models", "running-example", "--meta-path", CO_AUTHORS, "--core-k", 2, "--truss-k", 3]
    found = json.loads(ifcs_command(*arguments, "--format", "json").out)
    assert [(model["communities"], model["members"]) for model in found["models"]] == [(1, 3), (2, 9), (2, 9)]
    assert found["communities"][0] == {"gini": 0, "pathsim": 0.5, "size": 3, "estimated": False}
    assert "Mean PathSim" in ifcs_command(*arguments).out


def test_a_share_of_members_counts_each_member_once_and_the_papers_mean_each_community():
    model = Model("", [[0, 1], [*range(2, 10)]], [Quality(2, {1: 1.0}, 0.5, 1), Quality(8, {1: 0.25, 2: 0.75}, 1, 7)])
    assert model.r_degrees_of_members() == {1: 0.4, 2: 0.6}
    assert model.r_degrees() == {1: 0.625, 2: 0.375}
