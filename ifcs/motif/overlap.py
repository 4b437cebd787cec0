"""Motif edges that one edge of a graph can play together. Cypher forbids that, and the paper's definition does not."""

from collections import defaultdict
from dataclasses import replace
from itertools import combinations

from ifcs.motif.edge import MotifEdge
from ifcs.motif.motif import Motif
from ifcs.motif.text.printing import format_edge


def shared_edge_notes(motif: Motif) -> list[str]:
    """Give a note for each pair of vertices that is joined by two edges which could be the same one."""
    between: defaultdict[frozenset[str], list[MotifEdge]] = defaultdict(list)
    for edge in (*motif.edges, *motif.pattern.repeated):
        between[frozenset((edge.source, edge.target))].append(replace(edge, conditions=()))
    pairs = (
        next((pair for pair in combinations(edges, 2) if _could_be_one(*pair)), None) for edges in between.values()
    )
    return [
        f"{format_edge(one)} and {format_edge(other)} may match the same edge of the graph."
        " Cypher would ask for two different edges within one MATCH, and so can give fewer members."
        for one, other in filter(None, pairs)
    ]


def _could_be_one(one: MotifEdge, other: MotifEdge) -> bool:
    run_alike = one.source == other.source or not (one.directed and other.directed)
    return run_alike and not (one.relations and other.relations and set(one.relations).isdisjoint(other.relations))
