"""What a workload reads off one vertex or edge of each match: a number to add, or a class to go by."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from math import lcm
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from ifcs.model.adjacency import IntArray
from ifcs.model.column import KIND_TITLES, MISSING, Column, is_missing
from ifcs.model.errors import InputError
from ifcs.model.fairness import as_written
from ifcs.model.graph import Graph
from ifcs.model.values import read_numbers
from ifcs.workloads.request import Request, Subject

MONTHS_OF_PERIOD = {"year": 12, "quarter": 3, "month": 1}
PERIODS = (*MONTHS_OF_PERIOD, "week")
# Lines of up to 15 digits, which a float holds exactly enough to be scaled and rounded.
_SHORT_NUMBERS = re.compile(r"(?:-?(?:0|[1-9]\d{0,8})(?:\.\d{1,6})?\n)++", re.ASCII)
_PLACES = 6
YEARS = range(1700, 2100)

Amount = int | Fraction
Every = int | float | Fraction | str | None
Ranges = Mapping[str, tuple[Any, Any]]  # each one's name, and its first and last value


class Numbers(NamedTuple):
    """Each distinct cell of a column is exactly `numerators / unit`. A last entry stands for a missing cell."""

    numerators: NDArray[Any]
    is_number: NDArray[np.bool_]
    unit: int
    remarks: list[str]


_numbers: WeakKeyDictionary[Column, Numbers] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Classes:
    """A class for each vertex of a type or each row of the graph. With no `codes`, each is a class by itself."""

    name: str  # of the pattern's vertex or edge
    codes: IntArray | None = None
    keys: Sequence[Any] = ()  # of the classes, in order. The last is None, for a missing value
    remarks: Sequence[str] = ()


def exact(numerator: int, denominator: int) -> Amount:
    return numerator // denominator if numerator % denominator == 0 else Fraction(numerator, denominator)


def numbers_of(column: Column) -> Numbers:
    """Read a column that `holds_numbers`."""
    if column not in _numbers:
        _numbers[column] = _short_numbers(column.cells) or _any_numbers(column)
    return _numbers[column]


def numbers_to_add(request: Request, subject: Subject) -> Numbers:
    column = request.column(subject)
    request.require_sure(subject, is_summed=True)
    if not column.cells:
        owner = request.pattern.types.get(subject.name)
        lacking = f"no {owner or 'edge'} has a value for '{subject.attribute}'"
        raise subject.place.error(f"{lacking}, so there is nothing to add up")
    if not holds_numbers(column):
        raise subject.place.error(
            f"'{subject.attribute}' holds {KIND_TITLES[column.kind].replace('date', 'dates')}, such as"
            f" '{str(column.cells[0])[:40]}', which cannot be added up. Use count(DISTINCT {subject}) or count(*)"
        )
    return numbers_of(column)


def holds_numbers(column: Column) -> bool:
    if column.given_kind is None and column not in _numbers and (short := _short_numbers(column.cells)):
        _numbers[column] = short
    return column in _numbers or column.kind == "number"


def has_work(graph: Graph) -> bool:
    """Whether a workload may say more than a motif: rows are repeated, or an attribute's first value is a number."""
    table = graph.edge_table
    has_repeats = np.max(table.directed + table.undirected) > 1 or len(table.places_by_row) > len(table.ends.neighbours)
    columns = [*(each.cells for each in table.columns.values()), *graph.attributes.values()]
    firsts = (next((cell for cell in cells if not is_missing(cell)), None) for cells in columns)
    return bool(has_repeats) or any(read_numbers([cell]).values[0] is not None for cell in firsts if cell is not None)


def holds_time(column: Column) -> bool:
    """Dates, or whole numbers that all look like years."""
    if not holds_numbers(column):
        return column.kind == "date" and not column.reading("date").is_unsure
    numbers = numbers_of(column)
    known = numbers.numerators[numbers.is_number]
    return numbers.unit == 1 and len(known) > 0 and int(known.min()) in YEARS and int(known.max()) in YEARS


def classes_of(request: Request, subject: Subject, every: Every = None) -> Classes:
    """Class by the value of an attribute, or by the range of width `every` that it lies in."""
    if subject.attribute is None:
        return Classes(subject.name)
    column = request.column(subject)
    request.require_sure(subject)
    kind = column.kind
    if kind == "number":
        numbers = numbers_of(column)
        pairs = zip(numbers.numerators[:-1].tolist(), numbers.is_number[:-1].tolist(), strict=True)
        values: Sequence[Any] = [exact(value, numbers.unit) if is_number else None for value, is_number in pairs]
    elif column.reading(kind).is_unsure:
        raise subject.place.error(f"'{subject.attribute}' cannot be read. {column.reading(kind).remark}")
    else:
        values = column.reading(kind).values
    if every is not None and column.cells:
        width = width_of(subject, kind, every)
        values = [value if value is None else start_of(value, width) for value in values]
    keys = sorted({value for value in values if value is not None})
    code_of = {key: code for code, key in enumerate(keys)}
    codes = np.array([*(code_of.get(value, len(keys)) for value in values), len(keys)])[column.codes]
    remarks = [f"In '{subject.attribute}', {each}" for each in column.remarks(kind)]
    return Classes(subject.name, codes, [*keys, None], remarks)


