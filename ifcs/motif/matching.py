"""What in a graph can play each part of a motif. The paper's algorithms, the engine and the analyses all ask here.

Vertices are numbered within their types. A matrix has a row for each of one type and a column for each of another.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import partial, reduce

import numpy as np

from ifcs.model.adjacency import Adjacency, Direction, IntArray, Mask
from ifcs.model.control import Control
from ifcs.model.edge_table import GivenRows
from ifcs.model.graph import Graph
from ifcs.motif.conditions import EQUAL, GREATER, LESS, Condition
from ifcs.motif.edge import EdgeKind, Link, MotifEdge
from ifcs.motif.evaluation import meeting
from ifcs.motif.motif import Motif
from ifcs.motif.pattern import Pattern
from ifcs.motif.ranks import Spans, span_tests


@dataclass(frozen=True, eq=False)
class RankTest:
    """A comparison between two roles, as one between their vertices' spans of ranks."""

    role: str
    spans: Spans
    outcomes: int  # those accepted, of LESS, EQUAL and GREATER
    other_role: str
    other_spans: Spans

    @property
    def is_of_equality(self) -> bool:
        """Whether it asks only that two ranks are equal, or that they differ."""
        return self.spans.are_points and self.other_spans.are_points and self.outcomes in (EQUAL, LESS | GREATER)

    def mirrored(self) -> "RankTest":
        less, equal, greater = (self.outcomes & each for each in (LESS, EQUAL, GREATER))
        outcomes = equal | (LESS if greater else 0) | (GREATER if less else 0)
        return RankTest(self.other_role, self.other_spans, outcomes, self.role, self.spans)

    def holds(self, vertex: int, other: int) -> bool:
        """For two vertices that both have a value."""
        if self.spans.last[vertex] < self.other_spans.first[other]:
            return bool(self.outcomes & LESS)
        return bool(self.outcomes & (GREATER if self.spans.first[vertex] > self.other_spans.last[other] else EQUAL))

    def holds_for_each(self, vertices: IntArray, others: IntArray) -> Mask:
        return self.spans[vertices].compare(self.outcomes, self.other_spans[others])


def vertices_meeting(
    graph: Graph, type_name: str, conditions: Collection[Condition], control: Control | None = None
) -> Mask:
    if not conditions:
        return np.ones(graph.types[type_name], dtype=np.bool_)
    return meeting(conditions, partial(graph.column, type_name), control)


def role_masks(
    graph: Graph, motif: Motif | Pattern, tests: Collection[RankTest], control: Control | None = None
) -> dict[str, Mask]:
    """The vertices that meet each role's conditions, and have every value that `tests` compare."""
    masks = {
        role: vertices_meeting(graph, name, motif.conditions.get(role, ()), control)
        for role, name in motif.types.items()
    }
    for test in tests:
        masks[test.role] &= test.spans.present
        masks[test.other_role] &= test.other_spans.present
    return masks


def rank_tests(graph: Graph, motif: Motif | Pattern, control: Control | None = None) -> list[RankTest]:
    tests = []
    for each in motif.comparisons:
        if control:
            control.checkpoint()
        one = graph.column(motif.types[each.role], each.attribute)
        other = graph.column(motif.types[each.other_role], each.other_attribute)
        for spans, outcomes, other_spans in span_tests(one, each.operator, other, each.difference):
            tests.append(RankTest(each.role, spans, outcomes, each.other_role, other_spans))
    return tests


def rows_playing(graph: Graph, rows: GivenRows, edge: MotifEdge, masks: Mapping[str, Mask]) -> tuple[Mask, Mask]:
    """Mark the rows that can play an edge as they stand, and those that can once turned round.

    `masks` marks, among all the graph's vertices, those that may play each of its ends.
    """
    table, tails, heads = graph.edge_table, masks[edge.source], masks[edge.target]
    fits = np.ones(len(rows.stored), dtype=np.bool_)
    if edge.relations and (codes := table.codes_of(rows.stored)) is not None:
        fits &= np.isin(codes, [graph.relations.index(name) for name in edge.relations])
    if edge.conditions:
        fits &= meeting(edge.conditions, table.columns.__getitem__, None)[rows.stored]
    turns = fits & (rows.is_undirected | (not edge.directed))
    return fits & tails[rows.sources] & heads[rows.targets], turns & tails[rows.targets] & heads[rows.sources]


def link_matrix(graph: Graph, row_type: str, link: Link, column_type: str, control: Control | None = None) -> Adjacency:
    """The pairs of different vertices that are joined in every way that `link` asks."""
    matrices = (_edge_matrix(graph, row_type, direction, kind, column_type, control) for direction, kind in link)
    return reduce(Adjacency.intersection, matrices)


def _edge_matrix(
    graph: Graph, row_type: str, direction: Direction, kind: EdgeKind, column_type: str, control: Control | None
) -> Adjacency:
    if direction is Direction.OUT:
        return _edges_between(graph, row_type, kind, column_type, control)
    backwards = _edges_between(graph, column_type, kind, row_type, control)
    turned = backwards.reversed(graph.types[row_type])
    if direction is Direction.IN:
        return turned
    forwards = backwards if row_type == column_type else _edges_between(graph, row_type, kind, column_type, control)
    return turned.union(forwards)


def _edges_between(graph: Graph, tail_type: str, kind: EdgeKind, head_type: str, control: Control | None) -> Adjacency:
    """An edge will do if one of its rows meets all the conditions."""
    table, tails = graph.edge_table, graph.vertices_of(tail_type)
    masks = []
    if kind.relations:
        codes = table.relation_codes(tails)
        masks.append(reduce(np.logical_or, (codes == graph.relations.index(name) for name in kind.relations)))
    if kind.conditions:
        rows = meeting(kind.conditions, table.columns.__getitem__, control, table.rows(tails))
        masks.append(table.with_a_row(tails, rows))
    return table.block(tails, graph.vertices_of(head_type), reduce(np.logical_and, masks) if masks else None)
