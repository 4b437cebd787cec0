"""Quotas, set with the mouse from the people's attributes."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

import ifcs
from ifcs.limits.quota import quotas_of
from ifcs.model.attributes import vertex_attributes
from ifcs.model.column import MISSING, Column
from ifcs.motif.conditions import Test
from ifcs.motif.text.printing import format_condition
from ifcs.options.dividing import DivisionForm
from ifcs.options.team import TeamForm
from ifcs.ui.session import Session
from ifcs.ui.text import caption, row
from ifcs.ui.views.controls import button, chip, select
from ifcs.wording import plural_of

MOST_VALUES = 300
EACH = "\0each"  # stands for every value
BOUNDS = {"at_least": "At least", "at_most": "At most"}
OPERATORS = {"=": "is", "<>": "is not", ">=": "is at least", "<=": "is at most"}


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
