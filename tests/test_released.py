"""A program written against a release keeps working. saved/ has what each release offered: never edit those files."""

import csv
import io
import json
import shutil
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

import ifcs
from tests.conftest import ROOT
from tests.support import released

SAVED = Path(__file__).parent / "saved"
CO_AUTHORS = "(a:author)-->(p:paper)<--(b:author)"
COMMUNITY_COLUMNS = ["community", "fairest", "size", "gini", "gini_numerator", "gini_denominator"]


@pytest.fixture(params=sorted(SAVED.glob("release-*.json")), ids=lambda path: path.stem)
def promised(request):
    return json.loads(request.param.read_text())


def test_every_name_is_still_there(promised):
    assert set(promised["names"]) <= set(released.names())


def test_parameters_keep_their_names_order_and_defaults(promised):
    now = released.signatures()
    for name, before in promised["signatures"].items():
        positional = [each for each in before if each[1] != "KEYWORD_ONLY"]
        assert now[name][: len(positional)] == positional, name
        assert all(each in now[name] for each in before), name
        assert all(each in before or each[2] is not None or each[1] == "VAR_KEYWORD" for each in now[name]), name


def test_flags_keep_their_names_and_defaults(promised):
    now = released.flags()
    # A flag may become one that can be repeated, which is its second fact.
    kept = {
        flag: now.get(flag) and [now[flag][0], now[flag][1] and was[1], *now[flag][2:]]
        for flag, was in promised["flags"].items()
    }
    assert kept == promised["flags"]
    commands = {flag.split()[0] for flag in promised["flags"]}
    added = [flag for flag in now if flag.split()[0] in commands and flag not in promised["flags"]]
    assert [flag for flag in added if now[flag][0]] == [], "a released command may not need a new flag"


def test_samples_keep_their_vertices_and_edges(promised):
    assert promised["samples"].items() <= released.samples().items()


def test_outputs_keep_their_columns_and_keys(ifcs_command):
    query = ["running-example", "--motif", CO_AUTHORS, "--algorithm", "fva", "--format"]
    table = ifcs_command("search", *query, "csv").out
    assert next(csv.reader(io.StringIO(table))) == [*COMMUNITY_COLUMNS, "id", "label", "level"]
    document = json.loads(ifcs_command("search", *query, "json").out)
    assert set(document) >= {"motif", "target", "min_size", "algorithm", "communities", "emptied_by", "notes", "stats"}
    assert set(document["communities"][0]) >= {"fairest", "size", "gini", "gini_exact", "levels"}
    info = json.loads(ifcs_command("info", "running-example", "--format", "json").out)
    assert set(info) >= {"vertices", "edges", "types", "relations", "schema"}
    result = ifcs.search(ifcs.load("running-example"), CO_AUTHORS, algorithm="fva")
    assert list(result.communities_frame()) == COMMUNITY_COLUMNS


def test_a_released_batch_resumes_with_its_columns(ifcs_command, tmp_path):
    out = Path(shutil.copy(SAVED / "batch-89e50bb.csv", tmp_path))
    before = out.read_text()
    options = ["--generate", 1, "--sizes", "3,4", "--min-size", 2, "--time-limit", 30, "--seed", 5, "--workers", 1]
    ran = ifcs_command("batch", "air-routes", *options, "--algorithm", "auto,fva-l-tight", "--matcher", "compiled",
                       "--samples", "10,20", "--output", out)  # fmt: skip
    assert "4 of 8 queries are already" in ran.err
    assert out.read_text().startswith(before)
    assert [row["status"] for row in csv.DictReader(io.StringIO(out.read_text()))] == ["ok"] * 8


def test_so_does_one_with_a_minimum_level(ifcs_command, tmp_path):
    out = Path(shutil.copy(SAVED / "batch-c6ce5f8.csv", tmp_path))
    before = out.read_text()
    options = ["--generate", 1, "--sizes", "3,4", "--min-size", 2, "--min-level", 2, "--time-limit", 30, "--seed", 5]
    ran = ifcs_command("batch", "air-routes", *options, "--workers", 1, "--samples", "10,20", "--output", out)
    assert "2 of 4 queries are already" in ran.err
    assert out.read_text().startswith(before)
    assert [row["min_level"] for row in csv.DictReader(io.StringIO(out.read_text()))] == ["2"] * 4


def follow_link():
    import streamlit as st

    from ifcs.ui.links import follow_address
    from ifcs.ui.session import Session

    st.session_state["session"] = Session()
    follow_address(st.session_state["session"], {key: st.query_params.get_all(key) for key in st.query_params})


def test_a_link_keeps_its_parameters():
    page = AppTest.from_function(follow_link, default_timeout=60)
    options = {"min_size": 2, "algorithm": "fva-l", "bound": "tight", "matcher": "compiled"}
    view = {"graph": "hidden-fairest", "motif": CO_AUTHORS, "target": "b", "follow": "vertex:a", "lesson": "messages"}
    page.query_params.update(view | {name: str(value) for name, value in options.items()})
    session = page.run().session_state["session"]
    assert (
        session.graph_key,
        session.sketch.text,
        session.sketch.target,
        session.query.steps.follow,
        session.lesson,
    ) == (*view.values(),)
    assert {name: getattr(session.options, name) for name in options} == options
    assert {path.stem for path in (ROOT / "pages").glob("*.py")} >= {"search", "steps", "lessons", "data", "compare"}
