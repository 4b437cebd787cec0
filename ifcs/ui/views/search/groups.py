"""Fair groups on the Search page, where a link or a team leads to their instances. They are asked for on Teams."""

from functools import partial

import streamlit as st

import ifcs
from ifcs.reports.answers.groups import GroupsExport
from ifcs.reports.summary import Summary
from ifcs.teams import Groups
from ifcs.teams.group import Group
from ifcs.ui import jobs
from ifcs.ui.session import Session
from ifcs.ui.text import caption, headline, notice, row
from ifcs.ui.views import ways_in
from ifcs.ui.views.controls import button
from ifcs.ui.views.search import answer
from ifcs.ui.views.search.opened import Opened
from ifcs.wording import counted, short_score

GROUPS = jobs.Slot("groups", goes_on_unseen=True)


def fair_groups(session: Session, everything: ifcs.SearchResult) -> None:
    with row():
        button("Change the question", partial(ways_in.change_groups, session), icon=":material/edit:")
        if session.query.groups and not session.query.groups.cohesion:
            closer = partial(ways_in.close_knit_instead, session)
            button("Find a close-knit team instead", closer, icon=":material/groups:")
        st.space("stretch")
        button("Back to the fairest", partial(session.amend, groups=None), type="tertiary")
    with st.container():
        groups = found(session, everything.motif)
        caption(groups.question if isinstance(groups, Groups) and groups else "")
    if groups:
        opened = Opened(session, everything, everything, groups)
        group = groups[opened.rank - 1]
        if isinstance(groups, Groups):
            answer.show(opened, partial(GroupsExport, session.dataset, groups, [group], opened.rank))
        else:
            who = counted(group.size, everything.motif.target_type)
            answer.show(opened, Summary(f"So far: {who}", f"Gini {short_score(group.score)}"))
    elif isinstance(groups, Groups):
        headline("No such group")
        notice(groups.notes[0])


def found(session: Session, motif: ifcs.Motif) -> list[Group] | None:
    dataset, keywords = session.dataset, session.query.keywords()

    def work(job: jobs.Job[list[Group]]) -> list[Group]:
        find = partial(ifcs.fair_groups, dataset.graph, motif, **keywords)
        return find(progress=job.progress, cancel=job.cancel, on_improvement=partial(setattr, job, "so_far"))

    return jobs.outcome(GROUPS, (dataset, motif, session.query.team_question), work, session.is_on_offer_to_all)
