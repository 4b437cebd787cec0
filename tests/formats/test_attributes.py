"""Attributes from every reader, and their kinds."""

import json
import pickle
from datetime import date, datetime

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import ifcs
from ifcs.drawing.catalogue import Catalogue
from ifcs.formats.writers.graph_files import table_files
from ifcs.model.column import Column

DAY = date(2020, 1, 31)


@pytest.mark.parametrize(
    ("cells", "kind", "values", "remark"),
    [
        (["9", "10", "-2.5", "1e3", ""], "number", [9, 10, -2.5, 1000], ""),
        (["1,5", "1.234,5", "2.000", "−3"], "number", [1.5, 1234.5, 2000, -3], ""),
        (["1,234.5", "2,000", "$3", "4 %"], "number", [1234.5, 2000, 3, 4], ""),
        (["1\u202f234,5", "1'000"], "number", [1234.5, 1000], ""),
        (["0.125", "\uff11\uff0e250"], "number", [0.125, 1.25], ""),
        (["1,234", "5"], "number", [1234, 5], "'1,234' is ambiguous. It is read as 1234, not 1.234"),
        (["1.234", "5"], "number", [1.234, 5], ""),
        (["(450.00)", "12.5-", "CHF 3", "1h 30m"], "number", [-450, -12.5, 3, 1.5], ""),
        (["1", "2", "NA"], "number", [1, 2, None], "1 value, such as 'NA', counts as missing"),
        ([1, 2.5, np.int64(3), float("nan"), None, pd.NA], "number", [1, 2.5, 3], ""),
        (["007", "12"], "text", ["007", "12"], ""),
        (["TRUE", "false", True], "boolean", [True, False, True], ""),
        (["2020-01-31", "2020/1/31 13:00", "31 Jan 2020", "January 31, 2020", "31.01.2020"], "date", [DAY] * 5, ""),
        ([DAY, datetime(2020, 1, 31, 5), pd.NaT], "date", [DAY] * 2, ""),
        (["31/01/2020", "01/02/2020"], "date", [DAY, date(2020, 2, 1)], ""),
        (["1/31/2020", "01/02/2020"], "date", [DAY, date(2020, 1, 2)], ""),
        (["31-Jan-20"], "date", [DAY], "does not say its century"),
        (["01/02/2020"], "date", [date(2020, 2, 1)], "is ambiguous"),
        (["1.2.10", ["a"], "x"], "text", ["1.2.10", "['a']", "x"], ""),
    ],
)
def test_kinds_and_values(cells, kind, values, remark):
    column = Column.of(cells)
    assert (column.kind, column.reading(kind).values) == (kind, values)
    assert remark in " ".join(column.remarks(kind)) if remark else not column.remarks(kind)


def network():
    graph = nx.MultiDiGraph()
    graph.add_nodes_from("abc", type="T")
    graph.add_edges_from([("a", "b", {"weight": 2}), ("a", "b", {"weight": 10}), ("b", "c", {"weight": 9}), ("c", "a")])
    return graph


def write_matrix(folder):
    scipy.sparse.save_npz(
        folder / "adjM.npz", scipy.sparse.coo_array(([2, 10, 9], ([0, 0, 1], [1, 1, 2])), shape=(3, 3))
    )
    np.save(folder / "node_types.npy", np.zeros(3, dtype=int))


def write_hgb(folder):
    (folder / "node.dat").write_text("a\t\t0\nb\t\t0\nc\t\t0\n")
    (folder / "link.dat").write_text("a\tb\t0\t2\na\tb\t0\t10\nb\tc\t0\t9\nc\ta\t0\n")


def frame():
    return nx.to_pandas_edgelist(network()).assign(source_type="T", target_type="T")


def write_tables(folder):
    for name, data in table_files(ifcs.Graph.from_networkx(network())).items():
        (folder / name).write_bytes(data)


WRITERS = {
    "csv": write_tables,
    "neo4j": lambda folder: frame().rename(columns={"weight": "weight:int"}).to_csv(folder / "e.csv", index=False),
    "excel": lambda folder: frame().to_excel(folder / "e.xlsx", index=False),
    "parquet": lambda folder: frame().to_parquet(folder / "e.parquet"),
    "graphml": lambda folder: nx.write_graphml(network(), folder / "g.graphml"),
    "gexf": lambda folder: nx.write_gexf(network(), folder / "g.gexf"),
    "gml": lambda folder: nx.write_gml(network(), folder / "g.gml"),
    "json": lambda folder: (folder / "g.json").write_text(json.dumps(nx.node_link_data(network()))),
    "hgb": write_hgb,
    "matrix": write_matrix,
}


