"""The tabs of evidence under the answer: what binds it, its members, sizes and layers, and measures."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from math import ceil
from typing import Any, Literal

import streamlit as st

import ifcs
from ifcs.analysis.community.bonds import active_names, most_active
from ifcs.analysis.community.instances import MOST_INSTANCES, instance_rows
from ifcs.analysis.community.layers import Layer, layers_of
from ifcs.drawing import charts
from ifcs.drawing.charts.evaluation import r_degree_chart
from ifcs.drawing.charts.layers import layer_chart
from ifcs.drawing.palette import ACCENT, WARM
from ifcs.model.control import Control
from ifcs.options import DEFAULTS
from ifcs.options.table import LARGEST_SAVED
from ifcs.reports import tables
from ifcs.reports.findings import instances_csv
from ifcs.ui import components, jobs
from ifcs.ui.text import caption, figures, row
from ifcs.ui.views.controls import bound, download_button, remembered
from ifcs.ui.views.search.chance import stability_shown
from ifcs.ui.views.search.opened import Opened
from ifcs.ui.views.summary import work_done
from ifcs.wording import counted, score_text

INSTANCES, LAYERS, QUALITY = jobs.Slot("instances"), jobs.Slot("layers"), jobs.Slot("quality")
INSTANCES_OF_PAGE = 25
TABLE_HEIGHT, ROWS_IN_TABLE = 300, 8
SHARE = st.column_config.ProgressColumn(format="percent", min_value=0, max_value=1)
WHOSE_LAYERS = ("The largest community", "The open one")
CHART_HEIGHT = 200


@dataclass
class _Chosen:
    column: str = "Member"  # of the members' table, which keeps its scroll and order only while its selection stays
    whose_layers: str = WHOSE_LAYERS[0]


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
        _levels_chart(graph, community, opened.dataset.styles[opened.motif.target_type]["colour"], "levels")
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

    clicked = opened.session.state(_Chosen)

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
        if not opened.session.kept.replaces_names:
            as_csv = partial(instances_csv, graph, motif)
            download_button("Instances (CSV)", lambda: as_csv(rows_of(reachable, Control())), "instances.csv")
    last = page * INSTANCES_OF_PAGE
    if rows := jobs.outcome(INSTANCES, (key, last), lambda job: rows_of(last, job.control("Listing instances"))):
        shown = rows[last - INSTANCES_OF_PAGE :]
        st.dataframe(tables.instances(graph, motif, shown), hide_index=True, height=_height(len(shown)))


def _height(rows: int) -> int | Literal["content"]:
    return TABLE_HEIGHT if rows > ROWS_IN_TABLE else "content"


def landscape(opened: Opened) -> None:
    """Show where else to look: every community by size and Gini, and the layers of one."""

    def choose(point: Mapping[str, Any]) -> None:
        if (place := _place(point)) < 0:
            opened.open_rank(-place)
        else:
            opened.session.open_community(opened.everything.communities[place])

    figure = charts.size_chart(opened.everything, opened.groups, opened.session.options.min_size, 260)
    components.clickable_chart(figure, "sizes", opened.key, choose)
    caption(
        "The green line is the lowest Gini for every minimum size. Click a point to open it. Larger points are ties."
    )
    _layers(opened)


def _layers(opened: Opened) -> None:
    session, dataset, motif = opened.session, opened.dataset, opened.motif
    choice = remembered(session.state(_Chosen), "whose_layers")
    whose = st.segmented_control("Layers of", WHOSE_LAYERS, required=True, **choice)
    member = opened.community.members[0] if whose == WHOSE_LAYERS[1] else None

    def work(job: jobs.Job[list[Layer]]) -> list[Layer]:
        # From no minimum at all, so that the chart stays put while its parts are opened.
        plain = job.search(dataset.graph, motif, DEFAULTS)
        root = (member and plain.community_of(member)) or max(plain.communities, key=lambda each: each.size)
        return layers_of(dataset.graph, motif, root, job.control("Raising the minimum level"))

    layers = jobs.outcome(LAYERS, (dataset, motif, member), work, session.is_on_offer_to_all)
    if layers is None:
        return

    def choose(point: Mapping[str, Any]) -> None:
        place = _place(point)
        session.change("options", min_level=min(layers[place].min_level, LARGEST_SAVED) if place else 1)
        session.open_community(layers[place].community)

    current = next((at for at, layer in enumerate(layers) if layer.community == opened.community), None)
    components.clickable_chart(layer_chart(dataset.graph, layers, current), "layers", opened.key, choose)
    caption(
        "Each row raises the minimum level, and has the largest parts that are left, with their size and Gini."
        " Click one to open it. Small parts are drawn wider than their share."
        if len(layers) > 1
        else "At any higher minimum level, nobody is left."
    )


def _place(point: Mapping[str, Any]) -> int:
    return int(point["customdata"][0] if isinstance(point["customdata"], list) else point["customdata"])


def measures(opened: Opened) -> None:
    """The paper's measures of quality, two communities side by side, and the work done."""
    parts = {"Quality": _quality, "Side by side": _side_by_side, "Work": _work}
    names = [name for name in parts if name != "Work" or not opened.groups]
    part = st.segmented_control("Measure", names, default=names[0], label_visibility="collapsed", required=True)
    parts[part](opened)


