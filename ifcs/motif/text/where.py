"""The conditions after WHERE, sorted into those about one vertex or edge, comparisons and forbidden edges."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from typing import NamedTuple

from ifcs.model.errors import unknown_name
from ifcs.motif.conditions import (
    MIRRORED,
    NULL_OPERATORS,
    TEXT_OPERATORS,
    Across,
    Comparison,
    Condition,
    Difference,
    Junction,
    Not,
    Place,
    Test,
    Value,
    Versus,
    kind_of,
)
from ifcs.motif.edge import MotifEdge
from ifcs.motif.text.scanner import DASH, NAME, Scanner

MOST_NESTING = 32

_OPERATOR = "<>|!=|<=|>=|==|[=<>≠≤≥]"
_SPELLINGS = {"!=": "<>", "≠": "<>", "≤": "<=", "≥": ">=", "==": "="}
_NEGATED = {"=": "<>", "<>": "=", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}
_ARITHMETIC = rf"[+*/%^]|{DASH}"
_ATTRIBUTE = rf"(?:(?:{NAME})\s*\.\s*)?(?:{NAME})"
_BRACKETED_DIFFERENCE = rf"\(\s*{_ATTRIBUTE}\s*{DASH}\s*{_ATTRIBUTE}\s*\)"
_ONLY_A_DIFFERENCE = (
    "arithmetic is not supported, except the difference of two attributes against a number,"
    " as in a.year - b.year < 2 or abs(c.date - d.date) <= 90"
)


class About(NamedTuple):
    subject: str
    condition: Condition
    place: Place


class EdgeTest(NamedTuple):
    edge: MotifEdge
    is_forbidden: bool
    place: Place


class Distinct(NamedTuple):
    """`a <> b`, which Cypher needs and every instance meets anyway."""

    place: Place


Part = About | Comparison | EdgeTest | Distinct


class _Attribute(NamedTuple):
    subject: str
    name: str


class _Subtraction(NamedTuple):
    one: _Attribute
    other: _Attribute
    is_absolute: bool


_Operand = _Attribute | _Subtraction | Value


@dataclass
class WhereParser:
    """Each rule gives a list of parts that must all hold.

    Without `read_edge`, the text is a condition by itself, whose attributes have no subject: `year >= 1990`.
    """

    scanner: Scanner
    vertices: Collection[str] = ()
    edges: Collection[str] = ()
    read_edge: Callable[[], MotifEdge] | None = None
    has_partner: bool = False  # an edge's own text names the edge that it is compared with
    depth: int = 0

    def any_of(self) -> list[Part]:
        choices = [self.all_of()]
        while self.scanner.keyword("OR"):
            choices.append(self.all_of())
        if self.scanner.sees(r"XOR\b"):
            raise self.scanner.error("XOR is not supported; write it with AND, OR and NOT")
        if len(choices) == 1:
            return choices[0]
        return [_joined("OR", [_joined("AND", parts, "OR") for parts in choices], "OR")]

    def all_of(self) -> list[Part]:
        parts = self.negation()
        while self.scanner.keyword("AND"):
            parts += self.negation()
        return parts

    def negation(self) -> list[Part]:
        place = self.scanner.place()
        if not self.scanner.keyword("NOT"):
            return self.single()
        match self._nested(self.negation):
            case [EdgeTest() as test]:
                return [EdgeTest(test.edge, not test.is_forbidden, place)]
            case [Comparison() as comparison]:
                return [replace(comparison, operator=_NEGATED[comparison.operator])]
            case parts:
                about = _joined("AND", parts, "NOT")
                return [About(about.subject, Not(about.condition), place)]

    def single(self) -> list[Part]:
        scanner, place = self.scanner, self.scanner.place()
        if self.read_edge and scanner.sees(rf"\(\s*(?:{NAME})?\s*[):{{]"):
            return [EdgeTest(self.read_edge(), False, place)]
        if not scanner.sees(_BRACKETED_DIFFERENCE) and scanner.accept("("):
            parts = self._nested(self.any_of)
            scanner.require(")", "')', AND or OR")
            return parts
        if self._distinct_vertices():
            return [Distinct(place)]
        left = self._operand()
        if scanner.sees("=~"):
            raise scanner.error("regular expressions are not supported; write CONTAINS, STARTS WITH or ENDS WITH")
        if not scanner.sees(_OPERATOR):
            if not isinstance(left, _Attribute):
                raise scanner.expected("a comparison such as = or <")
            return [About(left.subject, self._worded_test(left.name, place), place)]
        parts = []
        while operator := scanner.take(_OPERATOR):  # as in 1990 <= t.year < 2000
            right = self._operand()
            parts.append(self._compared(left, _SPELLINGS.get(operator, operator), right, place))
            left = right
        return parts

    def _nested(self, rule: Callable[[], list[Part]]) -> list[Part]:
        if self.depth == MOST_NESTING:
            raise self.scanner.error(f"brackets and NOT are nested deeper than the limit of {MOST_NESTING}")
        self.depth += 1
        parts = rule()
        self.depth -= 1
        return parts

    def _distinct_vertices(self) -> bool:
        scanner, start = self.scanner, self.scanner.position
        one, operator, other = scanner.name(), scanner.take("<>|!=|≠"), scanner.name()
        if operator and one != other and one in self.vertices and other in self.vertices and not scanner.sees(r"\."):
            return True
        scanner.position = start
        return False

    def _operand(self) -> _Operand:
        scanner = self.scanner
        operand: _Operand
        if opening := scanner.take(r"abs\s*\(" if not scanner.sees(_BRACKETED_DIFFERENCE) else r"\("):
            operand = self._subtraction(self._attribute(), is_absolute=opening != "(")
            scanner.require(")")
        elif scanner.sees_value():
            operand = scanner.value()
        else:
            operand = self._attribute()
            if scanner.sees(DASH):
                operand = self._subtraction(operand, is_absolute=False)
        if scanner.sees(_ARITHMETIC):
            raise scanner.error(_ONLY_A_DIFFERENCE)
        return operand

    def _subtraction(self, one: _Attribute, is_absolute: bool) -> _Subtraction:
        scanner, start = self.scanner, self.scanner.here()
        if not scanner.take(DASH) or scanner.sees_value():
            raise scanner.error(_ONLY_A_DIFFERENCE, start)
        return _Subtraction(one, self._attribute(), is_absolute)

    def _attribute(self) -> _Attribute:
        scanner, start = self.scanner, self.scanner.here()
        is_case = scanner.sees(r"CASE\s")
        name = scanner.required_name("an attribute such as a.year, or a value")
        if name.upper() == "EXISTS" and scanner.sees(r"[({]"):
            raise scanner.error("EXISTS is not supported; write a.year IS NOT NULL, or NOT (a)-->(b)", start)
        if scanner.sees(r"[({]") or is_case:
            mend = "the only functions are date() and abs(a.x - b.x). Compare plain attributes"
            raise scanner.error(f"{name} is not supported: {mend}", start)
        if self.read_edge is None:
            if self.has_partner and scanner.accept("."):
                return _Attribute(name, scanner.required_name("an attribute's name"))
            return _Attribute("", name)
        known = [*self.vertices, *self.edges]
        if scanner.sees(":"):
            raise scanner.error(f"a label test is not supported; give the type in the pattern, as in ({name}:author)")
        if not scanner.accept("."):
            mend = f"{name}.id" if name in known else f"a.{name}, or text in quotes as '{name}'"
            raise scanner.error(f"'{name}' alone cannot be compared; write an attribute as {mend}", start)
        if name not in known:
            raise scanner.error(str(unknown_name(f"no vertex or edge is named '{name}'.", name, known)), start)
        attribute = scanner.required_name("an attribute's name")
        if scanner.sees(r"[.\[]"):
            raise scanner.error(
                "a part of a value, such as a date's year or a list's item, is not supported. Compare the whole value,"
                " as in a.d >= date('2020-01-01'), and put a name that has a dot in backticks"
            )
        return _Attribute(name, attribute)

    def _worded_test(self, attribute: str, place: Place) -> Condition:
        scanner = self.scanner
        for operator in NULL_OPERATORS:
            if scanner.keyword(operator):
                return Test(attribute, operator, (), place)
        for operator in TEXT_OPERATORS:
            if scanner.keyword(operator):
                start, value = scanner.here(), scanner.value()
                if not isinstance(value, str):
                    raise scanner.error(f"{operator} takes text in quotes", start)
                return Test(attribute, operator, (value,), place)
        if scanner.keyword("IN"):
            return Test(attribute, "IN", self._list(), place)
        if sql := scanner.sees(r"(?:NOT\s+IN|BETWEEN|LIKE)\b"):
            mend = {"N": "NOT a.x IN [...]", "B": "1 <= a.x <= 9", "L": "CONTAINS, STARTS WITH or ENDS WITH"}
            raise scanner.error(f"{sql[0]} is not Cypher; write {mend[sql[0][0].upper()]}")
        if not scanner.sees(r"(?:AND|OR|XOR|RETURN|MATCH)\b|[);]|\Z"):
            raise scanner.expected("a comparison such as =, <, IN, IS NULL or CONTAINS")
        return Test(attribute, "=", (True,), place)

    def _list(self) -> tuple[Value, ...]:
        scanner = self.scanner
        scanner.require("[", "a list in square brackets, such as [1, 2]")
        values: list[Value] = []
        while not scanner.accept("]"):
            if values:
                scanner.require(",", "a comma or ']'")
            start = scanner.here()
            values.append(scanner.value())
            if kind_of(values[-1]) != kind_of(values[0]):
                raise scanner.error("the values of a list must be of one kind; join two lists with OR", start)
        return tuple(values)

    def _compared(self, left: _Operand, operator: str, right: _Operand, place: Place) -> Part:
        if isinstance(left, Value):
            left, operator, right = right, MIRRORED[operator], left
        if isinstance(left, Value):
            raise place.error("this compares two values; one side must be an attribute, such as a.year")
        if isinstance(left, _Subtraction) and isinstance(right, int | float) and not isinstance(right, bool):
            return self._paired(left.one, operator, left.other, place, Difference(right, left.is_absolute))
        if isinstance(left, _Subtraction) or isinstance(right, _Subtraction):
            raise place.error("a difference can be compared only with a number, which for dates is a number of days")
        if isinstance(right, Value):
            return About(left.subject, Test(left.name, operator, (right,), place), place)
        return self._paired(left, operator, right, place, None)

    def _paired(
        self, left: _Attribute, operator: str, right: _Attribute, place: Place, difference: Difference | None
    ) -> Part:
        if left.subject == right.subject:
            return About(left.subject, Versus(left.name, operator, right.name, place, difference), place)
        if (left.subject in self.edges) != (right.subject in self.edges):
            raise place.error("comparing an edge with a vertex is not supported; compare it with a value or an edge")
        return Comparison(left.subject, left.name, operator, right.subject, right.name, place, difference)


def _joined(word: str, parts: list[Part] | list[About], within: str) -> About:
    """Several parts as one condition, which is possible only if all are about the same vertex or edge."""
    first, flat = parts[0], list[Condition]()
    for part in parts:
        if not isinstance(first, About) or not isinstance(part, About) or part.subject != first.subject:
            mend = "join tests of several with AND"
            raise part.place.error(f"{within} can span only tests of one vertex or one edge; {mend}")
        each = part.condition  # brackets that change nothing leave no trace
        flat += each.parts if isinstance(each, Junction) and each.word == word else [each]
    assert isinstance(first, About)
    return About(first.subject, flat[0] if len(flat) == 1 else Junction(word, tuple(flat)), first.place)


def parse_condition(text: str, is_of_edge: bool = False) -> list[Condition]:
    """A condition with no subject, as a drawing holds it."""
    scanner = Scanner(text, is_whole_motif=False)
    parts = WhereParser(scanner, has_partner=is_of_edge).any_of()
    if scanner.here() < len(text):
        raise scanner.expected("AND or OR")
    compared = [Across.of(each.mirrored() if each.role else each) for each in parts if isinstance(each, Comparison)]
    return [*(part.condition for part in parts if isinstance(part, About)), *compared]
