"""Fair groups on the Search page, where a link or a team leads to their instances. They are asked for on Teams."""

from functools import partial

import streamlit as st

import ifcs
from ifcs.model.errors import SearchTooLarge
from ifcs.teams import Groups
from ifcs.teams.group import Group
from ifcs.teams.words import met_in_words
from ifcs.ui import jobs
from ifcs.ui.session import Session
from ifcs.ui.text import caption, headline, notice
from ifcs.ui.views import ways_in
from ifcs.ui.views.controls import button
from ifcs.ui.views.search import answer
from ifcs.ui.views.search.opened import Opened
from ifcs.wording import counted, score_text

GROUPS, CLOSENESS = jobs.Slot("groups", goes_on_unseen=True), jobs.Slot("closeness")


def fair_groups(session: Session, everything: ifcs.SearchResult) -> None:
    row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    with st.container():
        groups = found(session, everything.motif)
    opened = Opened(session, everything, everything, groups) if groups else None
    met, is_loose = (opened and _closeness(opened)) or ("", False)
    with row:
        button("Change the question", partial(ways_in.change_groups, session), icon=":material/edit:")
        if is_loose:
            button(
                "Find a close-knit team instead", partial(ways_in.close_knit_instead, session), icon=":material/groups:"
            )
        st.space("stretch")
        button("Back to the fairest", partial(session.set_groups, None), type="tertiary")
    if groups and opened:
        group, is_final = groups[opened.rank - 1], isinstance(groups, Groups)
        whole = everything.community_of(group.members[0]) or group
        inside = (
            f"inside a community of {whole.size:,} with Gini {score_text(whole.gini)}"
            if whole.size > group.size
            else "a whole community"
        )
        sure = groups.notes[0] if isinstance(groups, Groups) else "The best so far; every level and score is exact."
        lead = f"Group {opened.rank}" if opened.rank > 1 else "Largest group found" if is_final else "So far"
        who = f"{counted(group.size, everything.motif.target_type)} with Gini {score_text(group.gini)}"
        work = f" Their workloads have Gini {score_text(group.score)}." if group.workloads else ""
        caption(groups.question if isinstance(groups, Groups) else "")
        answer.present(opened, lead, f"{who}, {inside}.{work} {met} {sure}", list(everything.remarks))
    elif isinstance(groups, Groups):
        headline("No such group")
        notice(groups.notes[0])


def _closeness(opened: Opened) -> tuple[str, bool] | None:
    """How close-knit the open group is in words, and whether it is loose."""
    group = opened.community
    assert isinstance(group, Group)

    def work(job: jobs.Job[tuple[str, bool]]) -> tuple[str, bool]:
        try:
            closeness = group.closeness(job.control("Counting who has met"))
        except SearchTooLarge as error:
            return str(error), False
        return met_in_words(closeness), closeness.is_loose

    return jobs.outcome(CLOSENESS, opened.identity, work, opened.session.is_on_offer_to_all)


def found(session: Session, motif: ifcs.Motif) -> list[Group] | None:
    dataset, keywords = session.dataset, session.query.keywords()

    def work(job: jobs.Job[list[Group]]) -> list[Group]:
        keep = partial(setattr, job, "so_far")
        return ifcs.fair_groups(
            dataset.graph, motif, **keywords, progress=job.progress, cancel=job.cancel, on_improvement=keep
        )

    return jobs.outcome(GROUPS, (dataset, motif, session.query.team_question), work, session.is_on_offer_to_all)
