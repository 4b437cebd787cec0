"""The two searches for a team of one size among a hypergraph's members: local search, and branch and bound."""

from __future__ import annotations

from collections.abc import Sequence
from threading import Event

import numpy as np

from ifcs.engine.groups import branch_kernels, swap_kernels
from ifcs.engine.groups.hypergraph import Hypergraph
from ifcs.engine.runtime.kernel import Array
from ifcs.engine.runtime.workers import map_blocks
from ifcs.limits import Limits
from ifcs.model.adjacency import IntArray, Mask
from ifcs.model.control import Control
from ifcs.system.caching import cached_property

WORK_BETWEEN_CHECKPOINTS = 3_000_000
ROUNDING = 1e-11  # by which a Gini in floats may pass the limit, so that no rounding loses a team that is exactly on it
TEMPERATURES = np.geomspace(0.35, 0.06, 6).tolist()
LANES = 2  # that run side by side. It is fixed, so that a seed gives the same team on every machine
BATCH = 64
LARGEST = 2**62  # stands for any limit that is higher, and as far out of reach


# A run of local search: the members that it begins with, after the anchors, and someone that it may not use.
Start = tuple[Sequence[int], int | None]
Found = tuple[IntArray, int]  # a team, and the sum of its levels


class PoolSearch:
    """A hypergraph with the limits of one question. Teams use the hypergraph's member numbers."""

    def __init__(self, hypergraph: Hypergraph, limits: Limits, allowed: Mask, control: Control) -> None:
        self.hypergraph, self.limits, self.allowed, self.control = hypergraph, limits, allowed, control
        self.amounts = np.zeros(hypergraph.member_count)
        self.amounts[allowed] = limits.fairness.shares(hypergraph.vertices[allowed])
        self.anchors = hypergraph.places(limits.anchors)

    def tree(self, size: int) -> BranchAndBound:
        return BranchAndBound(self, size)

    def degrees(self) -> IntArray:
        """Count, for each member, the allowed members that they are tied to."""
        pairs = self.pairs
        ties_before = np.concatenate([[0], np.cumsum(pairs.is_tied & self.allowed[pairs.others])])
        return np.diff(ties_before[pairs.offsets])

    def seeds(self, size: int, count: int, random: np.random.Generator) -> list[list[int]]:
        """Draw what `count` runs begin with, besides the anchors. Without those, the strongly tied are likelier."""
        if self.anchors:
            return [[] for _ in range(count)]
        pairs, degrees = self.pairs, self.degrees()
        activity_before = np.concatenate([[0], np.cumsum(pairs.activity)])
        firsts = pairs.offsets[:-1]
        strongest = activity_before[np.minimum(firsts + size - 1, pairs.offsets[1:])] - activity_before[firsts]
        order = np.argsort(
            -strongest * (self.allowed & (degrees >= self.limits.cohesion.ties_needed(size))), kind="stable"
        )
        order = order[self.allowed[order]]
        # Each rank is as likely as the next two together, the next four, and so on.
        return [[int(order[int(len(order) ** share) - 1])] for share in random.random(count)]

    def climb(self, size: int, starts: Sequence[Start], work: float, steps: int, seed: Sequence[int]) -> list[Found]:
        """Run local search from one start after another while `work` lasts. Give the best team of each that had one."""

        def lane(number: int, stop: Event) -> list[Found]:
            team, found = self.team(size), []
            team.status["random"] = np.random.default_rng([*seed, number]).integers(1, 1 << 63)
            for start in starts[number::LANES]:
                if team.status[0]["work"] < work / LANES and not stop.is_set():
                    found += self._run(team, start, steps, int(work))
            return found

        return [team for found in map_blocks(lane, range(LANES), self.control) for team in found]

    def measure(self, members: IntArray) -> tuple[Array, Array]:
        """Give the members' levels among themselves, and how many of the others each is tied to."""
        team = self.team(len(members))
        swap_kernels.judge(self.hypergraph.ties, team, members.astype(np.int32)[None], np.zeros(1, dtype=np.int64))
        return team.levels, team.degrees

    def newcomer(self, staying: IntArray, barred: IntArray) -> int | None:
        """Give the one who, with `staying`, breaks the limits least or is fairest, if anyone is tied to them."""
        self.control.checkpoint()
        team = self.team(len(staying) + 1)
        team.status["reward"], team.status["pull"] = 1e-6, 1e-2
        team.people["is_allowed"][barred] = False
        swap_kernels.seat(team, staying.astype(np.int32))
        swap_kernels.survey(self.hypergraph.ties, team)
        joining = int(swap_kernels.newcomer(self.hypergraph.ties, team, swap_kernels.NOBODY, 0.0)[0])
        return None if joining == swap_kernels.NOBODY else joining

    def team(self, size: int) -> swap_kernels.Seating:
        count, limits = self.hypergraph.member_count, self.limits
        self.control.require_memory(8 * size * size)
        team = swap_kernels.Seating(
            np.zeros(1, dtype=swap_kernels.STATUS),
            np.zeros(count, dtype=swap_kernels.PERSON),
            nearby=np.empty(count, dtype=np.int32),
            following=np.empty(self.hypergraph.tie_count, dtype=np.int32),
            strengths=np.zeros((size, size), dtype=np.int64),
            **{name: np.zeros(size, dtype=np.int32) for name in ("slots", "best")},
            **{name: np.zeros(size, dtype=np.int64) for name in ("levels", "degrees", "scratch")},
        )
        team.people["amount"], team.people["is_allowed"] = self.amounts, self.allowed
        team.people["slot"] = swap_kernels.OUTSIDE
        self.set_limits(team.status, size)
        team.status["min_tie"], team.status["min_level"] = (
            min(limits.cohesion.min_tie, LARGEST),
            min(limits.level.least, LARGEST),
        )
        team.status["random"] = 1
        return team

    def set_limits(self, status: Array, size: int) -> None:
        status["degree"], status["pinned"] = self.limits.cohesion.ties_needed(size), len(self.anchors)
        status["max_gini"], status["has_amounts"] = (
            float(self.limits.fairness.max_gini) + ROUNDING,
            bool(self.limits.fairness.amounts),
        )

    @cached_property
    def pairs(self) -> branch_kernels.Pairs:
        offsets, others, activity, strengths = self.hypergraph.pairs
        return branch_kernels.Pairs(offsets, others, activity, strengths >= min(self.limits.cohesion.min_tie, LARGEST))

    def _run(self, team: swap_kernels.Seating, start: Start, steps: int, work: int) -> list[Found]:
        status, size, (first, without) = team.status[0], len(team.slots), start
        members = [each for each in dict.fromkeys([*self.anchors, *first]) if each != without]
        swap_kernels.seat(team, np.array(members[:size], dtype=np.int32))
        status["best_total"], status["reward"] = 0, 1.0
        team.people["is_allowed"] = self.allowed
        if without is not None:
            team.people["is_allowed"][without] = False
        share = work // len(TEMPERATURES)
        for temperature in TEMPERATURES:
            left, until = steps // len(TEMPERATURES), int(status["work"]) + share
            while left > 0 and status["work"] < until:
                self.control.checkpoint()
                pause = min(until, int(status["work"]) + WORK_BETWEEN_CHECKPOINTS)
                left = swap_kernels.climb(self.hypergraph.ties, team, pause, left, temperature)
        return [(np.sort(team.best), int(status["best_total"]))] if status["best_total"] else []


