"""Shuffle edges so that each vertex keeps its number of neighbours for every relation, direction and type.

What moves is a tied *pair* of vertices, with all the rows between them. It swaps only within its *class*: the pairs
that have the same types, and are tied by the same relations in the same directions. So a pair that is tied both ways
stays so, even where each way has a relation of its own, as `wrote` and `written_by` do.
"""

from dataclasses import replace

import numpy as np

from ifcs.engine.chance import swap_kernels
from ifcs.engine.chance.rows import MovableRows
from ifcs.engine.chance.swap_kernels import HEAD, NEXT, NO_SLOT, TAIL, TAIL_STUB
from ifcs.model.adjacency import IntArray, starts_of_runs
from ifcs.model.control import Control
from ifcs.model.graph import Graph

SWAPS_OF_PAIR = 10
FEWEST_SWAPS = 10_000  # a small graph is often dense, and then most swaps are refused
SWAPS_BETWEEN_CHECKPOINTS = 1 << 15
BYTES_OF_ROW = 100  # at the peak of sorting the pairs into classes


class Shuffler:
    """Makes any number of shuffles of some rows, on any number of threads."""

    def __init__(self, rows: MovableRows, control: Control) -> None:
        control.require_memory(BYTES_OF_ROW * len(rows.sources))
        self._rows = rows
        ends, pair_of_row = rows.pairs()
        stub_of_row = 2 * pair_of_row + (rows.sources > rows.targets)  # the stubs of pair p are 2p and 2p + 1
        control.checkpoint()
        kinds = _kinds_of_stubs(rows, ends, stub_of_row).reshape(-1, 2)
        is_turned, is_loop = kinds[:, TAIL] > kinds[:, HEAD], ends[:, TAIL] == ends[:, HEAD]
        kinds.sort(axis=1)
        order = np.lexsort(kinds.T).astype(np.int32)
        order = order[~is_loop[order]]
        starts = np.flatnonzero(starts_of_runs(*kinds[order].T))
        self._classes = np.append(starts, len(order)), np.equal(*kinds[order[starts]].T)
        tail_stubs = 2 * order + is_turned[order]
        self._stubs, self._owners = np.stack([tail_stubs, tail_stubs ^ 1], axis=1), ends.ravel()
        self._stub_of_row = stub_of_row
        # An undirected row has one set of values for both its ends, so its pair's rows stay in their slot.
        self._stays_in_slot = np.isin(pair_of_row, pair_of_row[rows.is_undirected], kind="table")

    def shuffled(self, random: np.random.Generator, control: Control) -> Graph:
        """A directed row keeps its source and its values, and gets another target."""
        stubs, owners, of_row = self._swapped(random, control), self._owners, self._stub_of_row
        partners = owners.copy()  # which leaves a loop as it is
        partners[stubs] = owners[stubs[:, ::-1]]
        sources, targets = self._rows.sources, partners[of_row]
        if self._stays_in_slot.any():
            successors = owners.copy()
            successors[self._stubs] = owners[stubs]
            sources = np.where(self._stays_in_slot, successors[of_row], sources)
            targets = np.where(self._stays_in_slot, successors[of_row ^ 1], targets)
        return replace(self._rows, sources=sources, targets=targets).as_graph()

    def _swapped(self, random: np.random.Generator, control: Control) -> IntArray:
        """Give the two stubs that each slot ends with."""
        count = len(self._stubs)
        slots, buckets = np.empty((count, NEXT + 1), np.int32), np.full(2 << count.bit_length(), NO_SLOT, np.int32)
        slots[:, :TAIL_STUB], slots[:, TAIL_STUB:NEXT] = self._owners[self._stubs], self._stubs
        swap_kernels.link_all(slots, buckets)
        swaps = max(SWAPS_OF_PAIR * count, FEWEST_SWAPS) if count else 0
        for step in range(0, swaps, SWAPS_BETWEEN_CHECKPOINTS):
            control.advance(step, swaps)
            draws = random.random(min(SWAPS_BETWEEN_CHECKPOINTS, swaps - step))
            swap_kernels.swap.under(control, slots, buckets, *self._classes, step, draws)
        return slots[:, TAIL_STUB:NEXT].copy()


def shuffled_graph(graph: Graph, seed: int, control: Control) -> Graph:
    return Shuffler(MovableRows.every(graph), control).shuffled(np.random.default_rng(seed), control)


def _kinds_of_stubs(rows: MovableRows, ends: IntArray, stub_of_row: IntArray) -> IntArray:
    """Number each stub by its vertex's type, and then by the set of relations that leave it, directed or not."""
    labels = rows.is_undirected + (0 if rows.codes is None else 2 * (rows.codes.astype(np.int64) + 1))
    keys = stub_of_row.astype(np.int64) << 32 | labels
    keys = np.concatenate([keys, keys[rows.is_undirected] ^ 1 << 32])
    keys.sort()
    keys = keys[starts_of_runs(keys)]
    # A sum of random numbers stands for a set, since a graph may have more relations than a word has bits.
    weights = np.random.default_rng(0).integers(1 << 63, size=2 * len(rows.graph.relations) + 2)
    sets = np.zeros(ends.size, np.int64)
    np.add.at(sets, keys >> 32, weights[keys.astype(np.int32)])
    distinct = np.unique(sets)
    types = np.cumsum(list(rows.graph.types.values())).searchsorted(ends.ravel(), side="right")
    return types * len(distinct) + distinct.searchsorted(sets)
