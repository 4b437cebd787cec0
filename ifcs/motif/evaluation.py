"""Conditions against columns, with Cypher's three truth values: what is missing is neither true nor false."""

import operator
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable
from functools import reduce
from typing import Any

import numpy as np

from ifcs.model.adjacency import Mask
from ifcs.model.column import MISSING, Column
from ifcs.model.control import Control
from ifcs.motif.conditions import EQUAL, GREATER, LESS, NULL_OPERATORS, OUTCOMES, Condition, Junction, Not, Test, Versus
from ifcs.motif.ranks import span_tests

Columns = Callable[[str], Column]
EVERY_ROW = slice(None)

_TEXT_TESTS: dict[str, Callable[[Any, Any], bool]] = {
    "CONTAINS": operator.contains,
    "STARTS WITH": str.startswith,
    "ENDS WITH": str.endswith,
}


def meeting(
    conditions: Iterable[Condition], columns: Columns, control: Control | None, rows: slice = EVERY_ROW
) -> Mask:
    """The rows for which each of at least one condition is true."""
    return reduce(np.logical_and, (_rows_where(True, condition, columns, rows, control) for condition in conditions))


def _rows_where(truth: bool, condition: Condition, columns: Columns, rows: slice, control: Control | None) -> Mask:
    if isinstance(condition, Not):
        return _rows_where(not truth, condition.inner, columns, rows, control)
    if isinstance(condition, Junction):
        combine = np.logical_and if (condition.word == "AND") == truth else np.logical_or
        return reduce(combine, (_rows_where(truth, part, columns, rows, control) for part in condition.parts))
    if control:  # a motif may have thousands of tests, and each reads a whole column
        control.checkpoint()
    column = columns(condition.attribute)
    if isinstance(condition, Versus):
        tests = span_tests(column, condition.operator, columns(condition.other), condition.difference)
        holds = reduce(np.logical_and, (left[rows].compare(outcomes, right[rows]) for left, outcomes, right in tests))
        left, _, right = tests[0]
        return np.asarray(left[rows].present & right[rows].present & (holds == truth))
    if condition.operator in NULL_OPERATORS:
        return np.asarray((column.codes[rows] == MISSING) == ((condition.operator == "IS NULL") == truth))
    if not condition.values:  # nothing is in an empty list, so that is false even of a missing value
        return np.full(len(column.codes[rows]), not truth)
    ranking = column.ranking(condition.kind or "text")
    # The last entry is the one that MISSING picks.
    return np.append(_passing(condition, ranking.values) == truth, False).take(ranking.ranks[rows])


def _passing(test: Test, rising: list[Any]) -> Mask:
    if test.operator in _TEXT_TESTS:
        return np.array([_TEXT_TESTS[test.operator](value, test.values[0]) for value in rising], dtype=np.bool_)
    passing, outcomes = np.zeros(len(rising), dtype=np.bool_), OUTCOMES.get(test.operator, EQUAL)
    for value in test.values:
        low, high = bisect_left(rising, value), bisect_right(rising, value)
        for outcome, span in ((LESS, slice(low)), (EQUAL, slice(low, high)), (GREATER, slice(high, None))):
            if outcomes & outcome:
                passing[span] = True
    return passing
