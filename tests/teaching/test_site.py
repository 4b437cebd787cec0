"""What `ifcs site` does without a browser. The site itself is tried in tests/browser/test_site.py."""

import pytest

import ifcs
from ifcs.drawing.dataset import sample_dataset
from ifcs.teaching.graph_rows import rows_of
from ifcs.teaching.site import runtime
from ifcs.teaching.site.edge_list import read_edge_list
from ifcs.teaching.site.live import Explorer


def contents(graph):
    named = {vertex: (graph.type_at(at), graph.labels[at]) for at, vertex in enumerate(graph.ids)}
    return sorted((named[tail], named[head], relation, values) for tail, head, relation, values in graph.edge_rows())


@pytest.mark.parametrize(
    "data",
    [
        "Person;Club\r\nZoë ; Chess\r\n\r\nBob;Chess\r\nBob;\r\n".encode("utf-16"),
        b'student,friend\n"Lee, Ann",Bob\nBob,Cy\n',
        b"user_id,item_id\n1,1\n2,1\n2,3\n",
        b"Source,Target,Type,Weight\na,b,Undirected,2\nb,c,Directed,1\n",
        b"to\tfrom\tsource_type\ttarget_type\trelation\np\ta\tauthor\tpaper\twrote\n",
        b"# A comment\n1 2\n2  3\n",
        b"Ann,Bob\nBob,Cy\n",
        b'"Lee, Ann";Bob\nBob;Cy\n',
        b"person,club,\nAnn,Chess,\nBob,Chess,\n",
        b"#FromNodeId\tToNodeId\n1\t2\n2\t3\n",
        b"from_node,to_node\n1,2\n2,3\n",
        b"person1,person2\n1,2\n2,3\n",
        b"source,target,source_type,target_type\na,b,T,\nb,c,U,V\n",
        "person,club\nZoe\u0308,Go\nZo\u00eb,Chess\n".encode(),
    ],
)
def test_a_visitors_file_reads_as_in_the_explorer(data, tmp_path):
    (tmp_path / "mine.csv").write_bytes(data)
    assert contents(read_edge_list(data, "mine.csv", [])) == contents(ifcs.load(tmp_path / "mine.csv"))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "not a list of edges"),
        (b"<graphml a b>", "not a list of edges"),
        (b"source,target\n", "has no edges"),
        (b"person,club,year\nAnn,Chess,1\n", "head those of the ends"),
        (b"a,b,likes\nb,c,hates\n", "head those of the ends"),
        (b"person,club\nLee, Ann,Chess\n", "row 2 has 3 cells"),
        (b'source,target\nAnn,Bob\n"Cy,Bob\nDi,Ed\n', "row 3: put double quotes"),
        (b"a,b\n" * 300_000, "over 1 MB"),
    ],
    ids=range(8),
)
def test_any_other_file_is_refused(data, message):
    with pytest.raises(ifcs.InputError, match=message):
        read_edge_list(data, "mine.csv", [])


def test_a_first_row_that_may_be_an_edge_is_not_taken_for_the_header_in_silence():
    read_edge_list(b"Ann,Chess\nBob,Go\n", "mine.csv", notes := [])
    assert "read as the header" in notes[0]


def test_a_link_may_move_the_target_of_the_first_motif():
    rows = rows_of(sample_dataset("running-example"), (), is_drawn_whole=True).model_dump()
    shown, played = Explorer({"running-example": rows}).replies({"asked": {"graph": "running-example", "target": "u2"}})
    assert shown["view"]["editor"]["sketch"]["target"] == played["trace"]["motif"]["target"] == "u2"


@pytest.mark.parametrize(("is_there", "cause"), [(False, "Could not download"), (True, "wrong checksum")])
def test_a_failed_download_says_what_to_do_and_writes_nothing(ifcs_command, monkeypatch, tmp_path, is_there, cause):
    if is_there:
        (tmp_path / "p.tgz").write_bytes(b"other")
    (tmp_path / "pins").write_text(f'[pyodide]\naddress = "{(tmp_path / "p.tgz").as_uri()}"\nsha256 = "0"')
    monkeypatch.setattr(runtime, "PINS", tmp_path / "pins")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    made = ifcs_command("site", tmp_path / "site", "--exercises", 0)
    assert (made.status, cause in made.err, f"put it in {tmp_path / 'cache'}" in made.err) == (2, True, True)
    assert not (tmp_path / "site").exists()
    assert not any((tmp_path / "cache").rglob("*.tgz"))
