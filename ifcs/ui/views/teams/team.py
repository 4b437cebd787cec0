"""Form a team: its sentence, roster and ties, with the alternatives beside it."""

from dataclasses import dataclass, replace
from functools import partial

import streamlit as st

from ifcs.model.control import Control
from ifcs.motif.motif import motif_for
from ifcs.reports.groups import closeness_in_words, group_in_words
from ifcs.reports.repeating import command_line, python_snippet
from ifcs.teams import Groups, solve
from ifcs.teams.group import Group
from ifcs.teams.idleness import least_workload
from ifcs.teams.problem import Problem
from ifcs.teams.relaxing import Relaxation
from ifcs.teams.roster import LARGEST, Roster, score_roster
from ifcs.teams.suggested_ties import tie_text, without_vertex
from ifcs.teams.traps import Trap, traps
from ifcs.teams.words import difference_in_words, loads_in_words
from ifcs.ui import drawing_order, jobs
from ifcs.ui.session import Session
from ifcs.ui.text import caption, headline, notice
from ifcs.ui.views import exporting, ways_in
from ifcs.ui.views.controls import as_label, button
from ifcs.ui.views.search.downloads import shell_choice
from ifcs.ui.views.teams import form, roster
from ifcs.wording import counted, plural_of, short_score
from ifcs.workloads.request import Request

OFFER, PROBLEM, TEAMS = jobs.Slot("team lists"), jobs.Slot("team question"), jobs.Slot("teams")
ROSTER, READING = jobs.Slot("roster"), jobs.Slot("team ties")
SO_FAR = "The best so far. Every figure is exact."
_SCROLL = "<script>document.querySelector('.st-key-form-a-team').scrollIntoView()</script>"


@dataclass(frozen=True)
class _Reading:
    """What is said of the team that is shown."""

    met: str
    traps: list[Trap]


def form_a_team(session: Session, request: Request) -> None:
    dataset, is_shared = session.dataset, session.is_on_offer_to_all
    headline("Form a team")
    fields = st.container()
    asked = dataset, session.query.work.workload
    offer = jobs.outcome(OFFER, asked, lambda job: form.Offer.of(request, job.control("Listing")), is_shared)
    if offer is None:
        return
    problem = _problem(session, offer)
    with fields:
        form.form(session, offer, problem)
    if problem:
        _answer(session, offer, problem)
    if session.state(ways_in.Arrival).is_for_team:
        st.html(_SCROLL, unsafe_allow_javascript=True)
        session.reset(ways_in.Arrival)


def _problem(session: Session, offer: form.Offer) -> Problem | None:
    graph, workload = session.dataset.graph, session.query.work.workload
    team = replace(session.query.team, tie=form.tie_of(session, offer), roster=())
    if not team.tie:
        caption(f"Nothing in this graph ties two {plural_of(offer.who)} in a step or two. Write a motif under More.")
        return None

    def work(job: jobs.Job[Problem]) -> Problem:
        control = job.control("Measuring")
        problem = Problem.of(graph, motif_for(graph, team.tie, control), team.question(workload), control)
        is_given = team.by_levels or team.min_workload is not None
        return problem if is_given else problem.changed(min_workload=least_workload(problem, control.quiet()))

    return jobs.outcome(PROBLEM, (session.dataset, workload, team), work, session.is_on_offer_to_all)


def _teams(session: Session, problem: Problem) -> Groups | None:
    def work(job: jobs.Job[Groups]) -> Groups:
        def keep(found: list[Group]) -> None:
            so_far = Groups(found)
            so_far.problem, so_far.notes = problem, (SO_FAR,)
            job.so_far = so_far

        return solve(problem, Control(None, job.cancel, job.progress), keep)

    return jobs.outcome(TEAMS, _question(session, problem), work, session.is_on_offer_to_all)


def _roster(session: Session, problem: Problem) -> Groups | None:
    names = session.query.team.roster
    key = _question(session, problem), names
    return jobs.outcome(ROSTER, key, lambda job: score_roster(problem, names, job.control("Scoring")))


def _question(session: Session, problem: Problem) -> tuple[object, ...]:
    return session.dataset, problem.motif, problem.asked


