"""Attributes whose cells can be read in two ways, or whose total the graph would change. These doubts wait."""

import re
from collections.abc import Callable
from decimal import Decimal
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.identity import placeholders
from ifcs.formats.mapping import Edges, Vertices
from ifcs.formats.tables import evidence
from ifcs.formats.tables.applying.intake import Intake
from ifcs.formats.tables.arrays import BLANK, text_column
from ifcs.formats.tables.cells import hours_text, read_as, rewritten
from ifcs.formats.tables.checking.asking import Asker, examples
from ifcs.formats.tables.checking.rows import ask_about_formulas
from ifcs.formats.tables.names import words_of
from ifcs.formats.tables.table import Table
from ifcs.formats.tables.totals import amounts_in, total_text
from ifcs.model.values import CURRENCY, THOUSAND_OR_NOT, date_convention, number_convention, read_numbers

Ask = Callable[..., str]  # an `Asker` that knows the attribute
_NUMBER_AND_UNIT = re.compile(r"(?P<before>[^\d(#+-]*)(?P<number>[(+-]?\d[\d.,]*\)?)(?P<after>\D*)")


def check_attributes(intake: Intake, asker: Asker) -> None:
    """Give the intake the cells of each attribute as the answers have them."""
    table, rules, currencies = intake.table, intake.rules, intake.table.column_named("currency")
    for name, _, rule in (use for use in rules.uses() if use[1] == "attribute"):
        kind, cells = rules.cells_of(name).kind, intake.cells(name, rule)
        owner = None if isinstance(rule, Edges) else rule.type
        ask = partial(asker, attribute=intake.title(name, rule), owner=owner)
        if name in table.uncalculated:
            ask_about_formulas(name, ask)
        if kind == "text" or (table.declared and table.declared.rules):
            continue
        if not pc.ascii_is_decimal(evidence.filled(cells)).false_count and not currencies:
            cells = _with_its_total(intake, name, rule, cells, partial(ask, is_about_sums=True))  # digits alone
        elif evidence.is_amount(name, cells):
            if marked := _marked(cells):
                cells = _in_one_unit(name, cells, marked, ask)
            if marked or currencies:
                cells = _in_one_currency(name, cells, table, ask)
            cells = cells if kind else _with_one_decimal_sign(name, cells, table.given.get("delimiter"), ask, asker)
            cells = _with_its_total(intake, name, rule, cells, partial(ask, is_about_sums=True))
        elif not kind and evidence.share_like(cells, r"\d\d?[/-]\d\d?[/-]\d\d.*") > 0.5:
            cells = _with_one_order(name, cells, ask, asker)
        intake.read[name, rule] = cells


def _marked(cells: pa.Array) -> list[str]:
    """The distinct cells that hold more than a number."""
    has_more = pc.binary_length(pc.ascii_trim(cells, "0123456789.,eE+-")).cast(pa.bool_())
    return list(cells.filter(has_more).unique().to_pylist())


def _in_one_unit(name: str, cells: pa.Array, marked: list[str], ask: Ask) -> pa.Array:
    if times := [cell for cell in marked if hours_text(cell)]:
        is_mixed = evidence.share_like(cells, evidence.NUMBER) > 0 and not re.search(r"(?i)hour|hrs", name)
        is_unsure = is_mixed and not all(re.fullmatch(r"[\d.,]+ ?h\w*", cell) for cell in times)
        # 09:30 may be a time of day, unless the column says otherwise or most are too early or too late for work.
        is_of_work_hours = evidence.share_like(cells, r"(0?[6-9]|1\d|2[0-3]):.*") >= 0.5
        is_span = re.search("(?i)dura|hours|spent", name) or not is_of_work_hours
        is_unsure = is_unsure or not is_span
        usual = "minutes" if {"min", "mins", "minutes"} & {*words_of(name)} else "" if is_unsure else "hours"
        choices = {"hours": "Count in hours", "minutes": "Count in minutes", "text": "Keep them as they are"}
        question = f"'{name}' seems to have durations, such as {examples(times)}."
        unit = ask(f"{name}:durations", question, choices, usual, is_about_sums=not is_span)
        if unit in ("hours", "minutes"):
            cells = rewritten(cells, lambda cell: hours_text(cell, unit == "minutes"))
        marked = [cell for cell in marked if not hours_text(cell)]
    gaps = placeholders(text_column(marked))
    strays = (cell for cell, value in zip(marked, read_numbers(marked).values, strict=True) if value is None)
    if lost := [cell for cell in strays if cell not in gaps and re.search(r"\w", cell)]:
        numbers = {cell: found["number"] for cell in lost if (found := _NUMBER_AND_UNIT.fullmatch(cell))}
        choices = ({"number": "Take the number in each"} if numbers else {}) | {"missing": "Read them as missing"}
        question = f"Beside its numbers, '{name}' has {examples(lost)}."
        if ask(f"{name}:units", question, choices, is_about_sums=not numbers) == "number":
            cells = rewritten(cells, numbers.get)
    return cells


def _in_one_currency(name: str, cells: pa.Array, table: Table, ask: Ask) -> pa.Array:
    """The currency is a sign in each cell, or else is in a column of its own."""
    if (column := table.column_named("currency")) and re.search(r"(?i)amount|cost|fee|price|rate|revenue|total", name):
        signs = table.columns[column]
    else:
        signs = pc.extract_regex(cells, f"(?P<sign>{CURRENCY})").field("sign")
    if len(currencies := evidence.filled(signs.unique()).to_pylist()) < 2:
        return cells
    choices = {sign: f"Count only {sign}" for sign in currencies} | {"same": "Take them as one currency"}
    kept = ask(f"{name}:currency", f"'{name}' mixes the currencies {examples(currencies)}.", choices)
    return pc.if_else(pc.is_in(signs, text_column([kept, ""])), cells, BLANK) if kept in currencies else cells


