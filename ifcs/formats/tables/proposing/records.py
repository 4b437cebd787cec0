"""Rules for a plain table of records, such as film, director and actors.

Each chosen column becomes a type. The first is what a row is about, and the others point to it.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain, combinations
from statistics import mean

import pyarrow as pa

from ifcs.formats.mapping import Cells, Edges, GraphMapping, TableRules, Vertices
from ifcs.formats.options import ImportOptions
from ifcs.formats.tables import evidence
from ifcs.formats.tables import names as naming
from ifcs.formats.tables.arrays import side_by_side, text_column
from ifcs.formats.tables.cells import MOST_CELLS_JUDGED, guessed_lists, values_in
from ifcs.formats.tables.names import is_id_like, is_of_people, is_of_titles, simplified, without_number, words_of
from ifcs.formats.tables.proposing.ends import is_list_of_marks, name_columns, shared_word
from ifcs.formats.tables.proposing.keys import names_of_rows, noun_of
from ifcs.formats.tables.table import Table, stacked
from ifcs.model.account import Detail
from ifcs.model.errors import InputError, listing, unknown_name

MOST_PROPOSED = 3
MOST_LETTERS = 60  # of a name, on average; longer values are prose
FEWEST_VALUES = 4  # a column with fewer distinct values is more likely a flag than a type, unless it holds people
FEW_ROWS = 0.05  # a subject whose values differ in fewer rows than this is one thing, entered twice
_ROW_NOUNS = {"row", "entry", "record", "response", "line", "log", "transaction", "submission"}


def proposed_records(table: Table) -> list[str]:
    """Propose the column that a row is about, and then the columns with the most distinct values that recur."""
    named = table.names if len(table.names) == 2 else name_columns(table)
    named = [name for name in named if name not in (naming.name_parts(named) or ())[1:]]
    columns = {name: table.columns[name][:: table.row_count // MOST_CELLS_JUDGED + 1] for name in named}
    if len(named) < 2 or not table.row_count:
        return []
    signs = {name: guessed_lists(name, cells).split for name, cells in columns.items()}
    texts = {name: cells.to_pylist() for name, cells in columns.items()}
    values = {name: [value for cell in texts[name] for value in values_in(cell, signs[name])] for name in named}
    counts = {name: len(set(values[name])) for name in named}
    whole = [name for name in named if len(evidence.filled(columns[name])) >= 0.95 * len(columns[name])] or named
    titled = [name for name in map(table.column_named, ("title", "name", "label")) if name in whole]
    short = [name for name in named if values[name] and mean(map(len, values[name])) <= MOST_LETTERS]
    unique = [name for name in whole if evidence.is_unique(columns[name]) and not (signs[name] and name in short)]
    unique.sort(key=lambda name: (noun_of(name) in _ROW_NOUNS, name not in short))
    has_lists = {name: len(values[name]) > 1.1 * len(evidence.filled(columns[name])) for name in named}

    def claim(name: str) -> tuple[bool, bool, int, int]:
        return has_lists[name], is_of_people(name), -_settled_by(table, name), -counts[name]

    subject = (titled or unique or sorted(whole, key=claim))[0]
    others = [name for name in short if name != subject and name not in table.repeats]
    fewest = {name: 1 if is_of_people(name) else FEWEST_VALUES for name in others}
    most = {name: (0.97 if is_of_people(name) else 0.9) * len(values[name]) for name in others}
    recurring = [name for name in others if fewest[name] <= counts[name] < most[name]]
    best = sorted(recurring or others, key=lambda name: (not is_of_people(name), -counts[name]))
    # A column that goes one to one with another, as a name does with its id, is the same thing again.
    earlier = {name: (subject, *best[:at]) for at, name in enumerate(best)}
    best = [name for name in best if not any(_are_one_to_one(table, name, each) for each in earlier[name])] or best
    kinds = list(dict.fromkeys(map(without_number, best)))[:MOST_PROPOSED]
    chosen = {name: text_column(values[name]) for name in others if without_number(name) in kinds}
    types = {name: name for name in chosen}
    for one, other in combinations(chosen, 2):
        if without_number(one) != without_number(other) and _share_values(chosen[one], chosen[other]):
            kind = types[one] if types[one] != one else shared_word(one, other) or f"{one} or {other}"
            types[one] = types[other] = kind
    return [subject, *(name if kind == name else f"{name}={kind}" for name, kind in types.items())] if kinds else []


def roster_rules(table: Table) -> TableRules | None:
    """Read a list of people, such as a class with its marks, as one type with attributes and no edges."""
    words = [name for name in table.names if evidence.is_words(table.columns[name]) and not is_id_like(name)]
    who = next((name for name in words if is_of_people(name) or simplified(name) == "name"), None)
    if who is None or table.column_for("type"):
        return None
    has_repeats = evidence.distinct(table.columns[who]) < 0.7 * table.row_count
    if has_repeats and not (len(table.names) == 2 and is_list_of_marks(table)):
        return None
    others = [name for name in words if name != who and name not in (naming.name_parts(words) or ())]
    has_amounts = any(evidence.is_amount(name, table.columns[name]) for name in table.names)
    are_flags = all(evidence.distinct(table.columns[name]) < FEWEST_VALUES for name in others)
    has_ties = any(is_of_people(name) or is_of_titles(name) or naming.is_of_work(name) for name in others)
    has_lists = (guessed_lists(name, table.columns[name]).split for name in words)
    if has_ties or not (has_amounts or are_flags) or any(has_lists):
        return None
    kind = "person" if simplified(who).endswith("name") else who
    rule = Vertices(who, kind, use="lists", attributes=tuple(name for name in table.names if name != who))
    return TableRules(table.title, vertices=(rule,))


def records_mapping(tables: Sequence[Table], options: ImportOptions, notes: list[str]) -> GraphMapping:
    said = _chosen(tables, options.records)
    holding = [table for table in tables if table.column_named(next(iter(said)))]
    main = max(holding, key=lambda table: sum(table.column_named(name) is not None for name in said))
    parts = [table for table in holding if all(table.column_named(name) for name in said if main.column_named(name))]
    parts = [table for table in parts if table.has_header or len(table.names) == len(main.names)]
    if len(parts) > 1:
        notes.append(f"These were read as one table: {listing(table.name for table in parts)}.")
    records = _Records(said, options, notes)
    found = [replace(records.of_main(stacked(parts)), more_parts=tuple(each.title for each in parts[1:]))]
    found += filter(None, (records.of_further(table) for table in tables if table not in parts))
    for name in (name for name in said if not any(each.column_named(name) for each in records.read)):
        raise InputError(f"'{name}' is in a table that has no column in common with {main.name}. Leave it out.")
    return GraphMapping(tuple(found), "typed")


def _chosen(tables: Sequence[Table], records: Sequence[str]) -> dict[str, str]:
    """Map each chosen column to the type that the user gave it, if any. An entry is `COLUMN` or `COLUMN=TYPE`."""

    def column(name: str) -> str | None:
        return next(filter(None, (table.column_named(name) for table in tables)), None)

    said: dict[str, str] = {}
    for entry in records:
        name, _, type_name = (entry, "", "") if column(entry) or "=" not in entry else entry.rpartition("=")
        if (found := column(name)) is None:
            every = dict.fromkeys(title for table in tables for title in table.names)
            raise unknown_name(f"{listing(table.name for table in tables)} has no column '{name}'.", name, every)
        said[found] = type_name.strip()
    if len(said) < 2:
        raise InputError("Choose at least two columns: what each row is about, and what points to it.")
    return said


class _Records:
    def __init__(self, said: Mapping[str, str], options: ImportOptions, notes: list[str]) -> None:
        self._said, self._options, self._notes = said, options, notes
        stems = Counter(map(without_number, list(said)[1:]))  # actor_1 and actor_2 are one type
        self._types = {
            name: kind or (stem if at and (stem := without_number(name)) and stems[stem] > 1 else name)
            for at, (name, kind) in enumerate(said.items())
        }
        if merged := [name for name, kind in self._types.items() if kind == without_number(name) != name]:
            notes.append(f"Columns that differ only by a number are one type: {listing(merged)}.")
        self.read: list[Table] = []
        self.values: defaultdict[str, dict[str, None]] = defaultdict(dict)  # by type
        for name in options.split if isinstance(options.split, Mapping) else ():
            if simplified(name) not in map(simplified, said):
                raise unknown_name(f"'{name}' cannot be split, since it does not become a type.", name, said)

    def of_main(self, table: Table) -> TableRules:
        name = next(iter(self._said))
        subject = table.column_named(name) or name
        if subject in table.repeats.values():
            raise table.repeat_error(subject)
        if not evidence.distinct(table.columns[subject]):
            raise InputError(f"{table.name} has a header, and no row with a '{subject}'.")
        return self._rules(table, Vertices(subject, self._types[name], use="lists"))

    def of_further(self, table: Table) -> TableRules | None:
        """Take a further table as a description of one type, if one of its columns holds that type's values."""
        shares = {
            (name, kind): share + is_named
            for kind, values in self.values.items()
            for known in [text_column(values)]
            for name in table.names
            for is_named in [simplified(kind) == simplified(name) or noun_of(kind) in names_of_rows(table, "")]
            if (is_named or evidence.is_words(known)) and (share := evidence.overlap(table.columns[name], known))
        }
        best = max(shares, key=shares.__getitem__, default=None)
        if best is None or shares[best] < 0.5:
            self._notes.append(f"{table.name} was not read, since none of its columns names vertices of the records.")
            return None
        self._notes.append(f"{table.name} describes the type '{best[1]}', by its column '{best[0]}'.")
        label = table.column_for("label", [best[0], *self._said])
        return self._rules(table, Vertices(*best, use="describes", label=(label,) if label else ()))

    def _rules(self, table: Table, subject: Vertices) -> TableRules:
        self.read.append(table)
        own = {found: name for name in self._said if (found := table.column_named(name))}
        own |= {twin: own[first] for twin, first in table.repeats.items() if first in own}
        chosen = {column: name for column, name in own.items() if column not in (subject.column, *subject.label)}
        cells = {name: self._cells(table, name, name in chosen) for name in (subject.column, *chosen)}
        values = {name: _values_of(table.columns[name], each) for name, each in cells.items()}
        types = {subject.column: subject.type} | {column: self._types[name] for column, name in chosen.items()}
        of_own_kind = self._join_types(types, {name: text_column(each) for name, each in values.items()}, chosen)
        for name, kind in types.items():
            self.values[kind] |= values[name] if name in chosen or subject.use == "lists" else {}
        edges = []
        for column, name in chosen.items():
            # Columns that are one type, such as home and away, are still told apart by the relation.
            is_shared = [*self._types.values(), *types.values()].count(types[column]) > 2
            is_told = (is_shared or types[column] != self._types[name]) and types[column] != without_number(name)
            if column in of_own_kind:
                edges.append(Edges(subject.column, column, without_number(name)))
            else:
                edges.append(Edges(column, subject.column, name if is_told else ""))
        vertices = [subject, *(Vertices(column, types[column]) for column in chosen)]
        rules = TableRules(table.title, vertices=tuple(vertices), edges=tuple(edges))
        rules = replace(rules, cells=tuple(each for each in cells.values() if each.split))
        return with_attributes(rules, table, [name for name in table.names if name not in types and name not in own])

    def _cells(self, table: Table, name: str, may_be_list: bool) -> Cells:
        said, column = self._options.split, table.columns[name]
        if isinstance(said, Mapping):
            signs = (sign for each, sign in said.items() if simplified(each) == simplified(name))
            split = next(signs, None if may_be_list else "")
        else:
            split = said if may_be_list else ""
        guess = guessed_lists(name, column) if split != "" else Cells(name)
        if split is not None:
            return guess if guess.split == split else Cells(name, split)
        lists = (cell for cell in evidence.sample(column).to_pylist() if len(values_in(cell, ",")) > 1)
        if not guess.split and (example := next(lists, None)):
            mend = self._options.mend("split", {name: ","})
            self._notes.append(Detail(f"'{name}' has single names, such as '{example[:40]}'. Split them with {mend}."))
        return guess

    def _join_types(self, types: dict[str, str], values: Mapping[str, pa.Array], chosen: Mapping[str, str]) -> set[str]:
        """Make columns that share their values one type, or say how to. Give those that join the subject's type."""
        subject, of_own_kind = next(iter(types)), set[str]()
        for one, other in combinations(types, 2):
            if types[one] == types[other] or self._said[chosen[other]] or not _share_values(values[one], values[other]):
                continue
            word = "" if one == subject or self._said[chosen[one]] else shared_word(one, other)
            both = f"'{one}' and '{other}'"
            if one == subject or word:
                kind, old = word if word and types[one] == one else types[one], (types[one], types[other])
                of_own_kind |= {name for name in chosen if one == subject and types[name] == types[other]}
                types |= {name: kind for name in types if types[name] in old}
                self._notes.append(f"{both} have the same values, so they are one type, '{kind}'.")
            else:
                mend = self._options.mend("records", [subject, f"{one}=TYPE", f"{other}=TYPE"])
                self._notes.append(f"{both} have many of the same values. Make them one type with {mend}.")
        return of_own_kind


