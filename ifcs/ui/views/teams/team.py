"""Form a team: its sentence, roster and ties, with the alternatives beside it."""

from dataclasses import replace
from functools import partial

import streamlit as st

from ifcs.drawing.figure.composing import page_svg
from ifcs.model.control import Control
from ifcs.motif.motif import motif_for
from ifcs.motif.text.printing import format_pattern
from ifcs.reports.answers.export import capitalised, dataset_of
from ifcs.reports.answers.team_words import briefly, difference_in_words, unshared_parts
from ifcs.reports.answers.words import tie_unit
from ifcs.reports.summary import Summary
from ifcs.teams import Groups, solve
from ifcs.teams.group import Group
from ifcs.teams.idleness import least_workload
from ifcs.teams.problem import Problem
from ifcs.teams.relaxing import Relaxation
from ifcs.teams.roster import LARGEST, Roster, score_roster
from ifcs.teams.suggested_ties import tie_text, without_vertex
from ifcs.teams.traps import Trap
from ifcs.ui import components, jobs
from ifcs.ui.session import Session
from ifcs.ui.text import caption, headline, notice, row
from ifcs.ui.views import exporting, ways_in
from ifcs.ui.views.controls import as_label, button
from ifcs.ui.views.teams import form, roster
from ifcs.wording import counted, plural_of, short_score
from ifcs.workloads.request import Request

PROBLEM, TEAMS = jobs.Slot("team question"), jobs.Slot("teams")
ROSTER, READING = jobs.Slot("roster"), jobs.Slot("team summary")
SO_FAR = "The search is still going on. Every figure is exact."
_SCROLL = "<script>document.querySelector('.st-key-form-a-team').scrollIntoView()</script>"


def form_a_team(session: Session, request: Request) -> None:
    headline("Form a team")
    fields = st.container()
    if (offer := form.offer_for(session, request)) is None:
        return
    problem = _problem(session, offer)
    with fields:
        form.form(session, offer, problem)
    if problem:
        _answer(session, offer, problem)
    if session.is_for_team:
        st.html(_SCROLL, unsafe_allow_javascript=True)
        session.is_for_team = False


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
    people, picture, others = st.columns([33, 42, 25])
    below = st.container()
    with waiting:
        own = _roster(session, problem) if names else None
        teams = None if names else _teams(session, problem)
    rank = 1 if own else min(session.selection.team, len(teams or ()))
    if shown := own or teams:
        with top:
            reading = _finding(session, shown, rank)
        with people:
            roster.roster(session, offer, problem, shown[rank - 1])
        with picture:
            if reading:
                _warnings(session, problem, *reading)
                _picture(shown, shown[rank - 1])
        with below:
            if reading:
                caption(" ".join(reading[0].closing))
    elif teams is not None:
        with top:
            _none(session, teams)
            roster.paste(session, problem)
    with others:
        teams = _teams(session, problem) if names else teams
        if teams:
            _trade_off(session, teams, shown[rank - 1] if shown else None)
            _alternatives(session, teams, 0 if names else rank)
        elif names and teams is not None:
            caption(teams.notes[0])
        if names and not (teams and own):
            button("Discard the roster", partial(session.change, "team", roster=()), icon=":material/undo:")


def _finding(session: Session, teams: Groups, rank: int) -> tuple[Summary, list[Trap]] | None:
    team, line = teams[rank - 1], row()
    dataset, make = session.dataset, exporting.export_kind(teams)

    def read(job: jobs.Job[tuple[Summary, list[Trap]]]) -> tuple[Summary, list[Trap]]:
        export = make(dataset, teams, [team], rank, False, job.control("Weighing the ties"))
        if team.size <= LARGEST:
            team.weigh_ties(export.control)
        return export.summary(is_quick=True), export.traps

    key = _question(session, teams.problem), team.members, rank, len(teams), teams.notes, getattr(teams, "faults", ())
    reading = jobs.outcome(READING, key, read, session.is_on_offer_to_all)
    with line:
        summary = reading[0] if reading else Summary(briefly(teams.problem, team))
        headline(summary.finding, summary.figures, summary.counted)
        if isinstance(teams, Roster) or jobs.is_finished(TEAMS):
            _take_away(session, teams, rank)
    return reading


def _picture(teams: Groups, team: Group) -> None:
    """The ties of its figure, in the page's colours."""
    export = exporting.export_kind(teams)(dataset_of(teams.graph), teams, [team], 1, False, Control())
    components.show_svg(page_svg(export.panels(), 640, 420, has_bars=False), "team")


