"""Rows that may be no data, or may lack something: a header, totals, copies, and blank names."""

from collections.abc import Callable, Sequence
from functools import reduce

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.mapping import Edges, TableRules
from ifcs.formats.tables import evidence
from ifcs.formats.tables.checking.asking import Asker, examples
from ifcs.formats.tables.matrix import MATRIX_TOTALS
from ifcs.formats.tables.names import is_id_like
from ifcs.formats.tables.table import TEXT, Table
from ifcs.formats.tables.totals import TOTAL_WORD, amounts_in, summing_rows
from ifcs.wording import counted, number_text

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
    amounts = [name for name in table.names if name not in keys and evidence.is_amount(name, table.columns[name])]
    if table.is_typed_in:
        table = _without_copies(table, rules, ask)
    if amounts and not table.declared and not table.part:
        table = _without_totals(table, keys, amounts, ask)
    for name in keys if rules.edges else ():
        table = _with_blanks_settled(table, rules, name, amounts, ask)
    return table


def ask_about_formulas(name: str, ask: Callable[..., str]) -> None:
    question = f"'{name}' has formulas that were never calculated. To fill them, open the workbook and save it."
    ask(f"{name}:formulas", question, {"missing": "Read them as missing"})


def _without_totals(table: Table, keys: Sequence[str], amounts: Sequence[str], ask: Asker) -> Table:
    last, columns = table.row_count - 1, [table.columns[name] for name in keys]
    is_partial = np.asarray(reduce(pc.or_, (pc.equal(each, "") for each in columns)))
    is_worded = np.zeros_like(is_partial)
    for column in columns if table.is_typed_in else ():
        is_worded |= np.asarray(pc.match_substring_regex(column, TOTAL_WORD))
    if not (table.is_typed_in or is_partial[last]):
        return table
    # A row that names someone who has whole rows too is that person's, unless it says that it is a total.
    named = (pc.is_in(each, evidence.filled(each.filter(pa.array(~is_partial)).unique())) for each in columns)
    is_stranger = is_partial & ~np.asarray(reduce(pc.or_, named))
    suspects = {
        at: 1 if is_worded[at] and is_partial[at] else 2 for at in np.flatnonzero(is_stranger | is_worded).tolist()
    }
    numbers = np.column_stack([amounts_in(table.columns[name]) for name in amounts])

    def name_of(row: int) -> str:
        return next(filter(None, (each[row].as_py() for each in columns)), "(blank)")

    if totals := summing_rows(numbers, suspects.items()):
        question = f"{table.name} has {counted(len(totals), 'row')} with the sum of others: "
        if ask(f"{keys[0]}:totals", f"{question}{examples(map(name_of, totals))}.", _OF_TOTALS, "leave out") != "keep":
            return table.without(pa.array(np.isin(np.arange(last + 1), totals)), "of totals")
    for row in (last, 0) if last > 2 and not totals else ():
        own, others = numbers[row], np.delete(numbers, row, axis=0)
        blanks = sum(not each[row].as_py() and len(evidence.filled(each)) == last for each in table.columns.values())
        is_sum = np.allclose(own, others.sum(axis=0)) and np.count_nonzero(others.any(axis=1)) > 2
        is_mean = blanks and np.allclose(own, others.mean(axis=0), atol=0.051)
        is_limit = blanks > 1 and (own >= others.max(axis=0)).all()
        is_once = sum(pc.equal(each, name_of(row)).true_count for each in columns) == 1
        if own.any() and is_once and (is_sum or is_mean or is_limit):
            what = "sum" if is_sum else "mean" if is_mean else "highest amounts, and lacks the other details,"
            question = f"In {table.name}, the row '{name_of(row)}' has the {what} of the other rows."
            choices = {"leave out": "Leave that row out", "keep": "Keep it as data"}
            if ask(f"{keys[0]}:{name_of(row)}", question, choices) == "leave out":
                return table.without(pa.array(np.arange(last + 1) == row), "about the other rows")
    return table


def _without_copies(table: Table, rules: TableRules, ask: Asker) -> Table:
    """A log with no date or id repeats its rows by nature. Any other table should not."""
    subject, size = rules.vertices[0], table.row_count
    is_dated = any(is_id_like(name) or evidence.is_time(table.columns[name]) for name in table.names)
    if not rules.edges or not (is_dated or subject.use == "lists"):
        return table
    rows = pa.table([*table.columns.values(), np.arange(size)], [*map(str, range(len(table.columns))), "row"])
    firsts = rows.group_by(rows.column_names[:-1]).aggregate([("row", "min")])["row_min"].to_numpy()
    if len(firsts) == size or not (is_dated or evidence.distinct(table.columns[subject.column]) == len(firsts)):
        return table
    is_copy = pa.array(~np.isin(np.arange(size), firsts))
    question = f"{table.name} has {counted(size - len(firsts), 'row')} identical to an earlier one, first at"
    question += f" {table.place(pc.index(is_copy, True).as_py()).rpartition(', ')[2]}."
    choices = {"once": "Count identical rows once", "each": "Count each of them"}
    is_once = ask(f"{subject.column}:copies", question, choices) == "once"
    return table.without(is_copy, "identical to an earlier one") if is_once else table


def _with_blanks_settled(table: Table, rules: TableRules, name: str, amounts: Sequence[str], ask: Asker) -> Table:
    """A blank name may stand for the one above it. Otherwise its row has no edge to carry its amounts."""
    cells, key, chosen = table.columns[name], f"{name}:blanks", ""
    is_blank = pc.equal(cells, "")
    if not is_blank.true_count or not is_blank.false_count:
        return table
    choices = {
        "own": f"Gather them under '(no {name})'",
        "above": "Fill in the one above",
        "leave out": "Leave them out",
    }
    written = evidence.filled(cells)
    is_written_once = 3 * pc.equal(written[1:], written[:-1]).true_count <= len(written) <= 5 * is_blank.true_count
    is_leading = name == next((each for each in table.names if evidence.is_words(table.columns[each])), None)
    if table.is_typed_in and is_leading and is_written_once and cells[0].as_py():
        question = f"'{name}' is blank in {is_blank.true_count:,} of {counted(table.row_count, 'row')}, as if each were"
        chosen = ask(key, f"{question} written once above its rows.", choices)
    for amount, _, rule in (use for use in rules.uses() if use[0] in amounts and use[1] == "attribute" and not chosen):
        is_of_edge = isinstance(rule, Edges)
        if name in ((rule.source, rule.target) if isinstance(rule, Edges) else (rule.column,)):
            numbers = amounts_in(table.columns[amount])
            if (lost := numbers[np.asarray(is_blank)]).any():
                part, whole = (number_text(float(each.sum())) for each in (lost, numbers))
                question = (
                    f"'{name}' is blank in {counted(len(lost), 'row')}, with {part} of the {whole} in '{amount}'."
                )
                owner, title = None if is_of_edge else "", rules.cells_of(amount).name or amount
                chosen = ask(key, question, choices, attribute=title, owner=owner, is_about_sums=True)
    chosen = chosen or ask.answer_to(key)
    if chosen not in ("own", "above"):
        return table
    filled = pc.if_else(is_blank, pa.scalar(f"(no {name})" if chosen == "own" else None, TEXT), cells)
    return table.with_column(name, pc.fill_null_forward(filled).fill_null(""))
