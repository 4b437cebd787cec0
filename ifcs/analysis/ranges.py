"""Ranges between round numbers or dates, such as decades."""

from collections.abc import Sequence
from datetime import date, timedelta
from itertools import pairwise
from math import floor, log10
from typing import Any

MOST_BINS = 24
LARGEST = 1e300


def is_ordinary(value: object) -> bool:
    """Whether it is small enough for a range to be computed."""
    return not isinstance(value, float) or abs(value) < LARGEST


def round_ranges(rising: Sequence[Any]) -> list[tuple[Any, Any]]:
    """The lowest and highest of each, which together cover the values."""
    return _of_dates(rising[0], rising[-1]) if isinstance(rising[0], date) else _of_numbers(rising)


def _round_step(span: float, least: float) -> float:
    power = 10.0 ** floor(log10(max(span / MOST_BINS, least)))
    return next(step for times in (1, 2, 5, 10) if (step := times * power) * MOST_BINS >= span)


def _of_numbers(values: Sequence[Any]) -> list[tuple[Any, Any]]:
    low, high = values[0], values[-1]
    if all(value == int(value) for value in values):
        width = round(_round_step(high - low, 1))
        return [(start, start + width - 1) for start in range(int(low) // width * width, int(high) + 1, width)]
    step = _round_step(high - low, max(abs(low), abs(high)) * 1e-9)
    edges = [float(f"{at * step:.12g}") for at in range(floor(low / step), floor(high / step) + 2)]
    return list(pairwise(edges))


def _of_dates(first: date, last: date) -> list[tuple[date, date]]:
    days, months = (last - first).days, 12 * (last.year - first.year) + last.month - first.month
    if months < 3:
        starts = [first + timedelta(at) for at in range(0, days + 1, 1 if days <= MOST_BINS else 7)]
    else:
        whole_years = 12 * round(_round_step(months / 12, 1))
        step = next((each for each in (1, 3, 6) if months <= each * MOST_BINS), whole_years)
        numbers = range((12 * first.year + first.month - 1) // step * step, 12 * last.year + last.month, step)
        starts = [date(max(number // 12, 1), number % 12 + 1, 1) for number in numbers]
    return list(zip(starts, [*(start - timedelta(1) for start in starts[1:]), last], strict=True))
