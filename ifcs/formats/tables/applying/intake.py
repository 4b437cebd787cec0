"""One table under its rules: which rows are used, which vertices they name, and the account of both."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import chain

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.identity import as_seen
from ifcs.formats.mapping import Cells, Edges, GraphMapping, TableRules, Vertices
from ifcs.formats.tables import arrays
from ifcs.formats.tables.arrays import BLANK, coded, repeated, take, text_column, to_arrow, to_numpy
from ifcs.formats.tables.cells import KIND_TITLES, SPLITS, blanked, names_in, read_as, values_in, without_point_zero
from ifcs.formats.tables.names import id_space, without_kind
from ifcs.formats.tables.table import Table
from ifcs.model.account import Detail, TableAccount
from ifcs.model.adjacency import IntArray
from ifcs.model.errors import InputError, listing
from ifcs.wording import counted


@dataclass(eq=False)
class Mentions:
    """The vertices that one column names: distinct `keys` with their `types`, and which of them each row has."""

    rule: Vertices
    table: Table
    keys: pa.Array
    types: pa.Array  # blank where another rule must tell
    rows: IntArray  # rising; a row comes once for each value in its cell
    codes: IntArray  # for each of `rows`, a place in `keys`

    def place(self, code: int) -> str:
        return self.table.place(int(self.rows[np.argmax(self.codes == code)]))


class Intake:
    def __init__(self, table: Table, rules: TableRules, mapping: GraphMapping) -> None:
        self.table, self.rules, self._mapping = table, rules, mapping
        self.mentions: dict[str, Mentions] = {}
        self.remarks: list[str] = []
        self.read: dict[tuple[str, Vertices | Edges], pa.Array] = {}  # each attribute's cells, once they are checked

    def take_in(self, known: Sequence[Mentions]) -> None:
        """Leave out the rows that the rules do not use, and find the vertices in the rest."""
        rules = self.rules
        for each in rules.leave_out:
            is_met = pc.is_in(self.table.columns[each.column], text_column(each.values))
            self.table = self.table.without(is_met, f"whose '{each.column}' is {' or '.join(map(repr, each.values))}")
        missing = {name: (*self._mapping.missing, *rules.cells_of(name).missing) for name in self.table.columns}
        columns = {name: blanked(column, missing[name]) for name, column in self.table.columns.items()}
        self.table = replace(self.table, columns=columns)
        self._leave_out_empty()
        for rule in (rule for rule in rules.vertices if rule.use == "describes"):
            own, is_unknown = self._mentions_in(rule), np.ones(self.table.row_count, dtype=np.bool_)
            alike = [each.keys for each in known if not (rule.type and each.rule.type) or each.rule.type == rule.type]
            pool = arrays.pooled(map(without_point_zero, alike))
            is_unknown[own.rows[to_numpy(pc.is_in(without_point_zero(own.keys), pool))[own.codes]]] = False
            self.table = self.table.without(to_arrow(is_unknown), f"whose '{rule.column}' matched none")
        self.mentions = {rule.column: self._among(known, rule) or self._mentions_in(rule) for rule in rules.vertices}

    def cells(self, name: str, rule: Vertices | Edges) -> pa.Array:
        """The cells of an attribute, rewritten so that they can be read only as the kind that the rules give."""
        if (name, rule) in self.read:
            return self.read[name, rule]
        kind = self.rules.cells_of(name).kind
        column, others = read_as(self.table.columns[name], kind)
        if strays := listing(map(repr, others)):
            self.remarks.append(f"in '{name}', these are not {KIND_TITLES[kind]}, and stay as they are: {strays}.")
        return column

    def is_split(self, name: str) -> bool:
        return bool(self.rules.cells_of(name).split or self.rules.cells_of(name).several)

    def title(self, name: str, rule: Vertices | Edges) -> str:
        """The name of the attribute that a column gives. On edges it loses Neo4j's data type, as in since:int."""
        short = without_kind(name)
        is_short = isinstance(rule, Edges) and [*map(without_kind, rule.attributes)].count(short) == 1
        return self.rules.cells_of(name).name or (short if is_short else name)

    def text_attributes(self) -> Iterator[str]:
        uses = (each for each in self.rules.uses() if each[1] == "attribute")
        return (self.title(name, rule) for name, _, rule in uses if self.rules.cells_of(name).kind == "text")

    def account(self, notes: list[str]) -> TableAccount:
        """Check the rows and columns against what the graph was given, and note each difference."""
        table, rules, uses = self.table, self.rules, dict[str, list[str]]()
        if not rules.vertices:
            unread = {"in a table that is not read": table.row_count + sum(each.rows for each in table.left_out)}
            return TableAccount(table.title, 0, unread, dict.fromkeys(table.names, "unused"))
        for name, purpose, rule in rules.uses():
            owner = f"{rule.source} → {rule.target}" if isinstance(rule, Edges) else rule.type or "vertices"
            uses.setdefault(name, []).append(f"{purpose} of {owner}")
        for each in rules.leave_out:
            uses.setdefault(each.column, ["leaves rows out"])
        left_out: dict[str, int] = {}
        for reason, count, first in table.left_out:
            left_out[reason] = left_out.get(reason, 0) + count
            note = f"{counted(count, 'row')} {reason} left out. The first is at {first}."
            notes.append(note if reason.startswith("with no") or reason.endswith("matched none") else Detail(note))
        notes += [type(remark)(f"{table.title}: {remark}") for remark in self.remarks]
        columns = {name: ", ".join(uses.get(name, ["unused"])) for name in table.names}
        return TableAccount(table.title, table.row_count, left_out, columns)

    def _leave_out_empty(self) -> None:
        table, rules = self.table, self.rules
        has = {rule.column: pc.not_equal(table.columns[rule.column], BLANK) for rule in rules.vertices}
        if subject := next((rule.column for rule in rules.vertices if rule.use != "mentions"), None):
            is_used, reason = has[subject], f"with no '{subject}'"
            if is_used.false_count and not rules.edges and rules.vertices[0].use == "lists":
                place = table.place(arrays.first_true(pc.invert(is_used)))
                raise InputError(f"{place}: the id is empty. Give it one, or remove it.")
            problem = f"'{subject}' is empty, as in every row"
        else:
            is_used, reason = reduce(pc.or_, has.values()), "with no vertex"
            is_whole = reduce(pc.or_, [pc.and_(has[e.source], has[e.target]) for e in rules.edges] or [is_used])
            problem = "the source or the target is empty, as in every edge. An edge needs both"
            if (is_half := pc.and_not(is_used, is_whole)).true_count:
                first = table.place(arrays.first_true(is_half))
                halves = counted(is_half.true_count, "row")
                self.remarks.append(f"no edge comes of {halves} with an empty end. The first is at {first}.")
            is_used = is_used if is_whole.true_count else is_whole
        if table.row_count and not is_used.true_count:
            raise InputError(f"{table.place(0)}: {problem}.")
        self.table = table.without(pc.invert(is_used), reason)

    def _among(self, known: Sequence[Mentions], rule: Vertices) -> Mentions | None:
        """If one table lists every cell of a plain column, share its keys. That spares a second pass over them."""
        lists = [each for each in known if each.rule.use == "lists" and rule.type in ("", each.rule.type)]
        is_plain = rule == Vertices(rule.column, rule.type) and self.rules.cells_of(rule.column) == Cells(rule.column)
        if len(lists) != 1 or not is_plain or id_space(rule.column) or self._mapping.same:
            return None
        keys, cells = lists[0].keys, self.table.columns[rule.column]
        if len(cells) < len(keys) or (codes := pc.index_in(cells, keys)).null_count:
            return None
        rows = np.arange(len(cells), dtype=np.int32)
        return Mentions(rule, self.table, keys, repeated(rule.type, len(keys)), rows, to_numpy(codes))

    def _mentions_in(self, rule: Vertices) -> Mentions:
        table, cells = self.table, self.rules.cells_of(rule.column)
        keys, codes = arrays.coded_without_blanks(table.columns[rule.column])
        rows: IntArray = np.flatnonzero(codes >= 0)
        codes = codes[rows]
        if cells.split or cells.trim or cells.several:
            missing = {*self._mapping.missing, *cells.missing}
            lists = (values_in(cell.removesuffix(cells.trim), cells.split) for cell in keys.to_pylist())
            if cells.several:
                lists = ([name for value in each if value not in missing for name in names_in(value)] for each in lists)
            known = [[value for value in each if value not in missing] for each in lists]
            offsets = to_arrow(np.cumsum([0, *map(len, known)]))
            by_row = take(pa.LargeListArray.from_arrays(offsets, text_column(chain.from_iterable(known))), codes)
            (keys, codes), rows = coded(by_row.flatten()), rows[to_numpy(pc.list_parent_indices(by_row))]
            if cells.split and (np.diff(rows) == 0).any():
                how = SPLITS.get(cells.split, f"at {cells.split!r}")
                self.remarks.append(Detail(f"The cells of '{rule.column}' were split {how}."))
        is_odd = pc.invert(pc.ascii_is_printable(keys))
        if is_odd.true_count and not (table.fixed or table.declared):
            seen = text_column(as_seen(key) or key for key in keys.filter(is_odd).to_pylist())
            keys, places = coded(pc.replace_with_mask(keys, is_odd, seen))
            codes = places[codes]
        for name in rule.key_also:
            keys, others, codes = _paired(keys, codes, take(table.columns[name], rows))
            keys = pc.if_else(pc.equal(others, BLANK), keys, arrays.side_by_side([keys, others], " / "))
        if space := id_space(rule.column):  # Neo4j's ids repeat between id spaces
            keys = arrays.side_by_side([arrays.scalar(space), keys], ":")
        types = repeated(rule.type, len(keys))
        if rule.type_column:
            keys, types, codes = _paired(keys, codes, take(table.columns[rule.type_column], rows))
            types = _replaced(types, self._mapping.type_names)
        for name, firsts in self._mapping.joined_names().items():
            keys = pc.if_else(pc.is_in(types, text_column([name, ""])), _replaced(keys, firsts), keys)
        return Mentions(rule, table, keys, types, rows, codes)


def _paired(keys: pa.Array, codes: IntArray, others: pa.Array) -> tuple[pa.Array, pa.Array, IntArray]:
    """Find the distinct pairs of a key and another cell. Give each pair's two parts, and each row's pair."""
    if len(keys) == len(codes):  # each key comes once, so in the order of the rows
        return keys, others, codes
    of_keys, others, codes = arrays.distinct_pairs(to_arrow(codes), others)
    return keys.take(of_keys), others, codes


def _replaced(values: pa.Array, by: dict[str, str]) -> pa.Array:
    return pc.coalesce(text_column(by.values()).take(pc.index_in(values, text_column(by))), values) if by else values
