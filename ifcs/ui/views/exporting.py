"""The figure inside a page, and the control that downloads an answer in any format."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Literal, NamedTuple, TypeVar

import streamlit as st

from ifcs.drawing.figure.composing import page_svg
from ifcs.formats.saved.workspace import SUFFIX, dump_workspace
from ifcs.model.attributes import vertex_attributes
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
Made = TypeVar("Made", bound=Export)

PREVIEW_WIDTH = 640
SLOTS = {noun: jobs.Slot(f"export of a {noun}") for noun in ("community", "group", "workload", "division")}


@dataclass
class Choices:
    suffix: str = ".html"
    columns: dict[tuple[str, str], list[str]] = field(default_factory=dict)  # asked for by name, by graph and type


class _File(NamedTuple):
    data: bytes
    warnings: list[str]
    preview: str  # the figure, as SVG


def names_are_replaced(session: Session) -> bool:
    return bool(session.kept.replaces_names)


def as_chosen(session: Session, type_name: str, make: Callable[[bool, Control], Made]) -> Callable[[Control], Made]:
    """Make an export of this type's vertices with the names and the further columns that the visitor chose."""
    anonymous, columns = names_are_replaced(session), _columns(session, type_name)
    return lambda control: make(anonymous, control).with_columns(columns)


def _columns(session: Session, type_name: str) -> list[str]:
    return [] if names_are_replaced(session) else session.state(Choices).columns.get((session.graph_key, type_name), [])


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
    asked = (groups.motif, groups.options, getattr(groups, "faults", ()))
    key = (session.dataset, asked, groups.notes, rank, tuple(group.levels.items()))
    make = partial(_export_of(groups), session.dataset, groups, [group], rank)
    file_choice(session, "group", key, make, groups.motif.target_type)


def _export_of(groups: Groups) -> type[GroupsExport]:
    return RosterExport if isinstance(groups, Roster) else GroupsExport


def workload_downloads(session: Session, found: Workload, trend: Trend | None, within: Figures | None) -> None:
    make, people = partial(WorkloadExport, session.dataset, found, session.query.work), found._request.who_type
    key = (found, session.query.work, trend is None, within)
    file_choice(session, "workload", key, partial(make, trend, within), people, bool(trend and trend.is_time))
    if trend and jobs.is_finished(SLOTS["workload"]):  # the table in the list is then that of the parts
        whole = as_chosen(session, people, partial(make, None, None))
        download_button("People (CSV)", lambda: exported(whole(Control()), ".csv"), "people.csv")


def workspace_download(session: Session, page: str = "search") -> None:
    """A workspace holds the whole graph, so it is not offered while names are replaced."""
    if not names_are_replaced(session):
        saved = partial(dump_workspace, session.workspace(page))
        download_button("Workspace, with all the data", saved, f"workspace{SUFFIX}")


def file_choice(
    session: Session, noun: str, key: Hashable, make: Maker, people: str | None = None, has_periods: bool = False
) -> None:
    """The format, what the file may say of each person, the button, and the figure. A new `key` makes a new file.

    `people` is their type, unless that is the motif's target's.
    """
    type_name = people or session.motif().target_type
    choices = session.state(Choices)
    is_there = {".ties.csv": noun in ("community", "group"), ".periods.csv": has_periods}
    formats = {suffix: title for suffix, title in FORMATS.items() if is_there.get(suffix, True)}
    suffix = choices.suffix if choices.suffix in formats else ".csv"
    anonymous, columns = names_are_replaced(session), _columns(session, type_name)
    chosen = as_chosen(session, type_name, make)
    row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    with row:
        choice = bound(f"format-{noun}", suffix, partial(setattr, choices, "suffix"), formats)
        select(f"Save the {noun} as", formats, width=190, label_visibility="collapsed", **choice)
        replace_names = partial(setattr, session.kept, "replaces_names")
        st.toggle("Replace names", **bound(f"anonymous-{noun}", anonymous, replace_names))
    if not anonymous and (offered := [each.name for each in vertex_attributes(session.dataset.graph, type_name)]):
        keep = partial(choices.columns.__setitem__, (session.graph_key, type_name))
        st.multiselect(
            "Further columns",
            offered,
            placeholder="None but those that the question uses",
            width=PREVIEW_WIDTH,
            **bound(f"columns-{noun}", columns, keep, offered),
        )

    def work(job: jobs.Job[_File]) -> _File:
        export = chosen(job.control("Preparing the file"))
        return _File(
            exported(export, suffix), export.warnings(suffix), figure_svg(export) if export.can_be_drawn else ""
        )

    if made := jobs.outcome(SLOTS[noun], (key, suffix, anonymous, tuple(columns)), work):
        with row:
            download_button("Download", made.data, f"{noun}{suffix}")
        for warning in made.warnings:
            caption(warning)
        if made.preview:
            st.image(made.preview, width=PREVIEW_WIDTH)
