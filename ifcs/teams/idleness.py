"""A least workload to start from. Without one, the most equal team is of people who hardly work."""

from fractions import Fraction
from math import floor, log10
from statistics import median_low

from ifcs.model.control import Control
from ifcs.teams.problem import Problem

ENOUGH_TO_CHOOSE_FROM, FEWEST = 16, 3  # in one community


def least_workload(problem: Problem, control: Control) -> int | Fraction | None:
    """The mean, or less where that would leave too few people. It never rules out someone who must be in.

    It is None if one of those has no work, so that the others still need some.
    """
    working = [amount for amount in problem.amounts if amount]
    if not working or not all(problem.amounts[each] for each in problem.limits.anchors):
        return None
    lowest = min(working)
    above = min((amount for amount in working if amount > lowest), default=lowest)
    steps = {max(_two_digits(each), above) for each in (Fraction(sum(working), len(working)), median_low(working))}
    rungs = [*((each, ENOUGH_TO_CHOOSE_FROM) for each in sorted(steps, reverse=True)), (above, FEWEST)]
    anybody = problem.changed(include=(), exclude=())

    def leaves(least: int | Fraction, people: int) -> bool:
        return bool(anybody.changed(min_workload=least).members(control).communities(people))

    least = next((least for least, people in rungs if leaves(least, people)), lowest)
    return _plain(min([least, *(problem.amounts[each] for each in problem.limits.anchors)]))


def _two_digits(amount: int | Fraction) -> int | Fraction:
    """Round down to two digits, or from 1 to 10 to a whole number."""
    power = floor(log10(amount.numerator) - log10(amount.denominator))
    unit = Fraction(10) ** (0 if power == 0 else power - 1)
    return floor(amount / unit) * unit


def _plain(amount: int | Fraction) -> int | Fraction:
    """An average such as 10/3 is rounded down to a decimal that a field can show."""
    return amount if (amount * 10**4).denominator == 1 else _two_digits(amount)
