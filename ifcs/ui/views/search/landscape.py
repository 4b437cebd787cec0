"""The tab that shows where else to look: every community by size and Gini, and the layers of one."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import streamlit as st

from ifcs.analysis.community.layers import Layer, layers_of
from ifcs.drawing import charts
from ifcs.drawing.charts.layers import layer_chart
from ifcs.options import DEFAULTS
from ifcs.options.table import LARGEST_SAVED
from ifcs.ui import components, jobs
from ifcs.ui.text import caption
from ifcs.ui.views.controls import remembered
from ifcs.ui.views.search.opened import Opened

WHOSE_LAYERS = ("The largest community", "The open one")
LAYERS = jobs.Slot("layers")


@dataclass
class _Layers:
    whose: str = WHOSE_LAYERS[0]


def landscape(opened: Opened) -> None:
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
    choice = remembered(session.state(_Layers), "whose")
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
