"""What `ifcs site` does without a browser. The site itself is tried in tests/browser/test_site.py."""

import pytest

import ifcs
from ifcs.teaching.site import runtime
from ifcs.teaching.site.edge_list import read_edge_list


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
        (b"a,b\n" * 300_000, "over 1 MB"),
    ],
    ids=range(6),
)
def test_any_other_file_is_refused(data, message):
    with pytest.raises(ifcs.InputError, match=message):
        read_edge_list(data, "mine.csv", [])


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
