"""A checksum of a graph, by which a report names its data and a batch knows that it may resume."""

import hashlib

from ifcs.model.graph import Graph


def fingerprint(graph: Graph, without: str | None = None) -> str:
    """Digest all that a motif can ask about: the structure, the labels and every attribute but `without`."""
    digest, table = hashlib.sha256(structure_fingerprint(graph).encode()), graph.edge_table
    digest.update(repr(graph.labels).encode())
    for name in sorted(graph.attributes.keys() - {without}):
        digest.update(repr(("vertex", name, graph.attributes[name])).encode())
    for name in sorted(table.columns):
        digest.update(repr(("edge", name, table.columns[name].tolist())).encode())
    digest.update(table.places_by_row.astype("<i8").data)
    return f"g{digest.hexdigest()[:11]}"


def structure_fingerprint(graph: Graph) -> str:
    """Digest the vertices and edges alone. Files from earlier releases hold this, so it must never change."""
    edges, codes = graph.edge_table.ends, graph.edge_table.codes
    digest = hashlib.sha256(repr((graph.ids, dict(graph.types), graph.relations)).encode())
    for array in (edges.offsets, edges.neighbours, *([] if codes is None else [codes])):
        digest.update(array.data)
    return f"g{digest.hexdigest()[:11]}"
