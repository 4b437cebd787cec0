"""Take the answer away."""

import streamlit as st

from ifcs.formats.results import members_csv
from ifcs.ui.views.opened import Opened


def downloads(opened: Opened) -> None:
    st.download_button(
        "Members", lambda: members_csv(opened.graph, opened.result, opened.result.communities), "members.csv"
    )
