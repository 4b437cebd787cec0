"""Two tabs under the answer: what binds the open community, and its members."""

from dataclasses import dataclass
from functools import partial
from math import ceil
from typing import Any, Literal

import streamlit as st

from ifcs.analysis.community.bonds import most_active
from ifcs.analysis.community.instances import MOST_INSTANCES, instance_rows
from ifcs.drawing import charts
from ifcs.model.control import Control
from ifcs.reports import tables
from ifcs.reports.findings import instances_csv
from ifcs.ui import components, jobs
from ifcs.ui.text import caption, row
from ifcs.ui.views.controls import bound, download_button
from ifcs.ui.views.exporting import names_are_replaced
from ifcs.ui.views.search.chance import stability_shown
from ifcs.ui.views.search.measures import CHART_HEIGHT, levels_chart
from ifcs.ui.views.search.opened import Opened
from ifcs.wording import counted

INSTANCES = jobs.Slot("instances")
INSTANCES_OF_PAGE = 25
TABLE_HEIGHT, ROWS_IN_TABLE = 300, 8
SHARE = st.column_config.ProgressColumn(format="percent", min_value=0, max_value=1)


@dataclass
class _Clicked:
    column: str = "Member"  # of the members' table, which keeps its scroll and order only while its selection stays


def bonds(opened: Opened) -> None:
    found = opened.bonds
    if found is None:
        return
    if found.hubs:
        caption(f"The vertices that most of the {opened.noun}’s instances pass through.")
        st.dataframe(tables.hubs(found), hide_index=True, height="content", column_config={"Share": SHARE})
    else:
        caption("The motif has only vertices of the target’s type, so its instances pass through nothing else.")
    if found.traits:
        caption("The values that are commoner here than among all of the motif’s members, the most unusual first.")
        st.dataframe(tables.traits(found), hide_index=True, height="content")
    else:
        caption("No attribute has a value that is clearly commoner here than among all members.")


def members(opened: Opened) -> None:
    graph, community = opened.graph, opened.community
    bars, curve = st.columns([3, 2], gap="xsmall")
    with bars:
        levels_chart(graph, community, opened.dataset.styles[opened.motif.target_type]["colour"], "levels")
    with curve:
        components.chart(charts.lorenz_chart({"Levels": list(community.levels.values())}, CHART_HEIGHT), "lorenz")
    member = opened.focus or opened.around or most_active(community, 1)[0]
    _member_choice(opened, member)
    _instances(opened, member)


def _member_choice(opened: Opened, member: str) -> None:
    table = tables.members(opened.graph, opened.community)
    ids = table["Id"].tolist()
    if steady := stability_shown(opened):
        table.insert(2, "Stays", [steady.kept[each] for each in ids])

    clicked = opened.session.state(_Clicked)

    def chosen(state: dict[str, Any]) -> None:
        for at, column in state["selection"]["cells"]:
            clicked.column = column
            opened.focus_on(ids[at])

    selection = {"selection": {"rows": [], "columns": [], "cells": [(ids.index(member), clicked.column)]}}
    choice = bound("members", selection, chosen, opened.identity)
    picking = {"key": choice["key"], "on_select": choice["on_change"], "selection_mode": "single-cell"}
    columns = {"Active level": st.column_config.Column(alignment="right"), "Stays": SHARE}
    st.dataframe(table, hide_index=True, height=_height(len(table)), column_config=columns, **picking)


def _instances(opened: Opened, member: str) -> None:
    graph, motif, level = opened.graph, opened.motif, opened.community.levels[member]
    rows_of = partial(instance_rows, graph, motif, opened.community, graph.index(member))
    reachable, key = min(level, MOST_INSTANCES), (opened.identity, member)
    with row("bottom"):
        cap = f" The first {MOST_INSTANCES:,} can be paged through and exported." if level > reachable else ""
        caption(f"{graph.label(member)} has {counted(level, 'instance')}.{cap}")
        pages, page = ceil(reachable / INSTANCES_OF_PAGE), 1
        if pages > 1:
            page = st.number_input(f"Page of {pages:,}", 1, pages, width=130, key=f"page-{hash(key)}")
        if not names_are_replaced(opened.session):
            as_csv = partial(instances_csv, graph, motif)
            download_button("Instances (CSV)", lambda: as_csv(rows_of(reachable, Control())), "instances.csv")
    last = page * INSTANCES_OF_PAGE
    if rows := jobs.outcome(INSTANCES, (key, last), lambda job: rows_of(last, job.control("Listing instances"))):
        shown = rows[last - INSTANCES_OF_PAGE :]
        st.dataframe(tables.instances(graph, motif, shown), hide_index=True, height=_height(len(shown)))


def _height(rows: int) -> int | Literal["content"]:
    return TABLE_HEIGHT if rows > ROWS_IN_TABLE else "content"
