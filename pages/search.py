"""Pick a graph, draw a motif, and read the communities."""

import streamlit as st

from ifcs.ui import links, navigation, searches
from ifcs.ui.text import caption
from ifcs.ui.views import answer, controls, motif_editor

session = navigation.enter()

with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", key="toolbar"):
    controls.graph_choice(session)
    controls.target_choice(session)
    controls.minimum_choices(session)
    controls.algorithm_choice(session)
    controls.more_options(session)
    caption(session.dataset.about)
    if st.button("Step through", icon=":material/play_circle:", type="primary"):
        st.switch_page(navigation.page("steps"))
links.write_query(session)

drawing, outcome = st.columns([41, 59])
with drawing:
    motif_editor.editor(session)
    with st.container():
        motif_editor.text_and_file(session)
        motif_editor.question(session)
    count = st.container(key="live-count")
    motif_editor.gallery(session)

with outcome:
    motif = controls.motif_or_reason(session)
    if everything := motif and searches.every_community(session, motif):
        with count:
            answer.live_count(everything)
        if result := searches.chosen_search(session, everything):
            answer.answer(session, everything, result)
