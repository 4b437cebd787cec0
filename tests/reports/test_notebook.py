import json

import networkx as nx
import pytest
from IPython.core.interactiveshell import InteractiveShell

import ifcs
from tests.conftest import ROOT

SHARED = "(a:author)-->(:paper)<--(:author)"


def test_the_example_notebook_runs_and_each_cell_shows_something(tmp_path):
    shell, shown = InteractiveShell(ipython_dir=str(tmp_path)), []
    for cell in json.loads((ROOT / "docs" / "example.ipynb").read_text(encoding="utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            *statements, last = cell["source"]
            shell.ex("".join(statements))
            shown.append(shell.display_formatter.format(shell.ev(last))[0]["text/html"])
    wanted = ["13 vertices of 2 types, 12 edges", "<svg", "Ana, Bo and Cy", "<iframe", "actor:Gus"]
    assert [each for each, html in zip(wanted, shown, strict=True) if each in html] == wanted


def test_names_stay_text():
    name = "<img src=x>"
    graph = ifcs.Graph.from_edges({name: name, "b": name}, [(name, "b", name)], undirected=True)
    motif = ifcs.Motif.parse(f"(a:`{name}`)-[:`{name}`]->(b:`{name}`)")
    for each in (graph, motif, ifcs.search(graph, motif), ifcs.walkthrough(graph, motif)):
        assert "img src=x" in each._repr_html_()
        assert "<img" not in each._repr_html_()


def test_to_networkx_and_back():
    rows = [("a", "p", "wrote", {"share": 1, "relation": "x"}), ("a", "p", "read", {}), ("b", "p", None, {"key": 2})]
    graph = ifcs.Graph.from_edges(
        {"a": "author", "b": "author", "p": "paper"}, rows, labels={"a": "Ada"}, attributes={"type": {"a": "lead"}}
    )
    copy = graph.to_networkx()
    assert copy.nodes["a"] == {"type": "author", "label": "Ada", "type (attribute)": "lead"}
    rows[0] = ("a", "p", "wrote", {"share": 1, "relation (attribute)": "x"})
    assert list(ifcs.Graph.from_networkx(copy).edge_rows()) == rows
    assert type(ifcs.load("southern-women").to_networkx()) is nx.DiGraph


def test_the_command_saves_the_same_player(ifcs_command, tmp_path):
    ifcs.walkthrough(ifcs.load("running-example"), SHARED, follow="v8", algorithm="fva").save(tmp_path / "one.html")
    asked = ("walkthrough", "running-example", "--motif", SHARED, "--follow", "v8", "--algorithm", "fva")
    assert ifcs_command(*asked, "--output", tmp_path / "other.html").status == 0
    assert (tmp_path / "one.html").read_bytes() == (tmp_path / "other.html").read_bytes()
    assert b"Following v8" in (tmp_path / "one.html").read_bytes()


def test_of_a_large_graph_the_fairest_community_is_followed():
    graph, motif = ifcs.load("baseball"), "(a:school)<--(:player)-->(:school)<--(:player)-->(a)"
    made = ifcs.walkthrough(graph, motif, matcher="compiled")
    assert any(graph.label(made.result.fairest[0].members[0]) in sentence for sentence in made.sentences[:-1])
    with pytest.raises(ifcs.InputError, match="Name a vertex to follow"):
        ifcs.walkthrough(graph, motif, min_size=9999)


def test_a_result_with_integer_ids_shows_and_keeps_them():
    graph = ifcs.Graph.from_edges({1: "P", 22: "P", 3: "T"}, [(1, 3), (22, 3)])
    result = ifcs.search(graph, "(a:P)-->(:T)<--(:P)")
    assert "1 and 22" in result._repr_html_()
    assert result.fairest[0].levels == {1: 1, 22: 1}
