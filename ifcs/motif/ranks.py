"""A comparison of two attributes, or of their difference with a limit, as one between whole numbers.

Each row gets a *span* of ranks among all the values in play. A plain value spans one rank, and "within 90 days of
this date" spans several. One span is LESS or GREATER than another if it lies wholly to that side, and otherwise EQUAL.
"""

from dataclasses import dataclass
from datetime import date, timedelta
from fractions import Fraction
from math import isfinite
from typing import Any

import numpy as np

from ifcs.model.adjacency import IntArray, Mask
from ifcs.model.column import MISSING, Column, Ranking
from ifcs.model.values import Kind
from ifcs.motif.conditions import EQUAL, GREATER, LESS, OUTCOMES, Difference

MICROSECONDS_OF_DAY = 86_400_000_000

Exact = int | Fraction | float  # a float only where it is infinite


@dataclass(frozen=True, eq=False)
class Spans:
    """Each row's first and last rank. The first is MISSING where the row has no value."""

    first: IntArray
    last: IntArray

    @classmethod
    def of_points(cls, ranks: IntArray) -> "Spans":
        return cls(ranks, ranks)

    @property
    def are_points(self) -> bool:
        return self.first is self.last

    @property
    def present(self) -> Mask:
        return np.asarray(self.first != MISSING)

    def __getitem__(self, rows: Any) -> "Spans":
        return Spans.of_points(self.first[rows]) if self.are_points else Spans(self.first[rows], self.last[rows])

    def compare(self, outcomes: int, other: "Spans") -> Mask:
        """Say, row by row, whether the outcome is one of `outcomes`. Both rows must have a value."""
        found = np.where(self.last < other.first, LESS, np.where(self.first > other.last, GREATER, EQUAL))
        return np.asarray(found & outcomes > 0)


# One side's spans, the outcomes that are accepted, and the other side's spans.
SpanTest = tuple[Spans, int, Spans]


def shared_kind(one: Column, other: Column) -> Kind:
    """What two attributes are compared as."""
    return one.kind if one.kind == other.kind else "text"


def span_tests(one: Column, operator: str, other: Column, difference: Difference | None) -> list[SpanTest]:
    """Give the one or two tests that together say whether a row of `one` and a row of `other` compare so."""
    if difference is None:
        left, right = _rankings(one, other, shared_kind(one, other))
        ranks = [left.ranks, left.ranks] if one is other else _joint_ranks(left, right)
        return [(Spans.of_points(ranks[0]), OUTCOMES[operator], Spans.of_points(ranks[1]))]
    limit = _exact(difference.limit)
    rankings = _rankings(one, other, one.kind if one.cells else other.kind)
    left, right = (Ranking([*map(_exact, each.values)], each.ranks) for each in rankings)
    lowered, raised = (Ranking([value + shift for value in left.values], left.ranks) for shift in (-limit, limit))
    low, high, ranks_of_other = _joint_ranks(lowered, raised, right)
    points = Spans.of_points(ranks_of_other)
    if not difference.is_absolute:
        return [(Spans.of_points(low), OUTCOMES[operator], points)]
    closed, opened = Spans(low, high), Spans(np.where(low == MISSING, low, low + 1), high - 1)
    inside, outside = EQUAL, LESS | GREATER
    tests = {
        "<=": [(closed, inside)],
        "<": [(opened, inside)],
        ">": [(closed, outside)],
        ">=": [(opened, outside)],
        "=": [(closed, inside), (opened, outside)],
        "<>": [(Spans.of_points(end), outside) for end in (low, high)] if limit >= 0 else [(closed, outside)],
    }
    return [(spans, outcomes, points) for spans, outcomes in tests[operator]]


def _rankings(one: Column, other: Column, kind: Kind) -> tuple[Ranking, Ranking]:
    """Rank two columns as one kind. Dates are compared by their times of day too, if both columns give those."""
    if kind == "date" and one.moments and other.moments:
        return one.moments, other.moments
    return one.ranking(kind), other.ranking(kind)


def _joint_ranks(*rankings: Ranking) -> list[IntArray]:
    """Each row's rank among the values of all the rankings, or MISSING."""
    rank = {value: at for at, value in enumerate(sorted({value for each in rankings for value in each.values}))}
    return [np.array([*map(rank.get, each.values), MISSING], dtype=np.int32)[each.ranks] for each in rankings]


def _exact(value: Any) -> Exact:
    """A number as the decimal that is written, so that 0.3 - 0.1 is 0.2; a date as a number of days."""
    if isinstance(value, timedelta):  # a date with its time of day
        return Fraction(value // timedelta(microseconds=1), MICROSECONDS_OF_DAY)
    if isinstance(value, date):
        return value.toordinal()
    if isinstance(value, float):
        return Fraction(repr(value)) if isfinite(value) else value
    return value if isinstance(value, int) else Fraction(value)
