"""Put people right in the graph that is in use, whatever it was read from: join two names, or leave one out."""

import secrets
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from ifcs.drawing.dataset import size_of
from ifcs.formats.joining import with_joined, without
from ifcs.formats.mapping import GraphMapping
from ifcs.model.graph import Graph
from ifcs.ui.links import OWN_PREFIX
from ifcs.ui.session import Session
from ifcs.ui.text import caption
from ifcs.ui.views.controls import button
from ifcs.ui.views.lookup import MOST_OFFERED, vertices_matching
from ifcs.wording import distinct

MOST_LISTED = 3000  # of a larger type, only those that match a search
CORRECTED = ", corrected"


def put_right(session: Session, type_name: str | None = None) -> None:
    """Draw the control. Without a type, it asks for one."""
    graph = session.dataset.graph
    with st.popover("Join or leave out", icon=":material/merge:", key="put-right", on_change="rerun") as popover:
        if not popover.open:
            return
        kind = type_name or st.selectbox("Type", list(graph.types))
        key, run = f"put-right {session.graph_key} {kind}", graph.vertices_of(kind)
        offered = list(run[:MOST_LISTED])
        if len(run) > MOST_LISTED:
            text = st.text_input("Part of a name")
            found = vertices_matching(graph, text, kind)[:MOST_OFFERED] if text.strip() else []
            offered = list(dict.fromkeys([*st.session_state.get(key, ()), *found]))
        titles = distinct({vertex: graph.labels[vertex] for vertex in offered})
        chosen = st.multiselect("Names", offered, format_func=titles.__getitem__, key=key, width=360)
        caption("Joined names become one, under the first that you chose.")
        ids = [graph.ids[vertex] for vertex in chosen]
        with st.container(horizontal=True, gap="xsmall"):
            button("Join them", partial(_use, session, partial(with_joined, graph, ids)), disabled=len(ids) < 2)
            leave_out = partial(_use, session, partial(without, graph, ids))
            button("Leave them out", leave_out, disabled=not 0 < len(ids) < len(run))


def _use(session: Session, corrected: Callable[[], Graph]) -> None:
    """Keep the question. The new graph replaces the old one only if the Data page can undo the change."""
    old, graph, kept, query = session.dataset, corrected(), session.kept, session.query
    upload, mapping = kept.imports.get(old.key), graph.mapping
    title = old.title if upload else old.title.removesuffix(CORRECTED) + CORRECTED
    new = replace(old, key=f"{OWN_PREFIX}{secrets.token_hex(4)}", title=title, about=size_of(graph), graph=graph)
    if isinstance(mapping, GraphMapping):
        new = replace(new, options=type(old.options)(mapping=mapping, voice="page"))
    else:
        new = replace(new, sources=())  # no command would give this graph
    if upload or old.title.endswith(CORRECTED):
        kept.graphs.pop(old.key, None)
    session.add_graph(replace(new, workspace=None))
    if upload and isinstance(mapping, GraphMapping):
        kept.imports[new.key] = replace(upload, edits=replace(upload.edits, same=mapping.same, omit=mapping.omit))
    session.replace_sketch(query.sketch)
    session.ask(query)
    st.session_state["put-right"] = False
