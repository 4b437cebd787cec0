"""The widgets that pages share. They show the session's values, so these hold across pages."""

import re
import secrets
from collections.abc import Callable, Mapping
from functools import partial
from io import BytesIO
from pathlib import PurePath
from typing import Any

import streamlit as st

import ifcs
from ifcs.formats.writers.results import marked_for_excel
from ifcs.options import TITLES, SearchOptions
from ifcs.options.kinds import Choice, Count
from ifcs.options.table import LARGEST_SAVED
from ifcs.ui import streamlit_insides
from ifcs.ui.session import Session
from ifcs.ui.tab import handler
from ifcs.ui.text import notice
from ifcs.wording import Key, distinct

MEDIA_TYPES = {".csv": "text/csv", ".json": "application/json", ".ifcs": "application/gzip"}


def bound(name: str, value: object, on_change: Callable[[Any], object], options: object = None) -> dict[str, Any]:
    """Arguments for a widget that shows `value` and reports a new one.

    When `value` or `options` change on the server, the widget gets a key that no session has used. Otherwise a
    browser that has not yet heard would send the old value back, and that would pass for the visitor's choice.
    """
    shown = st.session_state.setdefault("shown in widgets", {})
    key, *before = shown.get(name, [""])
    if before != [value, options]:
        key = f"{name}-{secrets.token_hex(4)}"
    shown[name] = (key, value, options)
    st.session_state[key] = value  # on every run, since the browser never sees one that was interrupted

    def changed() -> None:
        if (chosen := st.session_state[key]) != shown[name][1] and shown[name][0] == key:
            shown[name] = (key, chosen, options)
            on_change(chosen)

    return {"key": key, "on_change": handler(name, changed)}


def remembered(state: object, name: str) -> dict[str, Any]:
    """Arguments for a widget that shows and sets one field of a view's state."""
    return bound(f"{type(state).__name__}-{name}", getattr(state, name), partial(setattr, state, name))


def field_of(values: object, change: Callable[..., object], name: str, options: object = None) -> dict[str, Any]:
    """Arguments for a widget that shows one field of a frozen value, and gives `change` a new one as a keyword."""
    key = f"{type(values).__name__}-{name}"
    return bound(key, getattr(values, name), lambda value: change(**{name: value}), options)


def button(label: str, action: Callable[[], object], **look: Any) -> None:
    st.button(label, on_click=handler(look.get("key", label), action), **look)


def chip(text: str, remove: Callable[[], object], **look: Any) -> None:
    """Something that is set, as a button that removes it. `text` may hold users' names."""
    button(as_label(text), remove, icon=":material/close:", **look)


def select(label: str, titles: Mapping[Key, str], index: int | None = 0, **more: Any) -> Key | None:
    """A list to choose from. Streamlit knows an entry by its title, so equal titles are told apart first."""
    shown = distinct(titles)
    chosen: Key | None = st.selectbox(label, list(shown), index, lambda key: shown.get(key, ""), **more)
    return chosen


def pick(label: str, titles: Mapping[Key, str], value: object, on_change: Callable[[Any], object], **more: Any) -> None:
    """A list that shows `value` and reports a new one."""
    select(label, titles, **more, **bound(label.lower(), value, on_change, titles))


def segments(label: str, titles: Mapping[Any, str], **choice: Any) -> None:
    """Buttons side by side, of which one is always chosen."""
    look: dict[str, Any] = {"label_visibility": "collapsed", "required": True}
    st.segmented_control(label, titles, format_func=titles.__getitem__, **look, **choice)


def amount_field(label: str, **more: Any) -> None:
    """A field for an amount of work, which may be left empty."""
    st.number_input(label, 0.0, value=None, step=1.0, format="%g", **more)


def file_field(name: str, label: str, take: Callable[[list[BytesIO]], object], **more: Any) -> None:
    """Once `take` has had the files, a new key empties the field, so that the same ones can be given again."""
    key = st.session_state.setdefault(f"key of {name}", f"{name}-{secrets.token_hex(4)}")

    def changed() -> None:
        given = st.session_state[key]
        uploads = [*filter(None, given if isinstance(given, list) else [given])]
        for each in uploads:
            streamlit_insides.drop_upload(each.file_id)
        # A browser may send the old field's value again, with stand-ins for the files that were taken and dropped.
        if files := [each for each in uploads if isinstance(each, BytesIO)]:
            st.session_state.pop(f"key of {name}", None)
            take(files)

    st.file_uploader(label, key=key, on_change=changed, **more)


def tabs(parts: Mapping[str, Callable[[], None]], **choice: Any) -> None:
    """Only the open tab is drawn, since the browser takes seconds to start Plotly and several tables."""
    for tab, draw in zip(st.tabs(list(parts), **choice), parts.values(), strict=True):
        if tab.open:
            with tab:
                draw()


def as_label(name: str) -> str:
    """Streamlit reads a label as Markdown, so each sign in a user's name is escaped."""
    return re.sub(r"[^\w\s]|_", lambda sign: f"\\{sign[0]}" if sign[0].isascii() else sign[0], name)


def _option_field(session: Session, name: str) -> None:
    """Draw the widget that suits the kind of a search's option."""
    kind, choice = SearchOptions.table()[name], field_of(session.options, partial(session.change, "options"), name)
    if isinstance(kind, Count):
        st.number_input(kind.title, kind.least, LARGEST_SAVED, step=1, width=125, **choice)
    elif isinstance(kind, Choice):
        st.radio(kind.help.rstrip("."), list(kind.choices), format_func=kind.choices.__getitem__, **choice)
    else:
        st.text_input(kind.title, **choice)


def graph_choice(session: Session) -> None:
    pick("Graph", session.titles, session.graph_key, session.choose_graph, width=200)


def target_choice(session: Session) -> None:
    titles = {name: f"{name} ({kind})" for name, kind in session.sketch.types.items()}
    first = None if session.sketch.target is None else 0  # None would also offer to clear the choice
    pick("Target", titles, session.sketch.target, session.mark_target, index=first, width=130)


def minimum_choices(session: Session) -> None:
    for name in SearchOptions.table("members", "listing"):
        _option_field(session, name)


def algorithm_choice(session: Session, with_engine: bool = True) -> None:
    titles = {name: title for name, title in TITLES.items() if with_engine or name != "auto"}
    current = (session.options if with_engine else session.options.played()).algorithm
    pick("Algorithm", titles, current, lambda name: session.change("options", algorithm=name), width=155)


def more_options(session: Session) -> None:
    with st.popover("Options", icon=":material/tune:"):
        for name in SearchOptions.table("method"):
            if name != "algorithm":
                _option_field(session, name)


def download_button(
    label: str, data: str | bytes | Callable[[], str | bytes], name: str, key: str | None = None
) -> None:
    def contents() -> bytes:
        made = data() if callable(data) else data
        if isinstance(made, bytes):
            return made
        return (marked_for_excel(made) if name.endswith(".csv") else made).encode(errors="replace")

    kind, make = MEDIA_TYPES.get(PurePath(name).suffix), handler(f"download {name}", contents)
    st.download_button(label, make, name, kind, key, icon=":material/download:", on_click="ignore")


def motif_or_reason(session: Session) -> ifcs.Motif | None:
    """The motif, or a notice of what keeps the sketch from being one."""
    if session.address_problem:
        notice(session.address_problem, "warning")
    try:
        return session.motif()
    except ifcs.InputError as error:
        notice(str(error), "warning")
        return None
