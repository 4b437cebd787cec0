"""One motif, searched in many changed copies of a graph. Trial number n of a seed is the same on any machine."""

import time
from collections.abc import Callable
from fractions import Fraction
from threading import Semaphore
from typing import NamedTuple, TypeVar

import numpy as np

from ifcs.engine.chance.rows import MovableRows
from ifcs.engine.chance.shuffling import Shuffler
from ifcs.engine.runtime.workers import THREADS, map_blocks
from ifcs.engine.scoring import distinct_scores
from ifcs.engine.space.candidates import Space
from ifcs.engine.subsets import Members
from ifcs.model.adjacency import starts_of_runs
from ifcs.model.control import Control
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif
from ifcs.system.caching import cached_property

Measure = TypeVar("Measure")

# A trial that is over this soon cannot have filled much memory. Longer ones run two at a time, however many cores wait.
SECONDS_OF_SMALL_TRIAL = 0.05


class Frontier(NamedTuple):
    """All the instances of one graph, and its lowest Gini for every minimum size."""

    instances: int
    points: list[tuple[int, Fraction]]  # of communities that no larger one is as fair as: size and Gini, both rising

    @classmethod
    def of(cls, members: Members) -> "Frontier":
        if not len(members):
            return cls(0, [])
        order = np.argsort(members.labels)
        labels = members.labels[order]
        starts = np.flatnonzero(starts_of_runs(labels))
        sizes = np.diff(starts, append=len(labels))
        scores, score_of = distinct_scores(labels, members.levels[order], starts, sizes)
        best_first = np.lexsort((-sizes, score_of))
        records = best_first[starts_of_runs(np.maximum.accumulate(sizes[best_first]))]
        return cls(sum(members.levels.tolist()), [(int(sizes[at]), scores[score_of[at]]) for at in records])


class Trials:
    def __init__(self, graph: Graph, motif: Motif, min_level: int, seed: int, control: Control) -> None:
        if any(motif.pattern.edge_pairs()):
            raise InputError("A motif that compares two edges cannot be tested on changed copies of the graph.")
        self._graph, self._motif, self._min_level, self._seed, self._control = graph, motif, min_level, seed, control
        self._rows = MovableRows.of(graph, motif)

    def real(self) -> Frontier:
        return Frontier.of(self._members(self._graph, self._control.quiet()))

    def shuffled(self, numbers: range) -> list[Frontier]:
        return self._each(numbers, self._shuffler.shuffled, Frontier.of)

    def thinned(self, numbers: range, drop: float, measure: Callable[[Members], Measure]) -> list[Measure]:
        """Drop each edge that the motif can use with probability `drop`. The rows of one pair go together."""
        rows, pair_of_row = self._rows, self._rows.pairs()[1]
        is_spared = ~rows.matching(self._motif, self._motif.edges)

        def thin(random: np.random.Generator, _: Control) -> Graph:
            return rows.where(is_spared | (random.random(len(pair_of_row)) >= drop)[pair_of_row]).as_graph()

        return self._each(numbers, thin, measure)

    @cached_property
    def _shuffler(self) -> Shuffler:
        return Shuffler(self._rows, self._control)

    def _members(self, graph: Graph, control: Control) -> Members:
        return Members.of(Space.of(graph, self._motif, control), self._min_level, control)

    def _each(
        self,
        numbers: range,
        change: Callable[[np.random.Generator, Control], Graph],
        measure: Callable[[Members], Measure],
    ) -> list[Measure]:
        done: list[int] = []

        def trial(number: int, _: object = None) -> Measure:
            control = self._control.quiet()
            with turns:
                found = measure(self._members(change(np.random.default_rng([self._seed, number]), control), control))
            done.append(number)
            return found

        try:
            started, turns = time.perf_counter(), Semaphore(2)
            first = trial(numbers[0])
            if time.perf_counter() - started < SECONDS_OF_SMALL_TRIAL:
                turns.release(THREADS)
            return [first, *map_blocks(trial, numbers[1:], self._control, lambda: (len(done), len(numbers)))]
        except MemoryError:
            raise self._control.out_of_memory() from None
