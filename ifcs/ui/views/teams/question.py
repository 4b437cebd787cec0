"""What to measure: lists made from the graph's schema, and the text that they write."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import ifcs
from ifcs.drawing.dataset import Dataset
from ifcs.motif.conditions import MotifSyntaxError, Test
from ifcs.motif.text.parsing import parse_pattern
from ifcs.options import WorkloadOptions
from ifcs.options.dividing import DivisionForm
from ifcs.teams.times import Clock, Moment, clocks
from ifcs.ui import jobs
from ifcs.ui.session import Session
from ifcs.ui.tab import handler
from ifcs.ui.text import caption, notice, row
from ifcs.ui.views import controls
from ifcs.ui.views.controls import bound, pick, select
from ifcs.ui.views.data.correcting import put_right
from ifcs.ui.views.teams import dividing
from ifcs.wording import plural_of, singular_of
from ifcs.workloads.choices import Split, WorkChoice, choices_of, first_choice, first_split, likeliest_people, splits_of
from ifcs.workloads.facets import holds_time
from ifcs.workloads.request import Request

MOST_PINS = 5000
FIRST, LISTS = jobs.Slot("first workload"), jobs.Slot("workload lists")


@contextmanager
def question(session: Session) -> Iterator[Request | None]:
    """Draw the controls, and give what they ask, unless that cannot be measured.

    The lists take longer to make than most answers, so they follow what is drawn within the block.
    """
    top, below = (row("bottom") for _ in range(2))
    with top:
        controls.graph_choice(session)
    if not session.query.work.workload:
        dataset, motif = session.dataset, None
        with suppress(ifcs.InputError):
            motif = None if session.sketch.text == session.first_sketch.text else session.motif()
        key, is_shared = (dataset, session.query.question), session.is_on_offer_to_all
        if (first := jobs.outcome(FIRST, key, lambda _: _first_work(dataset, motif), is_shared)) is None:
            yield None
            return
        session.amend(work=first)
    text, request = session.query.work.workload, None
    with below:
        choice = bound("workload text", text, lambda typed: _change_text(session, typed.strip()))
        st.text_input("Workload text", label_visibility="collapsed", **choice)
    try:
        request = Request.of(session.dataset.graph, text)
    except ifcs.InputError as error:
        notice(str(error), "error", error.pointer() if isinstance(error, MotifSyntaxError) else "")
    notes = st.container()
    if request:
        with below:
            _part(session, request)
            if session.query.work.by and not session.query.division.is_on:
                _named_periods(session, request)
            put_right(session, request.who_type)
            dividing.switch(session, request)
    with jobs.ahead_of(partial(_lists, session, request, top, notes)):
        yield request


def _first_work(dataset: Dataset, motif: ifcs.Motif | None) -> WorkloadOptions:
    if dataset.workload:
        return WorkloadOptions(dataset.workload)
    graph = dataset.graph
    who = likeliest_people(graph)  # until a motif says who they are
    choice = first_choice(graph, motif.pattern, motif.target) if motif else next(iter(choices_of(graph, who)), None)
    text = (choice or WorkChoice(who)).text
    return WorkloadOptions(text, *first_split(Request.of(graph, text)))


def _change_text(session: Session, text: str) -> None:
    """The split, the teams and the people stay as long as they fit the new text."""
    old, graph = session.query.work, session.dataset.graph
    new, division = replace(old, workload=text), replace(session.query.division, placed=())
    with suppress(ifcs.InputError):
        request, before = Request.of(graph, text), None
        with suppress(ifcs.InputError):
            before = Request.of(graph, old.workload)

        def fits(name: str) -> bool:
            try:
                subject = request.subject(name)
                has_values = subject.attribute is None or bool(request.column(subject).cells)
            except ifcs.InputError:
                return False
            kinds = {each.pattern.types.get(subject.name) for each in (request, before or request)}
            return has_values and len(kinds) == 1

        new = new if fits(old.by) else replace(new, by="", every="", ranges=())
        new = new if fits(old.within) else replace(new, within="")
        new = replace(new, among_open=old.among_open and request.who_type == (before or request).who_type)
        if before and before.who_type != request.who_type:
            session.amend(team=session.query.team.for_other_people())
            division = DivisionForm(is_on=division.is_on)
        elif before and before.measure != request.measure:
            new = replace(new, above=None)
            session.change("team", min_workload=None)
    session.amend(work=new, division=division)


def _lists(session: Session, request: Request | None, top: DeltaGenerator, notes: DeltaGenerator) -> None:
    dataset, graph, work = session.dataset, session.dataset.graph, session.query.work
    who, current = (request.who_type, WorkChoice.of(request)) if request else (None, None)

    def lists(_: object) -> tuple[list[WorkChoice], dict[Split, str]]:
        return (choices_of(graph, request.who_type), splits_of(request)) if request else ([], {})

    def choose(choice: WorkChoice | None) -> None:
        if choice:
            _change_text(session, choice.keeping(current).text)

    def choose_who(name: str | None) -> None:
        choose(next(iter(choices_of(graph, name)), WorkChoice(name)) if name else None)

    def choose_split(split: Split) -> None:
        session.change("work", by=split.by, every=split.every, ranges=())

    with notes:
        offered, splits = jobs.outcome(LISTS, (dataset, work.workload), lists, session.is_on_offer_to_all) or ([], {})
        if request and not offered and not session.query.division.is_on:
            people = plural_of(request.who_type)
            caption(f"These {people} have no edges and no numbers, so there is no work to measure.")
    with top:
        types = {name: plural_of(name) for name in graph.types}
        pick("Who", types, who, choose_who, index=0 if who else None, width=150)
        titles = {each: each.title for each in (*offered, *filter(None, [current]))}
        index = 0 if current else None
        pick("What counts as work", titles, current, choose, index=index, width=330, placeholder="As typed below")
        if current and current.other:
            _pin(session, current, current.other)
        if session.query.division.is_on:
            return
        split = Split(work.by, work.every)
        splits = {Split(): "Nothing"} | splits
        splits.setdefault(split, ", every ".join(filter(None, split)))
        if work.ranges:  # an entry of its own, so that choosing the plain split drops them
            splits[split := Split(work.by, "named")] = "Named periods"
        pick("Split by", splits, split, choose_split, width=220)


def _named_periods(session: Session, request: Request) -> None:
    """Periods with names of the visitor's own, in place of even ones."""
    work = session.query.work
    try:
        subject = request.subject(work.by)
    except ifcs.InputError:  # from an address, and the measuring says what is wrong with it
        return
    if subject.attribute is None or not holds_time(request.column(subject)):
        return

    def keep(ranges: Mapping[str, Sequence[str]]) -> None:
        flat = [text for name, ends in ranges.items() for text in (name, *ends)]
        session.change("work", every="" if ranges else first_split(request).every, ranges=tuple(flat))

    def add() -> None:
        name, *ends = (st.session_state[f"period-{each}"].strip() for each in ("Name", "From", "To"))
        if all(ends):
            keep(session.query.work.named_ranges | {name or " to ".join(ends): ends})

    with st.popover("Name periods"):
        for name, (first, last) in work.named_ranges.items():
            others = {each: ends for each, ends in work.named_ranges.items() if each != name}
            controls.chip(f"{name}: {first} to {last}", partial(keep, others), help="Remove it")
        entry = st.form("period", clear_on_submit=True, border=False)
        with entry.container(horizontal=True, vertical_alignment="bottom"):
            for label, example in (("Name", "Nineties"), ("From", "1996"), ("To", "2000")):
                st.text_input(label, key=f"period-{label}", placeholder=example, width=120)
            st.form_submit_button("Add", on_click=handler("add a period", add))
        caption("Both ends count. A date is written as 2024, 2024-05 or 2024-05-31.")


