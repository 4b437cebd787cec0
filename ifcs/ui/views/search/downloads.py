"""Take the answer away."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

import streamlit as st

from ifcs.formats.writers.results import communities_csv
from ifcs.model.control import Control
from ifcs.reports.answers.communities import CommunitiesExport
from ifcs.reports.answers.groups import GroupsExport
from ifcs.reports.files import exported
from ifcs.reports.findings import bonds_csv
from ifcs.reports.repeating import command_line, python_snippet
from ifcs.teams import Groups
from ifcs.ui.session import Session
from ifcs.ui.text import caption
from ifcs.ui.views import exporting
from ifcs.ui.views.controls import download_button, remembered
from ifcs.ui.views.search.chance import community_downloads
from ifcs.ui.views.search.opened import Opened

SHELLS = {False: "macOS, Linux", True: "Windows cmd"}


@dataclass
class _Shell:
    for_windows: bool = field(default_factory=lambda: "Windows" in st.context.headers.get("User-Agent", ""))


def downloads(opened: Opened) -> None:
    session, dataset, groups = opened.session, opened.dataset, opened.groups
    people = opened.motif.target_type
    make: Callable[..., GroupsExport | CommunitiesExport] = (
        partial(GroupsExport, dataset, groups)
        if isinstance(groups, Groups)
        else partial(CommunitiesExport, dataset, opened.whole)
    )
    the_open = partial(make, [opened.community], opened.rank)
    caption(f"The open {opened.noun}:")
    if isinstance(groups, Groups):
        exporting.group_downloads(session, groups, opened.rank)
    elif groups:
        caption("It can be saved once the search has ended.")
    else:
        community_downloads(opened)
    one, every = (exporting.as_chosen(session, people, each) for each in (the_open, partial(make, opened.listed, 1)))

    def whole(suffix: str) -> bytes:
        export = every(Control())
        return json.dumps(export.document()).encode() if suffix == ".json" else exported(export, suffix)

    if (isinstance(groups, Groups) or not groups) and not exporting.names_are_replaced(session):
        name = f"{opened.noun}-bonds.csv"
        download_button("What binds it (CSV)", lambda: bonds_csv(one(Control()).bonds, opened.community), name)
    caption("The whole answer:")
    with st.container(horizontal=True, gap="xsmall"):
        if isinstance(groups, Groups):
            download_button("Groups (CSV)", partial(whole, ".csv"), "groups.csv")
        elif not groups:
            download_button("Members (CSV)", partial(whole, ".csv"), "members.csv")
            download_button("Communities (CSV)", partial(communities_csv, opened.whole), "communities.csv")
            download_button("Result (JSON)", partial(whole, ".json"), "result.json")
        exporting.workspace_download(session)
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
