"""Explanations, the M-graph, the frontier, and exports."""

import json
from math import perm

import networkx as nx
import numpy as np
import pytest

import ifcs
from ifcs.drawing.charts.evaluation import degree_chart
from ifcs.formats.samples import samples
from ifcs.reports import tables as screen_tables
from tests.support.generators import hubs, random_case


def test_a_chain_of_deletions_is_told_down_to_its_cause():
    explanation = ifcs.explain(ifcs.load("message-passing-example"), samples()["running-example"].motif, "v6")
    assert (explanation.community, explanation.chain, explanation.unmatched) == (None, ("v6", "v7"), "u4")
    assert explanation.sentences == (
        "v6 is in no community.",
        "v6 was deleted when v7 was, since its last instance needed v7.",
        "v7 has no instance: once u3 and u2 are matched, no paper is left that fits u4.",
        "The target u3 needs edges to 2 papers, and v7 has only 1.",
    )


def test_members_other_types_and_unknown_names():
    graph, motif = ifcs.load("running-example"), samples()["running-example"].motif
    assert "level 12, in a community of 5 authors with Gini 2/5" in str(ifcs.explain(graph, motif, "V1"))
    assert "below the minimum size of 4" in str(ifcs.explain(graph, motif, "v8", min_size=4))
    assert str(ifcs.explain(graph, motif, "v11")) == "v11 is a paper, and this motif's communities hold authors."
    with pytest.raises(ifcs.InputError, match="no vertex named 'v99'"):
        ifcs.explain(graph, motif, "v99")


def test_every_explanation_is_true():
    links = 0
    for case in map(random_case, range(120)):
        graph, motif, everything = case.graph, case.motif, case.all_instances()
        members = {member for levels in case.communities() for member in levels}
        for vertex in (vertex for vertex, kind in case.types.items() if kind == motif.target_type):
            told = ifcs.explain(graph, motif, vertex)
            assert (told.community is not None) == (vertex in members)
            assert members.isdisjoint(told.chain)
            for deleted, cause in zip(told.chain, [*told.chain[1:], None], strict=False):
                own = [instance.values() for instance in everything if instance[motif.target] == deleted]
                assert any(cause in used for used in own) if cause else not own
                links += bool(cause)
    assert links > 50


def test_the_m_graph_and_the_frontier_are_as_defined():
    for case in map(random_case, range(120)):
        result, target = ifcs.search(case.graph, case.motif), case.motif.target
        edges = {(each[target], other) for each in case.instances() for other in case.same_type(each) - {each[target]}}
        assert set(ifcs.m_graph(result).edges) == edges
        firsts = [found[0] for size in range(1, 31) if (found := [c for c in result.communities if c.size >= size])]
        assert result.frontier == [each for at, each in enumerate(firsts) if each not in firsts[:at]]


def test_huge_levels_stay_exact_in_frames_and_on_screen():
    result = ifcs.search(hubs(20_000), ", ".join(["(h:hub)-->(:leaf)"] * 6))
    assert result.members_frame().level.tolist() == [perm(20_000, 6)]
    assert screen_tables.members(result.graph, result.fairest[0])["Active level"].tolist() == [f"{perm(20_000, 6):,}"]


def test_frames():
    result = ifcs.search(ifcs.load("running-example"), samples()["running-example"].motif)
    assert result.communities_frame().to_numpy().tolist() == [[1, True, 3, 0.0, 0, 1], [2, False, 5, 0.4, 2, 5]]
    assert result.members_frame().groupby("community")["level"].sum().tolist() == [6, 20]


@pytest.mark.parametrize(("suffix", "read"), [("graphml", nx.read_graphml), ("gexf", nx.read_gexf)])
def test_the_m_graph_is_saved_with_names_as_text(ifcs_command, tables, suffix, read):
    folder = tables("id,type,label\na,T,<a href=x>&\x07\nb,T,=1+1\n", "source,target\na,b\n")
    ifcs_command("search", folder, "--motif", "(:T)--(:T)", "--output", folder / f"m.{suffix}")
    saved = read(folder / f"m.{suffix}")
    assert (set(saved.edges), saved.nodes["a"]["label"]) == ({("a", "b"), ("b", "a")}, "<a href=x>&\ufffd")


def test_explain_on_the_command_line(ifcs_command):
    ran = ifcs_command(
        "explain", "southern-women", "--motif", "(:woman)-->(:event)", "--vertex", "flora price", "--format", "json"
    )
    assert json.loads(ran.out)["community"] == {"levels": {"Flora Price": 2}, "gini": "0"}


@pytest.mark.parametrize(
    ("degrees", "axes"), [([], ("linear", "linear")), ([1, 2, 4], ("linear", "linear")), ([1, 900], ("log", "linear"))]
)
def test_only_a_long_axis_of_degrees_is_logarithmic(degrees, axes):
    layout = degree_chart([({"name": "a", "colour": "red", "shape": "dot"}, np.array(degrees))], 200).layout
    assert (layout.xaxis.type, layout.yaxis.type) == axes
