"""What ties two members, in words that a figure's reader can follow without knowing the motif."""

from ifcs.motif.motif import Motif
from ifcs.motif.pattern import Pattern
from ifcs.motif.text.words import conditions_in_words
from ifcs.wording import joined, plural_of, singular_of, with_article
from ifcs.workloads.words import whose


def tie_in_words(motif: Motif) -> str:
    """'Two players are tied where they share a school and a team whose year is at least 1990.'"""
    people, verb = plural_of(motif.target_type), tie_verb(motif, in_full=True)
    if not motif.peers:
        return f"Motif: {motif}"
    if not verb:
        return f"Two {people} are tied where both are in an instance, or match, of {motif}"
    return f"Two {people} are tied where they {verb}" + ("." if is_simple(motif) else f", as in {motif}")


def tie_verb(motif: Motif, in_full: bool = False) -> str:
    """'share a file within 90 days', or nothing if the motif is not two members and what joins them."""
    shared, own = _shared(motif), _own(motif)
    if len(motif.types) == 2 and motif.peers:
        relations = " or ".join(_relations(motif, motif.target)[0]) if in_full else ""
        return f"are linked ({relations})" if relations else "are linked"
    things, kinds = [], [motif.types[name] for name in shared]
    for at, name in enumerate(shared):
        thing = f"another {singular_of(kinds[at])}" if kinds[at] in kinds[:at] else with_article(kinds[at])
        if in_full and is_simple(motif) and not own and (relations := " or ".join(_relations(motif, name)[0])):
            thing += f" ({relations})"
        things.append(thing + whose(motif.pattern, name) if in_full else thing)
    if own and in_full:
        things[0] += f", through {plural_of(motif.types[own[0]])}{whose(motif.pattern, own[0])}"
    near = _nearness(motif)
    near += " of each other" if near and in_full else ""
    return f"share {joined(things, most=len(things))}{near}" if shared else ""


def is_simple(motif: Motif) -> bool:
    """Whether `tie_in_words` can say all that it asks without quoting its text."""
    shared, own = _shared(motif), _own(motif)
    conditions_told = 1 if _nearness(motif) and not own else 0
    asks_more = motif.forbidden or any(len(edge.conditions) > conditions_told for edge in motif.edges)
    is_even = all(len(set(_relations(motif, name))) == 1 for name in shared)
    is_even &= len({motif.conditions.get(name, ()) for name in own}) < 2
    is_told = motif.conditions.keys() <= {*shared, *own} and (not motif.comparisons or bool(_nearness(motif)))
    return (bool(shared) or len(motif.edges) == 1) and is_even and not asks_more and is_told


def tie_unit(motif: Motif) -> str:
    """What the strength of a tie counts."""
    shared, own = _shared(motif), _own(motif)
    if own:
        return f"{singular_of(motif.types[own[0]])} pair"
    if len(shared) == 1:
        return f"shared {singular_of(motif.types[shared[0]])}"
    if len({motif.types[name] for name in shared}) < len(shared):  # each order of two films counts
        return "shared sequence"
    return "shared combination" if shared else "link" if len(motif.types) == 2 else "instance"


def _nearness(motif: Motif) -> str:
    """' within 90 days', if the motif's one comparison is between the dates of what each member did."""
    asked = [(each.attribute, each.other_attribute, each.operator, each.difference) for each in motif.comparisons]
    pairs = [each for _, each, *_ in motif.pattern.edge_pairs()]
    asked += [(each.attribute, each.other, each.comparing, each.difference) for each in pairs]
    between = {role for each in motif.comparisons for role in (each.role, each.other_role)}
    if len(asked) != 1 or between != {*_own(motif)} or not (between or len(motif.edges) == 2):
        return ""
    [(attribute, other, operator, difference)] = asked
    if not (difference and difference.is_absolute and operator == "<=" and attribute == other):
        return ""
    is_date = any(word in attribute.casefold() for word in ("date", "time", "day"))
    return f" within {difference.limit:,} {'days' if is_date else f'in {attribute}'}"


def _own(motif: Motif) -> list[str]:
    """What each of two members has of their own, such as a commit, if those lead to one shared vertex."""
    members = [motif.target, *motif.peers]
    own = [name for member in members for name in motif.links[member]]
    if (len(members), len(own), len(motif.types), len(motif.edges)) != (2, 2, 5, 4) or len({*own, *members}) < 4:
        return []
    [middle] = motif.types.keys() - {*own, *members}
    return own if motif.links[middle].keys() == {*own} and motif.types[own[0]] == motif.types[own[1]] else []


def _shared(motif: Motif) -> list[str]:
    """The other vertices, if the motif is just two members and what they have in common."""
    members = {motif.target, *motif.peers}
    others = [name for name in motif.order if name not in members]
    if own := _own(motif):
        return [name for name in others if name not in own]
    is_simple = len(members) == 2 and not motif.links[motif.target].keys() & members
    return others if is_simple and all(motif.links[name].keys() == members for name in others) else []


def _relations(motif: Motif, name: str) -> list[tuple[str, ...]]:
    """The relations that each edge at a vertex allows."""
    return [tuple(edge.relations) for edge in motif.edges if name in (edge.source, edge.target)]


def part_in_words(pattern: Pattern) -> str:
    """'Only the teams whose year is at least 1990.'"""
    ends = [plural_of(kind) + whose(pattern, name) for name, kind in pattern.types.items()]
    if not pattern.edges:
        return f"Only the {ends[0]}."
    [edge] = pattern.edges
    where = f", where {conditions_in_words(edge.conditions)}" if edge.conditions else ""
    return f"Only the {' '.join([*edge.relations, 'rows'])} between {ends[0]} and {ends[1]}{where}."
