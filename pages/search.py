"""Pick a graph, draw a motif, and read the communities."""

from functools import partial

import streamlit as st

from ifcs.ui import jobs, links, navigation, searches
from ifcs.ui.text import caption, row
from ifcs.ui.views import controls, ways_in
from ifcs.ui.views.search import answer, gallery, motif_editor

session = navigation.enter()

top = st.container(key="top")
drawing, outcome = st.container(key="sides").columns([41, 59])
with drawing:
    motif_side, count, presets = st.container(), st.container(key="live-count"), st.container()


def question() -> None:
    with motif_side:
        motif_editor.editor(session)
        with st.container():
            motif_editor.text_and_file(session)
            motif_editor.question(session)
    with top:
        navigation.welcome(session)
        toolbar()
        links.write_query(session)
    with presets:
        gallery.gallery(session)
        caption(session.dataset.about)


def toolbar() -> None:
    with row("bottom", key="toolbar"):
        controls.graph_choice(session)
        controls.target_choice(session)
        controls.minimum_choices(session)
        controls.algorithm_choice(session)
        controls.more_options(session)
        st.space("stretch")
        controls.button("Form a team", partial(ways_in.form_team, session))
        controls.button("Step through", partial(setattr, session, "next_page", "steps"), type="primary")


with jobs.ahead_of(question), outcome:
    with st.container(key="waiting"):
        motif = controls.motif_or_reason(session)
        latest = searches.latest_answer(session, motif) if motif else None
    if latest:
        with st.container(key="answer"):
            if session.query.groups and latest.is_current:
                answer.fair_groups(session, latest.everything)
            elif latest.result:
                answer.fairest(session, latest.everything, latest.result)
        with count, st.container(key=None if latest.is_current else "old-count"):
            answer.live_count(latest.everything, session.options.min_size)
