"""The address bar: it carries the query and what is open, so that a link, a reload, Back or Forward repeats a view.

The browser writes it, and adds `step` or `stop` by itself. An upload's key means nothing to another browser.
"""

import secrets
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ifcs.model.errors import InputError, unknown_name
from ifcs.motif.text.parsing import parse_pattern
from ifcs.options import SAVED, GroupOptions, SearchOptions
from ifcs.pictures.community_picture import View
from ifcs.ui import components
from ifcs.ui.library import shared_titles
from ifcs.ui.session import Session
from ifcs.ui.visitors import HOURS_KEPT

QUERY_NAMES = ("graph", "motif", "target", "follow", *SAVED, "find", *vars(GroupOptions()))
VIEW_NAMES = ("open", "vertex", "tab")  # a change of these makes no entry in the history
OWN_PREFIX = "own-"


def follow_address(session: Session, address: Mapping[str, str]) -> None:
    """An address with no query, such as that of a lesson, goes on with the browser's last."""
    session.lesson = address.get("lesson", session.lesson)
    if (seed := address.get("seed", "")).isdecimal() and len(seed) < 16:
        session.seed = int(seed)
    has_query = any(name in address for name in QUERY_NAMES)
    try:
        if query := address if has_query else session.kept.address:
            apply_address(session, query)
    except InputError as error:
        session.address_problem = f"This link could not be followed in full. {error}"


def follow_history(session: Session, page: str) -> None:
    """Back and Forward; and the address that a tab has come to, when it wakes to find its session gone."""

    def follow(event: dict[str, Any]) -> None:
        session.memory["address seen"] = event["stamp"]
        follow_address(session, {name: str(value) for name, value in event["address"].items()})

    name = session.memory.setdefault("name", secrets.token_hex(4))
    components.show("history", "history", {"session": name, "page": page}, follow)


def apply_address(session: Session, address: Mapping[str, str]) -> None:
    key = address.get("graph", session.graph_key)
    if key not in session.titles and not key.startswith(OWN_PREFIX):
        raise unknown_name(f"There is no graph '{key}' here.", key, session.titles)
    if key in session.titles:
        session.choose_graph(key)
        _apply_motif(session, address)
    else:
        say_it_is_gone(session, address)
    session.options = SearchOptions.from_saved(address)
    session.finds_groups, session.groups = address.get("find") == "groups", GroupOptions.from_saved(address)
    if not session.lost:
        session.follow = address.get("follow", "")
        _apply_view(session, address)


def say_it_is_gone(session: Session, address: Mapping[str, str]) -> None:
    session.choose_graph(next(iter(shared_titles())))
    motif = f" Its motif is kept for when you upload it again: {address['motif']}" if address.get("motif") else ""
    session.lost = {name: address[name] for name in QUERY_NAMES if name in address}
    session.address_problem = (
        "The uploaded graph of this address is not here. An upload stays with the browser that made it, for"
        f" {HOURS_KEPT} hours or until the server stops.{motif}"
    )


def _apply_motif(session: Session, address: Mapping[str, str]) -> None:
    if "motif" not in address:
        session.replace_sketch(session.first_sketch)
    elif address["motif"] != session.sketch.text:
        session.type_motif(address["motif"])
        if session.typing_error:
            raise session.typing_error
        returned = parse_pattern(address["motif"]).returned if session.sketch.types else None
        session.mark_target(returned or next(iter(session.sketch.types), None))
    if target := address.get("target"):
        if target not in session.sketch.types:
            raise unknown_name(f"The target '{target}' is not a vertex of the motif.", target, session.sketch.types)
        session.mark_target(target)


def _apply_view(session: Session, address: Mapping[str, str]) -> None:
    def id_of(name: str) -> str | None:
        text, ids = address.get(name), session.dataset.graph.ids
        if text is None or session.is_on_offer_to_all:
            return text
        return ids[int(text)] if text.isdecimal() and len(text) < 12 and int(text) < len(ids) else None

    session.memory["tab"] = address.get("tab", "")
    session.memory["view"] = replace(session.memory.get("view", View()), focus=id_of("vertex"), instance=0)
    with suppress(InputError):
        session.memory["opened"] = (session.query_key(session.motif()), id_of("open"))


def _view_of(session: Session) -> dict[str, str]:
    """Of an upload, a vertex goes by its number, so that the address gives none of its ids away."""
    key, member = session.memory.get("opened", (None, None))
    found = {"tab": session.memory.get("tab", "")}
    with suppress(InputError):
        if key == session.query_key(session.motif()):
            for name, vertex in (("open", member), ("vertex", session.memory.get("view", View()).focus)):
                if vertex is not None:
                    found[name] = vertex if session.is_on_offer_to_all else str(session.dataset.graph.index(vertex))
    return found


def query_of(session: Session) -> dict[str, str]:
    address = {"graph": session.graph_key, "motif": session.sketch.text, "target": session.sketch.target or ""}
    address |= {name: str(value) for name, value in session.options.changed().items()}
    if session.finds_groups:
        address |= {"find": "groups"} | {name: str(value) for name, value in session.groups.changed().items()}
    address |= {"follow": session.follow} | _view_of(session)
    return {name: value for name, value in address.items() if value or name == "motif"}


def write_query(session: Session) -> None:
    session.kept.address = session.memory["query"] = dict(session.lost) or query_of(session)
    write_address(session, session.kept.address)


def write_address(session: Session, query: dict[str, str]) -> None:
    data = {"query": query, "viewNames": VIEW_NAMES, "seen": session.memory.get("address seen")}
    components.show("address", "address", data)
