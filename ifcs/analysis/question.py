"""A motif and its options as one question in plain words."""

from datetime import date

from ifcs.model.wording import joined, plural_of, with_article
from ifcs.motif.conditions import Condition, Junction, Not, Value, Versus
from ifcs.motif.edge import MotifEdge
from ifcs.motif.motif import Motif
from ifcs.options import SearchOptions

_WORDS = {
    "=": "is",
    "<>": "is not",
    "<": "is below",
    "<=": "is at most",
    ">": "is above",
    ">=": "is at least",
    "IN": "is",
    "IS NULL": "is missing",
    "IS NOT NULL": "is known",
}
_OF_DATES = {"<": "is before", "<=": "is on or before", ">": "is after", ">=": "is on or after"}
MOST_VALUES_NAMED = 5


def question_in_words(motif: Motif, options: SearchOptions) -> str:
    size = f"{options.min_size:,} or more " if options.min_size > 1 else ""
    others = [f"{with_article(motif.types[name])} {name}" for name in motif.order[1:]]
    facts = [_edge(edge) for edge in motif.edges]
    facts += [f"{name}’s {_condition(each)}" for name in motif.order for each in motif.conditions.get(name, ())]
    facts += [
        f"{each.role}’s {each.attribute} {_WORDS[each.operator]} {each.other_role}’s {each.other_attribute}"
        for each in motif.comparisons
    ]
    facts += [_absent(edge) for edge in motif.forbidden]
    level = f" Each member needs at least {options.min_level:,}." if options.min_level > 1 else ""
    return (
        f"Which group of {size}{plural_of(motif.target_type)} is most equally active? The activity of"
        f" {with_article(motif.target_type)} {motif.target} is the number of ways to pick {joined(others, most=10)}"
        f" so that {joined(facts, most=len(facts))}.{level}"
    )


def _edge(edge: MotifEdge) -> str:
    if edge.relations:
        text = f"{edge.source} {'has' if edge.directed else 'shares'} {_noun(edge)} {'to' if edge.directed else 'with'}"
    else:
        text = f"{edge.source} {'points to' if edge.directed else 'is linked with'}"
    asked = " and ".join(map(_condition, edge.conditions))
    return f"{text} {edge.target}" + (f" (where {asked})" if asked else "")


def _absent(edge: MotifEdge) -> str:
    names = f"{' or '.join(edge.relations)} " if edge.relations else ""
    return f"{edge.source} has no {names}edge {'to' if edge.directed else 'to or from'} {edge.target}"


def _noun(edge: MotifEdge) -> str:
    return with_article(f"{' or '.join(edge.relations)} edge")


def _condition(condition: Condition) -> str:
    if isinstance(condition, Not):
        return f"values do not meet ({_condition(condition.inner)})"
    if isinstance(condition, Junction):
        parts = (
            f"({_condition(part)})" if isinstance(part, Junction) else _condition(part) for part in condition.parts
        )
        return f" {condition.word.lower()} ".join(parts)
    if isinstance(condition, Versus):
        return f"{condition.attribute} {_WORDS[condition.operator]} its {condition.other}"
    words = _WORDS | _OF_DATES if condition.kind == "date" else _WORDS
    values = [_value(value) for value in condition.values]
    if len(values) > MOST_VALUES_NAMED or (condition.operator == "IN" and not values):
        values = [f"one of {len(values):,} values"]
    verb = words.get(condition.operator, condition.operator.lower())
    return f"{condition.attribute} {verb} {' or '.join(values)}".rstrip()


def _value(value: Value) -> str:
    return (
        f"‘{value}’" if isinstance(value, str) else value.isoformat() if isinstance(value, date) else str(value).lower()
    )
