"""Take the answer away."""

from dataclasses import dataclass, field, replace
from functools import partial

import streamlit as st

from ifcs.formats.saved.workspace import SUFFIX, dump_workspace
from ifcs.formats.writers.results import communities_csv, members_csv, result_json
from ifcs.pictures.exports import exported
from ifcs.pictures.findings import bonds_csv
from ifcs.pictures.groups import groups_csv
from ifcs.pictures.repeating import command_line, python_snippet
from ifcs.ui import jobs
from ifcs.ui.session import Session
from ifcs.ui.text import caption
from ifcs.ui.views.controls import download_button, remembered, select
from ifcs.ui.views.search.opened import Opened

EXPORT = jobs.Slot("export")
BONDS = "-bonds.csv"
OF_ONE_COMMUNITY = {
    ".html": "Drawing (HTML)",
    BONDS: "What binds it (CSV)",
    ".graphml": "M-graph (GraphML)",
    ".gexf": "M-graph (GEXF)",
}
SHELLS = {False: "macOS, Linux", True: "Windows cmd"}


@dataclass
class _Shell:
    for_windows: bool = field(default_factory=lambda: "Windows" in st.context.headers.get("User-Agent", ""))


def downloads(opened: Opened) -> None:
    session, whole, community = opened.session, opened.whole, opened.community
    with st.container(horizontal=True, gap="xsmall"):
        if opened.groups:
            download_button("Groups (CSV)", partial(groups_csv, opened.graph, opened.groups), "groups.csv")
        else:
            download_button("Members (CSV)", partial(members_csv, whole, whole.communities), "members.csv")
            download_button("Communities (CSV)", partial(communities_csv, whole), "communities.csv")
            download_button("Result (JSON)", partial(result_json, whole, whole.communities), "result.json")
        download_button("Workspace", partial(dump_workspace, session.workspace()), f"workspace{SUFFIX}")
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        suffix = select(f"The open {opened.noun} as", OF_ONE_COMMUNITY, width=220) or BONDS

        def work(job: jobs.Job[bytes]) -> bytes:
            return exported(suffix, whole, [community], job.control("Preparing the file"), opened.rank, opened.around)

        if suffix == BONDS:
            data = opened.bonds and bonds_csv(opened.bonds, community).encode()
        else:
            data = jobs.outcome(EXPORT, (opened.key, opened.identity, opened.rank, suffix), work)
        if data:
            download_button("Download", data, f"{opened.noun}{suffix}")
    _repeating(opened)


def _repeating(opened: Opened) -> None:
    query = opened.session.query
    if opened.result.stats.prunings and not opened.is_fairest:  # FVA-L ranks only the fairest
        query = replace(query, options=query.options.only("members", "listing"))
    for_windows = shell_choice(opened.session, f"To find this {opened.noun} again:")
    st.code(command_line(opened.dataset, query, opened.rank, for_windows), "bash", wrap_lines=True)
    st.code(python_snippet(opened.dataset, query, opened.rank), "python", wrap_lines=True)


def shell_choice(session: Session, lead: str) -> bool:
    """Whether a command is wanted for Windows."""
    shell = session.state(_Shell)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        caption(lead)
        choice = remembered(shell, "for_windows")
        st.segmented_control(
            "Shell", SHELLS, format_func=SHELLS.__getitem__, label_visibility="collapsed", required=True, **choice
        )
    return shell.for_windows
