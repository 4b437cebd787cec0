"""Divide by simulated annealing, from a snake draft: first for equal means, and then for the ties."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import combinations

import numpy as np

from ifcs.dividing.exact import any_allowed, blocks_of, lowest_key, step_of
from ifcs.dividing.task import Key, Task
from ifcs.engine import seat_kernels as seating
from ifcs.model.adjacency import IntArray
from ifcs.model.control import Control

Weights = tuple[float, float, float, float, float]  # of broken limits, the lonely, pairs, excess Gini, and Gini

STAGES = 40  # of a cooling, after each of which it may be stopped
MOVES_INTERPRETED, MOST_INTERPRETED = 4_000, 60  # often enough for a class, which then needs no compiler
MOVES_FOR_EACH = 8_000
WORK = 5e7  # in steps of the kernel's inner loops. It grows with the root of the headcount
MOST_COOLINGS = 8


class Annealer:
    def __init__(self, task: Task, seed: int, control: Control) -> None:
        self._task, self._control, self._rng = task, control, np.random.default_rng(seed)
        self._people, self._lowest = _people_of(task), lowest_key(task)
        self.best = task.snake_draft()
        self._key = self._key_of(self.best)
        known = [each for each in task.amounts if each is not None]
        amounts = self._people.amounts[self._people.has_amount == 1]
        # The weights of the Gini are in units of about what a swap of two people at random does to it.
        self._coarse = float(amounts.std() / (amounts.sum() or 1)) or 1.0
        least_change = float(step_of(known) / (sum(known) or 1)) / self._coarse or 1.0
        self._frozen = max(min(20 / least_change, 2 * len(task.amounts) ** 2), 50)
        work = 60 + 2 * task.team_count + 4 * len(self._people.others) / len(task.amounts)
        most_moves = WORK * min(len(task.amounts), 300) ** 0.5 / work
        self._moves = int(min(MOVES_FOR_EACH * len(task.amounts), most_moves))
        self._coolings = int(np.clip(most_moves / self._moves, 1, MOST_COOLINGS))

    @property
    def is_allowed(self) -> bool:
        return self._key is not None

    @property
    def is_proved(self) -> bool:
        return self._key == self._lowest

    def run(self) -> bool:
        """Give false if the limits are shown to clash."""
        self._cool((50, 0, 0, 0, 20), (1000, 0, 0, 0, 300), depth=1, is_interpreted=True)
        equalising = (3, 0, 0, 0, 20), (10 * self._frozen, 0, 0, 0, self._frozen)
        self._cool(*equalising, depth=1)
        if not self.is_allowed:
            if isinstance(found := any_allowed(self._task, self._control), bool):
                return found
            self.best, self._key = found, self._task.key_of(found)
        self._cool(*equalising, depth=1, times=self._coolings - 1)
        if self._task.pairs is not None:
            lonely, pair = (1, -1) if self._task.ties == "most" else (0, 1)
            hot, cold = (3, 2 * lonely, 1.5 * pair, 1, 0.1), (300, 50 * lonely, 7 * pair, 100, 1)
            self._cool(hot, cold, depth=3, times=self._coolings)
            # Last comes the lower Gini. It may have to pass through worse ties, and then it may not.
            hot, cold = (15, 6 * lonely, 2 * pair, 1, 5), (500, 50 * lonely, 14 * pair, 50, 50)
            self._cool(hot, cold, times=self._coolings // (1 + 3 * lonely))
            firm = (1e12, 1e9 * lonely, 1e6 * pair, 1e9)
            self._cool((*firm, 5), (*firm, self._frozen))
        return True

    def _cool(self, hot: Weights, cold: Weights, depth: int = 4, times: int = 1, is_interpreted: bool = False) -> None:
        """Cool from the best so far, unless the first `depth` parts of its key are the lowest that can be."""

        def is_done() -> bool:
            return self._key is not None and self._key[:depth] == self._lowest[:depth]

        for _ in range(times):
            if not (is_done() or (is_interpreted and len(self.best) > MOST_INTERPRETED)):
                self._cool_once(hot, cold, is_done, is_interpreted)

    def _cool_once(self, hot: Weights, cold: Weights, is_done: Callable[[], bool], is_interpreted: bool) -> None:
        """A weight is an inverse temperature, and rises geometrically."""
        division, task = self.best, self._task
        moves = (MOVES_INTERPRETED if is_interpreted else self._moves) // STAGES
        swap = seating.anneal.function if is_interpreted else partial(seating.anneal.under, self._control)
        limit = float(self._key[0] if self._key else task.max_gini) if hot[2] else 0.0
        best, best_division = np.full(5, np.inf), division.copy()
        log = np.empty((task.sizes[0], 4), dtype=np.int64)
        for stage in range(STAGES):
            self._control.checkpoint()
            share = stage / (STAGES - 1)
            weights = np.sign(hot) * np.abs(hot) ** (1 - share) * np.abs(cold) ** share
            weights[seating.EXCESS :] /= self._coarse
            draws = self._rng.random((moves, 5))
            draws[:, 4] = -np.log1p(-draws[:, 4])
            # Anew, so that rounding cannot add up.
            now, before = _seating_of(task, self._people, division, self._rng), best.copy()
            swap(self._people, now, weights, limit, draws, log, best, best_division)
            division = now.team
            # Exact figures are slow, so they are worked out only where the search may end.
            may_end = best[1] <= float(self._lowest[0]) + 1e-9 or stage == STAGES - 1
            if may_end and not best[0] and (stage == STAGES - 1 or (best != before).any()):
                key = self._key_of(best_division)
                if key is not None and (self._key is None or key < self._key):
                    self.best, self._key = best_division.copy(), key
                if is_done():
                    return

    def _key_of(self, division: IntArray) -> Key | None:
        return self._task.key_of(division) if self._task.is_allowed(division) else None


def _people_of(task: Task) -> seating.People:
    size, blocks = len(task.amounts), blocks_of(task)
    quotas = [rule for rule in task.rules if rule.kind == "quota"]
    apart = [np.flatnonzero(rule.people).tolist() for rule in task.rules if rule.kind == "apart"]
    by_kind = {
        seating.TIE: [] if task.pairs is None else task.pairs,
        seating.APART: [pair for each in apart for pair in combinations(each, 2)],
        seating.TOGETHER: [pair for each in blocks for pair in combinations(each, 2)],
    }
    pairs = [np.array(each, dtype=np.int64).reshape(-1, 2) for each in by_kind.values()]
    ones, others = np.concatenate([*pairs, *(each[:, ::-1] for each in pairs)]).T
    kinds, order = np.tile(np.repeat(list(by_kind), [*map(len, pairs)]), 2), np.argsort(ones, kind="stable")
    members, lengths = np.concatenate(blocks), [*map(len, blocks)]
    ends = np.repeat(np.cumsum(lengths), lengths)[np.argsort(members)]
    highest = max(filter(None, task.amounts), default=1)
    return seating.People(
        np.array([float(Fraction(each or 0) / highest) for each in task.amounts]),
        np.array([each is not None for each in task.amounts], dtype=np.int64),
        np.array([np.ones(size), *(rule.people for rule in quotas)], dtype=np.int64).T.copy(),
        np.array([task.sizes[-1], *(rule.least for rule in quotas)]),
        np.array([task.sizes[0], *(rule.most for rule in quotas)]),
        np.searchsorted(ones[order], np.arange(size + 1)),
        others[order],
        kinds[order],
        np.bincount(ones[kinds == seating.TIE], minlength=size).clip(0, 1),
        ends - np.repeat(lengths, lengths)[np.argsort(members)],
        ends,
        members,
    )


def _seating_of(task: Task, people: seating.People, division: IntArray, rng: np.random.Generator) -> seating.Seats:
    teams, size, order = task.team_count, len(division), np.argsort(division + rng.random(len(division)))
    seat = np.empty(size, dtype=np.int64)
    seat[order] = np.arange(size) - np.searchsorted(division[order], division[order])
    seats = np.full((teams, task.sizes[0]), seating.EMPTY)
    seats[division, seat] = np.arange(size)
    sums, counts = (np.bincount(division, each, teams) for each in (people.amounts, people.has_amount))
    means, tallies = sums / np.maximum(counts, 1), np.zeros((teams, len(people.least)), dtype=np.int64)
    np.add.at(tallies, division, people.features)
    ones = np.repeat(np.arange(size), np.diff(people.offsets))
    is_shared = division[ones] == division[people.others]
    inside = np.bincount(ones[is_shared & (people.kinds == seating.TIE)], minlength=size)
    broken = np.maximum(people.least - tallies, tallies - people.most).clip(0).sum()
    broken += np.sum(people.kinds == np.where(is_shared, seating.APART, seating.TOGETHER)) // 2
    spread = np.sort(means) @ (2 * np.arange(teams) + 1 - teams)
    scores = np.array([broken, people.has_ties @ (inside == 0), inside.sum() // 2, spread, means.sum()])
    return seating.Seats(seats, division.copy(), seat, inside, sums, counts, means, tallies, scores)
