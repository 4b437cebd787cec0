"""The address bar: it carries the query and what is open, so that a link, a reload, Back or Forward repeats a view.

The browser writes it, and adds `step` or `stop` by itself. An upload's key means nothing to another browser.
"""

import secrets
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import streamlit as st

from ifcs.model.errors import InputError, unknown_name
from ifcs.model.graph import Graph
from ifcs.motif.text.parsing import parse_pattern
from ifcs.options.kinds import Texts
from ifcs.options.team import TeamOptions
from ifcs.query import KEYS, Query, Selection
from ifcs.teaching import edits
from ifcs.ui import components
from ifcs.ui.library import shared_titles
from ifcs.ui.session import Session
from ifcs.ui.visitors import HOURS_KEPT

QUERY_KEYS = ("graph", *KEYS)
OWN_PREFIX = "own-"
_VERTEX_FIELDS = ("open", "vertex", "person", "include", "exclude", "roster")

Part = TypeVar("Part", Selection, TeamOptions)


@dataclass
class AddressBar:
    """What the server knows of a tab's address. It outlives *Forget*, since it says which graph is gone."""

    name: str = field(default_factory=lambda: secrets.token_hex(4))  # a new one tells the browser of a new session
    stamp_seen: float | None = None  # of the last address that the browser reported
    written: Texts = field(default_factory=dict)


@dataclass
class LessonAddress:
    """An address of the Lessons page, until the part that it names has taken what it holds."""

    unread: Texts | None = None


def take_lesson_address(session: Session) -> Texts | None:
    state = session.state(LessonAddress)
    unread, state.unread = state.unread, None
    return unread


def address_bar() -> AddressBar:
    found: AddressBar = st.session_state.setdefault("address bar", AddressBar())
    return found


def texts_of(pairs: Iterable[Sequence[str]]) -> Texts:
    texts: Texts = {}
    for key, text in pairs:
        texts.setdefault(key, []).append(str(text))
    return texts


def follow_address(session: Session, address: Texts) -> None:
    """An address with no query, such as that of a lesson, goes on with the browser's last."""
    session.lesson = _last(address, "lesson", session.lesson)
    session.state(LessonAddress).unread = address if "lesson" in address else None
    if (seed := _last(address, "seed")).isdecimal() and len(seed) < 16:
        session.seed = int(seed)
    try:
        if query := address if address.keys() & QUERY_KEYS else session.kept.address:
            apply_address(session, query)
    except InputError as error:
        session.address_problem = f"This link could not be followed in full. {error}"


def follow_history(session: Session, page: str) -> None:
    """Follow Back and Forward, and the address that a tab has when it wakes to find its session gone."""

    def follow(event: dict[str, Any]) -> None:
        address_bar().stamp_seen = event["stamp"]
        follow_address(session, texts_of(event["address"]))

    components.show("history", "history", {"session": address_bar().name, "page": page}, follow, needs_graph=False)


def apply_address(session: Session, address: Texts) -> None:
    key = _last(address, "graph", session.graph_key)
    if key not in session.titles and key.startswith(edits.KEY_PREFIX):
        session.kept.add_graph(edits.edited_dataset(key))
    if key not in session.titles and not key.startswith(OWN_PREFIX):
        raise unknown_name(f"There is no graph '{key}' here.", key, session.titles)
    if key in session.titles:
        session.choose_graph(key)
        _apply_motif(session, address)
    else:
        say_it_is_gone(session, address)
    query = Query.from_texts(session.sketch, address)
    if session.lost:
        session.ask(replace(query, steps=session.query.steps, work=session.query.work, team=session.query.team))
    else:
        session.ask(replace(query, team=_renamed(session, query.team, _id_of)))
        session.selection = _renamed(session, Selection.from_texts(address), _id_of)


def say_it_is_gone(session: Session, address: Texts) -> None:
    session.choose_graph(next(iter(shared_titles())))
    motif = f" Its motif is kept for when you upload it again: {text}" if (text := _last(address, "motif")) else ""
    session.lost = {key: address[key] for key in QUERY_KEYS if key in address}
    session.address_problem = (
        "The uploaded graph of this address is not here. An upload stays with the browser that made it, for"
        f" {HOURS_KEPT} hours or until the server stops.{motif}"
    )


def address_of(session: Session) -> Texts:
    query = replace(session.query, team=_renamed(session, session.query.team, _number_of))
    return {"graph": [session.graph_key]} | query.texts() | _renamed(session, session.selection, _number_of).texts()


def write_query(session: Session) -> None:
    session.kept.address = address_bar().written = session.lost or address_of(session)
    write_address(session.kept.address)


def write_address(address: Texts) -> None:
    """A change of the selection alone makes no entry in the browser's history."""
    pairs = [(key, text) for key, texts in address.items() for text in texts]
    data = {"pairs": pairs, "viewNames": list(Selection.table()), "seen": address_bar().stamp_seen}
    components.show("address", "address", data)


def _last(address: Texts, key: str, default: str = "") -> str:
    return address.get(key, [default])[-1]


def _apply_motif(session: Session, address: Texts) -> None:
    if "motif" not in address:
        session.replace_sketch(session.first_sketch)
    elif (text := _last(address, "motif")) != session.sketch.text:
        session.type_motif(text)
        if session.typing_error:
            raise session.typing_error
        returned = parse_pattern(text).returned if session.sketch.types else None
        session.mark_target(returned or next(iter(session.sketch.types), None))
    if target := _last(address, "target"):
        if target not in session.sketch.types:
            raise unknown_name(f"The target '{target}' is not a vertex of the motif.", target, session.sketch.types)
        session.mark_target(target)


def _renamed(session: Session, part: Part, rename: Callable[[Graph, str], str | None]) -> Part:
    """A vertex of an upload goes by its number, so that the address gives none of its ids away."""
    if session.is_on_offer_to_all:
        return part
    graph, changes = session.dataset.graph, dict[str, Any]()
    for name in filter(part.table().__contains__, _VERTEX_FIELDS):
        if isinstance(value := getattr(part, name), tuple):
            changes[name] = [renamed for each in value if (renamed := rename(graph, each))]
        else:
            changes[name] = value and rename(graph, value)
    return replace(part, **changes)


def _number_of(graph: Graph, vertex_id: str) -> str | None:
    return str(graph.index(vertex_id)) if vertex_id in graph.ids else None


def _id_of(graph: Graph, text: str) -> str | None:
    return graph.ids[int(text)] if text.isdecimal() and len(text) < 12 and int(text) < graph.vertex_count else None
