"""What a pattern asks, in plain words."""

from collections.abc import Iterable

from ifcs.motif.conditions import Across, Comparison, Condition, Junction, Not, Value, Versus
from ifcs.motif.edge import MotifEdge
from ifcs.motif.pattern import Pattern
from ifcs.wording import with_article

_WORDS = {"=": "is", "<>": "is not", "<": "is below", "<=": "is at most", ">": "is above", ">=": "is at least"}
_WORDS |= {"IN": "is", "IS NULL": "is missing", "IS NOT NULL": "is known"}
_OF_DATES = {"<": "is before", "<=": "is on or before", ">": "is after", ">=": "is on or after"}
MOST_VALUES_NAMED = 5


def facts_in_words(pattern: Pattern, order: Iterable[str]) -> list[str]:
    """A clause for each edge and condition. Those of the vertices come in the given order."""
    facts = [_edge(edge) for edge in pattern.edges]
    facts += [_bracketed(each, f"{name}’s ") for name in order for each in pattern.conditions.get(name, ())]
    facts += [
        _compared(f"{each.role}’s {each.attribute}", f"{each.other_role}’s {each.other_attribute}", each)
        for each in pattern.comparisons
    ]
    facts += [_absent(edge) for edge in pattern.forbidden]
    return facts


def _edge(edge: MotifEdge) -> str:
    if edge.relations:
        noun = with_article(f"{' or '.join(edge.relations)} edge")
        text = f"has {noun} to" if edge.directed else f"shares {noun} with"
    else:
        text = "points to" if edge.directed else "is linked with"
    asked = conditions_in_words(edge.conditions)
    return f"{edge.source} {text} {edge.target}" + (f" (where {asked})" if asked else "")


def _absent(edge: MotifEdge) -> str:
    names = f"{' or '.join(edge.relations)} " if edge.relations else ""
    return f"{edge.source} has no {names}edge {'to' if edge.directed else 'to or from'} {edge.target}"


def conditions_in_words(conditions: Iterable[Condition]) -> str:
    return " and ".join(map(_bracketed, conditions))


def _bracketed(condition: Condition, whose: str = "") -> str:
    """A choice keeps its brackets, since 'and' may follow it in the sentence."""
    words = whose + _in_words(condition)
    return f"({words})" if isinstance(condition, Junction) else words


def _in_words(condition: Condition) -> str:
    if isinstance(condition, Not):
        return f"values do not meet ({_in_words(condition.inner)})"
    if isinstance(condition, Junction):
        return f" {condition.word.lower()} ".join(map(_bracketed, condition.parts))
    if isinstance(condition, Across):
        asked = Versus(condition.attribute, condition.comparing, condition.other, difference=condition.difference)
        return _compared(condition.attribute, f"the other edge’s {condition.other}", asked)
    if isinstance(condition, Versus):
        return _compared(condition.attribute, f"its {condition.other}", condition)
    words = _WORDS | _OF_DATES if condition.kind == "date" else _WORDS
    values = [_value(value) for value in condition.values]
    if len(values) > MOST_VALUES_NAMED or (condition.operator == "IN" and not values):
        values = [f"one of {len(values):,} values"]
    verb = words.get(condition.operator, condition.operator.lower())
    return f"{condition.attribute} {verb} {' or '.join(values)}".rstrip()


def _compared(one: str, other: str, asked: Comparison | Versus) -> str:
    verb = _WORDS[asked.operator]
    if asked.difference is None:
        return f"{one} {verb} {other}"
    if asked.difference.is_absolute:
        return f"{one} differs from {other} by {verb.removeprefix('is').strip() or 'exactly'} {asked.difference.limit}"
    return f"{one} minus {other} {verb} {asked.difference.limit}"


def _value(value: Value) -> str:
    return f"‘{value}’" if isinstance(value, str) else str(value).lower()
