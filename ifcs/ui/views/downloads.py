"""Take the answer away."""

from functools import partial

import streamlit as st

from ifcs.formats.saved.workspace import SUFFIX, dump_workspace
from ifcs.formats.writers.results import communities_csv, members_csv, result_json
from ifcs.pictures.exports import command_line, exported, python_snippet
from ifcs.ui import jobs
from ifcs.ui.text import caption
from ifcs.ui.views.opened import Opened

OF_ONE_COMMUNITY = {".html": "Drawing (HTML)", ".graphml": "M-graph (GraphML)", ".gexf": "M-graph (GEXF)"}
download_button = partial(st.download_button, icon=":material/download:", on_click="ignore")


def downloads(opened: Opened) -> None:
    session, result, community = opened.session, opened.result, opened.community
    with st.container(horizontal=True, gap="xsmall"):
        download_button("Members (CSV)", partial(members_csv, result, result.communities), "members.csv", "text/csv")
        download_button("Communities (CSV)", partial(communities_csv, result), "communities.csv", "text/csv")
        download_button(
            "Result (JSON)", partial(result_json, result, result.communities), "result.json", "application/json"
        )
        download_button(
            "Workspace", partial(dump_workspace, session.workspace()), f"workspace{SUFFIX}", "application/gzip"
        )
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        suffix = st.selectbox(
            "The open community as", OF_ONE_COMMUNITY, format_func=OF_ONE_COMMUNITY.__getitem__, width=220
        )
        key = (opened.key, community.members[0], suffix)
        if data := jobs.outcome("export", key, lambda job: exported(suffix, result, [community], job.control())):
            download_button("Download", data, f"community{suffix}")
    caption("To repeat this search:")
    st.code(command_line(session.dataset, result), "bash", wrap_lines=True)
    st.code(python_snippet(session.dataset, result), "python", wrap_lines=True)
