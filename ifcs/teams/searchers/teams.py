"""The best team in a pool. Rounds of local search find good teams, and branch and bound rules out better ones.

Branch and bound goes down from the largest size that the ties allow. The best team is proved once that has passed the
team's own size. Each round has more work than the last, so an easy question ends early.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import numpy as np

from ifcs import engine
from ifcs.limits import NO_MERIT, Limits, Merit
from ifcs.limits.size import SIZES_AHEAD, Size
from ifcs.model.control import Control
from ifcs.teams.searchers.pools import Pool
from ifcs.teams.searchers.record import Record

# For each round: the work of branch and bound, that of one attempt at local search, the fewest runs that share it, and
# the steps of a run for each member. Many short runs find the promising parts, and a few long ones go on from those.
ROUNDS = ((2e6, 4e6, 4, 4), (2e7, 4e7, 12, 12), (1.5e8, 1.5e8, 4, 80))
SMALL_POOL, SMALL_POOL_WORK = 60, 2e7  # among so few, branch and bound mostly ends before local search would
MOST_LEADS = 8
STARTS = 400
LARGEST_BRANCHED = 100  # no proof has a chance for a larger team, and one node of the tree would outlast a round
LARGEST_SMALL = 40  # up to here the largest size is tried at once, since it is often within reach
SAME_GINI = 1e-13
FAR_END_EFFORT, BETWEEN_EFFORT = 0.25, 0.03  # for the other end of the trade-off, and for each team between
MOST_BETWEEN, MOST_UNPROVED = 30, 6
JUST_BELOW = Fraction(1, 10**9)


class TeamSearch:
    """Offers its teams to `record`. With `is_any_enough`, it stops at the first."""

    def __init__(
        self,
        pool: Pool,
        record: Record,
        effort: float,
        seed: int,
        control: Control,
        is_any_enough: bool = False,
        like: engine.PoolSearch | None = None,
    ) -> None:
        self._pool, self._record, self._effort, self._seed, self._control = pool, record, effort, seed, control
        self._limits = limits = record.limits
        self._is_any_enough = is_any_enough
        self._smallest = max(limits.size.fewest, len(limits.anchors), pool.hypergraph.width)
        self._open = 0  # the largest size that is not yet settled
        self._leads: list[engine.Found] = []  # the best that runs have reached, no two of them much alike
        self._tree: engine.BranchAndBound | None = None  # the search of that size
        if pool.hypergraph.tie_count and np.isin(limits.anchors, pool.vertices[pool.allowed]).all():
            self._search = (
                like.aiming_at(limits) if like else engine.PoolSearch(pool.hypergraph, limits, pool.allowed, control)
            )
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
        if np.count_nonzero(self._pool.allowed) <= SMALL_POOL:
            self._branch(SMALL_POOL_WORK * max(self._effort, 0.1))
        for exact_work, local_work, runs, steps in ROUNDS:
            self._branch(exact_work * self._effort)
            yield
            self._enlarge(local_work * self._effort, runs, steps)
            if self._record.best is not None and not self._is_over:
                share = 1 if self._best_size <= LARGEST_BRANCHED else 0.25
                self._attempt(self._best_size, self._order, share * local_work * self._effort, runs, steps)
            yield
        self._branch(ROUNDS[1][0] * self._effort)  # a better team makes the bound stronger

    def find_trade_off(self) -> Iterator[None]:
        """Look for the best team of the same size in the other order, and then in the widest gaps between the two.

        Each of those is the most active team within a lower Gini, as in the epsilon-constraint method.
        """
        if self._best_size > LARGEST_BRANCHED:  # a swap or two changes next to nothing in so large a team
            return
        limits = replace(self._limits, size=Size(self._best_size, self._best_size))
        self._solve(replace(limits, prefers_fair=not limits.prefers_fair), FAR_END_EFFORT)
        tried, unproved = set[Fraction](), 0
        while len(tried) < MOST_BETWEEN and unproved < MOST_UNPROVED:
            yield
            gaps = sorted(pairwise(each.score for each in self._record.trade_off), key=lambda gap: gap[0] - gap[1])
            ginis = (each for low, high in gaps for each in ((low + high) / 2, max(high - JUST_BELOW, low)))
            if (gini := next((each for each in ginis if each not in tried), None)) is None:
                return
            tried.add(gini)
            within = replace(limits, prefers_fair=False, fairness=replace(limits.fairness, max_gini=gini))
            unproved += not self._solve(within, BETWEEN_EFFORT)

    def find_alternatives(self) -> None:
        """Replace each member of the best team in turn, and then list the next best while that is quick."""
        record, search, (_, work, runs, steps) = self._record, self._search, ROUNDS[1]
        best, work = self._best_places(), work * self._effort
        starts = [(len(best), best, member) for member in best if member not in search.anchors]
        self._offer(search.climb(starts, len(best), self._order, work, runs, steps, (self._seed,)))
        for size in range(len(best), self._smallest - 1, -1) if len(best) <= LARGEST_BRANCHED else ():
            tree = search.tree(size)
            while not tree.is_done and tree.work < work and size >= record.least_kept[0]:
                self._advance(tree, size, work, record.least_kept)
            if (work := work - tree.work) <= 0 or size <= record.least_kept[0]:
                return

    @property
    def _order(self) -> engine.Aim:
        return "fair" if self._limits.prefers_fair else "active"

    def _solve(self, limits: Limits, effort: float) -> bool:
        """Answer a side question, whose teams also meet this one. Say whether its best is proved."""
        record = Record(limits, self._record.offer)
        for team in self._record.trade_off:
            record.offer(team)
        side = TeamSearch(self._pool, record, effort * self._effort, self._seed, self._control, like=self._search)
        for _ in side.steps():
            self._control.checkpoint()
        return side._is_settled

    def _largest_possible(self) -> int:
        """A team of k has k members with enough ties each, the anchors among them, and enough for each quota."""
        search, cohesion, people = self._search, self._limits.cohesion, self._pool.vertices[self._pool.allowed]
        size = min(self._limits.size.most, len(people))
        for quota in self._limits.quotas:
            if quota.option == "at_most":
                size = min(size, len(people) - quota.held(people) + quota.count)
            elif quota.count > min(quota.held(people), size):
                return 0
            else:
                self._smallest = max(self._smallest, quota.count)
        if cohesion.share and size:
            falling = np.sort(search.degrees[search.allowed])[::-1]
            fewest = int(min(search.degrees[search.anchors], default=falling[0]))
            size = min(size, int(fewest / cohesion.share) + 1)
            while size and cohesion.ties_needed(size) > falling[size - 1]:
                size -= 1
        return size

    def _branch(self, work: float) -> None:
        while work > 0 and not self._is_over and self._open <= LARGEST_BRANCHED:
            tree = self._tree = self._tree or self._search.tree(self._open)
            before, best = tree.work - len(self._pool.vertices), self._record.best
            if not tree.is_done:
                self._advance(tree, self._open, work, self._limits.merit(best) if best else NO_MERIT)
            work -= tree.work - before
            if tree.is_done:
                self._open, self._tree = self._open - 1, None

    def _advance(self, tree: engine.BranchAndBound, size: int, work: float, to_beat: Merit) -> None:
        above, max_gini = 0, self._limits.fairness.max_gini
        if to_beat[0] == size:
            # A fairer team may be less active, unless none can be fairer.
            max_gini = -to_beat[1] if self._limits.prefers_fair else max_gini
            above = 0 if to_beat[1] else to_beat[2]
        self._offer(tree.advance(work, above, float(max_gini)))

    def _enlarge(self, work: float, runs: int, steps: int) -> None:
        """Try the next few sizes. With no team yet, also try sizes that double, since a quota may need many."""
        tried = set[int]()
        while not self._is_over and len(tried) < (2 if self._best_size else 2 * SIZES_AHEAD):
            first = max(self._smallest, self._best_size + 1)
            sizes = [first, *([self._open] if self._open <= LARGEST_SMALL else []), first + 1, first + 2]
            sizes += [] if self._best_size else [2 * first + SIZES_AHEAD, 4 * first + SIZES_AHEAD]
            if not (untried := [size for size in sizes if first <= size <= self._open and size not in tried]):
                return
            tried.add(untried[0])
            self._attempt(untried[0], "larger", work if self._best_size else work / 3, runs, steps)

    def _attempt(self, size: int, aim: engine.Aim, work: float, runs: int, steps: int) -> None:
        """Some runs go on from the best teams so far. Without anchors, the others begin with one person."""
        seed, best, limits = (self._seed, size, steps, len(aim)), self._record.best, self._limits
        random = np.random.default_rng(seed)
        leads = [self._best_places(), *(each.members.tolist() for each in self._leads[1:])] if best else []
        gini = float(best.score if best and aim == "fair" else limits.fairness.max_gini)
        starts: list[tuple[int, list[int], None]] = []
        for at, members in enumerate(self._search.seeds(size, aim, gini, STARTS, random)):
            if leads and (at < min(runs // 2, len(leads)) or (runs <= 4 and at < runs) or at % 8 > 5):
                members = random.permutation(leads[at % len(leads)]).tolist()
                starts.append(
                    (size if aim != "larger" or len(members) == len(best or ()) else len(members), members, None)
                )
            else:
                starts.append((self._smallest if aim == "larger" and at % 4 > 1 else size, members, None))
        # A wider motif needs a table of all pairs of places.
        largest = self._open if self._pool.hypergraph.width == 2 else min(self._open, 4 * size + 200)
        found = self._search.climb(starts, largest if aim == "larger" else size, aim, work, runs, steps, seed, best)
        self._offer(found)
        leads_before, self._leads = self._ranked([*self._leads, *found]), []
        for team in leads_before:
            is_alike = (2 * np.isin(team.members, each.members).sum() > len(team.members) for each in self._leads)
            if len(self._leads) < MOST_LEADS and not any(is_alike):
                self._leads.append(team)

    def _ranked(self, teams: Iterable[engine.Found]) -> list[engine.Found]:
        is_fair = self._limits.prefers_fair
        return sorted(teams, key=lambda each: (-len(each.members), each.gini if is_fair else 0, -each.total))

    def _best_places(self) -> list[int]:
        return self._pool.hypergraph.places(self._record.best.vertices if self._record.best else ())

    def _offer(self, teams: Iterable[engine.Found]) -> None:
        """Floats sift them, the best first, and the limits judge those that are left."""
        for members, gini, total in self._ranked(teams):
            size, negated_gini, activity = self._record.least_kept
            fairer = -float(negated_gini) - gini if self._limits.prefers_fair else 0
            is_better = fairer > SAME_GINI or (fairer > -SAME_GINI and total > activity)
            if len(members) > size or (len(members) == size and is_better):
                levels, degrees = self._search.measure(members)
                self._record.offer(self._limits.scored(self._pool.vertices[members], levels, degrees))
