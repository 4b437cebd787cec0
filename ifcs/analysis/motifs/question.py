"""A motif and its options as one question in plain words."""

from collections import Counter
from string import ascii_uppercase

from ifcs.motif.motif import Motif
from ifcs.motif.text.words import facts_in_words
from ifcs.options import SearchOptions, TeamQuestion
from ifcs.wording import counted, joined, plural_of, singular_of, with_article


def question_in_words(motif: Motif, options: SearchOptions, groups: TeamQuestion | None = None) -> str:
    size = f"{options.min_size:,} or more " if options.min_size > 1 else ""
    others = [f"{with_article(motif.types[name])} {name}" for name in motif.order[1:]]
    facts = facts_in_words(motif.pattern, motif.order)
    who = f"{size}{plural_of(motif.target_type)}"
    # Of groups, the answer says what was asked.
    opening = f"Which community of {who} is most equally active? " if groups is None else ""
    level = f" Each member needs at least {options.min_level:,}." if options.min_level > 1 else ""
    ways = f"ways to pick {joined(others, most=10)} so that {joined(facts, most=len(facts))}"
    return f"{opening}The activity of {with_article(motif.target_type)} {motif.target} is the number of {ways}.{level}"


def shape_in_words(motif: Motif) -> str:
    """Shorter, for a motif with no conditions: 'Players A where A and B share a school; B has 2 awards'."""
    members = [name for name in motif.order if motif.types[name] == motif.target_type]
    called = dict(zip(members, ascii_uppercase, strict=False))
    owned: dict[tuple[str, ...], Counter[str]] = {}
    while waiting := [name for name in motif.order if name not in called]:
        # Those beside a member first, so that the others can be told by them.
        links = motif.links
        name = min(waiting, key=lambda name: (not links[name].keys() & members, not links[name].keys() & called))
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
    who, by = plural_of(motif.target_type), f" (by {joined(relations)})" if relations else ""
    return f"{who[:1].upper()}{who[1:]} A where {'; '.join(facts)}{by}"


def _things(kind: str, count: int, are_further: bool) -> str:
    if count == 1:
        return f"another {singular_of(kind)}" if are_further else with_article(kind)
    return f"{count} more {plural_of(kind)}" if are_further else counted(count, kind)
