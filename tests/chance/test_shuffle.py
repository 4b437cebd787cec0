"""A shuffle keeps what it promises, and within that is uniform."""

import random
from collections import Counter
from itertools import combinations, permutations, product
from threading import Event

import numpy as np
import pytest
from scipy.stats import chisquare

import ifcs


def tangled(seed):
    """Three types and three relations, with loops, repeats, pairs tied both ways and some undirected rows."""
    rng = random.Random(seed)
    rows = [(rng.randrange(30), rng.randrange(30), rng.randrange(-1, 2)) for _ in range(150)]
    rows += [(target, source, rng.randrange(2)) for source, target, _ in rows[:40]] + rows[40:50]
    sources, targets, codes = np.array(rows).T
    return ifcs.Graph(
        [f"v{at}" for at in range(30)],
        [rng.choice("AAAB") for _ in range(29)] + ["C"],
        sources,
        targets,
        relation_codes=codes,
        relations=["x", "y"],
        attributes={"age": range(30)},
        edge_attributes={"row": range(len(rows))} if seed % 2 else None,
        undirected=np.array([rng.random() < seed % 3 / 4 for _ in rows]),
    )


def degrees(graph):
    """Distinct neighbours by type, for each relation and for any, in each direction and in either."""
    found = set()
    for source, target, relation in graph.edges():
        for name, (vertex, way, other) in product((relation, "any"), ((source, ">", target), (target, "<", source))):
            found |= {(vertex, each, name, other) for each in (way, "either")}
    return Counter((*key, graph.type_at(graph.index(other))) for *key, other in found)


@pytest.mark.parametrize("seed", range(18))
def test_degrees_loops_and_vertices_are_kept(seed):
    graph = tangled(seed)
    before = set(graph.edges())
    other = ifcs.shuffle(graph, seed)
    after = set(other.edges())
    assert degrees(other) == degrees(graph)
    assert len(after - before) > 20
    assert {edge for edge in after if edge[0] == edge[1]} == {edge for edge in before if edge[0] == edge[1]} != set()
    assert (other.ids, other.labels, other.attributes) == (graph.ids, graph.labels, graph.attributes)
    assert len(other.edge_table.each_given_row()[0].sources) == len(graph.edge_table.each_given_row()[0].sources)
    assert set(graph.edges()) == before
    assert set(ifcs.shuffle(graph, seed).edges()) == after != set(ifcs.shuffle(graph, seed + 1).edges())


def test_rows_and_values_stay_with_their_source():
    def own_rows(graph):
        return Counter((source, relation, values["row"]) for source, _, relation, values in graph.edge_rows())

    graph = tangled(3)
    assert own_rows(ifcs.shuffle(graph)) == own_rows(graph)


def test_an_undirected_row_keeps_one_value_for_both_ways():
    edges = [(str(at), str((at + step) % 12), {"row": 2 * at + step}) for at in range(12) for step in (1, 2)]
    other = ifcs.shuffle(ifcs.Graph.from_edges(dict.fromkeys(map(str, range(12)), "T"), edges, undirected=True))
    rows = {(source, target): values["row"] for source, target, _, values in other.edge_rows()}
    assert all(rows[target, source] == row for (source, target), row in rows.items())
    assert sorted(rows.values()) == sorted([*range(1, 25)] * 2)


def test_a_relation_and_its_inverse_move_together():
    wrote = [(f"a{at}", f"p{(at + step) % 9}") for at in range(9) for step in (0, 1)]
    types = {vertex: vertex[0] for edge in wrote for vertex in edge}
    edges = [edge for a, p in wrote for edge in ((a, p, "wrote"), (p, a, "by"))]
    after = list(ifcs.shuffle(ifcs.Graph.from_edges(types, edges)).edges())
    forwards = {(a, p) for a, p, relation in after if relation == "wrote"}
    assert forwards == {(a, p) for p, a, relation in after if relation == "by"} != set(wrote)


@pytest.mark.parametrize(
    ("types", "edges", "undirected", "count"),
    [
        ("AAABBB", "ad ae bd cf", False, 5),
        ("TTTTT", "ab bc cd de", True, 7),
        ("TTT", "ab bc ca", False, 2),  # which no swap turns round
        ("TTTTT", "ab bc ca ad de", False, 12),
    ],
)
def test_all_shuffles_of_a_small_graph_come_about_equally_often(types, edges, undirected, count):
    types, edges = dict(zip("abcdef", types, strict=False)), edges.split()
    graph = ifcs.Graph.from_edges(types, edges, undirected=undirected)
    pairs = [*(combinations if undirected else permutations)(types, 2)]
    pairs = [pair for pair in pairs if (types[pair[0]], types[pair[1]]) == (types[edges[0][0]], types[edges[0][1]])]
    ends = Counter("".join(edges))
    alike = (each for each in combinations(pairs, len(edges)) if Counter(sum(each, ())) == ends)
    graphs = (ifcs.Graph.from_edges(types, each, undirected=undirected) for each in alike)
    possible = {frozenset(each.edges()) for each in graphs if degrees(each) == degrees(graph)}
    seen = Counter(frozenset(ifcs.shuffle(graph, seed).edges()) for seed in range(80 * count))
    assert (seen.keys(), len(possible)) == (possible, count)
    assert chisquare(list(seen.values())).pvalue > 0.01


@pytest.mark.parametrize("edges", [[], ["aa"], ["ab"]])
def test_a_graph_with_nothing_to_swap_stays_as_it_is(edges):
    graph = ifcs.Graph.from_edges({"a": "T", "b": "T"}, edges)
    assert list(ifcs.shuffle(graph).edges()) == list(graph.edges())


def test_a_shuffle_can_be_stopped_between_swaps():
    graph, cancel = ifcs.load("baseball"), Event()

    def progress(stage, done, total):
        if stage is ifcs.Stage.SHUFFLE and done:
            cancel.set()

    with pytest.raises(ifcs.SearchCancelled):
        ifcs.shuffle(graph, progress=progress, cancel=cancel)
    with pytest.raises(ifcs.SearchTimeout, match="Shuffling"):
        ifcs.shuffle(graph, time_limit=0)
