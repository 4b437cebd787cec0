"""Which edges of a graph can play a motif's edge. The paper's algorithms, the engine and the analyses all ask here.

A matrix has a row for each vertex of one type and a column for each of another, numbered within their types.
"""

from functools import reduce

from ifcs.model.adjacency import Adjacency, Direction
from ifcs.model.graph import Graph
from ifcs.motif.motif import Link


def link_matrix(graph: Graph, row_type: str, link: Link, column_type: str) -> Adjacency:
    """The pairs of different vertices that are joined in every way that `link` asks."""
    matrices = (_edge_matrix(graph, row_type, direction, relation, column_type) for direction, relation in link)
    return reduce(Adjacency.intersection, matrices)


def _edge_matrix(
    graph: Graph, row_type: str, direction: Direction, relation: str | None, column_type: str
) -> Adjacency:
    if direction is Direction.OUT:
        return _edges_between(graph, row_type, relation, column_type)
    backwards = _edges_between(graph, column_type, relation, row_type)
    turned = backwards.reversed(graph.types[row_type])
    if direction is Direction.IN:
        return turned
    return turned.union(
        backwards if row_type == column_type else _edges_between(graph, row_type, relation, column_type)
    )


def _edges_between(graph: Graph, tail_type: str, relation: str | None, head_type: str) -> Adjacency:
    table, tails = graph.edge_table, graph.vertices_of(tail_type)
    wanted = None if relation is None else table.relation_codes(tails) == graph.relations.index(relation)
    return table.block(tails, graph.vertices_of(head_type), wanted)
