"""The two searches for a team among a hypergraph's members: local search, and branch and bound."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from itertools import cycle, islice
from threading import Event
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ifcs.engine.groups import branch_kernels, swap_kernels
from ifcs.engine.groups.hypergraph import Hypergraph
from ifcs.engine.runtime.kernel import Array
from ifcs.engine.runtime.workers import map_blocks
from ifcs.limits import Limits
from ifcs.limits.limit import ScoredTeam
from ifcs.model.adjacency import IntArray, Mask
from ifcs.model.control import Control

WORK_BETWEEN_CHECKPOINTS = 3_000_000
ROUNDING = 1e-11  # by which a Gini in floats may pass the limit, so that no rounding loses a team that is exactly on it
TEMPERATURES = np.geomspace(0.8, 0.08, 6).tolist()
HELD_STAGES = 5
FIRST_REWARDS = (1, 20)  # a high one fills the team with the most active, however unequal they are
LANES = 2  # that run side by side. It is fixed, so that a seed gives the same team on every machine
BATCH = 64
MOST_SUMMED = 40  # of someone's strongest ties, to judge them as a start
MOST_TRIED = 200  # newcomers for one place in a roster
LARGEST = 2**62  # stands for any limit that is higher, and as far out of reach

Aim = Literal["larger", "active", "fair"]
# What local search is rewarded for: the sum of levels, the number of ties, and a low Gini.
WEIGHTS: dict[Aim, tuple[float, float, float]] = {"larger": (0, 1, 0.1), "active": (1, 0, 0), "fair": (0.02, 0.1, 0.7)}


# A run of local search: its first size, the members that it begins with after the anchors, and one whom it may not use.
Start = tuple[int, Sequence[int], int | None]


class Found(NamedTuple):
    members: IntArray
    gini: float
    total: float  # of the levels


class PoolSearch:
    """A hypergraph with the limits of one question. Teams use the hypergraph's member numbers."""

    def __init__(self, hypergraph: Hypergraph, limits: Limits, allowed: Mask, control: Control) -> None:
        self.hypergraph, self.limits, self.allowed, self.control = hypergraph, limits, allowed, control
        self.anchors, self.amounts = hypergraph.places(limits.anchors), np.zeros(hypergraph.member_count)
        self.amounts[allowed] = limits.fairness.shares(hypergraph.vertices[allowed])
        self.quotas = np.zeros(hypergraph.member_count, dtype=np.int64)
        for bit, quota in enumerate(limits.quotas):
            self.quotas |= quota.as_least(0)[0][hypergraph.vertices].astype(np.int64) << bit
        offsets, others, activity, given, strengths = hypergraph.pairs
        is_tied = strengths >= min(limits.cohesion.min_tie, LARGEST)
        self.pairs = branch_kernels.Pairs(offsets, others, activity, given, is_tied)
        self.degrees = branch_kernels.neighbourhoods(self.pairs, allowed, self.amounts, 0.0, 0)[0]
        self._neighbourhoods: dict[tuple[float, int], tuple[Array, Array]] = {}
        self._judging: dict[int, swap_kernels.Seating] = {}

    def aiming_at(self, limits: Limits) -> PoolSearch:
        """The same search with another size, order or highest Gini."""
        other = copy(self)
        other.limits, other._judging = limits, {}
        return other

    def tree(self, size: int) -> BranchAndBound:
        return BranchAndBound(self, size)

    def seeds(self, size: int, aim: Aim, gini: float, count: int, random: np.random.Generator) -> list[list[int]]:
        """Draw whom `count` runs begin with. Those with many or active colleagues of a like workload are likelier."""
        if self.anchors:
            return [[] for _ in range(count)]
        ratio = max(1 - 3 * gini, 0.0)  # the lightest over the heaviest, roughly, for someone in the middle
        if (asked := (ratio, min(size, MOST_SUMMED) if aim == "active" else 0)) not in self._neighbourhoods:
            self._neighbourhoods[asked] = branch_kernels.neighbourhoods(self.pairs, self.allowed, self.amounts, *asked)
        degrees, strongest = self._neighbourhoods[asked]
        promise = strongest * (degrees >= self.limits.cohesion.ties_needed(size)) if aim == "active" else degrees
        order = np.argsort(-promise, kind="stable")
        order = order[self.allowed[order]]
        # Each rank is as likely as the next two together, the next four, and so on.
        ranks = dict.fromkeys(int(len(order) ** share) - 1 for share in random.random(2 * count))
        return [[int(order[rank])] for rank in islice(cycle(ranks), count)]

    def climb(
        self,
        starts: Sequence[Start],
        largest: int,
        aim: Aim,
        work: float,
        runs: int,
        steps: int,
        seed: Sequence[int],
        known: ScoredTeam | None = None,
    ) -> list[Found]:
        """Run local search from one start after another while `work` lasts, and from at least `runs` of them.

        A run takes one more member whenever it meets the limits, up to `largest`. Give the best team of each.
        """

        def lane(number: int, stop: Event) -> list[Found]:
            team, found = self.seating(largest), list[Found]()
            status = team.status[0]
            random = np.random.default_rng([*seed, number])
            status["random"] = random.integers(1, 1 << 63)
            for at, start in enumerate(starts[number::LANES]):
                is_reached = aim == "larger" and status["best_size"] == largest
                if status["work"] >= work / LANES or stop.is_set() or is_reached:
                    break
                # Where ties are scarce, a fairer team is better sought as one that meets a lower limit.
                is_lowered = aim == "fair" and at % 2 == 1 and bool(known and known.score)
                self.set_limits(status)
                status["max_gini"] = float(known.score) - ROUNDING if known and is_lowered else status["max_gini"]
                status["for_activity"], status["for_links"], status["for_fairness"] = WEIGHTS[
                    "larger" if is_lowered else aim
                ]
                status["reward"] = np.exp(random.uniform(*np.log(FIRST_REWARDS))) if aim == "active" else 1.0
                found += self._run(team, start, steps, int(work / runs), aim, None if is_lowered else known)
            return found

        return [team for found in map_blocks(lane, range(LANES), self.control) for team in found]

    def judge(self, teams: ArrayLike, seating: swap_kernels.Seating | None = None) -> Array:
        """Give each row's penalty, which is 0 if it seems to meet the limits, its Gini and its sum of levels.

        The last row stays seated.
        """
        rows = np.ascontiguousarray(teams, np.int32)
        figures, seating = np.zeros((len(rows), 3)), seating or self.judging(rows.shape[1])
        swap_kernels.judge.under(self.control, self.hypergraph.ties, self.pairs, seating, rows, figures)
        return figures

    def measure(self, members: IntArray) -> tuple[Array, Array]:
        """Give the members' levels among themselves, and how many of the others each is tied to."""
        self.judge(members[None])
        people = self.judging(len(members)).people[members]
        return people["level"], people["degree" if self.hypergraph.width > 2 else "met"]

    def newcomer(self, staying: IntArray, barred: IntArray) -> int | None:
        """Give the one who, with `staying`, breaks the limits least or is fairest, of those who seem likeliest."""
        self.judge([staying], team := self.judging(len(staying) + 1))
        people, loads = team.people, team.people["amount" if self.limits.fairness.amounts else "level"]
        near = np.setdiff1d(np.flatnonzero(self.allowed & (people["gain"] + people["met"] > 0)), barred)
        if not len(near):
            return None
        enough = np.minimum(people["met"][near], team.seats["ties_needed"][-1] + 1)
        near = near[np.lexsort((abs(loads[near] - np.median(loads[staying])), -enough))[:MOST_TRIED]]
        figures = self.judge(np.column_stack([np.tile(staying, (len(near), 1)), near]))
        return int(near[np.lexsort((figures[:, 1], figures[:, 0]))[0]])

    def judging(self, size: int) -> swap_kernels.Seating:
        if size not in self._judging:
            self._judging = {size: self.seating(size)}
        return self._judging[size]

    def seating(self, largest: int) -> swap_kernels.Seating:
        limits, side = self.limits, largest if self.hypergraph.width > 2 else 0
        self.control.require_memory(8 * side * side)
        needs = [(first := quota.as_least(0)[1], quota.as_least(1)[1] - first, 0) for quota in limits.quotas]
        share = limits.cohesion.share
        has_gifts = not side and not limits.fairness.amounts and largest <= swap_kernels.LARGEST_SMALL
        team = swap_kernels.Seating(
            status := np.zeros(1, dtype=swap_kernels.STATUS),
            people := np.zeros(self.hypergraph.member_count, dtype=swap_kernels.PERSON),
            seats := np.zeros(largest + 1, dtype=swap_kernels.SEAT),
            np.array(needs, dtype=swap_kernels.QUOTA),
            strengths=np.zeros((side, side), dtype=np.int64),
            gifts=np.zeros((self.hypergraph.member_count if has_gifts else 0, largest)),
        )
        seats["ties_needed"] = [-(share.numerator * (1 - size) // share.denominator) for size in range(largest + 1)]
        seats["column"] = np.arange(largest + 1)
        people["amount"], people["quotas"], people["slot"] = self.amounts, self.quotas, swap_kernels.OUTSIDE
        status["size"], status["largest"], status["is_fair"] = largest, largest, limits.prefers_fair
        status["min_tie"], status["min_level"] = min(limits.cohesion.min_tie, LARGEST), min(limits.level.least, LARGEST)
        self.set_limits(status)
        return team

    def set_limits(self, status: Array) -> None:
        status["pinned"], status["has_amounts"] = len(self.anchors), bool(self.limits.fairness.amounts)
        status["max_gini"] = float(self.limits.fairness.max_gini) + ROUNDING

    def _run(
        self, team: swap_kernels.Seating, start: Start, steps: int, work: int, aim: Aim, known: ScoredTeam | None
    ) -> list[Found]:
        """Cool down once. A team that has grown at one temperature stays at it."""
        status, ties, (size, first, without) = team.status[0], self.hypergraph.ties, start
        status["size"], status["best_size"], status["best_total"] = size, 0, 0
        members = [each for each in dict.fromkeys([*self.anchors, *first]) if each != without]
        self.judge([members[:size]], team)
        team.people["is_allowed"] = self.allowed
        if without is not None:
            team.people["is_allowed"][without] = False
        stage, until = 0, int(status["work"]) + work
        while stage < len(TEMPERATURES) and status["work"] < until:
            size, left = status["size"], max(steps * status["size"] // len(TEMPERATURES), 1)
            # Left alone, a run sinks to dull teams that meet the limits with ease. It may only at the end.
            rival = known if stage < HELD_STAGES else None
            status["total_to_beat"] = max(rival.activity, status["best_total"]) if rival and aim == "active" else 0
            status["gini_to_beat"] = float(rival.score) + ROUNDING if rival and aim == "fair" else np.inf
            end = int(status["work"]) + (until - int(status["work"])) // (len(TEMPERATURES) - stage) + 1
            while left > 0 and status["work"] < end:
                pause = min(end, int(status["work"]) + WORK_BETWEEN_CHECKPOINTS)
                left = swap_kernels.climb.under(self.control, ties, self.pairs, team, pause, left, TEMPERATURES[stage])
            if aim == "larger" and status["best_size"] == status["largest"]:
                break
            stage += status["size"] == size
        best = np.sort(team.seats["best"][: status["best_size"]])
        return [Found(best, float(status["best_gini"]), float(status["best_total"]))] if len(best) else []


class BranchAndBound:
    """A search through all teams of one size. It can be taken up again where it stopped."""

    def __init__(self, search: PoolSearch, size: int) -> None:
        count, limits, self._search, self._judged = search.hypergraph.member_count, search.limits, search, 0
        order = np.argsort(~search.allowed, kind="stable").astype(np.int32)
        self._tree = tree = branch_kernels.Tree(
            np.zeros(1, dtype=branch_kernels.STATUS),
            np.zeros(count, dtype=branch_kernels.PERSON),
            order,
            np.full(size + 1, np.count_nonzero(search.allowed), dtype=np.int64),
            np.zeros(size, dtype=np.int32),
            np.zeros(size),
            np.zeros((BATCH, size), dtype=np.int32),
            np.array([quota.as_least(size)[1] for quota in limits.quotas], dtype=np.int64),
        )
        people = tree.people
        people["amount"], people["quotas"], people["position"][order] = search.amounts, search.quotas, np.arange(count)
        search.set_limits(tree.status)
        tree.status["degree"] = limits.cohesion.ties_needed(size)
        tree.chosen[: len(search.anchors)], self.is_done = search.anchors, False

    @property
    def work(self) -> int:
        """The work done so far, in roughly the entries of a matrix that were read."""
        return int(self._tree.status[0]["work"]) + self._judged + len(self._tree.order)

    def advance(self, work: float, above: int, max_gini: float) -> list[Found]:
        """Search a little further, within `work`, for teams within `max_gini` whose levels sum to more than `above`."""
        search, status = self._search, self._tree.status[0]
        status["floor"], status["max_gini"] = above + 0.5, max_gini + ROUNDING
        until = int(status["work"] + min(work, WORK_BETWEEN_CHECKPOINTS)) + 1
        self.is_done = branch_kernels.explore.under(search.control, search.pairs, self._tree, until)
        found, judging = self._tree.found[: status["found"]], search.judging(len(self._tree.chosen)).status[0]
        judging["work"] = 0
        figures = search.judge(found)
        self._judged += int(judging["work"]) + 200 * len(found)
        is_good = (figures[:, 0] == 0) & (figures[:, 1] <= status["max_gini"]) & (figures[:, 2] > above)
        return [Found(np.sort(found[at]), *figures[at, 1:].tolist()) for at in np.flatnonzero(is_good)]