def _with_one_decimal_sign(name: str, cells: pa.Array, delimiter: str | None, ask: Ask, asker: Asker) -> pa.Array:
    key, sampled = f"{name}:decimal", evidence.sample(cells).unique().to_pylist()
    if settled := number_convention(sampled) or number_convention(_signed(cells)):
        asker.answers[key] = settled  # for next month's cells, which may not tell
        return cells
    doubtful = cells.filter(pc.match_substring_regex(cells, THOUSAND_OR_NOT))[:100].to_pylist()
    if not doubtful:
        return cells
    # A file with semicolons is from where the comma is the decimal sign, and nobody writes 1.200 beside 3 for 1.2.
    is_round = any(cell.endswith("0") for cell in doubtful) and any(map(str.isdecimal, sampled))
    is_plain = not any("," in cell for cell in (*doubtful, *sampled)) and not (delimiter and is_round)
    is_sure = (is_plain and delimiter != ";") or all(re.search("[$£]", cell) for cell in doubtful)
    if is_sure and not asker.answer_to(key):
        return cells
    first = doubtful[0]
    as_point, as_comma = (read_numbers([first, hint]).values[0] for hint in ("0.5", "0,5"))
    choices = {"point": f"Read it as {as_point}", "comma": f"Read it as {as_comma}"}
    chosen = ask(key, f"In '{name}', '{first}' depends on whether the decimal sign is a point or a comma.", choices)
    return read_as(cells, "decimal comma" if chosen == "comma" else "decimal point")[0] if chosen else cells


def _signed(cells: pa.Array) -> list[str]:
    """Some of the cells that show which sign is the decimal one, however rare they are."""
    signed = cells.filter(pc.or_(pc.match_substring(cells, "."), pc.match_substring(cells, ",")))
    telling = signed.filter(pc.invert(pc.match_substring_regex(signed, THOUSAND_OR_NOT)))
    return list(evidence.sample(telling).to_pylist())


def _with_one_order(name: str, cells: pa.Array, ask: Ask, asker: Asker) -> pa.Array:
    days = pc.replace_substring_regex(cells, r"[ ,T].*", "").unique().to_pylist()
    settled, doubtful = date_convention(days)
    if settled:
        asker.answers[f"{name}:dates"] = settled
    if settled or not doubtful:
        return cells
    choices = {"day first": "Read the day first", "month first": "Read the month first"}
    chosen = ask(f"{name}:dates", f"In '{name}', the date '{doubtful}' is ambiguous.", choices)
    return read_as(cells, "day first" if chosen == "day first" else "month first")[0] if chosen else cells


def _with_its_total(intake: Intake, name: str, rule: Vertices | Edges, cells: pa.Array, ask: Ask) -> pa.Array:
    """A vertex keeps one value however many rows name it, and each edge of a row gets the row's whole value."""
    if isinstance(rule, Edges):
        if not (any(intake.is_split(end) for end in (rule.source, rule.target)) and evidence.is_amount(name, cells)):
            return cells
        ends = (intake.mentions[end].rows for end in (rule.source, rule.target))
        times = np.prod([np.bincount(rows, minlength=len(cells)) for rows in ends], axis=0)
        numbers = amounts_in(cells)
        if not numbers[times > 1].any():
            return cells
        before, after = total_text(cells, 1), total_text(cells, times)
        question = f"Some rows name several, so '{name}' would "
        question += f"add up to {after} in the graph, where the table has {before}." if before else "count for each."
        if ask(f"{name}:shares", question, {"share": "Share it equally", "whole": "Give each the whole"}) != "share":
            return cells
        parts = zip(cells.to_pylist(), _exact(cells), times.tolist(), strict=True)
        return _written([cell if value is None else value / max(count, 1) for cell, value, count in parts])
    own = intake.mentions[rule.column]
    if len(own.keys) == len(own.codes) or intake.is_split(rule.column) or not evidence.is_amount(name, cells):
        return cells
    numbers = amounts_in(cells)[own.rows]
    if np.bincount(own.codes[numbers != 0]).max(initial=0) < 2:
        return cells
    question = f"Some values of '{rule.column}' have several rows, each with an amount in '{name}'."
    if ask(f"{name}:repeats", question, {"first": "Keep the first of each", "add": "Add them up"}) != "add":
        return cells
    sums, values, found = dict[int, Decimal](), _exact(cells), cells.to_pylist()
    rows = list(zip(own.rows.tolist(), own.codes.tolist(), strict=True))
    for row, code in rows:
        if (value := values[row]) is not None:
            sums[code] = sums.get(code, 0) + value
    for row, code in rows:
        found[row] = sums.get(code, found[row])  # whoever has no number gets no total, not 0
    return _written(found)


def _exact(cells: pa.Array) -> list[Decimal | None]:
    read = read_numbers(cells.to_pylist(), Decimal).values
    ratios = (None if value is None else value.as_integer_ratio() for value in read)
    return [ratio and Decimal(ratio[0]) / ratio[1] for ratio in ratios]


def _written(values: list[Decimal | str]) -> pa.Array:
    return text_column(each if isinstance(each, str) else f"{each:.9f}".rstrip("0").rstrip(".") for each in values)
