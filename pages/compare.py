"""The paper's evaluation, on the current graph."""

import streamlit as st

from ifcs.ui import links, navigation
from ifcs.ui.text import row
from ifcs.ui.views import controls
from ifcs.ui.views.compare import effectiveness, efficiency
from ifcs.ui.views.compare.choices import PARTS, Settings

session = navigation.enter()

with row("bottom"):
    controls.graph_choice(session)
    controls.minimum_choices(session)
    controls.more_options(session)
    st.space("stretch")
    choice = controls.remembered(session.state(Settings), "part")
    part = st.segmented_control("Compare", PARTS, label_visibility="collapsed", required=True, **choice)
links.write_query(session)

if part == "Sweeps":
    efficiency.sweep(session)
elif motif := controls.motif_or_reason(session):
    (efficiency.race if part == "Algorithms" else effectiveness.models)(session, motif)
