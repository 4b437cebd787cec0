"""The Measures tab: the paper's measures of quality, two communities side by side, and the work done."""

from functools import partial

import streamlit as st

import ifcs
from ifcs.analysis.community.bonds import active_names
from ifcs.drawing import charts
from ifcs.drawing.charts.evaluation import r_degree_chart
from ifcs.drawing.palette import ACCENT, WARM
from ifcs.ui import components, jobs
from ifcs.ui.text import caption, figures
from ifcs.ui.views.funnel import work_done
from ifcs.ui.views.search.opened import Opened
from ifcs.wording import score_text

CHART_HEIGHT = 200
QUALITY = jobs.Slot("quality")


def measures(opened: Opened) -> None:
    parts = {"Quality": quality, "Side by side": side_by_side, "Work": lambda opened: work_done(opened.result)}
    names = [name for name in parts if name != "Work" or not opened.groups]
    part = st.segmented_control("Measure", names, default=names[0], label_visibility="collapsed", required=True)
    parts[part](opened)


def levels_chart(graph: ifcs.Graph, community: ifcs.Community, colour: str, key: str) -> None:
    falling = sorted(community.levels.items(), key=lambda entry: -entry[1])
    names = [graph.label(member) for member, _ in falling]
    components.chart(charts.members_chart(names, [level for _, level in falling], colour, CHART_HEIGHT), key)


def side_by_side(opened: Opened) -> None:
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
            levels_chart(opened.graph, community, colour, f"levels-{name}")
            chosen[f"{name}: rank {rank:,}"] = list(community.levels.values())
    components.chart(charts.lorenz_chart(chosen, 260), "both-lorenz")


def quality(opened: Opened) -> None:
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
