import gzip
import re

import pytest

import ifcs

NODES = 'id,type,label,year\n01,author,"Roe, Zoë",\n1,author,null,\nNA,paper,,1999\n'
EDGES = "source,target,relation\n01,NA,wrote\n1,NA,\n"


def contents(graph):
    return graph.ids, dict(graph.types), graph.labels, dict(graph.attributes), list(graph.edges())


EXPECTED = (
    ("01", "1", "NA"),
    {"author": 2, "paper": 1},
    ("Roe, Zoë", "null", "NA"),
    {"year": ("", "", "1999")},
    [("01", "NA", "wrote"), ("1", "NA", None)],
)

SAVED_AS = {
    "clean": lambda text: text,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "semicolons": lambda text: re.sub(",(?! )", ";", text),
    "tabs": lambda text: re.sub(",(?! )", "\t", text),
    "spaces": lambda text: re.sub(",(?! )", ", ", text),
    "header case": lambda text: text.replace("id,type", "ID , Type").replace("source", "Source"),
    "blank rows": lambda text: text.replace("\n", "\n\n,,\n \n"),
    "title": lambda text: "Exported data, 2024\n\n" + text,
    "empty last column": lambda text: text.replace("\n", ",\n"),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_files_as_people_save_them(tables, form):
    assert contents(ifcs.load(tables(SAVED_AS[form](NODES), SAVED_AS[form](EDGES)))) == EXPECTED


def test_two_files_in_either_order(tables):
    folder = tables(NODES, EDGES)
    first, second = (folder / "edges.csv").rename(folder / "a.csv"), (folder / "nodes.csv").rename(folder / "b.csv")
    assert contents(ifcs.load(first, second)) == contents(ifcs.load([str(second), str(first)])) == EXPECTED


def test_undirected_adds_reverses(tables):
    assert ("NA", "01", "wrote") in ifcs.load(tables(NODES, EDGES), undirected=True).edges()


def test_a_graph_may_have_no_edges(tables):
    graph = ifcs.load(tables(NODES, "source,target\n"))
    assert (graph.edge_count, dict(graph.schema), ifcs.search(graph, "(:author)--(:paper)").fairest) == (0, {}, [])


def test_a_missing_end_is_kept_and_named(tables):
    graph = ifcs.load(tables(NODES, EDGES + "ghost,NA,\n"))
    assert graph.type_at(graph.index("ghost")) == "untyped"
    assert "ghost" in graph.notes[0]


def test_ids_that_a_spreadsheet_wrote_as_decimals(tables):
    graph = ifcs.load(tables("id,type\n12,A\n7.0,B\n", "source,target\n12.0,7\n"))
    assert [(source, target.removesuffix(".0")) for source, target, _ in graph.edges()] == [("12", "7")]
    assert graph.vertex_count == 2


@pytest.mark.parametrize(
    ("nodes", "edges", "message"),
    [
        (NODES, "source,x\n1,y\n", "edges.csv has no 'target' column"),
        ("id,type\na,A\n\n,B\n", EDGES, "nodes.csv, line 4: the id is empty"),
        ("", EDGES, "nodes.csv is empty"),
        ("id,type\na,A\na,B\n", EDGES, "nodes.csv, line 3: the id 'a' has two types, 'A' and 'B'"),
        ("id,type\na,film\nb,Film\n", EDGES, "line 3: the types 'film' and 'Film' differ only in case"),
        ("id,type\na,A,extra\n", EDGES, "nodes.csv, line 2: the row has 3 cells and the header has 2"),
        ('id,type\na,"A\nb,B\n', EDGES, "nodes.csv, line 2: a double quote is not closed"),
        ("id,type\na,A\nb,B\n".encode("utf-16")[:-1], EDGES, "nodes.csv, line 3: this is not readable text"),
        ("id,type,Type\na,A,B\n", EDGES, "two columns are named 'type'"),
        (b"\x00\x00\x01\x02" * 9, EDGES, "nodes.csv is not a text file"),
        pytest.param(gzip.compress(NODES.encode())[:-9], EDGES, "nodes.csv is damaged", id="cut gzip"),
    ],
)
def test_bad_tables_name_their_cause(tables, nodes, edges, message):
    with pytest.raises(ifcs.InputError, match=re.escape(message)):
        ifcs.load(tables(nodes, edges))


def test_missing_files_are_named(tmp_path):
    with pytest.raises(ifcs.InputError, match=r"has no nodes.csv"):
        ifcs.load(tmp_path)
    with pytest.raises(ifcs.InputError, match=r"no file or folder .*absent.csv"):
        ifcs.load(tmp_path / "absent.csv")
    with pytest.raises(ifcs.InputError, match="Did you mean 'southern-women'"):
        ifcs.load("southern")
