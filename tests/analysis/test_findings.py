"""What binds a community, its layers and instances, and finding motifs."""

import csv
import io
import json
from collections import Counter
from fractions import Fraction
from itertools import pairwise, permutations

import networkx as nx
import pytest

import ifcs
from ifcs.analysis.motifs.candidates import Candidates
from ifcs.drawing.dataset import Dataset
from ifcs.formats.samples import samples
from ifcs.wording import counted, plural_of
from tests.support.generators import SHARED_PAPER, random_case, uneven_case

WOMEN = "(a:woman)-->(e:event)<--(b:woman)"


def largest(case):
    return max(ifcs.search(case.graph, case.motif).communities, key=lambda each: each.size, default=None)


def test_hubs_and_instances_are_those_of_a_listing():
    checked = 0
    for case in [*map(random_case, range(60)), *(uneven_case(seed, 9) for seed in range(6))]:
        if community := largest(case):
            listed = [each for each in case.instances() if each[case.motif.target] in community.levels]
            through = Counter(vertex for each in listed for vertex in set(each.values()) - case.same_type(each))
            hubs = ifcs.bonds(case.graph, case.motif, community).hubs
            assert [hub.instances for hub in hubs] == [count for _, count in through.most_common(8)]
            assert all(hub.share == Fraction(through[hub.id], len(listed)) for hub in hubs)
            member = community.members[0]
            pages = [
                each
                for offset in range(0, community.levels[member], 7)
                for each in ifcs.instances(case.graph, case.motif, community, member, 7, offset)
            ]
            wanted = [each for each in listed if each[case.motif.target] == member]
            assert sorted(sorted(each.items()) for each in pages) == sorted(sorted(each.items()) for each in wanted)
            checked += bool(hubs)
    assert checked > 10


def clubs(shoe=lambda at: at % 2):
    """Six left-handers in one club, and thirty right-handers in pairs."""
    graph = nx.DiGraph()
    for at in range(36):
        club = "Lefties" if at < 6 else f"club {at // 2}"
        graph.add_node(f"p{at}", type="player", hand="left" if at < 6 else "right", shoe=shoe(at))
        graph.add_node(club, type="club")
        graph.add_edge(f"p{at}", club)
    return ifcs.Graph.from_networkx(graph), "(a:player)-->(:club)<--(:player)"


def test_a_community_is_named_by_its_hub_and_has_only_the_unusual_values():
    graph, motif = clubs()
    found = ifcs.bonds(graph, motif, ifcs.search(graph, motif).communities[0])
    assert found.title == "6 players linked by Lefties"
    assert [tuple(vars(trait).values()) for trait in found.traits] == [("hand", "left", 6, 6, 6, 36)]
    with pytest.raises(ifcs.InputError, match="not found with this graph and motif"):
        ifcs.bonds(graph, f"{motif}, (a)-->(:club)", ifcs.search(graph, motif).communities[0])


@pytest.mark.parametrize(("last", "value"), [(59.5, "40.0 to 41.0"), (1e308, "40.5"), (-1e308, "40.5")])
def test_numbers_are_taken_by_ranges_unless_one_is_huge(last, value):
    graph, motif = clubs(shoe=lambda at: 40.5 if at < 6 else last if at == 35 else 42 + at / 2)
    found = ifcs.bonds(graph, motif, ifcs.search(graph, motif).communities[0])
    assert [trait.value for trait in found.traits if trait.attribute == "shoe"] == [value]


def test_a_vertex_that_is_there_twice_gets_a_note():
    graph = nx.DiGraph([(author, paper) for author in "ab" for paper in ("p1", "p2", "p3")] + [("c", "p3")])
    nx.set_node_attributes(graph, {name: "author" if len(name) == 1 else "paper" for name in graph}, "type")

    def notes(labels):
        nx.set_node_attributes(graph, labels, "label")
        typed = ifcs.Graph.from_networkx(graph)
        return ifcs.bonds(typed, SHARED_PAPER, ifcs.search(typed, SHARED_PAPER).communities[0]).notes

    assert notes({"p1": "Heat", "p2": "Up", "p3": "Heat"}) == ()
    assert notes({"p2": "Heat"})[0].startswith("1 paper may be in the graph more than once")


@pytest.mark.parametrize("seed", range(4))
def test_each_layer_is_a_community_at_its_minimum_level_inside_its_parent(seed):
    case = uneven_case(seed, 25)
    layers = ifcs.layers(case.graph, case.motif, largest(case))
    assert len({layer.min_level for layer in layers}) > 2
    for layer in layers[1:]:
        parent = layers[layer.parent]
        assert layer.community.levels in case.communities(min_level=layer.min_level)
        assert layer.community.levels.keys() <= parent.community.levels.keys()
        assert layer.min_level > parent.min_level


