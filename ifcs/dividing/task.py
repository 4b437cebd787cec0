"""Who is to be divided, under which limits, and which of two divisions is the better."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

import numpy as np

from ifcs.model.adjacency import IntArray, Mask
from ifcs.model.fairness import gini
from ifcs.motif.conditions import Condition
from ifcs.system.caching import cached_property

Ties = Literal["most", "fewest"]
Key = tuple[Fraction, int, int, Fraction]  # of two divisions, the one with the lower comes first


@dataclass(frozen=True, eq=False)
class Rule:
    """Every team holds from `least` to `most` of some people. Those who are kept together it holds all or none of."""

    kind: Literal["quota", "together", "apart"]
    people: Mask
    least: int = 0
    most: int = 1
    conditions: Sequence[Condition] = ()  # of a quota

    def holds(self, count: int) -> bool:
        return count in (0, self.people.sum()) if self.kind == "together" else self.least <= count <= self.most


class TeamScore(NamedTuple):
    mean: Fraction  # 0 if no member has an amount
    pairs: int
    alone: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Task:
    """People go by their places in `amounts`. A division is an array of each one's team."""

    amounts: Sequence[int | Fraction | None]
    team_count: int
    rules: Sequence[Rule] = ()
    pairs: IntArray | None = None  # (pairs, 2): each two who are tied, once. None without a motif
    ties: Ties = "most"
    max_gini: Fraction = Fraction(0)

    @property
    def sizes(self) -> list[int]:
        """Of the teams, the larger first."""
        size, larger = divmod(len(self.amounts), self.team_count)
        return [size + 1] * larger + [size] * (self.team_count - larger)

    @cached_property
    def partners(self) -> list[set[int]]:
        found: list[set[int]] = [set() for _ in self.amounts]
        for one, other in () if self.pairs is None else self.pairs.tolist():
            found[one].add(other)
            found[other].add(one)
        return found

    def members(self, division: IntArray) -> list[list[int]]:
        return [np.flatnonzero(division == team).tolist() for team in range(self.team_count)]

    def score(self, members: Sequence[int]) -> TeamScore:
        known = [amount for each in members if (amount := self.amounts[each]) is not None]
        inside = set(members)
        met = {each: len(self.partners[each] & inside) for each in members if self.partners[each]}
        alone = tuple(each for each, count in met.items() if not count)
        return TeamScore(Fraction(sum(known)) / (len(known) or 1), sum(met.values()) // 2, alone)

    def key(self, score: Fraction, pairs: int, alone: int) -> Key:
        if self.pairs is None:
            return score, 0, 0, score
        ties = (alone, -pairs) if self.ties == "most" else (0, pairs)
        return max(score, self.max_gini), *ties, score

    def key_of(self, division: IntArray) -> Key:
        scores = [*map(self.score, self.members(division))]
        pairs, alone = sum(each.pairs for each in scores), sum(len(each.alone) for each in scores)
        return self.key(gini(each.mean for each in scores), pairs, alone)

    def broken(self, division: IntArray) -> list[Rule]:
        def holds(rule: Rule) -> bool:
            return all(map(rule.holds, set(np.bincount(division[rule.people], minlength=self.team_count).tolist())))

        return [rule for rule in self.rules if not holds(rule)]

    def is_allowed(self, division: IntArray) -> bool:
        sizes = np.bincount(division, minlength=self.team_count)
        return int(np.ptp(sizes)) <= 1 and not self.broken(division)

    def snake_draft(self) -> IntArray:
        """The teams pick the highest amounts in turn, in an order that reverses each round."""
        ranked = sorted(range(len(self.amounts)), key=lambda at: (self.amounts[at] is None, -(self.amounts[at] or 0)))
        rounds, turns = np.divmod(np.argsort(ranked), self.team_count)
        return np.where(rounds % 2, self.team_count - 1 - turns, turns)
