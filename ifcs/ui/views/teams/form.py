"""The question about a team, in a person's words: how many, how close, how equal, who is in or out, and quotas."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

import ifcs
from ifcs.limits.quota import quotas_of
from ifcs.model.attributes import vertex_attributes
from ifcs.model.column import MISSING, Column
from ifcs.model.control import Control
from ifcs.motif.conditions import Test
from ifcs.motif.text.printing import format_condition
from ifcs.options.dividing import DivisionForm
from ifcs.options.table import LARGEST_SAVED
from ifcs.options.team import TeamForm
from ifcs.teams.namesakes import people_titles, person_named
from ifcs.teams.problem import Problem
from ifcs.teams.suggested_ties import ties_for
from ifcs.ui import jobs
from ifcs.ui.session import Session
from ifcs.ui.text import caption, notice, row
from ifcs.ui.views.controls import amount_field, as_label, bound, button, chip, field_of, pick, segments, select
from ifcs.wording import amount_text, percent, plural_of
from ifcs.workloads.request import Request
from ifcs.workloads.result import measured
from ifcs.workloads.words import unit_of

OFFER = jobs.Slot("people")
MOST_NAMES = 1500  # in a list. Any other can be typed
HOW_CLOSE: dict[float | Fraction, str] = {
    1.0: "Each tied to all the others",
    0.75: "Each tied to ¾ of the others",
    0.5: "Each tied to half of the others",
    0.0: "Only connected",
}
HOW_EQUAL: dict[float | Fraction, str] = {
    0.0: "Exactly",
    0.05: "Very nearly",
    0.1: "About",
    0.2: "Roughly",
    0.35: "Loosely",
    1.0: "No matter",
}
MOST_VALUES = 300
EACH = "\0each"  # stands for every value
BOUNDS = {"at_least": "At least", "at_most": "At most"}
OPERATORS = {"=": "is", "<>": "is not", ">=": "is at least", "<=": "is at most"}


@dataclass(frozen=True)
class Offer:
    """What the form's lists hold."""

    who: str
    unit: str
    ties: dict[str, str]  # each motif text's title
    people: dict[str, str]  # each id's title, the busiest first

    @classmethod
    def of(cls, request: Request, control: Control) -> "Offer":
        busiest = measured(request, control, zeros=True).busiest(MOST_NAMES)
        graph, names = request.graph, {label for _, label, _ in busiest}
        namesakes = [graph.ids[each] for each in graph.vertices_of(request.who_type) if graph.labels[each] in names]
        people = people_titles(graph, [*(each for each, *_ in busiest), *namesakes[: 2 * MOST_NAMES]])
        return cls(request.who_type, unit_of(request), ties_for(request), people)


def offer_for(session: Session, request: Request) -> Offer | None:
    key, is_shared = (session.dataset, request.text), session.is_on_offer_to_all
    return jobs.outcome(OFFER, key, lambda job: Offer.of(request, job.control("Listing people")), is_shared)


def tie_of(session: Session, offer: Offer) -> str:
    return session.query.team.tie or next(iter(offer.ties), "")


