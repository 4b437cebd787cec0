"""Take the best group, then the best among those who are left, and so on."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from heapq import heappop, heappush
from itertools import count
from typing import TYPE_CHECKING

import numpy as np

from ifcs import engine
from ifcs.analysis.community.candidate import Candidate
from ifcs.analysis.groups import exhaustive, heuristic
from ifcs.analysis.groups.record import Record
from ifcs.model.adjacency import IntArray
from ifcs.model.community import Community
from ifcs.model.control import Control
from ifcs.model.goal import Goal
from ifcs.model.graph import Graph
from ifcs.model.stats import Stage
from ifcs.motif.motif import Motif

if TYPE_CHECKING:
    from ifcs.engine import Members

LATER_EFFORT = 0.15  # for each search after the first, as a share of its work


@dataclass(order=True)
class _Piece:
    """A community that may hold a group. `key` is its negated merit: the most possible until it has a `best`."""

    key: tuple[int, int, int]
    members: Members = field(compare=False)
    places: IntArray = field(compare=False)
    best: Candidate | None = field(default=None, compare=False)


class Finder:
    def __init__(
        self,
        graph: Graph,
        motif: Motif,
        goal: Goal,
        seed: int,
        control: Control,
        on_improvement: Callable[[list[Community]], None] | None,
    ) -> None:
        self.goal = goal
        self.is_exhaustive = True  # as far as the first group goes
        self.is_first_whole = False
        self._graph, self._seed, self._control, self._on_improvement = graph, seed, control, on_improvement
        self._pieces: list[_Piece] = []
        self._taken: list[Candidate] = []
        self._overall = Record(goal, lambda _: None)
        self._shown, self._serials, self._effort, self._top = (0, 0), count(), 1.0, 1
        engine.wait_for_groups(control)
        control.begin(Stage.GROUPS)
        members = engine.find_members(graph, motif, goal.min_level, control)
        communities = members.communities()
        if goal.anchor is not None:
            place = members.place_of(goal.anchor)
            communities = [] if place is None else [np.flatnonzero(members.labels == members.labels[place])]
        self.largest_community = len(communities[0]) if communities else 0
        self._add(members, [places for places in communities if len(places) >= goal.min_size])

    def take(self, top: int) -> list[Community]:
        self._top = top
        while self._pieces and len(self._taken) < top:
            self._advance(0)
            piece = heappop(self._pieces)
            if piece.best is None:
                self._search(piece)
                continue
            self._show(piece.best)
            if not self._taken:
                self.is_first_whole = len(piece.best) == len(piece.places)
            self._taken.append(piece.best)
            self._shown = (0, 0)
            rest = piece.places[~np.isin(piece.members.vertices[piece.places], piece.best.vertices)]
            if len(rest) >= self.goal.min_size and len(self._taken) < top:
                members = piece.members.among(rest)
                self._add(members, members.communities(self.goal.min_size))
        return self._ranked(self._taken)

    def closest(self) -> tuple[Community, ...]:
        found = (self._overall.largest_fair, self._overall.fairest_sized)
        return tuple(each.community(self._graph) for each in found if each)

    def _add(self, members: Members, communities: list[IntArray]) -> None:
        for places in communities:
            key = (-min(len(places), self.goal.max_size), -sum(members.levels[places].tolist()), next(self._serials))
            heappush(self._pieces, _Piece(key, members, places))

    def _search(self, piece: _Piece) -> None:
        record = Record(self.goal, self._show)
        if not record.offer(Candidate.of(piece.members, piece.places)):
            members = piece.members.whole(piece.places)
            if len(members) <= exhaustive.MOST_MEMBERS:
                exhaustive.try_every_subset(members, record)
            else:
                self.is_exhaustive &= bool(self._taken)
                steps = heuristic.improve(members, record, self._effort, self._seed, self._control.quiet())
                for step, _ in enumerate(steps, start=1):
                    self._advance(step)
                self._effort = LATER_EFFORT
        for candidate in filter(None, (record.largest_fair, record.fairest_sized)):
            self._overall.offer(candidate)
        if best := record.best:
            size, total = best.merit
            heappush(self._pieces, _Piece((-size, -total, piece.key[2]), piece.members, piece.places, best))

    def _advance(self, step: int) -> None:
        self._control.advance(
            len(self._taken) * heuristic.STEPS + min(step, heuristic.STEPS), self._top * heuristic.STEPS
        )

    def _show(self, candidate: Candidate) -> None:
        if self._on_improvement is not None and candidate.merit > self._shown:
            self._shown = candidate.merit
            self._on_improvement(self._ranked([*self._taken, candidate]))

    def _ranked(self, candidates: list[Candidate]) -> list[Community]:
        return [each.community(self._graph) for each in sorted(candidates, key=lambda each: each.merit, reverse=True)]
