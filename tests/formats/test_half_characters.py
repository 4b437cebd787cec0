"""JSON can spell half of a character, which no page or file can then hold."""

import gzip
import json

import pytest

import ifcs
from ifcs.formats.saved.motif_file import load_motif
from tests.conftest import ROOT

SAVED = ROOT / "tests" / "saved"


def test_a_saved_motif_is_refused():
    document = json.loads((SAVED / "motif-2.json").read_text())
    document["vertices"][0]["type"] = "\ud800"
    with pytest.raises(ifcs.InputError, match=r"holds \\ud800, which is half of a character"):
        load_motif(json.dumps(document).encode(), "motif.json")


def test_a_workspace_is_refused(tmp_path):
    document = json.loads(gzip.decompress((SAVED / "workspace-3.ifcs").read_bytes()))
    document["graph"]["labels"][0] = "a\udfff"
    (tmp_path / "w.ifcs").write_text(json.dumps(document))
    with pytest.raises(ifcs.InputError, match=r"holds \\udfff"):
        ifcs.load(tmp_path / "w.ifcs")


def test_a_line_of_json_is_refused_but_a_whole_pair_and_a_backslash_are_read(tmp_path):
    path = tmp_path / "edges.jsonl"
    path.write_text("".join(json.dumps({"source": name, "target": "b"}) + "\n" for name in ("😀", "\\ud800")))
    assert set(ifcs.load(path).ids) == {"😀", "\\ud800", "b"}
    path.write_text(path.read_text() + '{"source": "\\uD800", "target": "b"}\n')
    with pytest.raises(ifcs.InputError, match="line 3 holds"):
        ifcs.load(path)
