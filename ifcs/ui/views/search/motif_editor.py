"""The motif as a drawing and as text, with presets, a random motif, and its file."""

import secrets
from contextlib import suppress
from dataclasses import dataclass
from io import BytesIO
from typing import Any

import streamlit as st

import ifcs
from ifcs.analysis.motifs.question import question_in_words
from ifcs.drawing.layout import sketch_of
from ifcs.drawing.scene import editor_data
from ifcs.formats.saved.motif_file import dump_motif, load_motif
from ifcs.motif.conditions import MotifSyntaxError
from ifcs.motif.motif import MOST_VERTICES
from ifcs.motif.sketch import Sketch
from ifcs.ui import components
from ifcs.ui.session import Session
from ifcs.ui.tab import handler
from ifcs.ui.text import caption, notice
from ifcs.ui.views.controls import bound, button, file_field, remembered


@dataclass
class _Editor:
    lookup: dict[str, Any] | None = None  # the name or value that is being typed into a condition
    random_size: int = 5


def editor(session: Session) -> None:
    def keep(drawn: dict[str, Any]) -> None:
        session.state(_Editor).lookup = drawn.get("lookup")
        # Another revision means that a preset or typed text has since replaced the drawing.
        if (
            drawn["revision"] == session.revision
            and (sketch := Sketch.model_validate(drawn["sketch"])) != session.sketch
        ):
            session.keep_drawing(sketch)

    settings = {"key": session.graph_key, "prefix": "u", "hasTarget": True, "most": MOST_VERTICES}
    data = editor_data(session.dataset, session.sketch, session.revision) | settings
    offers = session.dataset.catalogue.for_editor(session.sketch, session.state(_Editor).lookup)
    components.show("editor", "editor", data | {"height": "max(280px, 41vh)", "offers": offers}, keep)


def text_and_file(session: Session) -> None:
    text, error = session.typed or session.sketch.text, session.typing_error
    with st.container(horizontal=True, gap="xsmall", wrap=False, key="motif-text"):
        hint = "Motif text, such as (a:author)-->(p:paper)<--(b:author)"
        # Several lines, since pasted Cypher may have comments that end with theirs.
        # page.css fits its height: Streamlit's own fitting lays the page out again at each change.
        choice = bound("text", text, session.type_motif)
        st.text_area("Motif text", placeholder=hint, label_visibility="collapsed", **choice)
        with st.popover("More"):
            _random_motif(session)
            _file(session)
    if error:
        pointer = error.pointer() if isinstance(error, MotifSyntaxError) else ""
        notice(f"{error} The drawing and the answer are still those of the last motif.", "error", pointer)
    if refusal := session.tab.refusals.pop("motif", ""):
        notice(refusal, "error")


def _random_motif(session: Session) -> None:
    def walk() -> None:
        with session.trying("motif"):
            motif = ifcs.random_motif(session.dataset.graph, session.state(_Editor).random_size, secrets.randbits(32))
            session.replace_sketch(sketch_of(motif.pattern, motif.target))

    st.slider("Vertices of a random motif", 3, 7, **remembered(session.state(_Editor), "random_size"))
    button("Random motif", walk, icon=":material/casino:", width="stretch", help="By the paper's random walk")


def _file(session: Session) -> None:
    def open_file(files: list[BytesIO]) -> None:
        with session.trying("motif"):
            session.replace_sketch(load_motif(files[0].getvalue(), files[0].name))

    saved = dump_motif(session.sketch)
    st.download_button(
        "Save motif", saved, "motif.json", "application/json", icon=":material/download:", width="stretch"
    )
    file_field("motif-file", "Open a saved motif", handler("motif file", open_file), max_upload_size=1)


def question(session: Session) -> None:
    with suppress(ifcs.InputError):  # the other column says what the drawing lacks
        caption(question_in_words(session.motif(), session.options, session.query.groups))
