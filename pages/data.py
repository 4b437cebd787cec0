"""Bring a graph, and see what a graph holds."""

import streamlit as st

from ifcs.ui import links, navigation
from ifcs.ui.views import controls, graph_overview, importing

session = navigation.enter()
links.write_query(session)

bringing, showing = st.columns([34, 66], gap="medium")
with bringing:
    controls.graph_choice(session)
    incoming = importing.incoming_graph(session, showing.container())
    if incoming and st.button("Use this graph", type="primary", width="stretch"):
        importing.take_into_use(session, incoming)
        st.switch_page(navigation.page("search"))
with showing:
    graph_overview.overview(incoming or session.dataset, "Preview: " if incoming else "")
