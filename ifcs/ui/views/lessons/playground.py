"""The Gini playground: change levels, hide some, and watch the score and both bounds."""

from dataclasses import dataclass, field
from functools import partial
from operator import setitem

import streamlit as st

from ifcs.drawing import charts
from ifcs.drawing.palette import ACCENT, MUTED
from ifcs.model.fairness import KnownLevels
from ifcs.player.narration import arithmetic
from ifcs.ui import components
from ifcs.ui.session import Session
from ifcs.ui.text import caption, headline, notice, row
from ifcs.ui.views.controls import bound, remembered

MOST_MEMBERS = 8
CHART_HEIGHT = 230


@dataclass
class _Playground:
    size: int = 5
    levels: list[int] = field(default_factory=lambda: [12, 2, 2, 2, 2, 6, 6, 6])
    hidden: list[bool] = field(default_factory=lambda: [at >= 3 for at in range(MOST_MEMBERS)])


def playground(session: Session) -> None:
    state = session.state(_Playground)
    with st.container(horizontal=True, vertical_alignment="center"):
        hint = "Hide a level, as if it were not counted yet. Neither bound can pass the true score."
        headline("Gini playground", hint)
        size = st.number_input("Members", 2, MOST_MEMBERS, width=130, **remembered(state, "size"))
    levels, hidden = state.levels[:size], state.hidden[:size]
    cards = row("top", key="levels")
    for at in range(size):
        column = cards.container(border=True)
        level = bound(f"level-{at}", levels[at], partial(setitem, state.levels, at))
        column.slider(f"Level of v{at + 1}", 1, 30, **level)
        column.checkbox(f"Hide v{at + 1}", **bound(f"hide-{at}", hidden[at], partial(setitem, state.hidden, at)))
    known = KnownLevels(level for level, is_hidden in zip(levels, hidden, strict=True) if not is_hidden)
    score = KnownLevels(levels).gini()
    bars, curve, bounds = st.columns([3, 3, 4])
    with bars:
        names = [f"v{at + 1}" + (" (hidden)" if is_hidden else "") for at, is_hidden in enumerate(hidden)]
        colours = [MUTED if is_hidden else ACCENT for is_hidden in hidden]
        components.chart(charts.members_chart(names, levels, colours, CHART_HEIGHT), "playground-levels")
        caption("Gini = the sum of all pairs' differences / (members × the sum of the levels).")
    with curve:
        components.chart(charts.lorenz_chart({"Levels": levels}, CHART_HEIGHT), "playground-lorenz")
        notice(f"Gini: {arithmetic(score)}", "success")
    with bounds:
        if not known.tally:
            notice("With every level hidden, they could all be equal: nothing above 0 can be promised.")
            return
        paper, tight = known.paper_bound(size), known.tight_bound(size)
        scores = {"Paper's bound": paper.value, "Tight bound": tight.value, "True Gini": score.value}
        figure = charts.score_bars({name: float(value) for name, value in scores.items()}, CHART_HEIGHT)
        components.chart(figure, "bounds")
        median, highest = float(paper.filler or 0), max(known.tally)
        as_paper = f" Hidden levels count as {median:g} above the line and {highest} below it."
        as_tight = f" Hidden levels count as {tight.filler}."
        notice(f"Paper's bound: {arithmetic(paper)}.{as_paper if any(hidden) else ''}")
        notice(f"Tight bound: {arithmetic(tight)}.{as_tight if any(hidden) else ''}", "warning")
