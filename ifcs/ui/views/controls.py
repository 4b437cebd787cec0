"""The widgets for graph and options. They show the session's values, so these hold across pages."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

import ifcs
from ifcs.options import LARGEST_SAVED, OPTIONS, SAVED
from ifcs.ui.session import Session
from ifcs.ui.text import notice


def bound(name: str, value: object, on_change: Callable[[Any], object], options: object = None) -> dict[str, Any]:
    """Arguments for a widget that shows `value` and reports a new one.

    When `value` or `options` change on the server, the widget gets a new key. Otherwise a browser
    that has not yet heard would send the old value back, and that would pass for the visitor's choice.
    """
    shown = st.session_state.setdefault("shown in widgets", {})
    version, *before = shown.get(name, (0, value, options))
    version += before != [value, options]
    shown[name], key = (version, value, options), f"{name}-{version}"
    st.session_state[key] = value  # on every run, since the browser never sees one that was interrupted

    def changed() -> None:
        if (chosen := st.session_state[key]) != shown[name][1] and shown[name][0] == version:
            shown[name] = (version, chosen, options)
            on_change(chosen)

    return {"key": key, "on_change": changed}


def remembered(session: Session, key: str, default: object) -> dict[str, Any]:
    """Arguments for a widget whose value outlives a visit to another page."""
    return bound(key, session.memory.get(key, default), partial(session.memory.__setitem__, key))


def _option(session: Session, name: str) -> dict[str, Any]:
    return bound(name, getattr(session.options, name), partial(session.set_option, name))


def graph_choice(session: Session) -> None:
    titles = session.titles
    choice = bound("graph", session.graph_key, session.choose_graph, titles)
    st.selectbox("Graph", list(titles), format_func=titles.__getitem__, width=200, **choice)


def target_choice(session: Session) -> None:
    types = session.sketch.types
    first = None if session.sketch.target is None else 0  # None would also offer to clear the choice
    choice = bound("target", session.sketch.target, session.mark_target, types)
    st.selectbox("Target", list(types), first, lambda name: f"{name} ({types.get(name)})", width=130, **choice)


def question_choice(session: Session) -> None:
    titles = {False: "Fairest", True: "Fair groups"}
    choice = bound("question", session.finds_groups, partial(setattr, session, "finds_groups"))
    st.segmented_control(
        "Find", titles, format_func=titles.__getitem__, required=True, label_visibility="collapsed", **choice
    )


def minimum_choices(session: Session) -> None:
    for name in SAVED:
        if not OPTIONS[name].choices:
            st.number_input(OPTIONS[name].title, 1, LARGEST_SAVED, step=1, width=125, **_option(session, name))


def algorithm_choice(session: Session, with_engine: bool = True) -> None:
    option = OPTIONS["algorithm"]
    names = [name for name in option.choices if with_engine or name != "auto"]
    current = (session.options if with_engine else session.options.played()).algorithm
    choice = bound("algorithm", current, partial(session.set_option, "algorithm"), names)
    st.selectbox(option.title, names, format_func=option.choices.__getitem__, width=155, **choice)


def more_options(session: Session) -> None:
    with st.popover("Options", icon=":material/tune:"):
        for name, option in OPTIONS.items():
            if option.choices and name != "algorithm":
                titles = option.choices
                st.radio(
                    option.help.rstrip("."), list(titles), format_func=titles.__getitem__, **_option(session, name)
                )


def motif_or_reason(session: Session) -> ifcs.Motif | None:
    """The motif, or a notice of what keeps the sketch from being one."""
    if session.address_problem:
        notice(session.address_problem, "warning")
    try:
        return session.motif()
    except ifcs.InputError as error:
        notice(str(error), "warning")
        return None
