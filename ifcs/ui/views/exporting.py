"""The figure inside a page, and the control that downloads an answer in any format."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple, TypeVar

import streamlit as st

from ifcs.formats.saved.workspace import SUFFIX, Workspace, dump_workspace
from ifcs.model.attributes import vertex_attributes
from ifcs.model.control import Control
from ifcs.query import Query
from ifcs.reports.answers.export import Export
from ifcs.reports.answers.groups import GroupsExport, RosterExport
from ifcs.reports.files import FORMATS, exported, figure_svg
from ifcs.reports.repeating import command_line, python_snippet
from ifcs.teams import Groups
from ifcs.teams.roster import Roster
from ifcs.ui import jobs
from ifcs.ui.session import Session
from ifcs.ui.text import caption, row
from ifcs.ui.views.controls import bound, download_button, segments, select

# Called with whether names are to be replaced.
Maker = Callable[[bool, Control], Export]
Made = TypeVar("Made", bound=Export)

PREVIEW_WIDTH = 640
SHELLS = {False: "macOS, Linux", True: "Windows cmd"}
SLOTS = {noun: jobs.Slot(f"export of a {noun}") for noun in ("community", "group", "workload", "division")}


@dataclass
class _Choices:
    suffix: str = ".html"
    columns: dict[tuple[str, str], list[str]] = field(default_factory=dict)  # asked for by name, by graph and type
    for_windows: bool = field(default_factory=lambda: "Windows" in st.context.headers.get("User-Agent", ""))


class _File(NamedTuple):
    data: bytes
    warnings: list[str]
    preview: str  # the figure, as SVG


def as_chosen(session: Session, type_name: str, make: Callable[[bool, Control], Made]) -> Callable[[Control], Made]:
    """Make an export of this type's vertices with the names and the further columns that the visitor chose."""
    anonymous, columns = bool(session.kept.replaces_names), _columns(session, type_name)
    return lambda control: make(anonymous, control).with_columns(columns)


def _columns(session: Session, type_name: str) -> list[str]:
    chosen = session.state(_Choices).columns.get((session.graph_key, type_name), [])
    return [] if session.kept.replaces_names else chosen


@contextmanager
def export_popover(key: str) -> Iterator[bool]:
    """Gives whether it is open, since no file should be made before that."""
    with st.popover("Export", icon=":material/download:", key=f"export-{key}", on_change="rerun") as popover:
        yield bool(popover.open)


def group_downloads(session: Session, groups: Groups, rank: int = 1) -> None:
    group = groups[rank - 1]
    asked = (groups.motif, groups.options, getattr(groups, "faults", ()))
    key = (session.dataset, asked, groups.notes, rank, tuple(group.levels.items()))
    make = partial(export_kind(groups), session.dataset, groups, [group], rank)
    file_choice(session, "group", key, make, groups.motif.target_type)


def export_kind(groups: Groups) -> type[GroupsExport]:
    return RosterExport if isinstance(groups, Roster) else GroupsExport


def workspace_download(session: Session, page: str, noun: str) -> None:
    """A workspace holds the whole graph, so it is not offered while names are replaced."""
    if not session.kept.replaces_names:
        workspace = Workspace(session.whole.title, session.whole.graph, session.query, session.selection, page)
        saved = partial(dump_workspace, workspace)
        download_button("Workspace, with all the data", saved, f"workspace{SUFFIX}", key=f"workspace-{noun}")


def file_choice(
    session: Session, noun: str, key: Hashable, make: Maker, people: str | None = None, has_periods: bool = False
) -> None:
    """The format, what the file may say of each person, the button, and the figure. A new `key` makes a new file.

    `people` is their type, unless that is the motif's target's.
    """
    type_name = people or session.motif().target_type
    choices = session.state(_Choices)
    is_there = {".ties.csv": noun in ("community", "group"), ".periods.csv": has_periods}
    formats = {suffix: title for suffix, title in FORMATS.items() if is_there.get(suffix, True)}
    suffix = choices.suffix if choices.suffix in formats else ".csv"
    anonymous, columns = bool(session.kept.replaces_names), _columns(session, type_name)
    chosen = as_chosen(session, type_name, make)
    top = row()
    with top:
        choice = bound(f"format-{noun}", suffix, partial(setattr, choices, "suffix"), formats)
        select(f"Save the {noun} as", formats, width=190, label_visibility="collapsed", **choice)
        replace_names = partial(setattr, session.kept, "replaces_names")
        st.toggle("Replace names", **bound(f"anonymous-{noun}", anonymous, replace_names))
    if not anonymous and (offered := [each.name for each in vertex_attributes(session.dataset.graph, type_name)]):
        keep = partial(choices.columns.__setitem__, (session.graph_key, type_name))
        hint, choice = "None but those that the question uses", bound(f"columns-{noun}", columns, keep, offered)
        st.multiselect("Further columns", offered, placeholder=hint, width=PREVIEW_WIDTH, **choice)

    def work(job: jobs.Job[_File]) -> _File:
        export = chosen(job.control("Preparing the file"))
        data, warnings = exported(export, suffix), export.warnings(suffix)
        return _File(data, warnings, figure_svg(export) if export.can_be_drawn else "")

    if made := jobs.outcome(SLOTS[noun], (key, suffix, anonymous, tuple(columns)), work):
        with top:
            download_button("Download", made.data, f"{noun}{suffix}")
        for warning in made.warnings:
            caption(warning)
        if made.preview:
            st.image(made.preview, width=PREVIEW_WIDTH)


def to_find_again(session: Session, noun: str, query: Query, rank: int) -> None:
    command = partial(command_line, session.dataset, query, rank)
    to_repeat(session, f"To find this {noun} again:", command, python_snippet(session.dataset, query, rank))


def to_repeat(session: Session, lead: str, command: Callable[[bool], str], snippet: str) -> None:
    """`command` is told whether it is for Windows."""
    choices = session.state(_Choices)
    with row():
        caption(lead)
        segments("Shell", SHELLS, **bound(lead, choices.for_windows, partial(setattr, choices, "for_windows")))
    st.code(command(choices.for_windows), "bash", wrap_lines=True)
    st.code(snippet, "python", wrap_lines=True)
