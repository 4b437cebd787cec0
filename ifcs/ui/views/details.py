"""The tabs under the answer."""

import streamlit as st

import ifcs
from ifcs.analysis.explanation import explain_within
from ifcs.analysis.lookup import find_vertices
from ifcs.analysis.meta_path import MetaPath
from ifcs.analysis.quality import measure_communities
from ifcs.model.wording import score_text
from ifcs.pictures import charts, evaluation_charts, tables
from ifcs.pictures.palette import ACCENT, WARM
from ifcs.ui import components, jobs
from ifcs.ui.session import Session
from ifcs.ui.text import caption, figures, notice
from ifcs.ui.views.opened import Opened, open_community

CHART_HEIGHT = 200
LEVEL_COLUMN = {"Active level": st.column_config.Column(alignment="right")}


def levels(opened: Opened) -> None:
    bars, curve = st.columns([3, 2], gap="xsmall")
    with bars:
        _levels_chart(
            opened, opened.community, opened.session.dataset.styles[opened.result.motif.target_type]["colour"], "levels"
        )
    with curve:
        components.chart(
            charts.lorenz_chart({"Levels": list(opened.community.levels.values())}, CHART_HEIGHT), "lorenz"
        )


def _levels_chart(opened: Opened, community: ifcs.Community, colour: str, key: str) -> None:
    falling = sorted(community.levels.items(), key=lambda entry: -entry[1])
    names = [opened.graph.label(member) for member, _ in falling]
    components.chart(charts.levels_chart(names, [level for _, level in falling], colour, CHART_HEIGHT), key)


def members(opened: Opened) -> None:
    st.dataframe(tables.members(opened.graph, opened.community), hide_index=True, column_config=LEVEL_COLUMN)


def sizes(opened: Opened) -> None:
    key = f"sizes-{opened.key}"

    def choose() -> None:
        for point in st.session_state[key].selection.points[:1]:
            place = point["customdata"]
            opened.open(opened.everything.communities[place[0] if isinstance(place, list) else place].members[0])

    figure = charts.size_chart(opened.everything, opened.result.min_size, 280)
    components.chart(figure, key, on_select=choose, selection_mode="points")
    caption(
        "The green line is the lowest Gini for every minimum size. Click a point to open it. Larger points are ties."
    )


def vertex_choice(graph: ifcs.Graph, key: str, type_name: str | None = None) -> int | None:
    """A field for part of a name, and a list of what it matches."""
    with st.container(horizontal=True, gap="xsmall"):
        text = st.text_input("Name or id", key=f"{key}-text", placeholder="Type part of a name, then Enter")
        found = find_vertices(graph, text, type_name) if text.strip() else []

        def describe(vertex: int) -> str:
            id_part = "" if graph.ids[vertex] == graph.labels[vertex] else f", {graph.ids[vertex]}"
            return f"{graph.labels[vertex]} ({graph.type_at(vertex)}{id_part})"

        chosen: int | None = st.selectbox(
            "Matches", found, format_func=describe, disabled=not found, placeholder="None"
        )
    if text.strip() and not found:
        notice(f"No {type_name or 'vertex'} has '{text}' in its name.", "warning")
    return chosen


def find_vertex(session: Session, everything: ifcs.SearchResult) -> None:
    dataset, min_size = session.dataset, session.options.min_size
    vertex = vertex_choice(dataset.graph, "find")
    if vertex is None:
        caption("Find a vertex to see its community, or why it has none.")
        return
    explanation = jobs.outcome(
        "explain",
        (dataset, everything.motif, everything.options, vertex, min_size),
        lambda job: explain_within(dataset.graph, everything, vertex, min_size, job.control()),
    )
    if explanation:
        notice(" ".join(explanation.sentences), "success" if explanation.community else "info")
        if everything.community_of(explanation.vertex):
            st.button("Open its community", on_click=open_community, args=[session, everything, explanation.vertex])


def side_by_side(opened: Opened) -> None:
    communities = opened.result.communities
    largest = max(range(len(communities)), key=lambda at: communities[at].size) + 1
    first = min(opened.rank, len(communities))
    defaults = (first, largest if largest != first else first % len(communities) + 1)
    chosen = {}
    for column, name, default, colour in zip(st.columns(2), ("Left", "Right"), defaults, (ACCENT, WARM), strict=True):
        with column:
            rank = st.number_input(
                f"{name} community, by rank", 1, len(communities), default, key=f"{name}-{opened.key}-{default}"
            )
            community = communities[rank - 1]
            caption(opened.title(community))
            instances = sum(community.levels.values())
            figures(
                {"members": f"{community.size:,}", "instances": f"{instances:,}", "Gini": score_text(community.gini)}
            )
            _levels_chart(opened, community, colour, f"levels-{name}")
            chosen[f"{name}: rank {rank:,}"] = list(community.levels.values())
    components.chart(charts.lorenz_chart(chosen, 260), "both-lorenz")


def quality(opened: Opened) -> None:
    result, community = opened.result, opened.community
    path = MetaPath.within(result.motif)
    measured = jobs.outcome(
        "quality",
        (opened.session.dataset, result.motif, opened.everything.options, community.members[0]),
        lambda job: measure_communities(result, [community], path, job.control())[0],
    )
    if measured:
        names = {"density": "density", "diameter": "M-distance diameter", "pathsim": "mean PathSim"}
        figures({title: measured.text(name) for name, title in names.items()})
        components.chart(evaluation_charts.r_degree_chart({"Members": measured.r_degrees}, CHART_HEIGHT), "r-degrees")
        sampled = (
            " The r-degrees, and any figure with 'about', are estimates." if "r_degrees" in measured.estimated else ""
        )
        caption(f"Density is M-neighbour pairs for each member. PathSim follows {path}.{sampled}")


def work(result: ifcs.SearchResult, height: int = CHART_HEIGHT) -> None:
    stats = result.stats
    counters = {
        "existence checks": stats.existence_checks,
        "vertices counted": stats.vertices_counted,
        "instances listed": stats.instances_listed,
    }
    figures({name: f"{count:,}" for name, count in counters.items()} | {"seconds": f"{stats.seconds:.2g}"})
    components.chart(charts.funnel_chart(result, height), "funnel")