class BranchAndBound:
    """Branch and bound over the teams of one size. It can be taken up again where it stopped."""

    def __init__(self, search: PoolSearch, size: int) -> None:
        count, self._search, self._team = search.hypergraph.member_count, search, search.team(size)
        order = np.argsort(~search.allowed, kind="stable").astype(np.int32)
        self._tree = tree = branch_kernels.Tree(
            np.zeros(1, dtype=branch_kernels.STATUS),
            np.zeros(count, dtype=branch_kernels.PERSON),
            order,
            np.full(size + 1, np.count_nonzero(search.allowed), dtype=np.int64),
            np.zeros(size, dtype=np.int32),
            np.zeros((3, count)),
            np.zeros(size),
            np.zeros((BATCH, size), dtype=np.int32),
        )
        tree.people["amount"], tree.people["position"][order] = search.amounts, np.arange(count)
        search.set_limits(tree.status, size)
        self.is_done = not all(branch_kernels.choose(search.pairs, tree, each) for each in search.anchors)

    @property
    def work(self) -> int:
        """The work done so far, in roughly the entries of a matrix that were read."""
        return int(self._tree.status[0]["work"] + self._team.status[0]["work"]) + len(self._tree.order)

    def advance(self, work: float, above: int) -> list[Found]:
        """Search a little further, within `work`. Give the teams found whose levels sum to more than `above`."""
        search, status = self._search, self._tree.status[0]
        search.control.checkpoint()
        status["floor"] = above + 0.5
        until = int(status["work"] + min(work, WORK_BETWEEN_CHECKPOINTS)) + 1
        self.is_done = branch_kernels.explore(search.pairs, self._tree, until)
        found, totals = self._tree.found[: status["found"]], np.zeros(status["found"], dtype=np.int64)
        swap_kernels.judge(search.hypergraph.ties, self._team, found, totals)
        return [
            (np.sort(found[at]), int(totals[at])) for at in np.argsort(-totals, kind="stable") if totals[at] > above
        ]
