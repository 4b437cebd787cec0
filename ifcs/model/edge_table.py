"""How a graph stores its edges."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ifcs.model.adjacency import Adjacency, IntArray, Mask, starts_of_runs

NO_RELATION = -1


@dataclass(frozen=True, eq=False)
class EdgeTable:
    """The distinct edges by source, target and relation, self-loops included. An edge's *place* is its rank there."""

    ends: Adjacency
    codes: IntArray | None  # of each edge's relation, unless the graph names none

    @classmethod
    def of(
        cls, numbers: IntArray, sources: IntArray, targets: IntArray, codes: IntArray | None, undirected: bool
    ) -> EdgeTable:
        """From rows in any order, whose ends `numbers` renumbers."""
        if undirected:
            sources, targets = np.concatenate([sources, targets]), np.concatenate([targets, sources])
            codes = None if codes is None else np.concatenate([codes, codes])
        if codes is None:
            return cls(Adjacency.from_pairs(len(numbers), sources, targets, numbers), None)
        vertex_count, sources, targets = len(numbers), numbers[sources], numbers[targets]
        order = np.lexsort((codes, sources.astype(np.int64) * vertex_count + targets))
        order = order[starts_of_runs(sources[order], targets[order], codes[order])]
        return cls(Adjacency.from_sorted(vertex_count, sources[order], targets[order]), codes[order].astype(np.int32))

    def places(self, tails: range) -> slice:
        """Of the edges that leave these vertices."""
        return slice(int(self.ends.offsets[tails.start]), int(self.ends.offsets[tails.stop]))

    def relation_codes(self, tails: range) -> IntArray:
        places = self.places(tails)
        return np.full(places.stop - places.start, NO_RELATION) if self.codes is None else self.codes[places]

    def block(self, tails: range, heads: range, wanted: Mask | None = None) -> Adjacency:
        """The distinct pairs from `tails` to other vertices in `heads`, each numbered from its start.

        `wanted` picks among the edges that leave `tails`.
        """
        places = self.places(tails)
        offsets = self.ends.offsets[tails.start : tails.stop + 1] - places.start
        columns = self.ends.neighbours[places] - np.int32(heads.start)
        kept = columns.view(np.uint32) < len(heads)  # a negative column wraps round to a large one
        if wanted is not None:
            kept &= wanted
        block = Adjacency(offsets, columns).where(kept)
        if tails == heads:
            block = block.where(block.sources() != block.neighbours)
        return block if self.codes is None else block.without_repeats()
