"""Cells as numbers, dates or truth values, however a spreadsheet wrote them.

Each function takes all the distinct cells of a column, since one cell often settles how to read the others.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import partial
from numbers import Integral, Real
from typing import Any, Literal

import numpy as np

Kind = Literal["number", "date", "boolean", "text"]

LONGEST_NUMBER = 300
FIRST_SHORT_YEAR = 1930  # a year of two digits is in the century from here, as Excel has it

CURRENCY = r"(?:US|[ACR])?\$|[€£¥₹₩₽₺₪]|zł|Kč|\bkr\b|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN|CZK|BRL"
_SIGN = re.compile(rf"^(?:{CURRENCY})\s*|(?<=^-)(?:{CURRENCY})\s*|\s?(?:{CURRENCY}|%)$")
THOUSAND_OR_NOT = r"^\D{0,5}[1-9]\d{0,2}[.,]\d{3}\D{0,5}$"
_DEPENDS_ON_OTHERS = re.compile(rf"{THOUSAND_OR_NOT}|^\d\d?[/-]\d\d?[/-]\d\d")
_DEBIT = re.compile(r"([^\d(]*)\((.*)\)|([\d.,]+)-")  # as accountants write a negative amount
_HOURS = re.compile(r"(\d{1,9})h(?: (\d\d?)m)?(?: (\d\d?)s)?", re.ASCII)
_PLAIN_SIGNS = {ord("−"): "-"} | {wide: chr(wide - 0xFEE0) for wide in range(0xFF01, 0xFF5F)}  # full-width forms
_GAPS = " '’\u00a0\u202f"
_WITH_POINT, _WITH_COMMA = (
    re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{group}{_GAPS}]\d{{3}})+)(?:{mark}\d*)?|{mark}\d+)(?:[eE][+-]?\d+)?",
        re.ASCII,
    )
    for mark, group in ((r"\.", ","), (",", "."))
)
_CLOCK = re.compile(
    r"(?:T|,? )(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:\.\d+)?))? ?(?P<half>[AP]M|[ap]m)? ?"
    r"(?:Z|UTC|GMT|(?P<sign>[+-])(?P<hours>\d\d)(?::?(?P<minutes>\d\d))?)?(?:\[[\w/+-]+\])?",
    re.ASCII,
)
_TIME = f"(?:{_CLOCK.pattern})?"
_YEAR_FIRST = re.compile(rf"(\d{{4}})([-/.])(\d\d?)\2(\d\d?){_TIME}", re.ASCII)
_YEAR_LAST = re.compile(rf"(\d\d?)([-/.])(\d\d?)\2(\d{{4}}|\d\d){_TIME}", re.ASCII)
_DAY_AND_NAME = re.compile(
    rf"(?:[A-Za-z]{{3}}, )?(?P<day>\d\d?)[ /-](?P<month>[A-Za-z]{{3,9}})[ /-](?P<year>\d{{4}}|\d\d){_TIME}", re.ASCII
)
_NAME_AND_DAY = re.compile(rf"(?P<month>[A-Za-z]{{3,9}})\.? (?P<day>\d\d?),? (?P<year>\d{{4}}){_TIME}", re.ASCII)
_TRUTHS = {"true": True, "false": False}
_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {name[:length]: at for at, name in enumerate(_MONTHS.split(), start=1) for length in (3, 4, 9)}


@dataclass(frozen=True)
class Reading:
    """`values` has None for each cell that does not read so. With `is_unsure`, they must not be relied on."""

    values: Sequence[Any]
    remark: str = ""
    is_unsure: bool = False


def as_text(cell: object) -> str:
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def read_numbers(cells: Sequence[Any], as_decimal: Callable[[str], Any] = float) -> Reading:
    """`as_decimal` makes each number that is not whole from its digits."""
    values, doubtful, votes = _read_both_ways(cells, partial(_number, as_decimal=as_decimal))
    prefers_comma = votes[1] > votes[0]
    chosen = [both[prefers_comma] if both[prefers_comma] is not None else both[not prefers_comma] for both in values]
    if doubtful is None or bool(votes[0]) != bool(votes[1]) or not (votes[1] or "," in cells[doubtful]):
        return Reading(chosen)
    taken, other = values[doubtful][:: -1 if prefers_comma else 1]
    remark = f"'{cells[doubtful]}' is ambiguous. It is read as {taken}, not {other}, and others likewise."
    return Reading(chosen, remark)


def read_dates(cells: Sequence[Any]) -> Reading:
    """A time of day is left out."""
    values, doubtful, votes = _read_both_ways(cells, _date)
    prefers_month = votes[1] > votes[0]
    chosen = [both[prefers_month] or both[not prefers_month] for both in values]
    if doubtful is not None and bool(votes[0]) == bool(votes[1]):
        one, other = values[doubtful]
        remark = f"'{cells[doubtful]}' is ambiguous: it may be {one} or {other}."
        advice = "Save the dates as year-month-day, or give the order of day and month in the mapping."
        return Reading(chosen, f"{remark} {advice}", is_unsure=True)
    for cell, day in zip(cells, chosen, strict=True):
        if day and f"{day.year:04}" not in str(cell):
            return Reading(chosen, f"'{cell}' does not say its century. It is read as {day}, and others likewise.")
    return Reading(chosen)


def read_moments(cells: Sequence[Any], days: Sequence[date | None]) -> list[timedelta | None] | None:
    """Add each cell's time of day to its date, as the time since the year 1 in UTC. None if no cell gives a time."""
    clocks = [_CLOCK.search(str(cell)) for cell in cells]
    if not any(clocks):
        return None
    return [day - date.min + _since_midnight(clock) if day else None for day, clock in zip(days, clocks, strict=True)]


