"""The best team in a pool. Rounds of local search find good teams, and branch and bound rules out better ones.

Branch and bound goes down from the largest size that the ties allow. The best team is proved once that has passed the
team's own size. Each round has more work than the last, so an easy question ends early.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from ifcs import engine
from ifcs.limits.limit import ScoredTeam
from ifcs.limits.size import SIZES_AHEAD
from ifcs.model.adjacency import IntArray
from ifcs.model.control import Control
from ifcs.teams.searchers.pools import Pool
from ifcs.teams.searchers.record import Record

if TYPE_CHECKING:
    from ifcs.engine import BranchAndBound

# For each round: the work of branch and bound, that of local search at one size, and its steps for each member.
ROUNDS = ((2e6, 3e6, 12), (2e7, 2e7, 30), (2e8, 1.5e8, 60))
STARTS = 400


class TeamSearch:
    """Offers its teams to `record`. With `is_any_enough`, it stops at the first."""

    def __init__(
        self, pool: Pool, record: Record, effort: float, seed: int, control: Control, is_any_enough: bool = False
    ) -> None:
        limits = record.limits
        self._pool, self._record, self._effort, self._seed = pool, record, effort, seed
        self._is_any_enough, self._attempts = is_any_enough, 0
        self._smallest = max(limits.size.fewest, len(limits.anchors), pool.hypergraph.width)
        self._open = 0  # the largest size that is not yet settled
        self._tree: BranchAndBound | None = None  # the search of that size
        if pool.hypergraph.tie_count and np.isin(limits.anchors, pool.vertices[pool.allowed]).all():
            self._search = engine.pool_search(pool.hypergraph, limits, pool.allowed, control)
            self._open = self._largest_possible()

    @property
    def is_proved(self) -> bool:
        return self._pool.is_whole and self._is_settled

    @property
    def _is_settled(self) -> bool:
        return self._open < max(self._smallest, self._best_size)

    @property
    def _best_size(self) -> int:
        return len(self._record.best or ())

    @property
    def _is_over(self) -> bool:
        return self._is_settled or (self._is_any_enough and self._record.best is not None)

    def steps(self) -> Iterator[None]:
        """Search, and yield now and then for showing progress."""
        for exact_work, local_work, steps in ROUNDS:
            if not self._is_over:
                self._branch(exact_work * self._effort)
                yield
            if not self._is_over:
                self._climb(local_work * self._effort, steps)
                yield
        if not self._is_over:
            self._branch(ROUNDS[1][0] * self._effort)  # a better team makes the bound stronger
        if self._record.best is not None and self._record.most_kept > 1:
            self._find_alternatives()

    def _largest_possible(self) -> int:
        """A team of k has k members with enough ties each, and the anchors are among them."""
        search, limits = self._search, self._search.limits
        size = min(limits.size.most, int(np.count_nonzero(search.allowed)))
        if limits.cohesion.share:
            degrees = search.degrees()
            falling, fewest = np.sort(degrees[search.allowed])[::-1], min(degrees[search.anchors], default=size)
            size = min(size, int(int(falling[0] if size else 0) / limits.cohesion.share) + 1)
            while size and limits.cohesion.ties_needed(size) > min(falling[size - 1], fewest):
                size -= 1
        return size

    def _branch(self, work: float) -> None:
        while work > 0 and not self._is_over:
            tree = self._tree = self._tree or self._search.tree(self._open)
            before = tree.work - len(self._pool.vertices)
            if not tree.is_done:
                best = self._record.best
                self._offer(tree.advance(work, best.activity if best and len(best) == self._open else 0))
            work -= tree.work - before
            if tree.is_done:
                self._open, self._tree = self._open - 1, None

    def _climb(self, work: float, steps: int) -> None:
        """Try larger sizes in strides that double while they succeed, and then look for higher levels."""
        stride, tried = 1, set[int]()
        while not self._is_over:
            next_size = max(self._smallest, self._best_size + 1)
            ahead = [next_size + stride - 1, *range(next_size, next_size + SIZES_AHEAD)]
            size = next((size for each in ahead if (size := min(each, self._open)) not in tried), None)
            if size is None or size < next_size:
                break
            tried.add(size)
            self._attempt(size, work, steps)
            stride = 2 * stride if self._best_size == size else max(stride // 2, 1)
        if self._record.best is not None and not self._is_over:
            self._attempt(self._best_size, work, steps)

    def _attempt(self, size: int, work: float, steps: int) -> None:
        """A quarter of the runs begin with the best team so far. Without anchors, the others begin with one person."""
        self._attempts += 1
        search, seed = self._search, (self._seed, self._attempts)
        random, best = np.random.default_rng(seed), self._places(self._record.best)
        seeds = search.seeds(size, STARTS, random)
        starts = [
            (random.permutation(best)[: size - 1].tolist() if len(best) and at % 4 == 0 else seed_members, None)
            for at, seed_members in enumerate(seeds)
        ]
        self._offer(search.climb(size, starts, work, steps * size, seed))

    def _find_alternatives(self) -> None:
        """Replace each member of the best team in turn, and then list the next best while that is quick."""
        record, search, (_, work, steps) = self._record, self._search, ROUNDS[1]
        best = self._places(record.best).tolist()
        starts = [(best, member) for member in best if member not in search.anchors]
        self._offer(search.climb(len(best), starts, work * self._effort, steps * len(best) // 2, (self._seed, 0)))
        work *= self._effort
        for size in range(len(best), self._smallest - 1, -1):
            tree = search.tree(size)
            while not tree.is_done and tree.work < work and size >= record.least_kept[0]:
                self._offer(tree.advance(work, record.least_kept[2] if size == record.least_kept[0] else 0))
            if (work := work - tree.work) <= 0 or size <= record.least_kept[0]:
                return

    def _places(self, candidate: ScoredTeam | None) -> IntArray:
        return self._pool.vertices.searchsorted(candidate.vertices if candidate else [])

    def _offer(self, teams: Iterable[tuple[IntArray, int]]) -> None:
        for places, total in teams:
            if (len(places), 0, total) > self._record.least_kept:
                levels, degrees = self._search.measure(places)
                self._record.offer(self._record.limits.scored(self._pool.vertices[places], levels, degrees))
