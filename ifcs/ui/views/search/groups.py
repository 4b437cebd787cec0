"""Fair groups on the Search page: what to ask, and the best so far."""

from functools import partial
from typing import Any

import streamlit as st

import ifcs
from ifcs.analysis.groups import Groups
from ifcs.analysis.lookup import find_vertices, spelt_like, vertex_named
from ifcs.options import LARGEST_SAVED
from ifcs.ui import jobs
from ifcs.ui.session import Session
from ifcs.ui.text import headline, notice
from ifcs.ui.views.controls import bound
from ifcs.ui.views.lookup import describe, findable_name
from ifcs.ui.views.search import answer
from ifcs.ui.views.search.opened import Opened
from ifcs.wording import counted, score_text


def fair_groups(session: Session, everything: ifcs.SearchResult) -> None:
    _controls(session)
    with st.container():
        groups = _found(session, everything.motif) if _is_named_well(session, everything.motif) else None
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


def _controls(session: Session) -> None:
    def choice(name: str) -> dict[str, Any]:
        return bound(name, getattr(session.groups, name), partial(session.set_group_option, name))

    def around(text: str) -> None:
        session.set_group_option("around", text.strip() or None)

    with st.container(horizontal=True, gap="xsmall", wrap=False):
        st.number_input("Highest Gini", 0.0, 1.0, step=0.05, format="%g", width=135, **choice("max_gini"))
        st.number_input("Maximum size", 1, LARGEST_SAVED, None, 1, placeholder="Any", width=150, **choice("max_size"))
        st.text_input(
            "Around", placeholder="Anyone, or type a name", **bound("around", session.groups.around or "", around)
        )


def _is_named_well(session: Session, motif: ifcs.Motif) -> bool:
    """If not, say so and offer the names that come close."""
    graph, name = session.dataset.graph, session.groups.around
    try:
        return name is None or vertex_named(graph, name, motif.target_type) >= 0
    except ifcs.InputError as error:
        notice(str(error), "warning")

    def take() -> None:
        session.set_group_option("around", findable_name(graph, st.session_state[key]))

    asked = graph, name or "", motif.target_type
    if near := find_vertices(*asked) or spelt_like(*asked):
        key = f"around-{name}-{session.graph_key}"
        st.selectbox("Did you mean", near, None, partial(describe, graph), key=key, on_change=take)
    return False


def _found(session: Session, motif: ifcs.Motif) -> list[ifcs.Community] | None:
    dataset, keywords = session.dataset, session.group_keywords()

    def work(job: jobs.Job[list[ifcs.Community]]) -> list[ifcs.Community]:
        keep = partial(setattr, job, "so_far")
        return ifcs.fair_groups(
            dataset.graph, motif, **keywords, progress=job.progress, cancel=job.cancel, on_improvement=keep
        )

    return jobs.outcome("groups", (dataset, motif, tuple(keywords.items())), work, session.is_on_offer_to_all)
