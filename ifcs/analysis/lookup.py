"""Find vertices by what people type."""

from difflib import get_close_matches
from heapq import nsmallest

from ifcs.model.errors import InputError, listing
from ifcs.model.graph import Graph


def find_vertices(graph: Graph, text: str, type_name: str | None = None, most: int = 50) -> list[int]:
    """Vertices with `text` as their id or in their label, ignoring case. The closest come first."""
    wanted = text.strip().casefold()
    vertices = range(graph.vertex_count) if type_name is None else graph.vertices_of(type_name)
    found = (
        (graph.ids[vertex] != text, label != wanted, not label.startswith(wanted), vertex)
        for vertex in vertices
        if wanted in (label := graph.labels[vertex].casefold()) or graph.ids[vertex] == text
    )
    return [entry[-1] for entry in nsmallest(most, found)]


def vertex_named(graph: Graph, name: str, preferred_type: str) -> int:
    """The one vertex with this id, or else this label. Among equal labels, `preferred_type` decides."""
    if name in graph.ids:
        return graph.index(name)
    near = find_vertices(graph, name, most=graph.vertex_count)
    exact = [vertex for vertex in near if graph.labels[vertex].casefold() == name.strip().casefold()]
    exact = [vertex for vertex in exact if graph.type_at(vertex) == preferred_type] or exact
    if len(exact) == 1:
        return exact[0]
    if exact:
        raise InputError(f"Several vertices are named '{name}'. Give one's id: {listing(graph.ids[v] for v in exact)}.")
    near = near or spelt_like(graph, name, preferred_type)
    hint = f" These come close: {listing(graph.labels[vertex] for vertex in near)}." if near else ""
    raise InputError(f"The graph has no vertex named '{name}'.{hint}")


def spelt_like(graph: Graph, text: str, type_name: str) -> list[int]:
    """For a name with a slip in it."""
    labels = {graph.labels[vertex].casefold(): vertex for vertex in graph.vertices_of(type_name)}
    return [labels[label] for label in get_close_matches(text.strip().casefold(), labels, cutoff=0.8)]
