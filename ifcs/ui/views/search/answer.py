"""The answer on the Search page: the finding in a sentence, then its picture, then tabs of evidence."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

import ifcs
from ifcs.analysis.community.explanation import explain_within
from ifcs.drawing.community_picture import View, community_picture, picture_height
from ifcs.drawing.community_picture.instance_choice import INSTANCES_OF_FOCUS
from ifcs.model.control import Control
from ifcs.reports.answers.communities import CommunitiesExport
from ifcs.reports.answers.groups import GroupsExport
from ifcs.reports.answers.members import MembersExport
from ifcs.reports.findings import bonds_in_words
from ifcs.reports.summary import Summary
from ifcs.teams import Groups
from ifcs.ui import components, jobs
from ifcs.ui.searches import groups_found
from ifcs.ui.session import Session
from ifcs.ui.text import caption, figures, headline, notice, row
from ifcs.ui.views import ways_in
from ifcs.ui.views.controls import bound, button, remembered, segments, tabs
from ifcs.ui.views.lookup import vertex_choice, vertices_matching
from ifcs.ui.views.ranking import community_choice
from ifcs.ui.views.search import chance, downloads, evidence
from ifcs.ui.views.search.opened import Opened
from ifcs.ui.views.summary import funnel, opening
from ifcs.wording import counted, short_score

MEMBERS_DRAWN = (12, 30, 80)
REM_OF_WARNING = 3  # which the picture gives up, so that its buttons stay on the screen
PICTURE, SUMMARY, EXPLAIN = jobs.Slot("picture"), jobs.Slot("summary"), jobs.Slot("explain")


@dataclass
class _Picture:
    m_graph: bool = False
    most_members: int = MEMBERS_DRAWN[0]
    lit: tuple[str | None, int] = (None, 0)  # a member, and which of its instances is lit


def _ranking(opened: Opened) -> None:
    text = st.text_input("Search the ranking", placeholder="Search for a member", label_visibility="collapsed")
    matches = vertices_matching(opened.graph, text, opened.motif.target_type) if text.strip() else None
    community_choice(opened.session, opened.listed, opened.open_rank, opened.rank, matches)


TABS = {
    "Ranking": _ranking,
    "What binds it": evidence.bonds,
    "Members": evidence.members,
    "Sizes and layers": evidence.landscape,
    "Measures": evidence.measures,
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
    pruned = len(opened.listed) - len(result.communities)
    told = f"FVA-L pruned {counted(pruned, 'community')} that could not be the fairest."
    notes = [f"{told} The ranking and the exports have them from the engine."] if pruned else []
    _show(opened, partial(CommunitiesExport, session.dataset, opened.whole, [opened.community], opened.rank), notes)


def fair_groups(session: Session, everything: ifcs.SearchResult) -> None:
    """A link or a team leads here, to their instances. They are asked for on Teams."""
    with row():
        button("Change the question", partial(ways_in.change_groups, session), icon=":material/edit:")
        if session.query.groups and not session.query.groups.cohesion:
            closer = partial(ways_in.close_knit_instead, session)
            button("Find a close-knit team instead", closer, icon=":material/groups:")
        st.space("stretch")
        button("Back to the fairest", partial(session.amend, groups=None), type="tertiary")
    with st.container():
        groups = groups_found(session, everything.motif)
        caption(groups.question if isinstance(groups, Groups) and groups else "")
    if groups:
        opened = Opened(session, everything, everything, groups)
        group = groups[opened.rank - 1]
        if isinstance(groups, Groups):
            _show(opened, partial(GroupsExport, session.dataset, groups, [group], opened.rank))
        else:
            who = counted(group.size, everything.motif.target_type)
            _show(opened, Summary(f"So far: {who}", f"Gini {short_score(group.score)}"))
    elif isinstance(groups, Groups):
        headline("No such group")
        notice(groups.notes[0])


def _show(
    opened: Opened, source: Callable[[bool, Control], MembersExport[Any]] | Summary, notes: Sequence[str] = ()
) -> None:
    """Draw a summary, the picture and the tabs. A group has no export to sum it up until its search has ended."""
    top = st.container()
    # A worked example is read off its picture, and must not wait for the compiler.
    with st.container():
        bonds = None if opened.dataset.is_small else opened.bonds

    def work(job: jobs.Job[tuple[Summary, list[str]]]) -> tuple[Summary, list[str]]:
        if isinstance(source, Summary):
            return source, []
        export, hubs = source(False, job.control("Summing it up")), bonds.hubs if bonds else ()
        return replace(export.summary(is_quick=True), finding=export.title(hubs)), export.named(hubs)

    with top:
        # The last answer stays on screen during the next search, so the key is of its question and not the page's.
        asked = opened.session.query.team_question if opened.groups else opened.result.options
        key = (opened.identity, asked, opened.rank, len(opened.listed), isinstance(source, Summary), bonds is None)
        summary, named = jobs.outcome(SUMMARY, key, work) or (Summary(""), [])
        most_hubs = 1 if bonds and bonds.traits else 2
        opening(summary, bonds_in_words(bonds, most_hubs) if bonds else "")
        for note in (each for each in (*summary.closing, *notes) if each not in summary.certainty):
            notice(note)
    hubs = [hub.id for hub in bonds.hubs[:most_hubs]] if bonds else []
    _picture(opened, tuple(dict.fromkeys(filter(None, [opened.around, *named, *hubs]))), len(summary.warnings))
    caption(" ".join(each for each in summary.closing if each in summary.certainty))
    jobs.catch_up()
    with st.container():
        chance.verdict(opened)
    names = {title.split()[0].lower(): title for title in TABS}

    def remember(title: str) -> None:
        opened.session.select(tab="" if title == next(iter(TABS)) else title.split()[0].lower())

    choice = bound("detail", names.get(opened.session.selection.tab, next(iter(TABS))), remember)
    tabs({title: partial(draw, opened) for title, draw in TABS.items()}, **choice)


def _nothing(session: Session, everything: ifcs.SearchResult, result: ifcs.SearchResult) -> None:
    headline("No community")
    for note in result.notes:
        notice(note.removeprefix("No community. "))
    if everything.communities:
        caption(f"The largest has {max(community.size for community in everything.communities):,} members.")
    funnel(result)
    _find_vertex(session, everything)


def _picture(opened: Opened, named: tuple[str, ...], warnings: int) -> None:
    dataset, motif, community, state = opened.dataset, opened.motif, opened.community, opened.session.state(_Picture)
    instance = state.lit[1] if opened.focus and state.lit[0] == opened.focus else 0
    view = View(state.m_graph, opened.focus, state.most_members, instance, named)

    def focus(vertex: int) -> None:
        member = opened.graph.ids[vertex]
        if opened.graph.type_at(vertex) == motif.target_type:
            opened.focus_on(None if member == view.focus else member)

    draw = partial(community_picture, dataset, motif, community, opened.is_fairest, view)
    with st.container():
        key, is_shared = (opened.identity, opened.is_fairest, view), opened.session.is_on_offer_to_all
        if data := jobs.outcome(PICTURE, key, lambda job: draw(job.control("Drawing")), is_shared):
            height = picture_height((4 if opened.groups else 0) + REM_OF_WARNING * warnings)
            components.show("viewer", "viewer", data | {"height": height}, focus)
    with row():
        _picture_controls(opened, state, view)


def _picture_controls(opened: Opened, state: _Picture, view: View) -> None:
    community = opened.community
    for label, rank in (("‹ Previous", opened.rank - 1), ("Next ›", opened.rank + 1)) if len(opened.listed) > 1 else ():
        is_there = 0 < rank <= len(opened.listed)
        button(label, partial(opened.open_rank, rank if is_there else opened.rank), disabled=not is_there)
    segments("View", {False: "In the graph", True: "M-graph"}, **remembered(state, "m_graph"))
    if view.focus and not view.m_graph and (count := min(community.levels[view.focus], INSTANCES_OF_FOCUS)) > 1:
        lit = (view.focus, (view.instance + 1) % count)
        button(f"Instance {view.instance % count + 1} ›", partial(setattr, state, "lit", lit), key="next-instance")
    if community.size > MEMBERS_DRAWN[0] and (view.m_graph or not opened.dataset.is_small):
        following = MEMBERS_DRAWN[(MEMBERS_DRAWN.index(view.most_members) + 1) % len(MEMBERS_DRAWN)]
        following = following if community.size > view.most_members else MEMBERS_DRAWN[0]
        label = "Show more" if following > view.most_members else "Show fewer"
        button(label, partial(setattr, state, "most_members", following))
    st.space("stretch")
    if not opened.groups:
        chance.chance_button(opened)
    if opened.dataset.has_work:
        look = "See how much work these people did, on the Teams page"
        button("Workloads", partial(ways_in.work_of_open, opened.session), help=look)
    with st.popover("Find a vertex"):
        _find_vertex(opened.session, opened.everything)


def _find_vertex(session: Session, everything: ifcs.SearchResult) -> None:
    """Say where it stands: in which community, or why in none."""
    dataset, min_size = session.dataset, session.options.min_size
    vertex, _ = vertex_choice(dataset.graph, "find")
    if vertex is None:
        caption("Find a vertex to see its community, or why it has none.")
        return
    key = (dataset, everything.motif, everything.options, vertex, min_size)
    explain = partial(explain_within, dataset.graph, everything, vertex, min_size)
    if (explanation := jobs.outcome(EXPLAIN, key, lambda job: explain(job.control("Explaining")))) is None:
        return
    notice(" ".join(explanation.sentences), "success" if explanation.community else "info")
    if community := everything.community_of(explanation.vertex):
        with row("top"):
            button("Open its community", partial(session.open_community, community, explanation.vertex))
            button("Form a team around it", partial(ways_in.team_around, session, explanation.vertex))
