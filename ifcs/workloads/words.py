"""A workload's measure and its finding in plain words."""

from ifcs.motif.pattern import Pattern
from ifcs.motif.text.words import conditions_in_words, facts_in_words
from ifcs.wording import amount_text, counted, joined, plural_of, singular_of, with_article
from ifcs.workloads.facets import Amount
from ifcs.workloads.matches import Matches
from ifcs.workloads.request import Request


def unit_of(request: Request) -> str:
    """What there is more or less of, as in 'half of the games'."""
    pattern, measure = request.pattern, request.measure
    if measure.subject is None:
        if len(pattern.edges) != 1:
            return "matches"
        if not Matches(request).repeats_a_pair():
            return next(plural_of(kind) for name, kind in pattern.types.items() if name != request.who)
        return f"{' or '.join(pattern.edges[0].relations)} rows".lstrip()
    if measure.subject.attribute is not None:
        return measure.subject.attribute + (" values" if measure.function == "distinct" else "")
    return plural_of(pattern.types[measure.subject.name]) if measure.subject.name in pattern.types else "rows"


def whose(pattern: Pattern, name: str) -> str:
    """' whose year is at least 1990', or nothing."""
    asked = conditions_in_words(pattern.conditions.get(name, ()))
    return asked and f" whose {asked}"


def measure_in_words(request: Request) -> str:
    """'Each player’s sum of games, over their played_for rows with a team whose year is at least 1990.'"""
    pattern, measure, unit = request.pattern, request.measure, unit_of(request)
    what = {"count": "number of", "distinct": "number of different", "sum": "sum of", "avg": "average"}
    start = f"Each {singular_of(request.who_type)}’s {what[measure.function]} {unit}"
    if len(pattern.edges) > 1 or pattern.comparisons or pattern.forbidden:
        picked = [f"{with_article(kind)} {name}" for name, kind in pattern.types.items() if name != request.who]
        facts = facts_in_words(pattern, pattern.types)
        ways = f"the ways to pick {joined(picked, most=len(picked))} so that {joined(facts, most=len(facts))}"
        return f"{start}, as {request.who}, over {ways}."
    over = ""
    for edge in pattern.edges:
        [other] = {edge.source, edge.target} - {request.who}
        rows = f"{' or '.join(edge.relations)} rows".lstrip()
        way = "with" if not edge.directed else "to" if edge.source == request.who else "from"
        asked = conditions_in_words(edge.conditions)
        over = "" if unit == rows else f", over their {rows}"
        over += f" {way} {with_article(pattern.types[other])}{whose(pattern, other)}"
        over += asked and f", where {asked}"
        is_plain = not (edge.relations or asked or whose(pattern, other)) and pattern.types[other] != request.who_type
        if is_plain and unit == plural_of(pattern.types[other]):  # "number of movies" says it all
            over = ""
    if asked := whose(pattern, request.who):
        over += f", among {plural_of(request.who_type)}{asked}"
    return f"{start}{over}."


def finding_in_words(request: Request, size: int, extremes: list[Amount], carry_half: int) -> str:
    kind, unit = request.who_type, unit_of(request)
    one, is_average = singular_of(kind), request.measure.function == "avg"
    if not size:
        return f"No {one} has {'anything to average' if is_average else 'a match'}."
    (least, most), are_equal = map(amount_text, extremes), extremes[0] == extremes[1]
    if is_average:  # a share of a sum of averages would mean nothing
        span = f"is {most}" if are_equal else f"runs from {least} to {most}"
        return f"The average {unit} of {counted(size, kind)} {span}."
    if size == 1:
        return f"One {one} carries all of the {unit}." if carry_half else f"One {one} has 0 {unit}."
    if are_equal:
        return f"All {counted(size, kind)} carry the same load, {most} each."
    # Several people can count the same distinct thing, so half of those amounts is not half of the things.
    subject, matches = request.measure.subject, Matches(request)
    if subject is None:
        may_overlap = len(request.pattern.edges) == 1 and matches.shares_far_end() and not matches.repeats_a_pair()
    else:
        is_vertex = subject.attribute is None and subject.name in request.pattern.types
        may_overlap = request.measure.function == "distinct" and (not is_vertex or matches.shares_far_end())
    whole = f"the load, counted in {unit}" if may_overlap else f"the {unit}"
    verb = "carries" if carry_half == 1 else "carry"
    return f"{carry_half:,} of {counted(size, kind)} {verb} half of {whole}."
