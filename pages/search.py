"""Pick a graph, draw a motif, and read the communities."""

import streamlit as st

from ifcs.ui import links, navigation, searches
from ifcs.ui.text import caption
from ifcs.ui.views import answer, controls, gallery, groups, motif_editor

session = navigation.enter()
navigation.welcome(session)

with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", key="toolbar"):
    controls.graph_choice(session)
    controls.target_choice(session)
    controls.question_choice(session)
    controls.minimum_choices(session)
    controls.algorithm_choice(session)
    controls.more_options(session)
    st.space("stretch")
    if st.button("Step through", type="primary"):
        st.switch_page(navigation.page("steps"))
links.write_query(session)

drawing, outcome = st.container(key="sides").columns([41, 59])
with drawing:
    motif_editor.editor(session)
    with st.container():
        motif_editor.text_and_file(session)
        motif_editor.question(session)
    count = st.container(key="live-count")
    gallery.gallery(session)
    caption(session.dataset.about)

with outcome:
    with st.container(key="waiting"):
        motif = controls.motif_or_reason(session)
        latest = searches.latest_answer(session, motif) if motif else None
    if latest:
        with count:
            answer.live_count(latest.everything, session.options.min_size)
        with st.container(key="answer"):
            if session.finds_groups and latest.is_current:
                groups.fair_groups(session, latest.everything)
            elif latest.result:
                answer.fairest(session, latest.everything, latest.result)