def _answer(session: Session, offer: form.Offer, problem: Problem) -> None:
    """A roster does not wait for the search, whose progress then stands with the alternatives."""
    waiting, top, names = st.container(), st.container(), session.query.team.roster
    people, picture, others = st.columns([33, 44, 23])
    with waiting:
        own = _roster(session, problem) if names else None
        teams = None if names else _teams(session, problem)
    rank = 1 if own else min(session.selection.team, len(teams or ()))
    if shown := own or teams:
        with top:
            reading = _finding(session, problem, shown, rank)
        with people:
            roster.roster(session, offer, problem, shown[rank - 1])
        with picture:
            if reading:
                _warnings(session, problem, shown, reading)
                exporting.group_picture(shown, shown[rank - 1], "team", "ties", width=640, height=420)
        with waiting:
            drawing_order.catch_up()
    elif teams is not None:
        with top:
            _none(session, teams)
            roster.paste(session, problem)
    with others:
        teams = _teams(session, problem) if names else teams
        if teams:
            _alternatives(session, teams, 0 if names else rank)
        elif names and teams is not None:
            caption(teams.notes[0])
        if names and not (teams and own):
            button("Discard the roster", partial(form.change, session, roster=()), icon=":material/undo:")


def _finding(session: Session, problem: Problem, teams: Groups, rank: int) -> _Reading | None:
    team, row = teams[rank - 1], st.container(horizontal=True, vertical_alignment="center", gap="xsmall")

    def read(job: jobs.Job[_Reading]) -> _Reading:
        control = job.control("Weighing the ties")
        met = closeness_in_words(team, control)
        if team.size > LARGEST:
            return _Reading(met, [])
        team.weigh_ties(control)
        return _Reading(met, traps(problem, team, control))

    reading = jobs.outcome(READING, (_question(session, problem), team.members), read, session.is_on_offer_to_all)
    with row:
        sure = teams.notes[0] if rank == 1 else f"Alternative {rank - 1}. Every figure is exact."
        headline(group_in_words(teams, team), "", f"{reading.met if reading else ''} {sure}")
        if isinstance(teams, Roster) or jobs.is_finished(TEAMS):
            _take_away(session, teams, rank)
    return reading


def _warnings(session: Session, problem: Problem, teams: Groups, reading: _Reading) -> None:
    """They stand over the picture, so that the roster stays under the pointer."""
    faults = teams.faults if isinstance(teams, Roster) else ()
    if sentences := [*faults, *(trap.sentence for trap in reading.traps)]:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            notice(" ".join(sentences), "warning")
            for hub in filter(None, (trap.hub for trap in reading.traps)):
                tie = tie_text(without_vertex(problem.motif, problem.graph, hub))
                button("Leave it out", partial(form.change, session, tie=tie))


def _take_away(session: Session, teams: Groups, rank: int) -> None:
    can_be_found = not isinstance(teams, Roster) or teams.is_one_community
    if can_be_found:
        look = "Its instances and what binds it, with its motif in the editor"
        button("See it in Search", partial(ways_in.show_in_search, session, teams, rank), type="tertiary", help=look)
    with exporting.export_popover("team") as is_open:
        if is_open:
            exporting.group_downloads(session, teams, rank)
            exporting.workspace_download(session, "teams")
        if is_open and can_be_found:
            query, for_windows = ways_in.as_search(teams), shell_choice(session, "To find this team again:")
            st.code(command_line(session.dataset, query, rank, for_windows), "bash", wrap_lines=True)
            st.code(python_snippet(session.dataset, query, rank), "python", wrap_lines=True)


def _alternatives(session: Session, teams: Groups, shown: int) -> None:
    def show(rank: int) -> None:
        form.change(session, roster=())
        session.select(team=rank)

    if len(teams) > 1 or not shown:
        with st.container(key="alternatives"):
            caption("The best found, and alternatives" if shown else "Teams found within these limits")
            for rank, team in enumerate(teams, start=1):
                figures = f"{counted(team.size, teams.motif.target_type)}, Gini {short_score(team.score)}"
                who = difference_in_words(teams.problem, teams[0], team, most=2)
                label = f"**{as_label(figures)}**  \n{as_label(who)}"
                kind = "primary" if rank == shown else "secondary"
                button(label, partial(show, rank), key=f"team-{rank}", type=kind, width="stretch")


def _none(session: Session, teams: Groups) -> None:
    headline("No such team")
    notice(teams.notes[0])
    for way in teams.relaxations:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            label = _title_of(way)
            button(
                as_label(label), partial(form.change, session, **{way.option: way.value}), key=f"relax-{hash(label)}"
            )
            who = counted(way.group.size, teams.motif.target_type)
            caption(f"Gives {who} with {loads_in_words(teams.problem, way.group)}.")


def _title_of(way: Relaxation) -> str:
    """In the form's own words, where those differ from the keyword's."""
    if way.option == "cohesion":
        return f"How close: {form.close_title(way.value).lower()}"
    words = way.advice
    return words[0].upper() + words[1:]
