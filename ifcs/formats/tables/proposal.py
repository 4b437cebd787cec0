"""Which columns of a table of records are worth becoming types."""

from statistics import mean

import numpy as np

from ifcs.formats.tables import evidence
from ifcs.formats.tables.cells import separator_of, values_in
from ifcs.formats.tables.names import without_id, without_number
from ifcs.formats.tables.table import Table

ROWS_JUDGED = 5000
MOST_PROPOSED = 3
MOST_LETTERS = 60  # of a name, on average; longer values are prose
FEWEST_VALUES = 4  # a column with fewer distinct values is more likely a flag than a type


def proposed_records(table: Table) -> list[str]:
    """Propose the column that a row is about, and then the columns with the most distinct values that recur."""
    rows = np.linspace(0, table.row_count - 1, min(table.row_count, ROWS_JUDGED), dtype=np.int64)
    columns = {name: table.columns[name].take(rows) for name in table.names}
    is_key = {name: len(columns) == 2 or without_id(name) for name in columns}
    named = [
        name
        for name, cells in columns.items()
        if evidence.is_words(cells) or (is_key[name] and not evidence.is_measure(cells))
    ]
    if len(named) < 2:
        return []
    separators = {name: separator_of(columns[name].to_pylist()) for name in named}
    values = {
        name: [value for cell in columns[name].to_pylist() for value in values_in(cell, separator)]
        for name, separator in separators.items()
    }
    whole = [name for name in named if len(evidence.filled(columns[name])) >= 0.95 * len(rows)] or named
    titled = [name for name in map(table.column_named, ("title", "name", "label")) if name in whole]
    unique = [name for name in whole if evidence.is_unique(columns[name])]
    subject = (titled or unique or sorted(whole, key=lambda name: (bool(separators[name]), -len(set(values[name])))))[0]
    others = [
        name for name in named if name != subject and values[name] and mean(map(len, values[name])) <= MOST_LETTERS
    ]
    counts = {name: len(set(values[name])) for name in others}
    recurring = [name for name in others if FEWEST_VALUES <= counts[name] < 0.97 * len(values[name])]
    best = sorted(recurring or others, key=lambda name: -counts[name])
    kinds = list(dict.fromkeys(map(without_number, best)))[:MOST_PROPOSED]
    return [subject, *(name for name in others if without_number(name) in kinds)] if kinds else []
