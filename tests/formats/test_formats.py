"""Every format other than a plain pair of CSV tables."""

import gzip
import io
import json
import re
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import pyarrow as pa
import pyarrow.parquet
import pytest
import scipy.sparse

import ifcs
from ifcs.formats import readers
from ifcs.formats.tables.table import graph_tables
from tests.support.files import workbook


def facts(graph):
    return {v: (graph.type_at(at), graph.labels[at]) for at, v in enumerate(graph.ids)}, set(graph.edges())


EXPECTED = (
    {"1": ("author", "Zoë"), "2": ("author", "Al"), "3": ("paper", "P")},
    {("1", "3", "wrote"), ("2", "3", "wrote")},
)
NODES = [("id", "type", "label"), (1, "author", "Zoë"), (2, "author", "Al"), (3, "paper", "P")]
EDGES = [("source", "target", "relation"), (1.0, 3, "wrote"), (2, 3, "wrote")]


def network():
    graph = nx.DiGraph()
    graph.add_nodes_from((str(v), {"type": kind, "label": label}) for v, kind, label in NODES[1:])
    graph.add_edges_from((str(int(s)), str(t), {"relation": r}) for s, t, r in EDGES[1:])
    return graph


def zipped(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


@pytest.fixture
def file(tmp_path):
    def write(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return write


WRITERS = {
    "g.graphml": lambda: "\n".join(nx.generate_graphml(network())),
    "g.gexf": lambda: "\n".join(nx.generate_gexf(network())),
    "g.json": lambda: json.dumps(nx.node_link_data(network(), edges="links")),
    "g.gml": lambda: (
        """graph [ directed 1 node [ id 1 type "author" label "Zoë" ] node [ id 2 type "author" label "Al" ]
        node [ id 3 type "paper" label "P" ] edge [ source 1 target 3 relation "wrote" ]
        edge [ source 2 target 3 relation "wrote" ] edge [ source 2 target 3 relation "wrote" ] ]"""
    ),
}


@pytest.mark.parametrize("name", WRITERS)
def test_graph_files_plain_gzipped_zipped_and_in_utf16(name, file, tmp_path):
    text = WRITERS[name]()
    forms = [
        file(name, text),
        file(f"{name}.gz", gzip.compress(text.encode())),
        file("unnamed.txt", text.encode("utf-16")),
        zipped(tmp_path / "g.zip", {f"folder/{name}": text, "__MACOSX/._junk.csv": "x"}),
    ]
    assert [facts(ifcs.load(form)) for form in forms] == [EXPECTED] * 4


def test_workbooks_with_two_sheets_or_as_two_files(tmp_path):
    both = workbook(tmp_path / "both.xlsx", Links=EDGES, People=[("My data",), (), *NODES, ()], About=[("a", "b")])
    pair = workbook(tmp_path / "n.xlsx", A=NODES), workbook(tmp_path / "e.xlsx", A=EDGES)
    assert facts(ifcs.load(both)) == facts(ifcs.load(pair)) == EXPECTED
    assert "sheet About" in " ".join(ifcs.load(both).notes)


def test_parquet(tmp_path):
    for name, (header, *rows) in (("nodes", NODES), ("edges", EDGES)):
        pyarrow.parquet.write_table(
            pa.table(dict(zip(header, zip(*rows, strict=True), strict=True))), tmp_path / f"{name}.parquet"
        )
    assert facts(ifcs.load(tmp_path)) == EXPECTED


def test_one_edge_table_with_type_columns(file):
    graph = ifcs.load(file("e.csv", "Source,Source Type,Target,target_type\na,author,p,paper\nb,author,p,paper\n"))
    assert (dict(graph.types), graph.edge_count, graph.notes) == ({"author": 2, "paper": 1}, 2, ())


def test_records_with_cells_split_and_numbered_columns_merged(file):
    films = file("films.csv", "film,year,director,actor_1,actor_2\nUp,2009,Pete,Ed|Bob,Pete\nCars,2006,John,Bob,\n")
    graph = ifcs.load(films, records=["film", "director", "actor_1", "actor_2"])
    assert dict(graph.types) == {"film": 2, "director": 2, "actor": 3}
    assert {source for source, target, _ in graph.edges() if target == "film:Up"} == {
        "director:Pete",
        "actor:Ed",
        "actor:Bob",
        "actor:Pete",
    }
    assert graph.attributes["year"][:2] == ("2009", "2006")
    assert ifcs.load(films, records=["film", "actor_1"], split="").types["actor_1"] == 2
    with pytest.raises(ifcs.InputError, match="choose the columns that become vertex types"):
        ifcs.load(films)


def test_columns_can_be_named(tables):
    folder = tables("key,kind\na,A\nb,B\n", "parent,child\na,b\n")
    graph = ifcs.load(folder, columns={"id": "key", "type": "Kind", "source": "child", "target": "parent"})
    assert (dict(graph.types), list(graph.edges())) == ({"A": 1, "B": 1}, [("b", "a", None)])


def test_gephis_type_column_is_a_direction(tables):
    folder = tables("Id,Label,type\na,,T\nb,,T\nc,,T\n", "Source,Target,Type,Id\na,b,Undirected,0\nb,c,Directed,1\n")
    assert set(ifcs.load(folder).edges()) == {("a", "b", None), ("b", "a", None), ("b", "c", None)}
    assert ifcs.load(folder, directed=True).edge_count == 2


def test_neo4j_with_id_spaces_and_a_separate_header(file, tmp_path):
    file("people-header.csv", "personId:ID(P),name,:LABEL\n")
    file("people.csv", "1,Ann,Person;Actor\n")
    file("films.csv", "filmId:ID(F),title,year:int,:LABEL\n1,Up,2009,Film\n")
    file("roles.csv", ":START_ID(P),:END_ID(F),:TYPE\n1,1,ACTED_IN\n")
    assert facts(ifcs.load(tmp_path)) == (
        {"P:1": ("Person", "Ann"), "F:1": ("Film", "Up")},
        {("P:1", "F:1", "ACTED_IN")},
    )


def test_graphml_defaults_and_direction_of_each_edge(file):
    graph = ifcs.load(
        file(
            "g.graphml",
            """<graphml><key id="k" for="node" attr.name="type"><default>T</default></key>
        <graph edgedefault="undirected"><node id="a"/><node id="b"/><node id="c"><data key="k">U</data></node>
        <edge source="a" target="b"/><edge source="b" target="c" directed="true"/></graph></graphml>""",
        )
    )
    assert (dict(graph.types), {edge[:2] for edge in graph.edges()}) == (
        {"T": 2, "U": 1},
        {("a", "b"), ("b", "a"), ("b", "c")},
    )


@pytest.mark.parametrize("version", ["1.1draft", "1.2draft", "1.3"])
def test_gexf_as_gephi_writes_it(file, version):
    graph = ifcs.load(
        file(
            "g.gexf",
            f"""<gexf xmlns="http://www.gexf.net/{version}"><graph>
        <attributes class="node"><attribute id="0" title="group"><default>x</default></attribute></attributes>
        <nodes><node id="a"/><node id="b"><attvalues><attvalue for="0" value="y"/></attvalues></node></nodes>
        <edges><edge source="a" target="b"/></edges></graph></gexf>""",
        )
    )
    assert (dict(graph.types), graph.edge_count) == ({"x": 1, "y": 1}, 2)
    assert "attribute 'group'" in graph.notes[0]


@pytest.mark.parametrize(
    "info",
    [
        '{"node.dat": {"node type": {"0": "A", "1": "B"}}, "link.dat": {"link type": {"0": {"meaning": "A-B"}}}}',
        "node.dat\n\nTYPE\tMEANING\n0\t\tA\n1\t\tB\n\nAttribute Dimension: 0\n\n"
        "LINK\tSTART\tEND\tMEANING\n0\t\t0\t\t1\tA-B\n",
    ],
)
def test_hgb_with_either_kind_of_info(file, tmp_path, info):
    file("node.dat", "0\tAnn\t0\t0.5,1.0\r\n1\t\t1\r\n")
    file("link.dat", "0\t1\t0\t1.0\r\n")
    file("info.dat", info)
    assert facts(ifcs.load(tmp_path)) == ({"0": ("A", "Ann"), "1": ("B", "1")}, {("0", "1", "A-B")})


def test_tve(file):
    graph = ifcs.load(file("g.graph", "t 2 1\nv 0 0 1\nv 1 1 1\ne 0 1\n"), type_names=["A", "B"])
    assert (dict(graph.types), graph.edge_count) == ({"A": 1, "B": 1}, 2)


@pytest.mark.parametrize("layout", ["csr", "csc", "coo"])
def test_adjacency_matrix(tmp_path, layout):
    scipy.sparse.save_npz(
        tmp_path / "adjM.npz", scipy.sparse.coo_matrix(([1, 1], ([0, 2], [1, 1])), (3, 3)).asformat(layout)
    )
    np.save(tmp_path / "node_types.npy", [0, 1, 0])
    graph = ifcs.load(tmp_path, type_names=["A", "B"])
    assert (dict(graph.types), {edge[:2] for edge in graph.edges()}) == ({"A": 2, "B": 1}, {("0", "1"), ("2", "1")})
    np.save(tmp_path / "node_types.npy", np.array([{}, {}, {}]), allow_pickle=True)
    with pytest.raises(ifcs.InputError, match="pickled objects, which are never loaded"):
        ifcs.load(tmp_path)


def in_a_zip(files):
    return zipped(io.BytesIO(), files).getvalue()


BAD_FILES = {
    "g.graphml": (lambda: '<!DOCTYPE g [<!ENTITY a "b">]><graphml>&a;</graphml>', "declares XML entities"),
    "deep.gexf": (lambda: "<gexf>" + "<a>" * 200, "nested more than 100 deep"),
    "cut.graphml": (lambda: "<graphml><graph>", "not well-formed XML"),
    "page.xml": (lambda: "<html/>", "neither GraphML nor GEXF"),
    "deep.json": (lambda: "[" * 100_000, "nested too deeply"),
    "other.json": (lambda: '{"a": 1}', "not a node-link graph"),
    "no-id.json": (lambda: '{"nodes": [{"id": 1}, {}], "links": []}', "vertex 2: the id is empty"),
    "deep.gml": (lambda: "graph [" + " a [" * 5000, "nested too deeply"),
    "cut.gml": (lambda: "graph [ node [ id 1 ", "cannot be read as GML"),
    "g.pkl": (lambda: "anything", "is a pickle"),
    "g.xlsx": (lambda: "not a workbook", "cannot be read as a workbook"),
    "g.parquet": (lambda: "not parquet", "cannot be read as Parquet"),
    "cut.zip": (lambda: in_a_zip({"a.csv": "x"})[:-9], "damaged"),
    "nested.zip": (lambda: in_a_zip({"a.zip": in_a_zip({"a.csv": "x"})}), "another archive is not opened"),
    "bomb.zip": (lambda: in_a_zip({"a.csv": bytes(70 << 20)}), "more than 300 times its size"),
    "bomb.csv.gz": (lambda: gzip.compress(bytes(1 << 20)) * 5000, "more than 300 times its size"),
    "two.graph": (lambda: "t 1 0\nv 0 0\nt 1 0\n", "line 3: a second graph"),
    "g.ttl": (lambda: "@prefix a: <b> .", "is RDF, which is not read. Export the triples as CSV"),
    "rdf.xml": (lambda: '<?xml version="1.0"?>\n<rdf:RDF/>', "is RDF"),
    "refs.txt": (lambda: "@article{a,\n title={b}}", "is BibTeX"),
    "far.net": (
        lambda: "*Vertices 2\n*Arcs\n1 3\n",
        "far.net, line 3: Pajek's format needs numbers of vertices from 1 to 2",
    ),
}


@pytest.mark.parametrize("name", BAD_FILES)
def test_bad_files_name_their_cause(file, name):
    content, message = BAD_FILES[name]
    with pytest.raises(ifcs.InputError, match=re.escape(message)):
        ifcs.load(file(name, content()))


def test_a_stray_far_cell_is_refused_before_it_fills_the_memory(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["AW900000"] = "id", "stray"
    book.save(tmp_path / "far.xlsx")
    with pytest.raises(ifcs.InputError, match="reaches to AW900000"):
        ifcs.load(tmp_path / "far.xlsx")


REAL_FILES = {
    "imdb": (11_616, 17_106, 3),
    "bibliography": (24_849, 120_067, 4),
    "freebase-movies": (43_854, 75_517, 4),
    "celegans": (446, 4_879, 6),
    "wordnet": (264_965, 568_579, 5),
    "formats/magnn/IMDB": (11_616, 34_212, 3),
    "formats/hgb/AMiner": (55_783, 153_676, 3),
    "formats/graphml/grateful-dead.xml": (808, 8_049 - 3, 2),  # three rows repeat another
    "formats/gexf/diseasome.gexf": (1_419, 3_926, 2),
    "formats/gml/polbooks.gml": (105, 2 * 441, 3),
    "formats/gephi-csv": (19_090 + 1, 96_104, 2 + 1),  # one end is missing from the node table
    "formats/neo4j-admin/basic": (6, 9, 2),
    "formats/neo4j-admin/id-spaces": (6, 9, 2),
    "formats/neo4j-admin/separate-headers": (6, 9, 2),
    "formats/tve-graph/HPRD.graph": (9_460, 2 * 34_998, 307),
}


@pytest.mark.parametrize("name", REAL_FILES)
def test_real_files_load_by_their_path_alone(shared, name):
    graph = ifcs.load(shared / "data" / name)
    assert (graph.vertex_count, graph.edge_count, len(graph.types)) == REAL_FILES[name]


def test_a_row_of_the_table_is_all_that_a_new_reader_needs(tmp_path, monkeypatch):
    def read_pairs(source):
        rows = [{"source": line[0], "target": line[1]} for line in source.text.split()]
        return graph_tables(source.name, [], rows)

    monkeypatch.setattr(readers, "READERS", (*readers.READERS, readers.Reader("Pairs", read_pairs, (".pairs",))))
    (tmp_path / "g.pairs").write_text("ab bc")
    assert list(ifcs.load(tmp_path).edges()) == [("a", "b", None), ("b", "c", None)]
    assert readers.titles(tabular=False).endswith(", Pairs")
