"""The ways from the Search page to the Teams page, each with what was open there, and the way back."""

from dataclasses import replace

import ifcs
from ifcs.drawing.layout import sketch_of
from ifcs.options import SearchOptions, WorkloadOptions
from ifcs.options.team import TeamForm
from ifcs.query import Query
from ifcs.teams import Groups
from ifcs.teams.suggested_ties import tie_text
from ifcs.ui.session import Session
from ifcs.workloads.choices import first_choice

CLOSE_KNIT = 0.5  # the least cohesion at which any two have met or share a colleague


def work_of_open(session: Session) -> None:
    """Ask about the members of the open community or group, along the motif's own edge."""
    session.amend(work=WorkloadOptions(_workload_for(session, session.motif()), among_open=True))
    session.amend(team=session.query.team.for_other_people())
    session.next_page = "teams"


def form_team(session: Session) -> None:
    _go(session, TeamForm())


def team_around(session: Session, member: str) -> None:
    """Levels stay what is to be equal, so that anyone with a colleague has a team."""
    _go(session, TeamForm(cohesion=CLOSE_KNIT, by_levels=True, include=(member,)))


def close_knit_instead(session: Session) -> None:
    if groups := session.query.team_question:
        most = max(TeamForm.max_size, groups.min_size)
        _go(session, replace(TeamForm.like(groups, most), cohesion=CLOSE_KNIT), groups.workload)


def change_groups(session: Session) -> None:
    """Put the question of the groups that are shown into the form."""
    if groups := session.query.team_question:
        _go(session, TeamForm.like(groups, session.dataset.graph.vertex_count), groups.workload)


def as_search(groups: Groups) -> Query:
    asked, sketch = groups.options, sketch_of(groups.motif.pattern, groups.motif.target)
    return Query(sketch, SearchOptions(asked.min_size, min_level=asked.min_level), asked)


def show_in_search(session: Session, groups: Groups, rank: int) -> None:
    query = as_search(groups)
    session.replace_sketch(query.sketch)
    session.amend(options=query.options, groups=query.groups)
    session.select(open=groups[rank - 1].members[0], team=rank)
    session.next_page = "search"


def _go(session: Session, team: TeamForm, workload: str | None = None) -> None:
    session.next_page, session.is_for_team = "teams", True
    try:
        motif = session.motif()
    except ifcs.InputError:  # the drawing is unfinished, so the page starts from the graph alone
        return
    session.amend(work=WorkloadOptions(workload or _workload_for(session, motif)))
    session.amend(team=replace(team, tie=tie_text(motif) if motif.peers else ""))


def _workload_for(session: Session, motif: ifcs.Motif) -> str:
    choice = first_choice(session.dataset.graph, motif.pattern, motif.target)
    return choice.text if choice else ""
