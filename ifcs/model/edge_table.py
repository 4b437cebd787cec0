"""How a graph stores its edges."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ifcs.model.adjacency import Adjacency, IntArray, Mask, starts_of_runs
from ifcs.model.column import Column

NO_RELATION = -1


@dataclass(frozen=True, eq=False)
class EdgeTable:
    """The distinct edges by source, target and relation, self-loops included. An edge's *place* is its rank there."""

    ends: Adjacency
    codes: IntArray | None  # of each edge's relation, unless the graph names none
    # Only a graph with edge attributes remembers the *rows* that were given, several of which can be one edge.
    row_places: IntArray | None = None  # the place of each row's edge, rising
    columns: Mapping[str, Column] = field(default_factory=dict)  # by row

    @classmethod
    def of(
        cls,
        numbers: IntArray,
        sources: IntArray,
        targets: IntArray,
        codes: IntArray | None,
        columns: Mapping[str, Column],
        undirected: bool,
    ) -> EdgeTable:
        """From rows in any order, whose ends `numbers` renumbers."""
        given, vertex_count = len(sources), len(numbers)
        if undirected:
            sources, targets = np.concatenate([sources, targets]), np.concatenate([targets, sources])
            codes = None if codes is None else np.concatenate([codes, codes])
        if codes is None and not columns:
            return cls(Adjacency.from_pairs(vertex_count, sources, targets, numbers), None)
        sources, targets = numbers[sources], numbers[targets]
        keys = [*([] if codes is None else [codes]), sources.astype(np.int64) * vertex_count + targets]
        rows = np.lexsort(keys)
        is_first = starts_of_runs(*(key[rows] for key in keys))
        firsts = rows[is_first]
        ends = Adjacency.from_sorted(vertex_count, sources[firsts], targets[firsts])
        codes = None if codes is None else codes[firsts].astype(np.int32)
        if not columns:
            return cls(ends, codes)
        originals = rows % max(given, 1)  # a reversed row has the values of the one that it mirrors
        return cls(ends, codes, np.cumsum(is_first) - 1, {name: each.take(originals) for name, each in columns.items()})

    @property
    def places_by_row(self) -> IntArray:
        return np.arange(len(self.ends.neighbours)) if self.row_places is None else self.row_places

    def as_rows(self) -> tuple[IntArray, IntArray, IntArray | None]:
        """The source, target and relation code of each row."""
        places = slice(None) if self.row_places is None else self.row_places
        return (
            self.ends.sources()[places],
            self.ends.neighbours[places],
            None if self.codes is None else self.codes[places],
        )

    def rows(self, tails: range) -> slice:
        """Of the edges that leave these vertices."""
        places = self.places(tails)
        return places if self.row_places is None else slice(*self.row_places.searchsorted([places.start, places.stop]))

    def with_a_row(self, tails: range, wanted_rows: Mask) -> Mask:
        """Of the edges that leave `tails`, those with at least one of the rows marked among `rows(tails)`."""
        places = self.places(tails)
        if self.row_places is None or len(wanted_rows) == places.stop - places.start:
            return wanted_rows
        found = np.zeros(places.stop - places.start, dtype=np.bool_)
        found[self.row_places[self.rows(tails)].compress(wanted_rows) - places.start] = True
        return found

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
