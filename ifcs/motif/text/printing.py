"""A `Pattern` as motif text, on one line, which parses back to the same."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from itertools import count

from ifcs.motif.conditions import Across, Comparison, Condition, Difference, Junction, Not, Test, Value, Versus
from ifcs.motif.edge import MotifEdge
from ifcs.motif.pattern import TYPE_LEFT_OUT, Pattern
from ifcs.motif.text.scanner import ESCAPES

# What a condition cannot begin with unless it is in backticks.
_RESERVED = re.compile(r"not|and|or|true|false|null|case|\d\w*", re.IGNORECASE)
_NEEDS_ESCAPE = re.compile(r"[\\'\x00-\x1f\x7f-\x9f\u2028\u2029]")
_ESCAPED = {character: f"\\{letter}" for letter, character in ESCAPES.items()}


def format_pattern(pattern: Pattern) -> str:
    edges = with_names(pattern)
    parts = [each for name in pattern.types for each in _conjuncts(pattern.conditions.get(name, ()), name)]
    parts += [each for edge in edges for each in _conjuncts(_told_once(pattern, edge), edge.name)]
    parts += [*map(format_comparison, pattern.comparisons), *map(format_forbidden, pattern.forbidden)]
    where = f" WHERE {' AND '.join(parts)}" if parts else ""
    return _paths(pattern.types, edges) + where + (f" RETURN {quote(pattern.returned)}" if pattern.returned else "")


def _told_once(pattern: Pattern, edge: MotifEdge) -> list[Condition]:
    """An edge's conditions. A comparison with another edge stands with the first of the two."""
    leads: dict[str, bool] = {}
    for one, _, other, _ in pattern.edge_pairs():
        leads |= {one.name: True, other.name: False}
    return [
        Test(each.attribute, each.operator) if isinstance(each, Across) and edge.name not in leads else each
        for each in edge.conditions
        if not isinstance(each, Across) or leads.get(edge.name, True)
    ]


def with_names(pattern: Pattern) -> list[MotifEdge]:
    """The edges, of which those with conditions, and only those, have a name of their own."""
    taken, wanted = set(pattern.types), {edge.name for edge in pattern.edges}
    spare = (name for number in count(1) if (name := f"e{number}") not in taken | wanted)
    edges = []
    for edge in pattern.edges:
        name = "" if not edge.conditions else edge.name if edge.name and edge.name not in taken else next(spare)
        taken.add(name)
        edges.append(replace(edge, name=name))
    return edges


def format_condition(condition: Condition, subject: str = "", within: str = "") -> str:
    """Without a subject: `year >= 1990`. `within` is the word that it is a part of."""
    if isinstance(condition, Not):
        return f"NOT {format_condition(condition.inner, subject, 'NOT')}"
    if isinstance(condition, Junction):
        text = f" {condition.word} ".join(format_condition(part, subject, condition.word) for part in condition.parts)
        return f"({text})" if within == "NOT" or (within, condition.word) == ("AND", "OR") else text
    attribute = format_attribute(subject, condition.attribute)
    if isinstance(condition, Across):
        other = format_attribute(condition.partner, condition.other)
        return _compared(attribute, condition.comparing, other, condition.difference)
    if isinstance(condition, Versus):
        other = format_attribute(subject, condition.other)
        return _compared(attribute, condition.operator, other, condition.difference)
    start = f"{attribute} {condition.operator}"
    values = ", ".join(map(format_value, condition.values))
    return f"{start} [{values}]" if condition.operator == "IN" else f"{start} {values}".rstrip()


def format_conditions(conditions: Iterable[Condition], subject: str = "") -> str:
    every = list(conditions)
    return format_condition(every[0], subject) if len(every) == 1 else " AND ".join(_conjuncts(every, subject))


def format_comparison(comparison: Comparison) -> str:
    left, right = (comparison.role, comparison.attribute), (comparison.other_role, comparison.other_attribute)
    return _compared(format_attribute(*left), comparison.operator, format_attribute(*right), comparison.difference)


def _compared(one: str, operator: str, other: str, difference: Difference | None) -> str:
    if difference is None:
        return f"{one} {operator} {other}"
    subtraction = f"abs({one} - {other})" if difference.is_absolute else f"{one} - {other}"
    return f"{subtraction} {operator} {format_value(difference.limit)}"


def format_forbidden(edge: MotifEdge) -> str:
    return f"NOT {format_edge(replace(edge, name=''))}"


def format_edge(edge: MotifEdge) -> str:
    return f"({quote(edge.source)}){_arrow(edge, edge.source)}({quote(edge.target)})"


def format_value(value: Value) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, date):
        return f"date('{value.isoformat()}')"
    if not isinstance(value, str):
        return repr(value)
    escaped = _NEEDS_ESCAPE.sub(lambda found: _ESCAPED.get(found[0], f"\\u{ord(found[0]):04x}"), value)
    return f"'{escaped}'"


def quote(name: str) -> str:
    return name if re.fullmatch(r"\w+", name) else f"`{name.replace('`', '``')}`"


def format_attribute(subject: str, name: str) -> str:
    def safe(word: str) -> str:
        return f"`{word}`" if _RESERVED.fullmatch(word) else quote(word)

    return f"{safe(subject)}.{safe(name)}" if subject else safe(name)


def _conjuncts(conditions: Iterable[Condition], subject: str) -> list[str]:
    return [format_condition(condition, subject, "AND") for condition in conditions]


def _paths(types: Mapping[str, str], edges: Sequence[MotifEdge]) -> str:
    """As few paths as a greedy walk finds, starting at the first vertex."""
    unmentioned = dict(types)
    waiting = list(edges)

    def mention(name: str) -> str:
        type_name = unmentioned.pop(name, TYPE_LEFT_OUT)
        return f"({quote(name)})" if type_name == TYPE_LEFT_OUT else f"({quote(name)}:{quote(type_name)})"

    def edge_at(name: str) -> MotifEdge | None:
        return next((edge for edge in waiting if name in (edge.source, edge.target)), None)

    paths = []
    while unmentioned or waiting:
        here = next(name for name in types if name in unmentioned or edge_at(name))
        path = mention(here)
        while edge := edge_at(here):
            waiting.remove(edge)
            path += _arrow(edge, here)
            here = edge.target if here == edge.source else edge.source
            path += mention(here)
        paths.append(path)
    return ", ".join(paths)


def _arrow(edge: MotifEdge, start: str) -> str:
    details = (edge.name and quote(edge.name)) + (f":{'|'.join(map(quote, edge.relations))}" if edge.relations else "")
    shaft = f"-[{details}]-" if details else "--"
    if not edge.directed:
        return shaft
    return f"{shaft}>" if start == edge.source else f"<{shaft}"
