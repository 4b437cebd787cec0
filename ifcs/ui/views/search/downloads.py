"""Take the answer away."""

import codecs
from collections.abc import Callable
from functools import partial

import streamlit as st

from ifcs.formats.saved.workspace import SUFFIX, dump_workspace
from ifcs.formats.writers.results import communities_csv, members_csv, result_json
from ifcs.pictures.exports import command_line, exported, python_snippet
from ifcs.pictures.findings import bonds_csv, groups_csv
from ifcs.ui import jobs
from ifcs.ui.text import caption
from ifcs.ui.views.controls import remembered
from ifcs.ui.views.search.opened import Opened

BONDS = "-bonds.csv"
OF_ONE_COMMUNITY = {
    ".html": "Drawing (HTML)",
    BONDS: "What binds it (CSV)",
    ".graphml": "M-graph (GraphML)",
    ".gexf": "M-graph (GEXF)",
}
SHELLS = {False: "macOS, Linux", True: "Windows cmd"}


def download_button(
    label: str, data: str | bytes | Callable[[], str | bytes], name: str, kind: str | None = None
) -> None:
    def contents() -> bytes:
        made = data() if callable(data) else data
        # Without the mark, Excel would read a CSV file in the machine's own code page.
        return codecs.BOM_UTF8 * name.endswith(".csv") + (made.encode() if isinstance(made, str) else made)

    st.download_button(label, contents, name, kind, icon=":material/download:", on_click="ignore")


def downloads(opened: Opened) -> None:
    session, result, community = opened.session, opened.result, opened.community
    with st.container(horizontal=True, gap="xsmall"):
        if opened.groups:
            download_button("Groups (CSV)", partial(groups_csv, opened.graph, opened.groups), "groups.csv", "text/csv")
        else:
            download_button(
                "Members (CSV)", partial(members_csv, result, result.communities), "members.csv", "text/csv"
            )
            download_button("Communities (CSV)", partial(communities_csv, result), "communities.csv", "text/csv")
            download_button(
                "Result (JSON)", partial(result_json, result, result.communities), "result.json", "application/json"
            )
        download_button(
            "Workspace", partial(dump_workspace, session.workspace()), f"workspace{SUFFIX}", "application/gzip"
        )
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        label = f"The open {opened.noun} as"
        suffix = st.selectbox(label, OF_ONE_COMMUNITY, format_func=OF_ONE_COMMUNITY.__getitem__, width=220)
        if suffix == BONDS:
            data = opened.bonds and bonds_csv(opened.bonds, community).encode()
        else:
            key = (opened.key, opened.identity, suffix)
            data = jobs.outcome(
                "export", key, lambda job: exported(suffix, result, [community], job.control("Preparing the file"))
            )
        if data:
            download_button("Download", data, f"{opened.noun}{suffix}")
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        caption("To repeat this search:")
        choice = remembered(session, "shell", "Windows" in st.context.headers.get("User-Agent", ""))
        for_windows = st.segmented_control(
            "Shell", SHELLS, format_func=SHELLS.__getitem__, label_visibility="collapsed", required=True, **choice
        )
    groups = session.group_keywords() if opened.groups else None
    st.code(command_line(session.dataset, result, groups, bool(for_windows)), "bash", wrap_lines=True)
    st.code(python_snippet(session.dataset, result, groups), "python", wrap_lines=True)
