"""What users save. The files in saved/ were written by the release that introduced their version: never edit one."""

import gzip
import json
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import ifcs
from ifcs.formats import locate
from ifcs.formats.files import File, write_atomically
from ifcs.formats.saved.motif_file import dump_motif, load_motif
from ifcs.formats.saved.workspace import dump_workspace, load_workspace
from ifcs.options import TeamQuestion
from ifcs.options.dividing import DivisionForm
from ifcs.options.steps import StepOptions
from ifcs.options.team import TeamForm
from ifcs.query import Selection

SAVED = Path(__file__).parents[1] / "saved"


def check_sketch(sketch):
    assert sketch.motif() == ifcs.Motif.parse("(a:author)-[:wrote]->(p:paper)--(b:author)", "b")
    assert sketch.positions == {"a": (0, 0), "p": (100, 80.5), "b": (200, 0)}


def check_workspace(workspace):
    graph = workspace.graph
    assert (workspace.title, graph.ids, graph.labels) == ("Two authors", ("x", "y", "p"), ("Zoë", "y", "=1+1"))
    assert list(graph.edges()) == [("x", "p", "wrote"), ("y", "y", None), ("y", "p", None), ("y", "p", "wrote")]
    assert (dict(graph.types), dict(graph.attributes)) == ({"author": 2, "paper": 1}, {"year": (None, None, 1999)})
    assert workspace.query.options.changed() == {
        "min_size": 2,
        "algorithm": "fva-l",
        "bound": "tight",
        "matcher": "compiled",
    }
    check_sketch(workspace.query.sketch)


def test_motif_version_1_opens_and_saves_again_whole():
    sketch = load_motif((SAVED / "motif-1.json").read_bytes(), "m")
    check_sketch(sketch)
    check_sketch(load_motif(dump_motif(sketch), "m"))


def test_workspace_version_1_opens_and_saves_again_whole():
    workspace = load_workspace(locate([SAVED / "workspace-1.ifcs"])[0])
    check_workspace(workspace)
    check_workspace(load_workspace(File.of_bytes("w.ifcs", dump_workspace(workspace))))
    assert list(ifcs.load(SAVED / "workspace-1.ifcs").edges()) == list(workspace.graph.edges())


def test_motif_version_3_keeps_a_difference():
    sketch = load_motif((SAVED / "motif-3.json").read_bytes(), "m")
    wanted = ifcs.Motif.parse("(a:author)-->(p:paper)<--(b:author) WHERE abs(a.age - b.age) <= 2.5")
    assert sketch.motif() == load_motif(dump_motif(sketch), "m").motif() == wanted


def test_motif_version_4_keeps_a_comparison_of_two_edges():
    sketch = load_motif((SAVED / "motif-4.json").read_bytes(), "m")
    wanted = ifcs.Motif.parse("(a:author)-[e]->(p:paper)<-[f]-(b:author) WHERE abs(e.date - f.date) <= 90")
    assert sketch.motif() == load_motif(dump_motif(sketch), "m").motif() == wanted


WITH_CONDITIONS = (
    "(a:author)-[w:wrote|edited]->(p:paper)<--(b:author) WHERE w.share >= 0.5 AND (p.year > 1990 OR p.year IS NULL)"
    " AND a.id <> b.id AND NOT (a)--(b) RETURN b"
)


def test_motif_version_2_opens_and_saves_again_whole():
    sketch = load_motif((SAVED / "motif-2.json").read_bytes(), "m")
    assert sketch.motif() == ifcs.Motif.parse(WITH_CONDITIONS)
    assert load_motif(dump_motif(sketch), "m") == sketch


def test_a_workspace_keeps_a_question_about_fair_groups():
    opened = load_workspace(locate([SAVED / "workspace-2.ifcs"])[0])
    asked = replace(opened, query=replace(opened.query, groups=TeamQuestion(0.15, 12, "x")))
    assert load_workspace(File.of_bytes("w.ifcs", dump_workspace(asked))).query == asked.query


def test_workspace_version_3_opens_and_saves_again_whole():
    opened = load_workspace(locate([SAVED / "workspace-3.ifcs"])[0])
    for workspace in (opened, load_workspace(File.of_bytes("w.ifcs", dump_workspace(opened)))):
        assert workspace.query.groups == TeamQuestion(Fraction(1, 3), 12, "x", min_workload=0)
        assert workspace.query.steps == StepOptions("vertex:y", 250)
        assert workspace.query.team == TeamForm(
            cohesion=0.5, min_workload=1, include="x", roster=("x", "y"), prefer="active"
        )
        assert (workspace.page, workspace.query.work.zeros) == ("teams", True)
        assert workspace.selection == Selection("members", "x", "y")
        assert (workspace.query.sketch.motif(), workspace.graph.edge_count) == (ifcs.Motif.parse(WITH_CONDITIONS), 2)


def test_workspace_version_4_opens_and_saves_again_whole():
    opened = load_workspace(locate([SAVED / "workspace-4.ifcs"])[0])
    for workspace in (opened, load_workspace(File.of_bytes("w.ifcs", dump_workspace(opened)))):
        assert workspace.query.only == ("(:author)-[w]->(:paper) WHERE w.share > 0.5",)
        assert workspace.query.team == TeamForm(at_least={"id = 'x'": 1}, at_most={"id <> 'x'": 2})
        assert workspace.query.division == DivisionForm(teams=2, apart=[["x", "y"]], is_on=True)
        assert (workspace.query.work.ranges, workspace.query.work.above) == (("Early", "1", "2"), 3)
        assert [len(workspace.graph.doubts), workspace.graph.edge_count] == [1, 2]


def test_workspace_version_2_opens_and_saves_again_whole():
    opened = load_workspace(locate([SAVED / "workspace-2.ifcs"])[0])
    for workspace in (opened, load_workspace(File.of_bytes("w.ifcs", dump_workspace(opened)))):
        assert list(workspace.graph.edge_rows()) == [
            ("x", "p", "wrote", {"share": 0.25}),
            ("x", "p", "wrote", {"share": "0.75"}),
            ("y", "p", "edited", {}),
        ]
        assert workspace.query.options.changed() == {"min_size": 2, "min_level": 3}
        assert workspace.query.sketch.motif() == ifcs.Motif.parse(WITH_CONDITIONS)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 5}, "format version 5, and this release reads up to version 4"),
        ({"format": "other"}, "is not a motif saved by"),
        ({"target": "z"}, "damaged: 'z' is not one of the vertices"),
        ({"vertices": [{"name": "a"}]}, "damaged at vertices.0.type"),
    ],
)
def test_a_motif_file_that_cannot_be_opened_says_why(change, message):
    document = json.loads((SAVED / "motif-1.json").read_text()) | change
    with pytest.raises(ifcs.InputError, match=message):
        load_motif(json.dumps(document).encode(), "m.json")


def test_a_workspace_with_a_stray_edge_is_refused():
    document = json.loads(gzip.decompress((SAVED / "workspace-1.ifcs").read_bytes()))
    document["graph"]["targets"][0] = 99
    with pytest.raises(ifcs.InputError, match="an edge names a vertex or relation that is not there"):
        load_workspace(File.of_bytes("w.ifcs", json.dumps(document).encode()))


def test_a_write_that_fails_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "out.csv").write_text("old")
    monkeypatch.setattr("os.fsync", disk_full)
    with pytest.raises(ifcs.InputError, match="No space left"):
        write_atomically(tmp_path / "out.csv", b"new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out.csv", "old")]