def _since_midnight(clock: re.Match[str] | None) -> timedelta:
    if clock is None:
        return timedelta()
    hour = int(clock["hour"]) % 12 + 12 * (clock["half"].upper() == "PM") if clock["half"] else int(clock["hour"])
    zone = timedelta(hours=int(clock["hours"] or 0), minutes=int(clock["minutes"] or 0))
    local = timedelta(hours=hour, minutes=int(clock["minute"]), seconds=float(clock["second"] or 0))
    return local + zone if clock["sign"] == "-" else local - zone


def number_convention(cells: Sequence[Any]) -> str:
    """The decimal sign that these cells allow, "point" or "comma", if they allow only one."""
    point, comma = _read_both_ways(cells, partial(_number, as_decimal=float))[2]
    return "" if bool(point) == bool(comma) else "point" if point else "comma"


def date_convention(cells: Sequence[Any]) -> tuple[str, str]:
    """The order that these cells allow, if they allow only one; and a cell that depends on it, if any does."""
    _, doubtful, (day, month) = _read_both_ways(cells, _date)
    order = "" if bool(day) == bool(month) else "day first" if day else "month first"
    return order, "" if doubtful is None else cells[doubtful]


def standing_alone(cells: Sequence[Any]) -> Sequence[Any]:
    """Rewrite the cells such as 1.200 or 01/02/2020 that others settle, so that they read the same without those."""
    texts = list({cell for cell in cells if isinstance(cell, str)})
    if not (doubtful := [*filter(_DEPENDS_ON_OTHERS.search, texts)]):
        return cells
    changed: dict[str, str | None] = {}
    if (sign := number_convention(texts)) and (sign == "comma" or any("," in cell for cell in doubtful)):
        numbers = ((cell, number_in(cell, sign == "comma")) for cell in doubtful)
        changed = {cell: f"{each}0" if isinstance(each, Decimal) else str(each) for cell, each in numbers if each}
    elif order := date_convention(texts)[0]:
        changed = {cell: date_in(cell, order == "month first") for cell in doubtful}
    return [(isinstance(cell, str) and changed.get(cell)) or cell for cell in cells]


def number_in(cell: str, has_decimal_comma: bool) -> int | Decimal | None:
    """Read one cell whose decimal sign is known."""
    number: int | Decimal | None = _number(cell, Decimal)[has_decimal_comma]
    return number


