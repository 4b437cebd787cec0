"""The address bar: it carries the query and what is open, so that a link, a reload, Back or Forward repeats a view.

The session is what a page shows, and the browser writes the address from it, adding `step` or `stop` by itself.
Streamlit's query parameters may lag behind both, so they are followed only by a new session, or once when
page/history.js has renewed them and says so with a new stamp.
"""

import threading
from dataclasses import dataclass, field

import streamlit as st

from ifcs.model.errors import InputError, unknown_name
from ifcs.motif.sketch import Sketch
from ifcs.motif.text.parsing import parse_pattern
from ifcs.options.kinds import Choice, Count, Share, Switch, Texts
from ifcs.query import KEYS, TABLES, Query, Selection
from ifcs.teaching import edits
from ifcs.ui import components
from ifcs.ui.library import shared_titles
from ifcs.ui.session import Session
from ifcs.ui.visitors import HOURS_KEPT

QUERY_KEYS = ("graph", *KEYS)
OWN_PREFIX = "own-"
# All that the address of an upload may spell out, beside the motif's shape. Any other key could quote the data, so it
# stays on the server, and `private` stands for it. A new key is thus private unless its kind of value is listed here.
_PUBLIC_KINDS = (Choice, Count, Share, Switch)
_PUBLIC_KEYS = {"graph", "target", "find", "tab"} | {
    kind.key for each in (*TABLES, Selection) for kind in each.table().values() if type(kind) in _PUBLIC_KINDS
}


@dataclass
class AddressBar:
    """What the server knows of a tab's address. It outlives *Forget*, since it says which graph is gone."""

    stamp: str | None = None  # of the last address that was followed
    written: Texts = field(default_factory=dict)
    following: threading.Lock = field(default_factory=threading.Lock)  # a run may begin before the last has stopped


def address_bar() -> AddressBar:
    found: AddressBar = st.session_state.setdefault("address bar", AddressBar())
    return found


def follow_the_browser(session: Session) -> None:
    """Follow a link, a reload, Back, Forward, or the address of a tab that has found its server again."""
    bar = address_bar()
    with bar.following:
        given = {key: st.query_params.get_all(key) for key in st.query_params}
        stamp = _last(given, "stamp")
        if bar.stamp is None:  # a new tab goes on with the browser's last query, unless it has its own
            _follow(session, given if given.keys() & QUERY_KEYS else session.kept.address | given)
            bar.stamp = stamp
        elif stamp and stamp != bar.stamp:
            _follow(session, given)
            bar.stamp = stamp


def _follow(session: Session, address: Texts) -> None:
    session.next_page, session.lesson = "", _last(address, "lesson", session.lesson)
    session.lesson_address = address if "lesson" in address else None
    if (seed := _last(address, "seed")).isdecimal() and len(seed) < 16:
        session.seed = int(seed)
    try:
        if address.keys() & QUERY_KEYS:
            _follow_query(session, address)
    except InputError as error:
        session.address_problem = f"This link could not be followed in full. {error}"


def _follow_query(session: Session, address: Texts) -> None:
    key = _last(address, "graph", session.graph_key)
    if key not in session.titles and key.startswith(edits.KEY_PREFIX):
        session.kept.add_graph(edits.edited_dataset(key))
    if key not in session.titles and not key.startswith(OWN_PREFIX):
        raise unknown_name(f"There is no graph '{key}' here.", key, session.titles)
    if key not in session.titles:
        say_it_is_gone(session, address)
        return
    private = session.kept.private_texts.get(_last(address, "private"), {})
    address = address | private
    session.choose_graph(key)
    _follow_motif(session, address)
    session.ask(Query.from_texts(session.sketch, address))
    session.selection = Selection.from_texts(address)
    if "private" in address and not private:
        raise InputError("The server no longer has its conditions, names or workload.")


def _follow_motif(session: Session, address: Texts) -> None:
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


def say_it_is_gone(session: Session, address: Texts) -> None:
    """Show the first sample meanwhile. The address stays as it is, for the next upload."""
    session.choose_graph(next(iter(shared_titles())))
    session.ask(Query(session.sketch, Query.from_texts(session.sketch, address).options))
    session.lost = {key: address[key] for key in (*QUERY_KEYS, "private") if key in address}
    session.address_problem = (
        "The uploaded graph of this address is not here. An upload stays with the browser that made it, for"
        f" {HOURS_KEPT} hours or until the server stops."
    )
    if text := _last(address, "motif"):
        without = ", without any conditions, names or workload" if "private" in address else ""
        session.address_problem += f" Its motif is kept for when you upload it again{without}: {text}"


def write_query(session: Session) -> None:
    """A change of the selection alone makes no entry in the browser's history."""
    asked = {"graph": [session.graph_key]} | session.query.texts()
    address = asked | session.selection.texts()
    if session.lost:
        asked = address = session.lost
    elif session.graph_key.startswith(OWN_PREFIX):
        address = _without_data(session, address)
    session.kept.address = address_bar().written = address
    write_address(address, asked)


def write_address(address: Texts, asked: Texts | None = None) -> None:
    """A change of `asked`, which is by default the whole address, makes an entry in the browser's history."""
    pairs = [(key, text) for key, texts in address.items() for text in texts]
    components.show("address", "address", {"pairs": pairs, "asked": asked or address, "seen": address_bar().stamp})


def without_conditions(sketch: Sketch) -> Sketch:
    """The motif's shape, which quotes no value of the data."""
    parts = {
        name: tuple(part.model_copy(update={"conditions": ()}) for part in getattr(sketch, name))
        for name in ("vertices", "edges")
    }
    return sketch.model_copy(update=parts | {"comparisons": ()})


def _without_data(session: Session, address: Texts) -> Texts:
    public = {key: texts for key, texts in address.items() if key in _PUBLIC_KEYS}
    public = {"graph": address["graph"], "motif": [without_conditions(session.sketch).text]} | public
    private = {key: texts for key, texts in address.items() if public.get(key) != texts}
    return public | {"private": [session.kept.token_for(private)]} if private else public


def _last(address: Texts, key: str, default: str = "") -> str:
    return address.get(key, [default])[-1]
