"""What a motif can ask of attributes. A `Condition` does not say whose they are: a vertex or an edge holds it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date

from ifcs.model.errors import InputError
from ifcs.model.values import Kind

Value = bool | int | float | date | str

# The outcomes of comparing two values, as bits, and those that each operator accepts.
LESS, EQUAL, GREATER = 1, 2, 4
OUTCOMES = {"=": EQUAL, "<>": LESS | GREATER, "<": LESS, "<=": LESS | EQUAL, ">": GREATER, ">=": GREATER | EQUAL}
MIRRORED = {"=": "=", "<>": "<>", "<": ">", "<=": ">=", ">": "<", ">=": "<="}
TEXT_OPERATORS = ("CONTAINS", "STARTS WITH", "ENDS WITH")
NULL_OPERATORS = ("IS NULL", "IS NOT NULL")


class MotifSyntaxError(InputError):
    """The text is not a motif, or not one for this graph. `column` counts from 1 within `line`."""

    def __init__(self, problem: str, text: str, position: int) -> None:
        lines = text[:position].split("\n")
        self.line = text.split("\n")[len(lines) - 1]
        self.column = len(lines[-1]) + 1
        place = f"line {len(lines)}, column {self.column}" if "\n" in text.strip() else f"column {self.column}"
        super().__init__(f"Motif text, {place}: {problem}{'' if problem.endswith(('.', '?')) else '.'}")
        self._parts = (problem, text, position)

    def __reduce__(self) -> tuple[type, tuple[str, str, int]]:
        return type(self), self._parts

    def pointer(self, width: int = 100) -> str:
        """The line, or as much of it as fits, with a caret under the place."""
        start = max(0, self.column - width // 2) if len(self.line) > width else 0
        return f"{self.line[start : start + width]}\n{'^':>{self.column - start}}"


@dataclass(frozen=True)
class Place:
    """Where a part was written, for a fault that shows only once the graph is known."""

    text: str = ""
    position: int = 0

    def error(self, problem: str) -> InputError:
        if self.text:
            return MotifSyntaxError(problem, self.text, self.position)
        return InputError(problem[0].upper() + problem[1:] + ("" if problem.endswith((".", "?")) else "."))


NOWHERE = Place()


@dataclass(frozen=True)
class Test:
    """An attribute against written values: one, a list for IN, or none for IS NULL."""

    attribute: str
    operator: str
    values: tuple[Value, ...] = ()
    place: Place = field(default=NOWHERE, compare=False, repr=False)
    kind: Kind | None = field(init=False)  # of the values. It is compared too, since True == 1

    def __post_init__(self) -> None:
        object.__setattr__(self, "kind", kind_of(self.values[0]) if self.values else None)


@dataclass(frozen=True)
class Difference:
    """Makes a comparison of two attributes one of their difference with `limit`, which for dates is in days."""

    limit: int | float
    is_absolute: bool = False


@dataclass(frozen=True, kw_only=True)
class Across(Test):
    """One side of a comparison between two edges. By itself it asks only that its edge has the attribute.

    The edge named `partner` holds the other side.
    """

    operator: str = "IS NOT NULL"
    comparing: str
    partner: str
    other: str  # the partner's attribute
    difference: Difference | None = None

    @classmethod
    def of(cls, each: Comparison) -> Across:
        return cls(
            each.attribute,
            place=each.place,
            comparing=each.operator,
            partner=each.other_role,
            other=each.other_attribute,
            difference=each.difference,
        )


@dataclass(frozen=True)
class Versus:
    """Two attributes of the same vertex, or of the same row of an edge."""

    attribute: str
    operator: str
    other: str
    place: Place = field(default=NOWHERE, compare=False, repr=False)
    difference: Difference | None = None


@dataclass(frozen=True)
class Not:
    inner: Condition


@dataclass(frozen=True)
class Junction:
    word: str  # AND or OR
    parts: tuple[Condition, ...]


Condition = Test | Versus | Not | Junction


@dataclass(frozen=True)
class Comparison:
    """Between the attributes of two vertices of a motif."""

    role: str
    attribute: str
    operator: str
    other_role: str
    other_attribute: str
    place: Place = field(default=NOWHERE, compare=False, repr=False)
    difference: Difference | None = None

    def mirrored(self) -> Comparison:
        operator, difference = self.operator, self.difference
        if difference is None or not difference.is_absolute:
            operator, difference = MIRRORED[operator], difference and Difference(-difference.limit)
        return Comparison(
            self.other_role, self.other_attribute, operator, self.role, self.attribute, NOWHERE, difference
        )


def kind_of(value: Value) -> Kind:
    if isinstance(value, bool):
        return "boolean"
    return "text" if isinstance(value, str) else "date" if isinstance(value, date) else "number"


def leaves(condition: Condition) -> Iterator[Test | Versus]:
    if isinstance(condition, Not):
        yield from leaves(condition.inner)
    elif isinstance(condition, Junction):
        for part in condition.parts:
            yield from leaves(part)
    else:
        yield condition


def respelled(conditions: Iterable[Condition], spell: Callable[[str], str]) -> tuple[Condition, ...]:
    """With each attribute's name as `spell` gives it."""

    def one(condition: Condition) -> Condition:
        if isinstance(condition, Not):
            return Not(one(condition.inner))
        if isinstance(condition, Junction):
            return Junction(condition.word, respelled(condition.parts, spell))
        if isinstance(condition, Versus):
            condition = replace(condition, other=spell(condition.other))
        return replace(condition, attribute=spell(condition.attribute))

    return tuple(map(one, conditions))
