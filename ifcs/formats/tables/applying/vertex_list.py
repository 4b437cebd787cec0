"""The vertices of a graph that is being read, gathered from every column that names some."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.mapping import UNTYPED, GraphMapping
from ifcs.formats.options import ImportOptions
from ifcs.formats.tables import arrays
from ifcs.formats.tables.applying.intake import Intake, Mentions
from ifcs.formats.tables.arrays import BLANK, coded, objects, pooled, take, text_column, to_arrow, to_numpy
from ifcs.formats.tables.cells import without_point_zero
from ifcs.model.account import OTHER_NAMES, Detail
from ifcs.model.adjacency import IntArray
from ifcs.model.column import Scattered
from ifcs.model.errors import InputError, listing
from ifcs.wording import counted

Cells = tuple[Intake, Mentions, str, pa.Array]  # a column's name and its cells, which belong to those vertices


class VertexList:
    """Vertices are numbered as they are met: in the tables that list them, and then in the others."""

    def __init__(self, read: Sequence[Intake], mapping: GraphMapping, options: ImportOptions, notes: list[str]) -> None:
        self._options, self._notes = options, notes
        self._owners = owners = {mentions: intake for intake in read for mentions in intake.mentions.values()}
        self._all = sorted(owners, key=lambda each: ("lists", "mentions", "describes").index(each.rule.use))
        self._starts = np.cumsum([0, *(len(each.keys) for each in self._all)])
        self._join_decimal_ids()
        self._number()
        self._note_odd_ids()
        are_typed = mapping.ids == "typed" or self._ids_recur()
        ids = arrays.side_by_side([self._types, self._keys], ":") if are_typed else self._keys
        self.ids = ids.to_pylist()
        type_names, type_codes = coded(self._types)
        self.types = objects(type_names)[type_codes].tolist()
        self._check_spelling(type_names.to_pylist())

        labels, columns = list[Cells](), defaultdict[str, list[Cells]](list)
        for mentions in self._all:
            intake, rule = owners[mentions], mentions.rule
            if parts := [mentions.table.columns[name] for name in rule.label]:
                label = pc.utf8_trim_whitespace(arrays.side_by_side(parts, " "))
                labels.append((intake, mentions, rule.label[0], label))
            for name in dict.fromkeys([*rule.attributes, *rule.key_also]):
                columns[intake.title(name, rule)].append((intake, mentions, name, intake.cells(name, rule)))
        blank = None if mapping.ids == "typed" else ""
        self.attributes = {title: self._first_values(each, blank) for title, each in columns.items()}
        if others := self._other_names(mapping):
            self.attributes[OTHER_NAMES] = others
        self.labels: list[str] | None = None
        if labels or are_typed:
            names = objects(self._keys) if are_typed else np.array(self.ids, dtype=object)
            given = self._first_values(labels, "") if labels else None
            if given and (is_named := given.values != "").any():
                names[given.places[is_named]] = given.values[is_named]
                are_typed = True
            self.labels = names.tolist() if are_typed else None

    def numbers_of(self, mentions: Mentions) -> IntArray:
        """The vertex of each of `mentions.rows`."""
        return np.asarray(self._numbers[self._starts[self._all.index(mentions)] :][mentions.codes])

    def numbers_named(self, type_name: str, keys: Iterable[str]) -> IntArray:
        is_of_type = pc.equal(self._types, arrays.scalar(type_name))
        return np.flatnonzero(to_numpy(pc.and_(is_of_type, pc.is_in(self._keys, text_column(keys)))))

    def _other_names(self, mapping: GraphMapping) -> Scattered | None:
        found: dict[int, str] = {}
        for type_name, firsts in mapping.joined_names().items():
            others = defaultdict(list)
            for value, first in firsts.items():
                others[first].append(value)
            found |= {at: "; ".join(others[self._keys[at].as_py()]) for at in self.numbers_named(type_name, others)}
        places = np.array(sorted(found), dtype=np.int64)
        values = np.array([found[at] for at in places], dtype=object)
        return Scattered(len(self.ids), places, values, None) if found else None

    def _join_decimal_ids(self) -> None:
        """Spreadsheets write the id 12 as 12.0, often in only one of the columns that hold it."""
        changed: dict[str, None] = {}
        for each in self._all:
            if not each.table.declared and (whole := without_point_zero(each.keys)) is not each.keys:
                kind = each.rule.type
                others = [o.keys for o in self._all if o is not each and (not kind or o.rule.type in (kind, ""))]
                is_met = pc.is_in(whole, pooled(others))
                if each.rule.use == "lists":
                    is_met = pc.and_not(is_met, pc.is_in(whole, each.keys))
                changed |= dict.fromkeys(whole.filter(pc.and_(is_met, pc.not_equal(whole, each.keys))).to_pylist())
                each.keys = pc.if_else(is_met, whole, each.keys)
        if changed:
            self._notes.append(Detail(f"Ids that differ only by '.0' were read as one: {_quoted(changed)}."))

    def _number(self) -> None:
        """Give each distinct type and key a number. An *entry* is a place among the keys of all columns together."""
        shared = {id(each.keys): each.keys for each in self._all}  # several columns may have the very same keys
        keys, in_turn = coded(pooled(shared.values()))
        codes = dict(zip(shared, np.split(in_turn, np.cumsum([*map(len, shared.values())])), strict=False))
        self._key_codes = np.concatenate([codes[id(each.keys)] for each in self._all])
        self._type_names, type_codes = coded(pooled([*map(self._types_in, self._all), text_column([UNTYPED, ""])]))
        type_codes, (untyped, blank) = type_codes[:-2].copy(), type_codes[-2:]
        is_told = type_codes != blank
        self._type_by_key = np.full(len(keys), blank)
        self._type_by_key[self._key_codes[is_told][::-1]] = type_codes[is_told][::-1]
        type_codes[~is_told] = self._type_by_key[self._key_codes[~is_told]]
        self._clashes = np.flatnonzero(type_codes != self._type_by_key[self._key_codes])
        if len(unknown := np.unique(self._key_codes[type_codes == blank])):
            added = _quoted(take(keys, unknown).to_pylist())
            self._notes.append(f"These ends of edges are not among the vertices, and became '{UNTYPED}': {added}.")
            type_codes[type_codes == blank] = untyped
        self._numbers = self._key_codes
        if len(self._clashes):
            *_, self._numbers = arrays.distinct_pairs(to_arrow(self._key_codes), to_arrow(type_codes))
        if not len(self._numbers):
            raise InputError(f"{self._all[0].table.name} has no vertices.")
        # Numbers rise as vertices are met, so each new highest one is the first entry of its vertex.
        self._firsts = np.flatnonzero(np.diff(np.maximum.accumulate(self._numbers), prepend=-1))
        self._keys = take(keys, self._key_codes[self._firsts])
        self._types = take(self._type_names, type_codes[self._firsts])

    def _types_in(self, mentions: Mentions) -> pa.Array:
        if mentions.rule.use != "lists" or not (is_blank := pc.equal(mentions.types, BLANK)).true_count:
            return mentions.types
        without = _quoted(mentions.keys.filter(is_blank).to_pylist())
        self._notes.append(f"{mentions.table.name}: these vertices have no type, and became '{UNTYPED}': {without}.")
        return pc.if_else(is_blank, arrays.repeated(UNTYPED, len(is_blank)), mentions.types)

    def _note_odd_ids(self) -> None:
        listed = {each.rule.type for each in self._all if each.rule.use == "lists"}
        for each, start in zip(self._all, self._starts, strict=False):
            title, rule = each.table.title, each.rule
            is_new = np.isin(np.arange(start, start + len(each.keys)), self._firsts, kind="table")
            if rule.use == "mentions" and rule.type and rule.type in listed and is_new.any():
                added = _quoted(each.keys.filter(to_arrow(is_new)).to_pylist())
                self._notes.append(f"{title}: '{rule.column}' adds to the listed '{rule.type}' vertices: {added}.")
            if rule.use == "lists" and len(each.keys) < len(each.codes) and not self._owners[each].rules.edges:
                again = _quoted(each.keys.filter(to_arrow(np.bincount(each.codes) > 1)).to_pylist())
                self._notes.append(f"{title}: these have several rows, and are one vertex each: {again}.")

    def _ids_recur(self) -> bool:
        """Whether an id recurs under several types. That is an error unless every edge says which it means."""
        if not len(self._clashes):
            return False
        entries = self._firsts[np.unique(self._numbers[self._clashes])]
        holders = [self._all[at] for at in np.searchsorted(self._starts, entries, "right") - 1]
        listed = {name for each in self._all if each.rule.use == "lists" for name in each.types.unique().to_pylist()}
        untold = [each for each in self._all if each.rule.use != "lists" and arrays.holds(each.types, "")]
        kinds = take(self._types, self._numbers[entries]).to_pylist()
        # An edge that gives a listed vertex another listed type is more likely a slip.
        pairs = zip(holders, kinds, strict=True)
        are_slips = all(each.rule.use != "lists" and each.rule.type_column and kind in listed for each, kind in pairs)
        ids = take(self._keys, self._numbers[entries]).to_pylist()
        if untold or are_slips:
            first = self._type_names[self._type_by_key[self._key_codes[entries[0]]]]
            name = (untold or holders)[0].table.name
            mend = self._options.mend_table(name, source_type="COLUMN", target_type="COLUMN")
            raise InputError(
                f"{self._place(entries[0])}: the id '{ids[0]}' has two types, '{first}' and '{kinds[0]}'. "
                + (f"Give each an id of its own, or say which {name} means with {mend}." if untold else "Mend one.")
            )
        self._notes.append(
            "These ids recur under different types, so each type has its own vertex, with the id type:id:"
            f" {_quoted(dict.fromkeys(ids))}."
        )
        return True

    def _check_spelling(self, names: Sequence[str]) -> None:
        spelling: dict[str, str] = {}
        for name in names:
            if (other := spelling.setdefault(name.casefold(), name)) != name:
                raise InputError(
                    f"{self._place(self._firsts[self.types.index(name)])}: the types '{other}' and '{name}' differ"
                    " only in case. Spell them alike, or name them apart."
                )

    def _place(self, entry: int) -> str:
        at = int(np.searchsorted(self._starts, entry, "right")) - 1
        return self._all[at].place(entry - self._starts[at])

    def _first_values(self, columns: Sequence[Cells], blank: str | None) -> Scattered:
        """Keep each vertex's first value that is not blank, and note any other that differs from it."""
        owners = np.concatenate([self.numbers_of(mentions) for _, mentions, _, _ in columns])
        cells = pooled(take(column, mentions.rows) for _, mentions, _, column in columns)
        filled = np.flatnonzero(to_numpy(pc.binary_length(cells)))
        places, firsts = np.unique(owners[filled], return_index=True)
        kept, is_lost = take(cells, filled[firsts]), np.zeros(len(owners), dtype=np.bool_)
        if len(firsts) < len(filled):
            of_owners = take(kept, places.searchsorted(owners[filled]))
            is_lost[filled] = to_numpy(pc.not_equal(take(cells, filled), of_owners))
        start = 0
        for intake, mentions, name, _ in columns:
            own = slice(start, start := start + len(mentions.rows))
            if lost := int(is_lost[own].sum()):
                whose = _quoted(take(self._keys, np.unique(owners[own][is_lost[own]])).to_pylist())
                intake.remarks.append(
                    f"'{name}' differs among the rows of one '{mentions.rule.column}', and its vertex keeps the first:"
                    f" {counted(lost, 'other value')}, of {whose}."
                )
        return Scattered(len(self.ids), places, objects(kept), blank)


def _quoted(values: Iterable[str]) -> str:
    return listing(f"'{value}'" for value in values)
