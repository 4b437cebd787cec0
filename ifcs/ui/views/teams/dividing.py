"""*Divide everyone*: the question, the teams side by side, and changes by hand."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from html import escape
from typing import Any

import streamlit as st

import ifcs
from ifcs.analysis.lookup import folded
from ifcs.dividing import Division, divided
from ifcs.model.control import Control
from ifcs.options.table import LARGEST_SAVED
from ifcs.reports.answers.divisions import DivisionExport
from ifcs.teams.namesakes import people_titles
from ifcs.ui import jobs
from ifcs.ui.session import Session
from ifcs.ui.text import notice, row
from ifcs.ui.views import exporting, summary
from ifcs.ui.views.controls import bound, button, chip, field_of, pick, select
from ifcs.ui.views.teams.form import Offer, offer_for, people_list, quota_choice
from ifcs.wording import joined
from ifcs.workloads.choices import WorkChoice
from ifcs.workloads.request import Request

DIVISION = jobs.Slot("division")
USUAL_SIZE = 5
# Each limit on people: its button, its name once it is set, and the fewest that it takes.
LIMITS = {
    "together": ("Keep together", "Together", 2),
    "apart": ("Keep apart", "Apart", 2),
    "exclude": ("Leave out", "Left out", 1),
}


@dataclass
class _Picks:
    """Those who are chosen in a list, until a button or a second list says what becomes of them."""

    limited: list[str] = field(default_factory=list)
    mover: str | None = None


def switch(session: Session, request: Request) -> None:
    def divide() -> None:
        # Under a sum, a pupil with no mark would count as 0 and pull a team's mean down.
        if (choice := WorkChoice.of(request)) and choice.other is None and choice.measure.function == "sum":
            mean = replace(choice, measure=replace(choice.measure, function="avg"))
            session.change("work", workload=mean.text)
        _change(session, is_on=True)

    if session.query.division.is_on:
        button("Back to workloads", partial(_change, session, is_on=False), icon=":material/arrow_back:")
    else:
        button("Divide everyone", divide, icon=":material/groups:", help="Place everyone in balanced teams")


def divide_everyone(session: Session, request: Request) -> None:
    if not (offer := offer_for(session, request)):
        return
    form, picks = session.query.division, session.state(_Picks)
    question = form.question(max(round(request.graph.types[request.who_type] / USUAL_SIZE), 1))
    _form(session, request, offer, question.teams or 1)
    key, divide = (session.dataset, request.text, question), partial(divided, request, question)
    found = jobs.outcome(DIVISION, key, lambda job: divide(job.control("Dividing")), session.is_on_offer_to_all)
    if not found:
        return
    division = _changed_by_hand(found, form.placed)
    make = partial(DivisionExport, session.dataset, division, form.shows_amounts)
    export = make(False, Control())
    summary.opening(export.summary())
    with row("bottom"):
        _moving(session, found, export, picks)
        st.space("stretch")
        st.toggle("Show amounts", **field_of(form, partial(_change, session), "shows_amounts"))
        with exporting.export_popover("division") as is_open:
            if is_open:
                exporting.file_choice(session, "division", (found, form), make, people=request.who_type)
                exporting.workspace_download(session, "teams", "division")
    _cards(export, picks.mover)
    summary.closing(export.summary())


def _change(session: Session, **values: Any) -> None:
    """A new question starts from a new division, so it drops the changes by hand."""
    kept: dict[str, Any] = {} if values.keys() <= {"is_on", "shows_amounts", "placed"} else {"placed": ()}
    session.change("division", **values | kept)


def _form(session: Session, request: Request, offer: Offer, teams: int) -> None:
    form, picks, graph = session.query.division, session.state(_Picks), request.graph
    change = partial(_change, session)

    def limit(kind: str) -> None:
        old = getattr(session.query.division, kind)
        _change(session, **{kind: [*old, *picks.limited] if kind == "exclude" else [*old, picks.limited]})
        picks.limited = []

    with row("bottom"):
        choice = bound("divide teams", teams, lambda count: change(teams=count))
        st.number_input("Teams", 1, LARGEST_SAVED, width=120, **choice)
        if len(ties := {"": "Leave that aside"} | offer.ties | _drawn(session, offer)) > 1:
            select("Two are tied if they", ties, width=250, **field_of(form, change, "motif", ties))
        if form.motif:
            aims = {"most": "Nobody alone", "fewest": "New partners"}
            select("Aim", aims, width=160, **field_of(form, change, "ties", aims))
        titles = dict(sorted(offer.people.items(), key=lambda entry: folded(graph.label(entry[0]))))
        picks.limited = [each for each in picks.limited if each in titles]
        choice = bound("divide people", picks.limited, partial(setattr, picks, "limited"), offer)
        people_list("People", titles, placeholder="Choose some to keep together or apart", **choice)
        for kind, (label, _, fewest) in LIMITS.items():
            button(label, partial(limit, kind), disabled=len(picks.limited) < fewest)
    with row("top"):
        quota_choice(session, offer.who, form, change)
        for kind, (_, word, _) in LIMITS.items():
            for at, entry in enumerate(entries := getattr(form, kind)):
                names = [*people_titles(graph, [entry] if kind == "exclude" else entry).values()]
                drop = partial(change, **{kind: [*entries[:at], *entries[at + 1 :]]})
                chip(f"{word}: {joined(names)}", drop, key=f"{kind}-{at}", help="Remove this limit")


def _drawn(session: Session, offer: Offer) -> dict[str, str]:
    """The motif on the Search page, if it ties these people, and any other that a link has brought."""
    ties = {text: f"The motif {text}" for text in [session.query.division.motif] if text}
    with suppress(ifcs.InputError):
        if (motif := session.motif()).target_type == offer.who and motif.peers:
            ties[str(motif)] = "The motif drawn in Search"
    return {text: title for text, title in ties.items() if text not in offer.ties}


def _changed_by_hand(found: Division, placed: Sequence[Sequence[str]]) -> Division:
    try:
        return found._with({found._place(person): int(team) - 1 for person, team in placed}) if placed else found
    except ValueError:  # from an address
        notice("The changes by hand do not fit these teams, and are left out.", "warning")
        return found


def _moving(session: Session, found: Division, export: DivisionExport, picks: _Picks) -> None:
    teams = {person: at for at, team in enumerate(export.division.teams) for person in team}
    first = {person: at for at, team in enumerate(found.teams) for person in team}
    mover = picks.mover = picks.mover if picks.mover in teams else None
    people = dict(sorted(((each, export.shown_names[each]) for each in teams), key=lambda entry: folded(entry[1])))
    choice = bound("mover", mover, partial(setattr, picks, "mover"), export.division.teams)
    select("Move or swap", people, None, width=200, placeholder="Choose someone", **choice)
    goals: dict[int | str, str] = {}
    if mover:
        can_leave = len(export.division.teams[teams[mover]]) > 1
        goals |= {at: f"To team {at + 1}" for at in range(len(found.teams)) if can_leave and at != teams[mover]}
        others = (each for each in people if teams[each] != teams[mover])
        goals |= {each: f"Swap with {people[each]} (team {teams[each] + 1})" for each in others}

    def go(goal: int | str | None) -> None:
        if mover and goal is not None:
            now = teams | ({mover: goal} if isinstance(goal, int) else {mover: teams[goal], goal: teams[mover]})
            _change(session, placed=[(each, team + 1) for each, team in now.items() if team != first[each]])
            picks.mover = None

    pick("Where to", goals, None, go, index=None, width=280, placeholder="A team or a person", disabled=not goals)
    if session.query.division.placed:
        button("Undo all", partial(_change, session, placed=()), icon=":material/undo:", type="tertiary")


def _cards(export: DivisionExport, mover: str | None) -> None:
    cards, alone = [], set(export.division.alone if export.setting.task.ties == "most" else ())
    teams = zip(export.teams, export.lists(), export.division.means, strict=True)
    for number, (team, (_, names), mean) in enumerate(teams, 1):
        looks = ("picked" if each == mover else "alone" if each in alone else "" for each in team)
        rows = "".join(f'<li class="{look}">{escape(name)}</li>' for look, name in zip(looks, names, strict=True))
        heading = f"<h3>Team {number} <span>mean {export.mean_text(mean)}</span></h3>"
        cards.append(f"<section>{heading}<ul>{rows}</ul></section>")
    st.html(f'<div class="ifcs-division">{"".join(cards)}</div>')
