"""The one control for the part of the graph that every page uses: a period, or any other condition."""

from datetime import date
from functools import partial
from typing import Any

import streamlit as st

from ifcs.motif.conditions import Test
from ifcs.motif.text.parsing import parse_pattern
from ifcs.teams.times import Clock, Moment, clocks
from ifcs.ui.session import Session
from ifcs.ui.text import caption, row
from ifcs.ui.views.controls import bound, pick
from ifcs.workloads.request import Request


def period_choice(session: Session, request: Request) -> None:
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
