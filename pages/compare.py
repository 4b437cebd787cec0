"""The paper's evaluation, on the current graph."""

import streamlit as st

from ifcs.ui import links, navigation
from ifcs.ui.text import row
from ifcs.ui.views import compare, controls

session = navigation.enter()

with row("bottom"):
    controls.graph_choice(session)
    controls.minimum_choices(session)
    controls.more_options(session)
    st.space("stretch")
    choice = controls.remembered(session.state(compare.Settings), "part")
    part = st.segmented_control("Compare", compare.PARTS, label_visibility="collapsed", required=True, **choice)
links.write_query(session)

if part == "Sweeps":
    compare.sweep(session)
elif motif := controls.motif_or_reason(session):
    (compare.race if part == "Algorithms" else compare.models)(session, motif)