def with_attributes(rules: TableRules, table: Table, names: Sequence[str]) -> TableRules:
    """Give each column to the vertex for which it is constant. Any other belongs to the row, and so to its edges."""
    subject, *others = rules.vertices
    keys, owners = table.columns[subject.column], defaultdict[Vertices | Edges, list[str]](list)
    if is_of_titles(subject.column):  # two films of one title will be told apart by their year or id
        telling = [name for name in names if "year" in words_of(name) or is_id_like(name)]
        keys = side_by_side([keys, *(table.columns[name] for name in telling[:1])], "")
    single = {each: table.columns[each.column] for each in others if not rules.cells_of(each.column).split}
    # An amount goes on one edge, so that it is counted once. The row is about the pair that repeats least.
    fullest = max(rules.edges, default=None, key=lambda each: _distinct_pairs(table, rules, each))
    is_repeated = fullest and evidence.distinct(keys) < len(evidence.filled(keys))
    for name in names:
        cells, is_amount = table.columns[name], evidence.is_amount(name, table.columns[name])
        if not is_repeated or evidence.is_constant_for(cells, keys):
            # Eight hours on each of someone's days are constant too, so the rows keep an amount as well.
            owners[subject].append(name)
            if fullest and is_repeated and is_amount:
                owners[fullest].append(name)
            continue
        fewest_repeats, does_vary = 10 if is_amount else 2, evidence.distinct(cells) > 1
        recurring = (each for each, own in single.items() if len(own) - evidence.distinct(own) >= fewest_repeats)
        owner = next((each for each in recurring if does_vary and evidence.is_constant_for(cells, single[each])), None)
        is_slip = does_vary and evidence.is_constant_for(cells, keys, FEW_ROWS)
        holders: list[Vertices | Edges] = [subject] if is_slip else [owner] if owner else []
        if is_slip or is_amount or not owner:
            holders += [fullest] if is_amount and fullest else rules.edges
        for each in holders:
            owners[each].append(name)
    vertices = tuple(replace(each, attributes=(*each.attributes, *owners[each])) for each in rules.vertices)
    edges = tuple(replace(each, attributes=(*each.attributes, *owners[each])) for each in rules.edges)
    return replace(rules, vertices=vertices, edges=edges)