def test_the_candidates_are_every_motif_of_the_schema_once():
    graph = ifcs.load("southern-women")

    def drawn(motif):
        shape = nx.DiGraph((edge.source, edge.target) for edge in motif.edges)
        nx.set_node_attributes(shape, {name: str((motif.types[name], name == motif.target)) for name in shape}, "kind")
        return nx.weisfeiler_lehman_graph_hash(shape.to_undirected(), node_attr="kind")

    wanted = set()
    for women, events in ((2, 1), (2, 2), (3, 1), (2, 3), (3, 2), (4, 1)):
        pairs = [(f"w{one}", f"e{other}") for one in range(women) for other in range(events)]
        types = {name: "woman" if name[0] == "w" else "event" for pair in pairs for name in pair}
        for mask in range(1, 1 << len(pairs)):
            shape = nx.Graph(pair for at, pair in enumerate(pairs) if mask >> at & 1)
            if len(shape) == len(types) and nx.is_connected(shape):
                edges = [ifcs.MotifEdge(*sorted(edge, reverse=True)) for edge in shape.edges]
                wanted.add(drawn(ifcs.Motif(types, edges, "w0")))
    motifs = list(Candidates(graph, "woman", 5))
    assert sorted(map(drawn, motifs)) == sorted(wanted)
    sizes = [(len(motif.types), len(motif.edges)) for motif in motifs]
    assert sizes == sorted(sizes)


def test_findings_are_each_motifs_largest_fair_community_once_and_the_explained_come_last():
    graph = uneven_case(3, 12).graph
    found = ifcs.discover(graph, "author", max_gini=0.6, min_size=3, top=99, time_limit=None)
    simplest = {}
    for motif in Candidates(graph, "author", 5):
        fair = [each for each in ifcs.search(graph, motif, 3).communities if each.gini <= Fraction(6, 10)]
        if fair:
            simplest.setdefault(max(fair, key=lambda each: each.size).members, motif)
    assert {each.community.members: each.motif for each in found} == simplest
    assert len(found) > 1
    assert found.is_complete
    assert all(
        one.community.size >= other.community.size
        for one, other in pairwise(each for each in found if not each.explained_by)
    )

    ring = [(f"r{(at + step) % 4}", f"c{at}") for at in range(4) for step in (0, 1)]
    edges = [*ring, *((f"s{at}", "hall") for at in range(6))]
    types = {person: "person" for person, _ in edges} | {club: "club" for _, club in edges}
    found = ifcs.discover(ifcs.Graph.from_edges(types, edges), "person", max_vertices=4, min_size=4)
    assert [(each.community.size, each.explained_by) for each in found] == [(4, None), (6, "hall")]


def test_at_the_time_limit_it_says_how_far_it_got():
    found = ifcs.discover(ifcs.load("baseball"), "player", max_vertices=7, time_limit=0)
    assert found.notes == ("Tried 0 motifs, simplest first, in the time allowed.",)
    with pytest.raises(ifcs.InputError, match="'player'"):
        ifcs.discover(ifcs.load("baseball"), "players")


def test_the_groups_command(ifcs_command):
    asked = ("groups", "southern-women", "--motif", WOMEN, "--max-gini", "0.05", "--top", 2)
    groups = ifcs.fair_groups(ifcs.load("southern-women"), WOMEN, 0.05, top=2)
    listed = json.loads(ifcs_command(*asked, "--format", "json").out)["groups"]
    assert [each["levels"] for each in listed] == [group.levels for group in groups]
    assert listed[0]["bonds"]["hubs"][0]["type"] == "event"
    rows = csv.DictReader(io.StringIO(ifcs_command(*asked, "--format", "csv").out))
    assert list(Counter(row["group"] for row in rows).values()) == [group.size for group in groups]
    assert "larger group may exist" in ifcs_command(*asked).out
    refused = ifcs_command(*asked, "--max-gini", "fair")
    assert (refused.status, "from 0 to 1" in refused.err) == (2, True)


def test_the_discover_command_finds_the_same_on_workers_and_on_dask(ifcs_command, tmp_path):
    from distributed import LocalCluster

    asked = ("discover", "southern-women", "--type", "woman", "--max-gini", "0.35", "--min-size", 5, "--format", "json")
    alone, shared = (json.loads(ifcs_command(*asked, *more).out)["findings"] for more in ((), ("--workers", 2)))
    assert alone == shared != []
    with LocalCluster(n_workers=1, host="127.0.0.1", dashboard_address=None, local_directory=tmp_path) as cluster:
        assert json.loads(ifcs_command(*asked, "--scheduler", cluster.scheduler_address).out)["findings"] == alone


@pytest.mark.parametrize("name", samples())
def test_no_two_presets_for_a_type_share_a_title(name):
    sample = samples()[name]
    presets = Dataset(name, "", "", ifcs.load(name), sample.presets).presets
    assert not [one.title for one, other in permutations(presets, 2) if is_repeat(one, other)]


def is_repeat(one, other):
    return (one.title, one.motif.target_type) == (other.title, other.motif.target_type)


def test_a_type_that_is_already_plural_stays_as_it_is():
    plurals = {"People": "People", "actors": "actors", "person": "people", "class": "classes", "city": "cities"}
    assert {name: plural_of(name) for name in plurals} == plurals
    assert counted(1, "actors") == "1 actor"
