"""Bring a graph, and see what a graph holds."""

import streamlit as st

from ifcs.drawing.dataset import size_of
from ifcs.ui import links, navigation
from ifcs.ui.text import caption, headline, notice, row
from ifcs.ui.views import controls
from ifcs.ui.views.data import graph_overview, importing
from ifcs.ui.visitors import HOURS_KEPT, MOST_BYTES, MOST_OWN_GRAPHS

session = navigation.enter()
links.write_query(session)

bringing, showing = st.columns([34, 66], gap="medium")
heading, editing = showing.container(), showing.container()
with bringing:
    controls.graph_choice(session)
    if session.lost:
        notice(session.address_problem, "warning")
    with st.container():
        incoming = importing.incoming_graph(session, editing)
    is_in_doubt = incoming is not None and any(not each.attribute for each in incoming.graph.doubts)
    if is_in_doubt:
        caption("Answer the questions in orange first, since every result depends on them.")
    if incoming and st.button("Use this graph", type="primary", width="stretch", disabled=is_in_doubt):
        importing.take_into_use(session, incoming)
        # A graph with no edges has nothing to search.
        is_for_teams = incoming.workspace.page == "teams" if incoming.workspace else not incoming.graph.edge_count
        navigation.go_to(session, "teams" if is_for_teams else "search")
    aside = st.container()
    with row():
        caption(
            f"Your last {MOST_OWN_GRAPHS} uploads and your motifs are kept for this browser alone, for {HOURS_KEPT}"
            " hours after your last visit. They are in the server's memory, where all visitors share"
            f" {MOST_BYTES >> 30} GB."
        )
        st.button("Forget", on_click=navigation.forget, args=[session], help="Remove them from the server now")
dataset = incoming or session.whole
with heading:
    headline(f"Preview: {incoming.title}" if incoming else session.titles[session.graph_key], size_of(dataset.graph))
with showing:
    if not (incoming or session.kept.upload):
        importing.mapping_in_use(session)
    graph_overview.overview(dataset, aside if session.kept.upload and incoming and incoming.graph.mapping else None)
