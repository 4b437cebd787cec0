"""Count a pattern's matches, and add a number up over them, by person and by any classes.

A match gives each vertex of the pattern a different vertex and each edge a different row. A join of tables does not
keep them different, so the answer is a signed sum of joins, one for each way to merge some of them (Möbius inversion on
the lattice of partitions). Where those ways are too many, one join tests each pair instead.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, islice, product
from math import factorial, prod
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from ifcs.model.adjacency import IntArray, Mask
from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.motif.edge import MotifEdge
from ifcs.motif.evaluation import meeting
from ifcs.motif.matching import RankTest, link_matrix, rank_tests, role_masks
from ifcs.workloads.contraction import Check, Factor, Join, Weights, blocks_of, stacked
from ifcs.workloads.facets import Classes, Numbers
from ifcs.workloads.request import Request

MOST_MERGINGS = 250
MOST_KEPT = 3  # kinds of rows, for each graph
MOST_PIECES = 8


Added = tuple[str, IntArray, Numbers]  # the name of a vertex or an edge, its cells, and their numbers


class EdgeRows(NamedTuple):
    """The rows that can play an edge, each as it lies between the edge's two ends."""

    stored: IntArray  # where its values are
    ids: IntArray  # twice that, and one more for an undirected row
    counts: IntArray  # of the rows that nothing tells from it
    tails: IntArray  # numbered within their type, as are the heads
    heads: IntArray

    def where(self, kept: Mask) -> EdgeRows:
        return self if kept.all() else EdgeRows._make(each[kept] for each in self)


