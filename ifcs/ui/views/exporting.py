"""The figure inside a page, and the control that downloads an answer in any format."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Literal, NamedTuple

import streamlit as st

from ifcs.drawing.figure.composing import page_svg
from ifcs.formats.saved.workspace import SUFFIX, dump_workspace
from ifcs.model.control import Control
from ifcs.reports.answers.export import Export, dataset_of
from ifcs.reports.answers.groups import GroupsExport
from ifcs.reports.answers.rosters import RosterExport
from ifcs.reports.answers.workloads import WorkloadExport
from ifcs.reports.files import FORMATS, exported, figure_svg
from ifcs.teams import Groups
from ifcs.teams.group import Group
from ifcs.teams.roster import Roster
from ifcs.ui import jobs
from ifcs.ui.components import show_svg
from ifcs.ui.session import Session
from ifcs.ui.text import caption
from ifcs.ui.views.controls import bound, download_button, select
from ifcs.workloads.result import Workload
from ifcs.workloads.trend import Trend
from ifcs.workloads.within import Figures

# Called with whether names are to be replaced.
Maker = Callable[[bool, Control], Export]

PREVIEW_WIDTH = 640
SLOTS = {noun: jobs.Slot(f"export of a {noun}") for noun in ("community", "group", "workload")}


@dataclass
class Choices:
    """They hold across pages, so that names stay replaced until the visitor says otherwise."""

    suffix: str = ".html"
    anonymous: bool = False


class _Made(NamedTuple):
    data: bytes
    warnings: list[str]
    preview: str  # the figure, as SVG


def group_picture(
    groups: Groups,
    group: Group,
    key: str,
    panels: Literal["both", "ties"] = "both",
    width: int = 760,
    height: int = 400,
) -> None:
    """Draw the panels of a group's figure, in the page's colours. They shrink to a container narrower than `width`."""
    export = _export_of(groups)(dataset_of(groups.graph), groups, [group], 1, False, Control())
    show_svg(page_svg(export.panels(), width, height, has_bars=panels == "both"), key)


@contextmanager
def export_popover(key: str) -> Iterator[bool]:
    """Gives whether it is open, since no file should be made before that."""
    popover = st.popover("Export", icon=":material/download:", key=f"export-{key}", on_change="rerun")
    with popover:
        yield bool(popover.open)


def group_downloads(session: Session, groups: Groups, rank: int = 1) -> None:
    group = groups[rank - 1]
    asked = (groups.motif, groups.search_options, groups.options, getattr(groups, "faults", ()))
    key = (session.dataset, asked, groups.notes, rank, tuple(group.levels.items()))
    file_choice(session, "group", key, partial(_export_of(groups), session.dataset, groups, [group], rank))


def _export_of(groups: Groups) -> type[GroupsExport]:
    return RosterExport if isinstance(groups, Roster) else GroupsExport


def workload_downloads(session: Session, found: Workload, trend: Trend | None, within: Figures | None) -> None:
    make = partial(WorkloadExport, session.dataset, found, session.query.work, trend, within)
    file_choice(session, "workload", (found, session.query.work, trend is None, within), make)
    if trend:  # the table in the list is then that of the parts
        anonymous = session.state(Choices).anonymous
        whole = partial(WorkloadExport, session.dataset, found, session.query.work, None, None, anonymous, Control())
        download_button("People (CSV)", lambda: exported(whole(), ".csv"), "people.csv")


def workspace_download(session: Session, page: str = "search") -> None:
    """A workspace holds the whole graph, so it is not offered while names are replaced."""
    if not session.state(Choices).anonymous:
        download_button("Workspace", partial(dump_workspace, session.workspace(page)), f"workspace{SUFFIX}")


def file_choice(session: Session, noun: str, key: Hashable, make: Maker) -> None:
    """A list of formats, the switch that replaces names, the button, and the figure. A new `key` makes a new file."""
    choices = session.state(Choices)
    formats = {suffix: title for suffix, title in FORMATS.items() if noun != "workload" or suffix != ".ties.csv"}
    suffix = choices.suffix if choices.suffix in formats else ".csv"
    anonymous = choices.anonymous
    row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    with row:
        choice = bound(f"format-{noun}", suffix, partial(setattr, choices, "suffix"), formats)
        select(f"Save the {noun} as", formats, width=190, label_visibility="collapsed", **choice)
        st.toggle("Replace names", **bound(f"anonymous-{noun}", anonymous, partial(setattr, choices, "anonymous")))

    def work(job: jobs.Job[_Made]) -> _Made:
        export = make(anonymous, job.control("Preparing the file"))
        return _Made(
            exported(export, suffix), export.warnings(suffix), figure_svg(export) if export.can_be_drawn else ""
        )

    if made := jobs.outcome(SLOTS[noun], (key, suffix, anonymous), work):
        with row:
            download_button("Download", made.data, f"{noun}{suffix}")
        for warning in made.warnings:
            caption(warning)
        if made.preview:
            st.image(made.preview, width=PREVIEW_WIDTH)
