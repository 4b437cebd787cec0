"""Rows that may be no data, or may lack something: a header, totals, copies, and blank names."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import reduce

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.mapping import Edges, TableRules
from ifcs.formats.tables import evidence
from ifcs.formats.tables.arrays import BLANK, TEXT, coded, first_true, scalar, to_arrow, to_numpy
from ifcs.formats.tables.cells import blanked
from ifcs.formats.tables.checking.asking import Asker, examples
from ifcs.formats.tables.matrix import MATRIX_TOTALS
from ifcs.formats.tables.names import is_id_like, is_of_people
from ifcs.formats.tables.table import Table
from ifcs.formats.tables.totals import TOTAL_WORD, amounts_in, summing_rows, total_text
from ifcs.wording import counted

_OF_TOTALS = {"leave out": "Leave out the totals", "keep": "Keep them as data"}


def checked_rows(table: Table, rules: TableRules, ask: Asker) -> Table:
    if table.given.get("header") == "in doubt":
        question = f"{table.name} opens with {examples(table.heading.values())}, which looks like its other rows."
        ask(f"{table.name}:first row", question, {"header": "Read it as the header", "data": "Read it as data"})
    if table.part == "rows" and (totals := table.given.get("totals")):
        question = f"In {table.name}, the sum of the others is in {examples(totals.split(chr(0)))}."
        ask(MATRIX_TOTALS, question, _OF_TOTALS, "leave out")
    if table.fixed or not table.row_count or (table.declared and table.declared.rules):
        return table
    keys = [rule.column for rule in rules.vertices]
    for name in (name for name in keys if name in table.uncalculated):
        ask_about_formulas(name, ask)
    if table.is_typed_in:
        table = _without_copies(table, rules, ask)
    may_have_totals = table.is_typed_in or not all(table.columns[name][-1].as_py() for name in keys)
    if may_have_totals and not (table.declared or table.part):
        amounts = [name for name in table.names if name not in keys and evidence.is_amount(name, table.columns[name])]
        table = _without_totals(table, keys, amounts, ask) if amounts else table
    return table


def ask_about_formulas(name: str, ask: Callable[..., str]) -> None:
    question = f"'{name}' has formulas that were never calculated. To fill them, open the workbook and save it."
    ask(f"{name}:formulas", question, {"missing": "Read them as missing"})


def _without_totals(table: Table, keys: Sequence[str], amounts: Sequence[str], ask: Asker) -> Table:
    last, columns = table.row_count - 1, [table.columns[name] for name in keys]
    is_partial = to_numpy(reduce(pc.or_, (pc.equal(each, BLANK) for each in columns)))
    worded = (pc.is_in(each, evidence.values_like(each, TOTAL_WORD)) for each in columns)
    is_worded = to_numpy(reduce(pc.or_, worded))
    # A row that names someone who has whole rows too is that person's, unless it says that it is a total.
    named = (pc.is_in(each, evidence.filled(each.filter(to_arrow(~is_partial)).unique())) for each in columns)
    rows = np.flatnonzero(is_worded | (is_partial & ~to_numpy(reduce(pc.or_, named)) if is_partial.any() else False))
    numbers = np.column_stack([amounts_in(table.columns[name]) for name in amounts])

    def name_of(row: int) -> str:
        return next(filter(None, (each[row].as_py() for each in columns)), "")

    names = {row: name_of(row) for row in rows.tolist()}
    uses = Counter(names.values())
    # A task with no assignee may equal the sum of those above it by chance. A total comes last, or its name recurs.
    suspects = (row for row, name in names.items() if is_worded[row] or row == last or uses[name] > 1 or not name)
    totals = summing_rows(numbers, ((row, 1 if is_worded[row] and is_partial[row] else 2) for row in suspects))
    found = Counter(names[row] for row in totals)
    if totals := [row for row in totals if is_worded[row] or found[names[row]] == uses[names[row]] or not names[row]]:
        is_sure = is_worded[totals].any() or (last > 2 and not any(re.search(r"\d", names[row]) for row in totals))
        question = f"{table.name} has the sum of other rows in {counted(len(totals), 'row')}:"
        question += f" {examples(names[row] or '(blank)' for row in totals)}."
        if ask(f"{keys[0]}:totals", question, _OF_TOTALS, "leave out" if is_sure else "") == "leave out":
            rest = table.without_rows(totals, "of totals")
            return _without_totals(rest, keys, amounts, ask) if rest.row_count else rest  # a mean may follow a total
    for row in (last, 0) if last > 2 and not totals else ():
        own, others = numbers[row], np.delete(numbers, row, axis=0)
        blanks = sum(not each[row].as_py() and len(evidence.filled(each)) == last for each in table.columns.values())
        is_sum = np.allclose(own, others.sum(axis=0)) and np.count_nonzero(others.any(axis=1)) > 2
        is_mean = blanks and np.allclose(own, others.mean(axis=0), atol=0.051)
        is_limit = blanks > 1 and (own >= others.max(axis=0)).all()
        is_once = sum(pc.equal(each, scalar(name_of(row))).true_count for each in columns) == 1
        is_stale = is_worded[row] and is_partial[row]
        if own.any() and name_of(row) and is_once and (is_sum or is_mean or is_limit or is_stale):
            question = f"In {table.name}, the row '{name_of(row)}' may be no data, but a sum, a mean or a limit."
            choices = {"leave out": "Leave that row out", "keep": "Keep it as data"}
            if ask(f"{keys[0]}:{name_of(row)}", question, choices) == "leave out":
                return table.without_rows([row], "about the other rows")
    return table


def _without_copies(table: Table, rules: TableRules, ask: Asker) -> Table:
    """A log with no date or id repeats its rows by nature. Any other table should not."""
    subject, size = rules.vertices[0], table.row_count
    is_dated = any(is_id_like(name) or evidence.is_time(table.columns[name]) for name in table.names)
    if not rules.edges or not (is_dated or subject.use == "lists"):
        return table
    kinds = np.zeros(size, dtype=np.int64)  # rows that are alike so far have one kind
    for cells, codes in map(coded, table.columns.values()):
        if int(kinds.max()) > 2**62 // size:
            kinds = np.unique(kinds, return_inverse=True)[1]
        kinds = kinds * len(cells) + codes
    firsts = np.unique(kinds, return_index=True)[1]
    if len(firsts) == size or not (is_dated or evidence.distinct(table.columns[subject.column]) == len(firsts)):
        return table
    is_copy = to_arrow(~np.isin(np.arange(size), firsts))
    question = f"{table.name} has {counted(size - len(firsts), 'row')} identical to an earlier one, first at"
    question += f" {table.place(first_true(is_copy)).rpartition(', ')[2]}."
    choices = {"once": "Count identical rows once", "each": "Count each of them"}
    is_once = ask(f"{subject.column}:copies", question, choices) == "once"
    return table.without(is_copy, "identical to an earlier one") if is_once else table


def with_blanks_settled(table: Table, rules: TableRules, missing: Sequence[str], ask: Asker) -> Table:
    """A blank name may stand for the one above it. Otherwise its row has no edge to carry its amounts."""
    is_checked = rules.edges and not (table.fixed or (table.declared and table.declared.rules))
    for name in (rule.column for rule in rules.vertices if is_checked):
        written, key = table.columns[name], f"{name}:blanks"
        # The hours of 'Unassigned' are nobody's, but those on the project 'N/A' are still someone's.
        cells = written if is_of_people(name) else blanked(written, (*missing, *rules.cells_of(name).missing))
        is_blank = pc.equal(cells, BLANK)
        if not (is_blank.true_count and is_blank.false_count):
            continue
        choices = {"own": f"Gather them under '(no {name})'", "above": "Fill in the one above"}
        choices["leave out"] = "Leave them out"
        question = f"'{name}' is {'blank' if cells is written else 'missing'} in {counted(is_blank.true_count, 'row')}"
        if table.is_typed_in and _is_written_once(table, name):
            ask(key, f"{question}, as if each were written once above its rows.", choices)
        for amount, purpose, rule in rules.uses():
            ends = (rule.source, rule.target) if isinstance(rule, Edges) else (rule.column,)
            is_carried = purpose == "attribute" and name in ends and evidence.is_amount(amount, table.columns[amount])
            if is_carried and amounts_in(table.columns[amount].filter(is_blank)).any():
                part, whole = (total_text(table.columns[amount], times) for times in (to_numpy(is_blank), 1))
                lost = f"{part} of the {whole}" if whole else "amounts"
                title, owner = rules.cells_of(amount).name or amount, None if isinstance(rule, Edges) else ""
                told = f"{question}, with {lost} in '{amount}'."
                ask(key, told, choices, attribute=title, owner=owner, is_about_sums=True)
        if ask.answer_to(key) == "own":
            table = table.with_column(name, pc.if_else(is_blank, scalar(f"(no {name})"), cells))
        elif ask.answer_to(key) == "above":
            gaps = pc.if_else(pc.equal(written, BLANK), pa.nulls(len(written), TEXT), written)
            table = table.with_column(name, pc.fill_null_forward(gaps).fill_null(BLANK))
    return table


def _is_written_once(table: Table, name: str) -> bool:
    """Whether the first column of names has many blanks, and seldom one name twice running."""
    names = evidence.filled(cells := table.columns[name])
    is_first = name == next((each for each in table.names if evidence.is_words(table.columns[each])), None)
    repeats = pc.equal(names[1:], names[:-1]).true_count
    return bool(is_first and cells[0].as_py() and 3 * repeats <= len(names) <= 5 * (len(cells) - len(names)))
