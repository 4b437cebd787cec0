"""The rows of a graph's edges that a shuffle or a trial works on."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ifcs.model.adjacency import IntArray, Mask
from ifcs.model.edge_table import EdgeTable
from ifcs.model.graph import Graph
from ifcs.motif.edge import MotifEdge
from ifcs.motif.motif import Motif

PARTS, LEAST_PART = 16, 500  # of the vertices of one type


@dataclass(frozen=True, eq=False)
class MovableRows:
    """Rows as they were given, so an undirected one is here once."""

    graph: Graph
    sources: IntArray
    targets: IntArray
    is_undirected: Mask
    codes: IntArray | None
    stored: IntArray | None  # where each row's values are, if they are needed

    @classmethod
    def every(cls, graph: Graph) -> MovableRows:
        rows, codes = graph.edge_table.each_given_row()
        ends = rows.sources.astype(np.int32), rows.targets.astype(np.int32)
        return cls(graph, *ends, rows.is_undirected, codes, rows.stored)

    @classmethod
    def of(cls, graph: Graph, motif: Motif) -> MovableRows:
        """The rows that join two types that the motif joins. They are sifted in parts, as they may be few of many."""
        table, edges, parts = graph.edge_table, (*motif.edges, *motif.forbidden), []
        joins = [MotifEdge(edge.source, edge.target, directed=False) for edge in edges]
        for run in map(graph.vertices_of, dict.fromkeys(motif.types.values())):
            size = max(len(run) // PARTS, LEAST_PART)
            for rows in (table.given_rows(run[start : start + size]) for start in range(0, len(run), size)):
                kept = cls(graph, rows.sources, rows.targets, rows.is_undirected, None, None).matching(motif, joins)
                parts.append([each[kept] for each in (rows.sources, rows.targets, rows.is_undirected, rows.stored)])
        sources, targets, is_undirected, stored = map(np.concatenate, zip(*parts, strict=True))
        ends = sources.astype(np.int32), targets.astype(np.int32)
        needs_values = any(edge.conditions for edge in edges)
        return cls(graph, *ends, is_undirected, table.codes_of(stored), stored if needs_values else None)

    def matching(self, motif: Motif, edges: Iterable[MotifEdge]) -> Mask:
        """Mark the rows that have the types, the direction and a relation of one of these edges."""

        def runs_from(tail: str, head: str) -> Mask:
            tails, heads = (self.graph.vertices_of(motif.types[role]) for role in (tail, head))
            leaves = (self.sources >= tails.start) & (self.sources < tails.stop)
            return leaves & (self.targets >= heads.start) & (self.targets < heads.stop)

        found = np.zeros(len(self.sources), dtype=np.bool_)
        for edge in edges:
            backwards = runs_from(edge.target, edge.source)
            fits = runs_from(edge.source, edge.target) | (backwards & (self.is_undirected | (not edge.directed)))
            if edge.relations and self.codes is not None:
                fits &= np.isin(self.codes, [*map(self.graph.relations.index, edge.relations)])
            found |= fits
        return found

    def where(self, kept: Mask) -> MovableRows:
        codes, stored = (None if each is None else each[kept] for each in (self.codes, self.stored))
        return MovableRows(self.graph, self.sources[kept], self.targets[kept], self.is_undirected[kept], codes, stored)

    def pairs(self) -> tuple[IntArray, IntArray]:
        """Give the distinct pairs that the rows tie, each with its lower vertex first, and each row's pair."""
        keys = np.minimum(self.sources, self.targets).astype(np.int64) << 32 | np.maximum(self.sources, self.targets)
        keys, places = np.unique(keys, return_inverse=True)
        return np.stack([(keys >> 32).astype(np.int32), keys.astype(np.int32)], axis=1), places.astype(np.int32)

    def as_graph(self) -> Graph:
        """Give the graph with only these rows. It shares the real one's names and attributes."""
        graph, stored = self.graph, self.stored
        columns = {} if stored is None else {name: each.take(stored) for name, each in graph.edge_table.columns.items()}
        numbers = np.arange(graph.vertex_count, dtype=np.int32)
        table = EdgeTable.of(numbers, self.sources, self.targets, self.codes, columns, self.is_undirected)
        return graph.with_edges(table)
