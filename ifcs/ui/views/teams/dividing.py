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
from ifcs.ui import jobs
from ifcs.ui.session import Session
from ifcs.ui.text import notice
from ifcs.ui.views import exporting, summary
from ifcs.ui.views.controls import as_label, bound, button, select
from ifcs.ui.views.teams.form import Offer, people_titles, title_in
from ifcs.ui.views.teams.quotas import quota_choice
from ifcs.wording import joined
from ifcs.workloads.choices import Choice
from ifcs.workloads.request import Request

OFFER, DIVISION = jobs.Slot("people to divide"), jobs.Slot("division")
USUAL_SIZE = 5


@dataclass
class _Picks:
    """Those who are chosen in a list, until a button or a second list says what becomes of them."""

    limited: list[str] = field(default_factory=list)
    mover: str | None = None


def switch(session: Session, request: Request) -> None:
    def divide() -> None:
        # Under a sum, a pupil with no mark would count as 0 and pull a team's mean down.
        if (choice := Choice.of(request)) and choice.other is None and choice.measure.function == "sum":
            mean = replace(choice, measure=replace(choice.measure, function="avg"))
            session.set_work(replace(session.query.work, workload=mean.text))
        _change(session, is_on=True)

    if session.query.division.is_on:
        button("Back to workloads", partial(_change, session, is_on=False), icon=":material/arrow_back:")
    else:
        button("Divide everyone", divide, icon=":material/groups:", help="Place everyone in balanced teams")


def divide_everyone(session: Session, request: Request) -> None:
    asked = (session.dataset, request.text)
    if not (offer := jobs.outcome(OFFER, asked, lambda job: Offer.of(request, job.control("Listing people")))):
        return
    form, picks = session.query.division, session.state(_Picks)
    question = form.question(max(round(request.graph.types[request.who_type] / USUAL_SIZE), 1))
    _form(session, request, offer, question.teams or 1)

    def work(job: jobs.Job[Division]) -> Division:
        return divided(request, question, job.control("Dividing"))

    if not (found := jobs.outcome(DIVISION, (asked, question), work, session.is_on_offer_to_all)):
        return
    division = _changed_by_hand(found, form.placed)
    make = partial(DivisionExport, session.dataset, division, form.shows_amounts)
    export = make(False, Control())
    summary.opening(export.summary())
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        _moving(session, found, export, picks)
        st.space("stretch")
        st.toggle("Show amounts", **bound("amounts", form.shows_amounts, lambda on: _change(session, shows_amounts=on)))
        with exporting.export_popover("division") as is_open:
            if is_open:
                exporting.file_choice(session, "division", (found, form), make, people=request.who_type)
                exporting.workspace_download(session, "teams")
    _cards(export, picks.mover)
    summary.closing(export.summary())


def _change(session: Session, **values: Any) -> None:
    """A new question starts from a new division, so it drops the changes by hand."""
    kept: dict[str, Any] = {} if values.keys() <= {"is_on", "shows_amounts", "placed"} else {"placed": ()}
    session.ask(replace(session.query, division=replace(session.query.division, **values | kept)))


def _form(session: Session, request: Request, offer: Offer, teams: int) -> None:
    form, picks, graph = session.query.division, session.state(_Picks), request.graph

    def option(name: str, value: object, options: object = None) -> dict[str, Any]:
        return bound(f"divide {name}", value, lambda chosen: _change(session, **{name: chosen}), options)

    def limit(kind: str) -> None:
        old = getattr(session.query.division, kind)
        _change(session, **{kind: [*old, *picks.limited] if kind == "exclude" else [*old, picks.limited]})
        picks.limited = []

    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        st.number_input("Teams", 1, LARGEST_SAVED, width=120, **option("teams", teams))
        if len(ties := {"": "Leave that aside"} | offer.ties | _drawn(session, offer)) > 1:
            select("Two are tied if they", ties, width=250, **option("motif", form.motif, ties))
        if form.motif:
            aims = {"most": "Nobody alone", "fewest": "New partners"}
            select("Aim", aims, width=160, **option("ties", form.ties, aims))
        titles = people_titles(graph, sorted(offer.people, key=lambda each: folded(graph.label(each))))
        picks.limited = [each for each in picks.limited if each in titles]
        choice = bound("divide people", picks.limited, partial(setattr, picks, "limited"), offer)
        st.multiselect(
            "People",
            titles,
            format_func=partial(title_in, titles),
            placeholder="Choose some to keep together or apart",
            select_all=False,
            **choice,
        )
        for kind, label, fewest in (
            ("together", "Keep together", 2),
            ("apart", "Keep apart", 2),
            ("exclude", "Leave out", 1),
        ):
            button(label, partial(limit, kind), disabled=len(picks.limited) < fewest)
    with st.container(horizontal=True, gap="xsmall"):
        quota_choice(session, offer.who, form, partial(_change, session))
        for kind, word in (("together", "Together"), ("apart", "Apart"), ("exclude", "Left out")):
            for at, entry in enumerate(entries := getattr(form, kind)):
                names = [*people_titles(graph, [entry] if kind == "exclude" else entry).values()]
                drop = partial(_change, session, **{kind: [*entries[:at], *entries[at + 1 :]]})
                button(
                    f"{word}: {as_label(joined(names))}",
                    drop,
                    key=f"{kind}-{at}",
                    icon=":material/close:",
                    help="Remove this limit",
                )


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
    people = {
        each: export.shown_names[each] for each in sorted(teams, key=lambda each: folded(export.shown_names[each]))
    }
    choice = bound("mover", mover, partial(setattr, picks, "mover"), export.division.teams)
    select("Move or swap", people, None, width=200, placeholder="Choose someone", **choice)
    goals: dict[int | str, str] = {}
    if mover:
        can_leave = len(export.division.teams[teams[mover]]) > 1
        goals |= {at: f"To team {at + 1}" for at in range(len(found.teams)) if can_leave and at != teams[mover]}
        goals |= {
            each: f"Swap with {name} (team {teams[each] + 1})"
            for each, name in people.items()
            if teams[each] != teams[mover]
        }

    def go(goal: int | str | None) -> None:
        if mover and goal is not None:
            now = teams | ({mover: goal} if isinstance(goal, int) else {mover: teams[goal], goal: teams[mover]})
            _change(session, placed=[(each, team + 1) for each, team in now.items() if team != first[each]])
            picks.mover = None

    select(
        "Where to",
        goals,
        None,
        width=280,
        placeholder="A team or a person",
        disabled=not goals,
        **bound("goal", None, go, goals),
    )
    if session.query.division.placed:
        button("Undo all", partial(_change, session, placed=()), icon=":material/undo:", type="tertiary")


def _cards(export: DivisionExport, mover: str | None) -> None:
    cards, alone = [], set(export.division.alone if export.setting.task.ties == "most" else ())
    for number, (team, (_, names), mean) in enumerate(
        zip(export.teams, export.lists(), export.division.means, strict=True), 1
    ):
        looks = ("picked" if each == mover else "alone" if each in alone else "" for each in team)
        rows = "".join(f'<li class="{look}">{escape(name)}</li>' for look, name in zip(looks, names, strict=True))
        cards.append(
            f"<section><h3>Team {number} <span>mean {export.mean_text(mean)}</span></h3><ul>{rows}</ul></section>"
        )
    st.html(f'<div class="ifcs-division">{"".join(cards)}</div>')
