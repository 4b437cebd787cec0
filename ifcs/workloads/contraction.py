"""Add up a join of weighted tables by some of its variables, without listing it.

This is variable elimination (Dechter, "Bucket elimination", 1999). A variable that hangs off the rest by one other is
summed out first, in time linear in its tables. What is left is joined a block at a time, and each variable is summed
out as soon as nothing needs it, so memory stays bounded however many rows the join has.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ifcs.model.adjacency import IntArray, Mask, places_in_runs, starts_of_runs
from ifcs.model.control import Control

ROWS_OF_BLOCK = 1 << 19

Weights = NDArray[Any]  # (channels, rows), of int64 or of Python integers. One channel stands for any number


@dataclass(frozen=True, eq=False)
class Factor:
    """A table of values for some variables, each row with a weight. A variable's values are below its size."""

    columns: Mapping[str, IntArray]
    weights: Weights
    sizes: Mapping[str, int]
    is_lookup: bool = False  # its first variable is the row's own number, so joining it only gathers
    _indexes: dict[tuple[str, ...], tuple[Factor, IntArray]] = field(default_factory=dict)

    def __len__(self) -> int:
        return int(self.weights.shape[1])

    def where(self, kept: Mask) -> Factor:
        return self if kept.all() else self.taken(np.flatnonzero(kept))

    def taken(self, rows: IntArray) -> Factor:
        return Factor({name: each[rows] for name, each in self.columns.items()}, self.weights.take(rows, 1), self.sizes)

    def renamed(self, names: Mapping[str, str]) -> Factor:
        columns = {names.get(name, name): each for name, each in self.columns.items()}
        is_same = list(columns) == list(self.columns)
        return self if is_same else Factor(columns, self.weights, self.sizes, self.is_lookup)

    def summed(self, variables: Sequence[str]) -> Factor:
        """One row for each combination of `variables` whose weight is not zero, in rising order."""
        keys, span = self._keys(variables)
        if span <= 2 * len(self):
            sums, firsts = self._sums_by(keys, span), np.zeros(span, dtype=np.int64)
            firsts[keys] = np.arange(len(keys))
        else:
            order = np.arange(len(keys)) if (keys[1:] >= keys[:-1]).all() else _rising_order(keys, span)
            starts = np.flatnonzero(starts_of_runs(keys[order]))
            sums, firsts = self.weights.take(order, 1), order[starts]
            sums = np.add.reduceat(sums, starts, axis=1) if len(starts) < len(keys) else sums
        kept = np.flatnonzero(sums.any(axis=0))
        rows = firsts[kept]
        return Factor({name: self.columns[name][rows] for name in variables}, sums.take(kept, 1), self.sizes)

    def as_lookup(self, variable: str) -> Factor:
        """Sum every other variable out."""
        size = self.sizes[variable]
        return Factor({variable: np.arange(size)}, self._sums_by(self.columns[variable], size), self.sizes, True)

    def joined(self, other: Factor) -> Iterator[Factor]:
        """Join on the one or two variables that both have, a block of rows at a time."""
        shared = tuple(name for name in other.columns if name in self.columns)
        if other.is_lookup:
            yield self._beside(None, other, self.columns[shared[0]])
            return
        index, starts, counts = other.runs_for(self, shared)
        for block in blocks_of(counts):
            rows = np.repeat(np.arange(block.start, block.stop), counts[block])
            yield self._beside(rows, index, places_in_runs(starts[block], counts[block]))

    def runs_for(self, asking: Factor, shared: tuple[str, ...]) -> tuple[Factor, IntArray, IntArray]:
        """Give this table in order, and where and how long the run is that each row of `asking` joins."""
        if shared not in self._indexes:
            index = self.summed([*shared, *(name for name in self.columns if name not in shared)])
            keys, span = index._keys(shared)
            self._indexes[shared] = index, keys.searchsorted(np.arange(span + 1)) if len(shared) == 1 else keys
        (index, keys), wanted = self._indexes[shared], asking._keys(shared)[0]
        if len(shared) == 1:
            return index, keys[wanted], keys[wanted + 1] - keys[wanted]
        starts = keys.searchsorted(wanted)
        if len(index.columns) > len(shared) or not len(keys):
            return index, starts, keys.searchsorted(wanted, side="right") - starts
        return index, starts, (keys.take(starts, mode="clip") == wanted).astype(np.int64)

    def _beside(self, rows: IntArray | None, other: Factor, other_rows: IntArray) -> Factor:
        own = self if rows is None else self.taken(rows)
        more = {name: each[other_rows] for name, each in other.columns.items() if name not in self.columns}
        table = Factor({**own.columns, **more}, own.weights * other.weights.take(other_rows, 1), self.sizes)
        return table.where(table.weights[0] != 0)

    def _keys(self, variables: Sequence[str]) -> tuple[IntArray, int]:
        """One number for each row that sorts as its `variables` do, and a bound on those numbers."""
        keys, span = self.columns[variables[0]], self.sizes[variables[0]]
        for name in variables[1:]:
            if span * self.sizes[name] >= 1 << 63:
                keys, span = np.unique(keys, return_inverse=True)[1], len(keys)
            keys, span = keys.astype(np.int64) * self.sizes[name] + self.columns[name], span * self.sizes[name]
        return keys, span

    def _sums_by(self, keys: IntArray, span: int) -> Weights:
        sums = np.zeros((len(self.weights), span), dtype=self.weights.dtype)
        for total, weights in zip(sums, self.weights, strict=True):
            np.add.at(total, keys, weights)
        return sums


