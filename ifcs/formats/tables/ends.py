"""Which two columns hold an edge's ends. They are chosen as a pair: by their names, and then by their values."""

from collections.abc import Iterator, Sequence
from itertools import product

import pyarrow as pa

from ifcs.formats.tables import evidence
from ifcs.formats.tables.names import COLUMN_NAMES, END_WORDS, KEYS, key_of, simplified, without_number
from ifcs.formats.tables.table import Table

Pair = tuple[str, str]

MOST_COLUMNS_TRIED = 12


def keyed_pair(table: Table) -> Pair | None:
    """Return the source and target columns if the format itself marks them, as Neo4j's :START_ID does."""
    if "source" in table.fixed:
        return table.fixed["source"], table.fixed["target"]
    sources, targets = ([name for name in table.names if key_of(name) in KEYS[end]] for end in ("source", "target"))
    return next(product(sources, targets), None)


def usual_pairs(table: Table) -> list[Pair]:
    """List the column pairs with standard names for ends. Matching names come before a mix, such as source and to."""
    if keyed := keyed_pair(table):
        return [keyed]
    sources, targets = ([table.column_named(name) for name in COLUMN_NAMES[end]] for end in ("source", "target"))
    pairs = dict.fromkeys([*zip(sources, targets, strict=True), *product(sources, targets)])
    return [(source, target) for source, target in pairs if source and target]


def choose_ends(table: Table, ids: Sequence[pa.Array], is_alone: bool) -> Pair | None:
    """Choose the source and target columns, if any.

    `ids` are the vertices that other tables name. `is_alone` says that no other table is sure to hold edges.
    """
    usual, likely = usual_pairs(table), list(_likely_pairs(table))
    if keyed_pair(table) or (len(usual) == 1 and not likely):
        return usual[0]
    pairs = list(dict.fromkeys([*usual, *likely]))
    best = max(pairs, key=lambda pair: round(fit(table, pair, ids), 1), default=None)
    if best and fit(table, best, ids) >= 0.5:
        return best
    if usual:
        return usual[0]
    if ids:
        return _pair_among_ids(table, ids, is_alone)
    named = (pair for pair in likely if not any(evidence.is_measure(table.columns[name]) for name in pair))
    return next(named, None) or _pair_by_values(table) if is_alone else None


def fit(table: Table, pair: Pair, ids: Sequence[pa.Array]) -> float:
    return min(evidence.share_in(table.columns[name], ids) for name in pair)


def _likely_pairs(table: Table) -> Iterator[Pair]:
    """Yield pairs whose names suggest ends, such as start_id and end_id, or person1 and person2 as first columns."""
    usual, by_plain = usual_pairs(table), {simplified(name): name for name in reversed(table.names)}
    found = [
        (ending not in ("", "id"), (name, by_plain[target + ending]))
        for source, target in (*END_WORDS, ("x", "y"))
        for plain, name in reversed(by_plain.items())
        if plain.startswith(source) and target + (ending := plain.removeprefix(source)) in by_plain
        if ending != "type" and (len(source) > 1 or ending in ("id", "index") or (source, ending) == ("u", ""))
    ]
    yield from (pair for _, pair in sorted(found, key=lambda entry: entry[0]) if pair not in usual)
    names = [name for name in table.names if table.heading.get(name, name)]
    if table.has_header and len(names) > 1 and shared_noun(names[0], names[1]):
        yield names[0], names[1]


def shared_noun(one: str, other: str) -> str:
    """Return 'person' for person1 and person2, or for person_a and person_b, and '' for unrelated names."""
    if without_number(one) == without_number(other):
        return without_number(one)
    is_lettered = one[:-1] == other[:-1] and (one[-1] + other[-1]).lower() == "ab"
    return one[:-1].rstrip(" _-") if is_lettered else ""


def _pair_among_ids(table: Table, ids: Sequence[pa.Array], is_alone: bool) -> Pair | None:
    shares = {name: evidence.share_in(table.columns[name], ids) for name in table.names[:MOST_COLUMNS_TRIED]}
    names = [name for name, share in shares.items() if share >= 0.8]
    if len(names) < 2:
        return None
    # Small numbers match numeric ids by chance, so they prove nothing if another table surely holds the edges.
    is_chance = table.has_header and not is_alone and any(evidence.is_numeric(table.columns[each]) for each in names)
    return None if is_chance else (names[0], names[1])


def _pair_by_values(table: Table) -> Pair | None:
    """Guess the ends from values alone, if the table has no header, or is narrow and its first columns overlap."""
    names, columns = table.names, list(table.columns.values())
    if len(names) < 2:
        return None
    if table.has_header:
        is_narrow = all(map(evidence.is_numeric, columns[3:])) and not any(map(evidence.is_numeric, columns[:2]))
        return (names[0], names[1]) if is_narrow and evidence.overlap(columns[0], columns[1]) >= 0.3 else None
    if len(names) == 2 or all(map(evidence.is_numeric, columns[1:3])):
        return names[0], names[1]
    if not all(map(evidence.is_numeric, columns[3:])):
        return None

    def likeness(pair: tuple[int, int]) -> tuple[bool, bool, int, bool]:
        """Score a pair as ends by the third column: a weight, or a relation with few values that names no vertex."""
        [third] = {0, 1, 2} - set(pair)
        is_weight = third == 2 and evidence.is_numeric(columns[2]) and not evidence.is_numeric(columns[0])
        is_apart = not any(evidence.overlap(columns[third], columns[end]) for end in pair)
        return is_weight, is_apart, -evidence.distinct(columns[third]), third == 1

    source, target = max((0, 1), (0, 2), key=likeness)
    return names[source], names[target]
