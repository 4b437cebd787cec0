"""Play the search for the current graph and motif."""

import streamlit as st

from ifcs.ui import links, navigation, searches
from ifcs.ui.text import row
from ifcs.ui.views import controls, stepping

session = navigation.enter()
is_following = bool(session.query.steps.follow)

with row("bottom", key="steps-bar"):
    controls.graph_choice(session)
    controls.target_choice(session)
    controls.minimum_choices(session)
    controls.algorithm_choice(session, with_engine=False)
    controls.more_options(session)
    if is_following:
        stepping.follow_controls(session)
links.write_query(session)

motif = controls.motif_or_reason(session)
if motif is None:
    st.page_link(navigation.page("search"), label="Finish the motif on the Search page")
elif everything := searches.every_community(session, motif):
    if not (is_following or session.dataset.is_small):
        stepping.overview(session, everything)
    elif walkthrough := stepping.followed_walkthrough(session, everything):
        stepping.player(session, walkthrough)