def _pin(session: Session, current: WorkChoice, other: str) -> None:
    graph, run = session.dataset.graph, session.dataset.graph.vertices_of(other)
    vertices = list(run)
    if len(run) > MOST_PINS:
        table = graph.edge_table.ends
        degrees = np.diff(table.offsets) + np.bincount(table.neighbours, minlength=graph.vertex_count)
        vertices = (np.argsort(-degrees[run.start : run.stop], kind="stable")[:MOST_PINS] + run.start).tolist()
    pinned = None
    if pin := current.pin:
        names = graph.ids if pin.attribute == "id" else graph.labels
        pinned = next((each for each in run if names[each] == pin.values[0]), None)
    vertices = sorted({*vertices, *([] if pinned is None else [pinned])}, key=graph.labels.__getitem__)

    def choose(vertex: int | None) -> None:
        _change_text(session, current.pinned(graph, vertex).text)

    more = f"The {MOST_PINS:,} with the most edges. Name another in the text." if len(run) > MOST_PINS else None
    look = {"width": 260, "placeholder": f"All {plural_of(other)}", "help": more}
    titles = {each: graph.labels[each] for each in vertices}
    choice = bound("pin", pinned, choose, (session.graph_key, other))
    select(f"Only one {controls.as_label(singular_of(other))}", titles, None, **look, **choice)


