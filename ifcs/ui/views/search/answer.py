"""The answer on the Search page: the finding in a sentence, then its picture, then tabs of evidence."""

from dataclasses import replace
from functools import partial

import streamlit as st

import ifcs
from ifcs.analysis.community.bonds import active_names
from ifcs.pictures.community_picture import INSTANCES_OF_FOCUS, community_picture, picture_height
from ifcs.pictures.findings import bonds_in_words, score_in_words
from ifcs.result import PRUNED_NOTE
from ifcs.ui import components, drawing_order, jobs
from ifcs.ui.session import Session
from ifcs.ui.text import caption, figures, headline, notice
from ifcs.ui.views import lookup
from ifcs.ui.views.controls import bound
from ifcs.ui.views.funnel import funnel
from ifcs.ui.views.ranking import ranking
from ifcs.ui.views.search import downloads, evidence, landscape, measures
from ifcs.ui.views.search.opened import Opened
from ifcs.wording import counted

MEMBERS_DRAWN = (12, 30, 80)
PRUNED_BUT_LISTED = (
    "FVA-L pruned communities that could not be the fairest. The ranking has them, from the engine, but the exported"
    " results do not. Any other algorithm scores them all."
)
TABS = {
    "Ranking": ranking,
    "What binds it": evidence.bonds,
    "Members": evidence.members,
    "Sizes and layers": landscape.landscape,
    "Measures": measures.measures,
    "Export": downloads.downloads,
}


def live_count(everything: ifcs.SearchResult, min_size: int) -> None:
    communities = everything.communities
    counts = {
        "instances": sum(sum(community.levels.values()) for community in communities),
        "members": sum(community.size for community in communities),
        "communities": len(communities),
    }
    shown = {counted(count, name).partition(" ")[2]: f"{count:,}" for name, count in counts.items()}
    if (large := sum(community.size >= min_size for community in communities)) < len(communities):
        shown[f"of them with {min_size:,} or more"] = f"{large:,}"
    if (symmetry := everything.motif.symmetry) > 1:
        shown["symmetry"] = f"×{symmetry:,}"
    figures(shown)


def fairest(session: Session, everything: ifcs.SearchResult, result: ifcs.SearchResult) -> None:
    if not result.communities:
        _nothing(session, everything, result)
        return
    opened = Opened(session, everything, result)
    lead = "Fairest" if opened.is_fairest else f"Rank {opened.rank:,}"
    notes = [PRUNED_BUT_LISTED if note == PRUNED_NOTE else note for note in result.notes]
    present(opened, lead, score_in_words(result, opened.community), notes)


def present(opened: Opened, lead: str, facts: str, notes: list[str]) -> None:
    top = st.container()
    # A worked example is read off its picture, and must not wait for the compiler.
    with st.container():
        bonds = None if opened.dataset.is_small else opened.bonds
    with top:
        title = bonds.title if bonds else active_names(opened.graph, opened.community)
        headline(f"{lead}: {title}", facts, bonds_in_words(bonds, most=2 if not bonds.traits else 1) if bonds else "")
        for note in notes:
            notice(note)
        for note in bonds.notes if bonds else ():
            notice(note, "warning")
    _picture(opened)
    drawing_order.catch_up()
    names, memory = {title.split()[0].lower(): title for title in TABS}, opened.session.memory

    def remember(title: str) -> None:
        memory["tab"] = "" if title == next(iter(TABS)) else title.split()[0].lower()

    choice = bound("detail", names.get(memory.get("tab", ""), next(iter(TABS))), remember)
    for tab, draw in zip(st.tabs(list(TABS), **choice), TABS.values(), strict=True):
        if tab.open:
            with tab:
                draw(opened)


def _nothing(session: Session, everything: ifcs.SearchResult, result: ifcs.SearchResult) -> None:
    headline("No community")
    for note in result.notes:
        notice(note.removeprefix("No community. "))
    if everything.communities:
        caption(f"The largest has {max(community.size for community in everything.communities):,} members.")
    funnel(result)
    lookup.find_vertex(session, everything)


def _picture(opened: Opened) -> None:
    dataset, motif, community, view = opened.dataset, opened.motif, opened.community, opened.view

    def focus(vertex: int) -> None:
        member = opened.graph.ids[vertex]
        if opened.graph.type_at(vertex) == motif.target_type:
            opened.focus_on(None if member == view.focus else member)

    with st.container():
        data = jobs.outcome(
            "picture",
            (opened.identity, opened.is_fairest, view),
            lambda job: community_picture(dataset, motif, community, opened.is_fairest, view, job.control("Drawing")),
            is_shared=opened.session.is_on_offer_to_all,
        )
        if data:
            components.show("viewer", "viewer", data | {"height": picture_height(4 if opened.groups else 0)}, focus)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        _picture_controls(opened)


def _picture_controls(opened: Opened) -> None:
    community, view = opened.community, opened.view

    def change(name: str, value: object) -> None:
        opened.session.memory["view"] = replace(view, **{name: value})  # type: ignore[arg-type]

    for label, rank in (("‹ Previous", opened.rank - 1), ("Next ›", opened.rank + 1)) if len(opened.listed) > 1 else ():
        st.button(label, on_click=opened.open_rank, args=[rank], disabled=not 0 < rank <= len(opened.listed))
    kinds = {False: "In the graph", True: "M-graph"}
    choice = bound("m-graph", view.m_graph, partial(change, "m_graph"))
    st.segmented_control(
        "View", kinds, format_func=kinds.__getitem__, label_visibility="collapsed", required=True, **choice
    )
    if view.focus and not view.m_graph and (count := min(community.levels[view.focus], INSTANCES_OF_FOCUS)) > 1:
        st.button(f"Instance {view.instance + 1} ›", on_click=change, args=["instance", (view.instance + 1) % count])
    if community.size > MEMBERS_DRAWN[0] and (view.m_graph or not opened.dataset.is_small):
        following = MEMBERS_DRAWN[(MEMBERS_DRAWN.index(view.most_members) + 1) % len(MEMBERS_DRAWN)]
        following = following if community.size > view.most_members else MEMBERS_DRAWN[0]
        label = "Show more" if following > view.most_members else "Show fewer"
        st.button(label, on_click=change, args=["most_members", following])
    st.space("stretch")
    with st.popover("Find a vertex"):
        lookup.find_vertex(opened.session, opened.everything)
