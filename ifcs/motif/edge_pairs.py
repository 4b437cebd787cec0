"""A comparison between the attributes of two edges. An instance meets it if some row of each edge does."""

from dataclasses import dataclass

import numpy as np

from ifcs.model.adjacency import IntArray
from ifcs.model.graph import Graph
from ifcs.motif.edge import MotifEdge
from ifcs.motif.matching import RankTest, rows_playing
from ifcs.motif.pattern import Pattern
from ifcs.motif.ranks import Spans, shared_kind, span_tests

SHIFT = 32  # a key has the vertex at an edge's source above this many bits, and that at its target below


@dataclass(frozen=True, eq=False)
class RowTest(RankTest):
    """Its spans are those of rows, in the order of their keys and then of their values."""

    ends: tuple[str, str, str, str]  # the roles at the source and the target of one edge, and of the other
    keys: IntArray
    other_keys: IntArray

    @property
    def is_of_equality(self) -> bool:
        return False

    def holds_at(self, source: int, target: int, other_source: int, other_target: int) -> bool:
        key, other_key = source << SHIFT | target, other_source << SHIFT | other_target
        rows = np.arange(*self.keys.searchsorted([key, key + 1]))
        others = np.arange(*self.other_keys.searchsorted([other_key, other_key + 1]))
        return bool(self.holds_for_each(rows[:, None], others).any())


def row_tests(graph: Graph, pattern: Pattern) -> list[RowTest]:
    """Keys hold the graph's vertex numbers."""
    tests = []
    for edge, asked, other_edge, other_asked in pattern.edge_pairs():
        one, other = graph.edge_table.columns[asked.attribute], graph.edge_table.columns[other_asked.attribute]
        if one.kind != other.kind or (asked.difference and shared_kind(one, other) not in ("number", "date")):
            need = "both hold numbers, or both dates" if asked.difference else "hold values of one kind"
            raise asked.place.error(f"to be compared, '{asked.attribute}' and '{other_asked.attribute}' must {need}")
        [(spans, outcomes, other_spans)] = span_tests(one, asked.comparing, other, asked.difference)
        keys, spans = _rows(graph, pattern, edge, spans)
        other_keys, other_spans = _rows(graph, pattern, other_edge, other_spans)
        ends = edge.source, edge.target, other_edge.source, other_edge.target
        tests.append(RowTest(ends[0], spans, outcomes, ends[2], other_spans, ends, keys, other_keys))
    return tests


def _rows(graph: Graph, pattern: Pattern, edge: MotifEdge, spans: Spans) -> tuple[IntArray, Spans]:
    """The rows that can stand for an edge, each way round that they can."""
    rows, _ = graph.edge_table.each_given_row()
    masks = {end: graph.mask_of(pattern.types[end]) for end in (edge.source, edge.target)}
    straight, turned = (each & spans.present[rows.stored] for each in rows_playing(graph, rows, edge, masks))
    sources, targets, stored = (
        np.concatenate([one[straight], other[turned]]).astype(np.int64)
        for one, other in ((rows.sources, rows.targets), (rows.targets, rows.sources), (rows.stored, rows.stored))
    )
    keys = sources << SHIFT | targets
    order = np.lexsort((spans.first[stored], keys))
    return keys[order], spans[stored[order]]