def _part(session: Session, request: Request) -> None:
    """The one control for the part of the graph that every page uses: a period, or any other condition."""
    with st.popover("Period", icon=":material/date_range:", key="period", on_change="rerun") as popover:
        if not popover.open:
            return
        only = session.query.only
        found = list(clocks(session.whole.graph, request.who_type, request.pattern.types.values()))
        periods = {text: (clock, ends) for text in only for clock in found if (ends := _ends(clock, text))}
        others = [text for text in only if text not in periods]
        if found:
            chosen = next(iter(periods.values()), None)
            _period(session, found, chosen[0] if chosen else found[0], chosen and chosen[1], others)
        else:
            caption("Nothing that these people do has a date or a year.")

        def typed(text: str) -> None:
            session.set_only((*periods, *filter(None, map(str.strip, text.splitlines()))))

        example = "(t:team) WHERE t.league = 'AL'"
        choice = bound("only text", "\n".join(others), typed)
        st.text_area("Any other part, one on each line", placeholder=example, width=420, height=68, **choice)
        caption("It bounds the ties and the loads alike, on every page.")


def _period(
    session: Session, found: list[Clock], clock: Clock, ends: tuple[Moment, Moment] | None, others: list[str]
) -> None:
    def whole(clock: Clock) -> tuple[Moment, Moment]:
        return clock.ranking.values[0], clock.ranking.values[-1]

    def choose(at: int) -> None:
        session.set_only((found[at].period(*whole(found[at])), *others))

    def set_end(side: int, value: Any) -> None:
        """Each end gives way to the other."""
        first, last = (value, max(value, shown[1])) if side == 0 else (min(value, shown[0]), value)
        session.set_only(others if (first, last) == whole(clock) else (clock.period(first, last), *others))

    shown: Any = ends or whole(clock)
    if len(found) > 1:
        titles = {at: each.title for at, each in enumerate(found)}
        pick("By", titles, found.index(clock), choose)
    with row("top"):
        for side, label in enumerate((f"From ({clock.title})", "To")):
            choice = bound(f"period {side}", shown[side], partial(set_end, side))
            if isinstance(shown[side], date):
                st.date_input(label, min_value=date.min, max_value=date.max, format="YYYY-MM-DD", width=200, **choice)
            else:
                st.number_input(label, step=1, width=200, **choice)


def _ends(clock: Clock, text: str) -> tuple[Moment, Moment] | None:
    """The period that this text stands for, if the control wrote it."""
    pattern = parse_pattern(text)
    tests = [*pattern.conditions.get("x", ()), *(each for edge in pattern.edges for each in edge.conditions)]
    values: list[Any] = [value for each in tests if isinstance(each, Test) for value in each.values]
    return (values[0], values[1]) if len(values) == 2 and clock.period(*values) == text else None
