"""A motif and its options as one question in plain words."""

from collections import Counter
from datetime import date
from string import ascii_uppercase

from ifcs.motif.conditions import Condition, Junction, Not, Value, Versus
from ifcs.motif.edge import MotifEdge
from ifcs.motif.motif import Motif
from ifcs.options import GroupOptions, SearchOptions
from ifcs.wording import counted, joined, plural_of, singular_of, with_article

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


def question_in_words(motif: Motif, options: SearchOptions, groups: GroupOptions | None = None) -> str:
    size = f"{options.min_size:,} or more " if options.min_size > 1 else ""
    others = [f"{with_article(motif.types[name])} {name}" for name in motif.order[1:]]
    facts = [_edge(edge) for edge in motif.edges]
    facts += [f"{name}’s {_condition(each)}" for name in motif.order for each in motif.conditions.get(name, ())]
    facts += [
        f"{each.role}’s {each.attribute} {_WORDS[each.operator]} {each.other_role}’s {each.other_attribute}"
        for each in motif.comparisons
    ]
    facts += [_absent(edge) for edge in motif.forbidden]
    who = f"{size}{plural_of(motif.target_type)}"
    opening = f"Which community of {who} is most equally active?"
    if groups is not None:
        around = f" around {groups.around}" if groups.around else ""
        most = f", up to {groups.max_size:,}," if groups.max_size else ""
        opening = (
            f"Which is the largest group of {who}{around}{most} with a Gini of at most {float(groups.max_gini):g}?"
        )
    level = f" Each member needs at least {options.min_level:,}." if options.min_level > 1 else ""
    return (
        f"{opening} The activity of"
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


def shape_in_words(motif: Motif) -> str:
    """Shorter, for a motif with no conditions: 'Players A where A and B share a school; B has 2 awards'."""
    members = [name for name in motif.order if motif.types[name] == motif.target_type]
    called = dict(zip(members, ascii_uppercase, strict=False))
    owned: dict[tuple[str, ...], Counter[str]] = {}
    while waiting := [name for name in motif.order if name not in called]:
        # Those beside a member first, so that the others can be told by them.
        name = min(
            waiting, key=lambda name: (not motif.links[name].keys() & members, not motif.links[name].keys() & called)
        )
        owners, kind = tuple(called[other] for other in called if other in motif.links[name]), motif.types[name]
        owned.setdefault(owners, Counter())[kind] += 1
        called[name] = f"{owners[0]}’s {singular_of(kind)}" if len(owners) == 1 else f"their {singular_of(kind)}"
    facts = [
        f"{called[edge.source]} {'points to' if edge.directed else 'is linked with'} {called[edge.target]}"
        for edge in motif.edges
        if edge.source in members and edge.target in members
    ]
    mentioned: set[str] = set()
    for owners, tally in sorted(owned.items(), key=lambda entry: (len(entry[0][-1]) > 1, len(entry[0]) == 1)):
        things = [_things(kind, count, kind in mentioned) for kind, count in tally.items()]
        mentioned |= tally.keys()
        facts.append(f"{joined(owners)} {'has' if len(owners) == 1 else 'share'} {joined(things)}")
    relations = list(dict.fromkeys(name for edge in motif.edges for name in edge.relations))
    who = plural_of(motif.target_type)
    return f"{who[:1].upper()}{who[1:]} A where {'; '.join(facts)}" + (
        f" (by {joined(relations)})" if relations else ""
    )


def _things(kind: str, count: int, are_further: bool) -> str:
    if count == 1:
        return f"another {singular_of(kind)}" if are_further else with_article(kind)
    return f"{count} more {plural_of(kind)}" if are_further else counted(count, kind)
