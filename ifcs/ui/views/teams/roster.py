"""A team's members with their loads, and the ways to change them by hand."""

from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from html import escape

import streamlit as st

from ifcs.teams.group import Group
from ifcs.teams.namesakes import people_titles, person_named
from ifcs.teams.problem import LAST_ACTIVE, Problem
from ifcs.teams.roster import LARGEST, Swap, best_swap, pasted_ids
from ifcs.ui import jobs
from ifcs.ui.session import Session
from ifcs.ui.text import caption, notice, row
from ifcs.ui.views.controls import bound, button, remembered
from ifcs.ui.views.teams import form
from ifcs.wording import amount_text, short_score

SWAP = jobs.Slot("swap")
MOST_SHOWN = 20  # of a group that is too large to change by hand


@dataclass
class _Pasted:
    text: str = ""


def roster(session: Session, offer: form.Offer, problem: Problem, team: Group) -> None:
    graph, loads, can_change = problem.graph, team.workloads or team.levels, team.size <= LARGEST
    members = sorted(loads, key=lambda each: (-loads[each], graph.label(each)))[: None if can_change else MOST_SHOWN]
    kept, names = [graph.ids[each] for each in problem.limits.anchors], people_titles(graph, members)

    def keep(member: str) -> None:
        others = [each for each in kept if each != member]
        form.put(session, offer, "include", others if member in kept else [*others, member])
        if session.query.team.roster or rank > 1:  # an alternative would give way to the best team that holds them
            session.change("team", roster=team.members)

    def drop(member: str) -> None:
        form.put(session, offer, "exclude", [*session.query.team.exclude, member])
        session.change("team", roster=[each for each in team.members if each != member])

    def add(name: str | None) -> None:
        if name is not None:
            with session.trying("name"):
                member = person_named(graph, offer.who, name)
                room = max(problem.limits.size.most, len({*kept, member}))
                form.put(session, offer, "include", [*kept, member])
                session.change("team", roster=dict.fromkeys([*team.members, member]), max_size=room)

    rank, facts = session.selection.team, problem.facts(members)
    facts = {name.lower() if name.startswith(LAST_ACTIVE) else name: values for name, values in facts.items()}
    width = max(len(amount_text(loads[each])) for each in members)
    with st.container(key="roster"):
        for at, member in enumerate(members):
            detail = " · ".join(f"{name} {values[at]}" for name, values in facts.items() if values[at])
            with st.container(horizontal=True, vertical_alignment="center", gap=None, wrap=False):
                st.html(_row(names[member], detail, loads[member], loads[members[0]], width))
                if can_change:
                    label, key = "Kept" if member in kept else "Keep", graph.index(member)
                    button(label, partial(keep, member), key=f"{label.lower()}-{key}", type="tertiary")
                    button("Drop", partial(drop, member), key=f"drop-{key}", type="tertiary", disabled=team.size == 1)
    if not can_change:
        caption(f"The {MOST_SHOWN} with the most {problem.measure}, of {team.size:,}. Export has them all.")
        return
    with row(wrap=False):
        titles = {each: title for each, title in offer.people.items() if each not in loads}
        choice = bound("team add", None, add, (session.graph_key, team.members))
        choice |= {"placeholder": "Add someone", "label_visibility": "collapsed", "accept_new_options": True}
        st.selectbox("Add someone", titles, None, partial(form.title_in, titles), **choice)
        paste(session, problem)
    if session.query.team.roster:  # no swap improves on a search in its own order, and the trade-off has the other
        _swap(session, problem, team)


def paste(session: Session, problem: Problem) -> None:
    pasted = session.state(_Pasted)

    def score() -> None:
        session.tab.refusals.pop("roster", None)
        with session.trying("roster"):
            session.change("team", roster=pasted_ids(problem, pasted.text))

    with st.popover("Paste a roster"):
        st.text_area("Names or ids, one on each line", height=200, width=360, **remembered(pasted, "text"))
        button("Score them", score, type="primary")
        if refusal := session.tab.refusals.get("roster"):
            notice(refusal, "error")


def _row(name: str, detail: str, load: int | Fraction, highest: int | Fraction, width: int) -> str:
    """`width` is that of the longest amount, so that none is cut and the bars line up."""
    bar = f'<i style="width: {100 * float(load / highest) if highest else 0:.1f}%"></i>'
    who = f'<div><span>{escape(name)}</span><small style="display: block; opacity: 0.7">{escape(detail)}</small></div>'
    columns = f"padding-block: 0.2rem; grid-template-columns: minmax(0, 2fr) minmax(0, 1fr) {width + 0.5}ch"
    return f'<div class="ifcs-load" style="{columns}">{who}<div>{bar}</div><b>{amount_text(load)}</b></div>'


def _swap(session: Session, problem: Problem, team: Group) -> None:
    def work(job: jobs.Job[list[Swap]]) -> list[Swap]:
        return [*filter(None, [best_swap(problem, team, job.control("Trying swaps"))])]

    key = session.dataset, problem.motif, problem.asked, team.members
    swaps = jobs.outcome(SWAP, key, work, session.is_on_offer_to_all)
    if swaps == []:
        caption("No swap was found that makes it closer or more equal.")
    for swap in swaps or ():
        label, after = problem.graph.label, swap.after
        effect = f"Gini {short_score(team.score)} → {short_score(after.score)}"
        if after.pairs_met != team.pairs_met:
            effect += f", pairs that are tied {team.pairs_met:,} → {after.pairs_met:,}"
        with row(wrap=False):
            caption(f"A swap that helps: {label(swap.joining)} for {label(swap.leaving)}. {effect}.")
            button("Swap", partial(session.change, "team", roster=after.members), icon=":material/swap_horiz:")
