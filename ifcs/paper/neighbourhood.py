"""The graph as the motif sees it: for a vertex in one role, who can stand beside it in another."""

from functools import cache

from ifcs.graph import Graph
from ifcs.motif import Link, Motif


class Neighbours(dict[int, frozenset[int]]):
    """Each vertex's neighbours of one type over one link, found when first asked for."""

    def __init__(self, graph: Graph, link: Link, neighbour_type: str) -> None:
        self._adjacencies = [graph.adjacency(direction, relation) for direction, relation in link]
        run = graph.vertices_of(neighbour_type)
        self._limits = (run.start, run.stop)

    def __missing__(self, vertex: int) -> frozenset[int]:
        found = []
        for adjacency in self._adjacencies:
            row = adjacency[vertex]
            start, stop = row.searchsorted(self._limits)
            found.append(frozenset(row[start:stop].tolist()))
        self[vertex] = neighbours = found[0].intersection(*found[1:])
        return neighbours


def neighbours_by_role(graph: Graph, motif: Motif) -> dict[str, dict[str, Neighbours]]:
    """`result[role][other][vertex]` holds the vertices that can play `other` when `vertex` plays `role`."""

    @cache
    def shared(link: Link, neighbour_type: str) -> Neighbours:
        return Neighbours(graph, link, neighbour_type)

    return {
        role: {other: shared(link, motif.types[other]) for other, link in links.items()}
        for role, links in motif.links.items()
    }