_kept: WeakKeyDictionary[Graph, dict[tuple[object, ...], EdgeRows]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Matches:
    """The matches of a pattern, or only those in one class of each of `only`."""

    request: Request
    only: tuple[tuple[Classes, int], ...] = ()
    may_share_rows: bool = False  # as two edges of a motif's instance may

    def within(self, classes: Classes, code: int) -> Matches:
        return replace(self, only=(*self.only, (classes, code)))

    def people(self) -> Mask:
        """The vertices of the right type that meet what is asked of `who` alone."""
        return self._masks(())[self.request.who]

    def shares_far_end(self, beyond: float = 0) -> bool:
        """Of a pattern of one edge: whether over a share of its rows lead to a vertex that has another person too."""
        if len(edges := self.request.pattern.edges) != 1:
            return True
        rows = self.rows_of(replace(edges[0], conditions=()))
        near, far = (rows.tails, rows.heads)[:: 1 if edges[0].source == self.request.who else -1]
        someone = np.zeros(far.max(initial=0) + 1, dtype=near.dtype)
        someone[far] = near
        return bool(np.count_nonzero(someone[far] != near) > beyond * len(near))

    def repeats_a_pair(self) -> bool:
        """Of a pattern of one edge: whether any two vertices have several rows between them."""
        rows = self.rows_of(replace(self.request.pattern.edges[0], conditions=()))
        pairs = rows.tails.astype(np.int64) * self.request.graph.vertex_count + rows.heads
        return bool(rows.counts.max(initial=0) > 1 or (np.diff(np.sort(pairs)) == 0).any())

    def sums(self, by: Sequence[Classes], added: Added | None, control: Control) -> Iterator[Factor]:
        """Give tables whose columns are the person and each of `by`, in that order and rising. No person is in two.

        The first weight counts matches. With something `added`, the second is its sum, and a third counts the matches
        that have a number, if some may lack one.
        """
        wanted = [self.request.who, *(f"\0{at}" for at in range(len(by)))]
        joins = list(self._joins(dict(zip(wanted[1:], by, strict=True)), added, wanted, control))
        for block in control.each(blocks_of(sum((join.work() for _, join in joins), start=np.zeros(1)))):
            pieces: list[Factor] = []
            for sign, join in joins:
                for piece in join.sums(block, control):
                    pieces.append(piece if sign == 1 else replace(piece, weights=piece.weights * sign))
                    pieces = pieces if len(pieces) < MOST_PIECES else [stacked(pieces).summed(wanted)]
            if pieces:
                yield pieces[0] if len(pieces) == 1 else stacked(pieces).summed(wanted)

    def _joins(
        self, by: Mapping[str, Classes], added: Added | None, wanted: list[str], control: Control
    ) -> Iterator[tuple[int, Join]]:
        graph, pattern = self.request.graph, self.request.pattern
        tests = rank_tests(graph, pattern, control)
        rows = {edge.name: self.rows_of(edge, control) for edge in pattern.edges}
        maker = _TableMaker(self.request, by, added, rows)
        masks, read = self._masks(tests, control), {each.name for each in by.values()} | {added and added[0]}
        needed = [name for name, mask in masks.items() if name in read or not (rows and mask.all())]
        of_vertices = [maker.of_vertex(name, masks[name]) for name in needed]
        checks = [Check(test.role, test.other_role, test.holds_for_each) for test in tests]
        checks += [_absent(self.request, edge) for edge in pattern.forbidden]
        adjacent = {frozenset((edge.source, edge.target)) for edge in pattern.edges}

        def may_be_one(one: str, other: str) -> bool:
            return pattern.types[one] == pattern.types[other] and frozenset((one, other)) not in adjacent

        roles = sorted(pattern.types, key=lambda name: name != self.request.who)
        mergings = list(islice(_partitions(roles, may_be_one), MOST_MERGINGS + 1))
        if len(mergings) > MOST_MERGINGS:
            checks += [Check(*pair, np.not_equal) for pair in combinations(roles, 2) if may_be_one(*pair)]
            mergings = [[[name] for name in roles]]
        parallel = defaultdict(list)
        for edge in pattern.edges:
            parallel[frozenset((edge.source, edge.target))].append(edge.name)
        for ways in product(*(_partitions(names, lambda *_: not self.may_share_rows) for names in parallel.values())):
            bundles = [bundle for way in ways for bundle in way]
            tables = [*map(maker.of_edges, bundles), *of_vertices]
            for merging in mergings if all(map(len, tables)) else ():
                control.checkpoint()
                names = {name: group[0] for group in merging for name in group}
                renamed = [Check(names[each.one], names[each.other], each.holds) for each in checks]
                join = Join((each.renamed(names) for each in tables), renamed, set(names.values()), wanted)
                yield prod((-1) ** (len(each) - 1) * factorial(len(each) - 1) for each in (*bundles, *merging)), join

    def _masks(self, tests: Sequence[RankTest], control: Control | None = None) -> dict[str, Mask]:
        masks = role_masks(self.request.graph, self.request.pattern, tests, control)
        for classes, code in self.only:
            if (mask := masks.get(classes.name)) is not None:
                mask &= (np.arange(len(mask)) if classes.codes is None else classes.codes) == code
        return masks

    def rows_of(self, edge: MotifEdge, control: Control | None = None) -> EdgeRows:
        graph, types = self.request.graph, self.request.pattern.types
        kept, key = _kept.get(graph, {}), (types[edge.source], types[edge.target], edge.kind.relations, edge.directed)
        rows = kept.get(key) or _rows_between(graph, types[edge.source], edge, types[edge.target])
        _kept[graph] = dict([*(entry for entry in kept.items() if entry[0] != key), (key, rows)][-MOST_KEPT:])
        if edge.conditions:
            rows = rows.where(meeting(edge.conditions, graph.edge_table.columns.__getitem__, control)[rows.stored])
        for classes, code in self.only:
            if classes.name == edge.name:
                rows = rows.where(_codes_of_rows(classes, rows) == code)
        return rows


class _TableMaker:
    """Makes the table of each vertex and edge of a pattern, with the classes and the number that are read off it."""

    def __init__(
        self, request: Request, by: Mapping[str, Classes], added: Added | None, rows: Mapping[str, EdgeRows]
    ) -> None:
        self._request, self._by, self._added, self._rows = request, by, added, rows
        graph, types = request.graph, request.pattern.types
        self._sizes = {name: graph.types[kind] for name, kind in types.items()}
        every_row = 2 * graph.edge_table.rows(range(graph.vertex_count)).stop
        self._sizes |= {key: len(each.keys) or self._sizes.get(each.name, every_row) for key, each in by.items()}
        # 64 bits may wrap on the way, and are still exact if the true sums fit. All rows of each edge bound those.
        largest = max(int(abs(added[2].numerators).max()), 1) if added else 1
        most = largest * prod(max(int(each.counts.sum()), 1) for each in rows.values())
        if most >= 1 << 63:
            degrees = ([np.bincount(end, each.counts, 1) for end in (each.tails, each.heads)] for each in rows.values())
            most = largest * prod(int(max(out.max(), into.max())) + 1 for out, into in degrees)
        self._kind = np.dtype(np.int64 if most < 1 << 63 else object)

    def of_vertex(self, name: str, mask: Mask) -> Factor:
        own = np.arange(len(mask))
        codes = {key: each.codes for key, each in self._by.items() if each.name == name}
        classes = {key: own if each is None else each for key, each in codes.items()}
        weights = self._weights([name], own, mask.astype(np.int64))
        return Factor({name: own} | classes, weights, self._sizes, is_lookup=True)

    def of_edges(self, names: Sequence[str]) -> Factor:
        """One table for edges between the same two vertices, which all take the same row."""
        first, rows = self._request.edges[names[0]], self._rows[names[0]]
        span = self._sizes[first.source]
        for name in names[1:]:
            other = self._rows[name]
            tails = other.tails if self._request.edges[name].source == first.source else other.heads
            rows = rows.where(np.isin(rows.ids * span + rows.tails, other.ids * span + tails))
        classes = {key: _codes_of_rows(each, rows) for key, each in self._by.items() if each.name in names}
        columns = {first.source: rows.tails, first.target: rows.heads} | classes
        return Factor(columns, self._weights(names, rows.stored, rows.counts), self._sizes)

    def _weights(self, names: Sequence[str], places: IntArray, counts: IntArray) -> Weights:
        if self._added is None or self._added[0] not in names:
            return counts.astype(self._kind, copy=False)[None]
        _, cells, numbers = self._added
        has_number = numbers.is_number.astype(np.int64)
        channels = [np.ones_like(has_number), numbers.numerators, has_number]
        is_complete = numbers.is_number[:-1].all() and cells.min(initial=0) >= 0
        weights = np.array(channels[: 2 if is_complete else 3], dtype=self._kind).take(cells[places], axis=1)
        return weights if (counts == 1).all() else weights * counts.astype(self._kind, copy=False)


def _rows_between(graph: Graph, tail_type: str, edge: MotifEdge, head_type: str) -> EdgeRows:
    table, tails, heads = graph.edge_table, graph.vertices_of(tail_type), graph.vertices_of(head_type)
    found = []
    for is_backwards, (starts, ends) in enumerate(((tails, heads), (heads, tails))):
        if is_backwards and edge.directed and not np.any(table.undirected):
            continue
        stored, sources, targets, counts, is_undirected = table.given_rows(starts)
        kept = (targets >= ends.start) & (targets < ends.stop) & (sources != targets)
        if is_backwards and edge.directed:
            kept &= is_undirected
        if edge.relations:
            kept &= np.isin(table.codes_of(stored), [graph.relations.index(name) for name in edge.relations])  # type: ignore[arg-type]
        pair = (sources - starts.start, targets.astype(np.int64) - ends.start)[:: -1 if is_backwards else 1]
        rows = EdgeRows(stored, 2 * stored + is_undirected, counts.astype(np.int64, copy=False), *pair)
        found.append(rows.where(kept))
    return found[0] if len(found) == 1 else EdgeRows._make(map(np.concatenate, zip(*found, strict=True)))


def _codes_of_rows(classes: Classes, rows: EdgeRows) -> IntArray:
    return rows.ids if classes.codes is None else classes.codes[rows.stored]


def _partitions(names: Sequence[str], may_be_one: Callable[[str, str], bool]) -> Iterator[list[list[str]]]:
    """Every way to group the names. Each group keeps their order."""
    if not names:
        yield []
        return
    for groups in _partitions(names[:-1], may_be_one):
        yield [*groups, [names[-1]]]
        for at, group in enumerate(groups):
            if all(may_be_one(name, names[-1]) for name in group):
                yield [*groups[:at], [*group, names[-1]], *groups[at + 1 :]]


def _absent(request: Request, edge: MotifEdge) -> Check:
    types = request.pattern.types
    matrix = link_matrix(request.graph, types[edge.source], edge.link_from(edge.source), types[edge.target])
    pairs = matrix.sources().astype(np.int64) << 32 | matrix.neighbours

    def holds(ones: IntArray, others: IntArray) -> Mask:
        asked = ones.astype(np.int64) << 32 | others
        return np.asarray(np.append(pairs, -1)[pairs.searchsorted(asked)] != asked)

    return Check(edge.source, edge.target, holds)
