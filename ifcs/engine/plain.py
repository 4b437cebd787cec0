"""Levels and communities from a table of all instances, in numpy alone, so that a first search needs no compiler."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf

import numpy as np

from ifcs.engine.space.candidates import Counted, Space
from ifcs.engine.space.placing import placing_order
from ifcs.engine.space.sparse import Sparse
from ifcs.engine.stages import Verified
from ifcs.model.adjacency import Adjacency, IntArray, Mask, places_in_runs
from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.model.stats import Route
from ifcs.motif.edge_pairs import RowTest
from ifcs.motif.matching import RankTest
from ifcs.system.machine import IS_IN_BROWSER, spare_bytes

MOST_EDGES = 400_000
FREE_CELLS = 300_000  # a step of this size is over before anyone notices
CELLS_OF_PROCESS = 30_000_000  # about as long as loading the compiled kernels from disk
CELLS_OF_EDGE = 15  # what filtering costs for each edge of the graph
BYTES_OF_CELL = 16

Table = dict[str, IntArray]  # a column of vertices for each role placed so far


class TooLong(Exception):
    pass


@dataclass
class Allowance:
    """The work, in table cells, that one process may spend searching in numpy before it loads the kernels."""

    cells: float = CELLS_OF_PROCESS

    def admits(self, graph: Graph) -> bool:
        return max(graph.edge_count, graph.vertex_count) <= MOST_EDGES and self._pays(CELLS_OF_EDGE * graph.edge_count)

    def spend(self, cells: int) -> None:
        if not self._pays(cells):
            raise TooLong

    def _pays(self, cells: int) -> bool:
        if cells <= FREE_CELLS:
            return True
        self.cells -= cells
        return self.cells >= 0 and cells * BYTES_OF_CELL <= spare_bytes()


PROCESS_ALLOWANCE = Allowance(inf if IS_IN_BROWSER else CELLS_OF_PROCESS)


def by_listing(space: Space, min_level: int, control: Control, allowance: Allowance) -> Verified:
    """Find members, levels and communities from a table of all instances. Raise `TooLong` if the allowance ends."""
    motif, size = space.motif, space.size(space.motif.target_type)
    listed = instances(space, control, allowance)
    table = {role: listed[role] for role in (motif.target, *motif.peers)}
    while True:
        levels = np.bincount(table[motif.target], minlength=size)
        is_member = levels >= min_level
        if is_member.all() or (kept := np.logical_and.reduce([is_member[each] for each in table.values()])).all():
            break
        control.checkpoint()
        allowance.spend(len(kept))
        table = _rows(table, kept)
    labels = np.arange(size, dtype=np.int32)
    for peer in motif.peers:
        labels = _united(labels, table[motif.target], table[peer])
    control.stats.instances_listed += len(listed[motif.target])
    control.stats.route = Route.PLAIN
    return Verified.of(space, Counted(levels, labels))


def instances_through(space: Space, control: Control, allowance: Allowance) -> dict[int, int]:
    """Do what `subsets.instances_through` does, from the table of instances."""
    types, table = space.motif.types, instances(space, control, allowance)
    used = [space.vertices[types[role]][table[role]] for role in table if types[role] != space.motif.target_type]
    vertices, counts = np.unique(np.concatenate([np.empty(0, np.int64), *used]), return_counts=True)
    return dict(zip(vertices.tolist(), counts.tolist(), strict=True))


def instances(space: Space, control: Control, allowance: Allowance) -> Table:
    motif = space.motif
    table: Table = {motif.target: space.targets.astype(np.int32)}
    for role in placing_order(space, motif.target)[1:]:
        control.checkpoint()
        earlier = [other for other in table if other in motif.links[role]]
        pivot = min(earlier, key=lambda other: space.between(other, role).row_sizes[table[other]].sum())
        table = _extended(table, pivot, space.between(pivot, role), role, allowance)
        fits = space.allowed[role][table[role]]
        for other in table:
            if other != role and motif.types[other] == motif.types[role]:
                fits &= table[other] != table[role]
        table = _rows(table, fits)
        for check in _checks(space, role, set(table), pivot, allowance):
            table = _rows(table, check(table))
    return table


def _extended(table: Table, pivot: str, matrix: Sparse, role: str, allowance: Allowance) -> Table:
    """Add a column for `role`, repeating each row once for every neighbour of its `pivot` vertex."""
    sizes = matrix.row_sizes[table[pivot]]
    allowance.spend(int(sizes.sum()) * (len(table) + 1))
    places = places_in_runs(matrix.offsets[table[pivot]], sizes, np.int32)
    return {other: np.repeat(column, sizes) for other, column in table.items()} | {role: matrix.columns[places]}


def _checks(
    space: Space, role: str, placed: set[str], pivot: str, allowance: Allowance
) -> list[Callable[[Table], Mask]]:
    """Return a row filter for each edge, forbidden edge and comparison that placing `role` makes checkable."""
    motif, types = space.motif, space.motif.types

    def joined(one: str, matrix: Sparse, other: str, is_wanted: bool) -> Callable[[Table], Mask]:
        return lambda table: _has_entries(matrix, table[one], table[other], allowance) == is_wanted

    def compared(test: RankTest) -> Callable[[Table], Mask]:
        return lambda table: test.holds_for_each(table[test.role], table[test.other_role])

    def is_due(*ends: str) -> bool:
        return role in ends and placed.issuperset(ends)

    others = [other for other in motif.links[role] if other in placed and other != pivot]
    checks = [joined(other, space.between(other, role), role, True) for other in others]
    for edge in motif.forbidden:
        if is_due(edge.source, edge.target):
            matrix = space.matrix(types[edge.source], edge.link_from(edge.source), types[edge.target])
            checks.append(joined(edge.source, matrix, edge.target, False))
    if any(isinstance(test, RowTest) for test in space.tests):
        raise TooLong  # only the walk compares the rows of two edges
    return checks + [compared(test) for test in space.tests if is_due(test.role, test.other_role)]


def _has_entries(matrix: Sparse, rows: IntArray, columns: IntArray, allowance: Allowance) -> Mask:
    allowance.spend(4 * len(rows))
    present = Adjacency(matrix.offsets, matrix.columns).sources().astype(np.int64) << 32 | matrix.columns
    asked = rows.astype(np.int64) << 32 | columns
    return np.asarray(np.append(present, -1)[present.searchsorted(asked)] == asked)


def _rows(table: Table, kept: Mask) -> Table:
    return table if kept.all() else {role: column[kept] for role, column in table.items()}


def _united(labels: IntArray, ones: IntArray, others: IntArray) -> IntArray:
    """Unite the classes of `ones[i]` and `others[i]`. A label is the least vertex of its class, before and after."""
    while len(ones):
        ones, others = labels[ones], labels[others]
        differ = ones != others
        ones, others = ones[differ], others[differ]
        np.minimum.at(labels, np.maximum(ones, others), np.minimum(ones, others))
        while not np.array_equal(shortcut := labels[labels], labels):
            labels = shortcut
    return labels
