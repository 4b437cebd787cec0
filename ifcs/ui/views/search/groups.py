"""Fair groups on the Search page: what to ask, and the best so far."""

from functools import partial

import streamlit as st

import ifcs
from ifcs.analysis.groups import Groups
from ifcs.analysis.groups.group import Group
from ifcs.analysis.lookup import find_vertices, vertex_named
from ifcs.options import GroupOptions
from ifcs.ui import jobs
from ifcs.ui.session import Session
from ifcs.ui.text import headline, notice
from ifcs.ui.views.controls import bound, option_field
from ifcs.ui.views.lookup import findable_name, vertex_list
from ifcs.ui.views.search import answer
from ifcs.ui.views.search.opened import Opened
from ifcs.wording import counted, score_text

GROUPS = jobs.Slot("groups", goes_on_unseen=True)


def fair_groups(session: Session, asked: GroupOptions, everything: ifcs.SearchResult) -> None:
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        for name in ("max_gini", "max_size", "around"):
            option_field(asked, name, session.set_group_option)
    with st.container():
        groups = (
            found(session, everything.motif)
            if _is_named_well(session, next(iter(asked.around), None), everything.motif)
            else None
        )
    if groups:
        opened = Opened(session, everything, everything, groups)
        group, is_final = opened.community, isinstance(groups, Groups)
        whole = everything.community_of(group.members[0]) or group
        inside = (
            f"inside a community of {whole.size:,} with Gini {score_text(whole.gini)}"
            if whole.size > group.size
            else "a whole community"
        )
        sure = groups.notes[0] if isinstance(groups, Groups) else "The best so far; every level and score is exact."
        lead = f"Group {opened.rank}" if opened.rank > 1 else "Largest group found" if is_final else "So far"
        facts = (
            f"{counted(group.size, everything.motif.target_type)} with Gini {score_text(group.gini)}, {inside}. {sure}"
        )
        answer.present(opened, lead, facts, list(everything.remarks))
    elif isinstance(groups, Groups):
        headline("No such group")
        notice(groups.notes[0])


def _is_named_well(session: Session, name: str | None, motif: ifcs.Motif) -> bool:
    """If not, say so and offer the names that come close."""
    graph = session.dataset.graph
    try:
        return name is None or vertex_named(graph, name, motif.target_type) >= 0
    except ifcs.InputError as error:
        notice(str(error), "warning")

    def take(vertex: int | None) -> None:
        if vertex is not None:
            session.set_group_option("around", findable_name(graph, vertex))

    if near := find_vertices(graph, name or "", motif.target_type).places:
        vertex_list("Did you mean", graph, near, index=None, **bound("near", None, take, (session.graph_key, name)))
    return False


def found(session: Session, motif: ifcs.Motif) -> list[Group] | None:
    dataset, keywords = session.dataset, session.query.keywords()

    def work(job: jobs.Job[list[Group]]) -> list[Group]:
        keep = partial(setattr, job, "so_far")
        return ifcs.fair_groups(
            dataset.graph, motif, **keywords, progress=job.progress, cancel=job.cancel, on_improvement=keep
        )

    return jobs.outcome(GROUPS, (dataset, motif, tuple(keywords.items())), work, session.is_on_offer_to_all)
