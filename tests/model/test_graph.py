import networkx as nx
import pytest

import ifcs


def test_repeats_count_once_and_self_loops_never_match():
    graph = ifcs.Graph.from_edges({"a": "T", "b": "T"}, [("a", "b", "x"), ("a", "b", "x"), ("a", "b"), ("b", "b")])
    assert list(graph.edges()) == [("a", "b", None), ("a", "b", "x"), ("b", "b", None)]
    assert dict(graph.schema) == {("T", "T", None): 1, ("T", "T", "x"): 1}
    assert dict(ifcs.search(graph, "(s:T)--(t:T)").fairest[0].levels) == {"a": 1, "b": 1}


def test_from_networkx_keeps_labels_relations_and_attributes():
    source = nx.MultiDiGraph()
    source.add_node(1, kind="A", label="One", age=3)
    source.add_node(2, kind="B")
    source.add_edge(1, 2, relation="r")
    source.add_edge(1, 2, relation="s")
    graph = ifcs.Graph.from_networkx(source, type_attr="kind")
    assert (graph.ids, graph.labels, graph.attributes["age"]) == (("1", "2"), ("One", "2"), (3, None))
    assert list(graph.edges()) == [("1", "2", "r"), ("1", "2", "s")]


def test_an_undirected_networkx_edge_runs_both_ways():
    source = nx.Graph([("a", "b")])
    nx.set_node_attributes(source, "T", "type")
    assert list(ifcs.Graph.from_networkx(source).edges()) == [("a", "b", None), ("b", "a", None)]


def test_vertices_without_a_type_or_with_clashing_ids_are_refused():
    source = nx.Graph([(1, "1")])
    with pytest.raises(ifcs.InputError, match="vertex 1 has no 'type' attribute"):
        ifcs.Graph.from_networkx(source)
    nx.set_node_attributes(source, "T", "type")
    with pytest.raises(ifcs.InputError, match="Two vertices have the id '1'"):
        ifcs.Graph.from_networkx(source)


def test_southern_women_is_the_networkx_graph():
    edges = {frozenset(edge[:2]) for edge in ifcs.load("southern-women").edges()}
    assert edges == set(map(frozenset, nx.davis_southern_women_graph().edges))


def test_a_weight_in_place_of_a_relation_is_noted():
    graph = ifcs.Graph.from_edges({"a": "T", "b": "T"}, [("a", "b", 0.5), ("b", "a", 0)])
    assert graph.relations == ("0.5", "0")
    assert "these became names: 0.5, 0." in graph.notes[0]
    assert ifcs.Graph.from_edges({"a": "T", "b": "T"}, [("a", "b", "0.5")]).notes == ()
