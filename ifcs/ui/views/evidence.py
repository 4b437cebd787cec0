"""Three tabs under the answer: the ranking, what binds the open community, and its members."""

from collections.abc import Callable
from functools import partial
from math import ceil
from typing import Any, Literal

import pandas as pd
import streamlit as st

from ifcs.analysis.bonds import most_active
from ifcs.analysis.instances import MOST_INSTANCES, instance_rows
from ifcs.model.control import Control
from ifcs.model.wording import counted
from ifcs.pictures import charts, tables
from ifcs.pictures.findings import instances_csv
from ifcs.ui import components, jobs
from ifcs.ui.text import caption
from ifcs.ui.views.controls import bound
from ifcs.ui.views.downloads import download_button
from ifcs.ui.views.measures import CHART_HEIGHT, levels_chart
from ifcs.ui.views.opened import Opened

INSTANCES_OF_PAGE = 25
TABLE_HEIGHT, ROWS_IN_TABLE = 300, 8


def ranking(opened: Opened) -> None:
    memory = opened.session.memory
    if opened.groups or memory.get("ranking", (None,))[0] != opened.key:  # a long one is slow to make
        memory["ranking"] = (opened.key, tables.ranking(opened.graph, opened.listed))
    columns = {
        "#": st.column_config.NumberColumn(width=50),
        "Size": st.column_config.NumberColumn(format="localized", width=60),
        "Gini": st.column_config.NumberColumn(format="%.3f", width=60),
        "Most active members": st.column_config.TextColumn(width=480),
    }
    table, contents = memory["ranking"][1], (opened.key, len(opened.listed))
    _row_choice("ranking", table, contents, opened.rank - 1, lambda row: opened.open_rank(row + 1), columns)


def _row_choice(
    name: str, table: pd.DataFrame, contents: object, row: int, choose: Callable[[int], None], columns: dict[str, Any]
) -> None:
    """A table with one row marked. `contents` changes whenever its rows do."""

    def selection(at: int) -> dict[str, Any]:
        return {"selection": {"rows": [at], "columns": [], "cells": []}}

    def chosen(state: dict[str, Any]) -> None:
        for at in state["selection"]["rows"]:
            if at != row:
                choose(at)

    choice = bound(name, selection(row), chosen, contents)
    st.dataframe(
        table,
        key=choice["key"],
        on_select=choice["on_change"],
        selection_mode="single-row-required",
        hide_index=True,
        height=_height(len(table)),
        column_config=columns,
    )


def bonds(opened: Opened) -> None:
    found = opened.bonds
    if found is None:
        return
    if found.hubs:
        caption(f"The vertices that most of the {opened.noun}’s instances pass through.")
        share = st.column_config.ProgressColumn(format="percent", min_value=0, max_value=1)
        st.dataframe(tables.hubs(found), hide_index=True, height="content", column_config={"Share": share})
    else:
        caption("The motif has only vertices of the target’s type, so its instances pass through nothing else.")
    if found.traits:
        caption("The values that are commoner here than among all members, the most unusual first.")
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
    table, member = tables.members(graph, community), opened.view.focus or most_active(community, 1)[0]
    ids, columns = table["Id"].tolist(), {"Active level": st.column_config.Column(alignment="right")}
    _row_choice("members", table, opened.identity, ids.index(member), lambda row: opened.focus_on(ids[row]), columns)
    _instances(opened, member)


def _instances(opened: Opened, member: str) -> None:
    graph, motif, level = opened.graph, opened.motif, opened.community.levels[member]
    rows_of = partial(instance_rows, graph, motif, opened.community, graph.index(member))
    reachable = min(level, MOST_INSTANCES)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        cap = f" The first {MOST_INSTANCES:,} can be paged through and exported." if level > reachable else ""
        caption(f"{graph.label(member)} has {counted(level, 'instance')}.{cap}")
        pages, page = ceil(reachable / INSTANCES_OF_PAGE), 1
        if pages > 1:
            page = st.number_input(
                f"Page of {pages:,}", 1, pages, width=130, key=f"page-{hash((opened.identity, member))}"
            )
        download_button(
            "Instances (CSV)",
            lambda: instances_csv(graph, motif, rows_of(reachable, Control())),
            "instances.csv",
            "text/csv",
        )
    last = page * INSTANCES_OF_PAGE
    if rows := jobs.outcome(
        "instances", (opened.identity, member, last), lambda job: rows_of(last, job.control("Listing instances"))
    ):
        shown = rows[last - INSTANCES_OF_PAGE :]
        st.dataframe(tables.instances(graph, motif, shown), hide_index=True, height=_height(len(shown)))


def _height(rows: int) -> int | Literal["content"]:
    return TABLE_HEIGHT if rows > ROWS_IN_TABLE else "content"
