"""Find a vertex by name, and say where it stands."""

from functools import partial

import streamlit as st

import ifcs
from ifcs.analysis.community.explanation import explain_within
from ifcs.analysis.lookup import find_vertices
from ifcs.pictures.community_picture import View
from ifcs.ui import jobs
from ifcs.ui.session import Session
from ifcs.ui.text import caption, notice
from ifcs.ui.views.search.opened import open_community


def describe(graph: ifcs.Graph, vertex: int) -> str:
    id_part = "" if graph.ids[vertex] == graph.labels[vertex] else f", {graph.ids[vertex]}"
    return f"{graph.labels[vertex]} ({graph.type_at(vertex)}{id_part})"


def vertex_choice(graph: ifcs.Graph, key: str, type_name: str | None = None) -> int | None:
    """A field for part of a name, and a list of what it matches."""
    with st.container(horizontal=True, gap="xsmall"):
        text = st.text_input("Name or id", key=f"{key}-text", placeholder="Type part of a name, then Enter")
        found = find_vertices(graph, text, type_name) if text.strip() else []
        chosen: int | None = st.selectbox(
            "Matches", found, format_func=partial(describe, graph), disabled=not found, placeholder="None"
        )
    if text.strip() and not found:
        notice(f"No {type_name or 'vertex'} has '{text}' in its name.", "warning")
    return chosen


def find_vertex(session: Session, everything: ifcs.SearchResult) -> None:
    dataset, min_size = session.dataset, session.options.min_size
    vertex = vertex_choice(dataset.graph, "find")
    if vertex is None:
        caption("Find a vertex to see its community, or why it has none.")
        return
    explanation = jobs.outcome(
        "explain",
        (dataset, everything.motif, everything.options, vertex, min_size),
        lambda job: explain_within(dataset.graph, everything, vertex, min_size, job.control("Explaining")),
    )
    if explanation is None:
        return
    notice(" ".join(explanation.sentences), "success" if explanation.community else "info")
    member = explanation.vertex
    if community := everything.community_of(member):

        def show() -> None:
            open_community(session, community)
            session.memory["view"] = View(focus=member)

        def surround() -> None:
            session.finds_groups = True
            session.set_group_option("around", findable_name(dataset.graph, vertex))

        with st.container(horizontal=True, gap="xsmall"):
            st.button("Open its community", on_click=show)
            st.button("Find a fair group around it", on_click=surround)


def findable_name(graph: ifcs.Graph, vertex: int) -> str:
    """Its label, unless that would find another."""
    label = graph.labels[vertex]
    is_its_own = sum(other.casefold() == label.casefold() for other in graph.labels) == 1 and label not in graph.ids
    return label if is_its_own else graph.ids[vertex]
