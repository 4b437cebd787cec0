"""The picture shows what the words above it name."""

import json
import random
import re

import pytest

import ifcs
from ifcs.drawing.charts import members_chart
from ifcs.drawing.community_picture import View, community_picture
from ifcs.drawing.dataset import sample_dataset
from ifcs.drawing.layout import sketch_of
from ifcs.model.control import Control
from ifcs.reports.answers.communities import CommunitiesExport
from ifcs.reports.findings import bonds_in_words

TEAMMATES = "(a:player)-->(:team)<--(:player)"


def asked(sample, seeds):
    dataset = sample_dataset(sample)
    motifs = [dataset.presets[0].motif, *(ifcs.random_motif(dataset.graph, 3 + seed % 2, seed) for seed in seeds)]
    for motif in motifs:
        communities = sorted(ifcs.search(dataset.graph, motif).communities, key=lambda each: -each.size)
        for community in communities[:3] + communities[3:][-1:]:
            yield dataset, motif, community


@pytest.mark.parametrize("sample", ["baseball", "air-routes"])
def test_whoever_is_named_is_drawn_and_ringed_among_as_many_members_as_were_asked_for(sample):
    rng, hubs_named = random.Random(0), 0
    for dataset, motif, community in asked(sample, range(4)):
        graph, around = dataset.graph, rng.choice(community.members)
        bonds = ifcs.bonds(graph, motif, community)
        export = CommunitiesExport(dataset, ifcs.search(graph, motif), [community], 1, False, Control())
        named = (around, *export.named(bonds.hubs), *(hub.id for hub in bonds.hubs[:2]))
        spoken = {*community.members[:500], *(hub.id for hub in bonds.hubs)}
        words = f"{export.who(bonds.hubs, names_busiest=True)} {bonds_in_words(bonds).partition('Unusually')[0]}"
        labels = {
            graph.label(each)
            for each in spoken
            if re.search(rf"(^| ){re.escape(graph.label(each))}(,|;| and| \(| $)", words)
        }
        assert labels <= set(map(graph.label, named)) and labels
        hubs_named += any(each not in community.levels for each in named)
        for is_m_graph in (False, True):
            most = rng.choice([12, 30, 80])
            view = View(is_m_graph, most_members=most, named=named)
            picture = community_picture(dataset, motif, community, False, view, Control())
            drawn, marks = {graph.ids[node["id"]] for node in picture["scene"]["nodes"]}, dict(picture["marks"])
            assert min(most, community.size) <= len(drawn & community.levels.keys()) < most + len(motif.types)
            for each in (each for each in named if each in community.levels or not is_m_graph):
                assert (each in drawn, marks[graph.index(each)]["ringed"]) == (True, True), (motif, each)
    assert hubs_named > 1


def test_the_exported_drawing_holds_the_member_that_the_group_is_around(tmp_path):
    graph = ifcs.Graph.from_edges({f"v{at}": "T" for at in range(200)}, [(f"v{at}", f"v{at + 1}") for at in range(199)])
    for around in (None, "v199"):
        ifcs.save(ifcs.fair_groups(graph, "(a:T)--(b:T)", 1, around=around), tmp_path / "group.html")
        assert (json.dumps({"label": "v199"})[1:-1] in (tmp_path / "group.html").read_text()) == bool(around)


def test_each_bar_has_a_row_of_its_own_and_its_whole_name():
    names = [f"Someone with a rather long name, number {at}" for at in range(24)]
    figure = members_chart(names, range(24, 0, -1), "red", 200)
    assert list(figure.layout.yaxis.ticktext) == names
    assert figure.layout.height / len(names) > figure.layout.font.size * 1.3


@pytest.mark.parametrize("size", [7, 10])
def test_a_long_cycle_is_drawn_along_two_rows_with_no_edge_across_them(size):
    motif = ifcs.Motif.parse(", ".join(f"(v{at}:T)--(v{(at + 1) % size}:T)" for at in range(size)))
    places = sketch_of(motif.pattern, motif.target).positions
    assert len({y for _, y in places.values()}) == 2
    assert max(abs(places[edge.source][0] - places[edge.target][0]) for edge in motif.edges) == 165