def form(session: Session, offer: Offer, problem: Problem | None) -> None:
    """`problem` is None until the question is known to be sound."""
    team, tie = session.query.team, tie_of(session, offer)
    change = partial(session.change, "team")
    field = partial(field_of, team, change)

    with row("bottom"):
        _sizes(session)
        close = {each: close_title(each) for each in sorted({*HOW_CLOSE, team.cohesion}, reverse=True)}
        select("How close", close, width=255, **field("cohesion", close))
        equal = {each: equal_title(each) for each in sorted({*HOW_EQUAL, team.max_gini})}
        select("How equal", equal, width=220, **field("max_gini", equal))
        _people(session, offer, "include", "Must be in")
        _people(session, offer, "exclude", "Must be out")
    with row("bottom"):
        ties = offer.ties if tie in offer.ties else offer.ties | {tie: f"The motif {tie}"}
        pick("Two are tied if they", ties, tie, lambda text: change(tie=text), width=278)
        least_tie = field("min_tie")
        st.number_input("At least this often", 1, LARGEST_SAVED, disabled=not team.cohesion, width=150, **least_tie)
        scored = {False: f"Their {offer.unit}", True: "Their levels in the team"}
        select("Equal in", scored, width=220, **field("by_levels", scored))
        if not team.by_levels:
            _least(session, offer, problem)
        with st.popover("More", icon=":material/tune:"):
            choice = bound("team tie text", tie, lambda text: change(tie=text.strip()))
            st.text_area("The motif that ties two people", width=520, **choice)
            st.number_input("Minimum level", 1, LARGEST_SAVED, width=150, **field("min_level"))
    with row():
        orders = {"fair": "Prefer the fairest", "active": "Prefer the most active"}
        segments("Prefer", orders, **field("prefer", orders))
        quota_choice(session, offer.who, team, change)
    if refusal := session.tab.refusals.pop("name", ""):
        notice(refusal, "warning")


def close_title(cohesion: float | Fraction) -> str:
    return HOW_CLOSE.get(cohesion, f"Each tied to {percent(cohesion)} of the others")


def equal_title(limit: float | Fraction) -> str:
    figure = f"Gini ≤ {float(limit):g}" if limit else "Gini 0"
    return HOW_EQUAL[1] if limit == 1 else f"{HOW_EQUAL[limit]} ({figure})" if limit in HOW_EQUAL else figure


def title_in(titles: Mapping[str, str], entry: str) -> str:
    """What was typed into a list is its own title."""
    return titles.get(entry, entry)


def people_list(label: str, titles: Mapping[str, str], **more: Any) -> None:
    st.multiselect(label, titles, format_func=partial(title_in, titles), select_all=False, **more)


def put(session: Session, offer: Offer, into: str, ids: Sequence[str]) -> None:
    """Set who must be in, or who must be out. Nobody is both."""
    other = "exclude" if into == "include" else "include"
    rest = [each for each in getattr(session.query.team, other) if _id_or_name(session, offer, each) not in ids]
    session.change("team", **{into: dict.fromkeys(ids), other: rest})


def _people(session: Session, offer: Offer, name: str, label: str) -> None:
    chosen = [_id_or_name(session, offer, each) for each in getattr(session.query.team, name)]
    titles = dict.fromkeys(chosen, "") | offer.people
    if len(titles) > len(offer.people):  # one who was typed in may be a namesake of one who is listed
        titles = people_titles(session.dataset.graph, titles)
    choice = bound(f"team {name}", chosen, partial(_set_people, session, offer, name), (chosen, offer))
    people_list(label, titles, placeholder="Type a name", accept_new_options=True, **choice)


def _set_people(session: Session, offer: Offer, into: str, names: Sequence[str]) -> None:
    ids = []
    for name in names:
        with session.trying("name"):
            ids.append(person_named(session.dataset.graph, offer.who, name))
    put(session, offer, into, ids)


def _id_or_name(session: Session, offer: Offer, name: str) -> str:
    """A link may hold names. One that fits nobody stays, for the search to refuse and the visitor to remove."""
    try:
        return person_named(session.dataset.graph, offer.who, name)
    except ifcs.InputError:
        return name


def _sizes(session: Session) -> None:
    """Each end gives way to the other."""
    team = session.query.team

    def set_fewest(size: int) -> None:
        session.change("team", min_size=size, max_size=max(size, session.query.team.max_size))

    def set_most(size: int) -> None:
        session.change("team", max_size=size, min_size=min(size, session.query.team.min_size))

    st.number_input("How many, at least", 1, LARGEST_SAVED, width=135, **bound("fewest", team.min_size, set_fewest))
    st.number_input("At most", 1, LARGEST_SAVED, width=135, **bound("most", team.max_size, set_most))


