"""Which two columns hold an edge's ends. They are chosen as a pair: by their names, and then by their values."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise, product

import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.tables import evidence
from ifcs.formats.tables import names as naming
from ifcs.formats.tables.cells import guessed_lists
from ifcs.formats.tables.names import is_id_like, is_of_people, simplified, without_number, words_of
from ifcs.formats.tables.table import Table
from ifcs.formats.tables.totals import amounts_in

Pair = tuple[str, str]

MOST_COLUMNS_TRIED = 12
FEWEST_TWINNED = 8  # two columns with fewer values, such as two players' hands, are alike without being ends


def usual_pairs(table: Table) -> list[Pair]:
    """List the column pairs with standard names for ends. Matching names come before a mix, such as source and to."""
    if keyed := table.keyed_ends():
        return [keyed]
    sources, targets = ([table.column_named(name) for name in naming.COLUMN_NAMES[end]] for end in ("source", "target"))
    pairs = dict.fromkeys([*zip(sources, targets, strict=True), *product(sources, targets)])
    return [(source, target) for source, target in pairs if source and target]


def named_ends(table: Table, ids: Sequence[pa.Array]) -> Pair | None:
    """Choose among the pairs whose names suggest ends. `ids` are the vertices that other tables name."""
    usual, likely = usual_pairs(table), list(_likely_pairs(table))
    if table.keyed_ends() or (len(usual) == 1 and not likely and not is_range(table, usual[0])):
        return usual[0]
    fits = {pair: fit(table, pair, ids) for pair in (*usual, *likely)}
    best = max(fits, key=lambda pair: round(fits[pair], 1), default=None)
    if best and fits[best] >= 0.5:
        return best
    plain = (pair for pair in likely if not ids and not any(evidence.is_measure(table.columns[each]) for each in pair))
    return next((pair for pair in (*usual, *plain) if not is_range(table, pair)), None)


def is_range(table: Table, pair: Pair) -> bool:
    """Whether a pair such as from and to holds times or page numbers, beside two columns that could be ends."""
    one, other = (table.columns[name] for name in pair)
    if table.fixed or is_id_like(pair[0]) or simplified(pair[0]) in ("source", "src") or evidence.is_words(one):
        return False
    is_apart = evidence.is_time(one) or (evidence.is_numeric(one) and evidence.overlap(one, other) < 0.3)
    return is_apart and len(name_columns(table)) > 1


def name_columns(table: Table) -> list[str]:
    """The columns that could name vertices: words, and ids that are no dates."""
    ids = {name for name in table.names if is_id_like(name) and not evidence.is_measure(table.columns[name])}
    return [name for name in table.names if name in ids or evidence.is_words(table.columns[name])]


def fit(table: Table, pair: Pair, ids: Sequence[pa.Array]) -> float:
    first = evidence.share_in(table.columns[pair[0]], ids)
    return first and min(first, evidence.share_in(table.columns[pair[1]], ids))


def shared_noun(one: str, other: str) -> str:
    """Return 'person' for person1 and person2, or for person_a and person_b, and '' for unrelated names."""
    one = one.lstrip("#")
    if without_number(one) == without_number(other):
        return without_number(one)
    is_lettered = one[:-1] == other[:-1] and (one[-1:] + other[-1:]).lower() == "ab"
    return one[:-1].rstrip(" _-") if is_lettered else ""


def shared_word(one: str, other: str) -> str:
    return " ".join(word for word in words_of(one) if word in words_of(other) and word not in ("name", "id"))


def _likely_pairs(table: Table) -> Iterator[Pair]:
    """Yield pairs such as start_id and end_id, or id_from and id_to; and person1 and person2 if no name precedes."""
    usual, by_plain = usual_pairs(table), {simplified(name): name for name in reversed(table.names)}
    found = []
    for (source, target), (plain, name) in product((*naming.END_WORDS, ("x", "y")), reversed(by_plain.items())):
        rest = plain.removeprefix(source) if plain.startswith(source) else plain.removesuffix(source)
        partner = by_plain.get(target + rest if plain.startswith(source) else rest + target)
        is_telling = len(source) > 1 or rest in ("id", "index") or (source, rest) == ("u", "")
        if partner and rest not in (plain, "type") and is_telling and (name, partner) not in usual:
            found.append((rest not in ("", "id"), (name, partner)))
    yield from (pair for _, pair in sorted(found, key=lambda entry: entry[0]))
    names = [name for name in table.names if table.has_header and table.heading.get(name, name)]
    for at, (one, other) in enumerate(pairwise(names[:MOST_COLUMNS_TRIED])):
        if shared_noun(one, other):
            yield one, other
        if (evidence.is_words(table.columns[one]) or without_number(one) != one) and not (at == 0 and is_id_like(one)):
            return


def ends_among(table: Table, ids: Sequence[pa.Array], trusts_numbers: bool) -> Pair | None:
    """Find two columns whose values are among `ids`. Small numbers are so by chance."""
    names = [name for name in table.names[:MOST_COLUMNS_TRIED] if evidence.share_in(table.columns[name], ids) >= 0.8]
    are_numbers = any(evidence.is_numeric(table.columns[each]) for each in names)
    return None if len(names) < 2 or (are_numbers and table.has_header and not trusts_numbers) else (names[0], names[1])


def ends_by_values(table: Table) -> Pair | None:
    """Guess the ends from values alone, if the table has no header, or is narrow and its first columns overlap."""
    names, columns = table.names, list(table.columns.values())
    if len(names) < 2:
        return None
    if table.has_header:
        rest = (table.columns[name] for name in names[3:] if not shared_noun(names[1], name))
        is_narrow = all(map(evidence.is_numeric, rest)) and not any(map(evidence.is_numeric, columns[:2]))
        return (names[0], names[1]) if is_narrow and evidence.overlap(columns[0], columns[1]) >= 0.3 else None
    if len(names) == 2 or all(map(evidence.is_numeric, columns[1:3])):
        return names[0], names[1]
    if not all(map(evidence.is_numeric, columns[3:])):
        return None

    def likeness(pair: tuple[int, int]) -> tuple[bool, bool, int, bool]:
        """Score a pair as ends by the third column: a weight, or a relation with few values that names no vertex."""
        [third] = {0, 1, 2} - set(pair)
        is_weight = third == 2 and not evidence.is_words(columns[2]) and not evidence.is_numeric(columns[0])
        is_apart = not any(evidence.overlap(columns[third], columns[end]) for end in pair)
        return is_weight, is_apart, -evidence.distinct(columns[third]), third == 1

    source, target = max((0, 1), (0, 2), key=likeness)
    return names[source], names[target]


def who_and_what(table: Table) -> Pair | None:
    """Find the person and the work in a log such as a timesheet, whatever their order and the text beside them."""
    columns, names = table.columns, name_columns(table)
    if not any(evidence.is_amount(name, columns[name]) or evidence.is_time(columns[name]) for name in table.names):
        return None
    people = [name for name in names if (is_of_people(name) or simplified(name) == "name") and not is_id_like(name)]
    people = [name for name in people if evidence.share_like(columns[name], ".*[;|].+") < 0.1]
    work = [name for word in naming.WORK_WORDS for name in names if simplified(name).removesuffix("name") == word]
    # A table with a row for each task or title is of records. A short timesheet may name each project just once.
    titles = [name for name in names if is_id_like(name) or simplified(name) in ("title", "summary")]
    titles += [name for name in work[:1] if table.row_count > 8 or (simplified(name) == "task" and len(names) > 2)]
    is_log = not any(evidence.is_words(columns[name]) and evidence.is_unique(columns[name]) for name in titles)
    if people and work and is_log:
        who = min(people, key=lambda name: (evidence.share_like(columns[name], ".*@.*") > 0.5, len(name), name))
        return who, work[0]
    # In any language, remarks are often blank, or long.
    names = [name for name in names if not re.search("(?i)remark|note|comment|descri", name)] if names[2:] else names
    short = [name for name in names if evidence.share_like(columns[name], r"(\S+ ?){1,3}") > 0.7]
    full = [name for name in short if len(evidence.filled(columns[name])) > 0.7 * table.row_count]
    pair = sorted(names if len(names) == 2 else full, key=lambda name: name not in people)
    is_pair = len(pair) == 2 and is_log and not any(evidence.is_unique(columns[name]) for name in pair)
    is_pair = is_pair and not any(guessed_lists(name, columns[name]).split for name in pair)
    return (pair[0], pair[1]) if is_pair else None


def is_list_of_marks(table: Table) -> bool:
    """Whether people stand beside numbers that describe them, and that are not those of groups, as 1, 2 and 3 are."""
    (who, names), (name, cells) = [*table.columns.items()][:2]
    if len(table.names) == 2 and not evidence.is_words(names):
        (name, cells), (who, names) = table.columns.items()
    is_person = (is_of_people(who) or simplified(who) == "name") and evidence.is_words(names)
    if not (is_person and evidence.is_amount(name, cells)):
        return False
    if not {"mark", "marks", "score", "grade", "points"}.isdisjoint(words_of(name)):
        return True
    # The share of repeated names says little in a short list. But numbers that never recur would tie nobody.
    is_one_each = evidence.distinct(names) >= 0.7 * table.row_count or evidence.is_unique(cells)
    are_marks = re.search("(?i)mark|score|grade|points", name) or amounts_in(cells).max() > evidence.distinct(cells)
    return bool(is_one_each and are_marks)


def twin_columns(table: Table) -> Pair | None:
    """Find two columns of a wide table that draw on the same many values, as home and away or winner and loser do."""
    columns = table.columns
    names = [name for name in name_columns(table) if evidence.distinct(columns[name]) >= FEWEST_TWINNED]
    names = [name for name in names[: 2 * MOST_COLUMNS_TRIED] if evidence.share_like(columns[name], "[^;|]*") == 1]
    for one, other in combinations(names, 2):
        first, second = table.columns[one], table.columns[other]
        differing = {*words_of(one)} ^ {*words_of(other)}
        is_named_alike = not table.has_header or (len(differing) == 2 and not any(map(str.isdecimal, differing)))
        is_full = min(len(evidence.filled(first)), len(evidence.filled(second))) >= 0.9 * table.row_count
        is_copy = 10 * pc.equal(first, second).true_count > table.row_count
        may_be = is_named_alike and is_full and not is_copy
        if may_be and min(evidence.share_in(first, [second]), evidence.share_in(second, [first])) >= 0.6:
            return one, other
    return None
