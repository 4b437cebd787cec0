"""The Gini score of active levels, and two lower bounds on it. All are exact fractions.

Gini = spread / (size * total), where the spread sums |a - b| over unordered pairs of levels.
docs/algorithm.md gives the argument for each bound.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate
from math import lcm
from numbers import Rational
from operator import index

from ifcs.model.errors import InputError

LORENZ_POINTS = 200


@dataclass(frozen=True)
class Ratio:
    """A score or bound with its arithmetic: `spread / (size * total)`."""

    spread: int
    size: int
    total: int
    filler: Fraction | None = None  # what stood in for each unknown level in the spread

    @property
    def value(self) -> Fraction:
        return Fraction(self.spread, self.size * self.total)


class KnownLevels:
    """The levels counted so far. Each question costs one pass over the distinct levels."""

    def __init__(self, levels: Iterable[int] = ()) -> None:
        self.tally = Counter(levels)

    def add(self, level: int) -> None:
        self.tally[level] += 1

    def gini(self) -> Ratio:
        return Ratio(self._spread(), self.tally.total(), self._total())

    def paper_bound(self, size: int) -> Ratio:
        """Medians for the unknown levels in the spread, and maxima in the total."""
        unknown = size - self.tally.total()
        least_distance = min(distance for _, distance in self._distances())
        # Every value between the two middle levels is as near to the rest as the median is.
        middle = [level for level, distance in self._distances() if distance == least_distance]
        spread = self._spread() + unknown * least_distance
        return Ratio(spread, size, self._total() + unknown * max(self.tally), Fraction(middle[0] + middle[-1], 2))

    def tight_bound(self, size: int) -> Ratio:
        """The least Gini when every unknown level copies one known level."""
        unknown, spread, total = size - self.tally.total(), self._spread(), self._total()
        fillings = (
            Ratio(spread + unknown * distance, size, total + unknown * level, Fraction(level))
            for level, distance in self._distances()
        )
        return min(fillings, key=lambda ratio: ratio.value)

    def _total(self) -> int:
        return sum(level * times for level, times in self.tally.items())

    def _spread(self) -> int:
        return sum(self.tally[level] * distance for level, distance in self._distances()) // 2

    def _distances(self) -> Iterator[tuple[int, int]]:
        """Each distinct level, rising, with its summed distance to all known levels."""
        count, total = self.tally.total(), self._total()
        count_below = total_below = 0
        for level, times in sorted(self.tally.items()):
            yield level, level * (2 * count_below - count) + total - 2 * total_below
            count_below += times
            total_below += level * times


def gini(levels: Iterable[int | float | Fraction | Decimal]) -> Fraction:
    """Score levels or workloads by their Gini coefficient.

    Args:
        levels: Numbers of 0 or more. A float is taken as the decimal that is written.

    Returns:
        An exact `Fraction`: 0 when all are equal, and always below 1.

    Raises:
        InputError: There is no number, or one is negative or is no number.

    Example:
        >>> gini([1, 1, 4]), gini([0, 0.1, 0.2])
        (Fraction(1, 3), Fraction(4, 9))
    """
    tally: Counter[Fraction] = Counter()
    for value, times in Counter(levels).items():
        if isinstance(value, str) or (number := as_written(value)) is None or number < 0:
            raise InputError(f"A Gini needs numbers of 0 or more, not {value!r}.")
        tally[number] += times
    if not tally:
        raise InputError("A score needs at least one level.")
    unit, known = lcm(*(number.denominator for number in tally)), KnownLevels()
    known.tally.update({int(number * unit): times for number, times in tally.items()})
    return known.gini().value if any(tally) else Fraction(0)


def paper_bound(levels: Iterable[int], size: int) -> Fraction:
    """Give the paper's floor on the score of a community of which only some levels are known.

    Args:
        levels: Those known.
        size: The most members that it can have.

    Returns:
        An exact `Fraction`.

    Raises:
        InputError: There is no level, one below 1, or more than `size`.

    Example:
        >>> paper_bound([12, 2, 2], 5)
        Fraction(1, 5)
    """
    return _checked(levels, size).paper_bound(size).value


def tight_bound(levels: Iterable[int], size: int) -> Fraction:
    """Give the lowest score that a community can have, when only some of its levels are known.

    Args:
        levels: Those known.
        size: The most members that it can have.

    Returns:
        An exact `Fraction`.

    Raises:
        InputError: There is no level, one below 1, or more than `size`.

    Example:
        >>> tight_bound([12, 2, 2], 5)
        Fraction(3, 10)
    """
    return _checked(levels, size).tight_bound(size).value


def as_written(value: object) -> Fraction | None:
    """Give a number or its text exactly: 0.2 is one fifth, which no float is. Anything else gives None."""
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    try:
        # Working out 1e99999999 would take minutes.
        return None if re.search(r"[eE][+-]?[0_]*[1-9][\d_]{3}", str(value)) else Fraction(str(value))
    except (ValueError, ZeroDivisionError):
        return None


def gini_limit(value: object, noun: str = "highest Gini") -> Fraction:
    """Give a number from 0 to 1 exactly, or refuse it as `noun`."""
    if not isinstance(value, bool) and (limit := as_written(value)) is not None and 0 <= limit <= 1:
        return limit
    raise InputError(f"The {noun} must be a number from 0 to 1, not {value!r}.")


def _checked(levels: Iterable[int], size: int) -> KnownLevels:
    known = KnownLevels(map(index, levels))  # Python integers, which never overflow
    if not known.tally or min(known.tally) < 1:
        raise InputError("A score needs at least one level, and every level is at least 1.")
    if size < known.tally.total():
        raise InputError(f"{known.tally.total()} levels do not fit in a community of {size}.")
    return known


def lorenz_curve(levels: Iterable[int]) -> list[tuple[float, float]]:
    """From (0, 0) to (1, 1): the least active share of the members, and their share of all instances."""
    totals = [0, *accumulate(sorted(levels))]
    size = len(totals) - 1
    places = sorted({size * point // LORENZ_POINTS for point in range(LORENZ_POINTS + 1)})
    return [
        (round(place / size, 4), round(totals[place] / totals[-1] if totals[-1] else place / size, 4))
        for place in places
    ]