def _warnings(session: Session, problem: Problem, summary: Summary, traps: list[Trap]) -> None:
    """They stand over the picture, so that the roster stays under the pointer."""
    if summary.warnings:
        with row():
            notice(" ".join(summary.warnings), "warning")
            for hub in filter(None, (trap.hub for trap in traps)):
                tie = tie_text(without_vertex(problem.motif, problem.graph, hub))
                button("Leave it out", partial(session.change, "team", tie=tie))


def _take_away(session: Session, teams: Groups, rank: int) -> None:
    problem = teams.problem
    if parts := problem.request and unshared_parts(problem, problem.request.pattern, problem.motif.pattern):
        look = "Use the workload's part of the data for the ties too, and on every page"
        bound = partial(session.set_only, [*session.query.only, *map(format_pattern, parts)])
        button("Bound the ties too", bound, type="tertiary", help=look)
    can_be_found = not isinstance(teams, Roster) or teams.is_one_community
    if can_be_found:
        look = "Its instances and what binds it, with its motif in the editor"
        button("See it in Search", partial(ways_in.show_in_search, session, teams, rank), type="tertiary", help=look)
    with exporting.export_popover("team") as is_open:
        if is_open:
            exporting.group_downloads(session, teams, rank)
            exporting.workspace_download(session, "teams", "team")
            if can_be_found:
                exporting.to_find_again(session, "team", ways_in.as_search(teams), rank)


def _show(session: Session, rank: int) -> None:
    session.change("team", roster=())
    session.select(team=rank)


def _trade_off(session: Session, teams: Groups, shown: Group | None) -> None:
    """A point that is none of the listed teams opens as a roster, which a link can hold."""
    points, problem = teams.trade_off, teams.problem
    if len(points) < 2 or points[0].size > LARGEST:
        return

    def chosen(place: int) -> None:
        if (team := points[place]) in teams:
            _show(session, teams.index(team) + 1)
        else:
            session.change("team", roster=team.members)

    curve = {
        "points": [(float(each.score), float(sum(each.levels.values()))) for each in points],
        "told": [briefly(problem, each) for each in points],
        "shown": points.index(shown) if shown in points else None,
        "titles": ["Gini (lower is fairer)", "Activity"],
        "height": 190,
    }
    with st.container(key="trade-off", gap=None):
        caption(f"From the fairest to the most active team of {points[0].size:,}. Click one to open it.")
        # A click on the points of an earlier question must not open a team of this one.
        components.show("curve", f"trade-off-{abs(hash(tuple(each.members for each in points)))}", curve, chosen)
        caption(f"Activity adds up each member’s {plural_of(tie_unit(teams.motif))} with the others.")


def _alternatives(session: Session, teams: Groups, shown: int) -> None:
    if len(teams) > 1 or not shown:
        with st.container(key="alternatives"):
            for rank, team in enumerate(teams, start=1):
                size = counted(team.size, teams.motif.target_type)
                figures = f"{teams.problem.noun.capitalize()} {rank}: {size}, Gini {short_score(team.score)}"
                who = difference_in_words(teams[0], team, teams.graph.label, most=2)
                label = f"**{as_label(figures)}**  \n{as_label(who)}"
                kind = "primary" if rank == shown else "secondary"
                button(label, partial(_show, session, rank), key=f"team-{rank}", type=kind, width="stretch")


def _none(session: Session, teams: Groups) -> None:
    headline("No such team")
    notice(teams.notes[0].partition(" Closest came")[0] if teams.relaxations else teams.notes[0])
    for way in teams.relaxations:
        with row():
            # In the form's own words, where those differ from the keyword's.
            is_cohesion = way.option == "cohesion"
            label = f"How close: {form.close_title(way.value).lower()}" if is_cohesion else capitalised(way.advice)
            button(as_label(label), partial(_relax, session, teams.problem, way), key=f"relax-{hash(label)}")
            caption(f"Gives {briefly(teams.problem, way.group)}.")


def _relax(session: Session, problem: Problem, way: Relaxation) -> None:
    """The least workload is written into the form, or a new suggestion would give another team than was promised."""
    changed = problem.changed(**{way.option: way.value})
    least = changed.asked.min_workload
    if least is None and problem.amounts and all(problem.amounts[each] for each in changed.limits.anchors):
        least = min(filter(None, problem.amounts), default=None)
    session.change("team", **{way.option: way.value} | {"min_workload": least})