def _least(session: Session, offer: Offer, problem: Problem | None) -> None:
    least, suggested = session.query.team.min_workload, problem and problem.limits.workload.least
    shown = least if least is None else float(least)
    choice = bound("team least", shown, lambda value: session.change("team", min_workload=value))
    hint = f"{amount_text(suggested)}, suggested" if suggested else "Any work"
    why = "People who hardly work are the most equal of all. This keeps them out."
    amount_field(f"Least {as_label(offer.unit)} each", placeholder=hint, help=why, width=190, **choice)


def quota_choice(session: Session, who: str, asked: TeamForm | DivisionForm, change: Callable[..., None]) -> None:
    """Draw a button that adds a quota, and one for each that is set, which removes it."""
    graph = session.dataset.graph

    def put(option: str, added: dict[str, int], removed: str = "") -> None:
        change(**{option: {text: count for text, count in getattr(asked, option) if text != removed} | added})
        st.session_state["quotas"] = False

    with st.popover("Add a quota", icon=":material/add:", key="quotas", on_change="rerun") as popover:
        if popover.open:
            _draft(graph, who, put)
    for option, title in BOUNDS.items():
        for text, count in getattr(asked, option):
            label, key = f"{title} {count:,} {_whose(graph, who, text)}", f"quota-{hash((option, text))}"
            chip(label, partial(put, option, {}, text), key=key, help="Remove this quota")


def _draft(graph: ifcs.Graph, who: str, put: Callable[[str, dict[str, int]], None]) -> None:
    # Those with few values, such as a position or an office, come first.
    attributes = sorted(vertex_attributes(graph, who), key=lambda each: len(each.column.cells) > 20)
    if not (columns := {each.name: each.column for each in attributes}):
        caption(f"A quota counts by an attribute, and these {plural_of(who)} have none.")
        return
    with row("bottom"):
        option = select("Quota", BOUNDS, width=110, key="quota option")
        st.number_input("How many", 0, 10**6, 1, width=115, key="quota count")
        name = select("Whose", {name: name for name in columns}, width=135) or next(iter(columns))
        is_ordered = columns[name].kind in ("number", "date")
        operators = dict(list(OPERATORS.items())[: 4 if is_ordered else 2])
        operator = select("Comparison", operators, width=125, key=f"quota operator {name}")
        values = _values(columns[name], is_ordered)
        each = {EACH: "Each value in turn"} if option == "at_most" and operator == "=" and len(values) <= 30 else {}
        select("Value", values | each, width=145, key=f"quota value {name}")

    def add() -> None:
        """A quick click arrives with the last choice, before this has been drawn again."""
        state = st.session_state
        chosen = list(values) if state[f"quota value {name}"] == EACH else [state[f"quota value {name}"]]
        tests = (Test(name, state[f"quota operator {name}"], (one,)) for one in chosen)
        put(state["quota option"], {format_condition(test): int(state["quota count"]) for test in tests})

    button("Add", add, type="primary")


def _values(column: Column, is_ordered: bool) -> dict[Any, str]:
    """The commonest, each with how many have it."""
    ranking = column.ranking(column.kind)
    counts = np.bincount(ranking.ranks[ranking.ranks != MISSING], minlength=len(ranking.values))
    commonest = np.argsort(-counts, kind="stable")[:MOST_VALUES].tolist()
    places = sorted(commonest) if is_ordered else commonest
    return {ranking.values[at]: f"{ranking.values[at]} ({counts[at]:,})" for at in places}


def _whose(graph: ifcs.Graph, who: str, text: str) -> str:
    """A link may hold a quota that does not fit. It stays, for the search to refuse and the visitor to remove."""
    try:
        return quotas_of(graph, who, "a", {text: 0})[0].whose
    except ifcs.InputError:
        return f"with {text}"
