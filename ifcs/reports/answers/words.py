"""What ties two members, in words that a figure's reader can follow without knowing the motif."""

from ifcs.motif.motif import Motif
from ifcs.motif.pattern import Pattern
from ifcs.motif.text.words import conditions_in_words
from ifcs.wording import joined, plural_of, singular_of, with_article


def tie_in_words(motif: Motif) -> str:
    """'Two players are tied where they share a school and a team whose year is at least 1990.'"""
    people, shared = plural_of(motif.target_type), _shared(motif)
    if not motif.peers:
        return f"Motif: {motif}"
    if not shared:
        return f"Two {people} are tied where both are in an instance of {motif}"

    def whose(name: str) -> str:
        asked = conditions_in_words(motif.conditions.get(name, ()))
        return asked and f" whose {asked}"

    things, kinds = [], [motif.types[name] for name in shared]
    for at, name in enumerate(shared):
        thing = f"another {singular_of(kinds[at])}" if kinds[at] in kinds[:at] else with_article(kinds[at])
        relations = " or ".join(_relations(motif, name)[0]) * is_simple(motif)
        things.append(thing + (relations and f" ({relations})") + whose(name))
    sentence = f"Two {people} are tied where they share {joined(things, most=len(things))}"
    return f"{sentence}." if is_simple(motif) else f"{sentence}, as in {motif}"


def is_simple(motif: Motif) -> bool:
    """Whether `tie_in_words` can say all that it asks without quoting its text."""
    shared = _shared(motif)
    asks_more = any(edge.conditions for edge in motif.edges) or motif.comparisons or motif.forbidden
    is_even = all(len(set(_relations(motif, name))) == 1 for name in shared)
    return bool(shared) and is_even and not asks_more and motif.conditions.keys() <= set(shared)


def tie_unit(motif: Motif) -> str:
    """What the strength of a tie counts."""
    shared = _shared(motif)
    if len(shared) == 1:
        return f"shared {singular_of(motif.types[shared[0]])}"
    if len({motif.types[name] for name in shared}) < len(shared):  # each order of two films counts
        return "shared sequence"
    return "shared combination" if shared else "instance"


def _shared(motif: Motif) -> list[str]:
    """The other vertices, if the motif is just two members and what they have in common."""
    members = {motif.target, *motif.peers}
    others = [name for name in motif.order if name not in members]
    is_simple = len(members) == 2 and not motif.links[motif.target].keys() & members
    return others if is_simple and all(motif.links[name].keys() == members for name in others) else []


def _relations(motif: Motif, name: str) -> list[tuple[str, ...]]:
    """The relations that each edge at a vertex allows."""
    return [tuple(edge.relations) for edge in motif.edges if name in (edge.source, edge.target)]


def part_in_words(pattern: Pattern) -> str:
    """'Only the teams whose year is at least 1990.'"""
    ends = [
        plural_of(kind)
        + (f" whose {asked}" if (asked := conditions_in_words(pattern.conditions.get(name, ()))) else "")
        for name, kind in pattern.types.items()
    ]
    if not pattern.edges:
        return f"Only the {ends[0]}."
    [edge] = pattern.edges
    where = f", where {conditions_in_words(edge.conditions)}" if edge.conditions else ""
    return f"Only the {' '.join([*edge.relations, 'rows'])} between {ends[0]} and {ends[1]}{where}."


def pairs_in_words(met: int, size: int) -> str:
    pairs = size * (size - 1) // 2
    if size < 3:
        return ""
    return f"all {pairs:,} pairs have met" if met == pairs else f"{met:,} of {pairs:,} pairs have met"