def _distinct_pairs(table: Table, rules: TableRules, edge: Edges) -> tuple[bool, int]:
    is_single = not (rules.cells_of(edge.source).split or rules.cells_of(edge.target).split)
    return is_single, len(evidence.whole_pairs(table.columns[edge.source], table.columns[edge.target]))


def _values_of(column: pa.Array, cells: Cells) -> dict[str, None]:
    own = evidence.filled(column.unique()).to_pylist()
    lists = (values_in(cell.removesuffix(cells.trim), cells.split) for cell in own)
    return dict.fromkeys(chain.from_iterable(lists) if cells.split else own)


def _share_values(one: pa.Array, other: pa.Array) -> bool:
    one, other = one.unique(), other.unique()
    shares = sorted([evidence.share_in(one, [other]), evidence.share_in(other, [one])])
    return evidence.is_words(one) and min(len(one), len(other)) > 1 and shares[1] >= 0.6 and shares[0] >= 0.2


def _settled_by(table: Table, name: str) -> int:
    """Count the columns that have one value for each of this one's, as author and date have for a commit."""
    keys = table.columns[name][:MOST_CELLS_JUDGED]
    others = (table.columns[each][:MOST_CELLS_JUDGED] for each in table.names[:30] if each != name)
    if len(evidence.filled(keys)) - evidence.distinct(keys) < 3:  # too few repeats to tell
        return 0
    return sum(evidence.distinct(cells) > 1 and evidence.is_constant_for(cells, keys, FEW_ROWS) for cells in others)


def _are_one_to_one(table: Table, one: str, other: str) -> bool:
    columns = table.columns[one], table.columns[other]
    return table.row_count > 20 and evidence.is_constant_for(*columns) and evidence.is_constant_for(*columns[::-1])
