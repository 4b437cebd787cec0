"""What was saved or linked with a release still opens."""

import csv
import io
import shutil
from pathlib import Path

from streamlit.testing.v1 import AppTest

from tests.conftest import ROOT

SAVED = Path(__file__).parent / "saved"
CO_AUTHORS = "(a:author)-->(p:paper)<--(b:author)"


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

    from ifcs.ui.links import follow_the_browser
    from ifcs.ui.session import Session

    st.session_state["session"] = Session()
    follow_the_browser(st.session_state["session"])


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


def test_a_batch_with_attributes_in_its_fingerprint_resumes_though_the_sample_has_gained_one(ifcs_command, tmp_path):
    out = Path(shutil.copy(SAVED / "batch-b359b01.csv", tmp_path))
    options = ["--generate", 1, "--sizes", "3,4", "--min-size", 2, "--time-limit", 30, "--seed", 5, "--workers", 1]
    ran = ifcs_command("batch", "baseball", *options, "--samples", 10, "--algorithm", "fva", "--output", out)
    assert "2 of 2 queries are already" in ran.err