def date_in(cell: str, has_month_first: bool) -> str | None:
    """Rewrite one cell whose order of day and month is known as year-month-day, with any time that it has."""
    day, clock = _date(cell)[has_month_first], _CLOCK.search(cell)
    return f"{day}{clock[0].lstrip(',') if clock else ''}" if day else None


READERS: dict[Kind, Callable[[Sequence[Any]], Reading]] = {
    "number": read_numbers,
    "date": read_dates,
    "boolean": lambda cells: Reading([_TRUTHS.get(str(cell).strip().lower()) for cell in cells]),
    "text": lambda cells: Reading([*map(as_text, cells)]),
}


def _read_both_ways(
    cells: Sequence[Any], read: Callable[[Any], tuple[Any, Any]]
) -> tuple[list[tuple[Any, Any]], int | None, list[int]]:
    """Each cell by two conventions; the first cell on which they differ; and how many cells allow only each."""
    values, doubtful, votes = list(map(read, cells)), None, [0, 0]
    for at, (one, other) in enumerate(values):
        if (one is None) != (other is None):
            votes[one is None] += 1
        elif doubtful is None and one != other:
            doubtful = at
    return values, doubtful, votes


def _number(cell: Any, as_decimal: Callable[[str], Any]) -> tuple[Any, Any]:
    """With a decimal point, and with a decimal comma."""
    if not isinstance(cell, str):
        is_number = isinstance(cell, Real | Decimal) and not isinstance(cell, bool | np.bool_)
        if not is_number or isinstance(cell, Integral):
            return (int(cell) if is_number else None,) * 2
        return (as_decimal(str(cell if isinstance(cell, Decimal) else float(cell))),) * 2
    text = cell.strip().translate(_PLAIN_SIGNS) if len(cell) <= LONGEST_NUMBER else ""
    if text.endswith(("h", "m", "s")) and (parts := _HOURS.fullmatch(text)):  # no decimal holds 20 minutes exactly
        hours = sum(Fraction(int(part or 0), 60**at) for at, part in enumerate(parts.groups()))
        return (float(hours) if as_decimal is float else hours,) * 2
    if text.endswith((")", "-")) and (debit := _DEBIT.fullmatch(text)):
        text = "-" + "".join(filter(None, debit.groups()))
    text = _SIGN.sub("", text)
    return (
        _plain_number(text.replace(",", ""), as_decimal) if _WITH_POINT.fullmatch(text) else None,
        _plain_number(text.replace(".", "").replace(",", "."), as_decimal) if _WITH_COMMA.fullmatch(text) else None,
    )


def _plain_number(text: str, as_decimal: Callable[[str], Any]) -> Any:
    digits = text.translate(dict.fromkeys(map(ord, _GAPS)))
    return int(digits) if digits.lstrip("+-").isdecimal() else as_decimal(digits)


def _date(cell: Any) -> tuple[date | None, date | None]:
    """With the day before the month, and after it."""
    if isinstance(cell, date):
        return (cell.date() if isinstance(cell, datetime) else cell,) * 2
    text = str(cell).strip()
    if found := _YEAR_FIRST.fullmatch(text):
        return (_valid(found[1], int(found[3]), found[4]),) * 2
    if found := _YEAR_LAST.fullmatch(text):
        day_first, month_first = _valid(found[4], int(found[3]), found[1]), _valid(found[4], int(found[1]), found[3])
        if found[2] != ".":
            return day_first, month_first
        # Nobody puts the month first with dots; and 1.2.10 is a version.
        return (day_first if len(text) >= len("01.02.10") else None,) * 2
    if found := _DAY_AND_NAME.fullmatch(text) or _NAME_AND_DAY.fullmatch(text):
        return (_valid(found["year"], _MONTH_NUMBERS.get(found["month"].lower(), 0), found["day"]),) * 2
    return None, None


def _valid(year: str, month: int, day: str) -> date | None:
    in_full = int(year) if len(year) == 4 else (int(year) - FIRST_SHORT_YEAR) % 100 + FIRST_SHORT_YEAR
    try:
        return date(in_full, month, int(day))
    except ValueError:
        return None
