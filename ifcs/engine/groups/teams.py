"""The two searches for a team of one size, in the member numbers of a web: local search, and branch and bound."""

from __future__ import annotations

from collections.abc import Sequence
from threading import Event

import numpy as np

from ifcs.engine.groups import branch_kernels, team_kernels
from ifcs.engine.groups.web import Web
from ifcs.engine.runtime.kernel import Array
from ifcs.engine.runtime.workers import map_blocks
from ifcs.model.adjacency import IntArray, Mask
from ifcs.model.control import Control
from ifcs.model.goal import Goal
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


class Arena:
    """A web with one goal. The goal's anchors and amounts, and all teams, use the web's member numbers."""

    def __init__(self, web: Web, goal: Goal, allowed: Mask, control: Control) -> None:
        self.web, self.goal, self.allowed, self.control = web, goal, allowed, control
        self.amounts = np.zeros(web.member_count)
        self.amounts[allowed] = goal.float_amounts(np.flatnonzero(allowed))

    def tree(self, size: int) -> Tree:
        return Tree(self, size)

    def degrees(self) -> IntArray:
        """Count, for each member, the allowed members that they are tied to."""
        pairs = self.pairs
        ties_before = np.concatenate([[0], np.cumsum(pairs.is_tied & self.allowed[pairs.others])])
        return np.diff(ties_before[pairs.offsets])

    def seeds(self, size: int, count: int, random: np.random.Generator) -> list[list[int]]:
        """Draw what `count` runs begin with, besides the anchors. Without those, the strongly tied are likelier."""
        if self.goal.anchors:
            return [[] for _ in range(count)]
        pairs, degrees = self.pairs, self.degrees()
        activity_before = np.concatenate([[0], np.cumsum(pairs.activity)])
        firsts = pairs.offsets[:-1]
        strongest = activity_before[np.minimum(firsts + size - 1, pairs.offsets[1:])] - activity_before[firsts]
        order = np.argsort(-strongest * (self.allowed & (degrees >= self.goal.ties_needed(size))), kind="stable")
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
        team_kernels.judge(self.web.ties, team, members.astype(np.int32)[None], np.zeros(1, dtype=np.int64))
        return team.levels, team.degrees

    def newcomer(self, staying: IntArray, barred: IntArray) -> int | None:
        """Give the one who, with `staying`, breaks the limits least or is fairest, if anyone is tied to them."""
        self.control.checkpoint()
        team = self.team(len(staying) + 1)
        team.status["reward"], team.status["pull"] = 1e-6, 1e-2
        team.people["is_allowed"][barred] = False
        team_kernels.seat(team, staying.astype(np.int32))
        team_kernels.survey(self.web.ties, team)
        joining = int(team_kernels.newcomer(self.web.ties, team, team_kernels.NOBODY, 0.0)[0])
        return None if joining == team_kernels.NOBODY else joining

    def team(self, size: int) -> team_kernels.Team:
        count, goal = self.web.member_count, self.goal
        self.control.require_memory(8 * size * size)
        team = team_kernels.Team(
            np.zeros(1, dtype=team_kernels.STATUS),
            np.zeros(count, dtype=team_kernels.PERSON),
            nearby=np.empty(count, dtype=np.int32),
            following=np.empty(self.web.tie_count, dtype=np.int32),
            strengths=np.zeros((size, size), dtype=np.int64),
            **{name: np.zeros(size, dtype=np.int32) for name in ("slots", "best")},
            **{name: np.zeros(size, dtype=np.int64) for name in ("levels", "degrees", "scratch")},
        )
        team.people["amount"], team.people["is_allowed"] = self.amounts, self.allowed
        team.people["slot"] = team_kernels.OUTSIDE
        self.set_limits(team.status, size)
        team.status["min_tie"], team.status["min_level"] = min(goal.min_tie, LARGEST), min(goal.min_level, LARGEST)
        team.status["random"] = 1
        return team

    def set_limits(self, status: Array, size: int) -> None:
        status["degree"], status["pinned"] = self.goal.ties_needed(size), len(self.goal.anchors)
        status["max_gini"], status["has_amounts"] = float(self.goal.max_gini) + ROUNDING, bool(self.goal.amounts)

    @cached_property
    def pairs(self) -> branch_kernels.Pairs:
        offsets, others, activity, strengths = self.web.pairs
        return branch_kernels.Pairs(offsets, others, activity, strengths >= min(self.goal.min_tie, LARGEST))

    def _run(self, team: team_kernels.Team, start: Start, steps: int, work: int) -> list[Found]:
        status, size, (first, without) = team.status[0], len(team.slots), start
        members = [each for each in dict.fromkeys([*self.goal.anchors, *first]) if each != without]
        team_kernels.seat(team, np.array(members[:size], dtype=np.int32))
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
                left = team_kernels.climb(self.web.ties, team, pause, left, temperature)
        return [(np.sort(team.best), int(status["best_total"]))] if status["best_total"] else []


class Tree:
    """Branch and bound over the teams of one size. It can be taken up again where it stopped."""

    def __init__(self, arena: Arena, size: int) -> None:
        count, self._arena, self._team = arena.web.member_count, arena, arena.team(size)
        order = np.argsort(~arena.allowed, kind="stable").astype(np.int32)
        self._tree = tree = branch_kernels.Tree(
            np.zeros(1, dtype=branch_kernels.STATUS),
            np.zeros(count, dtype=branch_kernels.PERSON),
            order,
            np.full(size + 1, np.count_nonzero(arena.allowed), dtype=np.int64),
            np.zeros(size, dtype=np.int32),
            np.zeros((3, count)),
            np.zeros(size),
            np.zeros((BATCH, size), dtype=np.int32),
        )
        tree.people["amount"], tree.people["position"][order] = arena.amounts, np.arange(count)
        arena.set_limits(tree.status, size)
        self.is_done = not all(branch_kernels.choose(arena.pairs, tree, each) for each in arena.goal.anchors)

    @property
    def work(self) -> int:
        """The work done so far, in roughly the entries of a matrix that were read."""
        return int(self._tree.status[0]["work"] + self._team.status[0]["work"]) + len(self._tree.order)

    def advance(self, work: float, above: int) -> list[Found]:
        """Search a little further, within `work`. Give the teams found whose levels sum to more than `above`."""
        arena, status = self._arena, self._tree.status[0]
        arena.control.checkpoint()
        status["floor"] = above + 0.5
        until = int(status["work"] + min(work, WORK_BETWEEN_CHECKPOINTS)) + 1
        self.is_done = branch_kernels.explore(arena.pairs, self._tree, until)
        found, totals = self._tree.found[: status["found"]], np.zeros(status["found"], dtype=np.int64)
        team_kernels.judge(arena.web.ties, self._team, found, totals)
        return [
            (np.sort(found[at]), int(totals[at])) for at in np.argsort(-totals, kind="stable") if totals[at] > above
        ]