class Check(NamedTuple):
    """A test between two variables, which no table holds."""

    one: str
    other: str
    holds: Callable[[IntArray, IntArray], Mask]


class Join:
    """Connected tables, to be added up by the variables that are `wanted`. The first of those must be in `vertices`.

    Two tables share only `vertices`, of which each has one or two. Any other variable is in one table.
    """

    def __init__(
        self, tables: Iterable[Factor], checks: Sequence[Check], vertices: Collection[str], wanted: Sequence[str]
    ) -> None:
        self._checks, self._wanted = checks, wanted
        kept = {*wanted, *(name for check in checks for name in (check.one, check.other))}
        waiting = _without_leaves(list(tables), set(vertices), kept)
        first = max((each for each in waiting if wanted[0] in each.columns), key=lambda each: not each.is_lookup)
        waiting.remove(first)
        self._steps, placed = [first], set(first.columns)
        while waiting:
            beside = (each for each in waiting if each.columns.keys() & placed)
            step = min(beside, key=lambda each: (len(each.columns.keys() - placed) * (not each.is_lookup), len(each)))
            waiting.remove(step)
            self._steps.append(step)
            placed |= step.columns.keys()

    def work(self) -> NDArray[np.float64]:
        """For each value of the first wanted variable, about how many rows joining adds."""
        first, who = self._steps[0], self._wanted[0]
        ahead: dict[str, Any] = {}
        for at, step in reversed(list(enumerate(self._steps))):
            earlier = {name for each in self._steps[:at] for name in each.columns} or {who}
            start, *others = sorted(step.columns, key=lambda name: name not in earlier)
            if (at and step.is_lookup) or (others and others[0] in earlier) or (not at and not ahead):
                continue
            walks = np.ones(len(step))
            for name in ahead.keys() & others:
                walks *= ahead[name][step.columns[name]]
            ahead[start] = ahead.get(start, 1) * np.bincount(step.columns[start], walks, first.sizes[start])
        return np.asarray(ahead.get(who, np.zeros(first.sizes[who])), dtype=np.float64)

    def sums(self, block: slice, control: Control) -> Iterator[Factor]:
        """Pieces that add up to the sums for a range of the first wanted variable."""
        first, who = self._steps[0], self._wanted[0]
        if block.stop - block.start < first.sizes[who]:
            first = first.where((first.columns[who] >= block.start) & (first.columns[who] < block.stop))
        return self._from(first, 1, list(self._checks), control)

    def _from(self, table: Factor, done: int, checks: list[Check], control: Control) -> Iterator[Factor]:
        control.checkpoint()
        waiting, steps = [], self._steps[done:]
        for check in checks:
            if check.one in table.columns and check.other in table.columns:
                table = table.where(check.holds(table.columns[check.one], table.columns[check.other]))
            else:
                waiting.append(check)
        if not steps:
            yield table.summed(self._wanted)
            return
        needed = {*self._wanted, *(name for each in steps for name in each.columns)}
        needed.update(name for check in waiting for name in (check.one, check.other))
        if not needed.issuperset(table.columns):
            still = [name for name in table.columns if name in needed]
            # Adding up takes a sort, which pays only before rows are multiplied again.
            will_grow = any(not each.is_lookup and not each.columns.keys() <= table.columns.keys() for each in steps)
            narrow = Factor({name: table.columns[name] for name in still}, table.weights, table.sizes)
            table = narrow.summed(still) if will_grow else narrow
        for piece in table.joined(steps[0]) if len(table) else ():
            yield from self._from(piece, done + 1, waiting, control)


def blocks_of(work: NDArray[Any]) -> list[slice]:
    """Cut rows into runs that each make about one block."""
    cuts = np.flatnonzero(np.diff(np.cumsum(work) // ROWS_OF_BLOCK)) + 1
    return [slice(start, stop) for start, stop in pairwise([0, *cuts.tolist(), len(work)])]


def stacked(tables: Sequence[Factor]) -> Factor:
    if len(tables) == 1:
        return tables[0]
    columns = {name: np.concatenate([each.columns[name] for each in tables]) for name in tables[0].columns}
    return Factor(columns, np.concatenate([each.weights for each in tables], axis=1), tables[0].sizes)


def _rising_order(keys: IntArray, span: int) -> IntArray:
    """Sorting is several times quicker than finding the order, so each key carries its row where that fits."""
    bits = len(keys).bit_length()
    if span << bits >= 1 << 63:
        return np.argsort(keys)
    return np.sort(keys.astype(np.int64) << bits | np.arange(len(keys))) & ((1 << bits) - 1)


def _without_leaves(tables: list[Factor], vertices: set[str], kept: set[str]) -> list[Factor]:
    """Sum out each vertex whose tables, lookups apart, all lead to one other vertex."""
    for vertex in sorted(vertices - kept):
        own = sorted((each for each in tables if vertex in each.columns), key=lambda each: each.is_lookup)
        ends = {frozenset(each.columns.keys() & vertices) for each in own if not each.is_lookup}
        if len(ends) == 1 and len(next(iter(ends))) == 2:
            table = own[0]
            for other in own[1:]:
                table = stacked(list(table.joined(other)))
            [neighbour] = ends.pop() - {vertex}
            more = [name for name in table.columns if name not in vertices]
            folded = table.summed([neighbour, *more]) if more else table.as_lookup(neighbour)
            return _without_leaves([*(each for each in tables if each not in own), folded], vertices - {vertex}, kept)
    return tables
