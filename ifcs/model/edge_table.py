"""How a graph stores its edges."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ifcs.model.adjacency import Adjacency, IntArray, Mask, starts_of_runs
from ifcs.model.column import Column

NO_RELATION = -1


class GivenRows(NamedTuple):
    """Rows as they were given: an undirected one appears once. Rows that nothing tells apart share an entry."""

    stored: IntArray  # its place among the table's rows, which is where its values are
    sources: IntArray
    targets: IntArray
    counts: IntArray
    is_undirected: Mask


@dataclass(frozen=True, eq=False)
class EdgeTable:
    """The distinct edges by source, target and relation, self-loops included. An edge's *place* is its rank there.

    With edge attributes, the table has a *row* for each row that was given, and several can be one edge. Without, it
    has one for each edge. An undirected row is stored both ways round.
    """

    ends: Adjacency
    codes: IntArray | None  # of each edge's relation, unless the graph names none
    # For each of the table's rows, how many directed and how many undirected rows it stands for. One number serves all.
    directed: IntArray | int = 1
    undirected: IntArray | int = 0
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
        undirected: bool | Mask,
    ) -> EdgeTable:
        """Build from rows in any order, whose ends `numbers` renumbers. `undirected` is of all rows, or of each."""
        given, vertex_count = len(sources), len(numbers)
        has_none, has_only = not np.any(undirected), bool(np.all(undirected))
        mirrored = np.zeros(0, dtype=np.bool_) if has_none else (sources != targets) & undirected
        if not has_none:
            tails, heads = sources[mirrored], targets[mirrored]
            sources, targets = np.concatenate([sources, heads]), np.concatenate([targets, tails])
            codes = None if codes is None else np.concatenate([codes, codes[mirrored]])
        if codes is None and not columns and (has_none or has_only):
            ends, repeats = Adjacency.with_repeats(vertex_count, sources, targets, numbers)
            counts = _one_and_repeats(len(ends.neighbours), repeats)
            return cls(ends, None, counts, 0) if has_none else cls(ends, None, 0, counts)
        pairs = numbers[sources].astype(np.int64) << 32 | numbers[targets]
        keys = [pairs] if codes is None else [codes, pairs]
        rows = np.lexsort(keys)
        is_first = starts_of_runs(*(key[rows] for key in keys))
        firsts = rows[is_first]
        ends = Adjacency.from_keys(vertex_count, pairs[firsts])
        codes = None if codes is None else codes[firsts].astype(np.int32)
        # A reversed row has the values of the one that it mirrors.
        originals = rows if has_none else np.concatenate([np.arange(given), np.flatnonzero(mirrored)])[rows]
        is_undirected, places = np.broadcast_to(undirected, given)[originals], np.cumsum(is_first) - 1
        one_way, both_ways = (
            _narrowed(kind.view(np.int8) if columns else np.bincount(places[kind], minlength=len(firsts)))
            for kind in (~is_undirected, is_undirected)
        )
        taken = {name: each.take(originals) for name, each in columns.items()}
        return cls(ends, codes, one_way, both_ways, places if columns else None, taken)

    def given_rows(self, tails: range) -> GivenRows:
        """The rows that leave these vertices. An undirected one leaves the lower of its two numbers."""
        rows, places = self.rows(tails), self.places(tails)
        degrees = np.diff(self.ends.offsets[tails.start : tails.stop + 1])
        sources = np.repeat(np.arange(tails.start, tails.stop), degrees)
        targets, stored = self.ends.neighbours[places], np.arange(rows.start, rows.stop)
        if self.row_places is not None and len(stored) > len(targets):
            own_places = self.row_places[rows] - places.start
            sources, targets = sources[own_places], targets[own_places]
        if isinstance(self.directed, int) and self.directed and not np.any(self.undirected):
            same = np.full(len(stored), self.directed)
            return GivenRows(stored, sources, targets, same, np.zeros(len(stored), dtype=np.bool_))
        kinds = []
        for is_undirected, counts in ((False, self.directed), (True, self.undirected)):
            counts = np.broadcast_to(counts if isinstance(counts, int) else counts[rows], len(stored))
            kept = np.flatnonzero((counts > 0) & (sources <= targets) if is_undirected else counts)
            kinds.append((stored[kept], sources[kept], targets[kept], counts[kept], np.full(len(kept), is_undirected)))
        return GivenRows(*map(np.concatenate, zip(*kinds, strict=True)))

    def each_given_row(self) -> tuple[GivenRows, IntArray | None]:
        """All the rows that were given, an entry for each, and their relation codes."""
        found = self.given_rows(range(self.ends.vertex_count))
        entries = np.repeat(np.arange(len(found.counts)), found.counts)
        rows = GivenRows._make(each[entries] for each in found._replace(counts=np.ones_like(found.counts)))
        return rows, self.codes_of(rows.stored)

    def codes_of(self, stored: IntArray) -> IntArray | None:
        """The relation code of some of the table's rows."""
        if self.codes is None:
            return None
        return self.codes[stored if self.row_places is None else self.row_places[stored]]

    @property
    def places_by_row(self) -> IntArray:
        return np.arange(len(self.ends.neighbours)) if self.row_places is None else self.row_places

    def as_rows(self) -> tuple[IntArray, IntArray, IntArray | None]:
        """The source, target and relation code of each row."""
        places = slice(None) if self.row_places is None else self.row_places
        codes = None if self.codes is None else self.codes[places]
        return self.ends.sources()[places], self.ends.neighbours[places], codes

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


def _one_and_repeats(size: int, repeats: IntArray) -> IntArray | int:
    """Count the rows of each edge, in as few bytes as will do, since a graph can have hundreds of millions."""
    if not len(repeats):
        return 1
    places, times = np.unique(repeats, return_counts=True)
    counts: IntArray = np.ones(size, dtype=np.min_scalar_type(-2 - int(times.max())))
    counts[places] = 1 + times
    return counts


def _narrowed(counts: IntArray) -> IntArray | int:
    most = int(counts.max(initial=0))
    return most if counts.min(initial=most) == most else counts.astype(np.min_scalar_type(-1 - most))