def distinct_values(request: Request, subject: Subject) -> Classes:
    """Class by the whole value. Two times on one day are two values, though they lie in one part of a split."""
    classes = classes_of(request, subject)
    column = request.column(subject) if subject.attribute else None
    if column is None or column.kind != "date" or (moments := column.moments) is None:
        return classes
    codes = np.where(moments.ranks == MISSING, len(moments.values), moments.ranks)
    return replace(classes, codes=codes, keys=[*moments.values, None])


def in_range(values: Classes, subject: Subject, kind: str, name: str, ends: tuple[Any, Any]) -> Classes:
    """Two classes: the values from one end to the other, which both count, and all else."""
    if kind not in ("number", "date") or values.codes is None:
        raise InputError(f"{subject} holds neither numbers nor dates, so it has no ranges.")
    if isinstance(ends, str) or not isinstance(ends, Sequence) or len(ends) != 2:
        raise InputError(f"The range '{name}' needs its first and its last value, as in (1949, 1953).")
    first, last = (_end(kind, name, end, is_last) for is_last, end in enumerate(ends))
    if first > last:
        raise InputError(f"The range '{name}' ends before it starts. Turn its ends round.")
    is_outside = np.array([key is None or not first <= key <= last for key in values.keys], dtype=np.int64)
    return replace(values, codes=is_outside[values.codes], keys=[name, None])


def _end(kind: str, name: str, end: Any, is_last: int) -> Any:
    """Of dates, a year or a month stands for all its days."""
    if kind == "number" and not isinstance(end, bool) and (number := as_written(end)) is not None:
        return number
    if kind == "date" and (found := re.fullmatch(r"(\d{4})(?:-(\d\d)(?:-(\d\d))?)?(?:[ T].*)?", str(end).strip())):
        with suppress(ValueError):
            day = date(*(int(each or 1) for each in found.groups()))
            return end_of(day, "month" if found[2] else "year") - date.resolution if is_last and not found[3] else day
    wanted = "a number" if kind == "number" else "a date, such as 2024, 2024-05 or 2024-05-31"
    raise InputError(f"Each end of the range '{name}' must be {wanted}, not '{end}'.")


def start_of(value: Any, width: Fraction | str) -> Any:
    """The start of the range that holds a number or a date. A week starts on Monday."""
    if isinstance(width, Fraction):
        return exact(value // width * width.numerator, width.denominator)
    if width == "week":
        return value - timedelta(value.weekday())
    return date(value.year, (value.month - 1) // MONTHS_OF_PERIOD[width] * MONTHS_OF_PERIOD[width] + 1, 1)


def end_of(start: Any, width: Fraction | str) -> Any:
    """The start of the next range."""
    if isinstance(width, Fraction):
        return exact(*(start + width).as_integer_ratio())
    days = 7 if width == "week" else 31 * MONTHS_OF_PERIOD[width]
    return start_of(start + timedelta(days), width) if start <= date.max - timedelta(days) else date.max


def width_of(subject: Subject, kind: str, every: Every) -> Fraction | str:
    if kind == "date":
        if every not in PERIODS:
            raise InputError(f"{subject} holds dates, so 'every' is year, quarter, month or week, not {every!r}.")
        return str(every)
    if kind != "number":
        raise InputError(f"{subject} holds neither numbers nor dates, so it has no ranges. Leave 'every' out.")
    if isinstance(every, bool) or (width := as_written(every)) is None or width <= 0:
        raise InputError(f"{subject} holds numbers, so 'every' is a width above 0, such as 10, not {every!r}.")
    return width


def _short_numbers(cells: Sequence[Any]) -> Numbers | None:
    """Read all cells at once, if each is a plain short decimal. 1.200 might mean 1200, unless another settles that."""
    text = "\n".join(map(str, cells)) + "\n"
    if not _SHORT_NUMBERS.fullmatch(text) or text.count("\n") != len(cells):
        return None
    if "." in text and not re.search(r"\.(?!\d{3}\n)", text):
        return None
    scaled = np.rint(np.array([*cells, 0], dtype=np.float64) * 10**_PLACES).astype(np.int64)
    common = int(np.gcd.reduce(scaled, initial=10**_PLACES))
    return Numbers(scaled // common, np.arange(len(scaled)) < len(cells), 10**_PLACES // common, [])


def _any_numbers(column: Column) -> Numbers:
    read = read_numbers(column.cells, Decimal).values
    values = [*(value if value is None else as_written(value) for value in read), None]
    unit = lcm(*{value.denominator for value in values if value is not None})
    numerators = np.array([int((value or 0) * unit) for value in values], dtype=object)
    return Numbers(numerators, np.array([value is not None for value in values]), unit, column.remarks("number"))