def _work(opened: Opened) -> None:
    work_done(opened.result)


def _levels_chart(graph: ifcs.Graph, community: ifcs.Community, colour: str, key: str) -> None:
    falling = sorted(community.levels.items(), key=lambda entry: -entry[1])
    names = [graph.label(member) for member, _ in falling]
    components.chart(charts.members_chart(names, [level for _, level in falling], colour, CHART_HEIGHT), key)


def _side_by_side(opened: Opened) -> None:
    communities = opened.listed
    largest = max(range(len(communities)), key=lambda at: communities[at].size) + 1
    first = min(opened.rank, len(communities))
    defaults = (first, largest if largest != first else first % len(communities) + 1)
    chosen = {}
    for column, name, default, colour in zip(st.columns(2), ("Left", "Right"), defaults, (ACCENT, WARM), strict=True):
        with column:
            key = f"{name}-{opened.key}-{default}"
            rank = st.number_input(f"{name} {opened.noun}, by rank", 1, len(communities), default, key=key)
            community = communities[rank - 1]
            caption(active_names(opened.graph, community))
            counts = {"members": f"{community.size:,}", "instances": f"{sum(community.levels.values()):,}"}
            figures(counts | {"Gini": score_text(community.gini)})
            _levels_chart(opened.graph, community, colour, f"levels-{name}")
            chosen[f"{name}: rank {rank:,}"] = list(community.levels.values())
    components.chart(charts.lorenz_chart(chosen, 260), "both-lorenz")


def _quality(opened: Opened) -> None:
    from ifcs.analysis.evaluation.meta_path import MetaPath  # SciPy is slow to import
    from ifcs.analysis.evaluation.quality import measure_communities

    path = MetaPath.within(opened.motif)
    measure = partial(measure_communities, opened.result, [opened.community], path)
    if measured := jobs.outcome(QUALITY, opened.identity, lambda job: measure(job.control("Measuring"))[0]):
        names = {"density": "density", "diameter": "M-distance diameter", "pathsim": "mean PathSim"}
        figures({title: measured.text(name) for name, title in names.items()})
        components.chart(r_degree_chart({"Members": measured.r_degrees}, CHART_HEIGHT), "r-degrees")
        told = "The chart shows each member's r-degree. Density is M-neighbour pairs for each member."
        sampled = " The r-degrees, and any figure with 'about', are estimates."
        caption(f"{told} PathSim follows {path}.{sampled if 'r_degrees' in measured.estimated else ''}", has_terms=True)
