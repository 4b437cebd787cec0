"""The address bar: it carries the graph, the motif and the options, so that a link repeats a view.

The player adds `step` by itself, in the browser.
"""

from collections.abc import Mapping

import streamlit as st

from ifcs.model.errors import InputError, unknown_name
from ifcs.motif.text.parsing import parse_pattern
from ifcs.options import SAVED, GroupOptions, SearchOptions
from ifcs.ui import components
from ifcs.ui.library import shared_titles
from ifcs.ui.session import Session

QUERY_NAMES = ("graph", "motif", "target", "follow", *SAVED, "find", *vars(GroupOptions()))


def read_address(session: Session) -> None:
    """Follow the link that a visit began with."""
    address = {name: st.query_params[name] for name in (*QUERY_NAMES, "lesson") if name in st.query_params}
    session.lesson = address.get("lesson", session.lesson)
    if (seed := st.query_params.get("seed", "")).isdecimal() and len(seed) < 16:
        session.seed = int(seed)
    if address.keys() - {"lesson"}:
        try:
            apply_address(session, address)
        except InputError as error:
            session.address_problem = f"This link could not be followed in full. {error}"


def apply_address(session: Session, address: Mapping[str, str]) -> None:
    key = address.get("graph", session.graph_key)
    if key not in session.titles:
        raise unknown_name(f"There is no graph '{key}' here.", key, session.titles)
    session.choose_graph(key)
    if "motif" in address and address["motif"] != session.sketch.text:
        session.type_motif(address["motif"])
        if session.typing_error:
            raise session.typing_error
        returned = parse_pattern(address["motif"]).returned if session.sketch.types else None
        session.mark_target(returned or next(iter(session.sketch.types), None))
    if target := address.get("target"):
        if target not in session.sketch.types:
            raise unknown_name(f"The target '{target}' is not a vertex of the motif.", target, session.sketch.types)
        session.mark_target(target)
    session.options = SearchOptions.from_saved(address)
    session.finds_groups, session.groups = address.get("find") == "groups", GroupOptions.from_saved(address)
    session.follow = address.get("follow", "")


def write_query(session: Session) -> None:
    """A visitor's own graph is not on offer to others, so it gets no link."""
    address = {}
    if session.graph_key in shared_titles():
        address = {"graph": session.graph_key, "motif": session.sketch.text, "target": session.sketch.target or ""}
        address |= {name: str(value) for name, value in session.options.changed().items()}
        if session.finds_groups:
            address |= {"find": "groups"} | {name: str(value) for name, value in session.groups.changed().items()}
        address["follow"] = session.follow
    write_address({name: value for name, value in address.items() if value})


def write_address(query: dict[str, str]) -> None:
    components.show("address", "address", {"query": query})
