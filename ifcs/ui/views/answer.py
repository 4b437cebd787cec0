"""The answer on the Search page: a headline, the open community drawn, the ranking, and tabs of detail."""

from dataclasses import replace
from functools import partial

import streamlit as st

import ifcs
from ifcs.model.wording import score_text
from ifcs.pictures import charts, tables
from ifcs.pictures.community_picture import INSTANCES_OF_FOCUS, View, community_picture
from ifcs.result import result_summary
from ifcs.ui import components, jobs
from ifcs.ui.session import Session
from ifcs.ui.text import caption, figures, headline, notice
from ifcs.ui.views import details, downloads
from ifcs.ui.views.controls import bound
from ifcs.ui.views.opened import Opened

PICTURE_HEIGHT = "max(250px, 42vh)"
MEMBERS_DRAWN = (12, 30, 80)


def live_count(everything: ifcs.SearchResult) -> None:
    communities = everything.communities
    counts = {
        "instances": sum(sum(community.levels.values()) for community in communities),
        "members": sum(community.size for community in communities),
        "communities": len(communities),
    }
    singular = {"instances": "instance", "members": "member", "communities": "community"}
    shown = {singular[name] if count == 1 else name: f"{count:,}" for name, count in counts.items()}
    if (symmetry := everything.motif.symmetry) > 1:
        shown["symmetry"] = f"×{symmetry:,}"
    figures(shown)


def answer(session: Session, everything: ifcs.SearchResult, result: ifcs.SearchResult) -> None:
    if not result.communities:
        _nothing(session, everything, result)
        return
    opened = Opened(session, everything, result)
    _headline(opened)
    for note in result.notes:
        notice(note)
    picture, ranking = st.columns([61, 39], gap="xsmall")
    with picture:
        _picture(opened)
    with ranking:
        _ranking(opened)
    parts = {
        "Levels": details.levels,
        "Members": details.members,
        "Size and Gini": details.sizes,
        "Find a vertex": lambda _: details.find_vertex(session, everything),
        "Side by side": details.side_by_side,
        "Quality": details.quality,
        "Work": lambda _: details.work(result),
        "Export": downloads.downloads,
    }
    for tab, draw in zip(st.tabs(list(parts), key="detail", on_change="rerun"), parts.values(), strict=True):
        if tab.open:
            with tab:
                draw(opened)


def _nothing(session: Session, everything: ifcs.SearchResult, result: ifcs.SearchResult) -> None:
    headline("No community")
    for note in result.notes:
        notice(note.removeprefix("No community. "))
    if everything.communities:
        caption(f"The largest has {max(community.size for community in everything.communities):,} members.")
    components.chart(charts.funnel_chart(result, 200), "empty-funnel")
    details.find_vertex(session, everything)


def _headline(opened: Opened) -> None:
    names = opened.title(opened.community)
    ties = len(opened.result.fairest)
    lead = "Fairest" if opened.is_fairest else f"Rank {opened.rank:,}"
    tie = f", tied with {ties - 1:,} more" if opened.is_fairest and ties > 1 else ""
    headline(f"{lead}: {names}", f"Gini {score_text(opened.community.gini)}{tie} · {result_summary(opened.result)}")


def _picture(opened: Opened) -> None:
    session, community = opened.session, opened.community
    view: View = session.memory.get("view", View())
    if view.focus not in community.levels:
        view = replace(view, focus=None, instance=0)

    def change(name: str, value: object) -> None:
        session.memory["view"] = replace(view, **{name: value})  # type: ignore[arg-type]

    def focus(vertex: int) -> None:
        member = session.dataset.graph.ids[vertex]
        session.memory["view"] = replace(view, focus=None if member == view.focus else member, instance=0)
        opened.open(member)

    dataset, motif, is_fairest = session.dataset, opened.result.motif, opened.is_fairest
    with st.container():
        data = jobs.outcome(
            "picture",
            (dataset, motif, opened.everything.options, community.members[0], is_fairest, view),
            lambda job: community_picture(dataset, motif, community, is_fairest, view, job.control()),
        )
        if data:
            components.show("viewer", "viewer", data | {"height": PICTURE_HEIGHT}, focus)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        kinds = {False: "In the graph", True: "M-graph"}
        choice = bound("m-graph", view.m_graph, partial(change, "m_graph"))
        st.segmented_control(
            "View", kinds, format_func=kinds.__getitem__, label_visibility="collapsed", required=True, **choice
        )
        if view.focus and not view.m_graph and (count := min(community.levels[view.focus], INSTANCES_OF_FOCUS)) > 1:
            st.button(
                f"Instance {view.instance + 1} ›", on_click=change, args=["instance", (view.instance + 1) % count]
            )
        if community.size > MEMBERS_DRAWN[0] and (view.m_graph or not dataset.is_small):
            following = MEMBERS_DRAWN[(MEMBERS_DRAWN.index(view.most_members) + 1) % len(MEMBERS_DRAWN)]
            label = "Show more" if following > view.most_members else "Show fewer"
            st.button(label, on_click=change, args=["most_members", following])


def _ranking(opened: Opened) -> None:
    key = f"ranking-{opened.key}"

    def choose() -> None:
        for row in st.session_state[key].selection.rows:
            opened.open(opened.result.communities[row].members[0])

    st.dataframe(
        tables.ranking(opened.session.dataset.graph, opened.result),
        key=key,
        on_select=choose,
        selection_mode="single-row",
        hide_index=True,
        column_order=("#", "Size", "Gini", "Members"),
        height="stretch",
        column_config={
            "#": st.column_config.NumberColumn(width=34),
            "Size": st.column_config.NumberColumn(format="localized", width=46),
            "Gini": st.column_config.NumberColumn(format="%.3f", width=48),
            "Members": st.column_config.TextColumn(width=90),
        },
    )
