"""The one field in which a vertex is found by name."""

from collections.abc import Sequence
from typing import Any

import ifcs
from ifcs.analysis.lookup import find_vertices
from ifcs.ui.text import caption, notice, row
from ifcs.ui.views.controls import select

MOST_OFFERED = 50


def vertices_matching(graph: ifcs.Graph, text: str, type_name: str | None = None) -> list[int]:
    """Find them, and say so if they are only spelt alike or if there is none."""
    found, are_near = find_vertices(graph, text, type_name)
    absent = f"No {type_name or 'vertex'} has '{text}' in its name."
    if not found:
        notice(absent, "warning")
    elif are_near:
        caption(f"{absent} Those that are spelt like it are shown.")
    return found


def vertex_list(label: str, graph: ifcs.Graph, vertices: Sequence[int], **more: Any) -> int | None:
    return select(label, {vertex: _described(graph, vertex) for vertex in vertices[:MOST_OFFERED]}, **more)


def vertex_choice(graph: ifcs.Graph, key: str, type_name: str | None = None) -> tuple[int | None, list[int] | None]:
    """Draw a field for part of a name and a list of its matches. Give the chosen one, and all unless it is empty."""
    fields = row("top")
    text = fields.text_input("Name or id", key=f"{key}-text", placeholder="Type part of a name, then Enter")
    found = vertices_matching(graph, text, type_name) if text.strip() else None
    with fields:
        return vertex_list("Matches", graph, found or [], disabled=not found, placeholder="None"), found


def _described(graph: ifcs.Graph, vertex: int) -> str:
    id_part = "" if graph.ids[vertex] == graph.labels[vertex] else f", {graph.ids[vertex]}"
    return f"{graph.labels[vertex]} ({graph.type_at(vertex)}{id_part})"