def level_sums(graph, *conditions):
    results = (ifcs.search(graph, f"(x)-[e]-(y) WHERE {each}") for each in conditions)
    return [sum(sum(community.levels.values()) for community in result.communities) for result in results]


@pytest.mark.parametrize("undirected", [False, True])
@pytest.mark.parametrize("form", WRITERS)
def test_every_reader_keeps_each_rows_own_values(form, undirected, tmp_path):
    WRITERS[form](tmp_path)
    graph = ifcs.load(tmp_path, undirected=undirected)
    # No one row of a to b lies between 2 and 10.
    light = 4 if form == "gexf" else 2  # where an edge without a weight has the weight 1
    assert level_sums(graph, "e.weight >= 9", "e.weight < 9", "e.weight > 2 AND e.weight < 10") == [4, light, 2]


def test_rows_survive_networkx_mixed_directions_and_pickling(tables):
    graph = pickle.loads(pickle.dumps(ifcs.Graph.from_networkx(network())))
    assert (graph.edge_count, dict(graph.edge_attributes)) == (3, {"weight": (2, 10, 9, None)})
    assert list(graph.edge_rows())[2:] == [("b", "c", None, {"weight": 9}), ("c", "a", None, {})]
    mixed = ifcs.load(tables("id,type\na,T\nb,T\nc,T", "Source,Target,Type,w\na,b,Directed,1\nb,c,Undirected,2"))
    assert [(s, t, row["w"]) for s, t, _, row in mixed.edge_rows()] == [
        ("a", "b", "1"),
        ("b", "c", "2"),
        ("c", "b", "2"),
    ]


def test_a_graph_without_edge_attributes_keeps_no_rows():
    assert ifcs.load("running-example").edge_table.row_places is None


def test_info_gives_each_attributes_kind(ifcs_command, tables):
    folder = tables("id;type;score;born:date\na;P;1,5;31/01/2020\nb;Q;high;", "source;target;sure\na;b;TRUE")
    listed = json.loads(ifcs_command("info", folder, "--format", "json").out)["attributes"]
    assert [(each["of"], each["name"], each["kind"]) for each in listed] == [
        ("P", "score", "number"),
        ("P", "born", "date"),
        ("Q", "score", "text"),
        (None, "sure", "true or false"),
    ]
    assert "true or false" in ifcs_command("info", folder).out
    assert dict(ifcs.load(folder).attributes) == {"score": ("1,5", "high"), "born:date": ("31/01/2020", "")}


@pytest.mark.parametrize(
    "values",
    [
        [1871, 1990, 2024],
        [7],
        [0.0],
        [-0.3, 0.25, 0.7],
        [2.5],
        [1, 2**70],
        [DAY],
        [DAY, date(2020, 9, 1)],
        [date(1871, 5, 4), DAY],
    ],
)
def test_the_editors_histogram_holds_every_value_in_its_bin(values):
    ids = [str(at) for at in range(len(values))]
    graph = ifcs.Graph.from_edges(dict.fromkeys(ids, "T"), [], attributes={"v": dict(zip(ids, values, strict=True))})
    [offer] = Catalogue(graph).offers("T")
    read = date.fromisoformat if offer["kind"] == "date" else json.loads
    inside = [sum(read(each["low"]) <= value <= read(each["high"]) for value in values) for each in offer["bins"]]
    assert len(inside) <= 26
    assert sum(each["count"] for each in offer["bins"]) == len(values)
    assert all(each["count"] <= found for each, found in zip(offer["bins"], inside, strict=True))


def test_a_vertex_that_shares_its_name_is_pinned_by_id():
    graph = ifcs.Graph.from_edges(dict.fromkeys("abc", "T"), [], labels={"a": "Jo", "b": "Jo", "c": "Joe"})
    found = [(each["attribute"], each["literal"]) for each in Catalogue(graph).vertices_like("T", "jo")]
    assert found == [("id", "'a'"), ("id", "'b'"), ("label", "'Joe'")]
